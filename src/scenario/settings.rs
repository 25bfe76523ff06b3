//! Choices of method, as `KEY=VALUE`.

use std::ops::RangeInclusive;

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use super::{LAWS, Preset, Scenario};
use crate::import::{parse_count, parse_typed};
use crate::models::explain::{Combination, CountedDeaths, Polypharmacy};
use crate::models::markov::{Accounting, Design, Extent, Intake, MOST_YEARS, Perspective, Trend};
use crate::params::{Family, Name};
use crate::policy::Part;
use crate::problem::{Problem, Problems, suggest};
use crate::uncertainty::Sampling;

const KEYS: [&str; 31] = [
    "polypharmacy",
    "risk_factors",
    "treatment_deaths",
    "benchmark",
    "clustering",
    "level_up",
    "start_year",
    "years",
    "cohort",
    "study",
    "sampler",
    "trend",
    "trend_fade",
    "threshold",
    "budget",
    "yearly_budget",
    "spend",
    "perspective",
    "objective",
    "aversion",
    "discount_costs",
    "discount_qalys",
    "other_care",
    "currency",
    "price_level",
    "prices",
    "adherence_level",
    "laws",
    "target",
    "target_from",
    "target_year",
];
const SHARES: RangeInclusive<f64> = 0.0..=1.0;
const SUMS: RangeInclusive<f64> = 0.0..=1e18;
const PRICE_LEVELS: RangeInclusive<f64> = 1e-4..=1e6;
const CALENDAR: RangeInclusive<i32> = Part::EARLIEST..=Part::LATEST;
const ADHERENCE_LEVELS: RangeInclusive<f64> = 0.0..=3.0;
const AVERSIONS: RangeInclusive<f64> = 0.0..=50.0;
/// The median of the English public (Robson et al. 2017).
const USUAL_AVERSION: f64 = 10.95;
const LONGEST_CURRENCY: usize = 12;
/// Guidelines' rates are from 0 to 10%. More than this is a percentage without its sign.
pub const STEEPEST_DISCOUNT: f64 = 0.2;

/// What the best mix of policies is best at.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Objective {
    #[default]
    NetBenefit,
    Qalys,
    Equity,
    /// The cheapest set that meets the target.
    Target,
}

/// Whose costs a population of the user's own starts from.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum Pricing {
    #[default]
    Dollars,
    Local,
}

/// `None` leaves the choice to the preset.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Settings {
    #[serde(skip_serializing_if = "Option::is_none")]
    pub polypharmacy: Option<Polypharmacy>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub risk_factors: Option<Combination>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub treatment_deaths: Option<CountedDeaths>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub clustering: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub years: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub cohort: Option<Intake>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub study: Option<Extent>,
    /// `None` is `exact`, with which the first scenarios were saved.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub sampler: Option<Sampling>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub trend: Option<Trend>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub trend_fade: Option<f64>,
    /// What a QALY is worth.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub threshold: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub budget: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub objective: Option<Objective>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub discount_costs: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub discount_qalys: Option<f64>,
    /// Whether care for other things in the years gained is counted.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub other_care: Option<bool>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub currency: Option<String>,
    /// What multiplies the bundled costs.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub price_level: Option<f64>,
    /// When policies start. `None` is the year of the data.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub start_year: Option<i32>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub yearly_budget: Option<f64>,
    /// The mean yearly spending that each service is scaled to.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub spend: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub perspective: Option<Perspective>,
    /// To inequality in health: Atkinson's ε.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub aversion: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub prices: Option<Pricing>,
    /// What multiplies the adherence of every policy that people can give up.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub adherence_level: Option<f64>,
    /// Those that the place has already. `None` is unanswered.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub laws: Option<Vec<Name>>,
    /// The share by which the risk of early death must fall, from one year to another.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub target: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub target_from: Option<i32>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub target_year: Option<i32>,
}

impl Settings {
    pub fn design(&self) -> Design {
        Design {
            start_year: self.start_year,
            years: self.years,
            intake: self.cohort.unwrap_or_default(),
            extent: self.study.unwrap_or_default(),
            trend: self.trend,
            trend_fade: self.trend_fade,
            strokes_follow: false,
            is_sedentary: false,
        }
    }

    pub fn aversion(&self) -> f64 {
        self.aversion.unwrap_or(USUAL_AVERSION)
    }

    pub fn is_closed_cohort(&self) -> bool {
        self.cohort == Some(Intake::Closed)
    }

    pub fn accounting(&self, usual_discount: f64) -> Accounting {
        let [discount_costs, discount_qalys] =
            [self.discount_costs, self.discount_qalys].map(|rate| rate.unwrap_or(usual_discount));
        Accounting {
            discount_costs,
            discount_qalys,
            counts_other_care: self.other_care.unwrap_or(false),
            perspective: self.perspective.unwrap_or_default(),
            spend: self.spend,
        }
    }

