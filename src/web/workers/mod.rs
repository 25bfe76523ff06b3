//! Work that is done off the main thread: draws, sensitivity, and reading and writing files.

mod handle;
mod pool;
mod protocol;
mod serve;

pub use handle::errand;
pub use pool::{Progress, cancel, forget, planned_draws, run};
pub use protocol::{Job, ReadTable, Reply, Request};
pub use serve::serve;
