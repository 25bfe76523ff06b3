//! The last stage: observations to rows. Parts and causes are summed, and totals dropped.

use std::collections::{BTreeMap, BTreeSet};

use super::observation::{Observation, Reading};
use super::quantity::Quantity;
use super::years::Observed;
use crate::import::labels::MG_PER_MMOL;
use crate::params::{Basis, Name, Period, Row, Scope, Spread};
use crate::problem::{Notes, Problem, Problems};

/// No population's mean cholesterol is this high in mmol/L, or this low in mg/dL.
const LEAST_MG_PER_DL: f64 = 30.0;

/// Ends the source of a population that was worked out.
pub const BY_RATE: &str = ": deaths ÷ rate";

/// An observation, the period that it stands for, and where it comes from.
#[derive(Clone, Copy)]
pub struct Sourced<'a> {
    pub observation: &'a Observation,
    pub period: Period,
    pub file: &'a str,
    pub line: u32,
}

/// The causes that were used, by file and year.
type Summed<'a> = BTreeMap<(&'a str, Option<i32>), BTreeSet<&'a str>>;

fn name_causes(summed: &Summed, notes: &mut Notes) {
    let used = || summed.iter().filter(|(_, causes)| !causes.is_empty());
    for ((file, year), causes) in used() {
        let is_usual = used().all(|((other, _), others)| other != file || others == causes);
        let when = year.filter(|_| !is_usual).map(|year| format!(" for {year}")).unwrap_or_default();
        let verb = if causes.len() > 1 { "summed the causes" } else { "took the cause" };
        notes.remark(format!(
            "{file}: {verb} {}{when}, and no other.",
            Vec::from_iter(causes.iter().copied()).join("; ")
        ));
    }
}

/// One row for each quantity, period and scope, totals included: first the numbers, and then the death rates.
pub fn sums<'a>(
    observations: impl Iterator<Item = Sourced<'a>>,
    notes: &mut Notes,
) -> Result<[Vec<Row>; 2], Problems> {
    let mut groups: BTreeMap<_, Vec<Sourced>> = BTreeMap::new();
    for sourced @ Sourced { observation: own, .. } in observations {
        groups.entry((own.is_rate, &own.quantity, sourced.period, &own.scope)).or_default().push(sourced);
    }
    let (mut rows, mut problems) = ([Vec::new(), Vec::new()], Problems::default());
    let mut summed = BTreeMap::new();
    for ((is_rate, ..), group) in groups {
        let by_file: Result<Vec<_>, _> =
            group.chunk_by(|a, b| a.file == b.file).map(|group| sum(group, &mut summed)).collect();
        match by_file.map(|rows| agreed(rows, notes)) {
            Ok(Ok(row)) => rows[usize::from(is_rate)].push(row),
            // Files that disagree mostly do so throughout, and one cell shows it.
            Ok(Err(_)) if !problems.is_empty() => {}
            Ok(Err(problem)) | Err(problem) => problems.push(problem),
        }
    }
    name_causes(&summed, notes);
    problems.or(rows)
}

/// Two files may give one number only if they agree.
fn agreed(mut rows: Vec<Row>, notes: &mut Notes) -> Result<Row, Problem> {
    let first = rows.swap_remove(0);
    for other in rows {
        if (other.value - first.value).abs() > 1e-9 * first.value.abs()
            || other.value.is_nan() != first.value.is_nan()
        {
            let cause = format!(
                "{} for {} is {} here, and {} on line {} of {}",
                first.key, first.scope, other.value, first.value, first.line, first.source
            );
            let problem = Problem::new(
                cause,
                "Use only one of the two files or sheets, or mark the column as not used in one.",
            );
            return Err(if other.source.ends_with(']') {
                problem.with_flag("--sheet NAME")
            } else {
                problem
            }
            .at(&other.source, other.line));
        }
        notes.remark(format!(
            "{} repeats numbers of {}, which were counted once.",
            other.source, first.source
        ));
    }
    Ok(first)
}

