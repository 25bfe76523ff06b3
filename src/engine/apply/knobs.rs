//! Controls that act as soon as they are changed.

use super::session::Session;
use crate::engine::edit::{Knob, PlanKnob};
use crate::engine::protocol::Notice;
use crate::engine::studies::Studies;
use crate::engine::view::View;
use crate::import::{parse_count, parse_typed};
use crate::params::{AgeBand, Name, Scope, Sex};
use crate::places::Country;
use crate::problem::{Problem, Problems};
use crate::report::scenario::Aim;
use crate::scenario::{Plan, Preset, Scenario};
use crate::study::{Outline, Study, check_draws};

impl Session {
    pub(super) fn set(&mut self, knob: &Knob, typed: &str, studies: &mut Studies) -> Result<(), Problems> {
        let (text, money) = (typed.trim(), self.scenario.money().code);
        match knob {
            Knob::Preset => self.choose_preset(Preset::named(text)?),
            Knob::Period => self.choose_period(text)?,
            Knob::Area => self.choose_area(text)?,
            Knob::Setting(key) => {
                if key == "threshold" {
                    self.tell_of_other_currency(text, studies);
                }
                self.scenario.set(key, text)?
            }
            Knob::Budget(spell) => self.set_budget(*spell, text, studies)?,
            Knob::Draws => self.scenario.page.draws = Some(draws(text)?),
            Knob::Seed => {
                let refusal =
                    |_| Problem::new(format!("{text} is not a seed"), "Write a whole number, 0 or more.");
                self.scenario.seed = text.parse().map_err(refusal)?;
            }
            Knob::Extremes => self.scenario.page.extremes = text == "true",
            Knob::Clustering => self.scenario.set("clustering", &format!("{}%", number(text)?))?,
            Knob::InPoints(factor) => self.restate_shift(factor, text == "true", studies)?,
            Knob::Plan(knob) => adjust(&mut self.scenario.plan, knob, text)?,
            Knob::Input(id) => self.fill_cells(id, typed, studies)?,
            Knob::Dose(policy) if policy.as_policy().1.starts_with('%') => {
                self.scenario.set_dose(policy, number(text)?)?
            }
            Knob::Dose(policy) => self.scenario.set_dose(policy, parse_typed(text)?)?,
            Knob::Country => {
                let code = Some(text)
                    .filter(|text| !text.is_empty())
                    .map(Country::named)
                    .transpose()?
                    .map(|country| country.code.to_owned());
                self.scenario.own.iter_mut().for_each(|own| own.country.clone_from(&code));
            }
            Knob::Stratum => self.query.stratum = text.to_owned(),
            Knob::Search => (self.query.search, self.query.more) = (text.to_owned(), 0),
            Knob::Filter => (self.query.filter, self.query.more) = (text.to_owned(), 0),
            Knob::Sensitive => self.query.sensitive = text.to_owned(),
            Knob::Import(knob) => self.choose_for_import(knob, text)?,
            Knob::Neighbour => self.ask_for_neighbour(text),
            Knob::Rates => self.query.is_in_rates = text == "true",
            Knob::Charted => self.query.charted = text.to_owned(),
        }
        let now = self.scenario.money().code;
        if *knob != Knob::Preset && now != money && self.scenario.forget_sums() {
            let title = format!(
                "Money is now in {now}, so the threshold, budget and price level that you typed were taken back."
            );
            self.notice = Some(Notice::of(
                title,
                vec!["Any costs that you gave in a table are as they were.".to_owned()],
            ));
        }
        Ok(())
    }

    fn choose_period(&mut self, id: &str) -> Result<(), Problem> {
        let revision = self.scenario.preset.map_or(0, |preset| preset.revision);
        if self.scenario.change_period(Preset::at_revision(id, revision)?) {
            self.is_opened = true;
            let title =
                "Your numbers for the old start year were left out. The earlier work is kept, under “Open”.";
            self.notice = Some(Notice::of(title, Vec::new()));
        }
        Ok(())
    }

