//! Results for people: tables, charts, the working and exports.

pub mod format;
mod result_table;
