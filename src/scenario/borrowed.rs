//! The projection's inputs for a population of the user's own: theirs where they have them, then the
//! UN's, and the rest borrowed from a preset, labelled so, and calibrated to their deaths.

use std::sync::Arc;

use super::census::{self, Census, ages};
use super::draft::Draft;
use super::history::{Fatal, PastYears};
use super::own_levels::{add_hypertension, add_levels};
use super::own_trend::{self, PastTrend};
use super::{Own, Preset, lending, local_costs};
use crate::models::markov::{MOST_YEARS, borrowing};
use crate::params::{
    AgeBand, Basis, Cells, Family, Inputs, Key, Layer, Name, Parameter, Period, Scope, Sex, resolve,
};
use crate::places::{Country, Economy, world};
use crate::problem::{Notes, Problem, ProblemKind, Problems, list};

const USUAL_YEARS: i32 = 10;
fn resolved(preset: &Preset) -> Result<Inputs, Problems> {
    let layer = preset.layer()?;
    Ok(resolve(vec![layer.clone()], Cells::of_layers(&[&layer])?)?.0)
}

pub fn projection(
    own: &Own,
    counted: &Inputs,
    overrides: &[Arc<Layer>],
    (price_level, economy): (f64, Option<Economy>),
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
    let decades = census::bands(&wholes, counted, &lender, notes)?;
    let censuses = match &counted.cells.strata()[..] {
        [] => wholes.to_vec(),
        strata if own.keeps_strata() && strata.len() > 1 => {
            census::by_stratum(&wholes, strata, &decades, |whom| count(whom, notes)).unwrap_or_else(|why| {
                notes.warn(format!("the projection is of all strata together, because {why}."));
                wholes.to_vec()
            })
        }
        _ => {
            notes.remark("The projection is of all strata together.");
            wholes.to_vec()
        }
    };
    let bands = if own.takes_all() { census::halved(&decades, &censuses, counted) } else { decades.clone() };
    let cells = censuses.iter().flat_map(|census| bands.iter().map(|&band| census.cell(band)));
    let cells = Cells::new(cells)?.reported_by(decades.clone());

    let everyone = |inputs: &Inputs| {
        (0..inputs.cells.len())
            .map(|cell| inputs.in_period(Parameter::Population, Period::Start).at(&inputs.values, cell))
            .sum::<f64>()
    };
    let [people, deaths] = [0, 1].map(|count| {
        censuses
            .iter()
            .flat_map(|census| bands.iter().map(move |band| census.totals(*band)[count]))
            .sum::<f64>()
    });
    let keeps_life_table = country.is_none() && decades == lender.cells.ages();
    let mut rows = Draft::default();
    let mortality = match country.as_ref().filter(|_| own.scales_strokes()) {
        Some(country) => {
            let deaths = |country| deaths_at_rates_of(country, year, &censuses, &bands);
            Some(deaths(country) / deaths(&Country::named(lending::LENDERS_COUNTRY)?))
                .filter(|ratio| ratio.is_normal())
        }
        None => None,
    };
    let mut lent = lending::lent(preset, price_level, people / everyone(&lender))?;
    if let Some(economy) = economy {
        local_costs::replace(&mut lent, economy, price_level, people)?;
    }
    let lent = lent.into_iter().map(|row| mortality.into_iter().fold(row, lending::at_mortality));
    let lent = lent.flat_map(|row| lending::in_bands(row, &bands, &lender));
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
        add_entrants(&mut rows, census, [bands[0], decades[0]], country.as_ref(), year);
        if own.takes_all() {
            add_other_deaths(&mut rows, census, &bands);
        }
    }
    add_patterns(&mut rows, overrides, &censuses, &bands);
    if !cells.strata().is_empty() {
        let in_force = counted.variables.iter().map(|variable| &variable.row);
        in_force
            .filter(|row| row.key.parameter == Parameter::StratumRank)
            .for_each(|row| rows.put(row.clone()));
        notes.remark("Each stratum is calibrated to its own coronary deaths. Unless you gave them by stratum, all have the same trend, and the same rates of stroke and of other deaths, which understates the gaps.");
    }
    let mut own_levels = add_levels(&mut rows, counted, &resolved(levels_lender(own))?, &cells);
    let [coronary, strokes] =
        [Fatal::Chd, Fatal::Stroke].map(|cause| PastYears::of(counted, cause).filter(|_| own.takes_all()));
    let trend = |history: &Option<PastYears>| PastTrend::through(year, &history.as_ref()?.expected());
    let has_years = counted.series_of(Parameter::YearlyDeaths).next().is_some();
    let observed = trend(&coronary).filter(|_| has_years).or_else(|| PastTrend::of(counted));
    let is_newest = own.revision > 1;
    observed.iter().for_each(|observed| rows.put(observed.row()));
    if is_newest {
        allow_for_no_deaths(&mut rows, notes);
        own_trend::followed(observed.as_ref(), notes).into_iter().for_each(|row| rows.put(row));
    }
    if own.takes_all() {
        let past = [&coronary, &strokes].into_iter().flatten().flat_map(PastYears::premature);
        let past = past.chain(coronary.iter().flat_map(|history| history.deaths(&bands, deaths)));
        past.chain(own_trend::of_strokes(trend(&strokes).as_ref())).for_each(|row| rows.put(row));
        own_levels.extend(
            add_hypertension(&mut rows, counted, &lender).then(|| "untreated hypertension".to_owned()),
        );
        country.iter().try_for_each(|country| add_migration(&mut rows, country))?;
    }

    let (uncalibrated, mut problems) = resolve(
        [Arc::new(rows.layer())].into_iter().chain(overrides.iter().cloned()).collect(),
        cells.clone(),
    )?;
    uncalibrated.check_plausible(1, None, &mut problems, notes);
    problems.or(())?;
    borrowing::fit(&uncalibrated, is_newest, notes)?.into_iter().for_each(|row| rows.put(row));
    remark(own, country.as_ref(), &own_levels, &uncalibrated, notes);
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
    preset.for_family(Family::Impact).or(own.recent(Family::Impact)).unwrap_or(preset)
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

