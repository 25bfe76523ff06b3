//! Methods and validation: the manual's page of methods, and published against computed figures.

use pulldown_cmark::{Options, Parser, html};

use super::parts::{button, section, styled};
use crate::engine::block::{Action, Block, Look, Voice};
use crate::problem::Problems;
use crate::report::validation;

const METHODS: &str = include_str!("../../../docs/methods.md");

pub fn view() -> Result<Vec<Block>, Problems> {
    let mut methods = String::new();
    html::push_html(&mut methods, Parser::new_ext(METHODS, Options::ENABLE_TABLES));
    let methods = methods
        .replace("<table>", "<div class=\"scroller\" tabindex=\"0\"><table>")
        .replace("</table>", "</table></div>");
    let mut validation = vec![
        Voice::Title.says("Validation"),
        Voice::Quiet.says(
            "Computed just now, from the presets as they are bundled. The presets are reconstructions, and no input was moved to close a gap. \
             A figure that holds by construction was used to derive the inputs, so it shows only that the arithmetic is right."),
    ];
    validation.extend(validation::panels(0)?.into_iter().map(Block::from));
    let jump = button("Skip to the validation", Look::Quiet, Action::Jump("validation".to_owned()));
    Ok(vec![styled("row", vec![jump]), Block::Manual(methods), section("validation", validation)])
}
