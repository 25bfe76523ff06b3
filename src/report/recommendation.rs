//! Decide's finding: the mix of policies to adopt, what it buys, and how far to trust it.

use super::choices::{budgets, label, members, payback, share_of_draws, yearly_spending};
use super::format::{about, and, capitalised, counted, number, significant};
use super::scenario::{closed_cohort, given_money, money, priced, prices, run_up, span};
use super::target;
use crate::report::greatest_first;
use crate::scenario::{LAWS, Objective, Perspective};
use crate::study::Measure::{self, *};
use crate::study::{
    DecideOutline, Decision, Estimate, Funding, Offer, PolicyOutline, Prospect, Results, Scale, Subject,
    Tried,
};

const BEYOND_DRAWS: &str =
    "A draw is one run with the inputs picked at random, and leaves out any error in the model itself.";

type Named<'a> = (&'a Subject, &'a Prospect);

struct Advice<'a> {
    results: &'a Results,
    model: &'a DecideOutline,
    decision: &'a Decision,
    /// The mix that the advice is about. With a budget, that is what the budget pays for.
    mix: (Subject, &'a Tried),
    taken: Vec<Named<'a>>,
    /// Those that are recommended beside it, since others pay for them.
    free: Vec<Named<'a>>,
    /// Those that were on offer, and are not recommended.
    left: Vec<Named<'a>>,
}

/// The title, and the main points.
pub fn recommendation(
    results: &Results,
    model: &DecideOutline,
    decision: &Decision,
) -> (String, Vec<String>) {
    let verdict = &decision.verdict;
    if verdict.policies().is_empty() {
        let title = format!("there is no policy to choose for {}", results.study.scenario.title());
        return (title, vec!["switch one on, or write your own with its costs.".to_owned()]);
    }
    let mix = decision.advised();
    let mut advice =
        Advice { results, model, decision, mix, taken: Vec::new(), free: Vec::new(), left: Vec::new() };
    for (index, policy) in decision.policies().enumerate() {
        match (advice.mix.1.has(index), verdict.chosen.has(index)) {
            (true, _) => advice.taken.push(policy),
            (false, true) => advice.free.push(policy),
            (false, false) => advice.left.push(policy),
        }
    }
    if verdict.terms.yearly_budget.is_some() && advice.taken.iter().all(|(_, own)| !own.takes_budget()) {
        advice.free.append(&mut advice.taken);
    }
    let is_bought = !advice.taken.is_empty();
    let together = |parts: &[Option<String>]| {
        let parts: Vec<_> = parts.iter().flatten().map(|part| capitalised(part)).collect();
        (!parts.is_empty()).then(|| parts.join(" "))
    };
    let (is_aimed, on_target) = (
        verdict.terms.objective == Objective::Target,
        together(&[target::baseline(results), target::cheapest(results)]),
    );
    let points = [
        on_target.clone().filter(|_| is_aimed),
        is_bought.then(|| advice.gains()),
        together(&[advice.division(), advice.unspent()]),
        is_bought.then(|| advice.costs()),
        super::equity::point(results, &advice.mix.0).filter(|_| is_bought),
        together(&[advice.beside(), advice.left_out().filter(|_| !is_aimed), advice.not_compared()]),
        advice.on_laws(),
        on_target.filter(|_| !is_aimed),
        (!is_aimed).then(|| advice.doubt()),
        together(&[
            closed_cohort(&results.study).map(|words| format!("{words}.")),
            run_up(model.base_year, model.first_year),
        ]),
    ];
    (advice.title(), points.into_iter().flatten().collect())
}

fn names(policies: &[Named]) -> String {
    and(&policies.iter().map(|(name, _)| label(name)).collect::<Vec<_>>())
}

