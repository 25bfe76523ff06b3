//! The business case: each year's spending and savings, when it pays back, and who pays.

use super::appraised::Appraised;
use crate::report::chart::{Chart, Curve, Plot, Point, Style};
use crate::report::choices::payback;
use crate::report::panels::panel::{Panel, Section};
use crate::report::table::{Rank, Table};
use crate::scenario::Perspective;
use crate::study::Measure::{self, *};
use crate::study::{Estimate, Subject};

type Yearly<'a> = &'a dyn Fn(i32) -> Option<Estimate>;

impl Appraised<'_> {
    /// Of what the budget pays for, or if nothing is recommended, of the option that comes nearest.
    pub fn business_case(&self) -> Option<Panel> {
        let (mix, members) = self.decision.paid_for();
        let (subject, what) = match members.shares.iter().any(|share| *share > 0.0) {
            true => (mix, self.members(members)),
            false => (self.ranked[0].clone(), self.ranked[0].label()),
        };
        let title = format!(
            "{} {}",
            match subject {
                Subject::BestMix => "what is recommended",
                Subject::BudgetMix => "the health budget's part of what is recommended",
                _ => &what,
            },
            payback(self.results, self.model, &subject)?
        );
        let at = |measure, year| self.at_best(measure, &subject, Some(year));
        let saved = |year| at(CareSpending, year).map(negated);
        let lines: [(&str, Yearly); 3] = [
            ("Spending", &|year| at(ProgrammeSpending, year)),
            ("Care saved", &saved),
            ("Running total", &|year| at(RunningTotal, year)),
        ];
        let mut table = Table::new(["Year"].into_iter().chain(lines.map(|(name, _)| name)));
        self.years().for_each(|year| table.line(year, lines.map(|(_, of)| of(year))));
        let curve = |(name, of): (&str, Yearly)| Curve {
            name: name.to_owned(),
            style: Style::Trend,
            points: self.years().filter_map(|year| Some(Point::of(year.into(), of(year)?, name))).collect(),
        };
        let plot = Plot {
            x_title: "Year".to_owned(),
            y_title: self.currency().to_owned(),
            is_percent: false,
            series: lines.map(curve).into(),
        };
        let payer =
            if self.value(IndustryCost, &subject) > 0.0 { " Spending includes industry's." } else { "" };
        let subtitle = format!(
            "{what}: each year's spending and health care saved, undiscounted, at the best estimates. It has paid back once their running total stays above zero.{payer}{}",
            self.results.ranges_remark()
        );
        let section =
            if self.verdict.terms.yearly_budget.is_some() { Section::Alongside } else { Section::Money };
        Some(Panel::new("spending", title, subtitle, table).under(section).with(Chart::Plot(plot)))
    }

    pub fn paybacks(&self) -> Panel {
        let mut table = Table::new([
            "Option",
            "Payback year",
            "Chance that it is within the horizon",
            "Care saved for each 1 spent",
        ]);
        for (rank, option) in self.with_mixes() {
            let cells = [
                self.at_best(PaybackYear, &option, None),
                self.get(ChanceOfPayback, &option),
                self.get(ReturnOnSpending, &option),
            ];
            table.add(rank, option.label(), cells);
        }
        let paying = self.ranked.iter().filter(|option| self.get(PaybackYear, option).is_some()).count();
        let title = format!("{} by {}", self.so_many(paying, ["pays back", "pay back"]), self.years().end());
        let subtitle = format!(
            "In health care alone, against the whole of the programme's cost. The return is discounted, and leaves out what is saved after the horizon.{}{}",
            self.key_to_rows(),
            self.results.ranges_remark()
        );
        Panel::new("payback", title, subtitle, table).under(Section::Money)
    }

    pub fn payers(&self) -> Panel {
        let columns = [
            ("Health budget: the programme", BudgetCost),
            ("Industry: the programme", IndustryCost),
            ("Health care", CareCost),
            ("Social care", SocialCareCost),
            ("Lost earnings", LostWorkCost),
        ];
        let is_given = |(_, measure): &(&str, Measure)| {
            self.ranked.iter().any(|option| self.value(*measure, option) != 0.0)
        };
        let columns: Vec<_> = columns.into_iter().filter(is_given).collect();
        let mut table = Table::new(["Option"].into_iter().chain(columns.iter().map(|(heading, _)| *heading)));
        for (rank, option) in self.with_mixes() {
            table.add(rank, option.label(), columns.iter().map(|(_, measure)| self.get(*measure, &option)));
        }
        let wider = match (self.model.has_wider_costs, self.model.accounting.perspective) {
            (false, _) => "This model has no costs of social care or lost work.",
            (true, Perspective::Health) => {
                "Social care and earnings lost to illness are shown here, and are not in the net cost."
            }
            (true, Perspective::Society) => "Social care and earnings lost to illness count in the net cost.",
        };
        let subtitle = format!(
            "Discounted totals for life, in {}. A saving is below zero. A budget need cover only the health budget's part. {wider}{}{}",
            self.currency(),
            self.basis(),
            self.key_to_rows()
        );
        Panel::new("payers", "Who pays, and who saves", subtitle, table).under(Section::Money)
    }

    pub fn by_year(&self) -> Panel {
        let columns = [
            (QalysGained, Some(QalysAfterHorizon)),
            (LifeYearsGained, Some(LifeYearsAfterHorizon)),
            (MiPrevented, None),
            (StrokePrevented, None),
            (ChdDeathsPrevented, None),
            (DeathsPrevented, None),
            (ProgrammeSpending, None),
            (CareSpending, None),
        ];
        let mut table =
            Table::new(["Option and year"].into_iter().chain(columns.map(|(measure, _)| measure.label())));
        for option in &self.ranked {
            table.add(
                Rank::Total,
                option.label(),
                columns.map(|(measure, _)| self.at_best(measure, option, None)),
            );
            for year in self.years() {
                table.add(
                    Rank::Part,
                    year,
                    columns.map(|(measure, _)| self.at_best(measure, option, Some(year))),
                );
            }
            table.add(
                Rank::Part,
                "After the horizon",
                columns.map(|(_, after)| self.at_best(after?, option, None)),
            );
        }
        let curve = |option: &&Subject| {
            let point = |year: i32| {
                Some(Point::of(year.into(), self.at_best(QalysGained, option, Some(year))?, &option.label()))
            };
            let points = self.years().filter_map(point).map(|point| Point { interval: None, ..point });
            Curve { name: option.label(), style: Style::Trend, points: points.collect() }
        };
        let series = self.ranked.iter().map(curve).collect();
        let plot = Plot {
            x_title: "Year".to_owned(),
            y_title: "QALYs gained".to_owned(),
            is_percent: false,
            series,
        };
        let has_losses = self.ranked.iter().any(|option| {
            self.years()
                .filter_map(|year| self.at_best(QalysGained, option, Some(year)))
                .any(|own| own.value < 0.0)
        });
        let subtitle = format!(
            "Discounted QALYs, at the best estimates. The table adds life-years, events and spending, and what falls after the horizon, with which the years add up to the total.{}",
            if has_losses {
                " A drug can be below zero at first: the bother of a daily pill is felt at once, and the years that it saves come later."
            } else {
                ""
            }
        );
        Panel::new("by-year", "What each option gains, year by year", subtitle, table).with(Chart::Plot(plot))
    }
}

fn negated(estimate: Estimate) -> Estimate {
    Estimate {
        value: -estimate.value,
        interval: estimate.interval.map(|(low, high)| (-high, -low)),
        ..estimate
    }
}
