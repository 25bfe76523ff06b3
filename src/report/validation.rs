//! Published figures beside those that the presets give.

use std::sync::{Arc, OnceLock};

use super::panels::Panel;
use super::table::{Cell, Table};
use crate::models::explain::column;
use crate::models::markov::calibration::TARGETS;
use crate::params::{Key, Name, Scope, Sex};
use crate::scenario::Scenario;
use crate::study::Measure::{self, *};
use crate::study::{Analysis, Detail, Figure, Model, Results, Scale, Study};

const BUILT_IN: &str = "By construction";
const REAL: &str = "A real test";

fn run(preset: &str, analysis: Analysis) -> Option<Results> {
    let study = Study::new(&Scenario::from_preset(preset).ok()?, analysis, Detail::Page).ok()?;
    Some(Results::new(Arc::new(study)))
}

struct Comparison(Table);

impl Comparison {
    fn new() -> Self {
        Self(Table::new(["Figure", "Published", "Computed", "Difference", "Kind of check"]))
    }

    fn add(&mut self, label: impl ToString, published: f64, computed: f64, kind: &str) {
        let difference = Cell::Scaled(computed / published - 1.0, Scale::Percent);
        self.0.line(label, [published.into(), computed.into(), difference, kind.into()]);
    }

    fn add_figure(&mut self, results: &Results, figure: &Figure, published: f64, kind: &str) {
        self.add(
            figure.label(),
            published,
            results.get(figure).map_or(f64::NAN, |estimate| estimate.value),
            kind,
        );
    }
}

pub fn panels() -> Vec<Panel> {
    [yardsticks(), england(), united_states(), ontario(), national_calibration().cloned()]
        .into_iter()
        .flatten()
        .collect()
}

const YARDSTICK_CHANGES: &str = "parameter,item,treatment,value
shift,sbp,pressure,-10
shift,ldl,ldl,-38.67
cap,smoking,smoking,0
cap,passive_smoke,passive,0";

/// A change, what it prevents, out of what, and what the trials found.
const YARDSTICKS: [(&str, &str, Measure, Measure, &str); 6] = [
    (
        "10 mmHg lower: heart attacks",
        "pressure",
        MiPrevented,
        Mi,
        "17% (12% to 22%), Ettehad 2016; 22% (17% to 27%), Law 2009",
    ),
    (
        "10 mmHg lower: strokes",
        "pressure",
        StrokePrevented,
        Stroke,
        "27% (23% to 32%), Ettehad 2016; 41% (33% to 48%), Law 2009",
    ),
    (
        "LDL 1 mmol/L lower: heart attacks",
        "ldl",
        MiPrevented,
        Mi,
        "24% (21% to 27%), Cholesterol Treatment Trialists; an input from age 65",
    ),
    (
        "LDL 1 mmol/L lower: strokes",
        "ldl",
        StrokePrevented,
        Stroke,
        "15% (11% to 20%), Cholesterol Treatment Trialists; an input",
    ),
    (
        "No smoking: coronary deaths",
        "smoking",
        ChdDeathsPrevented,
        ChdDeaths,
        "No trial. It should exceed the next line",
    ),
    ("No passive smoke: coronary deaths", "passive", ChdDeathsPrevented, ChdDeaths, "No trial"),
];

fn yardsticks() -> Option<Panel> {
    const YEARS: usize = 5;
    let mut scenario = Scenario::from_preset("us-2010").ok()?;
    scenario.add_table("", YARDSTICK_CHANGES.as_bytes()).ok()?;
    scenario.settings.years = Some(YEARS);
    let results = scenario.run(Analysis::Project, 0).ok()?;
    let mut table = Table::new(["Change and outcome", "Share prevented", "What the trials found"]);
    for (label, change, prevented, yearly, trials) in YARDSTICKS {
        let prevented = results.get(&prevented.total().item(&Name::new(change)))?.value;
        let share = prevented / (YEARS as f64 * results.get(&yearly.total())?.value);
        table.line(label, [Cell::Scaled(share, Scale::Percent), trials.into()]);
    }
    let subtitle = "Five years of the projection for the United States from 2010, with each change made for everyone at once.";
    Some(Panel::new("validation-trials", "The projection beside the trials", subtitle, table))
}

