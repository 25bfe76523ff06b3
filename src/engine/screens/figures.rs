//! One figure more closely: its working, and the inputs that move it.

use super::parts::{styled, table, verb};
use crate::engine::block::{Block, Export, Voice};
use crate::report::panels;
use crate::report::working::Working;
use crate::study::Results;

pub fn working(results: &Results, figure: usize) -> Vec<Block> {
    let Working { title, formula, notes, steps, inputs } =
        Working::of(&results.study, &results.study.figures()[figure]);
    let mut blocks = vec![
        Voice::Heading.says(title),
        Voice::Answer.says(results.at(figure).text()),
        Voice::Formula.says(formula),
    ];
    blocks.extend(notes.into_iter().map(|note| Voice::Remark.says(note)));
    blocks.extend([
        Block::Sensitivity(figure),
        styled(
            "apart",
            vec![
                Voice::Subheading.says("Cell by cell"),
                verb("CSV", "of the working", Export::Working(figure)),
            ],
        ),
        table("The working, cell by cell", steps),
        Voice::Subheading.says("Inputs and their sources"),
        table("Inputs and their sources", inputs),
    ]);
    blocks
}

pub fn sensitivity(results: &Results, figure: usize) -> Vec<Block> {
    let found = results.study.sensitivity(figure);
    if found.swings.is_empty() {
        return vec![Voice::Remark.says("No uncertain input moves this result.")];
    }
    panels::sensitivity(&results.study.figures()[figure], &found).map(Block::from).into()
}
