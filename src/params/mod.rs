//! The parameter table: one row sets one number.
//!
//! Rows come in [`Layer`]s (a preset, then each override). [`resolve`] settles which row holds in
//! each cell and returns [`Inputs`], in which every name has become an index.

mod age;
mod catalogue;
mod cells;
mod doubt;
mod flatten;
mod inputs;
mod lever;
mod name;
mod parts;
mod plausible;
mod resolve;
mod revision;
mod row;
mod schema;
mod scope;
pub mod strata;
pub mod streams;
mod vocabulary;
mod write;

pub use age::AgeBand;
pub use cells::Cells;
pub use doubt::times_odds;
pub use inputs::{Inputs, Series, Slot, Variable};
pub use lever::{Gauge, Lever};
pub use name::{Name, fold, within_sentence};
pub use parts::PolicyParts;
pub use plausible::{implausible_level, large_difference};
pub use resolve::resolve;
pub use row::{Basis, Key, Layer, LayerKind, Row, Spread};
pub use schema::{Doubt, Family, Kind, Lent, Parameter, Period, Topic, markov_names};
pub use scope::{Scope, Sex};
pub use streams::source_words;
pub use vocabulary::ReadyMade;
pub use write::{COLUMNS, Field, NUMBERS, fields, unguard_text, write_csv, write_filled_columns, write_rows};
