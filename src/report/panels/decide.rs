//! The panels of Decide.

use super::panel::{Panel, Section};
use super::shared::{self, Breakdown, itemised};
use crate::params::Name;
use crate::report::chart::{Bar, Bars, Chart, Curve, Plot, Point, Style, Tone};
use crate::report::format::{about, and, percent};
use crate::report::ranking::greatest_first;
use crate::report::scenario::{currency, money};
use crate::report::table::{Cell, Table};
use crate::study::Measure::{self, *};
use crate::study::{DecideOutline, Estimate, Results, Scale, Standing, Verdict, chances};

/// More of each option's draws than this would only hide the others.
const MOST_DOTS: usize = 150;
const THRESHOLD_STEPS: usize = 40;

fn label(name: &Name) -> String {
    name.as_policy().0
}

struct Appraised<'a> {
    results: &'a Results,
    model: &'a DecideOutline,
    verdict: &'a Verdict,
    /// The options besides current practice, from the greatest net benefit.
    ranked: Vec<&'a Name>,
}

pub fn panels(results: &Results, model: &DecideOutline, verdict: &Verdict) -> Vec<Option<Panel>> {
    let benefit =
        |name: &Name| results.get(&NetBenefit.total().item(name)).map_or(0.0, |estimate| estimate.value);
    let mut ranked: Vec<_> = verdict.options[1..].iter().collect();
    ranked.sort_by(|a, b| benefit(b).total_cmp(&benefit(a)));
    let all = Appraised { results, model, verdict, ranked };
    let mut panels = vec![
        Some(all.benefits()),
        all.budgets(),
        Some(all.options()),
        Some(all.effects()),
        Some(all.plane()),
        Some(all.spending()),
        Some(all.other_care()),
        all.acceptability(),
        all.information(),
    ];
    if verdict.terms.budget.is_some() {
        panels.swap(0, 1);
    }
    panels.extend(shared::breakdowns(results).map(|breakdown| Some(all.who_gains(&breakdown))));
    panels
}

