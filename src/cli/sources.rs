//! From the files, links and flags of a command to a scenario.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;
use std::sync::Arc;

use super::arguments::ScenarioArguments;
use super::idle::tell_unneeded;
use super::terminal::tell;
use crate::import::{MOST_BYTES, read_layer, too_large};
use crate::places::Country;
use crate::problem::{Problem, Problems};
use crate::scenario::{Own, Preset, Scenario};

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

/// The scenario as far as it can be read, and everything that is wrong with it so far.
pub fn read(source: &ScenarioArguments) -> (Scenario, Problems) {
    let mut scenario = Scenario::default();
    let mut problems = Problems::default();
    let mut starts = Vec::new();
    starts.extend(source.preset.iter().map(|id| Scenario::from_preset(id)));
    starts.extend(source.evidence.iter().map(|id| {
        let country = source.country.as_deref().map(Country::named).transpose()?;
        let name = country.as_ref().map_or("", |country| country.name).to_owned();
        let own = Own {
            country: country.map(|country| country.code.to_owned()),
            ..Own::new(name, Preset::named(id)?)
        };
        Ok(Scenario { own: Some(own), ..Scenario::default() })
    }));
    let mut layers = Vec::new();
    for name in &source.files {
        if name.contains('#') && !Path::new(name).exists() {
            starts.push(Scenario::from_link(name));
            continue;
        }
        match bytes(name) {
            Err(problem) => problems.push(problem),
            Ok(bytes) if Scenario::is_file(&bytes) => starts.push(Scenario::from_file(&bytes)),
            Ok(bytes) => {
                let read = read_layer(name, &bytes, source.decimal);
                read.notes.iter().for_each(tell);
                if source.decimal.is_some() && read_layer(name, &bytes, None).layer == read.layer {
                    tell_unneeded("--decimal", &format!("{name} settles its own decimal mark"));
                }
                problems.append(read.problems);
                layers.push(Arc::new(read.layer));
            }
        }
    }
    for start in starts {
        match start {
            Ok(start)
                if scenario == Scenario::default()
                    || scenario == (Scenario { preset: start.preset, ..Scenario::default() }) =>
            {
                scenario = start
            }
            Ok(_) => problems.push(Problem::new(
                "a link or scenario file brings its own preset",
                "Give only one of them, and no other preset.",
            )),
            // Without the model that they were meant for, the tables cannot be checked further.
            Err(refusal) => {
                problems.append(refusal);
                layers.clear();
            }
        }
    }
    if let Some(area) = source.area.as_ref().filter(|_| problems.is_empty()) {
        let placed = if scenario == Scenario::default() {
            Scenario::from_preset(Preset::OF_ENGLAND)
        } else {
            Ok(scenario.clone())
        };
        match placed
            .and_then(|mut placed| Ok(placed.move_to(area).map(|has_dropped| (placed, has_dropped))?))
        {
            Ok((placed, has_dropped)) => {
                scenario = placed;
                if has_dropped {
                    tell("The scenario's people and deaths were for another area, and are left out.");
                }
            }
            Err(refusal) => {
                problems.append(refusal);
                layers.clear();
            }
        }
    }
    scenario.overrides.extend(layers);
    scenario.seed = source.seed.unwrap_or(scenario.seed);
    source
        .settings
        .iter()
        .filter_map(|(key, value)| scenario.set(key, value).err())
        .for_each(|refusal| problems.append(refusal));
    (scenario, problems)
}
