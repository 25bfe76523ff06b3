//! A result as a bulletin has it: a finding for a title, and a few main points.

use super::format::{about, and, capitalised, in_words, percent, significant, within_sentence};
use super::panels::{itemised, remainder_label};
use super::scenario::{ages, money, span, years};
use crate::params::{Name, Scope};
use crate::report::ranking::greatest_first;
use crate::study::Measure::{self, *};
use crate::study::{DecideOutline, ExplainOutline, MOST_MIXED, Outline, ProjectOutline, Results, Verdict};

pub struct Finding {
    pub title: String,
    pub points: Vec<String>,
}

impl Results {
    pub(crate) fn finding(&self) -> Finding {
        let (title, points) = match (self.study.outline(), &self.verdict) {
            (Outline::Explain(model), _) => self.explained(model),
            (Outline::WhatIf(_), _) => self.imagined(),
            (Outline::Project(model), _) => self.projected(model),
            (Outline::Decide(model), verdict) => {
                verdict.as_ref().map(|verdict| self.decided(model, verdict)).unwrap_or_default()
            }
        };
        Finding {
            title: capitalised(&title),
            points: points.iter().map(|point| capitalised(point)).collect(),
        }
    }

    /// The warnings, or else the remarks, in people's words.
    pub(crate) fn caveats(&self, are_warnings: bool) -> Vec<String> {
        self.study
            .notes
            .iter()
            .filter(|note| note.is_warning() == are_warnings)
            .map(|note| capitalised(&in_words(&note.text)))
            .collect()
    }

    fn value(&self, measure: Measure) -> Option<f64> {
        self.get(&measure.total()).map(|estimate| estimate.value).filter(|value| value.is_finite())
    }

