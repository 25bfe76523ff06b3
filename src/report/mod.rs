//! Results for people: tables, charts, the working and exports.

pub mod chart;
pub mod export;
pub mod format;
mod formulas;
pub mod methods;
pub mod panels;
pub mod provenance;
mod result_table;
pub mod table;
#[cfg(test)]
mod tests;
pub mod validation;
pub mod working;
