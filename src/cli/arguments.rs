//! Commands and flags.

use std::num::NonZeroUsize;
use std::path::PathBuf;

use clap::{Args, Parser, Subcommand, ValueEnum};

use crate::engine::{Analysis, By, Order};
use crate::import::Decimal;
use crate::import::download::{HeadingLines, Role, Unit};
use crate::params::AgeBand;

/// Why coronary deaths fell, and what would save the most lives next.
#[derive(Parser)]
#[command(name = "chd-impact", version)]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Command,
}

#[derive(Subcommand)]
pub enum Command {
    /// Split a change in deaths among treatments and risk factors
    Explain(RunArguments),
    /// Estimate the deaths that higher uptake or lower risk would prevent
    WhatIf(RunArguments),
    /// Project events and deaths with the CVD Policy Model
    Project(RunArguments),
    /// Compare policies by their costs and QALYs, and find the best mix for a budget
    Decide(RunArguments),
    /// Run one analysis on several links or scenario files, and print one table with a column for the scenario
    Compare {
        analysis: ComparedOn,
        #[command(flatten)]
        arguments: RunArguments,
    },
    /// Turn statistical offices' downloads into a parameter table
    Import(ImportArguments),
    /// Solve the projection's free rates to its targets, and print them as a parameter table
    Calibrate(ScenarioArguments),
    /// Check a projection against the life table, the trials and its own targets
    Check {
        #[command(flatten)]
        source: ScenarioArguments,
        #[arg(long, default_value = "table")]
        format: Format,
    },
    /// Print the presets' figures beside the published ones, as Markdown tables
    Validate,
    /// Print the URL fragment that opens a scenario on the page
    Link {
        #[command(flatten)]
        source: ScenarioArguments,
        /// Print a scenario file instead, which has no limit on its size
        #[arg(long)]
        file: bool,
    },
    /// List the presets, or print one as a parameter table
    Presets { id: Option<String> },
}

#[derive(Clone, Copy, ValueEnum)]
pub enum ComparedOn {
    Explain,
    WhatIf,
    Project,
    Decide,
}

impl From<ComparedOn> for Analysis {
    fn from(analysis: ComparedOn) -> Self {
        match analysis {
            ComparedOn::Explain => Self::Explain,
            ComparedOn::WhatIf => Self::WhatIf,
            ComparedOn::Project => Self::Project,
            ComparedOn::Decide => Self::Decide,
        }
    }
}

#[derive(Args, Clone)]
pub struct ScenarioArguments {
    /// Start from a bundled model: its newest revision, or ID@N for revision N
    #[arg(long, value_name = "ID")]
    pub preset: Option<String>,
    /// Model one of England's local authorities or care boards, from england-2019
    #[arg(long, value_name = "CODE|NAME", conflicts_with = "evidence")]
    pub area: Option<String>,
    /// Model your own population, with a preset's evidence; a projection borrows from it what you lack
    #[arg(long, value_name = "ID", conflicts_with = "preset")]
    pub evidence: Option<String>,
    /// Your population's country, by a code or a name, for the UN's entrants and death rates
    #[arg(long, value_name = "ISO3", requires = "evidence", conflicts_with = "preset")]
    pub country: Option<String>,
    /// Parameter tables, later ones winning, after at most one link or scenario file; - is standard input
    #[arg(value_name = "FILE|LINK")]
    pub files: Vec<String>,
    /// polypharmacy, risk_factors, treatment_deaths, benchmark, clustering, level_up, start_year, years, cohort, study, sampler, trend,
    /// trend_fade, threshold, budget, yearly_budget, spend, perspective, objective, aversion, discount_costs, discount_qalys, other_care, currency, price_level,
    /// prices, adherence_level, laws, target, target_from or target_year
    #[arg(long = "set", value_name = "KEY=VALUE", value_parser = pair)]
    pub settings: Vec<(String, String)>,
    /// Seed of the draws [default: the link's, or 1]
    #[arg(long, value_name = "S")]
    pub seed: Option<u64>,
    /// The decimal mark, where a file does not settle it
    #[arg(long, value_name = "point|comma", value_parser = decimal)]
    pub decimal: Option<Decimal>,
}

