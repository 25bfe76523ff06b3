//! The projection's inputs for a population of the user's own: theirs where they have them, then the
//! UN's, and the rest borrowed from a preset, labelled so, and calibrated to their deaths.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::census::{self, Census, ages};
use super::own_trend::{self, PastTrend};
use super::{Own, Preset, lending};
use crate::models::markov::{MOST_YEARS, borrowing};
use crate::params::{
    AgeBand, Basis, Cells, Family, Inputs, Key, Layer, LayerKind, Name, Parameter, Period, Row, Scope, Sex,
    resolve, strata, within_sentence,
};
use crate::places::{Country, world};
use crate::problem::{Notes, Problem, ProblemKind, Problems, list};

const USUAL_YEARS: i32 = 10;
/// The level that a user gives, and the projection's that it moves. LDL follows total cholesterol.
const LEVELS: [(&str, &str); 5] = [
    ("sbp", "sbp"),
    ("cholesterol", "ldl"),
    ("bmi", "bmi"),
    ("smoking", "smoking"),
    ("diabetes", "diabetes"),
];

fn resolved(preset: &Preset) -> Result<Inputs, Problems> {
    let layer = preset.layer()?;
    Ok(resolve(vec![layer.clone()], Cells::of_layers(&[&layer])?)?.0)
}

/// A table in which a later row replaces an earlier one with the same keys.
struct Draft(BTreeMap<(Key, Scope), Row>);

impl Draft {
    fn put(&mut self, row: Row) {
        self.0.insert((row.key.clone(), row.scope.clone()), Row { line: 0, ..row });
    }

    fn set(&mut self, key: Key, scope: Scope, value: f64, (basis, source): (Basis, &str)) {
        self.put(Row::new(key, scope, value, basis, source));
    }

    fn layer(&self) -> Layer {
        Layer {
            name: "Borrowed and calibrated".to_owned(),
            rows: self.0.values().cloned().collect(),
            kind: LayerKind::Evidence,
        }
    }
}

pub fn projection(
    own: &Own,
    counted: &Inputs,
    overrides: &[Arc<Layer>],
    price_level: f64,
    notes: &mut Notes,
) -> Result<(Layer, Cells), Problems> {
    let preset = own.lender(Family::Markov);
    let (lender, country) = (resolved(preset)?, own.country.as_deref().map(Country::named).transpose()?);
    let undated = || {
        Problem::new("the year of the deaths is not given", "Add the end year.")
            .of_kind(ProblemKind::Incomplete)
    };
    let year = counted.year(Period::End).ok_or_else(undated)?;
    let count = |whom: (Sex, &Name), notes: &mut Notes| {
        Census::new(counted, &lender, country.as_ref(), whom, year, notes)
    };
    let wholes = Sex::BOTH.map(|sex| count((sex, &Name::BLANK), notes));
    let bands = census::bands(&wholes, counted, &lender, notes)?;
    let censuses = match &counted.cells.strata()[..] {
        [] => wholes.to_vec(),
        strata if own.keeps_strata() && strata.len() > 1 => {
            census::by_stratum(&wholes, strata, &bands, |whom| count(whom, notes)).unwrap_or_else(|why| {
                notes.warn(format!("the projection is of all strata together, because {why}."));
                wholes.to_vec()
            })
        }
        _ => {
            notes.remark("The projection is of all strata together.");
            wholes.to_vec()
        }
    };
    let cells = Cells::new(censuses.iter().flat_map(|census| bands.iter().map(|&band| census.cell(band))))?;

    let everyone = |inputs: &Inputs| {
        (0..inputs.cells.len())
            .map(|cell| inputs.in_period(Parameter::Population, Period::Start).at(&inputs.values, cell))
            .sum::<f64>()
    };
    let size =
        censuses.iter().flat_map(|census| bands.iter().map(|band| census.totals(*band)[0])).sum::<f64>()
            / everyone(&lender);
    let keeps_life_table = country.is_none() && bands == lender.cells.ages();
    let mut rows = Draft(BTreeMap::new());
    let mortality = match country.as_ref().filter(|_| own.scales_strokes()) {
        Some(country) => {
            let deaths = |country| deaths_at_rates_of(country, year, &censuses, &bands);
            Some(deaths(country) / deaths(&Country::named(lending::LENDERS_COUNTRY)?))
                .filter(|ratio| ratio.is_normal())
        }
        None => None,
    };
    let lent = lending::lent(preset, price_level, size)?.into_iter();
    let lent = lent.map(|row| mortality.into_iter().fold(row, lending::at_mortality));
    lent.filter(|row| keeps_life_table || row.key.parameter != Parameter::LifeExpectancy)
        .for_each(|row| rows.put(row));
    for (period, year) in [(Period::Start, year), (Period::End, year + USUAL_YEARS - 1)] {
        rows.set(
            Key::of(Parameter::Year).period(period),
            Scope::ALL,
            year.into(),
            (Basis::User, "Your end year, and ten years in all"),
        );
    }
    for census in &censuses {
        let whole = &wholes[usize::from(census.sex != wholes[0].sex)];
        add_people(&mut rows, census, &bands);
        country.iter().for_each(|country| add_all_deaths(&mut rows, [census, whole], &bands, country, year));
        add_entrants(&mut rows, census, bands[0], country.as_ref(), year);
    }
    if !cells.strata().is_empty() {
        add_strata(&mut rows, counted, overrides, &censuses, &bands);
        notes.remark("Each stratum is calibrated to its own coronary deaths. Unless you gave them by stratum, all have the same trend, and the same rates of stroke and of other deaths, which understates the gaps.");
    }
    let own_levels = add_levels(&mut rows, counted, &resolved(levels_lender(own))?, &cells);
    let (observed, is_newest) = (PastTrend::of(counted), own.revision > 1);
    observed.iter().for_each(|observed| rows.put(observed.row()));
    if is_newest {
        allow_for_no_deaths(&mut rows, notes);
        own_trend::followed(observed.as_ref(), notes).into_iter().for_each(|row| rows.put(row));
    }

    let (uncalibrated, mut problems) = resolve(
        [Arc::new(rows.layer())].into_iter().chain(overrides.iter().cloned()).collect(),
        cells.clone(),
    )?;
    uncalibrated.check_plausible(1, None, &mut problems, notes);
    problems.or(())?;
    borrowing::fit(&uncalibrated, is_newest, notes)?.into_iter().for_each(|row| rows.put(row));
    remark(preset, country.as_ref(), &own_levels, year, notes);
    remark_on_few_deaths(&censuses, &bands, notes);
    country.iter().for_each(|country| compare_with(country, year, &censuses, &bands, notes));
    let layer = rows.layer();
    Ok((Layer { rows: layer.rows.into_iter().map(lending::doubted).collect(), ..layer }, cells))
}

