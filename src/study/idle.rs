//! Settings that could change nothing in a study. The command line refuses them, and the page does not offer them.

use super::Analysis::{self, *};
use super::{Equity, Outline, PartOutline, Study};
use crate::params::{Parameter, fold};
use crate::places::Economy;

impl Analysis {
    /// Whether it reads a setting.
    pub(crate) fn reads(self, setting: &str) -> bool {
        match fold(setting).as_str() {
            "sampler" => true,
            "polypharmacy" | "risk_factors" | "treatment_deaths" => self == Explain,
            "benchmark" | "clustering" | "level_up" => self == WhatIf,
            "start_year" | "years" | "cohort" | "trend" | "trend_fade" | "target" | "target_from"
            | "target_year" | "adherence_level" => matches!(self, Project | Decide),
            "study" => self == Project,
            _ => self == Decide,
        }
    }
}

impl Study {
    /// Whether any of its costs is a preset's, and so in its currency.
    pub fn has_bundled_costs(&self) -> bool {
        let is_bundled = self.scenario.preset.is_some() || self.scenario.own.is_some();
        let mut costs = self.inputs.variables.iter().filter(|variable| variable.row.key.parameter.is_money());
        is_bundled && costs.any(|variable| variable.origin.0 == 0 && variable.row.value != 0.0)
    }

    /// The currency that was asked for, if nothing says what its sums are in that.
    pub fn unconverted_currency(&self) -> Option<&str> {
        self.scenario.other_currency().filter(|_| !self.scenario.converts_costs() && self.has_bundled_costs())
    }

    /// Why a choice of method finds nothing to work on.
    pub fn why_unneeded(&self, setting: &str) -> Option<&'static str> {
        let Outline::Explain(model) = self.outline() else { return None };
        match fold(setting).as_str() {
            "polypharmacy" | "treatment_deaths" if !model.has_treatments => {
                Some("the model has no treatments")
            }
            "risk_factors" if model.factors < 2 => Some("the model has no two risk factors to combine"),
            _ => None,
        }
    }

    /// Why a setting that its analysis reads still changes nothing here.
    pub fn why_idle(&self, setting: &str) -> Option<&'static str> {
        let (years, has_trend, has_ses) = match self.outline() {
            Outline::Project(model) => (
                model.years + (model.first_year - model.base_year) as usize,
                model.trend.is_some(),
                model.ses.is_some(),
            ),
            Outline::Decide(model) => {
                (model.years + (model.first_year - model.base_year) as usize, model.trend.is_some(), false)
            }
            Outline::Explain(_) | Outline::WhatIf(_) => (0, false, false),
        };
        let policies = match self.outline() {
            Outline::Project(model) => &model.policies[..],
            Outline::Decide(model) => &model.policies,
            Outline::Explain(_) | Outline::WhatIf(_) => &[],
        };
        let can_be_given_up = |part: &PartOutline| part.draft.numbers.contains_key(&Parameter::Adherence);
        let decided = if let Outline::Decide(model) = self.outline() { Some(model) } else { None };
        Some(match fold(setting).as_str() {
            "spend"
                if decided
                    .is_some_and(|model| !model.policies.iter().any(|own| own.is_on && own.is_service())) =>
            {
                "It scales services, and none is on. Give one a dose, or give a policy a yearly_reach."
            }
            "perspective" if decided.is_some_and(|model| !model.has_wider_costs) => {
                "This model has no costs of social care or lost work."
            }
            "aversion" if decided.is_some() => return Equity::of(&self.inputs).err(),
            "prices"
                if self
                    .scenario
                    .own
                    .as_ref()
                    .and_then(|own| Economy::of(own.country.as_deref()?))
                    .is_none() =>
            {
                "It is for a population of your own, in a country whose income the World Bank gives."
            }
            "laws" if self.scenario.own.is_none() => {
                "It is for a population of your own. A preset knows its place's laws."
            }
            "adherence_level"
                if !policies
                    .iter()
                    .filter(|own| own.is_on)
                    .flat_map(|own| &own.parts)
                    .any(can_be_given_up) =>
            {
                "No policy that is followed can be given up."
            }
            "study" if !has_ses => "This model has no two ranked strata to compare.",
            "cohort" if years == 1 => "Nobody enters a projection of one year.",
            "trend_fade" if !has_trend => "There is no trend to fade.",
            "trend_fade" if years <= 2 => "A trend fades only after its first year.",
            "price_level" if !self.has_bundled_costs() => {
                "It multiplies a preset's costs, and this model has none."
            }
            "currency" if self.unconverted_currency().is_some() && self.scenario.economy().is_some() => {
                "The costs are still in the country's own currency. Set price_level to the exchange rate."
            }
            "currency" if self.unconverted_currency().is_some() && self.scenario.money().code == "GBP" => {
                "The costs are still pounds. Set price_level to what a pound's worth of care costs in that currency: the exchange rate, times its prices against England's."
            }
            "currency" if self.unconverted_currency().is_some() => {
                "The costs are still US dollars. Set price_level to what a dollar's worth of care costs in that currency: the exchange rate, times its prices against the United States'."
            }
            _ => return None,
        })
    }
}
