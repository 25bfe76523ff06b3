//! Tests of the command line, and through it of the models. Expected values come from the papers or from hand calculation.

mod decide;
mod explain;
mod formats;
mod own_projection;
mod papers;
mod presets;
mod project;
mod properties;
mod refusals;
mod support;
mod uncertainty;
mod what_if;
mod yardsticks;
