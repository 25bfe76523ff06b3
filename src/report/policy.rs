//! A policy in sentences: what each part does, to whom, when and at what cost.

use super::format::{
    and, capitalised, looks_typed, percent, plain, quoted, quoted_sum, significant, within_sentence,
};
use super::scenario::{level, priced};
use crate::params::Parameter::{self, *};
use crate::params::{Gauge, Lever, Sex};
use crate::policy::{Disease, EffectDraft, Given, Manner, PartDraft, People};
use crate::study::{Analysis, LeverMove, PartOutline, PolicyOutline, Study};

fn three_figures(value: f64) -> f64 {
    let finest = 10_f64.powi(2 - if value == 0.0 { 0 } else { value.abs().log10().floor() as i32 });
    (value * finest).round() / finest
}

/// As it was typed, or else to three figures.
fn short(value: f64) -> String {
    quoted(if looks_typed(value) { value } else { three_figures(value) })
}

fn range(given: Given, show: impl Fn(f64) -> String) -> String {
    let ends = if let Given::One(value) = given { [value; 2] } else { given.ends().map(three_figures) };
    match ends.map(show) {
        [least, most] if least == most => least,
        [least, most] => format!("{least} to {most}"),
    }
}

/// Which way an amount goes, as one of three words, and how far.
fn movement(effect: &EffectDraft, [down, up, either]: [&'static str; 3]) -> (&'static str, String) {
    let (way, size) = match effect.amount.ends() {
        [least, most] if most <= 0.0 => {
            (down, if least == most { Given::One(-most) } else { Given::Varies(-most, -least) })
        }
        [least, _] if least >= 0.0 => (up, effect.amount),
        _ => (either, effect.amount),
    };
    let size = match (effect.manner, effect.lever.gauge()) {
        (Manner::Scale, _) => range(size, |share| short(share * 100.0)) + "%",
        (_, Gauge::Mean) => format!("{} {}", range(size, short), effect.lever.unit()),
        _ => format!("{} {}", range(size, |share| short(share * 100.0)), effect.lever.unit()),
    };
    (way, size)
}

fn lever_name(lever: Lever) -> String {
    let article = if lever.gauge() == Gauge::Risk { "the " } else { "" };
    format!("{article}{}", within_sentence(&lever.label()))
}

fn action(effect: &EffectDraft) -> String {
    let lever = lever_name(effect.lever);
    if effect.manner == Manner::Cap {
        let is_share = effect.lever.gauge() == Gauge::Share;
        return format!(
            "caps {lever} at {}",
            range(effect.amount, |cap| level(&effect.lever.name(), is_share, cap))
        );
    }
    if (effect.lever, effect.manner, effect.amount) == (Lever::Smoking, Manner::Scale, Given::One(-1.0)) {
        return "ends smoking".to_owned();
    }
    let (verb, size) = movement(effect, ["lowers", "raises", "changes"]);
    format!("{verb} {lever} by {size}")
}

pub fn risk_trend(effect: &EffectDraft) -> String {
    let (verb, size) = movement(effect, ["falls", "rises", "changes"]);
    format!("{} {verb} by {size} a year", effect.lever.label())
}

/// Those from a level of a factor up, as it follows "people".
pub fn from_level(lever: Lever, from: f64) -> String {
    let name = lever_name(lever);
    match (lever, from) {
        (Lever::Smoking, 3.0) => "who smoke".to_owned(),
        (Lever::Smoking, _) => "who smoke or breathe others' smoke".to_owned(),
        (Lever::Diabetes, _) => "with diabetes".to_owned(),
        (_, 2.0) => format!("in the upper two levels of {name}"),
        (_, 3.0) => format!("in the top level of {name}"),
        _ => format!("in the levels of {name} whose mean is {} {} or more", plain(from), lever.unit()),
    }
}

fn whom(
    study: &Study,
    People { scope, strata, disease, level_from, risk_from, is_patchy }: &People,
) -> String {
    let is_picked = disease.is_some() || level_from.is_some() || risk_from.is_some();
    let mut words = vec![match (scope.sex.map(Sex::label), is_patchy) {
        (Some(sex), true) => format!("some {}", within_sentence(sex)),
        (Some(sex), false) => within_sentence(sex),
        (None, true) => "some people".to_owned(),
        (None, false) => if is_picked { "people" } else { "everyone" }.to_owned(),
    }];
    let oldest = study.inputs.cells.ages().last().map(|band| band.last);
    words.extend(scope.age.map(|ages| match Some(ages.last) == oldest {
        true => format!("aged {} and over", ages.first),
        false => format!("aged {} to {}", ages.first, ages.last),
    }));
    words.extend((!scope.stratum.is_blank()).then(|| format!("in the stratum {}", scope.stratum.label())));
    words.extend((!strata.is_empty()).then(|| {
        format!("in the strata {}", and(&strata.iter().map(|own| own.label()).collect::<Vec<_>>()))
    }));
    let conditions = [
        disease.map(|disease| {
            format!("{} prior disease", if disease == Disease::With { "with" } else { "without" })
        }),
        level_from.map(|(lever, from)| from_level(lever, from)),
        risk_from.map(|risk| match disease {
            None => format!("with prior disease or a ten-year risk of {}% or more", short(risk * 100.0)),
            Some(_) => format!("with a ten-year risk of {}% or more", short(risk * 100.0)),
        }),
    ];
    words.extend(is_picked.then(|| and(&conditions.into_iter().flatten().collect::<Vec<_>>())));
    words.join(" ")
}

fn when(draft: &PartDraft) -> String {
    let number = |parameter| draft.numbers.get(&parameter).map(|given| given.ends()[0]);
    let years = match (number(FromYear), number(ToYear)) {
        (from, Some(to)) if draft.is_service() => {
            format!(
                ", with offers {}until the end of {to}",
                from.map(|from| format!("from {from} ")).unwrap_or_default()
            )
        }
        (Some(from), Some(to)) if from == to => format!(", in {from} alone"),
        (Some(from), Some(to)) => format!(", from {from} to {to}"),
        (Some(from), None) => format!(", from {from}"),
        (None, Some(to)) => format!(", until the end of {to}"),
        (None, None) => String::new(),
    };
    let lag = number(Lag)
        .map(|lag| format!(", in full after {} year{}", short(lag), if lag == 1.0 { "" } else { "s" }));
    years + &lag.unwrap_or_default()
}

fn percentage(share: Given) -> String {
    range(share, |share| short(share * 100.0)) + "%"
}

/// Each step from being eligible for a service to staying on it.
fn flow(draft: &PartDraft, is_scaled: bool) -> String {
    let step =
        |parameter, words: &str| Some(format!("{} {words}", percentage(*draft.numbers.get(&parameter)?)));
    let offered = match is_scaled {
        true => Some("it is offered to as many as the money allows".to_owned()),
        false => step(YearlyReach, "of those not on it are offered it"),
    };
    let steps = [
        offered,
        step(TakeUp, "of those start"),
        step(Adherence, "of starters keep to it"),
        step(Dropout, "of those on it drop out"),
    ];
    format!(" Each year {}.", and(&steps.into_iter().flatten().collect::<Vec<_>>()))
}

fn costs(study: &Study, draft: &PartDraft) -> Option<String> {
    let sum = |sum: f64| {
        priced(
            study,
            match sum {
                ..100.0 => short(sum),
                _ if looks_typed(sum) => quoted_sum(sum),
                _ => significant(sum, 3),
            },
        )
    };
    let cost = |(parameter, words): (Parameter, &str)| {
        Some(format!("{} {words}", range(*draft.numbers.get(&parameter)?, sum)))
    };
    let all = [
        (StartCost, "to start"),
        (YearlyCost, "a year"),
        (OfferCost, "for each person offered it"),
        (StarterCost, "for each person who starts"),
        (PersonCost, "a year for each person on it"),
    ];
    let payer = draft.numbers.get(&IndustryShare).map(|share| match share {
        Given::One(1.0) => ", which industry pays".to_owned(),
        _ => format!(", of which industry pays {}", percentage(*share)),
    });
    let all: Vec<_> = all.into_iter().filter_map(cost).collect();
    (!all.is_empty()).then(|| format!(" It costs {}{}.", and(&all), payer.unwrap_or_default()))
}

pub fn part(
    study: &Study,
    PartOutline { draft, covered, dose, share_of_youngest, .. }: &PartOutline,
) -> String {
    let actions = and(&draft.effects.iter().map(action).collect::<Vec<_>>());
    let cover = match *covered {
        _ if draft.is_service() => {
            flow(draft, study.analysis == Analysis::Decide && study.scenario.settings.spend.is_some())
        }
        _ if *dose == 0.0 || *covered > 0.9995 => String::new(),
        share => format!(" {} of all adults are on it.", percent(share)),
    };
    let is_partial = [UntreatedShare, Reach, YearlyReach, TakeUp, Adherence]
        .iter()
        .any(|share| draft.numbers.contains_key(share));
    let people = People { is_patchy: draft.people.is_patchy || is_partial, ..draft.people.clone() };
    let remarks = [(UntreatedShare, " who are not yet treated"), (Targeting, ", the highest levels first")];
    let remarks: String = remarks
        .into_iter()
        .filter(|(own, _)| draft.numbers.contains_key(own))
        .map(|(_, words)| words)
        .collect();
    let youngest = study
        .inputs
        .cells
        .ages()
        .into_iter()
        .find(|band| people.scope.age.is_none_or(|ages| ages.first == band.first));
    let youngest = share_of_youngest.zip(youngest).map(|(share, band)| {
        format!(" At {} to {}, only {} are eligible.", band.first, band.last, percent(share))
    });
    let loss = draft.numbers.get(&TreatmentUtilityLoss).map(|loss| {
        format!(" Its side effects and bother take {} QALYs from each year on it.", range(*loss, short))
    });
    let sentence = format!("{actions} for {}{remarks}{}.", whom(study, &people), when(draft));
    let risk =
        people.risk_from.map(|_| " That risk is the model's own, and not a clinical score.".to_owned());
    [Some(capitalised(&sentence)), risk, youngest, Some(cover), costs(study, draft), loss]
        .into_iter()
        .flatten()
        .collect()
}

/// Each lever's mean before and after.
pub fn moves(policy: &PolicyOutline) -> Option<String> {
    // How far a service moves them depends on the year.
    let moves = if policy.parts.iter().any(|part| part.draft.is_service()) { &[][..] } else { &policy.moves };
    let of_lever = |&LeverMove { lever, before, after }: &LeverMove| {
        let [before, after] =
            [before, after].map(|mean| level(&lever.name(), lever.gauge() == Gauge::Share, mean));
        format!("{} from {before} to {after}", lever_name(lever))
    };
    (!moves.is_empty()).then(|| {
        format!("Over everyone, that takes {}.", and(&moves.iter().map(of_lever).collect::<Vec<_>>()))
    })
}

pub fn instead_of(policy: &PolicyOutline) -> Option<String> {
    let others: Vec<_> = policy.instead_of.iter().map(|name| format!("“{}”", name.as_policy().0)).collect();
    (!others.is_empty()).then(|| format!("It is another way to run {}, so no mix has both.", and(&others)))
}

/// The whole policy, in one line.
pub fn described(study: &Study, policy: &PolicyOutline) -> String {
    let dose = policy.ready_made.filter(|_| !policy.is_service()).map(|known| {
        let dose = policy.parts[0].dose;
        format!(" ({} {})", quoted(dose), known.unit_after(dose, study.scenario.is_american()))
            .replace(" %", "%")
    });
    let parts = policy.parts.iter().filter(|own| own.dose > 0.0).map(|own| part(study, own));
    format!(
        "{}{}: {}",
        policy.label,
        dose.unwrap_or_default(),
        parts.chain(moves(policy)).chain(instead_of(policy)).collect::<Vec<_>>().join(" ")
    )
}
