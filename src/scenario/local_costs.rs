//! England's costs, carried to another country at its own income and in its own money.

use super::{Preset, lending};
use crate::params::{Basis, Key, Lent, Name, Parameter, Row, Scope, Topic};
use crate::places::{Economy, prices};
use crate::problem::Problems;

/// The traded shares of the NCD Countdown's model: of hospital care, and of visits.
const OF_HOSPITALS: f64 = 0.3;
const OF_VISITS: f64 = 0.15;
/// Its yearly price of drugs for primary prevention in poorer countries, in dollars of 2016.
const POORER_DRUG: f64 = 19.03;
/// Where England's costs differ by deprivation, this fifth's are taken.
const MIDDLE_FIFTH: &str = "Q3";

/// Puts them in place of all the costs among some lent rows.
pub fn replace(lent: &mut Vec<Row>, economy: Economy, price_level: f64, people: f64) -> Result<(), Problems> {
    let england = Preset::at_revision(Preset::OF_ENGLAND, 2)?.layer()?;
    let rows = |parameter| england.rows.iter().filter(move |row| row.key.parameter == parameter);
    let size = people / rows(Parameter::Population).map(|row| row.value).sum::<f64>();
    // Patients are seen anyway, so their yearly cost is that of the drug alone.
    let drug = rows(Parameter::PersonCost)
        .find(|row| row.key.treatment.as_str() == "secondary_prevention")
        .map_or(0.0, |row| row.value);
    let local_drug =
        if economy.is_poorer() { POORER_DRUG * economy.dollar } else { drug * economy.price(1.0) };
    let on_a_drug = |key: &Key| {
        let is_its = |row: &&Row| {
            row.key.treatment == key.treatment && [&key.other, &Name::BLANK].contains(&&row.key.other)
        };
        rows(Parameter::Gives).find(is_its)?;
        let year = rows(Parameter::PersonCost).find(is_its)?.value;
        Some((local_drug + (year - drug).max(0.0) * economy.price(OF_VISITS)) / year)
    };
    let price = |key: &Key| match key.parameter {
        Parameter::PersonCost | Parameter::StarterCost if let Some(price) = on_a_drug(key) => price,
        Parameter::EventCost => economy.price(OF_HOSPITALS),
        // A poorer country gives less lifelong care, and not only cheaper care. At a traded share it would outrun all health spending.
        parameter if parameter.topic() == Topic::Valuation => economy.price(0.0),
        _ if rows(Parameter::YearlyReach).any(|row| row.key.treatment == key.treatment) => {
            economy.price(OF_VISITS)
        }
        _ => economy.price(0.0),
    };
    let policies: Vec<_> = lent.iter().map(|row| row.key.treatment.clone()).collect();
    let is_wanted = |row: &&Row| {
        let is_of_all = row.scope.stratum.is_blank() || row.scope.stratum.as_str() == MIDDLE_FIFTH;
        row.key.parameter.is_money() && is_of_all && policies.contains(&row.key.treatment)
    };
    let carried = |row: &Row| {
        let size = if row.key.parameter.spec().lent == Lent::AsFixedCost { size } else { 1.0 };
        let source = format!(
            "England's, in {} of {} at this country's income, by {}. {}",
            economy.currency,
            economy.price_year,
            prices::SOURCE,
            row.source
        );
        Row {
            scope: Scope { stratum: Name::BLANK, ..row.scope.clone() },
            basis: Basis::Assumed,
            source: source.into(),
            ..lending::times(row, price(&row.key) * price_level * size)
        }
    };
    lent.retain(|row| !row.key.parameter.is_money());
    lent.extend(england.rows.iter().filter(is_wanted).map(carried));
    Ok(())
}