/// They take the place of the UN's deaths from all causes.
fn add_other_deaths(rows: &mut Draft, census: &Census, bands: &[AgeBand]) {
    for &band in bands {
        let targets = [Parameter::TargetStrokeDeaths, Parameter::TargetAllDeaths]
            .into_iter()
            .zip(census.other_deaths(band));
        for (target, deaths) in targets.filter_map(|(target, deaths)| Some((target, deaths?))) {
            // A year without a death does not mean that nobody is at risk.
            let least = if census.totals(band)[0] > 0.0 { 0.1 } else { 0.0 };
            rows.set(
                Key::of(target),
                census.cell(band),
                deaths.max(least),
                (Basis::User, "Your end year, summed to these ages"),
            );
        }
    }
}

/// A region takes its country's rates.
fn add_migration(rows: &mut Draft, country: &Country) -> Result<(), Problem> {
    for (year, sex, band, rate) in country.migration()? {
        let (key, scope) = (
            Key::of(Parameter::NetMigration).other(&Name::new(&year.to_string())),
            Scope { sex: Some(sex), age: Some(band), ..Scope::ALL },
        );
        rows.set(key, scope, rate, (Basis::Derived, world::SOURCE));
    }
    Ok(())
}

/// Gives a target for several strata, or for both halves of an age band, a pattern to be shared by.
fn add_patterns(rows: &mut Draft, overrides: &[Arc<Layer>], censuses: &[Census], bands: &[AgeBand]) {
    let given = overrides.iter().flat_map(|layer| &layer.rows).filter(|row| row.key.parameter.is_target());
    for total in given.filter(|row| {
        row.scope.sex.is_some() && row.scope.age.is_some_and(|age| age.last.min(94) - age.first.min(94) < 10)
    }) {
        let cells = censuses.iter().flat_map(|census| bands.iter().map(move |&band| (census, band)));
        let within: Vec<_> = cells.filter(|(census, band)| total.scope.covers(&census.cell(*band))).collect();
        for &(census, band) in within.iter().filter(|_| within.len() > 1) {
            let [people, deaths] = census.totals(band);
            // Half of a gap in coronary deaths is taken to be in the number of events. Within a stratum, the gap is of age.
            let is_graded = total.key.parameter == Parameter::TargetMi || total.scope.age != Some(band);
            let weight = if is_graded { (people * deaths.max(0.5)).sqrt() } else { people };
            if !rows.0.contains_key(&(total.key.clone(), census.cell(band))) {
                rows.set(
                    total.key.clone(),
                    census.cell(band),
                    weight,
                    (Basis::User, "Your total, shared among its cells"),
                );
            }
        }
    }
}

