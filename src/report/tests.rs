mod headlines;

use std::sync::Arc;

use super::export;
use super::table::Cell;
use super::working::Working;
use crate::scenario::{Plan, Scenario};
use crate::study::{Analysis, Detail, Focus, Measure, Ranged, Results, Study};

const RISE: &str = "parameter,item,period,value\npopulation,,,100000\ndeaths,,start,100\ndeaths,,end,200\n\
    prevalence,<b>fog</b> & a very long name that goes on and on and on and on and on and on,start,0\n\
    prevalence,<b>fog</b> & a very long name that goes on and on and on and on and on and on,end,0.5\nrelative_risk,,,3";

fn results(scenario: &Scenario, analysis: Analysis) -> Results {
    let study = Arc::new(Study::new(scenario, Focus::new(analysis, Detail::Page)).unwrap());
    let mut summary = study.summary(12);
    summary.add(0, &study.simulation().run(0..12));
    Results::new(study, Ranged::of_draws(&mut summary).into())
}

fn of_table(table: &str) -> Results {
    let mut scenario = Scenario::default();
    scenario.add_table("", table.as_bytes()).unwrap();
    results(&scenario, Analysis::Explain)
}

fn all_results() -> Vec<Results> {
    let preset = |id| Scenario {
        plan: Plan::everyone_at_90(),
        compared: Plan::ready_made(&[], false),
        ..Scenario::from_preset(id).unwrap()
    };
    let runs = [
        ("england-2000-2007", Analysis::Explain),
        ("us-1980-2000", Analysis::Explain),
        ("england-2000-2007", Analysis::WhatIf),
        ("ontario-2005", Analysis::WhatIf),
        ("us-ses-2015", Analysis::Project),
        ("us-2010", Analysis::Project),
        ("us-2000-2019", Analysis::Explain),
        ("us-2011-2019", Analysis::Explain),
        ("us-2019", Analysis::Project),
        ("us-2019", Analysis::Decide),
    ];
    let nothing = "parameter,period,value\npopulation,,0\ndeaths,,0";
    runs.into_iter()
        .map(|(id, analysis)| results(&preset(id), analysis))
        .chain([RISE, nothing].map(of_table))
        .collect()
}

#[test]
fn no_text_in_a_chart_overlaps_or_is_clipped() {
    for panel in all_results().iter().flat_map(Results::panels) {
        for (chart, width) in
            panel.chart.iter().flat_map(|chart| [320.0, 630.0, 990.0].map(|width| (chart, width)))
        {
            let drawing = chart
                .layout(width, (width > 900.0).then_some([&panel.title, &panel.subtitle, &panel.footer]));
            let boxes = drawing.text_boxes();
            for (index, (text, [from, to])) in boxes.iter().enumerate() {
                assert!(
                    from.0 >= 0.0 && from.1 >= 0.0 && to.0 <= width && to.1 <= drawing.height,
                    "{} at {width}: {text}",
                    panel.id
                );
                let clash = boxes[..index].iter().find(|(_, [start, end])| {
                    from.0 < end.0 && start.0 < to.0 && from.1 < end.1 && start.1 < to.1
                });
                assert!(clash.is_none(), "{} at {width}: {text} and {clash:?}", panel.id);
            }
        }
    }
}

#[test]
fn the_working_adds_up_to_its_figure() {
    let mut checked = 0;
    for Results { study, .. } in all_results() {
        for (figure, value) in study.figures().iter().zip(&study.best).step_by(7) {
            let working = Working::of(&study, figure);
            assert!(
                !working.steps.lines.is_empty() && !working.inputs.lines.is_empty(),
                "{}",
                figure.label()
            );
            let is_summed = matches!(
                figure.measure,
                Measure::TreatmentDpp
                    | Measure::RiskFactorDpp
                    | Measure::NetPatients
                    | Measure::Fall
                    | Measure::DppCombined
            );
            if is_summed || (figure.measure == Measure::DppPif && !figure.treatment.is_blank()) {
                let last = |line: &super::table::Line| {
                    if let Some(Cell::Plain(number)) = line.cells.last() { *number } else { f64::NAN }
                };
                assert!(
                    (working.steps.lines.iter().map(last).sum::<f64>() - value).abs() < 1e-6,
                    "{}",
                    figure.label()
                );
                checked += 1;
            }
        }
    }
    assert!(checked > 50);
}

#[test]
fn a_rise_in_deaths_reads_as_one() {
    let finding = of_table(RISE).finding();
    assert_eq!(finding.title, "Risk factors explain 100% of the rise in coronary deaths in your population");
    assert!(
        finding.points[0].contains("had 100 more coronary deaths")
            && finding.points[1].contains("added about 100 deaths")
    );
}

#[test]
fn markup_in_a_label_stays_text_in_the_report_and_its_charts() {
    let report = export::brief::html(&export::brief::Brief::new(
        &[of_table(RISE)],
        Analysis::Explain,
        Some("https://example.org/\"><b>"),
    ));
    assert!(report.contains("&lt;b&gt;fog") && report.contains("<svg") && !report.contains("<b>"));
}