    /// A measure's items, from the greatest to the least.
    fn ranking(&self, measure: Measure) -> Vec<(String, f64)> {
        let items = itemised(self, measure).filter(|(figure, estimate)| {
            figure.treatment.is_blank() && figure.year.is_none() && estimate.value.abs() > 1e-9
        });
        let mut items: Vec<_> =
            items.map(|(figure, estimate)| (figure.item.label(), estimate.value)).collect();
        greatest_first(&mut items, |item| item.1);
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
            .filter_map(|(measure, _, name)| Some((name, self.value(measure)?)));
        let effect = |(name, deaths): (&str, f64)| {
            format!(
                "changes in {name} {} about {} deaths",
                if deaths < 0.0 { "added" } else { "prevented or postponed" },
                about(deaths.abs())
            )
        };
        let effects = and(&parts.map(effect).collect::<Vec<_>>());
        let Some(fall) = self.value(Fall) else {
            return (
                format!("in {place}, {effects}"),
                vec!["With no deaths for two years, there is no fall to compare that with.".to_owned()],
            );
        };
        let (change, fewer) = if fall < 0.0 { ("rise", "more") } else { ("fall", "fewer") };
        let mut points = vec![format!(
            "in {end}, {place} had {} {fewer} coronary deaths than at the rates of {start}.",
            significant(fall.abs(), 3)
        )];
        let title = match self.value(Fit).filter(|_| !effects.is_empty()) {
            None if fall == 0.0 => format!("coronary death rates did not change in {place}"),
            None => format!(
                "coronary death rates {} in {place}, and nothing is entered yet to say why",
                if fall < 0.0 { "rose" } else { "fell" }
            ),
            Some(fit) => {
                let causes = match (model.has_treatments, model.factors > 0) {
                    (true, true) => "treatment and risk factors explain",
                    (true, false) => "treatment explains",
                    _ => "risk factors explain",
                };
                let share = if fit < 0.0 {
                    "none".to_owned()
                } else if fit < 0.1 {
                    "little".to_owned()
                } else {
                    percent(fit)
                };
                format!("{causes} {share} of the {change} in coronary deaths in {place}")
            }
        };
        points.extend((!effects.is_empty()).then(|| format!("{effects}.")));
        let against: Vec<_> = self
            .ranking(RiskFactorDpp)
            .into_iter()
            .rev()
            .filter(|(_, deaths)| deaths * fall < 0.0)
            .map(|(name, _)| within_sentence(&name))
            .collect();
        points.extend((!against.is_empty()).then(|| format!("{} worked the other way.", and(&against))));
        points.extend(self.value(Fit).map(|fit| match remainder_label(&self.study) {
            _ if fit > 1.0 => format!(
                "the model explains {} more than happened, so some effects are overstated.",
                percent(fit - 1.0)
            ),
            "Unexplained" => format!("{} of the {change} is unexplained.", percent((1.0 - fit).min(1.0))),
            _ => format!(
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
        let Some(deaths) = self.value(DppCombined).filter(|deaths| deaths.abs() > 1e-9) else {
            let today = self
                .value(ObservedDeaths)
                .filter(|deaths| *deaths > 0.0)
                .map(|deaths| format!("in {end} it had {} coronary deaths.", about(deaths)));
            let ways = [
                "choose a ready-made scenario, or move a risk factor or a treatment.",
                "every change that is on will be named here.",
            ]
            .map(String::from);
            return (format!("nothing changes yet in {place}"), today.into_iter().chain(ways).collect());
        };
        let subject =
            if plan.name.is_empty() { "these changes".to_owned() } else { format!("“{}”", plan.name) };
        let effect = if deaths < 0.0 { "do harm, adding" } else { "prevent or postpone" };
        let whom = if plan.scope == Scope::ALL { String::new() } else { format!(", for {},", plan.scope) };
        let mut points = Vec::from_iter(
            self.value(MortalityReduction)
                .map(|share| format!("that is {} of the coronary deaths of {end}.", percent(share.abs()))),
        );
        let mut parts = self.ranking(RiskFactorDpp);
        parts.extend(
            self.ranking(DppPif)
                .into_iter()
                .map(|(group, deaths)| (format!("Treatment ({})", within_sentence(&group)), deaths)),
        );
        greatest_first(&mut parts, |item| item.1.abs());
        if let [(largest, deaths), _, ..] = &parts[..] {
            points.push(format!(
                "the largest part is {}: about {} deaths by itself.",
                within_sentence(largest),
                about(deaths.abs())
            ));
            points.push("the parts overlap, since a death is prevented only once, so they do not add up to the whole.".to_owned());
        }
        let range = self.get(&DppCombined.total()).and_then(|estimate| estimate.range());
        points.extend(range.map(|(low, high)| {
            format!("given the inputs' uncertainty, it could be from {} to {}.", about(low), about(high))
        }));
        (
            format!("{subject}{whom} would {effect} about {} deaths a year in {place}", about(deaths.abs())),
            points,
        )
    }

    fn projected(&self, model: &ProjectOutline) -> (String, Vec<String>) {
        let (place, period) = (self.study.scenario.title(), span(model.first_year, model.years));
        let [deaths, attacks] =
            [ChdDeaths, Mi].map(|measure| significant(self.value(measure).unwrap_or(f64::NAN), 3));
        let in_year = |item: &str, year: usize| {
            self.get(&ChdDeaths.total().item(&Name::new(item)).year(Some(model.first_year + year as i32)))
                .map(|estimate| significant(estimate.value, 3))
        };
        let mut title = format!("{place} would have about {deaths} coronary deaths a year {period}");
        let mut points = vec![format!(
            "at {}, there would be {deaths} coronary deaths and {attacks} heart attacks a year with no intervention.",
            ages(&model.bands)
        )];
        if let (Some(first), Some(last), 2..) = (in_year("", 0), in_year("", model.years - 1), model.years) {
            let trend = in_year("without_trend", model.years - 1)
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
            points
                .extend(self.value(ChdDeathTraditionalShare).map(|share| {
                    format!("traditional risk factors explain {} of that gap.", percent(share))
                }));
        }
        let own = model.interventions.iter().filter(|intervention| intervention.is_users);
        let mut own: Vec<_> = own
            .filter_map(|own| {
                Some((&own.label, self.get(&ChdDeathsPrevented.total().item(&own.name))?.value))
            })
            .collect();
        greatest_first(&mut own, |item| item.1);
        let effect = |&(label, deaths): &(&String, f64)| {
            format!(
                "“{label}” would {} about {}",
                if deaths < 0.0 { "add" } else { "prevent" },
                about(deaths.abs())
            )
        };
        if let [largest, others @ ..] = &own[..] {
            title = format!("{} coronary deaths in {place} {period}", effect(largest));
            let mut named: Vec<_> = others.iter().take(4).map(effect).collect();
            named.extend((others.len() > 4).then(|| format!("the chart has {} more", others.len() - 4)));
            points.extend((!named.is_empty()).then(|| format!("{}.", and(&named))));
        }
        (title, points)
    }

    fn decided(&self, model: &DecideOutline, verdict: &Verdict) -> (String, Vec<String>) {
        let (study, terms) = (&self.study, verdict.terms);
        let (place, price) = (study.scenario.title(), money(study, terms.threshold));
        let label = |name: &Name| within_sentence(&name.as_policy().0);
        let benefits = verdict.options[1..]
            .iter()
            .filter_map(|name| Some((name, self.get(&NetBenefit.total().item(name))?.value)));
        let single = benefits
            .filter(|(_, benefit)| *benefit > 0.0)
            .max_by(|a, b| a.1.total_cmp(&b.1))
            .map(|(name, _)| name);
        let chance = single
            .and_then(|name| self.get(&ChanceBest.total().item(name)))
            .map(|chance| chance.value)
            .filter(|chance| chance.is_finite());
        let sureness =
            chance.map(|chance| format!(", in {:.0}% of draws", chance * 100.0)).unwrap_or_default();
        let best_single =
            single.map(|name| format!("if only one could be chosen, the best is {}{sureness}.", label(name)));
        let Some(chosen) = study.recommended(terms) else {
            let limit = format!(
                "the best mix is searched for among at most {MOST_MIXED} policies, so there is none here."
            );
            return (
                format!(
                    "the best single option for {place} is {}",
                    single.map_or("current practice".to_owned(), label)
                ),
                best_single.into_iter().chain([limit]).collect(),
            );
        };
        let within = terms
            .budget
            .map_or(format!("at {price} a QALY"), |budget| format!("with {}", money(study, budget)));
        if chosen.policies.is_empty() {
            let why = if terms.budget.is_some() {
                "no policy that gains health fits the budget."
            } else {
                "no policy gains enough health to be worth its cost."
            };
            return (
                format!("{within}, {place} should keep to current practice"),
                [why.to_owned()].into_iter().chain(best_single).collect(),
            );
        }
        let names: Vec<_> = chosen.policies.iter().map(label).collect();
        let what = if names.len() > 3 {
            format!("{} of the {} policies", names.len(), model.policies.len())
        } else {
            and(&names)
        };
        let net = if chosen.offer.cost < 0.0 {
            format!("saves {} in all", money(study, -chosen.offer.cost))
        } else {
            format!("costs {} net of care", money(study, chosen.offer.cost))
        };
        let listed = if names.len() > 3 { format!("{} would", and(&names)) } else { "that would".to_owned() };
        let mut points = vec![
            format!(
                "{listed} prevent {} coronary deaths {}, and gain {} quality-adjusted life years (QALYs).",
                about(chosen.chd_deaths_prevented),
                span(model.first_year, model.years),
                about(chosen.offer.qalys)
            ),
            format!("it takes {} to run, and {net}.", money(study, chosen.programme_cost)),
        ];
        let doubtful = chosen
            .policies
            .iter()
            .filter_map(|name| Some((name, verdict.chance_worthwhile(name)?)))
            .min_by(|a, b| a.1.total_cmp(&b.1));
        points.extend(doubtful.map(|(name, chance)| match chance {
            0.95.. => format!(
                "within the model, this is sure: at {price} a QALY, each is worth its cost in at least {:.0}% of draws.",
                (chance * 100.0).floor()
            ),
            _ => format!(
                "the least sure is {}: at {price} a QALY it is worth its cost in {:.0}% of draws.",
                label(name),
                chance * 100.0
            ),
        }));
        points.extend(best_single);
        (format!("{within}, the best buy for {place} is {what}"), points)
    }
}
