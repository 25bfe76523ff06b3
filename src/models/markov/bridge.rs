//! The 30 days after an event, and the yearly events of people with prior disease.
//!
//! Each pathway is followed once for one person. The year's outcome for any number of people is
//! then a multiple of that.

use super::counts::{Count, Counts};
use super::exposure::Exposure;
use super::inputs::{CellInputs, Rates};
use super::names::State::{self, *};
use super::names::{RISKS, Risk, RiskFactor, STATES};
use super::smoking;
use super::trend::Trends;
use crate::models::{at_least, at_most};

/// `None` is a person without cardiovascular disease.
type Past = Option<State>;

impl State {
    fn has_chd(self) -> bool {
        self != Stroke
    }

    fn has_stroke(self) -> bool {
        matches!(self, Stroke | ChdAndStroke)
    }

    fn after_mi(history: Past) -> Self {
        match history {
            None | Some(Angina | Mi) => Mi,
            Some(AnginaRevascularised | MiRevascularised) => MiRevascularised,
            Some(Stroke | ChdAndStroke) => ChdAndStroke,
        }
    }

    fn after_stroke(history: Past) -> Self {
        if history.is_some_and(Self::has_chd) { ChdAndStroke } else { Stroke }
    }

    fn after_procedure(self) -> Self {
        match self {
            Angina => AnginaRevascularised,
            Mi => MiRevascularised,
            other => other,
        }
    }
}

/// What becomes of some people in a year.
#[derive(Clone, Copy, Default)]
pub struct Outcome {
    pub counts: Counts,
    /// Those alive at the end of it, by state.
    pub survivors: [f64; STATES],
}

#[cfg(test)]
impl Outcome {
    pub fn add_scaled(&mut self, people: f64, each: &Self) {
        super::counts::add_scaled(&mut self.counts.0, people, &each.counts.0);
        super::counts::add_scaled(&mut self.survivors, people, &each.survivors);
    }
}

/// What an exposure does to the pathways, before any trend.
#[derive(Clone, Copy, Default)]
pub struct Hazards {
    /// What multiplies each rate of people with prior disease.
    prior_risks: [f64; RISKS],
    /// On the coronary events of those who have had only a stroke.
    independent_rr: f64,
    /// Among people with prior disease.
    diabetic: f64,
    /// For people without disease, and with it.
    deadliness: [Deadliness; 2],
}

impl Hazards {
    /// The exposures are those of people without disease, and with it.
    pub fn new(cell: &CellInputs, prior_risks: [f64; RISKS], [healthy, ill]: [&Exposure; 2]) -> Self {
        let first = Deadliness::of(cell, healthy);
        Self {
            prior_risks,
            independent_rr: ill.independent_rr,
            diabetic: diabetic_share(cell, ill),
            deadliness: [first, if std::ptr::eq(healthy, ill) { first } else { Deadliness::of(cell, ill) }],
        }
    }
}

pub const FIRST_KINDS: usize = 5;

/// The outcome for one person on each pathway.
#[derive(Clone, Default)]
pub struct Pathways {
    /// Angina, and a heart attack or arrest. Then each of those with a stroke that year. Then a stroke alone.
    pub first: [Outcome; FIRST_KINDS],
    pub prior: [Outcome; STATES],
}

impl Pathways {
    pub fn set(&mut self, cell: &CellInputs, hazards: &Hazards, trends: Trends) {
        let rates = &cell.rates;
        let [first, again] = hazards.deadliness.map(|deadliness| Sequels::new(rates, deadliness, trends));
        let other_death = rates.incidence[Risk::OtherDeath] * hazards.prior_risks[Risk::OtherDeath];
        let other_deaths = &rates.state_death_rr.map(|relative| at_most(other_death * relative, 1.0));
        let bridge = |sequels, adds_stroke| Bridge {
            rates,
            sequels,
            other_deaths,
            adds_stroke,
            outcome: Outcome::default(),
        };
        for (kinds, adds_stroke) in self.first.as_chunks_mut::<2>().0.iter_mut().zip([false, true]) {
            let [mut angina, mut attack] = [bridge(&first, adds_stroke), bridge(&first, adds_stroke)];
            angina.angina();
            attack.mi_or_arrest(None, 1.0);
            *kinds = [angina.outcome, attack.outcome];
        }
        let mut stroke = bridge(&first, false);
        stroke.stroke(None, 1.0);
        self.first[FIRST_KINDS - 1] = stroke.outcome;
        // Written out, so that each is compiled for its own state.
        self.prior[Angina] = bridge(&again, false).year_in(Angina, hazards, trends);
        self.prior[AnginaRevascularised] =
            bridge(&again, false).year_in(AnginaRevascularised, hazards, trends);
        self.prior[Mi] = bridge(&again, false).year_in(Mi, hazards, trends);
        self.prior[MiRevascularised] = bridge(&again, false).year_in(MiRevascularised, hazards, trends);
        self.prior[Stroke] = bridge(&again, false).year_in(Stroke, hazards, trends);
        self.prior[ChdAndStroke] = bridge(&again, false).year_in(ChdAndStroke, hazards, trends);
    }
}

