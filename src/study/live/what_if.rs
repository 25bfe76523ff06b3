//! What if, for each plan and cell.

use super::aims::LiveAims;
use super::book::{BookRow, Content, LiveBook};
use super::factors::{graded, gradient, share_avoided};
use super::formula::Formula;
use super::stakes::{self, GroupToday};
use super::totals::CellColumns;
use crate::models::care::Treatment;
use crate::models::factors::Factor;
use crate::models::what_if::{Baseline, Cluster, WhatIf};
use crate::params::Name;
use crate::study::Measure::{self, *};
use crate::study::{Figure, Subject};

const METHODS: [Measure; 3] = [DppAdditive, DppStandard, DppPif];

/// By the standard method, and by the impact fraction.
fn prevented([any_cause, coronary]: &[Formula; 2], [today, target]: &[Formula; 2]) -> [Formula; 2] {
    [any_cause * (today - target), today.if_above(0.0, coronary * (today - target) / today, 0.0)]
}

/// Of some treatments outside blocks, each with its uptake and its effect.
fn clustered_risk(free: &[[&Formula; 2]], clustering: &Formula) -> Formula {
    let independent = Formula::product(free.iter().map(|[uptake, effect]| (*uptake * *effect).complement()));
    let prevented = free.iter().enumerate().map(|(index, [uptake, effect])| {
        let others = free.iter().enumerate().filter(|(other, _)| *other != index);
        let left = others.map(|(other, [theirs, effect])| match other > index {
            true => uptake.if_above(*theirs, 1.0, effect.complement()),
            false => theirs.if_above(*uptake, effect.complement(), 1.0),
        });
        *uptake * *effect * Formula::product(left)
    });
    clustering.complement() * independent + clustering * Formula::sum(prevented).complement()
}

/// One plan in one cell.
struct PlanInCell<'a> {
    baseline: &'a Baseline,
    plan: &'a LiveAims<'a>,
    clustering: &'a Formula,
    cell: usize,
}