    fn choose_area(&mut self, text: &str) -> Result<(), Problem> {
        if self.scenario.move_to(text)? {
            self.is_opened = true;
            let title = "Your people and deaths were for another area, and were left out. The earlier work is kept, under “Open”.";
            self.notice = Some(Notice::of(title, Vec::new()));
        }
        Ok(())
    }

    /// The view stays, unless the preset has nothing for it.
    fn choose_preset(&mut self, preset: &'static Preset) {
        let mut scenario = Scenario::of(preset);
        let is_kept = match View::named(&self.scenario.page.view) {
            Some(View::Analysis(analysis)) => {
                scenario.suits(analysis.family()) && analysis != scenario.first_analysis()
            }
            _ => true,
        };
        if is_kept {
            scenario.page.view.clone_from(&self.scenario.page.view);
        }
        self.start(scenario);
    }
}

fn number(text: &str) -> Result<f64, Problem> {
    parse_typed(text.trim_end_matches('%'))
}

fn draws(text: &str) -> Result<usize, Problem> {
    let draws = parse_count(text).ok().filter(|draws| *draws >= 0.0 && draws.fract() == 0.0);
    let draws = draws
        .ok_or_else(|| Problem::new(format!("{text} is not a number of draws"), "Write a whole number."))?;
    check_draws(draws as usize).map(|()| draws as usize)
}

fn adjust(plan: &mut Plan, knob: &PlanKnob, text: &str) -> Result<(), Problem> {
    let before = plan.clone();
    match knob {
        PlanKnob::Sex => plan.scope.sex = Sex::parse(text),
        PlanKnob::Age => plan.scope.age = AgeBand::parse(text),
        PlanKnob::Stratum => plan.scope.stratum = Name::new(text),
        PlanKnob::Benchmark => plan.benchmark = Some(number(text)? / 100.0).filter(|share| *share != 0.0),
        PlanKnob::Uptake { group, treatment } => {
            plan.uptakes.retain(|(of, to, _)| (of, to) != (group, treatment));
            plan.uptakes.push((group.clone(), treatment.clone(), number(text)? / 100.0));
        }
        PlanKnob::Shift { factor, is_percent } => {
            let shift = number(text)? / if *is_percent { 100.0 } else { 1.0 };
            plan.shifts.retain(|(name, _)| name != factor);
            plan.shifts.extend((shift != 0.0).then(|| (factor.clone(), shift)));
        }
    }
    // A plan whose aims are changed is no longer the one that its name stood for.
    if plan.scope == before.scope && *plan != before {
        plan.name.clear();
    }
    Ok(())
}

pub fn drop_aim(plan: &mut Plan, aim: &Aim) {
    match aim {
        Aim::Whom => return plan.scope = Scope::ALL,
        Aim::Benchmark => plan.benchmark = None,
        Aim::LevelUp => plan.level_up = false,
        Aim::Targets => plan.ignores_targets = true,
        Aim::Uptake { group, treatment } => plan.uptakes.retain(|(of, to, _)| (of, to) != (group, treatment)),
        Aim::Shift(factor) => plan.shifts.retain(|(name, _)| name != factor),
    }
    plan.name.clear();
}

/// The plans that What if offers to start from, each with its label.
pub fn starting_plans(study: &Study) -> Vec<(String, Plan)> {
    let Outline::WhatIf(outline) = study.outline() else { return Vec::new() };
    let has_targets = study.inputs.has_targets();
    let mut plans = vec![("No change".to_owned(), Plan { ignores_targets: has_targets, ..Plan::default() })];
    plans.extend(has_targets.then(|| ("The targets in the table".to_owned(), Plan::default())));
    plans.extend(outline.ready_made.iter().map(|plan| (plan.name.clone(), plan.clone())));
    plans
}