/// One cell's deaths by cause, without those that another cause holds.
fn outermost<'a>(causes: &[&'a Observation]) -> Result<Vec<&'a Observation>, Problem> {
    let ask =
        |cause: String| Problem::new(cause, "Choose the causes to add up.").with_flag("--where COLUMN=CAUSE");
    let holds = |a: &Observation, b: &Observation| {
        a.cause.as_ref().zip(b.cause.as_ref()).is_some_and(|(a, b)| a.holds(b))
    };
    // Of two labels for the same codes, one may be empty in the years of the other.
    let outranks = |a: usize, b: usize| {
        let [is_filled, is_other_filled] = [a, b].map(|at| causes[at].value > 0.0);
        !holds(causes[b], causes[a]) || (is_filled, b) > (is_other_filled, a)
    };
    let holder = |at: usize| {
        (0..causes.len())
            .find(|&other| other != at && holds(causes[other], causes[at]) && outranks(other, at))
    };
    let mut outer: Vec<&Observation> = Vec::new();
    for (at, &own) in causes.iter().enumerate() {
        let Some(whole) = holder(at).map(|holder| causes[holder]) else {
            let shares = |other: &&&Observation| {
                own.cause.as_ref().zip(other.cause.as_ref()).is_some_and(|(a, b)| a.shares_deaths_with(b))
            };
            if let Some(other) = outer.iter().find(shares) {
                return Err(ask(format!(
                    "the causes {} and {} overlap",
                    other.cause_name(),
                    own.cause_name()
                )));
            }
            outer.push(own);
            continue;
        };
        let is_twin = holds(own, whole) && own.value > 0.0;
        if !own.is_rate
            && (own.value > 1.001 * whole.value + 5.0 || (is_twin && whole.value > 1.001 * own.value + 5.0))
        {
            return Err(ask(format!(
                "{} should hold the deaths of {}, but their numbers do not agree",
                whole.cause_name(),
                own.cause_name()
            )));
        }
    }
    Ok(outer)
}

fn sum<'a>(group: &[Sourced<'a>], summed: &mut Summed<'a>) -> Result<Row, Problem> {
    let Sourced { observation: first, period, file, line } = group[0];
    let totals =
        |observation: &Observation| observation.parts.iter().map(Option::is_none).collect::<Vec<_>>();
    let all = || group.iter().map(|sourced| sourced.observation);
    // The broadest totals that the file has, which hide the fewest suppressed cells.
    let broadest = all()
        .map(totals)
        .max_by_key(|totals| (totals.iter().filter(|is_total| **is_total).count(), totals.clone()));
    let mut seen = BTreeSet::new();
    let mut by_part: BTreeMap<_, Vec<_>> = BTreeMap::new();
    for own in
        all().filter(|own| Some(totals(own)) == broadest && seen.insert((&own.parts, own.cause_name())))
    {
        by_part.entry(&own.parts).or_default().push(own);
    }
    let used: Result<Vec<_>, _> = by_part.values().map(|causes| outermost(causes)).collect();
    let used = used.map_err(|problem| problem.in_file(file))?.concat();
    if !first.is_rate {
        summed
            .entry((file, first.year))
            .or_default()
            .extend(used.iter().filter_map(|own| own.cause.as_ref()).map(|cause| cause.name.as_str()));
    }
    let value = match used[..] {
        [only] => only.value,
        _ if first.is_rate && used.iter().any(|own| own.parts != first.parts) => f64::NAN,
        _ if first.quantity.is_count() => used.iter().map(|observation| observation.value).sum(),
        _ => {
            let cause = format!(
                "{} is given for several parts of the population, and levels cannot be summed",
                first.quantity.label()
            );
            return Err(
                Problem::new(cause, "Choose one part, or make that column the stratum.").in_file(file)
            );
        }
    };
    let basis = if used.iter().any(|observation| observation.reading == Reading::Assumed) {
        Basis::Assumed
    } else {
        Basis::User
    };
    let spread = if used.len() == 1 && !value.is_nan() { used[0].spread } else { Spread::default() };
    Ok(Row {
        spread,
        line,
        ..Row::new(first.quantity.key().period(period), first.scope.clone(), value, basis, file)
    })
}

