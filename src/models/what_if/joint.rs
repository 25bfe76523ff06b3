//! Uptakes that depend on each other: blocks linked by `joint_uptake` rows, and clustering.

use crate::models::care::Group;
use crate::params::{Inputs, Name, Parameter, Period, Series, Slot};
use crate::problem::Problem;

/// A block holds a share for each combination of its treatments.
pub const MOST_IN_BLOCK: usize = 12;
const TOLERANCE: f64 = 1e-9;
const MOST_SWEEPS: usize = 2000;

/// Treatments of one group, in one cell, whose uptakes are linked.
#[derive(Clone)]
pub struct Cluster {
    /// Positions among the group's treatments. Bit i of a combination is member i.
    pub members: Vec<usize>,
    /// The share of patients on exactly each combination.
    today: Vec<f64>,
    /// The same at the table's targets, where it gives joint uptakes for them.
    targeted: Option<Vec<f64>>,
    /// The combinations that hold no mutually exclusive treatments.
    is_possible: Vec<bool>,
    /// Sets of members that exclude one another.
    pub rivals: Vec<Vec<usize>>,
    pub rows: Vec<Slot>,
}

/// A group's `joint_uptake` series in one period, each with the positions of its treatments.
pub struct Moments(Vec<(Vec<usize>, Series)>);

impl Moments {
    pub fn of(inputs: &Inputs, group: &Group, period: Period) -> Self {
        let position = |name: &Name| group.treatments.iter().position(|treatment| treatment.name == *name);
        let rows = inputs
            .series_of(Parameter::JointUptake)
            .filter(|(key, _)| key.item == group.name && key.period == Some(period));
        Self(
            rows.filter_map(|(key, series)| {
                Some((key.treatment.parts().iter().map(position).collect::<Option<_>>()?, series.clone()))
            })
            .collect(),
        )
    }

    fn given(&self, cell: usize) -> impl Iterator<Item = (&[usize], Slot)> {
        self.0
            .iter()
            .filter(move |(_, series)| series.has(cell))
            .map(move |(set, series)| (&set[..], series[cell]))
    }
}

impl Cluster {
    pub fn all(
        inputs: &Inputs,
        group: &Group,
        [end, target]: &[Moments; 2],
        cell: usize,
    ) -> Result<Vec<Self>, Problem> {
        // A row for all periods says nothing special about the target.
        let targeted: Vec<_> =
            target.given(cell).filter(|(_, slot)| end.given(cell).all(|(_, other)| other != *slot)).collect();
        let today: Vec<_> = end.given(cell).collect();
        let block = |members: Vec<usize>| {
            let within = |rows: &[(&[usize], Slot)]| -> Vec<(usize, Slot)> {
                let mask = |set: &[usize]| {
                    set.iter()
                        .map(|treatment| {
                            members.iter().position(|member| member == treatment).map(|bit| 1 << bit)
                        })
                        .sum::<Option<usize>>()
                };
                rows.iter().filter_map(|(set, slot)| Some((mask(set)?, *slot))).collect()
            };
            if members.len() > MOST_IN_BLOCK {
                let problem = Problem::new(
                    format!("joint_uptake links more than {MOST_IN_BLOCK} treatments of {}", group.name),
                    "Link fewer, or use clustering.",
                );
                return Err(inputs.blame(problem, today.iter().map(|(_, slot)| *slot)));
            }
            Self::new(inputs, group, cell, [within(&today), within(&targeted)], members)
        };
        connected(today.iter().chain(&targeted).map(|(set, _)| set.to_vec())).into_iter().map(block).collect()
    }

