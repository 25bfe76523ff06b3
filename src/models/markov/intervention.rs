//! Scenarios: the user's shifts and caps, and those of the socioeconomic study.

use std::collections::BTreeSet;

use super::exposure::{Exposure, Profile};
use super::kernel::{Course, Kernel};
use super::layout::{Chain, Layout};
use super::names::RiskFactor;
use super::settings::Extent;
use crate::models::Findings;
use crate::params::{Inputs, Key, Name, Parameter, Series, markov_names as names};
use crate::problem::{Problem, suggest};

/// The scenario in which the lower stratum has the higher one's independent risk and case fatality.
pub const CLOSE_GAP: &str = "close_independent_gap";
pub const WITHOUT_TREND: &str = "without_trend";

const MOST_INTERVENTIONS: usize = 200;
const ADJUSTMENTS: [Parameter; 3] = [Parameter::Shift, Parameter::Cap, Parameter::RelativeShift];
/// Ideal levels (Hamad 2020, Model Simulations).
const IDEAL_SBP: f64 = 110.0;
const IDEAL_LDL: f64 = 100.0;
const IDEAL_HIGH_RISK_LDL: f64 = 70.0;

enum Mechanism {
    WithoutTrend,
    CloseGap,
    MatchHigher(RiskFactor),
    Ideal(RiskFactor),
    Adjust(Vec<Adjustment>),
}

struct Adjustment {
    /// `None` is passive smoke.
    factor: Option<RiskFactor>,
    shift: Series,
    relative: Series,
    cap: Series,
}

pub struct Intervention {
    pub name: Name,
    pub label: String,
    /// Counted from the first year of the projection.
    pub from_year: usize,
    action: Mechanism,
    is_reached: Vec<bool>,
}

impl Intervention {
    pub(super) fn all(
        inputs: &Inputs,
        layout: &Layout,
        extent: Extent,
        findings: &mut Findings,
    ) -> Vec<Self> {
        let mut all = Self::of_study(layout, extent);
        let adjustments = || ADJUSTMENTS.into_iter().flat_map(|parameter| inputs.series_of(parameter));
        let names: BTreeSet<_> = adjustments().map(|(key, _)| &key.treatment).collect();
        if names.len() > MOST_INTERVENTIONS {
            let cause =
                format!("{} interventions are more than the limit of {MOST_INTERVENTIONS}", names.len());
            findings.problems.push(Problem::new(cause, "Run them in several parts."));
            return all;
        }
        for &name in &names {
            if name.folded().starts_with("excess")
                || name.folded() == WITHOUT_TREND
                || Self::of_study(layout, Extent::Full).iter().any(|known| known.name == *name)
            {
                let rows = adjustments()
                    .filter(|(key, _)| key.treatment == *name)
                    .flat_map(|(_, series)| series.iter().copied());
                findings.problems.push(inputs.blame(
                    Problem::new(
                        format!("the name {name} belongs to the study's own results"),
                        "Give the intervention another.",
                    ),
                    rows,
                ));
            }
            all.push(Self::of_user(inputs, layout, name, findings));
        }
        let is_policy = |name: &Name| {
            inputs.all_series().any(|(key, _)| key.parameter.is_of_a_policy() && key.treatment == *name)
        };
        for (key, series) in inputs
            .series_of(Parameter::FromYear)
            .filter(|(key, _)| !names.contains(&key.treatment) && !is_policy(&key.treatment))
        {
            let problem = Problem::new(
                format!("no shift or cap belongs to an intervention {}", key.treatment),
                suggest(key.treatment.as_str(), &names),
            );
            findings.problems.push(inputs.blame(problem, [series[0]]));
        }
        all
    }

    fn of_study(layout: &Layout, extent: Extent) -> Vec<Self> {
        let scenario = |name: String, label: String, action| Self {
            name: Name::new(&name),
            label,
            from_year: 0,
            action,
            is_reached: layout.higher.iter().map(Option::is_some).collect(),
        };
        let of_factor = |factor: RiskFactor, suffix: &str, levels: &str, action| {
            let name = factor.name();
            scenario(
                format!("{name}_{suffix}"),
                format!("{}: {levels} levels", Name::new(name).label()),
                action,
            )
        };
        let mut all = Vec::new();
        if layout.ses.is_some() && extent != Extent::None {
            all.push(scenario(
                CLOSE_GAP.to_owned(),
                "Close the independent gap".to_owned(),
                Mechanism::CloseGap,
            ));
        }
        if layout.ses.is_some() && extent == Extent::Full {
            all.extend(
                RiskFactor::ALL.into_iter().map(|factor| {
                    of_factor(factor, "to_higher", "higher-SES", Mechanism::MatchHigher(factor))
                }),
            );
            all.extend(
                [RiskFactor::Smoking, RiskFactor::Sbp, RiskFactor::Ldl, RiskFactor::Diabetes]
                    .map(|factor| of_factor(factor, "to_ideal", "ideal", Mechanism::Ideal(factor))),
            );
        }
        all
    }