/// A year without a death does not mean that nobody is at risk, so such cells share half of one. More would add to the total.
fn allow_for_no_deaths(rows: &mut Draft, notes: &mut Notes) {
    let is_peopled = |(key, scope): &(Key, Scope)| {
        let people = rows.0.get(&(Key::of(Parameter::Population).period(Period::Start), scope.clone()));
        key.parameter == Parameter::TargetChdDeaths && people.is_some_and(|people| people.value >= 100.0)
    };
    let empty: Vec<_> = rows
        .0
        .iter()
        .filter(|(keys, row)| row.value == 0.0 && is_peopled(keys))
        .map(|(keys, _)| keys.clone())
        .collect();
    if !empty.is_empty() {
        notes.remark(format!(
            "{} had no coronary deaths, and are calibrated to half of one in all.",
            list(empty.iter().map(|(_, scope)| scope))
        ));
    }
    let each = 0.5 / empty.len() as f64;
    for (key, scope) in empty {
        rows.set(key, scope, each, (Basis::User, "A share of half a death, where you had none"));
    }
}

/// The preset whose levels are those of the population that the projection borrows from.
fn levels_lender(own: &Own) -> &'static Preset {
    let preset = own.lender(Family::Markov);
    preset.for_family(Family::Impact).or(Preset::recent(own.revision, Family::Impact)).unwrap_or(preset)
}

fn add_people(rows: &mut Draft, census: &Census, bands: &[AgeBand]) {
    let yours = (Basis::User, "Your end year, summed to these ages");
    for &band in bands {
        let [people, deaths] = census.totals(band);
        rows.set(Key::of(Parameter::Population).period(Period::Start), census.cell(band), people, yours);
        rows.set(Key::of(Parameter::TargetChdDeaths), census.cell(band), deaths, yours);
        for age in ages(band).filter(|_| people > 0.0) {
            let key = Key::of(Parameter::AgeShare).other(&Name::new(&age.to_string()));
            rows.set(
                key,
                census.cell(band),
                census.people[age] / people,
                (Basis::Assumed, "Your bands, spread by the UN's or the borrowed pattern of ages"),
            );
        }
    }
}

/// The UN has no strata. So each has its sex's rate of other deaths, and its own coronary deaths on top.
fn add_all_deaths(
    rows: &mut Draft,
    [census, whole]: [&Census; 2],
    bands: &[AgeBand],
    country: &Country,
    year: i32,
) {
    for &band in bands {
        let usual: f64 =
            ages(band).map(|age| census.people[age] * country.death_rate(census.sex, age, year)).sum();
        let ([people, deaths], [everyone, all]) = (census.totals(band), whole.totals(band));
        let excess = if everyone > 0.0 { deaths - all * (people / everyone) } else { 0.0 };
        rows.set(
            Key::of(Parameter::TargetAllDeaths),
            census.cell(band),
            (usual + excess).max(0.0),
            (Basis::Derived, &format!("Death rates of {}", world::SOURCE)),
        );
    }
}

