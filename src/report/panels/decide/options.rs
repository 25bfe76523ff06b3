//! The panels about each option by itself.

use super::appraised::Appraised;
use crate::params::strata::StratumLabels;
use crate::report::chart::{Bar, Bars, Chart, Curve, Plot, Point, Style, Tone};
use crate::report::format::about;
use crate::report::panels::leader::most_gained;
use crate::report::panels::panel::{Panel, Section};
use crate::report::panels::shared::{self, Breakdown};
use crate::report::table::{Cell, Rank, Table};
use crate::study::Measure::{self, *};
use crate::study::{Equity, Funding, Scale, Standing, Subject};

/// More of each option's draws than this would only hide the others.
const MOST_DOTS: usize = 150;

impl Appraised<'_> {
    pub fn benefits(&self) -> Panel {
        let (mut table, mut bars) =
            (Table::new(["Option", "Net benefit", "Chance that it is above zero"]), Vec::new());
        for option in &self.ranked {
            table.line(
                option.label(),
                [NetBenefit, ChanceWorthwhile].map(|measure| self.get(measure, option)),
            );
            bars.extend(
                self.get(NetBenefit, option).map(|benefit| Bar::of(option.label(), benefit, Tone::Green)),
            );
        }
        let worthwhile = self.ranked.iter().filter(|option| self.value(NetBenefit, option) > 0.0).count();
        let title =
            self.so_many(worthwhile, ["is worth more than it costs", "are worth more than they cost"]);
        let subtitle = format!(
            "Net benefit of each by itself, in {}: its QALYs at {} each, less its net cost.{}",
            self.currency(),
            self.threshold(),
            self.basis()
        );
        Panel::new("net-benefit", title, subtitle, table)
            .under(Section::Lead)
            .with(Chart::Bars(Bars::of_gains(bars, &[], "A net loss")))
    }

    fn standing(&self, option: &Subject) -> String {
        let standing = self
            .decision
            .subjects
            .iter()
            .position(|own| own == option)
            .map(|option| self.verdict.standings[option]);
        let (cost, qalys) = (self.value(NetCost, option), self.value(QalysGained, option));
        let against_today = match () {
            () if cost == 0.0 && qalys == 0.0 => return "No change".to_owned(),
            () if cost <= 0.0 && qalys > 0.0 => "Saves money and gains health".to_owned(),
            () if qalys > 0.0 => format!("{} a QALY against current practice", self.money(cost / qalys)),
            () => "Gains no health".to_owned(),
        };
        let is_too_dear = self.decision.subjects.iter().zip(&self.verdict.options).any(|(own, prospect)| {
            own == option
                && prospect.funding == Funding::Whole
                && !self.verdict.terms.affords(&prospect.expected_outcome())
        });
        against_today
            + &match standing {
                _ if is_too_dear => "; it costs more than the whole budget".to_owned(),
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

    pub fn options(&self) -> Panel {
        let measures = [QalysGained, ProgrammeCost, NetCost];
        let mut table =
            Table::new(["Option"].into_iter().chain(measures.map(Measure::label)).chain(["In words"]));
        for option in &self.ranked {
            table.line(
                option.label(),
                measures
                    .map(|measure| Cell::from(self.get(measure, option)))
                    .into_iter()
                    .chain([Cell::Text(self.standing(option))]),
            );
        }
        for mix in self.mixes() {
            let figures = measures.map(|measure| Cell::from(self.get(measure, &mix)));
            table.add(Rank::Total, mix.label(), figures.into_iter().chain(["Run as a whole".into()]));
        }
        let subtitle = format!(
            "Discounted totals, in {}. A saving is below zero.{}{}",
            self.currency(),
            self.basis(),
            self.key_to_rows()
        );
        Panel::new("options", "Each option against current practice", subtitle, table)
    }

    pub fn effects(&self) -> Panel {
        let measures = [DeathsPrevented, ChdDeathsPrevented, MiPrevented, StrokePrevented, LifeYearsGained];
        let mut table = Table::new(["Option"].into_iter().chain(measures.map(Measure::label)));
        for (rank, option) in self.with_mixes() {
            table.add(rank, option.label(), measures.map(|measure| self.get(measure, &option)));
        }
        let subtitle = format!(
            "Events within the horizon, and life-years for life, undiscounted, at the best estimates.{}{}",
            self.key_to_rows(),
            self.results.ranges_remark()
        );
        Panel::new("effects", "What each option prevents", subtitle, table)
    }

    pub fn plane(&self) -> Panel {
        let (verdict, mut series, mut frontier) = (self.verdict, Vec::new(), Vec::new());
        let mut table = Table::new(["Option", "QALYs gained", "Net cost"]);
        for ((option, prospect), standing) in
            self.decision.subjects.iter().zip(&verdict.options).zip(&verdict.standings)
        {
            let (x, y) = (self.value(QalysGained, option), self.value(NetCost, option));
            let best = Point {
                x,
                y,
                text: format!("{}: {} QALYs, at a net cost of {}", option.label(), about(x), self.money(y)),
                ..Point::default()
            };
            frontier.extend(matches!(standing, Standing::Frontier(_)).then(|| best.clone()));
            if *option != Subject::CurrentPractice {
                let cloud = prospect.draws.iter().take(MOST_DOTS).map(|draw| Point {
                    x: draw.qalys,
                    y: draw.cost,
                    ..Point::default()
                });
                series.push(Curve {
                    name: option.label(),
                    style: Style::Cloud,
                    points: [best].into_iter().chain(cloud).collect(),
                });
                table.line(option.label(), [QalysGained, NetCost].map(|measure| self.get(measure, option)));
            }
        }
        frontier.sort_by(|a, b| a.x.total_cmp(&b.x));
        let of_frontier = match frontier.len() {
            0 | 1 => "One option gains more and costs less than any other, so there is no frontier to draw.",
            _ => "The solid line is the frontier: the options that are best at some threshold.",
        };
        series.push(threshold_line(&series, verdict.terms.threshold));
        series.extend((frontier.len() > 1).then(|| Curve {
            name: String::new(),
            style: Style::Guide,
            points: frontier,
        }));
        let saving = self
            .ranked
            .iter()
            .filter(|option| self.value(NetCost, option) < 0.0 && self.value(QalysGained, option) > 0.0)
            .count();
        let plot = Plot {
            x_title: "QALYs gained".to_owned(),
            y_title: format!("Net cost, in {}", self.currency()),
            is_percent: false,
            series,
        };
        let subtitle = format!(
            "Each large mark is an option, among some of its draws. Below the dashed line it is worth its cost, at {} a QALY. {of_frontier}",
            self.threshold()
        );
        Panel::new(
            "plane",
            self.so_many(saving, ["gains health and saves money", "gain health and save money"]),
            subtitle,
            table,
        )
        .with(Chart::Plot(plot))
    }

    pub fn other_care(&self) -> Panel {
        let mut table =
            Table::new(["Option", "Care for other things", "Net benefit without it", "Net benefit with it"]);
        let mut turned = 0;
        for option in &self.ranked {
            let other = self.value(OtherCareCost, option);
            let without = self.value(NetBenefit, option)
                + if self.model.accounting.counts_other_care { other } else { 0.0 };
            turned += usize::from(without * (without - other) < 0.0);
            table.line(
                option.label(),
                [
                    self.get(OtherCareCost, option).into(),
                    Cell::Scaled(without, Scale::Money),
                    Cell::Scaled(without - other, Scale::Money),
                ],
            );
        }
        let title = self.so_many(turned, ["changes its verdict", "change their verdict"])
            + " if care for other things is counted";
        Panel::new(
            "other-care",
            title,
            format!("People who live longer need more care of every kind. In {}.", self.currency()),
            table,
        )
    }

    pub fn who_gains(&self, breakdown: &Breakdown) -> Panel {
        let mut table = Table::new(
            ["Group".to_owned()].into_iter().chain(self.ranked.iter().map(|option| option.label())),
        );
        let ends = StratumLabels::of(&self.results.study.inputs);
        let gain = |scope, option| self.results.get(&QalysGained.of(scope).about(option));
        breakdown.scopes.iter().for_each(|scope| {
            table.line(ends.label(scope), self.ranked.iter().map(|option| gain(scope, option)))
        });
        let bars: Vec<_> = breakdown
            .scopes
            .iter()
            .filter_map(|scope| Some(Bar::of(ends.label(scope), gain(scope, self.ranked[0])?, Tone::Green)))
            .collect();
        let title = most_gained(breakdown.name, &shared::values(&bars));
        let missing = Equity::of(&self.results.study.inputs).err().filter(|_| breakdown.is_by_stratum());
        let subtitle = format!(
            "QALYs gained from “{}”, where they are lived or credited. The table has every option.{}",
            self.ranked[0].label(),
            missing.map(|missing| format!(" {missing}")).unwrap_or_default()
        );
        Panel::new(breakdown.id, title, subtitle, table)
            .under(Section::Groups)
            .with(Chart::Bars(Bars::of_gains(bars, &[], "QALYs lost")))
    }
}

/// From no change to where it leaves the room that the options take up.
fn threshold_line(options: &[Curve], threshold: f64) -> Curve {
    let points = || options.iter().flat_map(|curve| &curve.points);
    let widest = points().map(|point| point.x).fold(0.0, f64::max);
    let (lowest, highest) =
        points().fold((0.0, 0.0), |(low, high), point| (point.y.min(low), point.y.max(high)));
    let x = widest.min(highest.max((highest - lowest) / 3.0) / threshold.max(1.0));
    Curve { style: Style::Dashes, ..Curve::guide([(0.0, 0.0), (x, x * threshold)]) }
}
