//! One figure more closely: its working, and the inputs that move it.

use super::parts::{styled, table, verb};
use crate::engine::block::{Block, Export, Inquiry, Voice};
use crate::problem::Problems;
use crate::report::format::within_sentence;
use crate::report::panels::{self, Panel};
use crate::report::table::{Cell, Table};
use crate::report::working::Working;
use crate::scenario::Scenario;
use crate::study::{Results, Scale, worth_finding};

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
        offer_sensitivity(figure),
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
    let found = results.sensitivity(figure);
    if found.swings.is_empty() {
        return vec![Voice::Remark.says("No uncertain input moves this result.")];
    }
    panels::sensitivity(&results.study.figures()[figure], &found)
        .map(|panel| Panel { footer: results.footer(), ..panel }.into())
        .into()
}

pub fn offer_sensitivity(figure: usize) -> Block {
    Block::OnRequest("Find the inputs that matter most".to_owned(), Inquiry::Sensitivity(figure))
}

pub fn borrowed(scenario: &Scenario) -> Result<Vec<Block>, Problems> {
    let found = worth_finding(scenario)?;
    let Some((first, _)) = found.first() else { return Ok(Vec::new()) };
    let mut swings = Table::new(["What to find", "How far it could move the answer"]);
    found.iter().for_each(|(label, swing)| swings.line(label, [Cell::Scaled(*swing, Scale::Percent)]));
    let title = format!(
        "To narrow the decision most, find {}",
        within_sentence(first.split(',').next().unwrap_or(first))
    );
    let subtitle = "Each is borrowed now. Between its 95% limits, the net benefit of the best policies moves by this share of what their QALYs are worth.";
    Ok(vec![Panel::new("borrowed", title, subtitle, swings).into()])
}
