//! Explain and What if: published figures beside those that the presets give.

use super::run::{cell, run};
use crate::params::{Name, Scope, Sex};
use crate::problem::Problems;
use crate::report::panels::{Panel, itemised};
use crate::report::table::{Cell, Table};
use crate::scenario::Scenario;
use crate::study::Measure::*;
use crate::study::{Analysis, Figure, Outline, Results, Scale, Subject};

const BUILT_IN: &str = "By construction";
const REAL: &str = "A real test";
const AGES_FITTED: &str = "The age pattern was fitted to Table D";

struct Comparison(Table);

impl Comparison {
    fn new() -> Self {
        Self(Table::new(["Figure", "Published", "Computed", "Difference", "Kind of check"]))
    }

    fn add(&mut self, label: impl ToString, published: f64, (computed, shown): (f64, Cell), kind: &str) {
        let difference = Cell::Scaled(computed / published - 1.0, Scale::Percent);
        self.0.line(label, [published.into(), shown, difference, kind.into()]);
    }

    fn add_figure(&mut self, results: &Results, figure: &Figure, published: f64, kind: &str) {
        let computed = results.get(figure).map_or(f64::NAN, |estimate| estimate.value);
        let label = if figure.subject == Subject::All { figure.label() } else { figure.subject.label() };
        self.add(label, published, (computed, cell(results, figure)), kind);
    }
}

pub fn panels(draws: usize) -> Result<Vec<Panel>, Problems> {
    let of_preset = |id, analysis| run(&Scenario::from_preset(id)?, analysis, draws);
    let panels = [
        Some(recent([
            of_preset("us-2000-2019", Analysis::Explain)?,
            of_preset("us-2011-2019", Analysis::Explain)?,
        ])),
        england(&of_preset("england-2000-2007", Analysis::Explain)?),
        Some(united_states(&of_preset("us-1980-2000", Analysis::Explain)?)),
        Some(ontario(&of_preset("ontario-2005", Analysis::WhatIf)?)),
        Some(everyone_treated(draws)?),
    ];
    Ok(panels.into_iter().flatten().collect())
}

fn recent(both: [Results; 2]) -> Panel {
    let mut table = Table::new(["Deaths prevented or postponed in 2019", "Since 2000", "Since 2011"]);
    let mut line =
        |label: String, figure: Figure| table.line(label, both.iter().map(|results| cell(results, &figure)));
    line("The fall".to_owned(), Fall.total());
    line("Treatments".to_owned(), TreatmentDpp.total());
    itemised(&both[0], RiskFactorDpp).for_each(|(figure, _)| line(figure.subject.label(), figure.clone()));
    line("Share explained".to_owned(), Fit.total());
    line("Treatments, counting deaths from any cause".to_owned(), TreatmentDppAnyCause.total());
    let subtitle =
        "There is no paper to compare with. Blood pressure and cholesterol are net of their drugs.";
    Panel::new("validation-recent", "The recent United States", subtitle, table)
}

fn everyone_treated(draws: usize) -> Result<Panel, Problems> {
    let mut table = Table::new(["Population", "Deaths prevented or postponed", "Share of coronary deaths"]);
    for id in ["england-2000-2007", "us-1980-2000", "ontario-2005"] {
        let mut scenario = Scenario::from_preset(id)?;
        scenario.set("benchmark", "0.9")?;
        let results = run(&scenario, Analysis::WhatIf, draws)?;
        table.line(id, [DppCombined, MortalityReduction].map(|measure| cell(&results, &measure.total())));
    }
    let subtitle =
        "With a benchmark of 90%. England's and the United States' figures rest on assumed coronary shares.";
    Ok(Panel::new("validation-benchmark", "What if everyone were treated", subtitle, table))
}

fn england(results: &Results) -> Option<Panel> {
    let mut table = Comparison::new();
    table.add_figure(results, &Fall.total(), 38_070.0, BUILT_IN);
    table.add_figure(results, &Explained.total(), 32_770.0, AGES_FITTED);
    for (sex, published) in Sex::BOTH.into_iter().zip([15_345.0, 17_425.0]) {
        table.add_figure(
            results,
            &Explained.of(&Scope { sex: Some(sex), ..Scope::ALL }),
            published,
            AGES_FITTED,
        );
    }
    let cells = &results.study.inputs.cells;
    for (age, published) in
        cells.ages().into_iter().zip([36.0, 148.0, 515.0, 2_437.0, 7_346.0, 12_693.0, 9_595.0])
    {
        table.add_figure(
            results,
            &Explained.of(&Scope { age: Some(age), ..Scope::ALL }),
            published,
            AGES_FITTED,
        );
    }
    for (stratum, published) in cells.strata().into_iter().zip([5_777.0, 6_746.0, 7_011.0, 6_870.0, 6_367.0])
    {
        table.add_figure(
            results,
            &Explained.of(&Scope { stratum, ..Scope::ALL }),
            published,
            "Not fitted by quintile",
        );
    }
    let Outline::Explain(model) = results.study.outline() else { return None };
    let adjustment = model.cells.iter().map(|cell| cell.adjustment).sum::<f64>() / cells.len() as f64;
    table.add("Mean cumulative adjustment", 0.9029, (adjustment, adjustment.into()), "Fitted");
    let subtitle = "Against Bajekal et al. 2012, Tables D, L.2 and L.4. The paper's interval for the explained total is 24,681 to 40,861.";
    Some(Panel::new("validation-england", "England, 2000 to 2007", subtitle, table.0))
}

fn united_states(results: &Results) -> Panel {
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
        table.add_figure(results, &RiskFactorDpp.total().about(&Subject::Factor(factor)), published, REAL);
    }
    let subtitle = "Deaths prevented or postponed, against Ford et al. 2007, Table 8.";
    Panel::new("validation-us", "United States, 1980 to 2000", subtitle, table.0)
}

fn ontario(results: &Results) -> Panel {
    let mut table = Comparison::new();
    table.add_figure(results, &DppAdditive.total(), 2_092.63, BUILT_IN);
    table.add_figure(results, &DppPif.total(), 2_262.59, BUILT_IN);
    let subtitle = "Deaths prevented or postponed, against Mitsakakis et al. 2013, Table 1, from which the inputs were solved.";
    Panel::new("validation-ontario", "Ontario, 2005", subtitle, table.0)
}