/// The rows of a parameter table, from the sums.
pub fn rows([mut rows, rates]: [Vec<Row>; 2], notes: &mut Notes) -> Result<Vec<Row>, Problems> {
    if !rows.iter().any(|row| row.key.parameter == Quantity::Population.key().parameter) {
        let populations = populations(&rows, rates);
        if !populations.is_empty() {
            notes.remark(
                "No population is given, so it is deaths ÷ their rate. It is only as exact as the rate.",
            );
        }
        rows.extend(populations);
    }
    drop_totals(&mut rows, notes);
    for row in
        rows.iter_mut().filter(|row| row.key.item.unit() == Some("mmol/L") && row.value > LEAST_MG_PER_DL)
    {
        notes.remark("Cholesterol above 30 was read as mg/dL, and converted to mmol/L.");
        let limits = row.spread.limits.map(|(low, high)| (low / MG_PER_MMOL, high / MG_PER_MMOL));
        (row.value, row.spread) = (
            row.value / MG_PER_MMOL,
            Spread { limits, se: row.spread.se.map(|se| se / MG_PER_MMOL), n: None },
        );
    }
    let mut problems = Problems::default();
    for row in &rows {
        row.value_problems().into_iter().for_each(|problem| problems.push(problem.at(&row.source, row.line)));
    }
    problems.or(merge_unshared_strata(rows, notes))
}

fn populations(rows: &[Row], rates: Vec<Row>) -> Vec<Row> {
    let deaths: BTreeMap<_, _> = rows.iter().map(|row| ((&row.key, &row.scope), row.value)).collect();
    let population = |rate: Row| {
        let value =
            deaths.get(&(&rate.key, &rate.scope))? / if rate.value > 0.0 { rate.value } else { f64::NAN };
        let key = Quantity::Population.key().period(rate.key.period?);
        Some(Row::new(key, rate.scope.clone(), value, Basis::Derived, &format!("{}{BY_RATE}", rate.source)))
    };
    rates.into_iter().filter_map(population).collect()
}

/// Drops each total that the file also has parts of.
fn drop_totals(rows: &mut Vec<Row>, notes: &mut Notes) {
    type IsPart = fn(&Scope) -> bool;
    let tests: [(&str, IsPart); 3] = [
        ("both sexes", |scope| scope.sex.is_some()),
        ("all ages", |scope| scope.age.is_some()),
        ("all strata", |scope| !scope.stratum.is_blank()),
    ];
    for (what, is_part) in tests {
        let mut split: BTreeMap<_, BTreeSet<_>> = BTreeMap::new();
        rows.iter()
            .filter(|row| is_part(&row.scope))
            .for_each(|row| _ = split.entry(row.key.clone()).or_default().insert(row.scope.age));
        let has_parts = |row: &Row| {
            split.get(&row.key).is_some_and(|ages| {
                ages.iter().any(|age| age.zip(row.scope.age).is_none_or(|(a, b)| a.overlap(b).is_some()))
            })
        };
        let before = rows.len();
        rows.retain(|row| is_part(&row.scope) || !has_parts(row));
        if rows.len() < before {
            notes.remark(format!(
                "Left out {} totals for {what}, whose parts are given.",
                before - rows.len()
            ));
        }
    }
}

/// Deaths by stratum are of no use beside a population without strata, nor the other way round.
fn merge_unshared_strata(rows: Vec<Row>, notes: &mut Notes) -> Vec<Row> {
    let is_count = |row: &Row| row.key.parameter.kind().is_count();
    let has =
        |is_blank: bool| rows.iter().any(|row| is_count(row) && row.scope.stratum.is_blank() == is_blank);
    if !(has(true) && has(false)) {
        return rows;
    }
    notes.remark("Only some of the counts have strata, so those were summed over them.".to_owned());
    let (counts, levels): (Vec<_>, Vec<_>) = rows.into_iter().partition(is_count);
    let mut merged = BTreeMap::new();
    for row in counts {
        let scope = Scope { stratum: Name::BLANK, ..row.scope.clone() };
        merged
            .entry((row.key.clone(), scope.clone()))
            .or_insert(Row { scope, value: 0.0, spread: Spread::default(), ..row.clone() })
            .value += row.value;
    }
    merged.into_values().chain(levels).collect()
}

pub fn is_placed(sourced: &Sourced) -> bool {
    !matches!(sourced.observation.reading, Reading::LeftOut(_) | Reading::Fault(_))
}

pub fn sourced<'a>(observed: &'a [Observed], periods: &[(Period, Option<i32>)]) -> Vec<Sourced<'a>> {
    let mut all = Vec::new();
    for (sheet, observations) in observed {
        for observation in observations {
            let periods =
                periods.iter().filter(|(_, year)| observation.year.is_none() || observation.year == *year);
            all.extend(periods.map(|&(period, _)| Sourced {
                observation,
                period,
                file: &sheet.name,
                line: sheet.frame.line(observation.position),
            }));
        }
    }
    all
}
