//! Published figures beside those that the presets give.

use std::sync::Arc;

use super::panels::{Panel, calibration};
use super::table::{Cell, Table};
use crate::import::read_own_layer;
use crate::params::{Name, Scope, Sex};
use crate::problem::Problems;
use crate::scenario::{Scenario, Trend};
use crate::study::Measure::{self, *};
use crate::study::{Analysis, Detail, Figure, Focus, Outline, Results, Scale, Study};

const BUILT_IN: &str = "By construction";
const REAL: &str = "A real test";

fn run(scenario: &Scenario, analysis: Analysis) -> Result<Results, Problems> {
    Ok(Results::new(Study::new(scenario, Focus::new(analysis, Detail::Page))?.into(), Arc::default()))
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

pub fn panels() -> Result<Vec<Panel>, Problems> {
    let of_preset = |id, analysis| run(&Scenario::from_preset(id)?, analysis);
    let mut nation = Scenario::from_preset("us-2010")?;
    nation.add_rows("", read_own_layer("", YARDSTICK_CHANGES)?.rows);
    nation.settings.years = Some(YARDSTICK_YEARS);
    let nation = run(&nation, Analysis::Project)?;
    let panels = [
        yardsticks(&nation),
        england(&of_preset("england-2000-2007", Analysis::Explain)?),
        united_states(&of_preset("us-1980-2000", Analysis::Explain)?),
        ontario(&of_preset("ontario-2005", Analysis::WhatIf)?),
        national_calibration(&nation),
        Some(back_test()?),
    ];
    Ok(panels.into_iter().flatten().collect())
}

/// CDC WONDER, I20 to I25 at 35 and over: the yearly change in the rate from 2000 to 2010, and its change from 2010 to 2019.
const TREND_BEFORE: f64 = -0.049;
const CHANGE_AFTER: f64 = -0.227;

fn back_test() -> Result<Panel, Problems> {
    let mut scenario = Scenario::from_preset("us-2010")?;
    (scenario.settings.years, scenario.settings.trend) = (Some(10), Some(Trend::Yearly(TREND_BEFORE)));
    let results = run(&scenario, Analysis::Project)?;
    let rate = |item: &str, year| {
        results
            .get(&ChdDeathRate.total().item(&Name::new(item)).year(Some(year)))
            .map_or(f64::NAN, |rate| rate.value)
    };
    let mut table = Table::new(["From 2010 to 2019", "Change in the coronary death rate"]);
    for (label, item) in [
        ("Projected with no trend", "without_trend"),
        ("Projected with the trend of 2000 to 2010, 4.9% less a year", ""),
    ] {
        table.line(label, [Cell::Scaled(rate(item, 2019) / rate(item, 2010) - 1.0, Scale::Percent)]);
    }
    table.line("What happened", [Cell::Scaled(CHANGE_AFTER, Scale::Percent)]);
    let subtitle = "Age-standardised. The projection counts part of heart failure as coronary, and what happened is I20 to I25 alone.";
    Ok(Panel::new(
        "validation-back-test",
        "What happened lies between no trend and the old one",
        subtitle,
        table,
    ))
}

const YARDSTICK_YEARS: usize = 5;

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

fn yardsticks(results: &Results) -> Option<Panel> {
    let mut table = Table::new(["Change and outcome", "Share prevented", "What the trials found"]);
    for (label, change, prevented, yearly, trials) in YARDSTICKS {
        let prevented = results.get(&prevented.total().item(&Name::new(change)))?.value;
        let share = prevented / (YARDSTICK_YEARS as f64 * results.get(&yearly.total())?.value);
        table.line(label, [Cell::Scaled(share, Scale::Percent), trials.into()]);
    }
    let subtitle = "Five years of the projection for the United States from 2010, with each change made for everyone at once.";
    Some(Panel::new("validation-trials", "The projection beside the trials", subtitle, table))
}

fn england(results: &Results) -> Option<Panel> {
    let mut table = Comparison::new();
    table.add_figure(results, &Fall.total(), 38_070.0, BUILT_IN);
    table.add_figure(results, &Explained.total(), 32_770.0, REAL);
    for (sex, published) in Sex::BOTH.into_iter().zip([15_345.0, 17_425.0]) {
        table.add_figure(results, &Explained.of(&Scope { sex: Some(sex), ..Scope::ALL }), published, REAL);
    }
    let cells = &results.study.inputs.cells;
    for (age, published) in
        cells.ages().into_iter().zip([36.0, 148.0, 515.0, 2_437.0, 7_346.0, 12_693.0, 9_595.0])
    {
        table.add_figure(results, &Explained.of(&Scope { age: Some(age), ..Scope::ALL }), published, REAL);
    }
    for (stratum, published) in cells.strata().into_iter().zip([5_777.0, 6_746.0, 7_011.0, 6_870.0, 6_367.0])
    {
        table.add_figure(results, &Explained.of(&Scope { stratum, ..Scope::ALL }), published, REAL);
    }
    let Outline::Explain(model) = results.study.outline() else { return None };
    let adjustments = model.cells.iter().map(|cell| cell.adjustment);
    table.add(
        "Mean cumulative adjustment",
        0.9029,
        adjustments.sum::<f64>() / cells.len() as f64,
        "Its pattern by age is an input",
    );
    let subtitle = "Against Bajekal et al. 2012, Tables D, L.2 and L.4. The paper's interval for the explained total is 24,681 to 40,861.";
    Some(Panel::new("validation-england", "England, 2000 to 2007", subtitle, table.0))
}

fn united_states(results: &Results) -> Option<Panel> {
    let mut table = Comparison::new();
    table.add_figure(results, &Fall.total(), 341_745.0, BUILT_IN);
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

fn ontario(results: &Results) -> Option<Panel> {
    let mut table = Comparison::new();
    table.add_figure(results, &DppAdditive.total(), 2_092.63, BUILT_IN);
    table.add_figure(results, &DppPif.total(), 2_262.59, BUILT_IN);
    let subtitle = "Deaths prevented or postponed, against Mitsakakis et al. 2013, Table 1, from which the inputs were solved.";
    Some(Panel::new("validation-ontario", "Ontario, 2005", subtitle, table.0))
}

/// The calibration of `us-2010`, from which the socioeconomic model takes its rates.
fn national_calibration(results: &Results) -> Option<Panel> {
    let Outline::Project(model) = results.study.outline() else { return None };
    Some(Panel { title: "Calibration of the national model".to_owned(), ..calibration(model)? })
}