impl Appraised<'_> {
    fn get(&self, measure: Measure, name: &Name) -> Option<Estimate> {
        self.results.get(&measure.total().item(name)).filter(|estimate| estimate.value.is_finite())
    }

    fn value(&self, measure: Measure, name: &Name) -> f64 {
        self.get(measure, name).map_or(0.0, |estimate| estimate.value)
    }

    fn money(&self, sum: f64) -> String {
        money(&self.results.study, sum)
    }

    fn currency(&self) -> &str {
        currency(&self.results.study)
    }

    fn benefits(&self) -> Panel {
        let (mut table, mut bars) =
            (Table::new(["Option", "Net benefit", "Chance that it is above zero"]), Vec::new());
        for name in &self.ranked {
            let chance = self
                .verdict
                .chance_worthwhile(name)
                .map_or(Cell::BLANK, |chance| Cell::Scaled(chance, Scale::Percent));
            table.line(label(name), [self.get(NetBenefit, name).into(), chance]);
            bars.extend(self.get(NetBenefit, name).map(|benefit| Bar::of(label(name), benefit, Tone::Green)));
        }
        let worthwhile = self.ranked.iter().filter(|name| self.value(NetBenefit, name) > 0.0).count();
        let title = format!("{worthwhile} of {} options are worth more than they cost", self.ranked.len());
        let subtitle = format!(
            "Net benefit of each by itself, in {}: its QALYs at {} each, less its net cost.{}",
            self.currency(),
            self.money(self.verdict.terms.threshold),
            self.results.ranges_remark()
        );
        Panel::new("net-benefit", title, subtitle, table)
            .under(Section::Lead)
            .with(Chart::Bars(Bars::new(bars, &[])))
    }

    fn budgets(&self) -> Option<Panel> {
        let steps = self.results.study.budget_steps();
        let (last, budget) = (steps.last()?, self.verdict.terms.budget);
        let (mut table, mut points) =
            (Table::new(["Policies", "Programme cost", "QALYs gained", "Net cost"]), Vec::new());
        for step in &steps {
            let names = if step.policies.is_empty() {
                "None".to_owned()
            } else {
                and(&step.policies.iter().map(label).collect::<Vec<_>>())
            };
            let text =
                format!("{names}: {} QALYs for {}", about(step.offer.qalys), self.money(step.programme_cost));
            points.push(Point { x: step.programme_cost, y: step.offer.qalys, text, ..Point::default() });
            table.line(
                names,
                [
                    Cell::Scaled(step.programme_cost, Scale::Money),
                    Cell::Scaled(step.offer.qalys, Scale::Count),
                    Cell::Scaled(step.offer.cost, Scale::Money),
                ],
            );
        }
        let mut series = vec![Curve { name: String::new(), style: Style::Steps, points }];
        series.extend(budget.map(|budget| {
            Curve::guide([0.0, last.offer.qalys].map(|y| (budget.min(1.1 * last.programme_cost), y)))
        }));
        let bought = budget
            .map_or(steps.iter().find(|step| step.offer.qalys >= last.offer.qalys / 2.0), |budget| {
                steps.iter().rfind(|step| step.programme_cost <= budget)
            })?;
        let title = format!(
            "{} buys {} of the most that can be gained",
            self.money(budget.unwrap_or(bought.programme_cost)),
            percent(bought.offer.qalys / last.offer.qalys.max(f64::MIN_POSITIVE))
        );
        let plot = Plot {
            x_title: format!("Budget, in {}", self.currency()),
            y_title: "QALYs gained".to_owned(),
            is_percent: false,
            series,
        };
        let subtitle = "The most QALYs that any set of policies gains within a budget for their discounted programme cost, at the best estimates. Every set was run through the model.";
        Some(Panel::new("budget", title, subtitle, table).under(Section::Lead).with(Chart::Plot(plot)))
    }

    fn standing(&self, name: &Name) -> String {
        let standing = self
            .verdict
            .options
            .iter()
            .position(|option| option == name)
            .map(|option| self.verdict.standings[option]);
        let (cost, qalys) = (self.value(NetCost, name), self.value(QalysGained, name));
        let against_today = match () {
            () if cost == 0.0 && qalys == 0.0 => return "No change".to_owned(),
            () if cost <= 0.0 && qalys > 0.0 => "Saves money and gains health".to_owned(),
            () if qalys > 0.0 => format!("{} a QALY against current practice", self.money(cost / qalys)),
            () => "Gains no health".to_owned(),
        };
        against_today
            + &match standing {
                Some(Standing::Dominated) => "; another option gains more for less".to_owned(),
                Some(Standing::ExtendedlyDominated) => {
                    "; a blend of two others gains more for the cost".to_owned()
                }
                Some(Standing::Frontier(Some(ratio))) => format!(
                    "; on the frontier, at {} for each QALY more than the option before",
                    self.money(ratio)
                ),
                _ => "; on the frontier".to_owned(),
            }
    }

    fn options(&self) -> Panel {
        let measures = [QalysGained, ProgrammeCost, NetCost];
        let mut table =
            Table::new(["Option"].into_iter().chain(measures.map(Measure::label)).chain(["In words"]));
        for name in &self.ranked {
            table.line(
                label(name),
                measures
                    .map(|measure| Cell::from(self.get(measure, name)))
                    .into_iter()
                    .chain([Cell::Text(self.standing(name))]),
            );
        }
        let subtitle = format!(
            "Discounted totals, in {}. A saving is below zero.{}",
            self.currency(),
            self.results.ranges_remark()
        );
        Panel::new("options", "Each option against current practice", subtitle, table)
    }

    fn effects(&self) -> Panel {
        let measures = [ChdDeathsPrevented, MiPrevented, StrokePrevented, CareCost];
        let mut table = Table::new(["Option"].into_iter().chain(measures.map(Measure::label)));
        self.ranked
            .iter()
            .for_each(|name| table.line(label(name), measures.map(|measure| self.get(measure, name))));
        let subtitle = format!(
            "Events over the whole period, and the discounted cost of care in {}.{}",
            self.currency(),
            self.results.ranges_remark()
        );
        Panel::new("effects", "What each option prevents", subtitle, table)
    }

    fn plane(&self) -> Panel {
        let (verdict, mut series, mut frontier) = (self.verdict, Vec::new(), Vec::new());
        let mut table = Table::new(["Option", "QALYs gained", "Net cost"]);
        for ((name, draws), standing) in verdict.options.iter().zip(&verdict.drawn).zip(&verdict.standings) {
            let (x, y) = (self.value(QalysGained, name), self.value(NetCost, name));
            let best = Point {
                x,
                y,
                text: format!("{}: {} QALYs, at a net cost of {}", label(name), about(x), self.money(y)),
                ..Point::default()
            };
            frontier.extend(matches!(standing, Standing::Frontier(_)).then(|| best.clone()));
            if *name != verdict.options[0] {
                let cloud = draws.iter().take(MOST_DOTS).map(|draw| Point {
                    x: draw.qalys,
                    y: draw.cost,
                    ..Point::default()
                });
                series.push(Curve {
                    name: label(name),
                    style: Style::Cloud,
                    points: [best].into_iter().chain(cloud).collect(),
                });
                table.line(label(name), [QalysGained, NetCost].map(|measure| self.get(measure, name)));
            }
        }
        frontier.sort_by(|a, b| a.x.total_cmp(&b.x));
        series.push(Curve { name: String::new(), style: Style::Guide, points: frontier });
        let saving = self
            .ranked
            .iter()
            .filter(|name| self.value(NetCost, name) < 0.0 && self.value(QalysGained, name) > 0.0)
            .count();
        let plot = Plot {
            x_title: "QALYs gained".to_owned(),
            y_title: format!("Net cost, in {}", self.currency()),
            is_percent: false,
            series,
        };
        let subtitle = format!(
            "Each large mark is an option, among its first {MOST_DOTS} draws. The line is the frontier: the options that are best at some threshold."
        );
        Panel::new(
            "plane",
            format!("{saving} of {} options gain health and save money", self.ranked.len()),
            subtitle,
            table,
        )
        .with(Chart::Plot(plot))
    }

    fn spending(&self) -> Panel {
        let (name, years) =
            (self.ranked[0], self.model.first_year..self.model.first_year + self.model.years as i32);
        let at = |measure: Measure, name: &Name, year| {
            self.results.get(&measure.total().item(name).year(Some(year)))
        };
        let headings = self
            .ranked
            .iter()
            .flat_map(|name| ["programme", "care"].map(|kind| format!("{}: {kind}", label(name))));
        let mut table = Table::new(["Year".to_owned()].into_iter().chain(headings));
        years.clone().for_each(|year| {
            table.line(
                year,
                self.ranked.iter().flat_map(|name| {
                    [ProgrammeSpending, CareSpending].map(|measure| at(measure, name, year))
                }),
            )
        });
        let curve = |(words, measure): (&str, Measure)| {
            let points = years
                .clone()
                .filter_map(|year| Some(Point::of(year.into(), at(measure, name, year)?, words)));
            Curve { name: words.to_owned(), style: Style::Trend, points: points.collect() }
        };
        let net = |year: &i32| {
            [ProgrammeSpending, CareSpending]
                .into_iter()
                .filter_map(|measure| at(measure, name, *year))
                .map(|estimate| estimate.value)
                .sum::<f64>()
        };
        let title = match years.clone().find(|year| net(year) < 0.0) {
            Some(year) => format!("{} saves more than it spends from {year}", label(name)),
            None => format!("{} spends more than it saves in every year", label(name)),
        };
        let series = [("Programme", ProgrammeSpending), ("Care", CareSpending)].map(curve).into();
        let plot = Plot {
            x_title: "Year".to_owned(),
            y_title: format!("{} a year", self.currency()),
            is_percent: false,
            series,
        };
        let subtitle = "Each year's spending against current practice, undiscounted, for the option with the greatest net benefit. A saving is below zero. The table has every option.";
        Panel::new("spending", title, subtitle, table).with(Chart::Plot(plot))
    }

    fn other_care(&self) -> Panel {
        let mut table =
            Table::new(["Option", "Care for other things", "Net benefit without it", "Net benefit with it"]);
        let mut turned = 0;
        for name in &self.ranked {
            let other = self.value(OtherCareCost, name);
            let without = self.value(NetBenefit, name)
                + if self.model.accounting.counts_other_care { other } else { 0.0 };
            turned += usize::from(without * (without - other) < 0.0);
            table.line(
                label(name),
                [
                    self.get(OtherCareCost, name).into(),
                    Cell::Scaled(without, Scale::Money),
                    Cell::Scaled(without - other, Scale::Money),
                ],
            );
        }
        let title = format!(
            "Counting care for other things changes the verdict on {turned} of {} options",
            self.ranked.len()
        );
        Panel::new(
            "other-care",
            title,
            format!("People who live longer need more care of every kind. In {}.", self.currency()),
            table,
        )
    }

    fn acceptability(&self) -> Option<Panel> {
        let (verdict, threshold) = (self.verdict, self.verdict.terms.threshold);
        let most = 3.0 * threshold.max(1000.0);
        let thresholds = (0..=THRESHOLD_STEPS)
            .map(|step| most * step as f64 / THRESHOLD_STEPS as f64)
            .filter(|_| !verdict.drawn[0].is_empty());
        let found: Vec<_> =
            thresholds.map(|threshold| (threshold, chances(&verdict.drawn, threshold))).collect();
        let mut table =
            Table::new(["Threshold".to_owned()].into_iter().chain(verdict.options.iter().map(label)));
        found.iter().for_each(|(threshold, chances)| {
            table.line(
                self.money(*threshold),
                chances.iter().map(|chance| Cell::Scaled(*chance, Scale::Percent)),
            )
        });
        let curve = |(option, name): (usize, &Name)| {
            let point = |(x, chances): &(f64, Vec<f64>)| Point {
                x: *x,
                y: chances[option],
                text: format!("{} at {}: {}", label(name), self.money(*x), percent(chances[option])),
                ..Point::default()
            };
            found.iter().any(|(_, chances)| chances[option] >= 0.01).then(|| Curve {
                name: label(name),
                style: Style::Trend,
                points: found.iter().map(point).collect(),
            })
        };
        let series = verdict.options.iter().enumerate().filter_map(curve).collect();
        let (name, chance) = verdict
            .options
            .iter()
            .filter_map(|name| Some((name, self.get(ChanceBest, name)?.value)))
            .max_by(|a, b| a.1.total_cmp(&b.1))?;
        let title = format!(
            "At {} a QALY, “{}” is best in {:.0}% of draws",
            self.money(threshold),
            label(name),
            chance * 100.0
        );
        let plot = Plot {
            x_title: format!("What a QALY is worth, in {}", self.currency()),
            y_title: "Chance of being the best single option".to_owned(),
            is_percent: true,
            series,
        };
        Some(
            Panel::new(
                "acceptability",
                title,
                "An option whose chance never reaches 1% is only in the table.",
                table,
            )
            .under(Section::Certainty)
            .with(Chart::Plot(plot)),
        )
    }

    fn information(&self) -> Option<Panel> {
        let all = self.get(Evpi, &Name::BLANK)?;
        let mut table = Table::new(["Inputs", "Value of knowing them"]);
        let mut groups: Vec<_> = itemised(self.results, Evppi)
            .map(|(figure, estimate)| (figure.item.label(), estimate, Tone::Plum))
            .collect();
        greatest_first(&mut groups, |item| item.1.value);
        groups.insert(0, ("All of them".to_owned(), all, Tone::Muted));
        groups.iter().for_each(|(label, estimate, _)| table.line(label, [Some(*estimate)]));
        let title = if all.value > 0.0 {
            format!("Certainty would be worth {}", self.money(all.value))
        } else {
            "More research would not change the best single option".to_owned()
        };
        let subtitle = format!(
            "The expected value of perfect information for choosing one option, in {}. The groups' values do not add up.",
            self.currency()
        );
        let bars = Bars::new(
            groups.into_iter().map(|(label, estimate, tone)| Bar::of(label, estimate, tone)).collect(),
            &[],
        );
        Some(Panel {
            chart: (all.value > 0.0).then_some(Chart::Bars(bars)),
            ..Panel::new("information", title, subtitle, table).under(Section::Certainty)
        })
    }

    fn who_gains(&self, breakdown: &Breakdown) -> Panel {
        let mut table =
            Table::new(["Group".to_owned()].into_iter().chain(self.ranked.iter().map(|name| label(name))));
        let gain = |scope, name| self.results.get(&QalysGained.of(scope).item(name));
        breakdown
            .scopes
            .iter()
            .for_each(|scope| table.line(scope, self.ranked.iter().map(|name| gain(scope, name))));
        let bars: Vec<_> = breakdown
            .scopes
            .iter()
            .filter_map(|scope| Some(Bar::of(scope, gain(scope, self.ranked[0])?, Tone::Green)))
            .collect();
        let title = format!("By {}, the most is gained in: {}", breakdown.name, shared::longest(&bars));
        let subtitle = format!(
            "QALYs gained from “{}”, where they are lived or credited. The table has every option.",
            label(self.ranked[0])
        );
        Panel::new(breakdown.id, title, subtitle, table)
            .under(Section::Groups)
            .with(Chart::Bars(Bars::new(bars, &[])))
    }
}