    fn budgets_a_target(&self) -> bool {
        self.objective == Some(Objective::Target) && self.budget.or(self.yearly_budget).is_some()
    }

    /// Whether each number is one that [`Scenario::set`] would take.
    pub(super) fn is_sound(&self) -> bool {
        let within = |numbers: &[Option<f64>], range: RangeInclusive<f64>| {
            numbers.iter().flatten().all(|number| range.contains(number))
        };
        within(
            &[self.clustering, self.trend_fade, self.discount_costs, self.discount_qalys, self.target],
            SHARES,
        ) && within(&[self.adherence_level], ADHERENCE_LEVELS)
            && !self.budgets_a_target()
            && within(&[self.threshold, self.budget, self.yearly_budget, self.spend], SUMS)
            && [self.start_year, self.target_from, self.target_year]
                .iter()
                .flatten()
                .all(|year| CALENDAR.contains(year))
            && within(&[self.aversion], AVERSIONS)
            && within(&[self.price_level], PRICE_LEVELS)
            && self.currency.as_ref().is_none_or(|currency| currency.chars().count() <= LONGEST_CURRENCY)
    }

    /// What a new scenario starts with.
    pub fn of_today() -> Self {
        Self { sampler: Some(Sampling::Quick), ..Self::default() }
    }
}

impl Scenario {
    /// Changes a setting, such as `polypharmacy` to `exact`.
    pub fn set(&mut self, key: &str, value: &str) -> Result<(), Problems> {
        let (key, value) = (crate::params::fold(key), value.trim());
        let refuse = |allowed: &str| Problem::new(format!("{key} cannot be {value}"), allowed);
        let share = || match parse_typed(value) {
            Ok(share) if (0.0..=1.0).contains(&share) => Ok(share),
            Ok(_) if value.ends_with('%') => Err(refuse("It must be from 0% to 100%.")),
            Ok(percent) if (1.0..=100.0).contains(&percent) => {
                Err(refuse(&format!("It must be between 0 and 1. For a percentage, write {value}%.")))
            }
            _ => Err(refuse("It must be a number between 0 and 1.")),
        };
        let discount = || match share()? {
            rate if rate <= STEEPEST_DISCOUNT => Ok(rate),
            _ if value.ends_with('%') => Err(refuse("A discount rate must be from 0% to 20% a year.")),
            rate => Err(refuse(&format!(
                "That is {:.0}% a year. For a percentage, write {value}%.",
                rate * 100.0
            ))),
        };
        let sum = || {
            typed_sum(value)
                .filter(|sum| SUMS.contains(sum))
                .ok_or_else(|| refuse("Write a sum of 0 or more, such as 50,000 or 2.5 billion."))
        };
        let any_sum = || (!matches!(value, "" | "none")).then(sum).transpose();
        let year = || {
            value
                .parse()
                .ok()
                .filter(|year| CALENDAR.contains(year))
                .ok_or_else(|| refuse("Write a year, such as 2030."))
        };
        let (unit_of_care, before, settings) =
            (self.money().unit_of_care, self.settings.clone(), &mut self.settings);
        match key.as_str() {
            "polypharmacy" => {
                settings.polypharmacy =
                    Some(word(value).ok_or_else(|| refuse("Choose ratio, exact or none."))?)
            }
            "risk_factors" => {
                settings.risk_factors = Some(
                    word(value).ok_or_else(|| refuse("Choose multiplicative, cumulative or additive."))?,
                )
            }
            "treatment_deaths" => {
                settings.treatment_deaths =
                    Some(word(value).ok_or_else(|| refuse("Choose coronary or any_cause."))?)
            }
            "objective" => {
                settings.objective =
                    Some(word(value).ok_or_else(|| refuse("Choose net_benefit, qalys, equity or target."))?)
            }
            "aversion" => {
                let aversion =
                    parse_typed(value).ok().filter(|own| AVERSIONS.contains(own) && !value.ends_with('%'));
                settings.aversion = Some(aversion.ok_or_else(|| refuse("Write a number from 0 to 50."))?);
            }
            "cohort" => settings.cohort = Some(word(value).ok_or_else(|| refuse("Choose open or closed."))?),
            "study" => {
                settings.study = Some(word(value).ok_or_else(|| refuse("Choose full, comparison or none."))?)
            }
            "sampler" => {
                settings.sampler = Some(word(value).ok_or_else(|| refuse("Choose quick or exact."))?)
            }
            "trend" => {
                let trend = word(value).or_else(|| parse_typed(value).ok().map(Trend::Yearly));
                settings.trend =
                    Some(trend.ok_or_else(|| {
                        refuse("Choose none or own, or write a yearly change such as -2%.")
                    })?);
            }
            "trend_fade" => settings.trend_fade = Some(share()?),
            "threshold" => settings.threshold = Some(sum()?),
            "budget" => settings.budget = any_sum()?,
            "yearly_budget" => settings.yearly_budget = any_sum()?,
            "spend" => settings.spend = any_sum()?,
            "perspective" => {
                settings.perspective = Some(word(value).ok_or_else(|| refuse("Choose health or society."))?)
            }
            "start_year" => settings.start_year = Some(year()?),
            "target_from" => settings.target_from = Some(year()?),
            "target_year" => settings.target_year = Some(year()?),
            "target" if value == "1/3" => settings.target = Some(1.0 / 3.0),
            "target" => settings.target = Some(share()?),
            "prices" => {
                settings.prices = Some(word(value).ok_or_else(|| refuse("Choose local or dollars."))?)
            }
            "adherence_level" => {
                let level = parse_typed(value).ok().filter(|level| ADHERENCE_LEVELS.contains(level));
                settings.adherence_level = Some(
                    level.ok_or_else(|| refuse("Write what multiplies it, from 0 to 3, such as 0.75."))?,
                );
            }
            "laws" => {
                let laws: Vec<_> = value
                    .split(['+', ','])
                    .map(Name::new)
                    .filter(|law| !["", "none"].contains(&law.folded()))
                    .collect();
                if !laws.iter().all(|law| LAWS.contains(&law.folded())) {
                    return Err(
                        refuse(&format!("Write none, or any of {} joined by +.", LAWS.join(", "))).into()
                    );
                }
                settings.laws = Some(laws);
            }
            "discount_costs" => settings.discount_costs = Some(discount()?),
            "discount_qalys" => settings.discount_qalys = Some(discount()?),
            "other_care" => {
                settings.other_care = Some(value.parse().map_err(|_| refuse("Choose true or false."))?)
            }
            "currency" if value.chars().count() > LONGEST_CURRENCY => {
                return Err(refuse("Write a short code, such as PLN.").into());
            }
            "currency" => settings.currency = Some(value.to_owned()).filter(|currency| !currency.is_empty()),
            "price_level" => {
                let level = parse_count(value)
                    .or_else(|_| parse_typed(value))
                    .ok()
                    .filter(|level| PRICE_LEVELS.contains(level));
                settings.price_level =
                    Some(level.ok_or_else(|| {
                        refuse(&format!("Write what {unit_of_care} costs in your currency."))
                    })?);
            }
            "clustering" => settings.clustering = Some(share()?),
            "benchmark" => self.plan.benchmark = Some(share()?),
            "level_up" => self.plan.level_up = value.parse().map_err(|_| refuse("Choose true or false."))?,
            "years" => {
                let years = value.parse().ok().filter(|years| (1..=MOST_YEARS).contains(years));
                settings.years = Some(
                    years.ok_or_else(|| refuse(&format!("Choose a whole number from 1 to {MOST_YEARS}.")))?,
                );
            }
            _ => {
                return Err(
                    Problem::new(format!("there is no setting called {key}"), suggest(&key, KEYS)).into()
                );
            }
        }
        if self.settings.budgets_a_target() {
            self.settings = before;
            let cause = "the cheapest set that meets a target costs what it must, so it can have no budget";
            return Err(Problem::new(cause, "Remove the budget, or choose another objective.").into());
        }
        Ok(())
    }

