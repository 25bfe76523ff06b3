//! The form of one part of a policy: the text that each field starts with, and the draft that they give back.

use std::collections::BTreeMap;

use super::edit::FormValues;
use crate::import::parse_typed;
use crate::params::{
    AgeBand, Cells, Gauge, Kind, Lever, Name, Parameter, Scope, Sex, markov_names, within_sentence,
};
use crate::policy::{Disease, EffectDraft, Given, Manner, Part, PartDraft, People};
use crate::problem::Problem;
use crate::scenario::typed_sum;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum PartField {
    /// These five are of one effect.
    Lever(usize),
    Manner(usize),
    Amount(usize),
    Low(usize),
    High(usize),
    Sex,
    FirstAge,
    LastAge,
    Stratum,
    Disease,
    Level,
    Risk,
    Drugs,
    Number(Parameter),
    /// Of a stratum, by its place among them.
    TakeUpIn(usize),
}

const VARIES: &str = "varies";
/// No name holds a tab.
const BETWEEN_STRATA: &str = "\t";
const MANNERS: [(Manner, &str); 3] =
    [(Manner::Add, "add"), (Manner::Scale, "relative"), (Manner::Cap, "cap")];
const PEOPLE: [PartField; 7] = {
    use PartField::*;
    [Sex, FirstAge, LastAge, Stratum, Disease, Level, Risk]
};

pub fn manner_text(manner: Manner) -> &'static str {
    MANNERS.iter().find(|(own, _)| *own == manner).map_or("", |(_, text)| text)
}

pub fn level_text((lever, from): (Lever, f64)) -> String {
    format!("{} {from}", lever.as_str())
}

pub fn strata_text(strata: &[Name]) -> String {
    strata.iter().map(Name::to_string).collect::<Vec<_>>().join(BETWEEN_STRATA)
}

/// Enough figures to tell two values apart, and none that is only rounding.
fn number_text(value: f64) -> String {
    format!("{value:.5e}").parse().unwrap_or(value).to_string()
}

fn given_text(given: Given, times: f64, sign: &str) -> String {
    match given {
        Given::One(value) => number_text(value * times) + sign,
        Given::Varies(..) => VARIES.to_owned(),
    }
}

fn is_share(parameter: Parameter) -> bool {
    matches!(
        parameter,
        Parameter::UntreatedShare | Parameter::Reach | Parameter::Adherence | Parameter::Targeting
    ) || matches!(
        parameter,
        Parameter::YearlyReach | Parameter::TakeUp | Parameter::Dropout | Parameter::IndustryShare
    )
}

/// What an effect's numbers are multiplied by to be shown.
fn shown_times(lever: Lever, manner: Manner) -> f64 {
    if manner == Manner::Scale || lever.gauge() != Gauge::Mean { 100.0 } else { 1.0 }
}

impl PartField {
    pub fn name(self) -> String {
        format!("{self:?}").replace(['(', ')'], "")
    }

    pub fn text(self, draft: &PartDraft) -> String {
        let People { scope, strata, disease, level_from, risk_from, .. } = &draft.people;
        let of_effect = |index: usize, given: fn(&EffectDraft) -> Option<Given>| {
            let effect = draft.effects.get(index)?;
            let sign = if effect.manner == Manner::Scale { "%" } else { "" };
            Some(given_text(given(effect)?, shown_times(effect.lever, effect.manner), sign))
        };
        let text = match self {
            Self::Lever(index) => {
                Some(draft.effects.get(index).map_or(Lever::Sbp, |own| own.lever).as_str().to_owned())
            }
            Self::Manner(index) => {
                Some(manner_text(draft.effects.get(index).map_or(Manner::Add, |own| own.manner)).to_owned())
            }
            Self::Amount(index) => of_effect(index, |effect| Some(effect.amount)),
            Self::Low(index) => of_effect(index, |effect| Some(Given::One(effect.limits?.0))),
            Self::High(index) => of_effect(index, |effect| Some(Given::One(effect.limits?.1))),
            Self::Sex => scope.sex.map(|sex| sex.name().to_owned()),
            Self::FirstAge => scope.age.map(|ages| ages.first.to_string()),
            Self::LastAge => scope.age.map(|ages| ages.last.to_string()),
            Self::Stratum if !strata.is_empty() => Some(strata_text(strata)),
            Self::Stratum => Some(scope.stratum.to_string()),
            Self::TakeUpIn(place) => {
                draft.take_ups.get(&place).map(|own| given_text(Given::One(*own), 100.0, "%"))
            }
            Self::Disease => disease.map(|disease| disease.item().to_owned()),
            Self::Level => level_from.map(level_text),
            Self::Risk => risk_from.map(|risk| given_text(Given::One(risk), 100.0, "%")),
            Self::Drugs => Some(draft.drugs.join("+")),
            Self::Number(parameter) => draft.numbers.get(&parameter).map(|given| match is_share(parameter) {
                true => given_text(*given, 100.0, "%"),
                false => given_text(*given, 1.0, ""),
            }),
        };
        text.unwrap_or_default()
    }
}

