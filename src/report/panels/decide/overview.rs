//! The options in one small table, for someone who has two minutes.

use super::appraised::Appraised;
use crate::report::choices::members;
use crate::report::format::{about, capitalised, significant};
use crate::report::panels::panel::Panel;
use crate::report::scenario::{prices, span};
use crate::report::table::{Cell, Rank, Table};
use crate::scenario::Objective;
use crate::study::Measure::*;
use crate::study::{Outline, Results, Subject};

const MOST_OPTIONS: usize = 9;

fn signed(value: f64) -> String {
    if value == 0.0 {
        "0".to_owned()
    } else {
        format!("{}{}", if value < 0.0 { "−" } else { "" }, about(value.abs()))
    }
}

impl Appraised<'_> {
    /// Those who start it. Nobody starts a law, so that has those whom it covers in an average year.
    fn treated(&self, option: &Subject) -> Option<f64> {
        let covered = || Some(self.get(PeopleOn, option)?.value / self.model.years as f64);
        self.get(PeopleStarted, option).map(|own| own.value).or_else(covered)
    }

    fn in_brief(&self, option: &Subject, treated: Option<f64>) -> Vec<Cell> {
        let value = |measure| self.value(measure, option);
        let (spent, net, qalys) = (value(ProgrammeCost), value(NetCost), value(QalysGained));
        let ratio = match Cell::cost_for_a_qaly(net, qalys) {
            Cell::Scaled(ratio, _) => self.money(ratio),
            words => words.text(),
        };
        let gap = self.results.get(&SiiBefore.total()).map(|before| {
            match 100.0 * value(SiiChange) / before.value {
                change if change < 0.0 => format!("−{}%", significant(-change, 2)),
                change if change > 0.0 => format!("+{}%", significant(change, 2)),
                _ => "None".to_owned(),
            }
        });
        let cells = [
            treated.map_or("–".to_owned(), signed),
            self.money(spent),
            self.money(spent - net),
            signed(value(MiPrevented) + value(StrokePrevented)),
            signed(value(DeathsPrevented)),
            ratio,
        ];
        cells.into_iter().chain(gap).map(Cell::Text).collect()
    }
}

pub fn overview(results: &Results) -> Option<Panel> {
    let (Outline::Decide(model), Some(decision)) = (results.study.outline(), &results.decision) else {
        return None;
    };
    let (all, (advised, mix)) = (Appraised::new(results, model, decision), decision.advised());
    let headings = [
        "Option",
        "People treated",
        "Spend",
        "Savings",
        "Heart attacks and strokes prevented",
        "Deaths prevented",
        "Cost for a QALY",
    ];
    let gap = results.get(&SiiBefore.total()).map(|_| "Effect on the gap");
    let mut table = Table::new(headings.into_iter().chain(gap));
    let funded: Vec<_> =
        decision.policies().map(|(own, _)| own).zip(&mix.shares).filter(|(_, share)| **share > 0.0).collect();
    let falls_short = decision.verdict.terms.objective == Objective::Target
        && decision.reach.as_ref().is_some_and(|reach| !reach.is_enough);
    let status = if falls_short { "Nearest to the target" } else { "Recommended" };
    let whole = if let [(only, 1.0)] = funded[..] { Some(only) } else { None };
    if let Some(names) = members(decision, &mix.shares).filter(|_| whole.is_none()) {
        let label = if funded.len() > 2 { format!("the {} policies together", funded.len()) } else { names };
        // People can be on several policies, so theirs do not add up.
        let treated = if let [(only, share)] = funded[..] {
            all.treated(only).map(|people| share * people)
        } else {
            None
        };
        table.add(Rank::Total, format!("{status}: {label}"), all.in_brief(&advised, treated));
    }
    let mut options = all.ranked.clone();
    options.sort_by_key(|option| funded.iter().all(|(own, _)| own != option));
    for option in options.iter().take(MOST_OPTIONS) {
        let (rank, label) = match whole == Some(option) {
            true => (Rank::Total, format!("{status}: {}", option.label())),
            false if funded.len() > 1 && funded.iter().any(|(own, _)| own == option) => {
                (Rank::Item, format!("{} (included)", option.label()))
            }
            false => (Rank::Item, option.label()),
        };
        table.add(rank, label, all.in_brief(option, all.treated(option)));
    }
    let remarks = [
        Some(format!("Totals {} against current practice, each option by itself.", span(model.first_year, model.years))),
        Some(format!("Money is discounted, in {}, and savings are for life: they are below zero where longer lives need more care.", prices(&results.study))),
        (decision.verdict.draws() > 0).then(|| "Money is the mean of the draws, so it differs from the best estimates that a budget is set by.".to_owned()),
        Some("People treated are those who start, or those whom a law covers in an average year. A QALY is a year in full health.".to_owned()),
        gap.map(|_| "The gap is in coronary death rates, between the most and the least deprived; below zero it narrows.".to_owned()),
        (options.len() > MOST_OPTIONS).then(|| format!("The appendix has {} more options.", options.len() - MOST_OPTIONS)),
    ];
    let subtitle =
        remarks.into_iter().flatten().map(|words| capitalised(&words)).collect::<Vec<_>>().join(" ");
    (!options.is_empty()).then(|| Panel::new("overview", "The options", subtitle, table))
}
