//! From each sheet's numbers to one table, for two years and one set of age bands.

use std::collections::{BTreeMap, BTreeSet};

use super::assemble::{self, Sourced, is_placed, sourced};
use super::choices::{Choices, Destination};
use super::clash::Clash;
use super::control::{self, Tallies};
use super::findings::{Import, UsedChoices};
use super::further::Further;
use super::observation::Reading;
use super::place::Whereabouts;
use super::plausibility::{self, Misgiving};
use super::quantity::Quantity;
use super::roles::Role;
use super::years::{self, Observed};
use super::{deprivation, doubts, review};
use crate::import::regroup::{common_bands, regroup};
use crate::params::{AgeBand, Basis, Key, Parameter, Period, Row, Scope, write_rows};
use crate::problem::{Notes, Problem, Problems, Wording, list};

type Periods = Vec<(Period, Option<i32>)>;

pub fn table(
    mut observed: Vec<Observed>,
    further: &Further,
    given: &[(usize, Row)],
    choices: &Choices,
    found: &mut Import,
) -> Result<(), Problems> {
    let is_here = |model: &&Destination| {
        found.place.as_ref().is_none_or(|place| !place.is_abroad_from(&model.whereabouts()))
    };
    let model = choices.destination.as_ref().filter(is_here);
    found.taken =
        years::taken(&observed, choices, model.map_or([None; 2], |model| model.years), &mut found.notes)?;
    found.misgivings.extend(jumps(&observed, found.taken));
    let mut problems = Problems::default();
    observed.iter_mut().for_each(|observed| review(observed, found, &mut problems));
    check_for_numbers(&observed, &mut found.notes, &mut problems);
    problems.or(())?;

    let periods: Periods = match found.taken {
        [None, None] => vec![(Period::End, None)],
        taken => {
            [Period::Start, Period::End].into_iter().zip(taken).filter(|(_, year)| year.is_some()).collect()
        }
    };
    let observations = sourced(&observed, &periods);
    let notes = &mut found.notes;
    remark_on_gaps(&observed, &observations, &periods, notes);
    let sums = assemble::sums(observations.iter().copied().filter(is_placed), notes)?;
    let summed = sums[0].clone();
    let rows: Vec<_> = given.iter().map(|(_, row)| row.clone()).chain(assemble::rows(sums, notes)?).collect();
    let narrowest = common_bands(&rows);
    let whole = regroup(&rows, &narrowest, &mut Notes::default()).ok();
    let of_model = model
        .map(|model| &model.ages)
        .filter(|ages| !ages.is_empty() && regroup(&rows, ages, &mut Notes::default()).is_ok());
    let bands = Some(&choices.ages).filter(|ages| !ages.is_empty()).or(of_model).unwrap_or(&narrowest);
    let read = known(regroup(&rows, bands, notes)?, notes)?;
    found.used = UsedChoices {
        ages: whole.as_ref().is_none_or(|whole| whole.iter().filter(|row| !row.value.is_nan()).ne(&read)),
        suppressed: observations.iter().any(|sourced| sourced.observation.reading == Reading::Assumed)
            && read.iter().any(|row| row.basis == Basis::Assumed),
    };
    found.totals =
        Tallies { observations: &observations, summed: &summed, whole: whole.as_deref(), read: &read }
            .totals(&periods);
    control::note(&found.totals, notes);

    let ranks = deprivation::ranks(&observed, &read, choices, found)?;
    let place = found.place.clone().or(model.map(Destination::whereabouts));
    found.misgivings.extend(plausibility::check(&read, found.taken, place.as_ref())?);
    // A survey of a nearby year may stand in for a model's year, but must not rename it.
    let has_counts = summed.iter().any(|row| row.key.parameter.kind().is_count());
    let year = |&(period, year): &(Period, Option<i32>)| {
        Some(Row::new(
            Key::of(Parameter::Year).period(period),
            Scope::ALL,
            year?.into(),
            Basis::User,
            "Chosen on import",
        ))
    };
    let further = further.rows(&read, bands, &periods, &mut found.notes);
    let table: Vec<_> = periods
        .iter()
        .filter(|_| has_counts)
        .filter_map(year)
        .chain(read)
        .chain(ranks)
        .chain(further)
        .collect();
    share_out(&table, &observed, given, found);
    warn_of_ages_left_out(&table, whole.as_deref().unwrap_or_default(), bands, found);
    found.table = write_rows(&table);
    Ok(())
}