/// A submitted form, beside the draft that it was filled in from. A field that was left alone keeps its exact value.
pub struct PartForm<'a> {
    pub values: &'a FormValues,
    pub old: &'a PartDraft,
    pub cells: &'a Cells,
}

impl PartForm<'_> {
    pub fn draft(&self) -> Result<PartDraft, Problem> {
        let effects = (0..self.old.effects.len().max(1)).map(|index| self.effect(index));
        let mut draft = PartDraft {
            effects: effects.collect::<Result<_, _>>()?,
            people: self.people()?,
            drugs: markov_names::DRUGS
                .iter()
                .copied()
                .filter(|drug| self.text(PartField::Drugs).contains(drug))
                .collect(),
            ..self.old.clone()
        };
        let twice = |(index, own): (usize, &EffectDraft)| {
            draft.effects[..index].iter().any(|other| (other.lever, other.manner) == (own.lever, own.manner))
        };
        if draft.effects.iter().enumerate().any(twice) {
            return Err(Problem::new(
                "two of its effects are the same kind of change to one thing",
                "Change one.",
            ));
        }
        for (parameter, _) in PartDraft::NUMBERS {
            match self.changed(PartField::Number(parameter)).as_deref() {
                None => {}
                Some("") => _ = draft.numbers.remove(&parameter),
                Some(text) => _ = draft.numbers.insert(parameter, Given::One(number(parameter, text)?)),
            }
        }
        draft.drop_neutral_numbers();
        draft.take_ups = self.take_ups(&draft)?;
        Ok(draft)
    }

    /// One new take-up for all replaces those of the strata that were left alone.
    fn take_ups(&self, draft: &PartDraft) -> Result<BTreeMap<usize, f64>, Problem> {
        let is_one_for_all = self.changed(PartField::Number(Parameter::TakeUp)).is_some();
        let mut take_ups = if is_one_for_all { BTreeMap::new() } else { self.old.take_ups.clone() };
        for place in 0..self.cells.margins()[2].len() {
            match self.changed(PartField::TakeUpIn(place)).as_deref() {
                Some("") if !is_one_for_all => {
                    return Err(Problem::new(
                        "a stratum's take-up is missing",
                        "Fill it in, or give one take-up for all.",
                    ));
                }
                None | Some("") => {}
                Some(_) if !draft.is_service() => {
                    return Err(Problem::new(
                        "only a service has a take-up",
                        "Give the share that is offered it each year.",
                    ));
                }
                Some(text) => _ = take_ups.insert(place, share("a stratum's take-up", text)?),
            }
        }
        Ok(take_ups)
    }

    fn text(&self, field: PartField) -> String {
        self.values.find(&field.name()).map_or_else(|| field.text(self.old), str::to_owned)
    }

    fn changed(&self, field: PartField) -> Option<String> {
        Some(self.text(field)).filter(|text| *text != field.text(self.old))
    }

    fn effect(&self, index: usize) -> Result<EffectDraft, Problem> {
        let unknown = || Problem::new("there is no such change", "Choose another.");
        let lever = Lever::named(&Name::new(&self.text(PartField::Lever(index)))).ok_or_else(unknown)?;
        let (manner, _) = MANNERS
            .into_iter()
            .find(|(_, text)| *text == self.text(PartField::Manner(index)))
            .ok_or_else(unknown)?;
        let fields @ [amount, low, high] =
            [PartField::Amount(index), PartField::Low(index), PartField::High(index)];
        // A risk can only be scaled, so a percentage says all that is needed.
        let manner = if lever.gauge() == Gauge::Risk && self.text(amount).ends_with('%') {
            Manner::Scale
        } else {
            manner
        };
        let old = self.old.effects.get(index).filter(|old| (old.lever, old.manner) == (lever, manner));
        let [is_new_amount, is_new_low, is_new_high] = fields.map(|field| self.changed(field).is_some());
        let read = |field| amount_of(lever, manner, &self.text(field));
        let amount = match old {
            Some(old) if !is_new_amount => old.amount,
            _ => Given::One(read(amount)?),
        };
        let limits = match [low, high].map(|field| self.text(field).is_empty()) {
            // Limits that were left alone follow the amount, and do not outlive their effect.
            _ if !is_new_low && !is_new_high => old.and_then(|old| old.limits),
            [true, true] => None,
            [false, false] if matches!(amount, Given::One(_)) => {
                let [low, high] = [read(low)?, read(high)?];
                if !(low.min(high)..=low.max(high)).contains(&amount.ends()[0]) {
                    return Err(Problem::new(
                        "the amount is outside its limits",
                        "Correct them, or clear both.",
                    ));
                }
                Some((low.min(high), low.max(high)))
            }
            [false, false] => {
                return Err(Problem::new(
                    "limits need one amount, and this one varies",
                    "Give the amount too.",
                ));
            }
            _ => return Err(Problem::new("only one limit is given", "Give both limits or neither.")),
        };
        Ok(EffectDraft { lever, manner, amount, limits })
    }

    fn people(&self) -> Result<People, Problem> {
        if PEOPLE.iter().all(|field| self.changed(*field).is_none()) {
            return Ok(self.old.people.clone());
        }
        let bands = self.cells.ages();
        let all = bands.first().zip(bands.last()).map(|(first, last)| AgeBand::new(first.first, last.last));
        let ages = all.map(|all| {
            let [first, last] =
                [PartField::FirstAge, PartField::LastAge].map(|field| self.text(field).parse().ok());
            AgeBand::new(first.unwrap_or(all.first), last.unwrap_or(all.last))
        });
        if let Some(AgeBand { first, last }) = ages.filter(|ages| ages.first > ages.last) {
            return Err(Problem::new(
                format!("nobody is aged from {first} to {last}"),
                "Correct one of the ages.",
            ));
        }
        let level = self.text(PartField::Level);
        let level_from = level
            .split_once(' ')
            .and_then(|(lever, from)| Lever::named(&Name::new(lever)).zip(from.parse().ok()));
        let risk = Some(self.text(PartField::Risk)).filter(|text| !text.is_empty());
        let mut strata: Vec<_> = self.text(PartField::Stratum).split(BETWEEN_STRATA).map(Name::new).collect();
        let stratum = if strata.len() == 1 { strata.remove(0) } else { Name::BLANK };
        let people = People {
            strata,
            scope: Scope {
                sex: Sex::parse(&self.text(PartField::Sex)),
                age: ages.filter(|_| ages != all),
                stratum,
            },
            disease: [Disease::With, Disease::Without]
                .into_iter()
                .find(|own| own.item() == self.text(PartField::Disease)),
            level_from,
            risk_from: risk
                .map(|text| share("the ten-year risk", &text))
                .transpose()?
                .filter(|risk| *risk != 0.0),
            is_patchy: false,
        };
        if people.disease == Some(Disease::With) && people.risk_from.is_some() {
            return Err(Problem::new(
                "everyone with prior disease counts as above any ten-year risk",
                "Clear one of the two.",
            ));
        }
        Ok(people)
    }
}

