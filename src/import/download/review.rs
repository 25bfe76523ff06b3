//! Checks a sheet's numbers for the chosen years, and says what was inferred in reading them.

use std::collections::{BTreeMap, BTreeSet};

use super::causes;
use super::observation::{Observation, Reading};
use super::other_causes::OtherCause;
use super::quantity::{Quantity, Unit};
use super::roles::Role;
use super::sheet::Sheet;
use crate::import::words::Words;
use crate::import::{labels, lexicon};
use crate::problem::{Notes, Problem, Problems, list};

pub fn faults(sheet: &Sheet, observations: &[Observation]) -> Problems {
    let mut problems = Problems::default();
    let mut seen = BTreeSet::new();
    for observation in observations {
        if let Reading::Fault(problem) = &observation.reading
            && seen.insert(problem)
        {
            problems.push(problem.clone().at(&sheet.name, sheet.frame.line(observation.position)));
        }
    }
    doubtful_shares(sheet, observations)
        .into_iter()
        .chain(doubtful_counts(sheet, observations))
        .for_each(|problem| problems.push(problem));
    problems
}

/// The column of deaths that are mostly fractions, unless something says that they are numbers. Estimates can be.
pub fn fractional_deaths<'s>(sheet: &'s Sheet, observations: &[Observation]) -> Option<&'s str> {
    let deaths: Vec<_> =
        observations.iter().filter(|own| own.quantity == Quantity::Deaths && own.value > 0.0).collect();
    let column = &sheet.columns[deaths.first()?.column];
    let is_said = column.unit.is_some()
        || deaths.iter().any(|own| own.is_rate)
        || sheet.with_role(&Role::Unit).any(|unit| sheet.columns[unit].index.is_some());
    let fractions = deaths.iter().filter(|own| own.value.fract() != 0.0).count();
    (!is_said && 2 * fractions > deaths.len()).then_some(&column.heading)
}

fn doubtful_counts(sheet: &Sheet, observations: &[Observation]) -> Option<Problem> {
    let heading = fractional_deaths(sheet, observations)?;
    let line = sheet.frame.remarks.iter().find(|line| Words::of(line).has(lexicon::RATE))?;
    let cause =
        format!("the deaths under {heading} are not whole numbers, and the file speaks of rates: \"{line}\"");
    let problem =
        Problem::new(cause, "If they are rates, download the numbers. If they are numbers, say so.");
    Some(problem.with_flag(format!("--unit \"{heading}=plain\"")).in_file(&sheet.name))
}

/// No population has more than all its people smoking, nor fewer than 1% in every group.
fn doubtful_shares(sheet: &Sheet, observations: &[Observation]) -> Vec<Problem> {
    let mut greatest: BTreeMap<(&Quantity, bool), (f64, usize)> = BTreeMap::new();
    for own in observations.iter().filter(|own| {
        matches!(own.quantity, Quantity::Prevalence(_)) && !sheet.columns[own.column].is_unit_chosen
    }) {
        let is_marked =
            sheet.frame.cell(own.position, sheet.columns[own.column].index.unwrap_or(0)).text.ends_with('%');
        let entry = greatest.entry((&own.quantity, is_marked)).or_insert((f64::NAN, own.column));
        entry.0 = entry.0.max(own.value);
    }
    let doubt = |((quantity, is_marked), (value, column)): ((&Quantity, bool), (f64, usize))| {
        let (heading, what) = (&sheet.columns[column].heading, quantity.label());
        let (cause, unit) = match value {
            _ if value > 1.0 => (
                format!(
                    "{what} reaches {value} in the column {heading}, and nothing says that it is in per cent"
                ),
                "%",
            ),
            ..0.01 if value > 0.0 && !is_marked && sheet.columns[column].unit != Some(Unit::Plain) => {
                (format!("{what} would be under 1% throughout, so {heading} may hold shares of 1"), "plain")
            }
            _ => return None,
        };
        Some(
            Problem::new(cause, "Say what its unit is.")
                .with_flag(format!("--unit \"{heading}={unit}\""))
                .in_file(&sheet.name),
        )
    };
    greatest.into_iter().filter_map(doubt).collect()
}