impl Destination {
    pub fn whereabouts(&self) -> Whereabouts {
        let named = Whereabouts::named(&self.place);
        Whereabouts { country: self.country.clone().or(named.country), ..named }
    }
}

/// Keeps the chosen years. What is wrong in the others does not matter.
fn review((sheet, observations): &mut Observed, found: &mut Import, problems: &mut Problems) {
    let taken = found.taken;
    observations.retain(|observation| observation.year.is_none() || taken.contains(&observation.year));
    let is_dated = observations.iter().any(|observation| observation.year.is_some());
    if !is_dated && !observations.is_empty() && taken.iter().all(Option::is_some) {
        let problem = Problem::new(
            "the file has no years, so it cannot be both the start and the end",
            "Add a year column, or import it by itself for one year.",
        );
        problems.push(problem.in_file(&sheet.name));
    }
    // Rates serve only to find a population, which two kinds of them would leave in doubt.
    let has_numbers = observations.iter().any(|own| !own.is_rate);
    if has_numbers && matches!(Clash::find(sheet, observations, true), Some(Clash::Columns(_))) {
        observations.retain(|own| !own.is_rate);
    }
    problems.append(review::faults(sheet, observations));
    if let Some(clash) = Clash::find(sheet, observations, false)
        .or_else(|| Clash::find(sheet, observations, true).filter(|_| has_numbers))
    {
        problems.append(clash.problems(sheet, observations));
    }
    if let Some(heading) = review::fractional_deaths(sheet, observations) {
        let text = format!(
            "the deaths under {heading} in {} are not whole numbers. Estimates can be so, but check that they are not rates",
            sheet.name
        );
        found.misgivings.push(Misgiving { text, about: Quantity::Deaths, is_firm: false });
    }
    found.misgivings.extend(doubts::about(sheet, observations));
    match review::remarks(sheet, observations) {
        _ if observations.is_empty() => {}
        notes if observations.iter().any(|own| own.quantity == Quantity::Deaths) => {
            found.take_notes(sheet.file, notes)
        }
        notes => found.notes.append(notes),
    }
}

/// Death rates cannot stand in for deaths.
fn check_for_numbers(observed: &[Observed], notes: &mut Notes, problems: &mut Problems) {
    let all = || observed.iter().flat_map(|(_, observations)| observations);
    if all().any(|own| own.quantity == Quantity::Deaths && !own.is_rate) {
        return;
    }
    for (sheet, observations) in
        observed.iter().filter(|(_, observations)| observations.iter().any(|own| own.is_rate))
    {
        let mut headings =
            observations.iter().filter(|own| own.is_rate).map(|own| &sheet.columns[own.column]);
        if let Some(column) = headings
            .find(|column| column.unit.is_none() && column.role == Role::Value(Some(Quantity::Deaths)))
        {
            let cause = format!(
                "the file's unit makes {} death rates, and it has no numbers of deaths",
                column.heading
            );
            let problem = Problem::new(cause, "Download the numbers. If these are numbers, say so.");
            problems
                .push(problem.with_flag(format!("--unit \"{}=plain\"", column.heading)).in_file(&sheet.name));
        } else if observations.iter().all(|own| own.is_rate) {
            let problem = Problem::new(
                "the file has death rates, but no numbers of deaths",
                "Download the numbers too. In GBD Results, that is the metric Number.",
            );
            problems.push(problem.in_file(&sheet.name));
        } else {
            notes.warn(format!(
                "{} has death rates, but no numbers of deaths, so no deaths were read.",
                sheet.name
            ));
        }
    }
}

/// A year that is far from the next one in its file may be partial, or differently coded.
fn jumps(observed: &[Observed], taken: [Option<i32>; 2]) -> Vec<Misgiving> {
    let total = |quantity: &Quantity, year: i32| {
        let all = sourced(observed, &[(Period::End, Some(year))]).into_iter().filter(is_placed);
        let [rows, _] =
            assemble::sums(all.filter(|own| own.observation.quantity == *quantity), &mut Notes::default())
                .ok()?;
        let is_known = rows.iter().any(|row| !row.value.is_nan());
        is_known.then(|| control::broadest(&rows.iter().collect::<Vec<_>>()))
    };
    let mut misgivings = Vec::new();
    for (quantity, year) in [Quantity::Deaths, Quantity::Population]
        .into_iter()
        .flat_map(|quantity| taken.into_iter().flatten().map(move |year| (quantity.clone(), year)))
    {
        let next = [year - 1, year + 1].into_iter().find_map(|next| Some((next, total(&quantity, next)?)));
        misgivings.extend(
            next.zip(total(&quantity, year))
                .and_then(|(next, own)| plausibility::jump(&quantity, (year, own), next)),
        );
    }
    misgivings
}