/// A change in its lever's unit, in percentage points, or as a percentage of today's level.
pub fn amount_of(lever: Lever, manner: Manner, text: &str) -> Result<f64, Problem> {
    let (bare, unit) = (text.trim_end_matches('%').trim_end(), lever.unit());
    let with_unit = text.to_lowercase().strip_suffix(&unit.to_lowercase()).map(str::to_owned);
    let is_doubtful = match manner {
        Manner::Add => bare != text,
        Manner::Scale => with_unit.is_some(),
        Manner::Cap => bare != text && lever.gauge() == Gauge::Mean,
    };
    match () {
        () if text.is_empty() => {
            Err(Problem::new("the amount is missing", "Fill it in. A fall has a minus sign."))
        }
        () if text == VARIES => {
            Err(Problem::new("the amounts that vary were for another change", "Give one amount."))
        }
        () if lever.gauge() == Gauge::Risk && manner != Manner::Scale => Err(Problem::new(
            "a risk can only be scaled",
            "Write a percentage: a relative risk of 0.7 is -30%.",
        )),
        () if is_doubtful => {
            let size = with_unit.as_deref().unwrap_or(bare).trim();
            Err(Problem::new(
                format!("the amount {text} does not suit the kind of change"),
                format!(
                    "Do you mean {size}% of today's level, or {size} {unit}? For the first, choose “Relative”. For the second, write {size} alone and choose another kind."
                ),
            ))
        }
        () if manner == Manner::Scale => relative_amount(text),
        () => parse_typed(with_unit.as_deref().unwrap_or(bare))
            .map(|amount| amount / shown_times(lever, manner))
            .map_err(|_| {
                Problem::new(format!("{text} is not an amount"), format!("Write a number of {unit}."))
            }),
    }
}

