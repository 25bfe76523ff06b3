//! Tests of the command line, and through it of the models. Expected values come from the papers or from hand calculation.

mod business;
mod compare;
mod country;
mod decide;
mod england;
mod equity;
mod explain;
mod exports;
mod flags;
mod formats;
mod intervals;
mod own_projection;
mod papers;
mod parts;
mod presets;
mod project;
mod properties;
mod refusals;
mod self_check;
mod services;
mod strata;
mod support;
mod uncertainty;
mod what_if;
mod yardsticks;
