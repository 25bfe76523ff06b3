//! What a preset's rows become in another population, or at other prices.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::Preset;
use crate::params::{
    AgeBand, Basis, Inputs, Key, Layer, Lent, Name, Parameter, Row, Scope, Spread, times_odds,
};
use crate::problem::Problems;

/// Another country's rate, prevalence or cost is assumed to be within this factor of the lender's.
const BORROWED_FACTOR: f64 = 2.0;
/// Strokes vary more, and most of all among countries that register no deaths.
const STROKES_FACTOR: f64 = 3.0;
const STROKES: &str = "borrowed strokes";

/// Every projection that can be borrowed from is of this country.
pub const LENDERS_COUNTRY: &str = "USA";
/// Across 60 countries, stroke death rates go with this power of the death rate from all causes.
const STROKES_BY_MORTALITY: f64 = 1.6;

/// The factor that holds about 95% of countries' mean levels, by NCD-RisC and WHO. HDL's is assumed.
fn spread_of_countries(factor: &Name) -> f64 {
    match factor.folded() {
        "sbp" => 1.1,
        "bmi" => 1.3,
        _ => 1.25,
    }
}

pub fn times(row: &Row, scale: f64) -> Row {
    let value = row.value * scale;
    let spread = if scale == 1.0 {
        row.spread
    } else {
        row.spread.carried(row.key.parameter.kind(), row.value, value)
    };
    Row { value, spread, ..row.clone() }
}

/// A preset's table with its costs at a price level.
pub fn repriced(layer: Arc<Layer>, price_level: Option<f64>) -> Arc<Layer> {
    let Some(level) = price_level.filter(|level| *level != 1.0) else { return layer };
    let reprice = |row: &Row| match row.key.parameter.is_money() {
        true => Row {
            basis: Basis::Assumed,
            source: format!("Times your price level: {}", row.source).into(),
            ..times(row, level)
        },
        false => row.clone(),
    };
    Arc::new(Layer::new(&layer.name, layer.rows.iter().map(reprice).collect()))
}

/// The rows that another population can use. `size` is its size over the lender's.
pub fn lent(preset: &Preset, price_level: f64, size: f64) -> Result<Vec<Row>, Problems> {
    let mut sources = BTreeMap::new();
    let lend = |row: &Row| {
        let scale = match row.key.parameter.spec().lent {
            Lent::Never | Lent::If(_) => return None,
            Lent::AsItIs => return Some(row.clone()),
            Lent::AsPattern | Lent::AsRate | Lent::AsLevel => 1.0,
            Lent::AsPrice => price_level,
            Lent::AsFixedCost => price_level * size,
        };
        let source = sources
            .entry(row.source.clone())
            .or_insert_with(|| Arc::<str>::from(format!("Borrowed from {}: {}", preset.place, row.source)));
        Some(Row { basis: Basis::Assumed, source: source.clone(), ..times(row, scale) })
    };
    Ok(preset.layer()?.rows.iter().filter_map(lend).collect())
}

/// A borrowed row, in a country whose death rate from all causes is some multiple of the lender's. As for
/// coronary disease, the difference is split equally between the number of strokes and their fatality.
pub fn at_mortality(row: Row, multiple: f64) -> Row {
    use Parameter::{RecurrentStrokeRate, StrokeFatality, StrokeIncidence};
    if !matches!(row.key.parameter, StrokeIncidence | RecurrentStrokeRate | StrokeFatality) {
        return row;
    }
    let value = times_odds(row.value, libm::pow(multiple, STROKES_BY_MORTALITY / 2.0));
    let source = format!("Scaled by the country's death rate from all causes. {}", row.source).into();
    Row { value, source, ..row }
}

/// A row for ten years of age, as a row for each half that the model has, if calibration may set them apart.
pub fn in_bands(row: Row, bands: &[AgeBand], lender: &Inputs) -> Vec<Row> {
    /// Each half's first events are this far from the whole band's. It is assumed: they nearly double in ten years.
    const STEP: f64 = 0.15;
    let (parameter, lent) = (row.key.parameter, row.key.parameter.spec().lent);
    let halves: Vec<_> = bands
        .iter()
        .filter(|band| row.scope.age.is_some_and(|own| own.contains(**band) && own.last - own.first == 9))
        .collect();
    if halves.len() != 2
        || !(matches!(lent, Lent::AsRate | Lent::AsLevel) || parameter == Parameter::StandardPopulation)
    {
        return vec![row];
    }
    let people = |band: &AgeBand| {
        let of_age =
            |age: u8| lender.series(&Key::of(Parameter::AgeShare).other(&Name::new(&age.to_string())));
        let shares = (band.first..=band.last).map(of_age);
        shares
            .map(|series| (0..lender.cells.len()).map(|cell| series.at(&lender.values, cell)).sum::<f64>())
            .sum::<f64>()
    };
    let half = |(band, step): (&&AgeBand, f64)| {
        let scale = match parameter {
            Parameter::ChdIncidence | Parameter::StrokeIncidence => 1.0 + step,
            Parameter::StandardPopulation => Some(people(band) / (people(halves[0]) + people(halves[1])))
                .filter(|share| share.is_finite())
                .unwrap_or(0.5),
            _ => 1.0,
        };
        // The halves share one survey's error.
        let is_unnamed = row.evidence.is_blank() && row.spread.is_given();
        let evidence =
            if is_unnamed { Name::new(&format!("{} {}", row.key, row.scope)) } else { row.evidence.clone() };
        Row { scope: Scope { age: Some(**band), ..row.scope.clone() }, evidence, ..times(&row, scale) }
    };
    halves.iter().zip([-STEP, STEP]).map(half).collect()
}

/// What errs together when it is borrowed: a disease's prevalence goes with its events.
fn evidence(key: &Key) -> Name {
    use Parameter::*;
    Name::new(match (key.parameter, key.item.folded()) {
        (StrokeIncidence | RecurrentStrokeRate, _) | (CvdPrevalence, "stroke") => STROKES,
        (ChdIncidence | RecurrentMiRate | CvdPrevalence, _) => "borrowed coronary events",
        (ArrestsPerMi | MiFatality, _) => "borrowed coronary fatality",
        _ => return key.as_evidence(),
    })
}

/// Gives a row that was borrowed, and perhaps scaled since, the doubt of another country's figure.
pub fn doubted(row: Row) -> Row {
    let factor = match row.key.parameter.spec().lent {
        // The population's own data have settled these.
        _ if row.basis == Basis::Derived => return row,
        _ if row.basis == Basis::Calibrated && row.key.parameter == Parameter::OtherDeathRate => return row,
        Lent::AsRate if evidence(&row.key) == Name::new(STROKES) => STROKES_FACTOR,
        Lent::AsRate | Lent::AsPrice | Lent::AsFixedCost => BORROWED_FACTOR,
        Lent::AsLevel => spread_of_countries(&row.key.item),
        Lent::Never | Lent::AsItIs | Lent::If(_) | Lent::AsPattern => return row,
    };
    let spread = Spread::within_factor(row.key.parameter.kind(), row.value, factor);
    Row { spread, evidence: evidence(&row.key), ..row }
}
