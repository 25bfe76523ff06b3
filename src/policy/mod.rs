//! The one kind of change to a population. A policy is a named list of parts, an intervention in a projection
//! is a policy without costs, and a trend in a risk factor is a part of the baseline.
//!
//! [`Policies`] reads them from the inputs. A [`Part`] holds slots, for a model to read in each draw, and a
//! [`PartDraft`] the same part as plain numbers, for sentences and forms.

mod checks;
mod draft;
mod part;
mod roster;

pub use draft::{Disease, EffectDraft, Given, PartDraft, People};
pub use part::{Effect, Manner, Part, Timing};
pub use roster::{Origin, Policies, Policy};
