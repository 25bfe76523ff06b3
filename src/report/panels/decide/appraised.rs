//! What every panel of Decide is made from.

use std::ops::RangeInclusive;

use crate::report::format::and;
use crate::report::greatest_first;
use crate::report::scenario::{currency, given_money, money};
use crate::report::table::Rank;
use crate::study::{DecideOutline, Decision, Estimate, Measure, Results, Subject, Tried, Verdict};

pub struct Appraised<'a> {
    pub results: &'a Results,
    pub model: &'a DecideOutline,
    pub decision: &'a Decision,
    pub verdict: &'a Verdict,
    /// The options besides current practice, from the greatest net benefit.
    pub ranked: Vec<&'a Subject>,
}

impl<'a> Appraised<'a> {
    pub fn new(results: &'a Results, model: &'a DecideOutline, decision: &'a Decision) -> Self {
        let mut all = Self { results, model, decision, verdict: &decision.verdict, ranked: Vec::new() };
        let mut ranked: Vec<_> = decision.subjects[1..].iter().collect();
        greatest_first(&mut ranked, |option| all.value(Measure::NetBenefit, option));
        all.ranked = ranked;
        all
    }

    pub fn get(&self, measure: Measure, option: &Subject) -> Option<Estimate> {
        self.results.expected(&measure.total().about(option)).filter(|estimate| estimate.value.is_finite())
    }

    pub fn value(&self, measure: Measure, option: &Subject) -> f64 {
        self.get(measure, option).map_or(0.0, |estimate| estimate.value)
    }

    /// As the model gives it, and not as a mean of the draws.
    pub fn at_best(&self, measure: Measure, option: &Subject, year: Option<i32>) -> Option<Estimate> {
        self.results.get(&measure.total().about(option).year(year))
    }

    pub fn years(&self) -> RangeInclusive<i32> {
        self.model.first_year..=self.model.first_year + self.model.years as i32 - 1
    }

    fn tried_mixes(&self) -> impl Iterator<Item = (Subject, &Tried)> {
        let is_new = |mix: &Tried| {
            mix.shares.iter().sum::<f64>() != 1.0 && mix.shares.iter().any(|share| *share > 0.0)
        };
        let mixes = [
            (Subject::BudgetMix, self.verdict.paid_for.as_ref()),
            (Subject::BestMix, Some(&self.verdict.chosen)),
        ];
        mixes.into_iter().filter_map(move |(subject, mix)| Some((subject, mix.filter(|mix| is_new(mix))?)))
    }

    /// The mixes that are more than one of the options.
    pub fn mixes(&self) -> impl Iterator<Item = Subject> {
        self.tried_mixes().map(|(subject, _)| subject)
    }

    /// What each mix of a table holds, as sentences that follow another.
    pub fn key_to_rows(&self) -> String {
        let said =
            |(subject, mix): (Subject, &Tried)| format!(" “{}” is {}.", subject.label(), self.members(mix));
        let is_in_part = self.verdict.chosen.shares.iter().any(|share| *share > 0.0 && *share < 1.0);
        let whole = if is_in_part { " A service's own row is for the whole of it." } else { "" };
        self.tried_mixes().map(said).collect::<String>() + whole
    }

    /// The lines of a table of the options, with the mixes beneath.
    pub fn with_mixes(&self) -> impl Iterator<Item = (Rank, Subject)> {
        let options = self.ranked.iter().map(|option| (Rank::Item, (*option).clone()));
        options.chain(self.mixes().map(|mix| (Rank::Total, mix)))
    }

    /// The policies of a mix, in a list.
    pub fn members(&self, mix: &Tried) -> String {
        let funded = self.decision.policies().zip(&mix.shares).filter(|(_, share)| **share > 0.0);
        let name = |((option, _), share): ((&Subject, _), &f64)| match *share < 1.0 {
            true => format!("{} (in part)", option.label()),
            false => option.label(),
        };
        Some(and(&funded.map(name).collect::<Vec<_>>()))
            .filter(|names| !names.is_empty())
            .unwrap_or("None".to_owned())
    }

    pub fn money(&self, sum: f64) -> String {
        money(&self.results.study, sum)
    }

    pub fn threshold(&self) -> String {
        given_money(&self.results.study, self.verdict.terms.threshold)
    }

    /// "2 of the 6 options are", with the verb in its singular and its plural.
    pub fn so_many(&self, count: usize, [one, many]: [&str; 2]) -> String {
        match (count, self.ranked.len()) {
            (0, _) => format!("No option {one}"),
            (1, 1) => format!("The one option {one}"),
            (1, all) => format!("1 of the {all} options {one}"),
            (count, all) if count == all => format!("All {all} options {many}"),
            (count, all) => format!("{count} of the {all} options {many}"),
        }
    }

    pub fn currency(&self) -> &str {
        currency(&self.results.study)
    }

    /// What the costs and QALYs are, as a sentence that follows another.
    pub fn basis(&self) -> &'static str {
        match self.verdict.draws() {
            0 => " These are best estimates.",
            _ => " These are means of the draws, and ranges are 95% intervals.",
        }
    }
}
