//! The parts of a view. The engine says what they are, and the page draws them.

use serde::{Deserialize, Serialize};

use super::edit::{Edit, Knob, Purpose};
use crate::problem::Note;
use crate::report::format::capitalised;
use crate::report::panels::Panel;
use crate::report::table::Table;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Block {
    Text(Voice, String),
    List(Vec<String>),
    /// The manual's own HTML. A user's text never comes this way.
    Manual(String),
    Table(String, Table),
    Panel(Box<Panel>),
    Button(Button),
    Control(Box<Control>),
    Files(String, FileUse),
    Paste(FileUse),
    Form(Form),
    Group(Grouping, Vec<Block>),
    /// A section that is closed until its summary is chosen.
    Fold(String, Vec<Block>),
    /// How the draws are getting on, and what to say once they are done.
    Progress(String),
    /// A button that starts a longer piece of work, whose outcome appears beneath it.
    OnRequest(String, Inquiry),
    /// The downloads in hand.
    Downloads,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Voice {
    Headline,
    Title,
    Heading,
    Subheading,
    Plain,
    Quiet,
    Answer,
    Formula,
    Remark,
    Warning,
    Problem,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Grouping {
    /// Named by its class in the style sheet.
    Styled(String),
    /// A section of a view, with its id.
    Section(String),
    /// A group of controls, with its class and its name.
    Named(String, String),
    /// Fields that are out of sight until its summary is chosen, but are still part of their form.
    Tucked(String),
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Inquiry {
    /// Of the figure at this position.
    Sensitivity(usize),
    Borrowed,
    Assumptions,
}

/// What chosen files are taken for.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum FileUse {
    Tables,
    Downloads,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Button {
    pub label: String,
    /// The label with its context, for those who cannot see that.
    pub name: Option<String>,
    pub look: Look,
    pub action: Action,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Look {
    Plain,
    Primary,
    Quiet,
    /// Tab passes over it, to the next cell.
    InCell,
    Pressed(bool),
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Action {
    Edit(Edit),
    Save(Export),
    /// Scrolls to the section with this id.
    Jump(String),
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Export {
    /// A panel's id, and its table if the page has the whole of it.
    Table(String, Option<Table>),
    Scenario,
    Results,
    Draws,
    Workbook,
    Brief(Document),
    Pack,
    /// A panel's chart, by its id. The page paints its own.
    Picture {
        id: String,
        is_png: bool,
    },
    /// The working of a figure.
    Working(usize),
    /// The inputs as a table to fill in: all of them, or those that are missing.
    Template {
        is_workbook: bool,
        is_missing_only: bool,
    },
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Document {
    Word,
    Html,
}

impl Export {
    pub fn waits_for_draws(&self) -> bool {
        matches!(self, Self::Results | Self::Draws | Self::Workbook | Self::Brief(_) | Self::Pack)
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Control {
    pub label: String,
    pub value: String,
    pub widget: Widget,
    pub target: Target,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Target {
    /// Acts as soon as it is changed.
    Knob(Knob),
    /// Waits for its form, in which it has this name.
    Field(String),
}

/// Each choice's value and label.
pub type Menu = Vec<(String, String)>;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Widget {
    /// A line of text, with any values to suggest.
    Text(Vec<String>),
    /// A cell of a grid, whose label is plain from its place. It takes a block of cells that is pasted.
    Cell,
    Search,
    Menu(Menu),
    /// One menu, in groups with headings.
    Menus(Vec<(String, Menu)>),
    Slider {
        track: Track,
        caption: String,
        remark: String,
        /// What its box shows.
        words: String,
    },
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Track {
    pub least: f64,
    pub greatest: f64,
    pub step: f64,
    pub unit: String,
}

impl Track {
    pub fn percent() -> Self {
        Self { least: 0.0, greatest: 100.0, step: 1.0, unit: "%".to_owned() }
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Form {
    /// Tells it from other forms, and from itself with other values, so that what is typed stays with it alone.
    pub identity: String,
    pub button: String,
    pub purpose: Purpose,
    pub fields: Vec<Block>,
}

impl Voice {
    pub fn says(self, text: impl Into<String>) -> Block {
        Block::Text(self, text.into())
    }
}

impl From<&Note> for Block {
    fn from(note: &Note) -> Self {
        if note.is_warning() { Voice::Warning } else { Voice::Remark }.says(capitalised(note.in_words()))
    }
}

impl From<Panel> for Block {
    fn from(panel: Panel) -> Self {
        Self::Panel(Box::new(Panel { table: panel.table.shortened(), ..panel }))
    }
}

impl From<Edit> for Action {
    fn from(edit: Edit) -> Self {
        Self::Edit(edit)
    }
}

impl From<Export> for Action {
    fn from(export: Export) -> Self {
        Self::Save(export)
    }
}

impl From<Knob> for Target {
    fn from(knob: Knob) -> Self {
        Self::Knob(knob)
    }
}

impl From<&str> for Target {
    fn from(name: &str) -> Self {
        Self::Field(name.to_owned())
    }
}