    fn new(
        inputs: &Inputs,
        group: &Group,
        cell: usize,
        [today, mut targeted]: [Vec<(usize, Slot)>; 2],
        members: Vec<usize>,
    ) -> Result<Self, Problem> {
        let zeros: Vec<_> =
            today.iter().filter(|(_, slot)| inputs.values[slot.index()] == 0.0).copied().collect();
        let rows = today.iter().chain(&targeted).map(|(_, slot)| *slot).collect();
        let in_mask = |mask: usize| {
            members.iter().enumerate().filter(move |(bit, _)| mask >> bit & 1 == 1).map(|(_, &member)| member)
        };
        let shares = |rows: &[(usize, Slot)], period: Period| {
            let uptake = |member: usize| if period == Period::End { &group.treatments[member].end } else { &group.treatments[member].target }[cell];
            let singles = members.iter().enumerate().map(|(bit, &member)| (1 << bit, uptake(member)));
            let rows: Vec<_> = rows.iter().copied().chain(singles).collect();
            let moments: Vec<_> =
                rows.iter().map(|(mask, slot)| (*mask, inputs.values[slot.index()])).collect();
            let names = |mask| {
                in_mask(mask)
                    .map(|member| group.treatments[member].name.as_str())
                    .collect::<Vec<_>>()
                    .join("+")
            };
            let place = format!("{} ({}, {})", group.name, inputs.cells[cell], period.name());
            let problem = |fault| match fault {
                Fault::Missing(mask) => Problem::new(
                    format!("joint_uptake is missing for {} in {place}", names(mask)),
                    "Every set of linked treatments needs a row, unless it contains a set with 0.",
                ),
                Fault::Negative(mask, share) => {
                    let who =
                        if mask == 0 { "none of them".to_owned() } else { format!("only {}", names(mask)) };
                    let cause = format!(
                        "the uptakes and joint uptakes of {} in {place} are impossible: they leave a share of {share:.4} on {who}",
                        names(usize::MAX)
                    );
                    Problem::new(
                        cause,
                        "A joint uptake cannot exceed a single one, and the shares cannot add up to more than everyone.",
                    )
                }
            };
            combinations(members.len(), &moments)
                .map_err(|fault| inputs.blame(problem(fault), rows.iter().map(|(_, slot)| *slot)))
        };
        let has_targets = !targeted.is_empty();
        let kept_zeros: Vec<_> =
            zeros.iter().filter(|(zero, _)| targeted.iter().all(|(mask, _)| mask != zero)).copied().collect();
        targeted.extend(kept_zeros);
        let independent = || vec![0.5_f64.powi(members.len() as i32); 1 << members.len()];
        Ok(Self {
            today: if today.is_empty() { independent() } else { shares(&today, Period::End)? },
            targeted: has_targets.then(|| shares(&targeted, Period::Target)).transpose()?,
            is_possible: (0..1 << members.len())
                .map(|mask| zeros.iter().all(|(zero, _)| mask & zero != *zero))
                .collect(),
            rivals: connected(
                zeros
                    .iter()
                    .filter(|(mask, _)| mask.count_ones() == 2)
                    .map(|(mask, _)| in_mask(*mask).collect()),
            ),
            members,
            rows,
        })
    }

    /// Whether nobody takes two, so that the uptakes are the shares.
    pub fn is_exclusive(&self, uses_targets: bool) -> bool {
        !(uses_targets && self.targeted.is_some())
            && self.is_possible.iter().filter(|possible| **possible).count() == self.members.len() + 1
    }

    /// Refits the combinations to new uptakes by iterative proportional fitting, which keeps their
    /// odds ratios. Returns false if no mix has those uptakes; `shares` is then the nearest found.
    pub fn refit(&self, uptakes: &[f64], uses_targets: bool, shares: &mut [f64]) -> bool {
        let shares = &mut shares[..self.today.len()];
        let targeted = self.targeted.as_ref().filter(|_| uses_targets);
        if self.is_exclusive(uses_targets) {
            let total: f64 = self.members.iter().map(|&member| uptakes[member]).sum();
            shares.fill(0.0);
            self.members
                .iter()
                .enumerate()
                .for_each(|(bit, &member)| shares[1 << bit] = uptakes[member] / total.max(1.0));
            shares[0] = (1.0 - total).max(0.0);
            return total <= 1.0 + TOLERANCE;
        }
        // A combination that merely happens to be empty today may fill when uptakes move.
        for ((share, &seed), &is_possible) in
            shares.iter_mut().zip(targeted.unwrap_or(&self.today)).zip(&self.is_possible)
        {
            *share = if is_possible { seed.max(1e-13) } else { seed };
        }
        let mut miss = 0.0;
        for _ in 0..MOST_SWEEPS {
            miss = self
                .members
                .iter()
                .enumerate()
                .map(|(bit, &member)| fit_margin(shares, bit, uptakes[member]))
                .fold(0.0, f64::max);
            if miss < 1e-12 {
                break;
            }
        }
        // At the very edge of what is possible, fitting closes in only as 1 ÷ sweeps.
        miss < 1.0 / MOST_SWEEPS as f64
    }

