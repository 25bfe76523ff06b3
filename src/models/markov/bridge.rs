//! The 30 days after an event, and the yearly events of people with prior disease.
//!
//! Each pathway is followed once for one person. The year's outcome for any number of people is
//! then a multiple of that.

use super::counts::{Count, Counts, add_scaled};
use super::exposure::Exposure;
use super::inputs::{CellInputs, Rates};
use super::names::State::{self, *};
use super::names::{RISKS, Risk, RiskFactor, STATES};
use super::smoking;
use super::trend::Trends;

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

impl Outcome {
    #[inline]
    pub fn add_scaled(&mut self, people: f64, each: &Self) {
        add_scaled(&mut self.counts.0, people, &each.counts.0);
        add_scaled(&mut self.survivors, people, &each.survivors);
    }
}

/// The outcome for one person on each pathway.
#[derive(Clone, Default)]
pub struct Pathways {
    /// A first coronary event: angina, or a heart attack or arrest. Each alone, and with a stroke that year.
    pub first_chd: [[Outcome; 2]; 2],
    pub first_stroke: Outcome,
    pub prior: [Outcome; STATES],
}

impl Pathways {
    /// The exposures are those of people without disease, and with it.
    pub fn new(
        cell: &CellInputs,
        prior_risks: &[f64; RISKS],
        exposures: [&Exposure; 2],
        trends: Trends,
    ) -> Self {
        let [first, again] = exposures.map(|exposure| Fatality::new(cell, exposure, trends));
        let (rates, [_, exposure]) = (&cell.rates, exposures);
        let diabetic = diabetic_share(cell, exposure);
        let follow = |fatality: Fatality, adds_stroke: bool, path: &dyn Fn(&mut Bridge)| {
            let mut bridge = Bridge {
                rates,
                fatality,
                other_death: rates.incidence[Risk::OtherDeath] * prior_risks[Risk::OtherDeath],
                adds_stroke,
                outcome: Outcome::default(),
            };
            path(&mut bridge);
            bridge.outcome
        };
        Self {
            first_chd: [false, true].map(|adds_stroke| {
                [
                    follow(first, adds_stroke, &|bridge| bridge.angina()),
                    follow(first, adds_stroke, &|bridge| bridge.mi_or_arrest(None, 1.0)),
                ]
            }),
            first_stroke: follow(first, false, &|bridge| bridge.stroke(None, 1.0)),
            prior: State::ALL.map(|state| {
                follow(again, false, &|bridge| {
                    bridge.outcome.counts[Count::Diabetic] = diabetic;
                    bridge.year_in(state, yearly_events(rates, state, prior_risks, exposure, trends))
                })
            }),
        }
    }
}

/// Among people with prior disease. Diabetes brings on events, so it is commoner there by its relative risk.
fn diabetic_share(cell: &CellInputs, exposure: &Exposure) -> f64 {
    let share = exposure.profile.shares[RiskFactor::Diabetes][1];
    let weighted = share * libm::exp(cell.beta(Risk::Chd, RiskFactor::Diabetes));
    weighted / (1.0 - share + weighted)
}

/// The share of each kind of event that kills.
#[derive(Clone, Copy)]
struct Fatality {
    mi: f64,
    arrest: f64,
    stroke: f64,
}

impl Fatality {
    fn new(cell: &CellInputs, exposure: &Exposure, trends: Trends) -> Self {
        let rates = &cell.rates;
        let coronary = trends.chd * smoking::deadliness(cell, exposure, Risk::Chd, rates.smoker_chd_death_rr);
        let stroke =
            trends.stroke * smoking::deadliness(cell, exposure, Risk::Stroke, rates.smoker_stroke_death_rr);
        let arrest = rates.arrest_fatality * coronary;
        // Nearly all arrests kill already, so heart attacks take the part of a rise that they cannot.
        let overflow = rates.arrests_per_mi * (arrest - 1.0).max(0.0);
        Self {
            mi: (rates.mi_fatality * exposure.mi_fatality_rr * coronary + overflow).min(1.0),
            arrest: arrest.min(1.0),
            stroke: (rates.stroke_fatality * stroke).min(1.0),
        }
    }
}

