//! The panels about equity: net health benefit by stratum, the gap in death rates, and health against equity.

use super::appraised::Appraised;
use crate::params::Scope;
use crate::params::strata::StratumLabels;
use crate::report::chart::{Bar, Bars, Chart, Curve, Plot, Point, Style, Tone};
use crate::report::choices::label;
use crate::report::equity::{aversion, gap};
use crate::report::format::{about, capitalised};
use crate::report::panels::panel::{Panel, Section};
use crate::report::panels::shared::Breakdown;
use crate::report::table::{Rank, Table};
use crate::study::Measure::{self, *};
use crate::study::Subject;

impl Appraised<'_> {
    /// What is recommended, or else the option with the greatest net benefit, with its name in a sentence.
    fn in_focus(&self) -> (Subject, String) {
        let (subject, mix) = self.decision.advised();
        match mix.shares.iter().any(|share| *share > 0.0) {
            true => (subject, "what is recommended".to_owned()),
            false => (self.ranked[0].clone(), label(self.ranked[0])),
        }
    }

    pub fn net_health(&self, strata: &Breakdown) -> Option<Panel> {
        let ((subject, name), ends) = (self.in_focus(), StratumLabels::of(&self.results.study.inputs));
        let net = |scope: &Scope, option: &Subject| {
            self.results.get(&NetHealthBenefit.of(scope).about(option)).filter(|own| own.value.is_finite())
        };
        let nets: Vec<_> =
            strata.scopes.iter().filter_map(|scope| Some((scope, net(scope, &subject)?))).collect();
        let title = match nets.iter().filter(|(_, net)| net.value > 0.0).count() {
            _ if nets.is_empty() => return None,
            0 => format!("No stratum gains more from {name} than its cost displaces"),
            count if count == nets.len() => {
                format!("Every stratum gains more from {name} than its cost displaces")
            }
            count => format!(
                "In {count} of the {} strata, the gain from {name} is more than its cost displaces",
                nets.len()
            ),
        };
        let scopes = || nets.iter().map(|(scope, _)| *scope);
        let headings = scopes().map(|scope| ends.label(scope)).chain(["All".to_owned()]);
        let mut table = Table::new(["Option".to_owned()].into_iter().chain(headings));
        for (rank, option) in self.with_mixes() {
            table.add(rank, option.label(), scopes().chain([&Scope::ALL]).map(|scope| net(scope, &option)));
        }
        let subtitle = format!(
            "Net health benefit: QALYs gained, less those that the net cost would have bought elsewhere at {} each. A stratum with more people has more of both.{}{}",
            self.threshold(),
            self.key_to_rows(),
            self.results.ranges_remark()
        );
        let bars = nets.iter().map(|(scope, net)| Bar::of(ends.label(scope), *net, Tone::Green)).collect();
        let chart = Chart::Bars(Bars::of_gains(bars, &[], "A net loss"));
        Some(Panel::new("net-health", title, subtitle, table).under(Section::Groups).with(chart))
    }

    pub fn gap(&self) -> Option<Panel> {
        let (subject, name) = self.in_focus();
        let title = format!("{name} {}", gap(self.results, &subject)?);
        let mut table = Table::new(["Option", "Gap without it", "Change in the gap"]);
        for (rank, option) in self.with_mixes() {
            table.add(
                rank,
                option.label(),
                [self.results.get(&SiiBefore.total()), self.at_best(SiiChange, &option, None)],
            );
        }
        let subtitle = format!(
            "The slope index: yearly coronary deaths per 100,000 among the most deprived less the least, standardised for age, within the horizon.{}{}",
            self.key_to_rows(),
            self.results.ranges_remark()
        );
        Some(Panel::new("gap", capitalised(&title), subtitle, table).under(Section::Groups))
    }

    pub fn equity_plane(&self) -> Option<Panel> {
        let meaning = aversion(self.results, self.decision)?;
        // Beside a law, services that are compared at one spend would be a single dot.
        let is_scaled = |option: &Subject| {
            self.model.scaled.iter().any(|(name, _)| *option == Subject::Policy(name.clone()))
        };
        let measures = [NetHealthBenefit, EquityEffect, EquityWeightedBenefit];
        let mut table = Table::new(["Option"].into_iter().chain(measures.map(Measure::label)));
        let (mut series, mut winners) = (Vec::new(), 0);
        for (rank, option) in self.with_mixes() {
            let figures = measures.map(|measure| self.get(measure, &option));
            let (y, x) = (figures[0]?.value, figures[1]?.value);
            table.add(rank, option.label(), figures);
            if rank != Rank::Item {
                continue;
            }
            winners += usize::from(x > 0.0 && y > 0.0);
            let text =
                format!("{}: {} QALYs of net health, and {} for equity", option.label(), about(y), about(x));
            let points = vec![Point { x, y, text, ..Point::default() }];
            let is_drawn = self.model.scaled.is_empty() || is_scaled(&option);
            series.extend(is_drawn.then(|| Curve { name: option.label(), style: Style::Cloud, points }));
        }
        let reach =
            |of: fn(&Point) -> f64| series.iter().map(|curve| of(&curve.points[0]).abs()).fold(1.0, f64::max);
        let (wide, high) = (reach(|point| point.x), reach(|point| point.y));
        series.extend([[(-wide, 0.0), (wide, 0.0)], [(0.0, -high), (0.0, high)]].map(Curve::guide));
        let plot = Plot {
            x_title: EquityEffect.label().to_owned(),
            y_title: NetHealthBenefit.label().to_owned(),
            is_percent: false,
            series,
        };
        let title =
            self.so_many(winners, ["adds both to health and to equity", "add both to health and to equity"]);
        let drawn = if self.model.scaled.is_empty() {
            ""
        } else {
            " The chart has the services, and the table every option."
        };
        let subtitle = format!(
            "Higher is more health in all, and further right is fairer. {meaning}{drawn}{}",
            self.key_to_rows()
        );
        Some(Panel::new("equity", title, subtitle, table).under(Section::Groups).with(Chart::Plot(plot)))
    }
}