/// A region takes its country's cohorts at its own size. With no country, the user's younger people age on.
fn add_entrants(
    rows: &mut Draft,
    census: &Census,
    [youngest, decade]: [AgeBand; 2],
    country: Option<&Country>,
    first_year: i32,
) {
    let (sex, age) = (census.sex, usize::from(youngest.first));
    let in_country =
        |country: &Country| ages(decade).map(|age| country.cohort(sex, age, first_year)).sum::<f64>();
    let size = country.map(|country| census.totals(decade)[0] / in_country(country).max(1.0));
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

fn remark(own: &Own, country: Option<&Country>, own_levels: &[String], inputs: &Inputs, notes: &mut Notes) {
    const PANDEMIC: std::ops::RangeInclusive<i32> = 2020..=2022;
    let (year, has) =
        (inputs.year(Period::Start).unwrap_or_default(), |target| inputs.series(&Key::of(target)).is_given());
    let has_strokes = has(Parameter::TargetStrokeDeaths) || has(Parameter::TargetStroke);
    let levels =
        if own_levels.is_empty() { "every risk factor's level" } else { "the other risk factors' levels" };
    let others = if has(Parameter::TargetAllDeaths) { "" } else { ", deaths from other causes" };
    let [counted, strokes, rough] = match has_strokes {
        true => ["coronary and stroke deaths", "", ""],
        false => [
            "coronary deaths",
            ", strokes",
            " Where strokes kill more than coronary disease does, they may be several times too few.",
        ],
    };
    notes.warn(format!(
        "the projection is calibrated to your {counted} of {year}. Unless you gave them, {levels}, the mix of coronary events{strokes}{others} \
         and quality of life are borrowed from {}. So the numbers of heart attacks and strokes are rough.{rough}",
        own.lender(Family::Markov).place
    ));
    if own.takes_all() && PANDEMIC.contains(&year) {
        notes.warn(format!("the deaths of {year} were raised by COVID-19, and the projection carries that forward. Another end year would not."));
    }
    if !own_levels.is_empty() {
        notes.remark(format!(
            "Your levels of {} scale the borrowed ones, which keep their pattern by age where yours have none. LDL is taken to differ in proportion to total cholesterol.",
            list(own_levels)
        ));
    }
    notes.remark(match country {
        Some(country) => format!(
            "Entrants{} follow {} ({}, CC BY 3.0 IGO), and so do deaths from all causes unless you gave them.{}",
            if own.takes_all() { " and migration" } else { "" },
            country.name,
            world::SOURCE,
            if own.takes_all() { "" } else { " Nobody migrates after entering." }
        ),
        None => "Name the country to have the UN's entrants and death rates.".to_owned(),
    });
}

fn remark_on_few_deaths(censuses: &[Census], bands: &[AgeBand], notes: &mut Notes) {
    let cells = censuses.iter().flat_map(|census| {
        bands
            .iter()
            .filter(|band| census.totals(**band)[1] < census::FEW_DEATHS)
            .map(|band| census.cell(*band))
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