/// Keeps the strata's order, and gives a target for all strata together a pattern to be shared by.
fn add_strata(
    rows: &mut Draft,
    counted: &Inputs,
    overrides: &[Arc<Layer>],
    censuses: &[Census],
    bands: &[AgeBand],
) {
    let in_force = counted.variables.iter().map(|variable| &variable.row);
    in_force.filter(|row| row.key.parameter == Parameter::StratumRank).for_each(|row| rows.put(row.clone()));
    let given = overrides.iter().flat_map(|layer| &layer.rows);
    for total in given.filter(|row| row.key.parameter.is_target() && row.scope.stratum.is_blank()) {
        for (census, &band) in censuses.iter().flat_map(|census| bands.iter().map(move |band| (census, band)))
        {
            let keys = (total.key.clone(), census.cell(band));
            let is_its = (total.scope.sex, total.scope.age) == (keys.1.sex, keys.1.age);
            if is_its && !rows.0.contains_key(&keys) {
                let [people, deaths] = census.totals(band);
                // Half of a gap in coronary deaths is taken to be in the number of events.
                let weight = if total.key.parameter == Parameter::TargetMi {
                    (people * deaths.max(0.5)).sqrt()
                } else {
                    people
                };
                rows.set(keys.0, keys.1, weight, (Basis::User, "Your total, shared among the strata"));
            }
        }
    }
}

/// A region takes its country's cohorts at its own size. With no country, the user's younger people age on.
fn add_entrants(
    rows: &mut Draft,
    census: &Census,
    youngest: AgeBand,
    country: Option<&Country>,
    first_year: i32,
) {
    let (sex, age) = (census.sex, usize::from(youngest.first));
    let in_country =
        |country: &Country| ages(youngest).map(|age| country.cohort(sex, age, first_year)).sum::<f64>();
    let size = country.map(|country| census.totals(youngest)[0] / in_country(country).max(1.0));
    for years in 1..=MOST_YEARS {
        let year = first_year + years as i32;
        let entrants = match country.zip(size) {
            Some((country, size)) if year <= 2050 => {
                Some((size * country.cohort(sex, age, year), world::SOURCE))
            }
            Some(_) => None,
            None => age
                .checked_sub(years)
                .map(|age| (census.people[age], "Your younger people, aged on"))
                .filter(|(people, _)| !people.is_nan()),
        };
        let Some((people, source)) = entrants else { return };
        rows.set(
            Key::of(Parameter::Entrants).other(&Name::new(&year.to_string())),
            census.cell(youngest),
            people,
            (Basis::Derived, source),
        );
    }
}

/// A level's mean over the cells that share some ages with a scope: by population, or as an age-standardised figure.
fn mean_level(inputs: &Inputs, factor: &Name, scope: &Scope) -> Option<f64> {
    let series = |parameter| inputs.series(&Key::of(parameter).item(factor).period(Period::End));
    let (levels, people) = (
        series(Parameter::Mean).or(&series(Parameter::Prevalence)),
        inputs.in_period(Parameter::Population, Period::End).or_one(),
    );
    let standard = strata::standard_weights(inputs).filter(|_| scope.age.is_none());
    let cells =
        inputs.cells.iter().enumerate().filter(|(cell, own)| own.overlaps(scope) && levels.has(*cell));
    let weight = |cell, own: &Scope| {
        standard.as_ref().map_or(people.at(&inputs.values, cell), |standard| standard[&own.age])
    };
    let (sum, total) = cells.fold((0.0, 0.0), |(sum, total), (cell, own)| {
        (sum + weight(cell, own) * levels.at(&inputs.values, cell), total + weight(cell, own))
    });
    (total > 0.0).then(|| sum / total)
}

