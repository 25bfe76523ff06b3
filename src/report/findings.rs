//! A result as a bulletin has it: a finding for a title, and a few main points.

use super::format::{and, capitalised, percent, plain, within_sentence};
use super::panels::{has_every_cause, itemised, leading_deaths};
use super::recommendation::recommendation;
use super::scenario::{ages, closed_cohort, estimated_area, run_up, span, years};
use crate::params::Scope;
use crate::report::greatest_first;
use crate::study::Measure::{self, *};
use crate::study::{
    Estimate, ExplainOutline, Outline, PolicyOutline, ProjectOutline, Results, Study, Subject, borrowings,
};

pub struct Finding {
    pub title: String,
    pub points: Vec<String>,
}

/// "borrowed prices and strokes", for a projection that has any.
pub fn borrowed(study: &Study) -> Option<String> {
    let is_projected = matches!(study.outline(), Outline::Project(_) | Outline::Decide(_));
    let all: Vec<_> = is_projected.then(|| borrowings(study))?.into_iter().map(String::from).collect();
    (!all.is_empty()).then(|| format!("borrowed {}", and(&all)))
}

impl Results {
    pub(crate) fn finding(&self) -> Finding {
        let (title, points) = match (self.study.outline(), &self.decision) {
            (Outline::Explain(model), _) => self.explained(model),
            (Outline::WhatIf(_), _) => self.imagined(),
            (Outline::Project(model), _) => self.projected(model),
            (Outline::Decide(model), decision) => {
                decision.as_ref().map(|decision| recommendation(self, model, decision)).unwrap_or_default()
            }
        };
        let caveat = borrowed(&self.study).map(|borrowed| format!(", on {borrowed}")).unwrap_or_default();
        Finding {
            title: capitalised(&title) + &caveat,
            points: points
                .iter()
                .map(|point| capitalised(point))
                .chain(estimated_area(&self.study))
                .collect(),
        }
    }

    /// The warnings, or else the remarks, in people's words.
    pub(crate) fn caveats(&self, are_warnings: bool) -> Vec<String> {
        self.study
            .notes
            .iter()
            .filter(|note| note.is_warning() == are_warnings)
            .map(|note| capitalised(note.in_words()))
            .collect()
    }

    fn total(&self, measure: Measure) -> Option<Estimate> {
        self.get(&measure.total()).filter(|estimate| estimate.value.is_finite())
    }

    /// A measure's items, from the greatest to the least.
    fn ranking(&self, measure: Measure) -> Vec<(String, Estimate)> {
        let items = itemised(self, measure).filter(|(figure, estimate)| {
            figure.treatment.is_blank() && figure.year.is_none() && estimate.value.abs() > 1e-9
        });
        let mut items: Vec<_> = items.map(|(figure, estimate)| (figure.subject.label(), estimate)).collect();
        greatest_first(&mut items, |item| item.1.value);
        items
    }

