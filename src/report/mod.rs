//! Results for people: tables, charts, the working and exports.

mod changes;
pub mod chart;
mod choices;
pub mod equity;
pub mod export;
pub mod findings;
pub mod format;
mod formulas;
pub mod methods;
pub mod panels;
pub mod policy;
pub mod provenance;
mod recommendation;
pub mod result_table;
pub mod saved_work;
pub mod scenario;
pub mod table;
pub mod target;
#[cfg(test)]
mod tests;
pub mod validation;
pub mod working;

/// Equals keep their order.
fn greatest_first<T>(items: &mut [T], size: impl Fn(&T) -> f64) {
    items.sort_by(|a, b| size(b).total_cmp(&size(a)));
}