/// Among people with prior disease. Diabetes brings on events, so it is commoner there by its relative risk.
fn diabetic_share(cell: &CellInputs, exposure: &Exposure) -> f64 {
    let share = exposure.profile.shares[RiskFactor::Diabetes][1];
    let weighted = share * libm::exp(cell.beta(Risk::Chd, RiskFactor::Diabetes));
    weighted / (1.0 - share + weighted)
}

/// What multiplies the fatality of coronary events, of heart attacks besides, and of strokes.
#[derive(Clone, Copy, Default)]
struct Deadliness {
    coronary: f64,
    mi: f64,
    stroke: f64,
}

impl Deadliness {
    fn of(cell: &CellInputs, exposure: &Exposure) -> Self {
        Self {
            coronary: smoking::deadliness(cell, exposure, Risk::Chd, cell.rates.smoker_chd_death_rr),
            mi: exposure.mi_fatality_rr,
            stroke: smoking::deadliness(cell, exposure, Risk::Stroke, cell.rates.smoker_stroke_death_rr),
        }
    }
}

/// The 30 days of one person who has an event.
#[derive(Clone, Copy)]
struct Sequel {
    /// The heart attacks or strokes at its start, and those that soon follow.
    first: f64,
    again: f64,
    deaths: f64,
}

impl Sequel {
    fn new(first: f64, fatality: f64, recurrence: f64) -> Self {
        let again = first * (1.0 - fatality) * recurrence;
        Self { first, again, deaths: (first + again) * fatality }
    }
}

struct Sequels {
    /// Of a heart attack or an arrest.
    coronary: Sequel,
    stroke: Sequel,
}

impl Sequels {
    fn new(rates: &Rates<f64>, deadliness: Deadliness, trends: Trends) -> Self {
        let coronary = trends.chd * deadliness.coronary;
        let (attacks, arrest) = (1.0 / (1.0 + rates.arrests_per_mi), rates.arrest_fatality * coronary);
        // Nearly all arrests kill already, so heart attacks take the part of a rise that they cannot.
        let overflow = rates.arrests_per_mi * at_least(arrest - 1.0, 0.0);
        let of_mi = at_most(rates.mi_fatality * deadliness.mi * coronary + overflow, 1.0);
        let of_stroke = at_most(rates.stroke_fatality * trends.stroke * deadliness.stroke, 1.0);
        let mi = Sequel::new(attacks, of_mi, rates.early_recurrence[0]);
        Self {
            coronary: Sequel { deaths: mi.deaths + (1.0 - attacks) * at_most(arrest, 1.0), ..mi },
            stroke: Sequel::new(1.0, of_stroke, rates.early_recurrence[1]),
        }
    }
}

/// The probabilities of a heart attack or arrest, a stroke, and a planned procedure.
#[inline]
fn yearly_events(rates: &Rates<f64>, state: State, hazards: &Hazards, trends: Trends) -> [f64; 3] {
    let (risks, independent) =
        (hazards.prior_risks, if state.has_chd() { 1.0 } else { hazards.independent_rr });
    let mi = rates.recurrent_mi_rate * rates.state_mi_rr[state] * risks[Risk::Chd] * independent * trends.chd;
    let stroke = if state.has_stroke() {
        rates.recurrent_stroke_rate
    } else {
        rates.incidence[Risk::Stroke] * rates.chd_stroke_rr
    };
    [
        mi * (1.0 + rates.arrests_per_mi),
        stroke * risks[Risk::Stroke] * trends.stroke,
        if state.has_chd() { rates.late_procedure_rate } else { 0.0 },
    ]
}

/// States whose yearly probabilities add up to more than 1.
pub fn faults(cell: &CellInputs, risks: &[f64; RISKS], exposure: &Exposure) -> Vec<(String, &'static str)> {
    let hazards = Hazards::new(cell, *risks, [exposure; 2]);
    let fault = |state: State| {
        let events: f64 = yearly_events(&cell.rates, state, &hazards, Trends::NONE).iter().sum();
        let greatest = events.max(
            cell.rates.incidence[Risk::OtherDeath]
                * risks[Risk::OtherDeath]
                * cell.rates.state_death_rr[state],
        );
        let cause = format!("a yearly probability in the state {} is {greatest:.2}", state.name());
        (greatest > 1.0)
            .then_some((cause, "Lower its recurrent rates or its relative risks, so that it is at most 1."))
    };
    State::ALL.into_iter().filter_map(fault).collect()
}

