//! Decide's finding: the set of policies to adopt, what it buys, and how far to trust it.

use super::format::{about, and, counted, significant, within_sentence};
use super::ranking::greatest_first;
use super::scenario::{closed_cohort, given_money, money, priced, span};
use crate::params::ReadyMade;
use crate::study::Measure::{ChdDeathsPrevented, DeathsPrevented};
use crate::study::{DecideOutline, Decision, Offer, PolicyOutline, Prospect, Results, Subject};

const BEYOND_DRAWS: &str = "Draws leave out any error in the model itself.";

fn label(policy: &Subject) -> String {
    let label = within_sentence(&policy.label());
    match matches!(policy, Subject::Policy(name) if ReadyMade::named(name).is_some()) {
        true if [" tax", " law"].iter().any(|noun| label.ends_with(noun)) => format!("a {label}"),
        true => label,
        false => format!("“{}”", policy.label()),
    }
}

/// A share of the draws, never rounded to all or none of them.
pub fn share_of_draws(chance: f64) -> String {
    match chance {
        1.0.. => "every draw".to_owned(),
        0.995.. => "over 99% of draws".to_owned(),
        ..=0.0 => "no draw".to_owned(),
        ..0.005 => "under 1% of draws".to_owned(),
        _ => format!("{:.0}% of draws", chance * 100.0),
    }
}

struct Advice<'a> {
    results: &'a Results,
    model: &'a DecideOutline,
    decision: &'a Decision,
    taken: Vec<(&'a Subject, &'a Prospect)>,
    /// Those that were on offer, and are not in the set.
    left: Vec<(&'a Subject, &'a Prospect)>,
}

/// The title, and the main points.
pub fn recommendation(
    results: &Results,
    model: &DecideOutline,
    decision: &Decision,
) -> (String, Vec<String>) {
    let mut advice = Advice { results, model, decision, taken: Vec::new(), left: Vec::new() };
    for (index, policy) in decision.policies().enumerate() {
        if decision.verdict.chosen.has(index) { &mut advice.taken } else { &mut advice.left }.push(policy);
    }
    if decision.verdict.policies().is_empty() {
        let title = format!("there is no policy to choose for {}", results.study.scenario.title());
        return (title, vec!["switch one on, or write your own with its costs.".to_owned()]);
    }
    let bought = if advice.taken.is_empty() { Vec::new() } else { vec![advice.gains(), advice.costs()] };
    let cohort = closed_cohort(&results.study).map(|words| format!("{words}."));
    (
        advice.title(),
        bought.into_iter().chain(advice.left_out()).chain(cohort).chain([advice.doubt()]).collect(),
    )
}

