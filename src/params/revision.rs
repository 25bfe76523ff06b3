//! How a row stands to the one that it is laid over.

use super::{Basis, Layer, LayerKind, Row};

/// For a row that was copied, as a template's are, and changed in part. Its source vouches for no new value or spread, and
/// what was left of its uncertainty does not hide what was added. Says whether any of that was dropped.
pub fn revise(row: &mut Row, old: &Row, layer: &Layer) -> bool {
    let is_copy = (row.basis, &row.source) == (old.basis, &old.source) && !row.source.is_empty();
    let is_credited = matches!(row.basis, Basis::Published | Basis::Derived | Basis::Assumed);
    if is_copy && is_credited && layer.kind == LayerKind::Table {
        if !is_same(row.value, old.value) {
            (row.basis, row.source) = (Basis::User, format!("Changed in {}", layer.name).into());
        } else if row.spread.is_given() && !repeats_spread(row, old) {
            row.source = format!("{}; its uncertainty was changed in {}", row.source, layer.name).into();
        }
    }
    let stated = row.spread;
    if !repeats_spread(row, old) {
        row.spread = stated.as_revised_from(old.spread);
    }
    row.spread != stated
}

/// Gives a row the relative uncertainty of the one beneath it, and its evidence unless it names its own.
pub fn inherit(row: &mut Row, old: &Row) {
    row.spread = old.spread.carried(row.key.parameter.kind(), old.value, row.value);
    if row.evidence.is_blank() {
        row.evidence = old.evidence.clone();
    }
}

/// Allows for the 15 digits that a spreadsheet keeps.
fn is_same(a: f64, b: f64) -> bool {
    (a - b).abs() <= 1e-14 * a.abs()
}

fn repeats_spread(row: &Row, old: &Row) -> bool {
    let numbers = |Row { spread, .. }: &Row| {
        let (low, high) = spread.limits.unzip();
        [low, high, spread.se, spread.n]
    };
    numbers(row).into_iter().zip(numbers(old)).all(|(a, b)| a.zip(b).map_or(a == b, |(a, b)| is_same(a, b)))
}

/// Whether a row says nothing new.
pub fn repeats(row: &Row, value: f64, old: &Row) -> bool {
    let same_evidence = row.evidence.is_blank() || row.evidence == old.evidence;
    is_same(value, old.value) && (repeats_spread(row, old) || !row.spread.is_given()) && same_evidence
}