/// The probabilities of a heart attack or arrest, a stroke, and a planned procedure.
fn yearly_events(
    rates: &Rates<f64>,
    state: State,
    risks: &[f64; RISKS],
    exposure: &Exposure,
    trends: Trends,
) -> [f64; 3] {
    let independent = if state.has_chd() { 1.0 } else { exposure.independent_rr };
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
    let fault = |state: State| {
        let events: f64 = yearly_events(&cell.rates, state, risks, exposure, Trends::NONE).iter().sum();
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
    fatality: Fatality,
    other_death: f64,
    /// Whether survivors of the coronary event go on to a stroke that was due that year anyway.
    adds_stroke: bool,
    outcome: Outcome,
}

impl Bridge<'_> {
    fn year_in(&mut self, state: State, events: [f64; 3]) {
        // Only an extreme draw can take the sum past 1.
        let total: f64 = events.iter().sum();
        let [coronary, stroke, procedure] = events.map(|probability| probability / total.max(1.0));
        self.mi_or_arrest(Some(state), coronary);
        self.stroke(Some(state), stroke);
        let revascularised = self.procedure(procedure);
        self.settle(state.after_procedure(), revascularised, 1.0);
        self.settle(state, (1.0 - total).max(0.0), 1.0);
    }

    fn angina(&mut self) {
        self.outcome.counts[Count::FirstChd] += 1.0;
        let share = self.rates.procedure_share[0];
        let revascularised = self.procedure(share);
        self.recover(AnginaRevascularised, revascularised, 0.0);
        self.recover(Angina, 1.0 - share, 0.0);
    }

    fn mi_or_arrest(&mut self, history: Past, people: f64) {
        let has_chd = history.is_some_and(State::has_chd);
        self.outcome.counts[Count::FirstChd] += if has_chd { 0.0 } else { people };
        let attacks = people / (1.0 + self.rates.arrests_per_mi);
        let resuscitated = self.survive(people - attacks, self.fatality.arrest, Count::ChdDeaths);
        let survivors = self.survive(attacks, self.fatality.mi, Count::ChdDeaths);
        let again = survivors * self.rates.early_recurrence[0];
        let survivors =
            survivors - again + self.survive(again, self.fatality.mi, Count::ChdDeaths) + resuscitated;
        self.outcome.counts[Count::Mi] += attacks + again;
        self.outcome.counts[Count::RecurrentMi] += again + if has_chd { attacks } else { 0.0 };
        let (state, share) = (State::after_mi(history), self.rates.procedure_share[1]);
        let revascularised = self.procedure(survivors * share);
        self.recover(state.after_procedure(), revascularised, self.rates.stroke_after_mi);
        self.recover(state, survivors * (1.0 - share), self.rates.stroke_after_mi);
    }

    fn recover(&mut self, state: State, people: f64, stroke_risk: f64) {
        let strokes = if self.adds_stroke { people } else { people * stroke_risk };
        self.stroke(Some(state), strokes);
        self.settle(state, people - strokes, 0.5);
    }

    fn stroke(&mut self, history: Past, people: f64) {
        let survivors = self.survive(people, self.fatality.stroke, Count::StrokeDeaths);
        let again = survivors * self.rates.early_recurrence[1];
        let survivors = survivors - again + self.survive(again, self.fatality.stroke, Count::StrokeDeaths);
        self.outcome.counts[Count::Stroke] += people + again;
        self.outcome.counts[Count::RecurrentStroke] +=
            again + if history.is_some_and(State::has_stroke) { people } else { 0.0 };
        self.settle(State::after_stroke(history), survivors, 0.5);
    }

    fn procedure(&mut self, people: f64) -> f64 {
        self.outcome.counts[Count::Procedures] += people;
        self.survive(people, self.rates.procedure_fatality, Count::ChdDeaths)
    }

    fn survive(&mut self, people: f64, fatality: f64, cause: Count) -> f64 {
        self.outcome.counts[cause] += people * fatality;
        self.outcome.counts[Count::AllDeaths] += people * fatality;
        people * (1.0 - fatality)
    }

    /// Puts people in a state, where they face other causes of death for part of a year.
    fn settle(&mut self, state: State, people: f64, part_of_year: f64) {
        let deaths = people * part_of_year * (self.other_death * self.rates.state_death_rr[state]).min(1.0);
        self.outcome.counts[Count::AllDeaths] += deaths;
        self.outcome.survivors[state] += people - deaths;
    }
}
