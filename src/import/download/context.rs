//! What is said outside a table about all its rows: in a title, a line of settings, a footer or a sheet's name.

use super::quantity::{Quantity, Unit};
use super::roles::Role;
use crate::import::words::Words;
use crate::import::{labels, lexicon};
use crate::params::AgeBand;
use crate::places::Territory;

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
    let role = Role::recognise(name).filter(|_| {
        !words.has(lexicon::PUBLICATION) && !words.has(lexicon::CODE) && !words.has(lexicon::CORONARY)
    })?;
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

/// The one country that some titles name, if they are not about who published the table.
pub fn country(titles: &[String]) -> Option<&'static Territory> {
    let is_credit = |line: &&String| {
        Words::of(line).has(&["source*|note*|office|institut*|published|copyright|quelle|fuente"])
    };
    let phrases = titles
        .iter()
        .filter(|line| !is_credit(line))
        .flat_map(|line| line.split([',', ':', ';', '(', ')', '–', '|']));
    let mut named = phrases.filter_map(|phrase| {
        let after = [" in ", " of ", " for ", " - "].into_iter().flat_map(|word| phrase.match_indices(word));
        let starts = after.map(|(at, word)| &phrase[at + word.len()..]).chain([phrase]);
        let names = starts
            .flat_map(|rest| [" by ", " in ", " from "].map(|word| rest.split(word).next().unwrap_or(rest)));
        let names =
            names.map(|name| name.trim_matches(|c: char| !c.is_alphabetic())).filter(|name| name.len() > 3);
        names.filter_map(|name| Some((Territory::named(name)?, name.len()))).max_by_key(|(_, length)| *length)
    });
    let (first, _) = named.next()?;
    named.all(|(other, _)| other == first).then_some(first)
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
