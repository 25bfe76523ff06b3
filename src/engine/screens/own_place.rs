//! What a population of the user's own is asked before it decides: its prices, and the laws that it has.

use super::context::Context;
use super::parts::{choice, field, fold, form, form_of, menu, setting, styled};
use crate::engine::block::{Block, Voice};
use crate::engine::edit::Purpose;
use crate::params::Name;
use crate::places::Economy;
use crate::report::format::quoted;
use crate::scenario::{LAWS, Own};

pub fn prices(context: &Context, own: &Own) -> Vec<Block> {
    let (scenario, settings) = (&context.scenario, &context.scenario.settings);
    let mut blocks = Vec::from_iter(match scenario.economy() {
        Some(Economy { currency, price_year, .. }) => Some(Voice::Quiet.says(format!(
            "Costs are assumed: England's, at this country's income, in {currency} of {price_year}.{} Replace any under Inputs.",
            if settings.threshold.is_none() { " So is the threshold, at half of GDP per head." } else { "" }
        ))),
        None => (settings.price_level.is_none() || settings.threshold.is_none())
            .then(|| Voice::Warning.says("Costs and the threshold start as the United States'. Give your own currency, price level and threshold.")),
    });
    let local = own
        .country
        .as_deref()
        .and_then(Economy::of)
        .map(|economy| format!("Its own, in {}", economy.currency));
    let sources = local.iter().map(|local| {
        styled(
            "fields",
            vec![setting(
                "Prices",
                "prices",
                &[("local", local), ("dollars", "The United States'")],
                settings.prices.unwrap_or_default(),
            )],
        )
    });
    let (name, level) =
        (settings.currency.as_deref().unwrap_or(scenario.money().code), settings.price_level.map(quoted));
    let label =
        if scenario.economy().is_some() { "Times the assumed costs" } else { "Cost of $1 of US care" };
    let both =
        vec![field("Currency", "currency", name), field(label, "price_level", level.unwrap_or_default())];
    let others = sources.chain([form_of(
        name,
        "Use these prices",
        Purpose::SetPrices,
        vec![styled("fields tight", both)],
    )]);
    if scenario.economy().is_some() {
        blocks.push(fold("Other prices", others.collect()))
    } else {
        blocks.extend(others)
    }
    blocks
}

/// It is asked in the open until it has been answered.
pub fn laws(context: &Context) -> Vec<Block> {
    let known = &context.scenario.settings.laws;
    let asked = |law: &str| {
        let has =
            known.as_ref().map_or("", |laws| if laws.contains(&Name::new(law)) { "has" } else { "lacks" });
        let answers = menu(&[("", "Choose"), ("has", "It has one"), ("lacks", "It has none")]);
        choice(&Name::new(law).as_policy().0, law, answers, has)
    };
    let (question, form) = (
        format!("Which laws does {} have already?", context.scenario.title()),
        form("Use these answers", Purpose::SetLaws, LAWS.map(asked).into()),
    );
    if known.is_some() {
        vec![fold(&question, vec![form])]
    } else {
        vec![Voice::Heading.says(question), form]
    }
}