    fn explained(&self, model: &ExplainOutline) -> (String, Vec<String>) {
        let ([start, end], place) = (years(&self.study), self.study.scenario.title());
        let parts = [
            (TreatmentDpp, model.has_treatments, "treatment"),
            (RiskFactorDpp, model.factors > 0, "risk factors"),
        ];
        let parts = parts
            .into_iter()
            .filter(|(_, is_modelled, _)| *is_modelled)
            .filter_map(|(measure, _, name)| Some((name, self.total(measure)?)));
        let effect = |(name, deaths): (&str, Estimate)| {
            format!(
                "changes in {name} {} about {} deaths",
                if deaths.value < 0.0 { "added" } else { "prevented or postponed" },
                deaths.in_words()
            )
        };
        let effects = and(&parts.map(effect).collect::<Vec<_>>());
        let Some(fall) = self.total(Fall) else {
            return (
                format!("in {place}, {effects}"),
                vec!["With no deaths for two years, there is no fall to compare that with.".to_owned()],
            );
        };
        let (change, fewer) = if fall.value < 0.0 { ("rise", "more") } else { ("fall", "fewer") };
        let mut points = vec![format!(
            "in {end}, {place} had {} {fewer} coronary deaths than at the rates of {start}.",
            fall.in_words()
        )];
        let title = match self.total(Fit).filter(|_| !effects.is_empty()) {
            None if fall.value == 0.0 => format!("coronary death rates did not change in {place}"),
            None => format!(
                "coronary death rates {} in {place}, and nothing is entered yet to say why",
                if fall.value < 0.0 { "rose" } else { "fell" }
            ),
            Some(fit) => {
                let causes = match (model.has_treatments, model.factors > 0) {
                    (true, true) => "treatment and risk factors explain",
                    (true, false) => "treatment explains",
                    _ => "risk factors explain",
                };
                let share = if fit.value < 0.0 {
                    "none".to_owned()
                } else if fit.value < 0.1 {
                    "little".to_owned()
                } else {
                    fit.in_words()
                };
                format!("{causes} {share} of the {change} in coronary deaths in {place}")
            }
        };
        points.extend((!effects.is_empty()).then(|| format!("{effects}.")));
        let against: Vec<_> = self
            .ranking(RiskFactorDpp)
            .into_iter()
            .rev()
            .filter(|(_, deaths)| deaths.value * fall.value < 0.0)
            .map(|(name, _)| within_sentence(&name))
            .collect();
        points.extend((!against.is_empty()).then(|| format!("{} worked the other way.", and(&against))));
        points
            .extend(self.total(Fit).map(|Estimate { value: fit, .. }| match has_every_cause(&self.study) {
            _ if fit > 1.0 => format!(
                "the model explains {} more than happened, so some effects are overstated.",
                percent(fit - 1.0)
            ),
            true if fit < 0.0 => format!(
                "together these causes worked against the {change}, so all of it is unexplained, and more."
            ),
            true => format!("{} of the {change} is unexplained.", percent((1.0 - fit).min(1.0))),
            false => format!(
                "{} of the {change} is not modelled, since {} entered.",
                percent((1.0 - fit).min(1.0)),
                if model.has_treatments { "only some of its causes were" } else { "no treatments were" }
            ),
        }));
        (title, points)
    }

    fn imagined(&self) -> (String, Vec<String>) {
        let (study, [_, end]) = (&self.study, years(&self.study));
        let (place, plan) = (study.scenario.title(), &study.scenario.plan);
        let Some(deaths) = self.total(DppCombined).filter(|deaths| deaths.value.abs() > 1e-9) else {
            let today = self
                .total(ObservedDeaths)
                .filter(|deaths| deaths.value > 0.0)
                .map(|deaths| format!("in {end} it had {} coronary deaths.", plain(deaths.value)));
            let ways = [
                "choose a ready-made scenario, or move a risk factor or a treatment.",
                "every change that is on will be named here.",
            ]
            .map(String::from);
            return (format!("nothing changes yet in {place}"), today.into_iter().chain(ways).collect());
        };
        let subject =
            if plan.name.is_empty() { "these changes".to_owned() } else { format!("“{}”", plan.name) };
        let effect = if deaths.value < 0.0 { "do harm, adding" } else { "prevent or postpone" };
        let whom = if plan.scope == Scope::ALL { String::new() } else { format!(", for {},", plan.scope) };
        let mut points = Vec::from_iter(
            self.total(MortalityReduction)
                .map(|share| format!("that is {} of the coronary deaths of {end}.", share.in_words())),
        );
        let mut parts = self.ranking(RiskFactorDpp);
        parts.extend(
            self.ranking(DppPif)
                .into_iter()
                .map(|(group, deaths)| (format!("Treatment ({})", within_sentence(&group)), deaths)),
        );
        greatest_first(&mut parts, |item| item.1.value.abs());
        if let [(largest, deaths), _, ..] = &parts[..] {
            points.push(format!(
                "no part does more than {}, which by itself {} about {} deaths.",
                within_sentence(largest),
                if deaths.value < 0.0 { "adds" } else { "prevents" },
                deaths.in_words()
            ));
            points.push("the parts overlap, since a death is prevented only once, so they do not add up to the whole.".to_owned());
        }
        points.extend(deaths.range().map(|(low, high)| {
            let (lower, upper) = (deaths.limit_in_words(low), deaths.limit_in_words(high));
            let outcome = match () {
                () if low >= 0.0 => format!("from {lower} to {upper} deaths prevented"),
                () if high <= 0.0 => format!("from {upper} to {lower} deaths added"),
                () => format!("from {lower} deaths added to {upper} prevented"),
            };
            format!("given the inputs' uncertainty, it could be {outcome}.")
        }));
        (
            format!("{subject}{whom} would {effect} about {} deaths a year in {place}", deaths.in_words()),
            points,
        )
    }

