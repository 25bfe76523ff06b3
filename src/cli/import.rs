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
    let without_headings = Choices {
        for_all_files: Mapping { headings: None, ..choices.for_all_files.clone() },
        by_file: Default::default(),
        ..choices.clone()
    };
    for (flag, why, without) in [
        (
            "--decimal",
            "the files settle their own decimal mark",
            Choices { decimal: None, ..choices.clone() },
        ),
        (
            "--suppressed",
            "no cell that is read is suppressed",
            Choices { suppressed: None, ..choices.clone() },
        ),
        (
            "--place",
            "the files hold no other place",
            // A country also sets what the numbers are checked against.
            Choices {
                place: choices.place.clone().filter(|place| Territory::named(place).is_some()),
                ..choices.clone()
            },
        ),
        (
            "--ages",
            "the files give those ages without it",
            Choices { ages: Default::default(), ..choices.clone() },
        ),
        ("--header", "those headings are found without it", without_headings),
    ] {
        if without != choices
            && import.problems.is_empty()
            && download::import(&files, &without)
                .is_ok_and(|other| other.problems.is_empty() && other.table == import.table)
        {
            idle::tell_unneeded(flag, why);
        }
    }
    import.notes.iter().for_each(tell);
    vouched_for(import, is_accepted)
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
