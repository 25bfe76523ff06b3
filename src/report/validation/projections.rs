//! The bundled projections: their self-checks, a back-test, and their main results.

use super::run::{cell, run};
use crate::params::{Name, Scope};
use crate::problem::Problems;
use crate::report::panels::{Panel, self_check, self_check_summary};
use crate::report::table::{Cell, Table};
use crate::scenario::{Scenario, Trend};
use crate::study::Measure::*;
use crate::study::{Analysis, Excess, Outline, Results, Scale, Subject};

/// CDC WONDER, I20 to I25 at 35 and over: the yearly change in the rate from 2000 to 2010, and its change from 2010 to 2019.
const TREND_BEFORE: f64 = -0.049;
const CHANGE_AFTER: f64 = -0.227;

pub fn panels(draws: usize) -> Result<Vec<Panel>, Problems> {
    let decided = run(&Scenario::from_preset("us-2019")?, Analysis::Decide, draws)?;
    let unequal = run(&Scenario::from_preset("us-ses-2015")?, Analysis::Project, draws)?;
    let mut nation = Scenario::from_preset("us-2010")?;
    (nation.settings.years, nation.settings.trend) = (Some(10), Some(Trend::Yearly(TREND_BEFORE)));
    let nation = run(&nation, Analysis::Project, 0)?;
    let checks = decided.study.self_check().map(self_check).into_iter().flatten();
    let mut panels: Vec<_> = checks
        .map(|panel| Panel {
            id: format!("validation-{}", panel.id),
            title: format!("United States, from 2019. {}", panel.title),
            ..panel
        })
        .collect();
    panels.extend([papers_checks([("us-2010", &nation), ("us-ses-2015", &unequal)]), back_test(&nation)]);
    panels.extend([policies(&decided), excess(&unequal), interventions(&unequal)]);
    Ok(panels)
}

fn papers_checks(all: [(&str, &Results); 2]) -> Panel {
    let mut table = Table::new(["Preset", "Its self-check"]);
    for (id, results) in all {
        table.line(id, results.study.self_check().map(|checks| Cell::Text(self_check_summary(checks))));
    }
    let subtitle = "Both follow Hamad et al. 2020. A survey gives the prevalence that each cell starts from.";
    Panel::new("validation-papers-checks", "The self-checks of the paper's projections", subtitle, table)
}

fn back_test(results: &Results) -> Panel {
    let rate = |subject: &Subject, year| {
        let figure = ChdDeathRate.total().about(subject).year(Some(year));
        results.get(&figure).map_or(f64::NAN, |rate| rate.value)
    };
    let mut table = Table::new(["From 2010 to 2019", "Change in the coronary death rate"]);
    for (label, subject) in [
        ("Projected with no trend", Subject::WITHOUT_TREND),
        ("Projected with the trend of 2000 to 2010, 4.9% less a year", Subject::All),
    ] {
        table.line(label, [Cell::Scaled(rate(&subject, 2019) / rate(&subject, 2010) - 1.0, Scale::Percent)]);
    }
    table.line("What happened", [Cell::Scaled(CHANGE_AFTER, Scale::Percent)]);
    let subtitle = "Age-standardised, from us-2010. It counts part of heart failure as coronary, and what happened is I20 to I25 alone.";
    Panel::new("validation-back-test", "What happened lies between no trend and the old one", subtitle, table)
}

fn policies(results: &Results) -> Panel {
    let measures = [DeathsPrevented, ChdDeathsPrevented, QalysGained, NetCost];
    let mut table = Table::new(["Policy"].into_iter().chain(measures.map(|measure| measure.label())));
    for (policy, _) in results.decision.iter().flat_map(|decision| decision.policies()) {
        table.line(policy.label(), measures.map(|measure| cell(results, &measure.total().about(policy))));
    }
    let subtitle = "Ten years of us-2019 at the policies' starting doses, in US dollars. QALYs and costs are means of the draws. No published study is reproduced.";
    Panel::new("validation-decide", "Decide", subtitle, table)
}

fn excess(results: &Results) -> Panel {
    let mut table = Table::new([
        "Ages 35 to 64, 2015 to 2024",
        "Heart attacks per 10,000",
        "Coronary deaths per 10,000",
        "Coronary disease by 65",
    ]);
    let strata = [("Low status", "low"), ("Higher status", "higher")]
        .map(|(label, stratum)| (label, Scope { stratum: Name::new(stratum), ..Scope::ALL }, Subject::All));
    let parts = ["Excess", "Traditional part", "Independent part"].into_iter().zip(Excess::ALL);
    for (label, scope, subject) in
        strata.into_iter().chain(parts.map(|(label, excess)| (label, Scope::ALL, Subject::Excess(excess))))
    {
        table.line(
            label,
            [MiRate, ChdDeathRate, CumulativeChd]
                .map(|measure| cell(results, &measure.of(&scope).about(&subject))),
        );
    }
    let subtitle = "The appendix of Hamad et al. 2020 prints no results to compare with.";
    Panel::new("validation-excess", "The socioeconomic study", subtitle, table)
}

fn interventions(results: &Results) -> Panel {
    let mut table = Table::new(["Change in low-status adults", "Coronary deaths prevented in ten years"]);
    if let Outline::Project(model) = results.study.outline() {
        for own in &model.experiments {
            table.line(own.label(), [cell(results, &ChdDeathsPrevented.total().about(own))]);
        }
    }
    let subtitle = "Body mass can show harm, because eTable 2 has higher-status men over 45 as the heavier.";
    Panel::new("validation-interventions", "The socioeconomic study's interventions", subtitle, table)
}
