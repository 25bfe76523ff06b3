//! The order of strata, and the weights of age-standardised rates.

use std::collections::{BTreeMap, HashMap};

use super::{AgeBand, Inputs, Key, Name, Parameter, Period, Scope};

/// The rank that a label such as Q1 gives by itself.
pub fn numbered(stratum: &Name) -> Option<f64> {
    match stratum.stem_and_number() {
        (
            "" | "q" | "d" | "imd" | "imdq" | "quintile" | "quintile_" | "decile" | "decile_",
            Some(rank @ 1..=10),
        ) => Some(rank as f64),
        _ => None,
    }
}

/// The strata from least to most deprived, if they have an order: that of `stratum_rank`, or of
/// labels such as Q1 to Q5.
pub fn ordered(inputs: &Inputs) -> Option<Vec<Name>> {
    let ranks = inputs.series(&Key::of(Parameter::StratumRank));
    let mut ranked = BTreeMap::new();
    for (cell, scope) in inputs.cells.iter().enumerate() {
        let rank = if ranks.is_given() {
            ranks.has(cell).then(|| ranks.at(&inputs.values, cell))
        } else {
            numbered(&scope.stratum)
        };
        ranked.insert(scope.stratum.clone(), rank?);
    }
    let mut ranked: Vec<_> = ranked.into_iter().collect();
    ranked.sort_by(|a, b| a.1.total_cmp(&b.1));
    let is_order = ranked.len() > 1 && ranked.windows(2).all(|pair| pair[0].1 < pair[1].1);
    is_order.then(|| ranked.into_iter().map(|(stratum, _)| stratum).collect())
}

/// Of the ordered strata that have residents, if two do.
pub fn most_deprived(inputs: &Inputs) -> Option<Name> {
    let (population, mut strata) = (inputs.in_period(Parameter::Population, Period::Start), ordered(inputs)?);
    strata.retain(|stratum| {
        inputs
            .cells
            .iter()
            .enumerate()
            .any(|(cell, scope)| scope.stratum == *stratum && population.at(&inputs.values, cell) > 0.0)
    });
    strata.pop().filter(|_| !strata.is_empty())
}

/// The least and the most deprived strata, where that needs saying.
pub struct StratumLabels(Option<[Name; 2]>);

impl StratumLabels {
    pub fn of(inputs: &Inputs) -> Self {
        let is_plain =
            |name: &Name| name.folded().contains("depriv") || ["low", "higher"].contains(&name.folded());
        let ends = ordered(inputs).and_then(|strata| Some([strata.first()?.clone(), strata.last()?.clone()]));
        Self(ends.filter(|ends| !ends.iter().any(is_plain)))
    }

    /// "Q5 (most deprived)".
    pub fn label(&self, scope: &Scope) -> String {
        match &self.0 {
            Some([least, _]) if *least == scope.stratum => format!("{scope} (least deprived)"),
            Some([_, most]) if *most == scope.stratum => format!("{scope} (most deprived)"),
            _ => scope.to_string(),
        }
    }
}

/// Each age band's weight in the standard population, if every band has one.
pub fn standard_weights(inputs: &Inputs) -> Option<HashMap<Option<AgeBand>, f64>> {
    let standard = inputs.series(&Key::of(Parameter::StandardPopulation));
    let slots: HashMap<_, _> =
        inputs.cells.iter().map(|scope| scope.age).zip(standard.iter().copied()).collect();
    // A row that spans several bands is shared among them.
    let weight = |slot| {
        inputs.variable(slot).map(|variable| {
            variable.row.value / slots.values().filter(|other| **other == slot).count() as f64
        })
    };
    slots.iter().map(|(&age, &slot)| Some((age, weight(slot)?))).collect()
}
