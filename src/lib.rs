//! Why coronary deaths fell, and what would save the most lives next.
//!
//! A population is divided into cells by sex, age and stratum, and described by one table in which
//! each row sets one number. A [`Scenario`] is a bundled table, any tables laid over it, and some
//! settings. It can be asked three questions, each an [`Analysis`]: which treatments and risk factors
//! explain a change in deaths (IMPACT and IMPACT-SEC), what higher uptake or lower risk would achieve
//! (the potential impact fraction), and what the coming years hold (the CVD Policy Model).
//!
//! ```
//! use chd_impact::{Analysis, Scenario};
//!
//! let mut scenario = Scenario::from_preset("england-2000-2007")?;
//! scenario.add_table("mine.csv", b"parameter,item,treatment,value\nrrr,post_mi,statin,22%")?;
//! let results = scenario.run(Analysis::Explain, 100)?;
//! assert!(results.to_csv().starts_with("measure,item,treatment,sex,age,stratum,value,low,high"));
//! # Ok::<(), chd_impact::Problems>(())
//! ```
//!
//! The items listed here are the whole of the supported API.

// The page uses much more of the crate than the command line does, so dead code is judged on its build.
#![cfg_attr(not(all(target_arch = "wasm32", feature = "web")), allow(dead_code, unused_imports))]

mod assets;
#[cfg(not(target_arch = "wasm32"))]
#[doc(hidden)]
pub mod cli;
mod engine;
mod import;
mod models;
mod params;
mod places;
mod policy;
mod problem;
mod report;
mod scenario;
mod study;
mod uncertainty;
mod unicode;
#[cfg(all(target_arch = "wasm32", feature = "web"))]
#[doc(hidden)]
pub mod web;
#[cfg(all(target_arch = "wasm32", feature = "worker"))]
#[doc(hidden)]
pub mod worker;

pub use problem::{Problem, Problems};
pub use scenario::Scenario;
pub use study::{Analysis, Results};

/// Solves the projection's free rates so that its base year meets the scenario's targets, and
/// returns them as a parameter table to lay over it.
pub fn calibrate(scenario: &Scenario) -> Result<String, Problems> {
    let focus = study::Focus::new(Analysis::Project, study::Detail::Crossed(study::By::default()));
    Ok(params::write_rows(&study::Study::new(scenario, focus)?.calibration()?))
}

/// Whether some bytes read as a download.
#[cfg(fuzzing)]
pub fn fuzz_download(bytes: &[u8]) -> bool {
    import::download::import(&[("file".to_owned(), bytes.to_vec())], &Default::default())
        .is_ok_and(|import| import.problems.is_empty())
}
