//! What to tell the user of a scenario that was stored before a method was corrected.

use std::collections::{BTreeSet, HashSet};

use super::{Analysis, Measure, Outline, PolicyOutline, Study, Subject};
use crate::params::Parameter::{self, Cap, Effect, RelativeEffect, RelativeShift, Shift};
use crate::params::{Family, ReadyMade, source_words};
use crate::policy::{Origin, PartDraft, People};
use crate::scenario::{Objective, Own, Scenario, is_young};

const MIXTURE: &str = "People with prior disease, and groups of whom only some are treated, now have the mean of their risks, and not the risk at their mean level. That moves what a change prevents, and the gap between strata.";
const OLDEST: &str = "People of 85 and over now keep their levels of risk, which used to drift upward.";
const INTERVALS: &str = "Intervals now give every estimated or borrowed input a spread, and each draw is calibrated to its own targets. Most are wider, and those of counted deaths narrower.";
const RISE: &str = "A rising trend now raises coronary deaths in full. Part of it used to be lost.";
const MEANS: &str = "The frontier, the ratios and the best mix now rest on the means of the draws, and a budget holds for any number of policies.";
const MOST_QALYS: &str = "This scenario still seeks the most QALYs that its budget can buy, even where they cost more than they are worth. New ones seek the greatest net benefit: choose that as the objective.";
const OWN_PEOPLE: &str = "A policy for some ages, one sex or one stratum is now charged only for those people, and no longer for every adult.";
const ONE_NAME: &str = "An intervention and a policy of your own that share a name are now one policy.";
const TARGETS: &str = "Targets that you changed are now met, without pressing Calibrate.";
const PRICES: &str = "A price level now acts beside a preset too. Dollars are never shown as another currency, and the usual threshold is converted.";
const SOURCES: &str =
    "Sources that differ only in punctuation now count as one piece of evidence, which can widen intervals.";
const STROKES: &str = "Borrowed strokes now rise and fall with the country's death rate from all causes. They used to be those of the United States everywhere.";
const YOUNG: &str =
    "A risk factor or a treatment is no longer left out for want of evidence on people under 25.";
const SURVIVORS: &str = "Those alive at the horizon are now credited with the future that their own risk factors give. Lifetime gains from drugs are smaller, and those from preventing diabetes larger.";
const FEW_DEATHS: &str = "Where a cell has few deaths, its events and prevalence now lean on the other cells. Borrowed strokes have wider intervals.";
const ERROR: &str =
    "A trend's error no longer fades with the trend, so a faster fade does not narrow the intervals.";
const BY_YEAR: &str = "Each year's life-years gained are now those lived in it. What falls after the horizon has a row of its own, and the total is as it was.";

const AGEING: &str =
    "A ten-year risk now allows for growing ten years older, so more people are above a threshold of risk.";
const AREA: &str = "A care board now has its councils' deaths, and a count of under 20 deaths now leans on the estimate. An area whose deaths are counted with another's has wider intervals.";
const PEOPLE: &str = "The population that you gave is now both that of the end year and that with which the projection starts.";

/// A correction as a note.
pub fn told_correction(words: &str) -> String {
    format!("Corrected since this scenario was stored: {words}")
}

impl Study {
    /// The corrections that can have moved a study's figures since its scenario was stored. The study's own
    /// copy of that lacks the terms of a decision.
    pub fn corrections(&self, scenario: &Scenario) -> Vec<&'static str> {
        let settings = &scenario.settings;
        let (is_projected, is_decided) =
            (self.analysis.family() == Family::Markov, self.analysis == Analysis::Decide);
        let (pace, policies) = match self.outline() {
            Outline::Project(model) => (model.trend, &model.policies[..]),
            Outline::Decide(model) => (model.trend, &model.policies[..]),
            Outline::Explain(_) | Outline::WhatIf(_) => (None, &[][..]),
        };
        let has_own_people = |policy: &PolicyOutline| {
            let is_narrow = |draft: &PartDraft| draft.has_costs() && draft.people != People::default();
            policy.origin == Origin::Own && policy.parts.iter().any(|part| is_narrow(&part.draft))
        };
        let has_oldest = self.inputs.cells.ages().last().is_some_and(|band| band.first >= 85);
        let is_repriced = settings.price_level.is_some_and(|level| level != 1.0 && scenario.preset.is_some());
        let is_relabelled = scenario.other_currency().is_some()
            && (settings.price_level.is_none() || settings.threshold.is_none());
        let second = [
            (MIXTURE, is_projected),
            (OLDEST, is_projected && has_oldest),
            (INTERVALS, is_projected),
            (RISE, pace.is_some_and(|pace| pace.chd > 0.0)),
            (MEANS, is_decided),
            (
                MOST_QALYS,
                is_decided && settings.budget.is_some() && settings.objective == Some(Objective::Qalys),
            ),
            (OWN_PEOPLE, is_decided && policies.iter().any(has_own_people)),
            (ONE_NAME, is_projected && self.has_twin_names()),
            (TARGETS, scenario.preset.is_some() && self.inputs.layers.len() > 1 + scenario.overrides.len()),
            (PRICES, is_decided && (is_repriced || is_relabelled)),
            (SOURCES, scenario.page.methods < 2 && self.has_near_twin_sources()),
        ];
        let has_young = self.inputs.cells.ages().first().is_some_and(|band| is_young(*band));
        let third = [
            (SURVIVORS, is_projected),
            (FEW_DEATHS, is_projected && scenario.own.is_some()),
            (ERROR, is_projected && self.inputs.series_of(Parameter::ChdTrendError).next().is_some()),
            (STROKES, is_projected && scenario.own.as_ref().is_some_and(Own::scales_strokes)),
            (YOUNG, scenario.own.is_some() && !is_projected && has_young),
        ];
        let fourth = [(
            BY_YEAR,
            self.figures().iter().any(|own| {
                own.measure == Measure::LifeYearsWithinHorizon
                    && own.year.is_some()
                    && own.subject != Subject::WITHOUT_TREND
            }),
        )];
        let has_threshold = |policy: &PolicyOutline| {
            policy.is_on && policy.parts.iter().any(|part| part.draft.people.risk_from.is_some())
        };
        let fifth = [
            (AGEING, policies.iter().any(has_threshold)),
            (AREA, scenario.has_doubtful_area()),
            (PEOPLE, scenario.carries_people_to(self.analysis.family())),
        ];
        let unheard = [(2, &second[..]), (3, &third[..]), (4, &fourth[..]), (5, &fifth[..])]
            .into_iter()
            .filter(|(edition, _)| *edition > scenario.page.methods)
            .flat_map(|(_, corrections)| corrections);
        unheard.filter(|(_, applies)| *applies).map(|(words, _)| *words).collect()
    }

    fn has_twin_names(&self) -> bool {
        let named = |parameters: &[Parameter]| {
            let keys = parameters.iter().flat_map(|parameter| self.inputs.series_of(*parameter));
            keys.map(|(key, _)| &key.treatment)
                .filter(|name| ReadyMade::named(name).is_none())
                .collect::<HashSet<_>>()
        };
        !named(&[Effect, RelativeEffect]).is_disjoint(&named(&[Shift, RelativeShift, Cap]))
    }

    fn has_near_twin_sources(&self) -> bool {
        let rows = self.inputs.layers.iter().flat_map(|layer| &layer.rows);
        let sources: BTreeSet<_> = rows.map(|row| &*row.source).collect();
        sources.iter().map(|source| source_words(source)).collect::<HashSet<_>>().len() < sources.len()
    }
}
