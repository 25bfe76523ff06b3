//! Scenarios: the user's shifts and caps, and those of the socioeconomic study.

use std::collections::BTreeSet;

use super::Extent;
use super::grid::{DIABETES, FACTORS, LDL, SBP, SMOKING};
use super::inputs::{CellInputs, Profile};
use super::layout::{Chain, Layout};
use super::risk::{Exposure, Fitted};
use crate::models::Findings;
use crate::params::{Inputs, Key, Name, Parameter, Series, markov_names as names};
use crate::problem::{Problem, suggest};

/// The scenario in which the lower stratum has the higher one's independent risk and case fatality.
pub const CLOSE_GAP: &str = "close_independent_gap";

/// Ideal levels (Hamad 2020, Model Simulations).
const IDEAL_SBP: f64 = 110.0;
const IDEAL_LDL: f64 = 100.0;
const IDEAL_HIGH_RISK_LDL: f64 = 70.0;

enum Action {
    CloseGap,
    MatchHigher(usize),
    Ideal(usize),
    Levers(Vec<Lever>),
}

struct Lever {
    /// `None` is passive smoke.
    factor: Option<usize>,
    shift: Series,
    cap: Series,
}

pub struct Intervention {
    pub name: Name,
    pub label: String,
    /// Counted from the first year of the projection.
    pub from_year: usize,
    action: Action,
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
        let levers = || inputs.series_of(Parameter::Shift).chain(inputs.series_of(Parameter::Cap));
        let names: BTreeSet<_> = levers().map(|(key, _)| &key.treatment).collect();
        for &name in &names {
            if name.folded().starts_with("excess")
                || Self::of_study(layout, Extent::Full).iter().any(|known| known.name == *name)
            {
                let rows = levers()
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
        for (key, series) in
            inputs.series_of(Parameter::FromYear).filter(|(key, _)| !names.contains(&key.treatment))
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
        let of_factor = |factor: usize, suffix: &str, levels: &str, action| {
            let name = names::FACTORS[factor];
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
                Action::CloseGap,
            ));
        }
        if layout.ses.is_some() && extent == Extent::Full {
            all.extend(
                (0..FACTORS)
                    .map(|factor| of_factor(factor, "to_higher", "higher-SES", Action::MatchHigher(factor))),
            );
            all.extend(
                [SMOKING, SBP, LDL, DIABETES]
                    .map(|factor| of_factor(factor, "to_ideal", "ideal", Action::Ideal(factor))),
            );
        }
        all
    }

    fn of_user(inputs: &Inputs, layout: &Layout, name: &Name, findings: &mut Findings) -> Self {
        let lever = |item: &&str| {
            let [shift, cap] = [Parameter::Shift, Parameter::Cap]
                .map(|parameter| inputs.series(&Key::of(parameter).item(&Name::new(item)).treatment(name)));
            let factor = names::FACTORS.iter().position(|factor| factor == item);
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
            (shift.is_given() || cap.is_given()).then_some(Lever { factor, shift, cap })
        };
        let levers: Vec<_> = names::LEVERS.iter().filter_map(lever).collect();
        let from = inputs.series(&Key::of(Parameter::FromYear).treatment(name));
        let from_year = (from.at(&inputs.values, 0) as i32 - layout.first_year).max(0) as usize;
        if from_year >= layout.years {
            findings.note(format!(
                "Warning: {name} starts after the projection ends. Lengthen the horizon to see its effect."
            ));
        }
        let is_reached = (0..inputs.cells.len())
            .map(|cell| levers.iter().any(|lever| lever.shift.has(cell) || lever.cap.has(cell)))
            .collect();
        Self {
            name: name.clone(),
            label: name.label(),
            from_year,
            action: Action::Levers(levers),
            is_reached,
        }
    }

    pub fn is_users(&self) -> bool {
        matches!(self.action, Action::Levers(_))
    }

    pub(super) fn reaches(&self, chain: &Chain) -> bool {
        chain.cells.iter().any(|&cell| self.is_reached[cell])
    }

    pub(super) fn change(
        &self,
        values: &[f64],
        cell: usize,
        layout: &Layout,
        cells: &[CellInputs],
        fitted: &[Fitted],
    ) -> Exposure {
        let mut exposure = fitted[cell].exposure;
        let higher = layout.higher[cell].unwrap_or(cell);
        let profile = &mut exposure.profile;
        match self.action {
            Action::CloseGap => exposure = Exposure { profile: *profile, ..fitted[higher].exposure },
            Action::MatchHigher(factor) => {
                (profile.shares[factor], profile.means[factor]) =
                    (cells[higher].profile.shares[factor], cells[higher].profile.means[factor])
            }
            Action::Ideal(SMOKING) => profile.shares[SMOKING] = [1.0, 0.0, 0.0],
            Action::Ideal(DIABETES) => profile.set_diabetes(0.0),
            Action::Ideal(LDL) => {
                profile.means[LDL] = profile.means[LDL].map(|mean| mean.min(IDEAL_LDL));
                exposure.high_risk_ldl = Some(IDEAL_HIGH_RISK_LDL);
            }
            Action::Ideal(_) => profile.means[SBP] = profile.means[SBP].map(|mean| mean.min(IDEAL_SBP)),
            Action::Levers(ref levers) => levers.iter().for_each(|lever| lever.pull(values, cell, profile)),
        }
        exposure
    }
}

impl Lever {
    fn pull(&self, values: &[f64], cell: usize, profile: &mut Profile) {
        let cap = if self.cap.has(cell) { self.cap.at(values, cell) } else { f64::INFINITY };
        let moved = |level: f64| (level + self.shift.at(values, cell)).min(cap).max(0.0);
        let [_, passive, smokers] = profile.shares[SMOKING];
        match self.factor {
            Some(SMOKING) if moved(smokers) == smokers => {}
            Some(SMOKING) => profile.set_smokers(moved(smokers).min(1.0)),
            Some(DIABETES) => profile.set_diabetes(moved(profile.shares[DIABETES][1]).min(1.0)),
            Some(factor) => profile.means[factor] = profile.means[factor].map(moved),
            None => {
                let exposed = moved(passive).min(1.0 - smokers);
                profile.shares[SMOKING] =
                    [profile.shares[SMOKING][0] + (passive - exposed), exposed, smokers];
            }
        }
    }
}