impl Advice<'_> {
    fn money(&self, sum: f64) -> String {
        money(&self.results.study, sum)
    }

    fn threshold(&self) -> String {
        given_money(&self.results.study, self.decision.verdict.terms.threshold)
    }

    fn names(&self) -> String {
        and(&self.taken.iter().map(|(name, _)| label(name)).collect::<Vec<_>>())
    }

    fn has_long_list(&self) -> bool {
        self.taken.len() > 3
    }

    fn title(&self) -> String {
        let (terms, place) = (self.decision.verdict.terms, self.results.study.scenario.title());
        let within = match terms.budget {
            Some(budget) => format!("with {}", given_money(&self.results.study, budget)),
            None => format!("at {} a QALY", self.threshold()),
        };
        let mut best = self.taken.clone();
        greatest_first(&mut best, |(_, prospect)| terms.worth(prospect.expected()));
        match &best[..] {
            [] => format!("{within}, {place} should keep to current practice"),
            [(only, _)] => format!("{within}, the best buy for {place} is {}", label(only)),
            [(first, _), (second, _), others @ ..] if self.has_long_list() => format!(
                "{within}, the best buys for {place} are {}, {} and {} more policies",
                label(first),
                label(second),
                others.len()
            ),
            _ => format!("{within}, the best buys for {place} are {}", self.names()),
        }
    }

    fn gains(&self) -> String {
        let is_taken = |policy: &&PolicyOutline| {
            self.taken.iter().any(|(own, _)| **own == Subject::Policy(policy.name.clone()))
        };
        let (chosen, mut taken) = (self.decision.verdict.chosen, self.model.policies.iter().filter(is_taken));
        let [all, coronary] =
            [DeathsPrevented, ChdDeathsPrevented].map(|measure| about(self.decision.of_chosen(measure)));
        let deaths = match taken.any(PolicyOutline::is_about_tobacco) {
            true => format!("{all} deaths from any cause and {coronary} coronary deaths"),
            false => format!("{coronary} coronary deaths"),
        };
        let (_, range) = chosen.prospect(self.decision.verdict.policies()).estimate(|offer| offer.qalys);
        let qalys = format!("{} quality-adjusted life years (QALYs)", about(chosen.expected.qalys));
        let prevented = format!(
            "{} would prevent {deaths} {}",
            match self.taken.len() {
                1 => "it".to_owned(),
                _ if self.has_long_list() => format!("together, {}", self.names()),
                _ => "together they".to_owned(),
            },
            span(self.model.first_year, self.model.years),
        );
        match range {
            Some((low, high)) => format!(
                "{prevented}, at the best estimates. Over the draws the gain is {qalys} on average, from {} to {}.",
                about(low),
                about(high)
            ),
            None => format!("{prevented}, and gain {qalys}."),
        }
    }

    fn costs(&self) -> String {
        let Offer { cost, spend, .. } = self.decision.verdict.chosen.expected;
        // Where two sums nearly cancel, two figures of each would not show their difference.
        let figures = if cost.abs() < spend / 3.0 { 3 } else { 2 };
        let [run, saved] = [spend, spend - cost].map(|sum| {
            if sum == 0.0 { self.money(sum) } else { priced(&self.results.study, significant(sum, figures)) }
        });
        let net = match cost < 0.0 {
            true => format!("and saves {saved} in care, so it comes out {} ahead", self.money(-cost)),
            false if cost < spend => {
                format!("and saves {saved} in care, so its net cost is {}", self.money(cost))
            }
            false => format!("and with the care that it adds, its net cost is {}", self.money(cost)),
        };
        format!("that costs {run} to run, {net}.")
    }

    /// Why each of the others is not in the set.
    fn left_out(&self) -> Option<String> {
        let (terms, spent) = (self.decision.verdict.terms, self.decision.verdict.chosen.expected.spend);
        let why = |offer: Offer| match offer {
            _ if offer.qalys <= 0.0 && terms.worth(offer) <= 0.0 => "as gaining no health".to_owned(),
            _ if terms.worth(offer) <= 0.0 => {
                format!("as not worth the cost at {} a QALY", self.threshold())
            }
            _ if !terms.affords(Offer { spend: spent + offer.spend, ..offer }) => {
                "for want of budget".to_owned()
            }
            _ => "as adding too little to the others".to_owned(),
        };
        let mut reasons: Vec<(String, Vec<String>)> = Vec::new();
        for (name, prospect) in &self.left {
            let reason = why(prospect.expected());
            match reasons.iter_mut().find(|(known, _)| *known == reason) {
                Some((_, names)) => names.push(label(name)),
                None => reasons.push((reason, vec![label(name)])),
            }
        }
        let clauses: Vec<_> =
            reasons.iter().map(|(reason, names)| format!("{reason}: {}", and(names))).collect();
        (!clauses.is_empty()).then(|| format!("left out {}.", clauses.join(". Left out ")))
    }

    /// Names the closest call, whether it is in the set or was left out as not worth its cost.
    fn doubt(&self) -> String {
        let (verdict, threshold) = (&self.decision.verdict, self.decision.verdict.terms.threshold);
        if verdict.draws() == 0 {
            return "this is provisional: it rests on best estimates, and not yet on the means of draws."
                .to_owned();
        }
        if verdict.terms.budget.is_some() {
            if verdict.chance_of_better() == 0.0 {
                return format!("no other choice within the budget does better in any draw. {BEYOND_DRAWS}");
            }
            let chance = share_of_draws(verdict.chance_of_better());
            return format!("another choice within the budget would do better in {chance}. {BEYOND_DRAWS}");
        }
        let taken = self.taken.iter().filter_map(|(name, own)| {
            own.chance_worthwhile(threshold).map(|chance| (*name, chance, 1.0 - chance))
        });
        let unworthy = self.left.iter().filter(|(_, own)| own.expected().net_benefit(threshold) <= 0.0);
        let left = unworthy
            .filter_map(|(name, own)| own.chance_worthwhile(threshold).map(|chance| (*name, chance, chance)));
        let (price, draws) = (self.threshold(), counted(verdict.draws(), "draw"));
        let call =
            match taken.chain(left).max_by(|a, b| a.2.total_cmp(&b.2)).filter(|(.., doubt)| *doubt > 0.0) {
                Some((name, chance, _)) => format!(
                    "the most doubt is about {}, which at {price} a QALY is worth its cost in {}",
                    label(name),
                    share_of_draws(chance)
                ),
                None => {
                    format!("over {draws}, the same policies are always worth their cost at {price} a QALY")
                }
            };
        format!("{call}. {BEYOND_DRAWS}")
    }
}