    fn projected(&self, model: &ProjectOutline) -> (String, Vec<String>) {
        let (place, period) = (self.study.scenario.title(), span(model.first_year, model.years));
        let [deaths, attacks] = [ChdDeaths, Mi]
            .map(|measure| self.total(measure).map_or("n/a".to_owned(), |count| count.in_words()));
        let in_year = |subject: Subject, year: usize| {
            self.get(&ChdDeaths.total().about(&subject).year(Some(model.first_year + year as i32)))
                .map(|estimate| estimate.in_words())
        };
        let mut title = format!("{place} would have about {deaths} coronary deaths a year {period}");
        let mut points = vec![format!(
            "at {}, there would be {deaths} coronary deaths and {attacks} heart attacks a year with no intervention.",
            ages(&model.bands)
        )];
        if let (Some(first), Some(last), 2..) =
            (in_year(Subject::All, 0), in_year(Subject::All, model.years - 1), model.years)
        {
            let trend = in_year(Subject::WITHOUT_TREND, model.years - 1)
                .map_or("at today's rates, with no trend".to_owned(), |flat| {
                    format!("with the trend, or to {flat} without it")
                });
            points.push(format!("yearly coronary deaths would go from {first} to {last} {trend}."));
        }
        if let Some([Some(higher), Some(low)]) = model.ses.as_ref().map(|strata| {
            strata.clone().map(|stratum| self.get(&ChdDeathRate.of(&Scope { stratum, ..Scope::ALL })))
        }) {
            title = format!(
                "in {place}, coronary death rates would be {:.1} times as high at low socioeconomic status",
                low.value / higher.value
            );
            points.extend(self.total(ChdDeathTraditionalShare).map(|share| {
                format!("traditional risk factors explain {} of that gap.", percent(share.value))
            }));
        }
        let (prevented, of_deaths) = leading_deaths(model);
        let own = model.policies.iter();
        let mut own: Vec<_> = own
            .filter_map(|own| Some((own, self.get(&prevented.total().about(&own.projected()))?)))
            .collect();
        greatest_first(&mut own, |item| item.1.value);
        let effect = |&(policy, deaths): &(&PolicyOutline, Estimate)| {
            if deaths.value == 0.0 {
                return format!("“{}” would prevent no {of_deaths}", policy.label);
            }
            format!(
                "“{}” would {} about {} {of_deaths}",
                policy.label,
                if deaths.value < 0.0 { "add" } else { "prevent" },
                deaths.in_words()
            )
        };
        if let [largest, others @ ..] = &own[..] {
            title = format!("{} in {place} {period}", effect(largest));
            let events =
                [(MiPrevented, "heart attacks"), (StrokePrevented, "strokes")].map(|(measure, events)| {
                    let count = self.get(&measure.total().about(&largest.0.projected()));
                    format!(
                        "about {} {} {events}",
                        count.map_or("0".to_owned(), |count| count.in_words()),
                        if count.is_some_and(|count| count.value < 0.0) { "more" } else { "fewer" }
                    )
                });
            points.insert(0, format!("with it there would be {}.", and(&events)));
            let mut named: Vec<_> = others.iter().take(4).map(effect).collect();
            named.extend((others.len() > 4).then(|| format!("the chart has {} more", others.len() - 4)));
            points.extend((!named.is_empty()).then(|| format!("over those years, {}.", and(&named))));
        }
        points.extend(super::target::baseline(self));
        points.extend(closed_cohort(&self.study).map(|words| format!("{words}.")));
        points.extend(run_up(model.base_year, model.first_year));
        (title, points)
    }
}