fn england() -> Option<Panel> {
    let (results, mut table) = (run("england-2000-2007", Analysis::Explain)?, Comparison::new());
    table.add_figure(&results, &Fall.total(), 38_070.0, BUILT_IN);
    table.add_figure(&results, &Explained.total(), 32_770.0, REAL);
    for (sex, published) in Sex::BOTH.into_iter().zip([15_345.0, 17_425.0]) {
        table.add_figure(&results, &Explained.of(&Scope { sex: Some(sex), ..Scope::ALL }), published, REAL);
    }
    let cells = &results.study.inputs.cells;
    for (age, published) in
        cells.ages().into_iter().zip([36.0, 148.0, 515.0, 2_437.0, 7_346.0, 12_693.0, 9_595.0])
    {
        table.add_figure(&results, &Explained.of(&Scope { age: Some(age), ..Scope::ALL }), published, REAL);
    }
    for (stratum, published) in cells.strata().into_iter().zip([5_777.0, 6_746.0, 7_011.0, 6_870.0, 6_367.0])
    {
        table.add_figure(&results, &Explained.of(&Scope { stratum, ..Scope::ALL }), published, REAL);
    }
    let adjustments = (0..cells.len()).map(|cell| results.study.row(cell)[column::CUMULATIVE_FACTOR]);
    table.add(
        "Mean cumulative adjustment",
        0.9029,
        adjustments.sum::<f64>() / cells.len() as f64,
        "Its pattern by age is an input",
    );
    let subtitle = "Against Bajekal et al. 2012, Tables D, L.2 and L.4. The paper's interval for the explained total is 24,681 to 40,861.";
    Some(Panel::new("validation-england", "England, 2000 to 2007", subtitle, table.0))
}

fn united_states() -> Option<Panel> {
    let (results, mut table) = (run("us-1980-2000", Analysis::Explain)?, Comparison::new());
    table.add_figure(&results, &Fall.total(), 341_745.0, BUILT_IN);
    let factors = [
        ("sbp", 68_880.0),
        ("cholesterol", 82_830.0),
        ("smoking", 39_925.0),
        ("inactivity", 17_445.0),
        ("bmi", -25_905.0),
        ("diabetes", -33_465.0),
    ];
    for (factor, published) in factors.map(|(factor, published)| (Name::new(factor), published)) {
        table.add(factor.label(), published, results.get(&RiskFactorDpp.total().item(&factor))?.value, REAL);
    }
    let subtitle = "Deaths prevented or postponed, against Ford et al. 2007, Table 8.";
    Some(Panel::new("validation-us", "United States, 1980 to 2000", subtitle, table.0))
}

fn ontario() -> Option<Panel> {
    let (results, mut table) = (run("ontario-2005", Analysis::WhatIf)?, Comparison::new());
    table.add_figure(&results, &DppAdditive.total(), 2_092.63, BUILT_IN);
    table.add_figure(&results, &DppPif.total(), 2_262.59, BUILT_IN);
    let subtitle = "Deaths prevented or postponed, against Mitsakakis et al. 2013, Table 1, from which the inputs were solved.";
    Some(Panel::new("validation-ontario", "Ontario, 2005", subtitle, table.0))
}

/// The calibration of `us-2010`, from which the socioeconomic model takes its rates.
pub fn national_calibration() -> Option<&'static Panel> {
    static PANEL: OnceLock<Option<Panel>> = OnceLock::new();
    let compute = || {
        Some(Panel {
            title: "Calibration of the national model".to_owned(),
            ..calibration(&run("us-2010", Analysis::Project)?.study)?
        })
    };
    PANEL.get_or_init(compute).as_ref()
}

/// The base year beside its targets, if the study has any.
pub fn calibration(study: &Study) -> Option<Panel> {
    let (Model::Project(model), inputs) = (&study.model, &study.inputs) else { return None };
    let names = ["Heart attacks", "Strokes", "Coronary deaths", "Stroke deaths", "All deaths"];
    let mut table = Table::new(
        ["Cell".to_owned()]
            .into_iter()
            .chain(names.iter().flat_map(|name| [format!("{name}: target"), format!("{name}: model")])),
    );
    let targets = TARGETS.map(|(parameter, count)| (inputs.series(&Key::of(parameter)), count));
    let mut worst: f64 = 0.0;
    for (cell, scope) in inputs
        .cells
        .iter()
        .enumerate()
        .filter(|(cell, _)| targets.iter().all(|(series, _)| series.has(*cell)))
    {
        let pairs = targets.each_ref().map(|(series, count)| {
            [series.at(&inputs.values, cell), study.row(cell)[model.column(0, 0, *count)]]
        });
        worst = pairs.iter().fold(worst, |worst, [target, found]| worst.max((found / target - 1.0).abs()));
        table.line(scope, pairs.into_iter().flatten().map(|count| Cell::Scaled(count, Scale::Count)));
    }
    let subtitle = format!(
        "The year {} beside its targets. The largest miss is {:.2}%. The rates are solved to meet the targets, so this is no independent test.",
        model.layout.first_year,
        worst * 100.0
    );
    (!table.lines.is_empty()).then(|| Panel::new("calibration", "Calibration", subtitle, table))
}
