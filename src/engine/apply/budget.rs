//! A budget as people type it, such as "£1.5 million a year".

use super::session::Session;
use crate::engine::edit::Spell;
use crate::engine::protocol::Notice;
use crate::engine::studies::Studies;
use crate::problem::Problems;
use crate::report::scenario::currency;

const YEARLY: [&str; 12] = [
    "a year",
    "per year",
    "each year",
    "every year",
    "per annum",
    "/year",
    "/ year",
    "/yr",
    "yearly",
    "annually",
    "p.a.",
    " pa",
];
const WHOLE: [&str; 3] = ["in all", "in total", "total"];
const SIGNS: [(char, &str); 4] = [('£', "GBP"), ('€', "EUR"), ('¥', "JPY"), ('₹', "INR")];

/// The sum, and the spell that the text names.
fn split(text: &str) -> (&str, Option<Spell>) {
    let before = |words: &&str| {
        let (sum, end) = text.split_at_checked(text.len().checked_sub(words.len())?)?;
        end.eq_ignore_ascii_case(words).then_some(sum.trim_end())
    };
    let named = |words: &[&str], spell| words.iter().find_map(before).map(|sum| (sum, Some(spell)));
    named(&YEARLY, Spell::Yearly).or(named(&WHOLE, Spell::Whole)).unwrap_or((text, None))
}

impl Session {
    /// A yearly sum is both what each service is compared at, and what is divided among them.
    pub(super) fn set_budget(
        &mut self,
        usual: Spell,
        text: &str,
        studies: &mut Studies,
    ) -> Result<(), Problems> {
        let ((sum, named), keys) =
            (
                split(text),
                |spell| if spell == Spell::Yearly { &["yearly_budget", "spend"][..] } else { &["budget"] },
            );
        self.tell_of_other_currency(text, studies);
        if named.is_some_and(|named| named != usual) {
            keys(usual).iter().try_for_each(|key| self.scenario.set(key, "none"))?;
        }
        keys(named.unwrap_or(usual)).iter().try_for_each(|key| self.scenario.set(key, sum))
    }

    pub(super) fn tell_of_other_currency(&mut self, text: &str, studies: &mut Studies) {
        let is_code = |word: &&str| word.len() == 3 && word.bytes().all(|letter| letter.is_ascii_uppercase());
        let sign = SIGNS.into_iter().find(|(sign, _)| text.contains(*sign));
        let Some(typed) = sign.map(|(_, code)| code).or(text.split_whitespace().find(is_code)) else {
            return;
        };
        let Ok(study) = self.study(studies) else { return };
        let own = currency(&study);
        if !own.eq_ignore_ascii_case(typed) && sign.is_none_or(|(sign, _)| !own.contains(sign)) {
            let title = format!(
                "This model counts in {own}, so that sum is taken as {own}. Nothing was converted from {typed}."
            );
            self.notice = Some(Notice::of(title, Vec::new()));
        }
    }
}
