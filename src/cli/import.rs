//! The command `import`.

use super::arguments::ImportArguments;
use super::terminal::tell;
use super::{idle, sources};
use crate::import::download::{self, Choices, Import, Mapping};
use crate::places::Territory;
use crate::problem::{Problem, Problems, suggest};

pub fn table(arguments: ImportArguments) -> Result<String, Problems> {
    let mut problems = Problems::default();
    let read = |name: &String| {
        Some((name.clone(), sources::bytes(name).map_err(|problem| problems.push(problem)).ok()?))
    };
    let files: Vec<_> = arguments.files.iter().filter_map(read).collect();
    problems.or(())?;
    let is_accepted = arguments.accept;
    let choices = choices(arguments)?;
    let import = download::import(&files, &choices)?;
    if import.problems.is_empty() {
        tell_unneeded(&files, &import);
    }
    import.notes.iter().for_each(tell);
    vouched_for(import, is_accepted)
}

fn tell_unneeded(files: &[(String, Vec<u8>)], Import { choices, used, table, .. }: &Import) {
    // Some choices steer the reading itself, and only a second reading shows what it does without them.
    let is_same = |without: Choices| {
        without != *choices
            && download::import(files, &without)
                .is_ok_and(|other| other.problems.is_empty() && other.table == *table)
    };
    // A country also sets what the numbers are checked against.
    let country = choices.place.clone().filter(|place| Territory::named(place).is_some());
    let without_headings = Choices {
        for_all_files: Mapping { headings: None, ..choices.for_all_files.clone() },
        by_file: Default::default(),
        ..choices.clone()
    };
    let flags = [
        (
            "--decimal",
            is_same(Choices { decimal: None, ..choices.clone() }),
            "the files settle their own decimal mark",
        ),
        (
            "--suppressed",
            choices.suppressed.is_some() && !used.suppressed,
            "no cell that is read is suppressed",
        ),
        ("--place", is_same(Choices { place: country, ..choices.clone() }), "the files hold no other place"),
        ("--ages", !choices.ages.is_empty() && !used.ages, "the files give those ages without it"),
        ("--header", is_same(without_headings), "those headings are found without it"),
    ];
    for (flag, _, why) in flags.into_iter().filter(|(_, is_idle, _)| *is_idle) {
        idle::tell_unneeded(flag, why);
    }
}

fn choices(arguments: ImportArguments) -> Result<Choices, Problem> {
    let ImportArguments {
        files,
        place,
        mut sheets,
        units,
        mut filters,
        roles,
        headings,
        labels,
        most_deprived,
        start,
        end,
        ages,
        decimal,
        suppressed,
        ..
    } = arguments;
    sheets.extend(
        filters.extract_if(.., |(column, _)| column.eq_ignore_ascii_case("sheet")).map(|(_, sheet)| sheet),
    );
    let (for_all_files, ages) = (
        Mapping { headings: None, filters, roles, units, labels },
        ages.map(|ages| ages.0).unwrap_or_default(),
    );
    let mut choices = Choices {
        place,
        for_all_files,
        sheets,
        start,
        end,
        ages,
        decimal,
        suppressed,
        most_deprived,
        ..Choices::default()
    };
    for (file, lines) in headings {
        let mapping = match file {
            Some(file) if files.contains(&file) => choices.by_file.entry(file).or_default(),
            Some(file) => {
                return Err(Problem::new(format!("{file} is not among the files"), suggest(&file, &files)));
            }
            None => &mut choices.for_all_files,
        };
        mapping.headings = Some(lines);
    }
    Ok(choices)
}

/// What no population could be needs the user's word. What is only unusual is a warning, so that scripts go on.
fn vouched_for(
    Import { misgivings, mut problems, table, .. }: Import,
    is_accepted: bool,
) -> Result<String, Problems> {
    if is_accepted && problems.is_empty() && !misgivings.iter().any(|misgiving| misgiving.is_firm) {
        idle::tell_unneeded("--accept", "nothing that was read is impossible");
    }
    for misgiving in misgivings {
        if misgiving.is_firm && !is_accepted {
            let remedy = "Check the files, and what their columns and units were taken for. If the numbers are right, say so.";
            problems.push(Problem::new(misgiving.text, remedy).with_flag("--accept"));
        } else {
            tell(format!("Warning: {}.", misgiving.text));
        }
    }
    problems.or(table)
}
