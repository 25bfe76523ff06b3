//! Numbers that are typed into a form, with the checks of a file's.

use crate::import::{parse_count, parse_typed};
use crate::params::{Basis, Key, Row, Scope, within_sentence};
use crate::problem::{Problem, Problems};

pub const ENTERED: &str = "Entered on the page";

/// The value of a key, or one of its limits.
pub fn typed_number(key: &Key, text: &str) -> Result<f64, Problem> {
    let (text, name) = (text.trim(), within_sentence(key.parameter.spec().label));
    match () {
        () if text.is_empty() => Err(Problem::new(format!("{name} has no value"), "Fill it in.")),
        () if text.ends_with('%') && !key.takes_percentages() => Err(Problem::new(
            format!("the value is {text}, but for {name} it is not a percentage"),
            "Remove the percent sign.",
        )),
        () if key.parameter.kind().is_count() => parse_count(text),
        () if key.parameter.is_money() => super::typed_sum(text).map_or_else(|| parse_typed(text), Ok),
        () => parse_typed(text),
    }
}

pub fn typed_row(key: Key, scope: Scope, text: &str) -> Result<Row, Problems> {
    let value = typed_number(&key, text)?;
    Row::new(key, scope, value, Basis::User, ENTERED).checked()
}
