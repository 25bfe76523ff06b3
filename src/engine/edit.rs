//! Everything that a user can change, as plain data.

use serde::{Deserialize, Serialize};

use super::input_section::InputSection;
use super::sealed::Sealed;
use super::view::View;
use crate::import::download::Import;
use crate::params::Name;
use crate::report::scenario::Aim;
use crate::study::Analysis;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Edit {
    Open(Opening),
    View(View),
    /// A control and its new text.
    Set(Knob, String),
    Submit(Purpose, FormValues),
    Policy(Name, PolicyEdit),
    Beside(BesideEdit),
    NewSeed,
    UpdateRevision,
    AcceptCorrections,
    Calibrate,
    /// Makes one of the starting plans, or of the compared ones, the plan in hand.
    StartFrom(usize),
    ShowCompared(usize),
    Withdraw(Withdrawal),
    AddTables(Vec<ReadTable>),
    /// What the downloads in hand hold, or `None` once they are cleared.
    Imported(Option<Sealed<Import>>),
    AddImport,
    /// Whose inputs to show, and which of them.
    ShowInputs(Analysis, InputSection),
    ListMore,
    /// Opens or closes the form of an input.
    Unfold(InputId),
}

/// Taking something back is never refused, so that any state can be left.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Withdrawal {
    /// By its fingerprint, since its place may have changed by the time that this arrives.
    Layer(u64),
    Layers,
    Input(InputId),
    Compared(String),
    Plans,
    /// A part of the what-if scenario in hand.
    Aim(Aim),
    /// A policy or a combination.
    Policy {
        name: Name,
        is_bundled: bool,
    },
    /// Whatever was done to a bundled policy, its removal included.
    PolicyChanges(Name),
    /// An intervention that has a bundled policy's name.
    Namesake(Name),
    RiskTrend(Name),
}

/// The buttons of a policy's card.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum PolicyEdit {
    Open,
    Close,
    SwitchOn,
    SwitchOff,
    Copy,
    RemovePart(Name),
    /// Sets a copy for the most deprived beside a service, which spends so much a year.
    AimAtDeprived(String),
}

/// What stands beside the scenario in hand.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum BesideEdit {
    /// A name, which may be blank, and a scenario file.
    Add(String, String),
    /// The model that the downloads in hand make.
    AddImport,
    /// What the model's own downloads gave for another place.
    AddNeighbour(Sealed<Import>),
    Open(String),
    Remove(String),
    CompareOn(Analysis),
}

/// A scenario to show in place of the one in hand.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Opening {
    FirstVisit,
    Link(String),
    File(String),
    /// An earlier state of the work, which keeps the view where it can.
    Undone(String),
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Knob {
    Preset,
    /// Another preset of the same population, for other years of its past.
    Period,
    /// A part of the preset's place, by its name or its code.
    Area,
    /// As `Scenario::set` names it.
    Setting(String),
    Draws,
    Seed,
    Extremes,
    Clustering,
    Plan(PlanKnob),
    /// Whether a prevalence moves by percentage points.
    InPoints(Name),
    /// Of a policy.
    Dose(Name),
    Input(InputId),
    Stratum,
    Search,
    Filter,
    /// The result whose sensitivity is offered.
    Sensitive,
    /// The country of a population of the user's own.
    Country,
    Import(ImportKnob),
    /// Another place in the model's downloads.
    Neighbour,
    Rates,
    Charted,
    /// The spell that it is for, unless its text says otherwise.
    Budget(Spell),
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Spell {
    Yearly,
    Whole,
}

/// Shares are set as percentages.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum PlanKnob {
    Benchmark,
    Uptake { group: Name, treatment: Name },
    Shift { factor: Name, is_percent: bool },
    Sex,
    Age,
    Stratum,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum ImportKnob {
    /// About one file.
    Of(String, FileKnob),
    MostDeprived,
    Accept,
    Sheet,
    Place,
    Start,
    End,
    Ages,
    Decimal,
    Suppressed,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum FileKnob {
    Headings,
    /// What a label means.
    Label(String),
    /// Each of these four names its column.
    Role(String),
    Unit(String),
    Keep(String),
    /// Adds a value to those that are summed, or takes it out again.
    Also(String),
}

/// What a form is for.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Purpose {
    OpenLink,
    Compare,
    AddPolicy,
    /// Of a policy. With no name, the part is new.
    SavePart(Name, Option<Name>),
    RenamePolicy(Name),
    /// Some of these.
    CombinePolicies(Vec<Name>),
    AddRiskTrend,
    SetPrices,
    SetLaws,
    SetTarget,
    /// Keeps the scenario in hand as a column.
    KeepBeside,
    AddTreatment,
    AddRiskFactor,
    EditInput(InputId),
    StartEmpty,
    StartFromImport,
    /// In a file.
    Relabel(String),
}

/// The key columns of a row of the parameter table.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct InputId(pub Vec<String>);

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct FormValues(pub Vec<(String, String)>);

impl FormValues {
    pub fn of_value(text: &str) -> Self {
        Self(vec![("value".to_owned(), text.to_owned())])
    }

    pub fn get(&self, name: &str) -> String {
        self.find(name).unwrap_or_default().to_owned()
    }

    pub fn find(&self, name: &str) -> Option<&str> {
        self.0.iter().find(|(field, _)| field == name).map(|(_, text)| text.trim())
    }
}

/// A table that has been read, as clean CSV, with the line of each row in its file.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct ReadTable {
    pub name: String,
    pub csv: String,
    pub lines: Vec<u32>,
    pub notes: Vec<String>,
}
