//! Countries: how publishers name them, and the UN's figures for them.

mod territory;
pub mod world;

pub use territory::Territory;
pub use world::Country;