    fn of_user(inputs: &Inputs, layout: &Layout, name: &Name, findings: &mut Findings) -> Self {
        let adjustment = |item: &&str| {
            let [shift, cap, relative] = ADJUSTMENTS
                .map(|parameter| inputs.series(&Key::of(parameter).item(&Name::new(item)).treatment(name)));
            let factor = RiskFactor::of_lever(item);
            if let Some(&slot) =
                relative.iter().find(|slot| !(-1.0..=10.0).contains(&inputs.values[slot.index()]))
            {
                let value = inputs.values[slot.index()];
                let problem = Problem::new(
                    format!("a relative change of {value} is more than all of the level"),
                    format!("For a percentage, write {value}%."),
                );
                findings.problems.push(inputs.blame(problem, [slot]));
            }
            for &slot in shift.iter().chain(cap.iter()) {
                let value = inputs.values[slot.index()];
                let limit = if names::CONTINUOUS.contains(item) { 1000.0 } else { 1.0 };
                if value.abs() > limit {
                    let remedy = if limit == 1.0 {
                        format!("It is a share of people. For a percentage, write {value}%.")
                    } else {
                        "Correct the number.".to_owned()
                    };
                    findings.problems.push(inputs.blame(
                        Problem::new(format!("{value} is too large a shift or cap for {item}"), remedy),
                        [slot],
                    ));
                }
            }
            (shift.is_given() || cap.is_given() || relative.is_given()).then_some(Adjustment {
                factor,
                shift,
                relative,
                cap,
            })
        };
        let adjustments: Vec<_> = names::LEVERS.iter().filter_map(adjustment).collect();
        let from = inputs.series(&Key::of(Parameter::FromYear).treatment(name));
        let from_year = (from.at(&inputs.values, 0) as i32 - layout.first_year).max(0) as usize;
        if from_year >= layout.years {
            findings.notes.warn(format!(
                "{name} starts after the projection ends. Lengthen the horizon to see its effect."
            ));
        }
        let is_reached = (0..inputs.cells.len())
            .map(|cell| {
                adjustments.iter().any(|adjustment| {
                    adjustment.shift.has(cell) || adjustment.relative.has(cell) || adjustment.cap.has(cell)
                })
            })
            .collect();
        Self {
            name: name.clone(),
            label: name.label(),
            from_year,
            action: Mechanism::Adjust(adjustments),
            is_reached,
        }
    }

    /// The baseline as it would be at the first year's rates.
    pub(super) fn without_trend(cells: usize) -> Self {
        let name = Name::new(WITHOUT_TREND);
        Self {
            label: name.label(),
            name,
            from_year: usize::MAX,
            action: Mechanism::WithoutTrend,
            is_reached: vec![true; cells],
        }
    }

    /// Whether it adds to a lever's level.
    pub(super) fn shifts(&self, lever: &Name) -> bool {
        let is_shift = |adjustment: &Adjustment| {
            adjustment.factor == RiskFactor::of_lever(lever.as_str()) && adjustment.shift.is_given()
        };
        matches!(&self.action, Mechanism::Adjust(adjustments) if adjustments.iter().any(is_shift))
    }

    pub fn is_users(&self) -> bool {
        matches!(self.action, Mechanism::Adjust(_))
    }

    pub(super) fn reaches(&self, chain: &Chain) -> bool {
        chain.cells.iter().any(|&cell| self.is_reached[cell])
    }
}

impl Course for Intervention {
    fn stage(&self, _: &[f64], year: usize) -> Option<usize> {
        (year >= self.from_year).then_some(0)
    }

    fn follows_trend(&self) -> bool {
        !matches!(self.action, Mechanism::WithoutTrend)
    }

    fn acts_on_smoking(&self) -> bool {
        match &self.action {
            Mechanism::MatchHigher(factor) | Mechanism::Ideal(factor) => *factor == RiskFactor::Smoking,
            Mechanism::Adjust(all) => {
                all.iter().any(|adjustment| adjustment.factor == Some(RiskFactor::Smoking))
            }
            Mechanism::WithoutTrend | Mechanism::CloseGap => false,
        }
    }

    fn exposure(
        &self,
        Kernel { layout, cells, fitted, .. }: &Kernel,
        values: &[f64],
        cell: usize,
        year: usize,
    ) -> Exposure {
        let mut exposure = fitted[cell].exposure;
        let higher = layout.higher[cell].unwrap_or(cell);
        let profile = &mut exposure.profile;
        match self.action {
            Mechanism::WithoutTrend => {}
            Mechanism::CloseGap => exposure = Exposure { profile: *profile, ..fitted[higher].exposure },
            Mechanism::MatchHigher(factor) => {
                (profile.shares[factor], profile.means[factor]) =
                    (cells[higher].profile.shares[factor], cells[higher].profile.means[factor])
            }
            Mechanism::Ideal(RiskFactor::Smoking) => profile.shares[RiskFactor::Smoking] = [1.0, 0.0, 0.0],
            Mechanism::Ideal(RiskFactor::Diabetes) => profile.set_diabetes(0.0),
            Mechanism::Ideal(RiskFactor::Ldl) => {
                profile.means[RiskFactor::Ldl] =
                    profile.means[RiskFactor::Ldl].map(|mean| mean.min(IDEAL_LDL));
                exposure.high_risk_ldl = Some(IDEAL_HIGH_RISK_LDL);
            }
            Mechanism::Ideal(_) => {
                profile.means[RiskFactor::Sbp] =
                    profile.means[RiskFactor::Sbp].map(|mean| mean.min(IDEAL_SBP))
            }
            Mechanism::Adjust(ref adjustments) => {
                adjustments.iter().for_each(|adjustment| adjustment.apply(values, cell, profile))
            }
        }
        exposure.linger(
            &cells[cell],
            fitted[cell].exposure.smokers(),
            year.saturating_sub(self.from_year),
            0.0,
        );
        exposure
    }
}

impl Adjustment {
    fn apply(&self, values: &[f64], cell: usize, profile: &mut Profile) {
        let cap = if self.cap.has(cell) { self.cap.at(values, cell) } else { f64::INFINITY };
        let (shift, relative) = (self.shift.at(values, cell), self.relative.at(values, cell));
        profile.change(self.factor, |_, level| (level * (1.0 + relative) + shift).min(cap));
    }
}
