//! A part as plain numbers, as a card says it and a form changes it.

use std::collections::BTreeMap;

use super::part::{Effect, Manner, Part, Timing};
use crate::params::Parameter::{self, *};
use crate::params::{AgeBand, Inputs, Lever, Name, Period, Scope, Series};

/// A number, over a part's people.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Given {
    One(f64),
    /// The least and the greatest.
    Varies(f64, f64),
}

impl Given {
    fn times(self, by: f64) -> Self {
        match self {
            Self::One(value) => Self::One(value * by),
            Self::Varies(least, most) => Self::Varies(least * by, most * by),
        }
    }

    pub fn ends(self) -> [f64; 2] {
        match self {
            Self::One(value) => [value; 2],
            Self::Varies(least, most) => [least, most],
        }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct EffectDraft {
    pub lever: Lever,
    pub manner: Manner,
    pub amount: Given,
    /// Those that its row states.
    pub limits: Option<(f64, f64)>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Disease {
    With,
    Without,
}

impl Disease {
    /// As `eligible` names it.
    pub fn item(self) -> &'static str {
        match self {
            Self::With => "with_disease",
            Self::Without => "without_disease",
        }
    }
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct People {
    pub scope: Scope,
    /// Where it is for several strata, but not all. The scope then names none.
    pub strata: Vec<Name>,
    pub disease: Option<Disease>,
    pub level_from: Option<(Lever, f64)>,
    pub risk_from: Option<f64>,
    /// Whether a table leaves out some of them, in a way that these cannot say.
    pub is_patchy: bool,
}

impl People {
    /// One for each of its strata.
    pub fn scopes(&self) -> Vec<Scope> {
        let of_stratum = |stratum: &Name| Scope { stratum: stratum.clone(), ..self.scope.clone() };
        if self.strata.is_empty() {
            vec![self.scope.clone()]
        } else {
            self.strata.iter().map(of_stratum).collect()
        }
    }
}

/// Its numbers are those at the part's dose.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct PartDraft {
    pub effects: Vec<EffectDraft>,
    pub people: People,
    pub drugs: Vec<&'static str>,
    /// Those of [`Self::NUMBERS`] that make a difference.
    pub numbers: BTreeMap<Parameter, Given>,
    /// Where take-up differs between strata, by each one's place among them.
    pub take_ups: BTreeMap<usize, f64>,
}

impl PartDraft {
    /// Each with the value that makes no difference.
    pub const NUMBERS: [(Parameter, f64); 17] = [
        (UntreatedShare, 1.0),
        (Reach, 1.0),
        (YearlyReach, 0.0),
        (TakeUp, 1.0),
        (Adherence, 1.0),
        (Dropout, 0.0),
        (Targeting, 0.0),
        (FromYear, Part::EARLIEST as f64),
        (ToYear, Part::LATEST as f64),
        (Lag, 0.0),
        (StartCost, 0.0),
        (YearlyCost, 0.0),
        (OfferCost, 0.0),
        (StarterCost, 0.0),
        (PersonCost, 0.0),
        (IndustryShare, 0.0),
        (TreatmentUtilityLoss, 0.0),
    ];

    /// A part that is switched off is described for one unit of dose.
    pub fn of(part: &Part, inputs: &Inputs) -> Self {
        let values = &inputs.values;
        let is_its = |cell: &usize| part.is_reached[*cell] && part.untreated.at(values, *cell) > 0.0;
        let mut cells: Vec<_> = (0..inputs.cells.len()).filter(is_its).collect();
        if cells.is_empty() {
            cells.extend(0..inputs.cells.len());
        }
        let (reader, dose) =
            (PartReader { inputs, cells }, Some(part.dose(values)).filter(|dose| *dose > 0.0).unwrap_or(1.0));
        let strength = if part.is_service() { 1.0 } else { dose };
        let mut effects: Vec<_> =
            part.effects.iter().filter_map(|effect| reader.effect(effect, strength)).collect();
        // A bundled effect cannot be deleted, so it is taken away by being set to nothing.
        let is_null = |effect: &EffectDraft| effect.manner != Manner::Cap && effect.amount == Given::One(0.0);
        if !effects.iter().all(is_null) {
            effects.retain(|effect| !is_null(effect));
        }
        let mut numbers = BTreeMap::from([
            (UntreatedShare, reader.given(&part.untreated)),
            (Reach, reader.given(&part.reach)),
            (TakeUp, reader.given(&part.take_up)),
            (Adherence, reader.given(&part.adherence)),
            (Dropout, reader.given(&part.dropout)),
            (Targeting, reader.given(&part.targeting)),
            (StartCost, reader.given(&part.start_cost)),
            (YearlyCost, reader.given(&part.yearly_cost)),
            (OfferCost, reader.given(&part.offer_cost)),
            (StarterCost, reader.given(&part.starter_cost)),
            (PersonCost, reader.given(&part.person_cost).times(strength)),
            (IndustryShare, reader.given(&part.industry_share)),
            (TreatmentUtilityLoss, reader.given(&part.utility_loss)),
        ]);
        numbers.extend(part.yearly_reach.iter().map(|reach| (YearlyReach, reader.given(reach).times(dose))));
        if let Timing::Phased { from, to, lag } = &part.timing {
            let years =
                [(FromYear, from.filter(|from| Some(*from) > inputs.year(Period::Start))), (ToYear, *to)];
            numbers.extend(years.into_iter().filter_map(|(key, year)| Some((key, Given::One(year?.into())))));
            numbers.insert(Lag, reader.given(lag));
        }
        let take_ups = reader.by_stratum(&part.take_up);
        let mut draft =
            Self { effects, people: reader.people(part), drugs: part.drugs.clone(), numbers, take_ups };
        draft.drop_neutral_numbers();
        draft
    }

    /// A service that is offered to nobody is still a service.
    pub fn drop_neutral_numbers(&mut self) {
        self.numbers.retain(|parameter, given| {
            let is_neutral =
                |&(own, neutral): &(Parameter, f64)| own == *parameter && *given == Given::One(neutral);
            *parameter == YearlyReach || !Self::NUMBERS.iter().any(is_neutral)
        });
    }

    pub fn is_service(&self) -> bool {
        self.numbers.contains_key(&YearlyReach)
    }

    pub fn has_costs(&self) -> bool {
        self.numbers.keys().any(|parameter| parameter.is_money())
    }
}

struct PartReader<'a> {
    inputs: &'a Inputs,
    cells: Vec<usize>,
}

impl PartReader<'_> {
    fn range(&self, series: &Series, cells: impl Iterator<Item = usize>) -> Option<Given> {
        let values = cells.map(|cell| series.at(&self.inputs.values, cell)).map(|value| (value, value));
        let (least, most) = values.reduce(|a, b| (a.0.min(b.0), a.1.max(b.1)))?;
        Some(if least == most { Given::One(least) } else { Given::Varies(least, most) })
    }

