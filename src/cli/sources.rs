//! From the files, links and flags of a command to a runner of its scenario.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;
use std::sync::Arc;

use super::arguments::ScenarioArguments;
use super::idle::tell_unneeded;
use super::terminal::tell;
use crate::engine::{Analysis, Runner, reopened};
use crate::import::{MOST_BYTES, read_layer, too_large};
use crate::problem::{Problem, Problems};
use crate::scenario::Scenario;

pub fn bytes(name: &str) -> Result<Vec<u8>, Problem> {
    let unreadable = |error: io::Error| {
        Problem::new(format!("the file cannot be read: {error}"), "Check its name.").in_file(name)
    };
    if Path::new(name).metadata().is_ok_and(|metadata| metadata.len() > MOST_BYTES as u64) {
        return Err(too_large().in_file(name));
    }
    let source: Box<dyn Read> =
        if name == "-" { Box::new(io::stdin()) } else { Box::new(File::open(name).map_err(unreadable)?) };
    let mut bytes = Vec::new();
    source.take(MOST_BYTES as u64 + 1).read_to_end(&mut bytes).map_err(unreadable)?;
    Ok(bytes)
}

/// Everything that is wrong with the files and the flags is refused at once.
pub fn runner(source: &ScenarioArguments, analysis: Option<Analysis>) -> Result<Runner, Problems> {
    let (mut stored, mut tables, mut problems) = (Vec::new(), Vec::new(), Problems::default());
    for name in &source.files {
        if name.contains('#') && !Path::new(name).exists() {
            stored.push(Scenario::from_link(name));
            continue;
        }
        match bytes(name) {
            Err(problem) => problems.push(problem),
            Ok(bytes) if Scenario::is_file(&bytes) => stored.push(Scenario::from_file(&bytes)),
            Ok(bytes) => {
                let read = read_layer(name, &bytes, source.decimal);
                read.notes.iter().for_each(tell);
                if source.decimal.is_some() && read_layer(name, &bytes, None).layer == read.layer {
                    tell_unneeded("--decimal", &format!("{name} settles its own decimal mark"));
                }
                let has_start =
                    [&source.preset, &source.area, &source.evidence].iter().any(|own| own.is_some());
                if !has_start
                    && stored.is_empty()
                    && tables.is_empty()
                    && let Some(own) = reopened(&read).transpose()
                {
                    stored.push(own);
                    continue;
                }
                problems.append(read.problems);
                tables.push(Arc::new(read.layer));
            }
        }
    }
    if source.decimal.is_some() && tables.is_empty() && !stored.is_empty() {
        tell_unneeded("--decimal", "a link or a scenario has no numbers to settle");
    }
    source.order().runner((stored, tables), problems, analysis, &mut tell)
}
