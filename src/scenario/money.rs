//! The currency of a scenario's bundled costs, and the conventions that come with it.

use super::lending::LENDERS_COUNTRY;
use super::{Pricing, Scenario};
use crate::models::markov::{Accounting, Design};
use crate::params::Family;
use crate::places::Economy;

/// Currencies in which a dollar's or a pound's worth of care could cost about 1.
const NEAR_THE_DOLLAR: [&str; 11] = ["EUR", "€", "GBP", "£", "CHF", "CAD", "AUD", "NZD", "SGD", "$", "USD"];
/// Currencies with 30 or more to the dollar. Nowhere does care cost under a twenty-fifth of what it does in the United States.
const FAR_BELOW_THE_DOLLAR: &str = "ALL AMD ARS BDT CLP COP CRC DZD HUF IDR INR IQD IRR ISK JPY KES KRW KZT LKR MKD MMK MNT NGN NPR PHP PKR PYG RSD RUB THB TWD TZS UGX UYU UZS VND XAF XOF ₹ ₩ ₽";
const LEAST_LEVEL_OF_THOSE: f64 = 1.2;

#[derive(Clone, Copy)]
pub struct Money {
    pub code: &'static str,
    /// In the plural.
    pub name: &'static str,
    /// What a price level is the cost of.
    pub unit_of_care: &'static str,
    /// The other ways of writing it that ask for no other currency.
    spellings: &'static [&'static str],
    discount: f64,
    threshold: f64,
    /// About how many of it a dollar's worth of care costs.
    level: f64,
}

impl Money {
    /// The usual rate in the United States (Pandya 2015), and the CVD Policy Model's usual threshold (Moran 2015).
    pub const DOLLARS: Self = Self {
        code: "USD",
        name: "US dollars",
        unit_of_care: "a dollar's worth of US care",
        spellings: &[],
        discount: 0.03,
        threshold: 50_000.0,
        level: 1.0,
    };
    /// NICE's rate, and its threshold for public health.
    pub const POUNDS: Self = Self {
        code: "GBP",
        name: "pounds",
        unit_of_care: "a pound's worth of English care",
        spellings: &["£"],
        discount: 0.035,
        threshold: 20_000.0,
        level: 1.0,
    };

    /// The threshold starts at half of GDP per head, near the middle of the published estimates, to two figures. It is assumed.
    fn of(economy: Economy) -> Self {
        let half = economy.gdp_per_head / 2.0;
        let unit = 10_f64.powi(half.log10().floor() as i32 - 1);
        Self {
            code: economy.currency,
            name: economy.currency,
            unit_of_care: "one unit's worth of the assumed care",
            spellings: &[],
            threshold: (half / unit).round() * unit,
            level: economy.dollar,
            ..Self::DOLLARS
        }
    }
}

impl Scenario {
    /// Of its country, if it has one and counts in that country's money.
    pub(crate) fn economy(&self) -> Option<Economy> {
        Economy::of(self.own.as_ref()?.country.as_deref()?)
            .filter(|_| self.settings.prices == Some(Pricing::Local))
    }

    pub(crate) fn money(&self) -> Money {
        let of_preset = || self.preset_for(Family::Markov).map_or(Money::DOLLARS, |preset| *preset.money());
        self.economy().map_or_else(of_preset, Money::of)
    }

    /// Whether it is of the United States, or of no country and in its money.
    pub(crate) fn is_american(&self) -> bool {
        let country = self.own.as_ref().and_then(|own| own.country.as_deref());
        country.map_or(self.money().code == Money::DOLLARS.code && self.other_currency().is_none(), |code| {
            code == LENDERS_COUNTRY
        })
    }

    /// Takes back every sum that was typed, and says whether there was any.
    pub(crate) fn forget_sums(&mut self) -> bool {
        let settings = &mut self.settings;
        let sums = [
            &mut settings.threshold,
            &mut settings.budget,
            &mut settings.yearly_budget,
            &mut settings.spend,
            &mut settings.price_level,
        ];
        sums.map(Option::take).iter().any(Option::is_some) | settings.currency.take().is_some()
    }

    pub(crate) fn design(&self) -> Design {
        Design {
            strokes_follow: self.own.as_ref().is_some_and(|own| own.takes_all()),
            ..self.settings.design()
        }
    }

    pub(crate) fn accounting(&self) -> Accounting {
        self.settings.accounting(self.money().discount)
    }

    /// The currency that was asked for, unless it is that of the bundled costs.
    pub(crate) fn other_currency(&self) -> Option<&str> {
        let is_bundled = |currency: &str| {
            let Money { code, spellings, .. } = self.money();
            spellings.iter().chain([&code]).any(|own| own.eq_ignore_ascii_case(currency))
        };
        self.settings.currency.as_deref().filter(|currency| !is_bundled(currency))
    }

    /// A level near 1 would only call the bundled currency by another name, unless this one is worth about as much.
    pub(crate) fn converts_costs(&self) -> bool {
        let Some(currency) = self.other_currency() else { return true };
        let is_it = |other: &str| other.eq_ignore_ascii_case(currency);
        self.settings.price_level.is_some_and(|level| match level {
            _ if self.economy().is_some() => level != 1.0,
            _ if FAR_BELOW_THE_DOLLAR.split(' ').any(is_it) => level >= LEAST_LEVEL_OF_THOSE,
            1.0 => NEAR_THE_DOLLAR.into_iter().any(is_it),
            _ => true,
        })
    }

    /// The usual one is in the bundled currency, so another takes it at the price level.
    pub(crate) fn threshold(&self) -> f64 {
        let level = self.other_currency().and(self.settings.price_level).unwrap_or(1.0);
        self.settings.threshold.unwrap_or(self.money().threshold * level)
    }

    /// `None` where nothing ties its sums to the bundled ones.
    pub(super) fn known_price_level(&self) -> Option<f64> {
        let is_bundled = self.preset.is_some() || self.own.is_some();
        (is_bundled && self.converts_costs())
            .then(|| self.settings.price_level.unwrap_or(1.0) * self.money().level)
    }
}
