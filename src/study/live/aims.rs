//! The uptakes and the levels that a plan aims at, as [`Aims`] finds them.

use std::collections::HashMap;

use super::book::{BookRow, LiveBook};
use super::factors::share_avoided;
use super::formula::Formula;
use super::stakes::GroupToday;
use crate::models::what_if::{Aims, Baseline};

pub struct LiveAims<'a> {
    pub aims: &'a Aims,
    pub name: &'a str,
    baseline: &'a Baseline,
    /// By cell and group.
    today: &'a [Vec<GroupToday>],
    benchmark: Option<Formula>,
    /// By group and treatment: the mean uptake that is wanted, and today's.
    sliders: HashMap<(usize, usize), [Formula; 2]>,
    shifts: Vec<Option<Formula>>,
}

impl<'a> LiveAims<'a> {
    pub fn new(
        book: &mut LiveBook,
        baseline: &'a Baseline,
        (aims, name): (&'a Aims, &'a str),
        today: &'a [Vec<GroupToday>],
    ) -> Self {
        let (plan, mut sliders) = (&aims.plan, HashMap::new());
        let benchmark = plan.benchmark.map(|share| book.setting(&format!("{name}: benchmark"), share));
        for (index, group) in baseline.care.groups.iter().enumerate() {
            for (position, treatment) in group.treatments.iter().enumerate() {
                let Some(wanted) = plan.uptake(&group.name, &treatment.name) else { continue };
                let cells = || {
                    today
                        .iter()
                        .zip(&aims.applies)
                        .filter(|(_, applies)| **applies)
                        .map(|(cell, _)| &cell[index].treatments[position])
                };
                let what = format!("{name}: {}, {}", group.name.label(), treatment.name.label());
                let eligible = book
                    .setting(&format!("{what}, eligible"), Formula::sum(cells().map(|own| &own.eligible)));
                let mean =
                    eligible.if_above(0.0, Formula::sum(cells().map(|own| &own.treated)) / &eligible, 0.0);
                let mean = book.setting(&format!("{what}, mean uptake today"), mean);
                sliders.insert(
                    (index, position),
                    [book.setting(&format!("{what}, mean uptake wanted"), wanted), mean],
                );
            }
        }
        let shifts =
            baseline.factors.iter().map(|factor| {
                Some(book.setting(
                    &format!("{name}: change in {}", factor.name.label()),
                    plan.shift(&factor.name)?,
                ))
            });
        Self { aims, name, baseline, today, benchmark, sliders, shifts: shifts.collect() }
    }

    pub fn uses_targets(&self, cell: usize) -> bool {
        self.aims.applies[cell] && !self.aims.plan.ignores_targets
    }

    /// Writes each of a group's targets into its treatment's row.
    pub fn uptakes(&self, book: &mut LiveBook, rows: &[BookRow], group: usize, cell: usize) -> Vec<Formula> {
        let (treatments, today, applies) = (
            &self.baseline.care.groups[group].treatments,
            &self.today[cell][group].treatments,
            self.aims.applies[cell],
        );
        let in_table: Vec<_> =
            treatments.iter().map(|own| book.input(own.uptake(self.uses_targets(cell)), cell)).collect();
        let rivals: Vec<_> =
            self.baseline.blocks(group, cell).iter().flat_map(|block| &block.rivals).collect();
        let set_of = |member: usize| {
            rivals.iter().find(|set| set.contains(&member)).map_or(vec![member], |set| set.to_vec())
        };
        let levelled = |(member, row): (usize, &BookRow)| {
            let target =
                self.aims.references[cell].filter(|_| applies).map_or(
                    in_table[member].clone(),
                    |reference| {
                        let (set, theirs) = (set_of(member), &self.today[reference][group].treatments);
                        let aimed = Formula::sum(set.iter().map(|&own| &in_table[own] * &today[own].effect));
                        Formula::sum(set.iter().map(|&own| &theirs[own].uptake * &theirs[own].effect))
                            .if_above(aimed, &theirs[member].uptake, &in_table[member])
                    },
                );
            book.put(*row, "Target, before any benchmark", target)
        };
        let levelled: Vec<_> = rows.iter().enumerate().map(levelled).collect();
        let indicated: Vec<_> = treatments.iter().map(|own| book.input(&own.indicated_share, cell)).collect();
        let target = |(member, row): (usize, &BookRow)| {
            let uptake = &today[member].uptake;
            let target = match (self.sliders.get(&(group, member)), &self.benchmark) {
                (Some([wanted, mean]), _) if applies => {
                    let closed = Formula::from(1.0).if_above(mean, (wanted - mean) / mean.complement(), 0.0);
                    mean.if_above(wanted, uptake * wanted / mean, uptake + closed * uptake.complement())
                }
                (None, Some(benchmark)) if applies => {
                    at_benchmark(benchmark, member, &set_of(member), [&levelled, &indicated])
                }
                _ => levelled[member].clone(),
            };
            book.put(*row, "Target", target)
        };
        rows.iter().enumerate().map(target).collect()
    }

    /// `levels` are each cell's today.
    pub fn level(&self, book: &LiveBook, index: usize, levels: &[Formula], cell: usize) -> Formula {
        let (factor, today, plan) = (&self.baseline.factors[index], &levels[cell], &self.aims.plan);
        let has_target = !plan.ignores_targets && factor.target[cell] != factor.end[cell];
        let in_table = if has_target { book.input(&factor.target, cell) } else { today.clone() };
        match (&self.shifts[index], self.aims.references[cell]) {
            _ if !self.aims.applies[cell] => today.clone(),
            (Some(shift), _) if !factor.is_binary => today + shift,
            (Some(points), _) if plan.in_points.contains(&factor.name) => {
                (today + points).at_least(0.0).at_most(1.0)
            }
            (Some(share), _) => today * (share + 1.0),
            (None, Some(reference)) => {
                share_avoided(factor, &book.input(&factor.strength, cell), &in_table, &levels[reference])
                    .if_above(0.0, &levels[reference], &in_table)
            }
            (None, None) => in_table,
        }
    }
}

/// Treatments that exclude one another rise together, and keep their proportions.
fn at_benchmark(
    benchmark: &Formula,
    member: usize,
    set: &[usize],
    [targets, indicated]: [&[Formula]; 2],
) -> Formula {
    let over_set = |term: &dyn Fn(usize) -> Formula| Formula::sum(set.iter().map(|own| term(*own)));
    let wanted = benchmark * over_set(&|own| indicated[own].clone()).at_most(1.0);
    if set.len() == 1 {
        return targets[member].at_least(wanted);
    }
    let gap = (wanted - over_set(&|own| targets[own].clone())).at_least(0.0);
    let (count, total) = (
        over_set(&|own| indicated[own].if_above(0.0, 1.0, 0.0)),
        over_set(&|own| indicated[own].if_above(0.0, &targets[own], 0.0)),
    );
    &targets[member]
        + indicated[member].if_above(
            0.0,
            gap * total.if_above(0.0, &targets[member] / &total, Formula::from(1.0) / count),
            0.0,
        )
}