    /// The mean relative risk over the combinations.
    pub fn mean_risk(&self, shares: &[f64], effects: &[f64]) -> f64 {
        let risk = |mask: usize| {
            self.members
                .iter()
                .enumerate()
                .filter(|(bit, _)| mask >> bit & 1 == 1)
                .map(|(_, &member)| 1.0 - effects[member])
                .product::<f64>()
        };
        shares[..self.today.len()].iter().enumerate().map(|(mask, share)| share * risk(mask)).sum()
    }
}

/// Scales the shares so that one treatment has its uptake. Returns how far off it was.
fn fit_margin(shares: &mut [f64], bit: usize, uptake: f64) -> f64 {
    let mut totals = [0.0; 2];
    shares.iter().enumerate().for_each(|(mask, share)| totals[mask >> bit & 1] += share);
    let scale = [(1.0 - uptake, totals[0]), (uptake, totals[1])]
        .map(|(wanted, total)| if total > 0.0 { wanted / total } else { 0.0 });
    shares.iter_mut().enumerate().for_each(|(mask, share)| *share *= scale[mask >> bit & 1]);
    (totals[1] - uptake).abs().max((totals[0] + uptake - 1.0).abs())
}

enum Fault {
    Missing(usize),
    Negative(usize, f64),
}

/// From the shares who take all of a set to the shares who take exactly it (Möbius inversion).
fn combinations(size: usize, moments: &[(usize, f64)]) -> Result<Vec<f64>, Fault> {
    let moment = |mask: usize| {
        let given = moments.iter().find(|(set, _)| *set == mask);
        let zero = || moments.iter().find(|(set, share)| mask & set == *set && *share == 0.0);
        if mask == 0 {
            Ok(1.0)
        } else {
            given.or_else(zero).map(|(_, share)| *share).ok_or(Fault::Missing(mask))
        }
    };
    let mut shares = (0..1 << size).map(moment).collect::<Result<Vec<_>, _>>()?;
    for bit in 0..size {
        for mask in (0..1 << size).filter(|mask| mask >> bit & 1 == 0) {
            shares[mask] -= shares[mask | 1 << bit];
        }
    }
    match shares.iter().position(|&share| share < -TOLERANCE) {
        Some(mask) => Err(Fault::Negative(mask, shares[mask])),
        None => Ok(shares.into_iter().map(|share| share.max(0.0)).collect()),
    }
}

/// Merges the sets that share a member.
fn connected(sets: impl Iterator<Item = Vec<usize>>) -> Vec<Vec<usize>> {
    let mut merged: Vec<Vec<usize>> = Vec::new();
    for mut set in sets {
        let touching: Vec<_> = merged
            .extract_if(.., |other| other.iter().any(|member| set.contains(member)))
            .flatten()
            .collect();
        set.extend(touching);
        set.sort_unstable();
        set.dedup();
        merged.push(set);
    }
    merged
}

/// The mean relative risk of treatments outside blocks, given as (uptake, effect), when the share
/// on all of a set is (1 − c) × the product of its uptakes + c × the least of them.
#[inline]
pub fn clustered_risk(treatments: impl Iterator<Item = (f64, f64)> + Clone, clustering: f64) -> f64 {
    let independent: f64 = treatments.clone().map(|(uptake, effect)| 1.0 - uptake * effect).product();
    if clustering == 0.0 {
        return independent;
    }
    // Fully clustered, whoever takes a treatment also takes every commoner one.
    let prevented = treatments.clone().enumerate().map(|(index, (uptake, effect))| {
        let commoner =
            treatments.clone().enumerate().filter(|(other, (theirs, _))| (*theirs, *other) > (uptake, index));
        uptake * effect * commoner.map(|(_, (_, effect))| 1.0 - effect).product::<f64>()
    });
    (1.0 - clustering) * independent + clustering * (1.0 - prevented.sum::<f64>())
}
