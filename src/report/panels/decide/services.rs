//! The panels about services: what the same money buys from each, how to divide it, and the people at each step.

use super::appraised::Appraised;
use crate::report::chart::{Bar, Bars, Chart, Tone};
use crate::report::choices::{budgets, label, yearly_spending};
use crate::report::format::{about, percent};
use crate::report::greatest_first;
use crate::report::panels::leader::Leader;
use crate::report::panels::panel::{Panel, Section};
use crate::report::panels::shared;
use crate::report::scenario::{given_money, span};
use crate::report::table::{Cell, Rank, Table};
use crate::study::Measure::*;
use crate::study::{Funding, Scale, Scaled, Subject};

impl Appraised<'_> {
    pub fn equal_spend(&self) -> Option<Panel> {
        let spend = self.model.accounting.spend.filter(|_| !self.model.scaled.is_empty())?;
        let mut services: Vec<_> =
            self.model.scaled.iter().map(|(name, scaled)| (Subject::Policy(name.clone()), *scaled)).collect();
        greatest_first(&mut services, |(service, _)| self.value(QalysGained, service));
        let mut table = Table::new([
            "Service",
            "QALYs gained",
            "People starting a year",
            "Net cost",
            "Cost for a QALY",
            "Payback year",
            "Spending in its dearest year",
            "Room to grow",
        ]);
        let mut bars = Vec::new();
        for (service, scaled) in &services {
            let (qalys, cost) = (self.value(QalysGained, service), self.value(NetCost, service));
            let (name, room) = match scaled {
                Scaled::To(_) => (service.label(), "Yes".to_owned()),
                Scaled::Unaffordable => {
                    (format!("{} (cannot run)", service.label()), "Its fixed costs take it all".to_owned())
                }
                Scaled::OutOfPeople { spent, .. } => (
                    format!("{} (runs out of people)", service.label()),
                    format!("It runs out of people at {} a year", self.money(spent * spend)),
                ),
            };
            let ratio = Cell::cost_for_a_qaly(cost, qalys);
            let starters =
                Cell::Scaled(self.value(PeopleStarted, service) / self.model.years as f64, Scale::Count);
            let [gained, net] = [QalysGained, NetCost].map(|measure| self.get(measure, service));
            let payback = self.at_best(PaybackYear, service, None);
            let dearest =
                self.dearest_year(service).map_or(Cell::BLANK, |(_, sum)| Cell::Scaled(sum, Scale::Money));
            table.line(
                service.label(),
                [gained.into(), starters, net.into(), ratio, payback.into(), dearest, Cell::Text(room)],
            );
            bars.extend(gained.map(|gained| Bar::of(name, gained, Tone::Green)));
        }
        let gains: Vec<_> =
            services.iter().map(|(service, _)| (label(service), self.value(QalysGained, service))).collect();
        let leader = match Leader::of_gains(&gains).filter(|leader| !leader.is_below_zero) {
            None => "no service gains health".to_owned(),
            Some(_) if gains.len() == 1 => format!("{} gains {} QALYs", gains[0].0, about(gains[0].1)),
            Some(leader) => leader.does_most("good"),
        };
        let subtitle = format!(
            "QALYs gained by each service alone, scaled to spend that much in an average year {}. Money is in {}.{}",
            span(self.model.first_year, self.model.years),
            self.currency(),
            self.basis()
        );
        let but = services.first().and_then(|(first, _)| self.why_passed_over(first)).unwrap_or_default();
        let title = format!("for {} a year, {leader}{but}", given_money(&self.results.study, spend));
        let chart = Chart::Bars(Bars::of_gains(shared::ranked(bars), &[], "QALYs lost"));
        Some(Panel::new("equal-spend", title, subtitle, table).under(Section::Lead).with(chart))
    }

    fn dearest_year(&self, option: &Subject) -> Option<(i32, f64)> {
        let in_year = |year| Some((year, self.at_best(BudgetSpending, option, Some(year))?.value));
        self.years().filter_map(in_year).max_by(|a, b| a.1.total_cmp(&b.1))
    }

    /// Why the service that gains most at equal spend is not recommended, as it follows that claim.
    fn why_passed_over(&self, service: &Subject) -> Option<String> {
        let (index, (_, prospect)) =
            self.decision.policies().enumerate().find(|(_, (own, _))| *own == service)?;
        let (terms, (year, most)) = (self.verdict.terms, self.dearest_year(service)?);
        Some(match () {
            () if self.verdict.chosen.has(index) || prospect.expected().qalys <= 0.0 => return None,
            () if terms.worth(prospect.expected()) <= 0.0 => {
                format!(", but is not worth its cost at {} a QALY", self.threshold())
            }
            () if terms.yearly_budget.is_some_and(|budget| most > 1.1 * budget) => {
                format!(", but would pass the budget in {year}, at {}", self.money(most))
            }
            () => ", but is not the best buy".to_owned(),
        })
    }

    pub fn division(&self) -> Option<Panel> {
        let (budgets, (subject, mix)) = (budgets(self.results, self.decision)?, self.decision.paid_for());
        let funded: Vec<_> =
            self.decision.policies().zip(&mix.shares).filter(|(_, share)| **share > 0.0).collect();
        funded.iter().find(|((_, prospect), _)| prospect.funding != Funding::Whole)?;
        let mut table = Table::new([
            "Policy",
            "Spending in an average year",
            if self.model.scaled.is_empty() {
                "Share of its full size"
            } else {
                "Share of what it would get alone"
            },
            "People starting a year",
        ]);
        for ((option, prospect), share) in funded {
            let starters =
                self.get(PeopleStarted, option).map(|all| share * all.value / self.model.years as f64);
            table.line(
                option.label(),
                [
                    Cell::Scaled(
                        yearly_spending(self.results, self.model, option, prospect, *share),
                        Scale::Money,
                    ),
                    Cell::Text(percent(*share)),
                    starters.map_or(Cell::BLANK, |starters| Cell::Scaled(starters, Scale::Count)),
                ],
            );
        }
        let (dearest, most) = self.dearest_year(&subject)?;
        let yearly = self.years().filter_map(|year| self.at_best(BudgetSpending, &subject, Some(year)));
        let mean = yearly.map(|spending| spending.value).sum::<f64>() / self.model.years as f64;
        table.add(Rank::Total, "Together", [Cell::Scaled(mean, Scale::Money), Cell::BLANK, Cell::BLANK]);
        let subtitle = format!(
            "In {}, at the best estimates. Spending changes as people join and stay on, and is greatest in {dearest}, at {}.",
            self.currency(),
            self.money(most)
        );
        Some(
            Panel::new("division", format!("how to divide {budgets}"), subtitle, table)
                .under(Section::Alongside),
        )
    }

    pub fn people(&self) -> Panel {
        let (first, last) = self.years().into_inner();
        let mut table = Table::new(
            ["Step".to_owned(), format!("In {first}"), format!("In {last}")]
                .into_iter()
                .chain(["In all", "Cost of each", "Spending in all"].map(String::from)),
        );
        for service in self.ranked.iter().filter(|option| self.value(PeopleOffered, option) > 0.0) {
            let whole: f64 = self
                .years()
                .filter_map(|year| self.at_best(ProgrammeSpending, service, Some(year)))
                .map(|own| own.value)
                .sum();
            let only =
                |spending: f64| [Cell::BLANK; 4].into_iter().chain([Cell::Scaled(spending, Scale::Money)]);
            let best = |measure, year| self.at_best(measure, service, year).map_or(0.0, |own| own.value);
            table.add(Rank::Total, service.label(), only(whole));
            table.add(
                Rank::Part,
                "Eligible",
                [Cell::Scaled(best(PeopleEligible, None), Scale::Count)].into_iter().chain([Cell::BLANK; 4]),
            );
            let steps = [
                ("Offered it", PeopleOffered, OfferSpending),
                ("Starting it", PeopleStarted, StarterSpending),
                ("Still on it", PeopleOn, PersonSpending),
            ];
            for (step, people, spending) in steps {
                let [ever, spent] = [people, spending].map(|measure| best(measure, None));
                let each = if ever > 0.0 { Cell::Scaled(spent / ever, Scale::Money) } else { Cell::BLANK };
                let [at_first, at_last] =
                    [first, last].map(|year| Cell::Scaled(best(people, Some(year)), Scale::Count));
                table.add(
                    Rank::Part,
                    step,
                    [
                        at_first,
                        at_last,
                        self.at_best(people, service, None).into(),
                        each,
                        Cell::Scaled(spent, Scale::Money),
                    ],
                );
            }
            let fixed = whole - steps.iter().map(|(.., spending)| best(*spending, None)).sum::<f64>();
            if fixed > 1e-9 * whole {
                table.add(Rank::Part, "Fixed costs", only(fixed));
            }
        }
        let subtitle = format!(
            "Each service by itself, at the best estimates. Spending is in {}, undiscounted. Those still on it are counted in person-years, and someone on two of its parts counts twice.{}",
            self.currency(),
            self.results.ranges_remark()
        );
        Panel::new("people", "The people at each step, and what they cost", subtitle, table)
    }
}