/// Gives each file its rows. The years go with every file of counts, and the order of the strata with every file of strata.
fn share_out(table: &[Row], observed: &[Observed], given: &[(usize, Row)], found: &mut Import) {
    let sheets = observed.iter().map(|(sheet, _)| (sheet.name.as_str(), sheet.file));
    let sources: BTreeMap<_, _> =
        sheets.chain(given.iter().map(|(file, row)| (&*row.source, *file))).collect();
    let mut shared = Vec::new();
    for (index, row) in table.iter().enumerate() {
        let owner =
            sources.get(&*row.source).or_else(|| sources.get(row.source.strip_suffix(assemble::BY_RATE)?));
        match owner {
            Some(&file) => found.files[file].rows.push(index),
            None => shared.push(index),
        }
    }
    for file in &mut found.files {
        let has = |test: fn(&Row) -> bool| file.rows.iter().any(|&index| test(&table[index]));
        let (has_counts, has_strata) =
            (has(|row| row.key.parameter.kind().is_count()), has(|row| !row.scope.stratum.is_blank()));
        file.rows.extend(shared.iter().filter(|&&index| {
            if table[index].key.parameter == Parameter::Year { has_counts } else { has_strata }
        }));
        file.rows.sort_unstable();
    }
}

fn warn_of_ages_left_out(table: &[Row], whole: &[Row], bands: &[AgeBand], found: &mut Import) {
    let is_left_out = |row: &&Row| {
        row.key.parameter == Parameter::Deaths
            && row.value > 0.0
            && row.scope.age.is_some_and(|age| bands.iter().all(|band| band.overlap(age).is_none()))
    };
    let mut ages = Vec::from_iter(
        whole.iter().filter(is_left_out).filter_map(|row| row.scope.age).collect::<BTreeSet<_>>(),
    );
    ages.dedup_by(|later, earlier| {
        let adjoins = earlier.last.checked_add(1) == Some(later.first);
        earlier.last = if adjoins { later.last } else { earlier.last };
        adjoins
    });
    let has_deaths = |file: &usize| {
        found.files[*file].rows.iter().any(|&index| table[index].key.parameter == Parameter::Deaths)
    };
    if let Some(file) = (0..found.files.len()).find(has_deaths).filter(|_| !ages.is_empty()) {
        let mut notes = Notes::default();
        notes.warn(format!(
            "deaths at ages {} are left out, although {} has them.",
            list(ages),
            found.files[file].name
        ));
        found.take_notes(file, notes);
    }
}

fn remark_on_gaps(
    observed: &[Observed],
    observations: &[Sourced],
    periods: &[(Period, Option<i32>)],
    notes: &mut Notes,
) {
    for (sheet, _) in observed {
        let has = |period| {
            observations.iter().any(|sourced| sourced.period == period && sourced.file == sheet.name)
        };
        for year in periods.iter().filter(|(period, _)| !has(*period)).filter_map(|(_, year)| *year) {
            notes.warn(format!("{} has nothing for {year}.", sheet.name));
        }
    }
}

/// Suppressed cells are unknown, not zero: their rows are left out, and named.
fn known(rows: Vec<Row>, notes: &mut Notes) -> Result<Vec<Row>, Problem> {
    let (unknown, known): (Vec<_>, Vec<_>) = rows.into_iter().partition(|row| row.value.is_nan());
    let mut by_key: BTreeMap<&Key, Vec<&Scope>> = BTreeMap::new();
    unknown.iter().for_each(|row| by_key.entry(&row.key).or_default().push(&row.scope));
    for (key, scopes) in by_key {
        notes.warn(Wording::by(|diction| {
            format!(
                "{} is unknown for {}, where cells are suppressed or missing, so those rows are left out. \
             Download coarser groups, or assume a number for suppressed deaths.",
                key.said(diction),
                list(&scopes)
            )
        }));
    }
    if known.iter().all(|row| row.key.parameter == Parameter::Year) {
        return Err(Problem::new(
            "no value is known for the chosen years and ages",
            "Choose others, or download coarser groups so that no cell is suppressed.",
        ));
    }
    Ok(known)
}
