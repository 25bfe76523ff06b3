//! What is said outside a table about all its rows: in a title, a line of settings, a footer or a sheet's name.

use super::quantity::{Quantity, Unit};
use super::roles::Role;
use crate::import::words::Words;
use crate::import::{labels, lexicon};
use crate::params::AgeBand;

/// Something that holds for the rows under a line, as if it were a column.
#[derive(Clone, PartialEq)]
pub struct Fact {
    pub role: Role,
    pub value: String,
}

fn fact(role: Role, value: impl ToString) -> Fact {
    Fact { role, value: value.to_string() }
}

/// A line such as `Sex: Males`.
pub fn setting(line: &str) -> Option<Fact> {
    let (name, value) = line.split_once(':')?;
    let (words, value) = (Words::of(name), value.trim_start_matches([':', ' ']).trim());
    let role =
        Role::recognise(name).filter(|_| !words.has(lexicon::PUBLICATION) && !words.has(lexicon::CODE))?;
    let is_sound = match role {
        Role::Year => !labels::years_in(value).is_empty(),
        Role::Sex => labels::sex(value).is_ok(),
        Role::Age => AgeBand::parse(value).is_some(),
        Role::Place | Role::Cause | Role::Measure | Role::Unit => true,
        _ => false,
    };
    (is_sound && !value.is_empty() && words.iter().count() < 7).then(|| fact(role, value))
}

/// The facts of a line above a table, or between its rows.
pub fn of_title(line: &str) -> Vec<Fact> {
    if let Some(fact) = setting(line) {
        return vec![fact];
    }
    let (words, mut facts) = (Words::of(line), Vec::new());
    let is_short = words.iter().count() <= 4;
    if words.iter().count() > 30
        || Words::of(words.iter().next().unwrap_or_default()).has(&["source*|note*|quelle|fuente|fonte"])
    {
        return facts;
    }
    facts.extend(labels::sex_in(&words).map(|sex| fact(Role::Sex, sex.label())));
    if is_short && labels::is_total(line) && !words.has(lexicon::AGE) {
        facts.push(both_sexes());
    }
    // A title may open with its table's number, and end with the date of the file.
    let title = line
        .split_once([':', '.'])
        .filter(|(start, _)| Words::of(start).has(&["table|tabelle|tableau|tabla|tabela"]))
        .map_or(line, |(_, rest)| rest);
    let years = labels::years_in(title);
    if !years.is_empty() && !Words::of(title).has(lexicon::PUBLICATION) {
        facts.push(fact(Role::Year, years.iter().map(i32::to_string).collect::<Vec<_>>().join(" to ")));
    }
    let unit = Unit::recognise(line).filter(|unit| {
        is_short
            || matches!(unit, Unit::Thousands | Unit::Millions)
            || (matches!(unit, Unit::Rate(Some(_))) && !line.ends_with('.'))
    });
    if Quantity::recognise(line).is_some() {
        facts.push(fact(Role::Measure, line));
    } else if unit.is_some() {
        facts.push(fact(Role::Unit, line));
    }
    facts
}

/// Whether the title of a later block says that it is for both sexes.
pub fn ends_one_sex(line: &str) -> bool {
    let words = Words::of(line);
    let is_of_both = words.has(lexicon::MALE) && words.has(lexicon::FEMALE);
    words.iter().count() <= 12
        && labels::sex_in(&words).is_none()
        && (is_of_both || words.has(&["total|persons|both sexes|insgesamt|ensemble|ambos"]))
}

pub fn both_sexes() -> Fact {
    fact(Role::Sex, "Both sexes")
}

/// CDC WONDER lists what a query was limited to in its footer. With no years chosen, it sums its whole data set.
pub fn of_footer(lines: &[String]) -> Vec<Fact> {
    let limits = lines.iter().filter_map(|line| setting(line));
    let mut facts: Vec<_> =
        limits.filter(|fact| matches!(fact.role, Role::Year | Role::Sex | Role::Age)).collect();
    if !facts.iter().any(|fact| fact.role == Role::Year) {
        let span = lines.iter().find_map(|line| line.strip_prefix("Dataset:")).map(labels::years_in);
        facts.extend(
            span.filter(|years| years.len() > 1)
                .map(|years| fact(Role::Year, format!("{} to {}", years[0], years[years.len() - 1]))),
        );
    }
    facts
}