struct Bridge<'a> {
    rates: &'a Rates<f64>,
    sequels: &'a Sequels,
    /// The yearly risk in each state.
    other_deaths: &'a [f64; STATES],
    /// Whether survivors of the coronary event go on to a stroke that was due that year anyway.
    adds_stroke: bool,
    outcome: Outcome,
}

impl Bridge<'_> {
    #[inline(always)]
    fn year_in(mut self, state: State, hazards: &Hazards, trends: Trends) -> Outcome {
        let [coronary, stroke, procedure] = yearly_events(self.rates, state, hazards, trends);
        // Only an extreme draw can take the sum past 1.
        let total = coronary + stroke + procedure;
        let scale = if total > 1.0 { total.recip() } else { 1.0 };
        self.mi_or_arrest(Some(state), coronary * scale);
        self.stroke(Some(state), stroke * scale);
        let revascularised = self.procedure(procedure * scale);
        self.settle(state.after_procedure(), revascularised, 1.0);
        self.settle(state, at_least(1.0 - total, 0.0), 1.0);
        self.outcome.counts[Count::Diabetic] = hazards.diabetic;
        self.outcome
    }

    #[inline(always)]
    fn angina(&mut self) {
        self.outcome.counts[Count::FirstChd] += 1.0;
        let share = self.rates.procedure_share[0];
        let revascularised = self.procedure(share);
        self.recover([(AnginaRevascularised, revascularised), (Angina, 1.0 - share)], 0.0);
    }

    #[inline(always)]
    fn mi_or_arrest(&mut self, history: Past, people: f64) {
        let (Sequel { first, again, deaths }, has_chd) =
            (self.sequels.coronary, history.is_some_and(State::has_chd));
        self.outcome.counts[Count::FirstChd] += if has_chd { 0.0 } else { people };
        self.outcome.counts[Count::Mi] += people * (first + again);
        self.outcome.counts[Count::RecurrentMi] += people * if has_chd { first + again } else { again };
        let survivors = self.survive(people, deaths, Count::ChdDeaths);
        let (state, share) = (State::after_mi(history), self.rates.procedure_share[1]);
        let revascularised = self.procedure(survivors * share);
        let outcomes = [(state.after_procedure(), revascularised), (state, survivors * (1.0 - share))];
        self.recover(outcomes, self.rates.stroke_after_mi);
    }

    /// Of those who have had a procedure and those who have not, whose strokes take the same course.
    #[inline(always)]
    fn recover(&mut self, [(treated, these), (untreated, those)]: [(State, f64); 2], stroke_risk: f64) {
        let stroke_risk = if self.adds_stroke { 1.0 } else { stroke_risk };
        self.stroke(Some(untreated), (these + those) * stroke_risk);
        self.settle(treated, these * (1.0 - stroke_risk), 0.5);
        self.settle(untreated, those * (1.0 - stroke_risk), 0.5);
    }

    #[inline(always)]
    fn stroke(&mut self, history: Past, people: f64) {
        let Sequel { first, again, deaths } = self.sequels.stroke;
        self.outcome.counts[Count::Stroke] += people * (first + again);
        self.outcome.counts[Count::RecurrentStroke] +=
            people * if history.is_some_and(State::has_stroke) { first + again } else { again };
        let survivors = self.survive(people, deaths, Count::StrokeDeaths);
        self.settle(State::after_stroke(history), survivors, 0.5);
    }

    #[inline(always)]
    fn procedure(&mut self, people: f64) -> f64 {
        self.outcome.counts[Count::Procedures] += people;
        self.survive(people, self.rates.procedure_fatality, Count::ChdDeaths)
    }

    #[inline(always)]
    fn survive(&mut self, people: f64, fatality: f64, cause: Count) -> f64 {
        self.outcome.counts[cause] += people * fatality;
        self.outcome.counts[Count::AllDeaths] += people * fatality;
        people * (1.0 - fatality)
    }

    /// Puts people in a state, where they face other causes of death for part of a year.
    #[inline(always)]
    fn settle(&mut self, state: State, people: f64, part_of_year: f64) {
        let deaths = people * part_of_year * self.other_deaths[state];
        self.outcome.counts[Count::AllDeaths] += deaths;
        self.outcome.survivors[state] += people - deaths;
    }
}