impl PlanInCell<'_> {
    fn row(&self, book: &mut LiveBook, sheet: &'static str, labels: &[(&str, &str)]) -> BookRow {
        book.row_for(sheet, self.cell, &[&[("Scenario", self.plan.name)], labels].concat())
    }

    fn block_risk(
        &self,
        book: &mut LiveBook,
        (group, block): (usize, &Cluster),
        [uptakes, effects]: [&[Formula]; 2],
        is_target: bool,
    ) -> Formula {
        let (group, uses_targets) =
            (&self.baseline.care.groups[group], is_target && self.plan.uses_targets(self.cell));
        if block.is_exclusive(uses_targets) {
            let everyone = Formula::sum(block.members.iter().map(|&own| &uptakes[own])).at_least(1.0);
            return (Formula::sum(block.members.iter().map(|&own| &uptakes[own] * &effects[own])) / everyone)
                .complement();
        }
        let mut shares = vec![0.0; 1 << block.members.len()];
        block.refit(&uptakes.iter().map(|own| own.value).collect::<Vec<_>>(), uses_targets, &mut shares);
        let of_combination = |(mask, share): (usize, f64)| {
            let taken = || {
                block.members.iter().enumerate().filter(|(bit, _)| mask >> bit & 1 == 1).map(|(_, own)| *own)
            };
            let names: Vec<_> = taken().map(|own| group.treatments[own].name.label()).collect();
            let when = if is_target { "At the target" } else { "Today" };
            let row = self.row(
                book,
                "Combinations",
                &[("Group", &group.name.label()), ("When", when), ("Treatments", &names.join(" + "))],
            );
            let share = book.put(row, "Share of patients", Content::Fixed(share, "fitted by iteration"));
            (
                share,
                book.put(
                    row,
                    "Relative risk",
                    Formula::product(taken().map(|own| effects[own].complement())),
                ),
            )
        };
        let (shares, risks): (Vec<_>, Vec<_>) = shares.into_iter().enumerate().map(of_combination).unzip();
        Formula::sum_of_products(&shares, &risks)
    }

    fn pool_risk(
        &self,
        book: &mut LiveBook,
        group: usize,
        both @ [uptakes, effects]: [&[Formula]; 2],
        is_target: bool,
    ) -> Formula {
        let blocks = self.baseline.blocks(group, self.cell);
        let free = (0..uptakes.len())
            .filter(|own| !effects[*own].is(0.0) && blocks.iter().all(|block| !block.members.contains(own)));
        let free: Vec<_> = free.map(|own| [&uptakes[own], &effects[own]]).collect();
        clustered_risk(&free, self.clustering)
            * Formula::product(
                blocks.iter().map(|block| self.block_risk(book, (group, block), both, is_target)),
            )
    }

    /// Adds the group's figures and its treatments', and gives its own by each method.
    fn group(
        &self,
        book: &mut LiveBook,
        index: usize,
        today: &GroupToday,
        figures: &mut Vec<(Figure, Formula)>,
    ) -> [Formula; 3] {
        let group = &self.baseline.care.groups[index];
        let (label, subject) = (group.name.label(), Subject::Group(group.name.clone()));
        let row = |own: &Treatment| {
            self.row(book, "Treatments", &[("Group", &label), ("Treatment", &own.name.label())])
        };
        let rows: Vec<_> = group.treatments.iter().map(row).collect();
        let targets = self.plan.uptakes(book, &rows, index, self.cell);
        let (mut added, mut apart, mut effects) = (Vec::new(), [Vec::new(), Vec::new()], Vec::new());
        for (position, (treatment, own)) in group.treatments.iter().zip(&today.treatments).enumerate() {
            let risks =
                [("Relative risk today", &own.uptake), ("Relative risk at the target", &targets[position])]
                    .map(|(heading, uptake)| {
                        book.put(rows[position], heading, (uptake * &own.effect).complement())
                    });
            let [standard, pif] = prevented(&own.stake, &risks);
            let [standard, pif] = [
                book.put(rows[position], "Standard method", standard),
                book.put(rows[position], "Impact fraction", pif),
            ];
            let each = METHODS.map(|method| method.total().about(&subject).treatment(&treatment.name));
            figures.extend(each.into_iter().zip([standard.clone(), standard.clone(), pif.clone()]));
            added.push(standard.clone());
            effects.push(if treatment.is_pooled(self.cell) { own.effect.clone() } else { 0.0.into() });
            if !treatment.is_pooled(self.cell) {
                apart.iter_mut().zip([standard, pif]).for_each(|(all, own)| all.push(own));
            }
        }
        let (row, uptakes): (_, Vec<_>) = (
            self.row(book, "Groups", &[("Group", &label)]),
            today.treatments.iter().map(|own| own.uptake.clone()).collect(),
        );
        let risks =
            [("Relative risk today", &uptakes, false), ("Relative risk at the target", &targets, true)].map(
                |(heading, uptakes, is_target)| {
                    let risk = self.pool_risk(book, index, [uptakes, &effects], is_target);
                    book.put(row, heading, risk)
                },
            );
        let ([standard, pif], [others_standard, others_pif]) = (
            today.pool.as_ref().map_or([0.0; 2].map(Formula::from), |stake| prevented(stake, &risks)),
            apart.map(Formula::sum),
        );
        let totals = [
            ("Additive method", Formula::sum(added)),
            ("Standard method", standard + others_standard),
            ("Impact fraction", pif + others_pif),
        ]
        .map(|(heading, total)| book.put(row, heading, total));
        figures.extend(METHODS.map(|method| method.total().about(&subject)).into_iter().zip(totals.clone()));
        totals
    }

    /// Its figures, with all together last. `levels` are by factor and cell.
    fn figures(
        &self,
        book: &mut LiveBook,
        today: &[GroupToday],
        levels: &[Vec<Formula>],
        deaths: &Formula,
    ) -> Vec<(Figure, Formula)> {
        let mut figures = Vec::new();
        let treated = today.iter().enumerate().filter(|(_, group)| !group.treatments.is_empty());
        let groups: Vec<_> =
            treated.map(|(index, today)| self.group(book, index, today, &mut figures)).collect();
        let by_method = [0, 1, 2].map(|method| Formula::sum(groups.iter().map(|own| &own[method])));
        let mut factors = Vec::new();
        for (index, (factor, levels)) in self.baseline.factors.iter().zip(levels).enumerate() {
            let row = self.row(book, "Risk factors", &[("Risk factor", &factor.name.label())]);
            let today = book.put(row, "Today", levels[self.cell].clone());
            let target = book.put(row, "Target", self.plan.level(book, index, levels, self.cell));
            let strength = book.show(row, "Beta or RR", &factor.strength, self.cell);
            let share =
                book.put(row, "Share of deaths avoided", share_avoided(factor, &strength, &today, &target));
            factors.push((book.put(row, "Deaths prevented or postponed", deaths * &share), share));
            figures.push((
                RiskFactorDpp.total().about(&Subject::Factor(factor.name.clone())),
                factors[index].0.clone(),
            ));
        }
        // Each risk factor acts on the deaths that the treatments and the other factors leave.
        let (treatments, left) =
            (&by_method[2], Formula::product(factors.iter().map(|(_, share)| share.complement())));
        let combined = treatments + deaths.if_above(0.0, (deaths - treatments) * left.complement(), 0.0);
        figures.extend(METHODS.map(|method| method.total()).into_iter().zip(by_method));
        figures.extend([
            (RiskFactorDpp.total(), Formula::sum(factors.iter().map(|(prevented, _)| prevented))),
            (DppCombined.total(), combined),
        ]);
        figures
    }
}