    pub(crate) fn counted_deaths(&self) -> CountedDeaths {
        let usual = self.preset_for(Family::Impact).map(Preset::counted_deaths);
        self.settings.treatment_deaths.or(usual).unwrap_or_default()
    }

    pub(crate) fn combination(&self) -> Combination {
        self.settings.risk_factors.or(self.preset.map(|preset| preset.risk_factors)).unwrap_or_default()
    }
}

fn word<T: DeserializeOwned>(value: &str) -> Option<T> {
    serde_json::from_value(value.to_lowercase().into()).ok()
}

/// Reads 50,000, $2,000,000, 2.5 Billion and 3m EUR alike.
pub fn typed_sum(text: &str) -> Option<f64> {
    let units = [
        ("trillion", 1e12),
        ("billion", 1e9),
        ("bn", 1e9),
        ("million", 1e6),
        ("mn", 1e6),
        ("m", 1e6),
        ("thousand", 1e3),
        ("k", 1e3),
    ];
    let is_code = |word: &&str| word.len() == 3 && word.bytes().all(|letter| letter.is_ascii_uppercase());
    let words: Vec<_> = text.split_whitespace().filter(|word| !is_code(word)).collect();
    let text = words.join(" ").to_lowercase();
    let text = text.trim_start_matches("us$").trim_matches(['$', '£', '€', '¥', '₹', ' ']);
    match units.into_iter().find_map(|(word, unit)| Some((text.strip_suffix(word)?, unit))) {
        Some((number, unit)) => parse_typed(number).ok().map(|number| number * unit),
        None => parse_count(text).ok(),
    }
}