impl ScenarioArguments {
    pub fn order(&self) -> Order {
        let Self { preset, area, evidence, country, settings, seed, .. } = self.clone();
        Order { preset, area, evidence, country, settings, seed }
    }
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum BreakdownKey {
    Sex,
    Age,
    Stratum,
    Year,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum Format {
    Table,
    Csv,
    Json,
}

#[derive(Args)]
pub struct RunArguments {
    #[command(flatten)]
    pub source: ScenarioArguments,
    /// Add the breakdown by these keys, crossed
    #[arg(long, value_delimiter = ',', value_name = "KEYS")]
    by: Vec<BreakdownKey>,
    /// Monte Carlo draws for 95% intervals, up to 100,000
    #[arg(long, value_name = "N", default_value_t = 0)]
    pub draws: usize,
    /// Ranges by the analysis of extremes, in place of draws
    #[arg(long, conflicts_with = "draws")]
    pub extremes: bool,
    /// Threads for the draws; the result does not depend on it [default: one for each core]
    #[arg(long, value_name = "N")]
    pub workers: Option<NonZeroUsize>,
    /// For what-if: compare the ready-made scenarios
    #[arg(long)]
    pub ready_made: bool,
    /// Write the draws to a CSV file. For decide its columns are draw, strategy, cost and effect
    #[arg(long, value_name = "FILE", requires = "draws")]
    pub draws_out: Option<PathBuf>,
    /// Write the .docx or .html brief, the .xlsx workbook, the .zip reviewer's pack or the .json scenario; or a .csv, .svg or .png that is named after a table or a chart
    #[arg(long = "export", value_name = "FILE", conflicts_with = "vary")]
    pub exports: Vec<PathBuf>,
    /// Run it for each of some values of a setting, and print one table with a column for the scenario
    #[arg(long, value_name = "KEY=A,B,...", value_parser = pair, conflicts_with = "draws_out")]
    pub vary: Option<(String, String)>,
    #[arg(long, default_value = "table")]
    pub format: Format,
}

impl RunArguments {
    pub fn by(&self) -> By {
        let has = |key| self.by.contains(&key);
        By {
            sex: has(BreakdownKey::Sex),
            age: has(BreakdownKey::Age),
            stratum: has(BreakdownKey::Stratum),
            year: has(BreakdownKey::Year),
        }
    }
}

#[derive(Clone)]
pub struct Bands(pub Vec<AgeBand>);

#[derive(Args)]
pub struct ImportArguments {
    #[arg(required = true, value_name = "FILE")]
    pub files: Vec<String>,
    /// The one place to read, in whichever column each file names it
    #[arg(long, value_name = "NAME")]
    pub place: Option<String>,
    /// Read only this sheet of a workbook, or file of a zip; repeat for more
    #[arg(long = "sheet", value_name = "NAME")]
    pub sheets: Vec<String>,
    /// A column's unit: plain, %, thousands, millions, per100000 or mg/dL
    #[arg(long = "unit", value_name = "COLUMN=UNIT", value_parser = unit)]
    pub units: Vec<(String, Unit)>,
    /// Keep the rows with this value; repeat for more columns or values. Several causes are summed
    #[arg(long = "where", value_name = "COLUMN=VALUE", value_parser = pair)]
    pub filters: Vec<(String, String)>,
    /// Correct what a column is taken for, as in "Value=population"
    #[arg(long = "column", value_name = "COLUMN=ROLE", value_parser = role)]
    pub roles: Vec<(String, Role)>,
    /// The lines that hold the headings, in every file or in one; 0 for none
    #[arg(long = "header", value_name = "[FILE=]LINE[-LINE]", value_parser = headings)]
    pub headings: Vec<(Option<String>, HeadingLines)>,
    /// What a label or a heading means, as in "Mænd=male"; ignore leaves out its rows
    #[arg(long = "label", value_name = "TEXT=MEANING", value_parser = pair)]
    pub labels: Vec<(String, String)>,
    /// The first stratum or the last, by its name or number
    #[arg(long, value_name = "STRATUM")]
    pub most_deprived: Option<String>,
    /// Go on although the numbers fail a check of what is possible
    #[arg(long)]
    pub accept: bool,
    /// [default: the first year, unless --end is given]
    #[arg(long, value_name = "YEAR")]
    pub start: Option<i32>,
    /// [default: the last year, unless --start is given]
    #[arg(long, value_name = "YEAR")]
    pub end: Option<i32>,
    /// Age bands to regroup to [default: the narrowest that the files share]
    #[arg(long, value_name = "25-34,35-44,...", value_parser = |text: &str| AgeBand::parse_list(text).map(Bands))]
    pub ages: Option<Bands>,
    /// The decimal mark, where a file does not settle it
    #[arg(long, value_name = "point|comma", value_parser = decimal)]
    pub decimal: Option<Decimal>,
    /// Assume this many deaths in each suppressed cell, and label the rows assumed
    #[arg(long, value_name = "N")]
    pub suppressed: Option<f64>,
}

fn pair(text: &str) -> Result<(String, String), &'static str> {
    text.split_once('=')
        .map(|(key, value)| (key.trim().to_owned(), value.trim().to_owned()))
        .ok_or("write it as NAME=VALUE")
}

fn role(text: &str) -> Result<(String, Role), String> {
    let (column, role) = pair(text)?;
    Ok((column, role.try_into()?))
}

fn headings(text: &str) -> Result<(Option<String>, HeadingLines), String> {
    let (file, lines) =
        text.rsplit_once('=').map_or((None, text), |(file, lines)| (Some(file.to_owned()), lines));
    Ok((file, HeadingLines::parse(lines)?))
}

fn unit(text: &str) -> Result<(String, Unit), &'static str> {
    let (column, unit) = pair(text)?;
    Ok((column, Unit::named(&unit).ok_or("choose plain, %, thousands, millions, per100000 or mg/dL")?))
}

fn decimal(text: &str) -> Result<Decimal, &'static str> {
    match text {
        "point" | "." => Ok(Decimal::Point),
        "comma" | "," => Ok(Decimal::Comma),
        _ => Err("choose point or comma"),
    }
}