fn level_today(book: &mut LiveBook, factor: &Factor, cell: usize) -> Formula {
    let row = book.row_for("Levels today", cell, &[("Risk factor", &factor.name.label())]);
    let [level, strength] = [("As given", &factor.end), ("Beta or RR", &factor.strength)]
        .map(|(heading, series)| book.show(row, heading, series, cell));
    let gradient = book.put(row, "Gradient", gradient(book, factor, &strength, cell));
    book.put(row, "Level", graded(factor, cell, &level, [&gradient, &strength]))
}

pub fn by_cell(book: &mut LiveBook, model: &WhatIf) -> CellColumns {
    let (baseline, cells, mut columns) =
        (&*model.baseline, 0..book.inputs.cells.len(), CellColumns::new(book));
    let clustering = if baseline.clustering > 0.0 {
        book.setting("Clustering of uptakes", baseline.clustering)
    } else {
        0.0.into()
    };
    let today: Vec<_> = cells.clone().map(|cell| stakes::today(book, baseline, cell)).collect();
    let levels: Vec<Vec<_>> = baseline
        .factors
        .iter()
        .map(|factor| cells.clone().map(|cell| level_today(book, factor, cell)).collect())
        .collect();
    for (index, aims) in model.aims.iter().enumerate() {
        let plan = LiveAims::new(
            book,
            baseline,
            (aims, if index == 0 { "In hand" } else { &aims.plan.name }),
            &today,
        );
        for cell in cells.clone() {
            let place = PlanInCell { baseline, plan: &plan, clustering: &clustering, cell };
            let mut figures = place.figures(book, &today[cell], &levels, &columns.deaths[1][cell]);
            if index > 0 {
                let compared = ScenarioDpp.total().about(&Subject::Plan(Name::new(plan.name)));
                figures = Vec::from_iter(figures.pop().map(|(_, combined)| (compared, combined)));
            }
            figures.into_iter().for_each(|(figure, formula)| _ = columns.put(book, cell, figure, formula));
        }
    }
    columns
}