impl Advice<'_> {
    fn money(&self, sum: f64) -> String {
        money(&self.results.study, sum)
    }

    fn threshold(&self) -> String {
        given_money(&self.results.study, self.decision.verdict.terms.threshold)
    }

    /// At the best estimates.
    fn value(&self, measure: Measure, option: &Subject) -> f64 {
        self.results.get(&measure.total().about(option)).map_or(f64::NAN, |estimate| estimate.value)
    }

    fn has_long_list(&self) -> bool {
        self.taken.len() > 3
    }

    fn title(&self) -> String {
        let (terms, place) = (self.decision.verdict.terms, self.results.study.scenario.title());
        if let Some((goal, reach)) = self
            .results
            .study
            .goal
            .as_ref()
            .zip(self.decision.reach.as_ref())
            .filter(|_| terms.objective == Objective::Target)
        {
            let goal = target::named(goal);
            return match members(self.decision, &reach.shares) {
                _ if !reach.is_enough => format!(
                    "none of these policies, nor all of them, would bring early deaths in {place} to {goal}"
                ),
                None => format!("{place} needs no new policy to bring early deaths to {goal}"),
                Some(names) => {
                    format!("the cheapest way to bring early deaths in {place} to {goal} is {names}")
                }
            };
        }
        let within = budgets(self.results, self.decision)
            .map_or_else(|| format!("at {} a QALY", self.threshold()), |budgets| format!("with {budgets}"));
        let is_weighed = terms.objective == Objective::Equity && self.decision.equity().is_some();
        let within = within + if is_weighed { ", and weighting for equity" } else { "" };
        let mut best = self.taken.clone();
        greatest_first(&mut best, |(_, prospect)| terms.worth(prospect.expected()));
        match &best[..] {
            [] if !self.free.is_empty() => format!("{within}, {place} should leave the money unspent"),
            [] => format!("{within}, {place} should keep to current practice"),
            [(only, _)] => format!("{within}, the best buy for {place} is {}", label(only)),
            [(first, _), (second, _), others @ ..] if self.has_long_list() => format!(
                "{within}, the best buys for {place} are {}, {} and {} more policies",
                label(first),
                label(second),
                others.len()
            ),
            _ => format!("{within}, the best buys for {place} are {}", names(&self.taken)),
        }
    }

    /// What each policy gets, where a budget sets the size of a service.
    fn division(&self) -> Option<String> {
        let (years, has_service) =
            (self.model.years as f64, self.taken.iter().any(|(_, own)| own.funding != Funding::Whole));
        let terms = self.decision.verdict.terms;
        let funded = self.decision.policies().zip(&self.mix.1.shares);
        let funded = funded.filter(|((_, own), share)| **share > 0.0 && own.takes_budget());
        let part = |((name, prospect), share): (Named, &f64)| {
            let starters = Some(share * self.value(PeopleStarted, name) / years)
                .filter(|_| prospect.funding != Funding::Whole);
            let starters = starters.map(|starters| {
                format!(", which about {} people would start each year", number(starters, Scale::Count))
            });
            let spending = yearly_spending(self.results, self.model, name, prospect, *share);
            format!("{} on {}{}", self.money(spending), label(name), starters.unwrap_or_default())
        };
        (has_service && (terms.has_budget() || terms.objective == Objective::Target)).then(|| {
            let parts: Vec<_> = funded.map(part).collect();
            let payer = if terms.has_budget() { "spend" } else { "the health budget would spend" };
            let (last, others) = parts.split_last()?;
            let others = if others.is_empty() { String::new() } else { others.join("; ") + "; and " };
            Some(format!("in an average year, {payer} {others}{last}."))
        })?
    }

    /// Why a tenth or more of a yearly budget is left.
    fn unspent(&self) -> Option<String> {
        let (budget, yearly) = (self.decision.verdict.terms.yearly_budget?, &self.mix.1.expected.yearly);
        let funded = self.decision.policies().zip(&self.mix.1.shares).filter(|(_, share)| **share > 0.0);
        let mean: f64 = funded
            .map(|((name, own), share)| yearly_spending(self.results, self.model, name, own, *share))
            .sum();
        let most = yearly.iter().copied().fold(0.0, f64::max);
        let why = match () {
            () if mean >= 0.9 * budget || self.taken.is_empty() => return None,
            () if most >= 0.97 * budget => "a service makes offers at one rate, which the dearest year sets",
            () => "nothing else that is worth buying fits within it in every year",
        };
        Some(format!("{} of the budget is left in an average year, since {why}.", self.money(budget - mean)))
    }

    fn gains(&self) -> String {
        let (subject, _) = &self.mix;
        let figure = |measure: Measure| self.results.expected(&measure.total().about(subject));
        let said = |estimate: Estimate, value: f64| {
            format!("{}{}", if value < 0.0 { "−" } else { "" }, estimate.limit_in_words(value))
        };
        let [all, coronary, qalys] = [DeathsPrevented, ChdDeathsPrevented, QalysGained]
            .map(|measure| figure(measure).map(|own| said(own, own.value)).unwrap_or_default());
        let range = figure(QalysGained)
            .and_then(|own| own.range().map(|(low, high)| (said(own, low), said(own, high))));
        let qalys = format!("{qalys} quality-adjusted life years (QALYs)");
        let prevented = format!(
            "{} would prevent {coronary} coronary deaths, and {all} deaths from any cause, {}",
            match self.taken.len() {
                1 => "it".to_owned(),
                _ if self.has_long_list() => format!("together, {}", names(&self.taken)),
                _ => "together they".to_owned(),
            },
            span(self.model.first_year, self.model.years),
        );
        match range {
            Some((low, high)) => {
                format!("{prevented}. The expected gain is {qalys}, with a 95% range of {low} to {high}.")
            }
            None => format!("{prevented}, and gain {qalys}."),
        }
    }

    fn costs(&self) -> String {
        let (subject, Offer { cost, spend, .. }) = (&self.mix.0, self.mix.1.expected.offer);
        let programme =
            self.results.expected(&ProgrammeCost.total().about(subject)).map_or(spend, |own| own.value);
        // Where two sums nearly cancel, two figures of each would not show their difference.
        let figures = if cost.abs() < programme / 3.0 { 3 } else { 2 };
        let [run, saved, by_industry] = [programme, programme - cost, programme - spend].map(|sum| {
            if sum == 0.0 { self.money(sum) } else { priced(&self.results.study, significant(sum, figures)) }
        });
        let payer = match () {
            () if self.value(IndustryCost, subject) <= 0.0 => String::new(),
            () if spend <= 0.0 => ", which industry pays".to_owned(),
            () => format!(", of which industry pays {by_industry}"),
        };
        let care = match self.model.accounting.perspective {
            Perspective::Health => "care",
            Perspective::Society => "health care, social care and lost earnings",
        };
        let net = match cost < 0.0 {
            true => format!("and saves {saved} in {care}, so it comes out {} ahead", self.money(-cost)),
            false if cost < programme => {
                format!("and saves {saved} in {care}, so its net cost is {}", self.money(cost))
            }
            false if self.money(cost) == self.money(programme) => {
                "and hardly changes what is spent on care".to_owned()
            }
            false => format!("and with the care that it adds, its net cost is {}", self.money(cost)),
        };
        let is_on_tobacco = |own: &PolicyOutline| {
            own.is_about_tobacco()
                && self.taken.iter().any(|(name, _)| **name == Subject::Policy(own.name.clone()))
        };
        let counted = match self.model.policies.iter().any(is_on_tobacco) {
            true => {
                "a lifetime's care for heart disease, stroke and diabetes. What less smoking saves in cancer and lung disease is left out"
            }
            false => "a lifetime's care for heart disease, stroke and diabetes",
        };
        let (paid_for, _) = self.decision.paid_for();
        let case = payback(self.results, self.model, &paid_for).map(|payback| match paid_for == *subject {
            true => format!(" It {payback}."),
            false => format!(" The health budget's part {payback}."),
        });
        format!(
            "that costs {run} to run{payer}, {net}. Those sums are discounted, in {}, and count {counted}.{}",
            prices(&self.results.study),
            case.unwrap_or_default()
        )
    }

    fn beside(&self) -> Option<String> {
        let (takes, is) = if self.free.len() == 1 { ("takes", "is") } else { ("take", "are") };
        let bought = if self.taken.is_empty() { 0.0 } else { self.mix.1.expected.offer.qalys };
        let qalys = self.decision.verdict.chosen.expected.offer.qalys - bought;
        (!self.free.is_empty()).then(|| {
            format!(
                "{} {takes} nothing from this budget, and {is} worth adopting too, for {} QALYs more.",
                names(&self.free),
                about(qalys)
            )
        })
    }

    /// Why each of the others is not in the mix.
    fn left_out(&self) -> Option<String> {
        let (terms, chosen) = (self.decision.verdict.terms, &self.decision.verdict.chosen.expected);
        let shares = &self.decision.verdict.chosen.shares;
        let is_dear_to_start = |prospect: &Prospect| match (terms.yearly_budget, &prospect.yearly[..]) {
            (Some(budget), [first, second, ..]) => *first > budget && *first > 1.25 * second,
            _ => false,
        };
        let but_for_the_bother = |name: &Subject, offer: Offer| {
            Offer { qalys: offer.qalys + self.value(QalysLostToTreatment, name), ..offer }
                .net_benefit(terms.threshold)
        };
        let why = |(name, prospect): Named| match prospect.expected() {
            _ if (0..shares.len()).any(|other| shares[other] > 0.0 && prospect.rivals >> other & 1 == 1) => {
                "for another way to run it".to_owned()
            }
            offer
                if terms.worth(offer) <= 0.0
                    && offer.net_benefit(terms.threshold) <= 0.0
                    && but_for_the_bother(name, offer) > 0.0 =>
            {
                format!(
                    "as not worth the cost at {} a QALY, but only because a daily pill is assumed to lower the quality of life",
                    self.threshold()
                )
            }
            offer if offer.qalys <= 0.0 && terms.worth(offer) <= 0.0 => "as gaining no health".to_owned(),
            offer if terms.worth(offer) <= 0.0 => {
                format!("as not worth the cost at {} a QALY", self.threshold())
            }
            _ if terms.affords(&chosen.plus(1.0, &prospect.expected_outcome())) => {
                "as adding too little to the others".to_owned()
            }
            _ if is_dear_to_start(prospect) => {
                "as costing more in its first year than the budget allows".to_owned()
            }
            _ => "for want of budget".to_owned(),
        };
        let mut reasons: Vec<(String, Vec<Named>)> = Vec::new();
        for &policy in &self.left {
            let reason = why(policy);
            match reasons.iter_mut().find(|(known, _)| *known == reason) {
                Some((_, policies)) => policies.push(policy),
                None => reasons.push((reason, vec![policy])),
            }
        }
        let clauses: Vec<_> =
            reasons.iter().map(|(reason, policies)| format!("{reason}: {}", names(policies))).collect();
        (!clauses.is_empty()).then(|| format!("left out {}.", clauses.join(". Left out ")))
    }

    /// What the advice on a law takes for granted in a place of the user's own.
    fn on_laws(&self) -> Option<String> {
        let scenario = &self.results.study.scenario;
        let is_advised = |law: &str| {
            self.taken
                .iter()
                .chain(&self.free)
                .any(|(name, _)| matches!(name, Subject::Policy(own) if own.as_str() == law))
        };
        scenario.own.as_ref()?;
        let unasked = (scenario.settings.laws.is_none() && LAWS.into_iter().any(is_advised)).then_some(
            "This takes it to have none of the laws that are advised. If it has one, say so, and the advice will change.",
        );
        let fat = is_advised("trans_fat").then_some(
            "A trans-fat ban is given New York's effect, and gains less where people eat less of it.",
        );
        Some(unasked.into_iter().chain(fat).collect::<Vec<_>>().join(" ")).filter(|words| !words.is_empty())
    }

    fn not_compared(&self) -> Option<String> {
        Some(match self.model.policies.iter().filter(|policy| !policy.is_on).count() {
            0 => return None,
            1 => "one more policy is switched off, and was not compared.".to_owned(),
            off => format!("{off} more policies are switched off, and were not compared."),
        })
    }

    /// Names the closest call, whether it is in the set or was left out as not worth its cost.
    fn doubt(&self) -> String {
        let (verdict, threshold) = (&self.decision.verdict, self.decision.verdict.terms.threshold);
        if verdict.draws() == 0 {
            return match self.results.study.focus.draws {
                0 => "this is provisional: no draws were asked for, so it rests on best estimates alone."
                    .to_owned(),
                _ => "this is provisional: it rests on best estimates, until the draws are in.".to_owned(),
            };
        }
        if verdict.terms.has_budget() {
            let chance = verdict.chance_of_better();
            if chance == 0.0 {
                return format!("no other choice within the budget does better in any draw. {BEYOND_DRAWS}");
            }
            let chance = share_of_draws(chance);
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
                    format!("the same policies are worth their cost at {price} a QALY in each of {draws}")
                }
            };
        format!("{call}. {BEYOND_DRAWS}")
    }
}
