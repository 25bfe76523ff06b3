//! The panels about the set that is chosen: what each budget buys, and how sure the choice is.

use super::appraised::Appraised;
use crate::report::chart::{Bar, Bars, Chart, Curve, Plot, Point, Style, Tone};
use crate::report::choices::share_of_draws;
use crate::report::format::{about, percent};
use crate::report::greatest_first;
use crate::report::panels::panel::{Panel, Section};
use crate::report::panels::shared::itemised;
use crate::report::scenario::given_money;
use crate::report::table::{Cell, Table};
use crate::scenario::Objective;
use crate::study::Measure::{EvpiMix, EvppiMix};
use crate::study::{Offer, Ranges, Scale, Subject};

const THRESHOLD_STEPS: usize = 40;

impl Appraised<'_> {
    /// Services that are scaled to a yearly sum say nothing of other budgets.
    pub fn budgets(&self) -> Option<Panel> {
        let terms = Some(self.verdict.terms)
            .filter(|terms| terms.yearly_budget.is_none() && self.model.scaled.is_empty())?;
        // It runs twenty mixes, which a slider should not wait for.
        if terms.budget.is_none()
            && self.results.study.focus.draws > 0
            && self.results.ranged.ranges == Ranges::None
        {
            return None;
        }
        let steps = self.decision.steps(&self.results.study);
        let most = steps
            .last()
            .map(|last| last.expected.offer)
            .filter(|most| terms.worth(*most) > 0.0 && most.spend > 0.0)?;
        let (aim, y_title) = match terms.objective {
            Objective::Target => return None,
            Objective::NetBenefit => ("net benefit", format!("Net benefit, in {}", self.currency())),
            Objective::Equity => {
                ("equity-weighted benefit", format!("Equity-weighted benefit, in {}", self.currency()))
            }
            Objective::Qalys => ("QALYs", "QALYs gained".to_owned()),
        };
        let mut table =
            Table::new(["Policies", "Cost to the budget", "QALYs gained", "Net cost", "Net benefit"]);
        let mut points = Vec::new();
        for step in &steps {
            let (names, offer @ Offer { cost, qalys, spend, .. }) = (self.members(step), step.expected.offer);
            let text = format!("{names}: {} QALYs for {}", about(qalys), self.money(spend));
            points.push(Point { x: spend, y: terms.worth(offer), text, ..Point::default() });
            let [spend, cost, benefit] =
                [spend, cost, offer.net_benefit(terms.threshold)].map(|sum| Cell::Scaled(sum, Scale::Money));
            table.line(names, [spend, Cell::Scaled(qalys, Scale::Count), cost, benefit]);
        }
        let mut series = vec![Curve { name: String::new(), style: Style::Steps, points }];
        let guide =
            |budget: f64| Curve::guide([0.0, terms.worth(most)].map(|y| (budget.min(1.1 * most.spend), y)));
        series.extend(terms.budget.map(guide));
        let bought = match terms.budget {
            Some(_) => self.verdict.chosen.expected.offer,
            None => steps
                .iter()
                .map(|step| step.expected.offer)
                .find(|offer| offer.spend > 0.0 && terms.worth(*offer) >= terms.worth(most) / 2.0)?,
        };
        let title = format!(
            "{} buys {} of the {aim} that any budget could",
            terms
                .budget
                .map_or_else(|| self.money(bought.spend), |budget| given_money(&self.results.study, budget)),
            percent(terms.worth(bought) / terms.worth(most))
        );
        let plot =
            Plot { x_title: format!("Budget, in {}", self.currency()), y_title, is_percent: false, series };
        let subtitle = format!(
            "The best mix for each of some budgets, which must cover the discounted programme cost that industry does not. Each mix was run through the model as a whole.{}",
            if self.verdict.draws() == 0 { self.basis() } else { " These are means of the draws." }
        );
        Some(Panel::new("budget", title, subtitle, table).under(Section::Lead).with(Chart::Plot(plot)))
    }

    pub fn acceptability(&self) -> Option<Panel> {
        let threshold = self.verdict.terms.threshold;
        let policies: Vec<_> =
            self.decision.policies().filter(|(_, own)| own.best != Offer::default()).collect();
        let chances = |threshold| {
            policies.iter().map(|(_, own)| own.chance_worthwhile(threshold)).collect::<Option<Vec<_>>>()
        };
        let thresholds = (0..=THRESHOLD_STEPS)
            .map(|step| 3.0 * threshold.max(1000.0) * step as f64 / THRESHOLD_STEPS as f64);
        let found: Vec<_> =
            thresholds.map(|threshold| Some((threshold, chances(threshold)?))).collect::<Option<_>>()?;
        let mut table = Table::new(
            ["Threshold".to_owned()].into_iter().chain(policies.iter().map(|(option, _)| option.label())),
        );
        for (threshold, chances) in &found {
            table.line(threshold, chances.iter().map(|chance| Cell::Scaled(*chance, Scale::Percent)));
        }
        let curve = |(policy, (option, _)): (usize, &(&Subject, _))| {
            let point = |(x, chances): &(f64, Vec<f64>)| {
                let text = format!(
                    "{} at {}: {}",
                    option.label(),
                    given_money(&self.results.study, *x),
                    share_of_draws(chances[policy])
                );
                Point { x: *x, y: chances[policy], text, ..Point::default() }
            };
            Curve { name: option.label(), style: Style::Trend, points: found.iter().map(point).collect() }
        };
        let (least, chance) =
            chances(threshold)?.into_iter().enumerate().min_by(|a, b| a.1.total_cmp(&b.1))?;
        let subject = if chance < 1.0 {
            format!("“{}”", policies[least].0.label())
        } else {
            "each policy".to_owned()
        };
        let title = format!(
            "At {} a QALY, {subject} is worth its cost in {}",
            self.threshold(),
            share_of_draws(chance)
        );
        let plot = Plot {
            x_title: format!("What a QALY is worth, in {}", self.currency()),
            y_title: "Chance of being worth its cost".to_owned(),
            is_percent: true,
            series: policies.iter().enumerate().map(curve).collect(),
        };
        let subtitle = "The share of draws in which each policy, by itself, has a net benefit above zero. The policies are not rivals, so the shares do not add up.";
        Some(
            Panel::new("acceptability", title, subtitle, table)
                .under(Section::Certainty)
                .with(Chart::Plot(plot)),
        )
    }

    pub fn information(&self) -> Option<Panel> {
        let all = self.get(EvpiMix, &Subject::All)?;
        let mut table = Table::new(["Inputs", "Value of knowing them"]);
        let mut groups: Vec<_> = itemised(self.results, EvppiMix)
            .map(|(figure, estimate)| (figure.subject.label(), estimate, Tone::Plum))
            .collect();
        greatest_first(&mut groups, |item| item.1.value);
        groups.insert(0, ("All of them".to_owned(), all, Tone::Muted));
        groups.iter().for_each(|(label, estimate, _)| table.line(label, [Some(*estimate)]));
        let title = if all.value > 0.0 {
            format!("Certainty about the inputs would be worth {}", self.money(all.value))
        } else {
            "None of these draws would change the set that is chosen".to_owned()
        };
        let subtitle = format!(
            "The expected value of perfect information for choosing the set of policies, in {}: the most that research could be worth. The groups' values do not add up.",
            self.currency()
        );
        let bars = groups.into_iter().map(|(label, estimate, tone)| Bar::of(label, estimate, tone)).collect();
        Some(Panel {
            chart: (all.value > 0.0).then_some(Chart::Bars(Bars::new(bars, &[]))),
            ..Panel::new("information", title, subtitle, table).under(Section::Certainty)
        })
    }
}