/// Each borrowed level is multiplied by the user's over the lender's, at the same ages. A level for all ages
/// is compared with the lender's age-standardised one, and so keeps the lender's pattern by age.
fn add_levels(rows: &mut Draft, counted: &Inputs, lender: &Inputs, cells: &Cells) -> Vec<String> {
    let mut moved = Vec::new();
    for (given, level) in LEVELS.map(|(given, level)| (Name::new(given), Name::new(level))) {
        let is_given = |row: &&Row| {
            row.key.item == given && matches!(row.key.parameter, Parameter::Mean | Parameter::Prevalence)
        };
        let is_by_age = counted
            .variables
            .iter()
            .map(|variable| &variable.row)
            .filter(is_given)
            .any(|row| row.scope.age.is_some());
        for scope in cells.iter() {
            let compared = Scope { age: scope.age.filter(|_| is_by_age), ..scope.clone() };
            let unstratified = Scope { stratum: Name::BLANK, ..scope.clone() };
            let keys = [Parameter::RiskMean, Parameter::RiskPrevalence]
                .map(|parameter| (Key::of(parameter).item(&level), unstratified.clone()));
            let borrowed = keys.iter().find_map(|keys| rows.0.get(keys)).cloned();
            let (Some(row), Some(own), Some(theirs)) =
                (borrowed, mean_level(counted, &given, &compared), mean_level(lender, &given, &compared))
            else {
                continue;
            };
            let value = row.value * own / theirs;
            let value =
                if row.key.parameter == Parameter::RiskPrevalence { value.clamp(1e-4, 0.95) } else { value };
            let source = format!(
                "The borrowed level, times your {} over the lender's",
                within_sentence(&given.label())
            );
            // The strata share one survey's error.
            let evidence = if *scope == unstratified {
                row.evidence.clone()
            } else {
                Name::new(&format!("{} {unstratified}", row.key))
            };
            rows.put(Row {
                scope: scope.clone(),
                evidence,
                spread: row.spread.carried(row.key.parameter.kind(), row.value, value),
                value,
                basis: Basis::Derived,
                source: source.into(),
                ..row
            });
            moved.push(within_sentence(&given.label()));
        }
    }
    moved.dedup();
    moved
}

fn remark(preset: &Preset, country: Option<&Country>, own_levels: &[String], year: i32, notes: &mut Notes) {
    let levels =
        if own_levels.is_empty() { "every risk factor's level" } else { "the other risk factors' levels" };
    let others = if country.is_some() { "" } else { ", deaths from other causes" };
    notes.warn(format!(
        "the projection is calibrated to your coronary deaths of {year}. Unless you gave them, {levels}, the mix of coronary events, strokes{others}, \
         quality of life and costs are borrowed from {}. So the numbers of heart attacks and strokes are rough. \
         Where strokes kill more than coronary disease does, they may be several times too few.",
        preset.place
    ));
    if !own_levels.is_empty() {
        notes.remark(format!(
            "Your levels of {} scale the borrowed ones, which keep their pattern by age where yours have none. LDL is taken to differ in proportion to total cholesterol.",
            list(own_levels)
        ));
    }
    notes.remark(match country {
        Some(country) => format!("Entrants and deaths from all causes follow {} ({}, CC BY 3.0 IGO). Nobody migrates after entering.", country.name, world::SOURCE),
        None => "Name the country to have the UN's entrants and death rates.".to_owned(),
    });
}

fn remark_on_few_deaths(censuses: &[Census], bands: &[AgeBand], notes: &mut Notes) {
    const FEW: f64 = 10.0;
    let cells = censuses.iter().flat_map(|census| {
        bands.iter().filter(|band| census.totals(**band)[1] < FEW).map(|band| census.cell(*band))
    });
    let few = list(cells);
    if !few.is_empty() {
        notes.warn(format!("{few} have fewer than ten coronary deaths, so their rates rest much on chance."));
    }
}

fn deaths_at_rates_of(country: &Country, year: i32, censuses: &[Census], bands: &[AgeBand]) -> f64 {
    let of_sex = |census: &Census| {
        let all_ages = bands.iter().flat_map(|band| ages(*band));
        all_ages.map(|age| census.people[age] * country.death_rate(census.sex, age, year)).sum::<f64>()
    };
    censuses.iter().map(of_sex).sum()
}

/// Warns of counts that cannot be those of the country, or of a part of it. The bounds are assumed.
fn compare_with(country: &Country, year: i32, censuses: &[Census], bands: &[AgeBand], notes: &mut Notes) {
    let total = |of: &dyn Fn(&Census, usize) -> f64| {
        let of_sex =
            |census| bands.iter().flat_map(|band| ages(*band)).map(|age| of(census, age)).sum::<f64>();
        censuses.iter().map(of_sex).sum::<f64>()
    };
    let (people, nation) = (
        total(&|census, age| census.people[age]),
        total(&|census, age| country.people(census.sex, age, year)),
    );
    if people > 1.5 * nation {
        notes.warn(format!(
            "your population is {:.1} times the UN's for {}. Check the country, and the unit.",
            people / nation,
            country.name
        ));
    }
    let coronary: f64 =
        censuses.iter().flat_map(|census| bands.iter().map(|band| census.totals(*band)[1])).sum();
    let all = deaths_at_rates_of(country, year, censuses, bands);
    if all > 1000.0 && coronary < 0.02 * all {
        notes.warn(format!(
            "your coronary deaths are only {:.1}% of the deaths that the UN's rates give. If many are not registered, every gain here is too small.",
            100.0 * coronary / all
        ));
    }
}
