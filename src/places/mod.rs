//! Countries: how publishers name them, and the UN's figures for them. And England's local areas.

mod area;
pub mod prices;
mod territory;
pub mod world;

pub use area::{Area, AreaFigures};
pub use prices::Economy;
pub use territory::Territory;
pub use world::Country;