fn relative_amount(text: &str) -> Result<f64, Problem> {
    let bare = text.trim_end_matches('%');
    match parse_typed(bare)? {
        number if bare == text && number != 0.0 && number.abs() <= 1.0 => Err(Problem::new(
            format!("the amount {text} could be read in several ways"),
            format!(
                "Do you mean {}%, or {text}%? Write it with its percent sign. A relative risk of 0.7 is -30%.",
                number_text(number * 100.0)
            ),
        )),
        number if number.abs() > 100.0 => Err(Problem::new(
            format!("the amount is {text}"),
            "A relative change must be from -100% to 100%.",
        )),
        number => Ok(number / 100.0),
    }
}

fn share(what: &str, text: &str) -> Result<f64, Problem> {
    let bare = text.trim_end_matches('%');
    match parse_typed(bare)? {
        number if bare == text && number > 0.0 && number <= 1.0 => Err(Problem::new(
            format!("{what} is {text}, which could be read in two ways"),
            format!(
                "Do you mean {}%, or {text}%? Write it with its percent sign.",
                number_text(number * 100.0)
            ),
        )),
        number if (0.0..=100.0).contains(&number) => Ok(number / 100.0),
        _ => Err(Problem::new(format!("{what} is {text}"), "It must be from 0% to 100%.")),
    }
}

fn number(parameter: Parameter, text: &str) -> Result<f64, Problem> {
    let what = within_sentence(parameter.spec().label);
    let number = match () {
        () if is_share(parameter) => share(&what, text),
        () if parameter.is_money() => typed_sum(text).ok_or_else(|| {
            Problem::new(
                format!("{text} is not a sum of money"),
                "Write one such as 12.50, 50,000 or 2.5 million.",
            )
        }),
        () if text.ends_with('%') && !parameter.may_be_a_share() => {
            Err(Problem::new(format!("{what} is not a percentage"), "Remove the percent sign."))
        }
        () => parse_typed(text),
    }?;
    let is_year = number.fract() == 0.0 && (Part::EARLIEST..=Part::LATEST).contains(&(number as i32));
    match parameter.kind() {
        Kind::Year if !is_year => {
            Err(Problem::new(format!("the {what} is {text}"), "Write a year, such as 2025."))
        }
        _ if number < 0.0 => Err(Problem::new(format!("the {what} is {text}"), "It cannot be below zero.")),
        _ => Ok(number),
    }
}