    fn given(&self, series: &Series) -> Given {
        self.range(series, self.cells.iter().copied()).unwrap_or(Given::One(0.0))
    }

    /// Of each stratum that has one value, if the values differ.
    fn by_stratum(&self, series: &Series) -> BTreeMap<usize, f64> {
        let [_, _, strata] = self.inputs.cells.margins();
        let of_stratum = |(place, stratum): (usize, &Scope)| {
            let cells = self.cells.iter().copied().filter(|&cell| stratum.covers(&self.inputs.cells[cell]));
            if let Given::One(value) = self.range(series, cells)? { Some((place, value)) } else { None }
        };
        let varies = matches!(self.given(series), Given::Varies(..));
        strata.iter().enumerate().filter(|_| varies).filter_map(of_stratum).collect()
    }

    fn effect(&self, Effect { lever, manner, amount, .. }: &Effect, dose: f64) -> Option<EffectDraft> {
        let first = self.cells.iter().copied().find(|&cell| amount.has(cell))?;
        // A cell without a cap has no ceiling, where one without an addition has 0.
        let (given, dose) = match manner {
            Manner::Cap => {
                (self.range(amount, self.cells.iter().copied().filter(|&cell| amount.has(cell)))?, 1.0)
            }
            _ => (self.given(amount), dose),
        };
        let stated = self.inputs.variable(amount[first]).filter(|own| !own.has_usual_spread);
        let limits = stated.and_then(|own| own.row.spread.limits).filter(|_| matches!(given, Given::One(_)));
        Some(EffectDraft {
            lever: *lever,
            manner: *manner,
            amount: given.times(dose),
            limits: limits.map(|(low, high)| (low * dose, high * dose)),
        })
    }

    fn people(&self, part: &Part) -> People {
        let (all, scopes) = (&self.inputs.cells, || self.cells.iter().map(|&cell| &self.inputs.cells[cell]));
        let first = &all[self.cells[0]];
        let span = |a: AgeBand, b: AgeBand| AgeBand::new(a.first.min(b.first), a.last.max(b.last));
        let ages = scopes().filter_map(|scope| scope.age).reduce(span);
        let is_one = |same: &dyn Fn(&Scope) -> bool| scopes().all(same) && !all.iter().all(same);
        let scope = Scope {
            sex: first.sex.filter(|_| is_one(&|scope| scope.sex == first.sex)),
            age: ages.filter(|_| ages != all.ages().into_iter().reduce(span)),
            stratum: Some(first.stratum.clone())
                .filter(|_| is_one(&|scope| scope.stratum == first.stratum))
                .unwrap_or_default(),
        };
        let [_, _, mut strata] = all.margins();
        let count = strata.len();
        strata.retain(|stratum| scopes().any(|scope| stratum.covers(scope)));
        let is_some_strata = (2..count).contains(&strata.len());
        let is_within = |cell: &&Scope| {
            scope.covers(cell) && (!is_some_strata || strata.iter().any(|own| own.covers(cell)))
        };
        let eligible = [&part.with_disease, &part.without_disease].map(|share| self.given(share));
        let disease = match eligible.map(|share| share == Given::One(0.0)) {
            [false, true] => Some(Disease::With),
            [true, false] => Some(Disease::Without),
            _ => None,
        };
        let levels: Vec<_> =
            part.levels_from.iter().map(|(lever, from)| (*lever, self.given(from))).collect();
        let risk = self.given(&part.risk_from);
        let mut thresholds = levels.iter().map(|(_, from)| from).chain([&risk]);
        let is_patchy = all.iter().filter(is_within).count() > self.cells.len()
            || eligible.iter().any(|share| ![Given::One(0.0), Given::One(1.0)].contains(share))
            || levels.len() > 1
            || thresholds.any(|from| matches!(from, Given::Varies(..)));
        People {
            strata: strata.into_iter().filter(|_| is_some_strata).map(|own| own.stratum).collect(),
            scope,
            disease,
            level_from: levels
                .first()
                .map(|(lever, from)| (*lever, from.ends()[0]))
                .filter(|(_, from)| *from > 1.0),
            risk_from: Some(risk.ends()[0]).filter(|from| *from > 0.0),
            is_patchy,
        }
    }
}