pub fn remarks(sheet: &Sheet, observations: &[Observation]) -> Notes {
    let mut notes = sheet.notes.clone();
    columns_taken(sheet, observations, &mut notes);
    labels_taken(sheet, observations, &mut notes);
    let name = &sheet.name;
    let count =
        |reading: Reading| observations.iter().filter(|observation| observation.reading == reading).count();
    if let dashes @ 1.. = count(Reading::Dash) {
        notes.remark(format!("{name}: a dash was read as none, in {dashes} of its cells."));
    }
    if let flagged @ 1.. = count(Reading::Flagged) {
        notes.remark(format!(
            "{name}: {flagged} numbers carry a flag, such as p for provisional, and were read without it."
        ));
    }
    if let Some(assumed) = observations.iter().find(|observation| observation.reading == Reading::Assumed) {
        notes.warn(format!("suppressed deaths in {name} are assumed to be {} each.", assumed.value));
    }
    let of_deaths = observations.iter().filter(|own| own.quantity == Quantity::Deaths);
    let headings: BTreeSet<_> = of_deaths.map(|own| &sheet.columns[own.column].heading).collect();
    let is_coronary = |heading: &str| Words::of(heading).has(lexicon::CORONARY);
    if let Some(heading) =
        headings.iter().find(|heading| is_coronary(heading) && causes::is_qualified(heading))
    {
        notes.warn(format!(
            "the deaths in {name} are headed {heading}, which may not be coronary heart disease as a whole."
        ));
    }
    let names_cause = sheet.with_role(&Role::Cause).next().is_some()
        || sheet.columns.iter().any(|column| is_coronary(&column.heading));
    if !names_cause && observations.iter().any(|observation| observation.quantity == Quantity::Deaths) {
        let said = observations
            .iter()
            .flat_map(|own| {
                sheet
                    .with_role(&Role::Measure)
                    .map(|column| sheet.labels[column].at(own.position).text.to_owned())
            })
            .take(1);
        causes::warning(name, &sheet.frame.remarks.iter().cloned().chain(said).collect::<Vec<_>>())
            .into_iter()
            .for_each(|text| notes.warn(text));
    }
    let levels = || observations.iter().filter(|observation| !observation.quantity.is_count());
    if levels().next().is_some() && levels().all(|level| level.scope.age.is_none()) {
        notes.warn(format!("the levels in {name} are not by age (they may be age-standardised), so one value serves all ages."));
    }
    notes
}

fn columns_taken(sheet: &Sheet, observations: &[Observation], notes: &mut Notes) {
    let name = &sheet.name;
    if !sheet.publisher.remark.is_empty() {
        notes.remark(format!("{name} was read as {}.", sheet.publisher.remark));
    }
    let mut taken: BTreeMap<&Quantity, BTreeSet<usize>> = BTreeMap::new();
    observations
        .iter()
        .filter(|own| !own.is_rate)
        .for_each(|own| _ = taken.entry(&own.quantity).or_default().insert(own.column));
    for (quantity, columns) in taken {
        let first = &sheet.columns[*columns.first().unwrap_or(&0)];
        let others = if columns.len() > 1 {
            format!(" and {} more columns", columns.len() - 1)
        } else {
            String::new()
        };
        let unit = Unit::NAMED
            .iter()
            .find(|(unit, ..)| Some(*unit) == first.unit)
            .map(|(.., label)| format!(" ({})", label.to_lowercase()));
        if !first.heading.eq_ignore_ascii_case(&quantity.label()) || unit.is_some() {
            notes.remark(format!(
                "{name}: took {}{others} for {}{}.",
                first.heading,
                quantity.label(),
                unit.unwrap_or_default()
            ));
        }
    }
    let headings = |roles: &[Role]| {
        list(
            sheet
                .columns
                .iter()
                .filter(|column| {
                    roles.contains(&column.role)
                        && !OtherCause::BOTH.iter().any(|cause| cause.heads(column))
                        && column.index.is_none_or(|index| sheet.frame.headings[index].role.is_none())
                })
                .map(|column| &column.heading),
        )
    };
    let unused = headings(&[Role::Ignore, Role::Choose]);
    if !unused.is_empty() {
        notes.remark(format!("{name}: did not use the columns {unused}."));
    }
}

fn labels_taken(sheet: &Sheet, observations: &[Observation], notes: &mut Notes) {
    let name = &sheet.name;
    for (column, labels) in
        sheet.columns.iter().zip(&sheet.labels).filter(|(column, _)| column.role.is_label())
    {
        let (heading, values) = (
            &column.heading,
            observations.iter().map(|own| labels.at(own.position).text).collect::<BTreeSet<_>>(),
        );
        let has = |phrases| values.iter().filter(|text| Words::of(text).has(phrases)).collect::<Vec<_>>();
        match column.role {
            _ if column.index.is_none() => notes.remark(format!(
                "{name}: took {} = {} from the text outside the table.",
                heading.to_lowercase(),
                list(&values)
            )),
            Role::Sex | Role::Age | Role::Stratum if values.contains("") => {
                notes.remark(format!("{name}: a blank {heading} was taken for all together."))
            }
            Role::Year if !has(lexicon::PROVISIONAL).is_empty() => notes
                .warn(format!("{name} has {}, which may be incomplete.", list(has(lexicon::PROVISIONAL)))),
            Role::Sum
                if values.iter().filter(|text| !text.is_empty() && !labels::is_total(text)).count() > 1 =>
            {
                notes.remark(format!(
                    "{name}: summed over {heading} ({}).",
                    list(values.iter().filter(|text| !text.is_empty() && !labels::is_total(text)))
                ));
                if sheet.frame.remarks.iter().any(|line| line.starts_with("Show Suppressed: False")) {
                    notes.warn(format!("{name} omits its suppressed rows, so its sums may be too low."));
                }
            }
            _ => {}
        }
    }
}
