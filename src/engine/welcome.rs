//! The first screen of a first visit. It is always the same question, so the build asks it, and the page shows the
//! answer while the engine is on its way.

use std::ops::Range;
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::edit::Opening;
use super::protocol::{Run, Screen};
use super::runner::Runner;
use crate::problem::Problems;

/// In any other year the page asks a worker, as it does for a link.
const YEARS: Range<i32> = 2026..2046;

/// A new scenario starts its policies next year, which changes its names and none of its first figures.
#[derive(Serialize, Deserialize)]
struct Identity {
    file: Arc<str>,
    link: Option<String>,
    fingerprint: u64,
    run: Option<Run>,
}

#[derive(Serialize, Deserialize)]
pub struct Welcome {
    screen: Screen,
    years: Vec<Identity>,
}

fn first_screen(year: i32) -> Result<Screen, Problems> {
    let mut runner = Runner::default();
    runner.this_year = Some(year);
    runner.open(&Opening::FirstVisit)
}

impl Welcome {
    pub fn new() -> Result<Self, Problems> {
        let identity = |year| {
            first_screen(year).map(|Screen { file, link, fingerprint, run, .. }| Identity {
                file,
                link,
                fingerprint,
                run,
            })
        };
        Ok(Self { screen: first_screen(YEARS.start)?, years: YEARS.map(identity).collect::<Result<_, _>>()? })
    }

    pub fn in_year(self, year: i32) -> Option<Screen> {
        let (_, Identity { file, link, fingerprint, run }) =
            YEARS.zip(self.years).find(|(own, _)| *own == year)?;
        Some(Screen { file, link, fingerprint, run, ..self.screen })
    }
}

#[test]
fn it_is_what_the_whole_engine_shows_in_that_year() {
    use super::{Edit, Query, Question, Reply};

    for year in [YEARS.start, 2031, YEARS.end - 1] {
        let mut runner = Runner::default();
        runner.this_year = Some(year);
        let question = Question::Show(Query::default().into(), vec![Edit::Open(Opening::FirstVisit)]);
        let Ok(Reply::Screen(shown)) = runner.answer(question) else { panic!("no screen") };
        assert_eq!(format!("{:?}", Welcome::new().unwrap().in_year(year).unwrap()), format!("{shown:?}"));
    }
    assert!(Welcome::new().unwrap().in_year(YEARS.end).is_none());
}
