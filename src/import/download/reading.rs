//! From sheets to their numbers, all for one place.

use super::choices::Choices;
use super::clash::Clash;
use super::context;
use super::findings::Import;
use super::observation::Observation;
use super::observe;
use super::other_causes::OtherCause;
use super::place::{Wanted, Whereabouts, is_same};
use super::plausibility::Misgiving;
use super::quantity::Quantity;
use super::roles::Role;
use super::select::Selection;
use super::sheet::Sheet;
use super::years::Observed;
use crate::problem::{Notes, Problem, ProblemKind, Problems, suggest};

struct Numbers {
    observations: Vec<Observation>,
    place: Option<Whereabouts>,
    notes: Notes,
}

enum Unread {
    /// It has nothing for the place.
    Elsewhere,
    Question(Problem),
    /// It is no table that could be read.
    Shape(Problem),
}

impl Unread {
    fn needs_a_place(&self) -> bool {
        matches!(self, Self::Question(problem) if problem.is(&ProblemKind::PlaceNeeded))
    }
}

fn numbers(sheet: &Sheet, place: Option<&Wanted>, choices: &Choices) -> Result<Numbers, Unread> {
    numbers_of(None, sheet, place, choices)
}

/// A sheet's deaths from another cause. Whatever stands in their way leaves them unread.
pub fn other_deaths(
    cause: OtherCause,
    sheet: &Sheet,
    place: Option<&Wanted>,
    found: &Import,
) -> Vec<Observation> {
    let read = |place: Option<&Wanted>| numbers_of(Some(cause), sheet, place, &found.choices);
    let likely = found.place.as_ref().filter(|_| place.is_none()).map(|likely| Wanted::new(&likely.name));
    let outcome = likely.and_then(|likely| read(Some(&likely)).ok()).map_or_else(|| read(place), Ok);
    let mut observations = outcome.map(|numbers| numbers.observations).unwrap_or_default();
    observations.retain(|own| own.quantity == Quantity::Deaths && !own.is_rate);
    observations
}

fn numbers_of(
    other: Option<OtherCause>,
    sheet: &Sheet,
    place: Option<&Wanted>,
    choices: &Choices,
) -> Result<Numbers, Unread> {
    sheet.check().map_err(Unread::Shape)?;
    let (mut selection, mut notes) = (Selection::all(sheet, other), Notes::default());
    place.into_iter().for_each(|place| selection.keep_place(place));
    let has_places = sheet.with_role(&Role::Place).next().is_some();
    let titled =
        context::country(&sheet.frame.titles).filter(|_| !has_places).map(|own| Whereabouts::named(own.name));
    let wanted = place.map(|place| Whereabouts::named(&place.name));
    if selection.kept.is_empty()
        || titled.as_ref().zip(wanted.as_ref()).is_some_and(|(own, wanted)| own.is_abroad_from(wanted))
    {
        return Err(Unread::Elsewhere);
    }
    if let Some((typed, meant)) =
        place.zip(wanted).filter(|(typed, meant)| has_places && !is_same(&typed.name, &meant.name))
    {
        notes.remark(format!("{} was taken to mean {}.", typed.name, meant.name));
    }
    selection.filter().and_then(|()| selection.settle(&mut notes)).map_err(Unread::Question)?;
    // Where the place was not found, a total might be that of all places.
    let takes_totals = place.is_none() || has_places;
    loop {
        let mut remarks = Notes::default();
        let observations =
            observe::observe(sheet, &selection.kept, choices, &mut remarks).map_err(Unread::Shape)?;
        match Clash::find(sheet, &observations, false) {
            Some(Clash::Shape(problem)) if sheet.name.ends_with(']') => return Err(Unread::Shape(problem)),
            Some(Clash::Labels(columns))
                if takes_totals
                    && columns.iter().any(|&column| {
                        sheet.columns[column].role == Role::Choose && selection.keep_total(column, &mut notes)
                    }) => {}
            _ => {
                notes.append(remarks);
                return Ok(Numbers {
                    observations,
                    place: selection.whereabouts(place).or(titled.filter(|_| place.is_none())),
                    notes,
                });
            }
        }
    }
}

/// The place of the deaths, or else of the population, or else of any numbers.
fn main_place<'a>(all: impl Iterator<Item = &'a Numbers>) -> Option<Whereabouts> {
    let rank = |numbers: &&Numbers| numbers.observations.iter().map(|own| &own.quantity).min().cloned();
    all.filter(|numbers| numbers.place.is_some()).min_by_key(rank)?.place.clone()
}

/// A sheet that is no readable table does not hold up the others of its file.
pub fn observed<'s>(
    sheets: &'s [Sheet<'s>],
    place: Option<&Wanted>,
    choices: &Choices,
    found: &mut Import,
) -> Result<Vec<Observed<'s>>, Problems> {
    let mut read: Vec<_> = sheets.iter().map(|sheet| numbers(sheet, place, choices)).collect();
    let likely = main_place(read.iter().flatten())
        .map(|place| place.name)
        .or(choices.destination.as_ref().map(|model| model.place.clone()));
    for (sheet, outcome) in
        sheets.iter().zip(&mut read).filter(|(_, outcome)| outcome.as_ref().is_err_and(Unread::needs_a_place))
    {
        let Some(likely) = likely.as_deref().filter(|_| place.is_none()) else { break };
        if let Ok(mut again) = numbers(sheet, Some(&Wanted::new(likely)), choices) {
            again.notes.remark(format!("{} holds several places, and {likely} was taken.", sheet.name));
            *outcome = Ok(again);
        }
    }
    found.place = main_place(read.iter().flatten()).or(place.map(|place| Whereabouts::named(&place.name)));
    let is_file_read =
        |file: usize| sheets.iter().zip(&read).any(|(sheet, outcome)| sheet.file == file && outcome.is_ok());
    let are_files_read: Vec<_> = (0..found.files.len()).map(is_file_read).collect();
    let (mut observed, mut problems, mut is_elsewhere) = (Vec::new(), Problems::default(), false);
    for (sheet, outcome) in sheets.iter().zip(read) {
        match outcome {
            Ok(numbers) => {
                found.misgivings.extend(of_another_place(sheet, &numbers, found.place.as_ref()));
                found.take_notes(sheet.file, numbers.notes);
                observed.push((sheet, numbers.observations));
            }
            Err(Unread::Elsewhere) => {
                is_elsewhere = true;
                found.notes.warn(format!(
                    "{} has nothing for {}, so it was left out.",
                    sheet.name,
                    place.map_or("", |place| &place.name)
                ));
            }
            Err(Unread::Shape(problem)) if are_files_read[sheet.file] => {
                found.notes.warn(format!("a table was left out. {problem:#}"))
            }
            Err(Unread::Question(problem) | Unread::Shape(problem)) => problems.push(problem),
        }
    }
    if let Some(place) = place.filter(|_| is_elsewhere && observed.is_empty() && problems.is_empty()) {
        problems.push(Problem::new(
            format!("no file has the place {}", place.name),
            suggest(&place.name, &found.places),
        ));
    }
    found.years = super::years::all(&observed);
    problems.or(observed)
}

fn of_another_place(sheet: &Sheet, numbers: &Numbers, main: Option<&Whereabouts>) -> Option<Misgiving> {
    let (own, main) = numbers.place.as_ref().zip(main).filter(|(own, main)| !own.is_same_as(main))?;
    let about: Quantity = numbers.observations.first()?.quantity.clone();
    let text = format!("{} is about {}, but the other numbers are about {}", sheet.name, own.name, main.name);
    Some(Misgiving { text, about, is_firm: own.is_abroad_from(main) })
}
