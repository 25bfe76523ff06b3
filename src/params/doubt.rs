//! The spread of a row that states none.

use super::schema::{Takes, markov_names};
use super::{Basis, Doubt, Key, Kind, Name, Row, Spread};

/// The 95% limits of an estimate or an assumption are this far either side of it. It is assumed.
const USUAL_FACTOR: f64 = 1.25;

/// A share whose odds are multiplied.
pub fn times_odds(share: f64, ratio: f64) -> f64 {
    share * ratio / (1.0 - share + share * ratio)
}

impl Spread {
    /// From a value over a factor to the value times it. For a proportion, the factor acts on its odds.
    pub fn within_factor(kind: Kind, value: f64, factor: f64) -> Self {
        let times = |by: f64| {
            if kind == Kind::Proportion { times_odds(value, by) } else { value * by }
        };
        let [a, b] = [factor.recip(), factor].map(times);
        // Nothing, everyone and a reference's ratio are not estimates.
        let is_fixed = value == 0.0 || (value == 1.0 && matches!(kind, Kind::Proportion | Kind::Ratio));
        Self { limits: (!is_fixed).then_some((a.min(b), a.max(b))), ..Self::default() }
    }
}

impl Key {
    /// Names one variable for all of a key's cells. States and events err together, so they share one too.
    pub fn as_evidence(&self) -> Name {
        let is_joined = [markov_names::STATES, markov_names::COSTED]
            .into_iter()
            .any(|items| self.parameter.spec().takes[0] == Takes::OneOf(items));
        let key = if is_joined { self.clone().item(&Name::BLANK) } else { self.clone() };
        Name::new(&key.to_string())
    }
}

impl Row {
    /// Gives a row without a spread its parameter's usual one, and says whether it got one.
    pub(super) fn take_usual_spread(&mut self, has_targets: bool) -> bool {
        let is_estimate = match self.key.parameter.spec().doubt {
            _ if self.spread.is_given() || self.value.is_nan() => false,
            Doubt::Exact | Doubt::Stated => false,
            Doubt::Estimated => true,
            Doubt::Solved => !(has_targets && self.basis == Basis::Calibrated),
            Doubt::Counted => !matches!(self.basis, Basis::Published | Basis::User),
            Doubt::Reckoned => self.basis != Basis::User,
        };
        if is_estimate {
            self.spread = Spread::within_factor(self.key.parameter.kind(), self.value, USUAL_FACTOR);
        }
        let is_taken = is_estimate && self.spread.is_given();
        if is_taken && self.evidence.is_blank() {
            self.evidence = self.key.as_evidence();
        }
        is_taken
    }
}
