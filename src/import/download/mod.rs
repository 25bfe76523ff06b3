//! A statistical office's download, to rows of deaths, population and risk factor levels.
//!
//! Each stage does one thing: [`files`] reads the bytes, [`frame`] finds the tables and their context, [`unfold`]
//! makes columns of what their layout says, [`columns`] gives the roles, [`select`] applies the user's choices,
//! [`observe`] reads the numbers, [`assemble`] makes rows of them, and [`plausibility`] asks whether they can be true.
//! [`further`] then adds the other causes and years that a projection can use.
//! What is known of languages and publishers is data, in [`lexicon`](super::lexicon) and [`publishers`].

mod ages;
mod assemble;
mod causes;
mod choices;
mod clash;
mod codes;
mod column;
mod columns;
mod context;
mod control;
mod deprivation;
mod doubts;
mod files;
mod findings;
mod finish;
mod frame;
mod further;
mod heading;
mod marks;
mod observation;
mod observe;
mod other_causes;
mod place;
pub mod plausibility;
mod publishers;
mod quantity;
mod reading;
mod review;
mod rivals;
mod roles;
mod row_keys;
mod select;
mod sheet;
#[cfg(test)]
mod tests;
mod unfold;
mod years;

pub use choices::{Choices, Destination, HeadingLines, Mapping};
pub use control::ControlTotal;
pub use findings::{ColumnSummary, FileSummary, Import};
pub use place::Whereabouts;
pub use quantity::{Quantity, Unit};
pub use roles::Role;

use self::further::Further;
use self::other_causes::OtherCause;
use crate::places::Country;
use crate::problem::Problems;

/// It fails only where the UN's figures have yet to be fetched. Whatever is wrong with the files is among its findings.
pub fn import(files: &[(String, Vec<u8>)], choices: &Choices) -> Result<Import, Problems> {
    Country::all()?;
    let mut found = Import::of(files.iter().map(|(name, _)| name), choices);
    if let Err(problems) = read(files, choices, &mut found) {
        found.problems = problems.sorted();
    }
    Ok(found)
}

fn read(files: &[(String, Vec<u8>)], choices: &Choices, found: &mut Import) -> Result<(), Problems> {
    let mut problems = Problems::default();
    let opened = files::open(files, choices, found, &mut problems);
    let sheets = opened.sheets(choices, found, &mut problems);
    problems.or(())?;
    opened.check_names(&sheets, choices, found)?;
    let observed = reading::observed(&sheets, opened.place.as_ref(), choices, found)?;
    let by_columns = OtherCause::BOTH.map(|cause| further::by_columns(cause, &opened, &sheets, found));
    let further = Further::new(&observed, &by_columns, &opened, found);
    finish::table(observed, &further, &opened.given, choices, found)
}
