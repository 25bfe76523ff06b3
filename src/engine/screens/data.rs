//! The view "Your data": starting a model of one's own population, and what it still lacks.

use std::collections::BTreeSet;

use super::changes::changes;
use super::context::Context;
use super::figures::borrowed;
use super::import::{evidence_fields, import_flow, year_fields};
use super::parts::{choice, control, field, fold, form, go, menu, section, styled, table, template_buttons};
use crate::engine::apply::USUAL_AGES;
use crate::engine::block::{Block, FileUse, Look, Voice, Widget};
use crate::engine::downloads::InHand;
use crate::engine::edit::{ImportKnob, Knob, Purpose};
use crate::engine::view::View;
use crate::params::{Family, Name};
use crate::places::Country;
use crate::problem::{Problems, list};
use crate::report::table::{Cell, Table};
use crate::scenario::{ChecklistItem, Own, Scenario};
use crate::study::{Analysis, By, Detail, Focus, Measure, Scale, Study, Subject};

const FIRST_QUESTION: &str = "Which country or region, and which years?";
const DOWNLOADS: [&str; 5] = [
    "Deaths and population, for any country: IHME's GBD Results tool. Choose Deaths, Number and Rate; Ischemic heart disease, Stroke and All causes; both sexes apart, five-year ages, and every year from 2010, with names and not IDs.",
    "Or registered deaths: the WHO Mortality Database's raw files, as zips, with its population file. Use one source for both years.",
    "United States: CDC WONDER, Underlying Cause of Death, grouped by year, sex and ten-year ages, for I20-I25. Europe: Eurostat's deaths by cause, and its population by age and sex.",
    "Blood pressure, its treatment, cholesterol, body mass and diabetes: the NCD Risk Factor Collaboration's country files.",
    "Smoking and inactivity: the WHO Global Health Observatory, by sex.",
];

pub fn view(context: &Context) -> Result<Vec<Block>, Problems> {
    let (query, choices) = (&context.query, context.query.choices.open());
    let in_hand = InHand::new(&context.scenario, query)?;
    let import = in_hand.as_ref().map(|in_hand| &in_hand.import);
    let countries = Country::all()?;
    let mut places: BTreeSet<String> =
        import.iter().flat_map(|import| import.places.iter().cloned()).collect();
    places.extend(countries.iter().map(|country| country.name.to_owned()));
    let mut place = vec![control(
        "Country or region",
        Knob::Import(ImportKnob::Place),
        list(&choices.place),
        Widget::Text(places.into_iter().collect()),
    )];
    place.extend(year_fields(&choices, import));
    let mut blocks = vec![
        Voice::Title.says(FIRST_QUESTION),
        Voice::Quiet.says("Deaths and population for two years give the fall and a projection. Each risk factor and treatment explains more. Your files stay on this device."),
        styled("fields", place),
        import_flow(context, &choices, in_hand.as_ref()),
    ];
    if query.import.is_none() {
        blocks.push(section(
            "downloads",
            vec![Voice::Heading.says("What to download"), Block::List(DOWNLOADS.map(String::from).into())],
        ));
    }
    if let Some((own, Some(inputs))) =
        context.scenario.own.as_ref().map(|own| (own, context.scenario.inputs(Family::Impact).0))
    {
        let mut menu = menu(&[("", "None")]);
        menu.extend(countries.iter().map(|country| (country.code.to_owned(), country.name.to_owned())));
        menu[1..].sort_by(|a, b| a.1.cmp(&b.1));
        let country = choice(
            "Its country, for its prices and the UN's figures",
            Knob::Country,
            menu,
            own.country.clone().unwrap_or_default(),
        );
        let status =
            [checklist(context, own, own.checklist(&inputs)?, country)?].into_iter().chain(changes(context));
        // Work in hand comes before the way to start anew, unless files are being read.
        if query.import.is_none() {
            blocks[0] = Voice::Heading.says(FIRST_QUESTION);
            blocks.splice(..0, [Voice::Title.says("Your data")].into_iter().chain(status));
        } else {
            blocks.extend(status);
        }
    }
    blocks.push(fold("Or start with an empty model", empty_model()));
    Ok(blocks)
}

/// What each risk factor and patient group accounts for in the population that lends the evidence, as a share of its fall.
fn worth(own: &Own) -> Result<impl Fn(&Name) -> Option<f64>, Problems> {
    let study = Study::new(
        &Scenario::of(own.lender(Family::Impact)),
        Focus::new(Analysis::Explain, Detail::Crossed(By::default())),
    );
    if let Some(problems) = study.as_ref().err().filter(|problems| problems.unloaded().is_some()) {
        return Err(problems.clone());
    }
    Ok(move |item: &Name| {
        let study = study.as_ref().ok().filter(|_| !item.is_blank())?;
        let value = |measure: Measure, subject| {
            study.position(&measure.total().about(&subject)).map(|figure| study.best[figure])
        };
        Some(
            value(Measure::RiskFactorDpp, Subject::Factor(item.clone()))
                .or(value(Measure::TreatmentDpp, Subject::Group(item.clone())))?
                / value(Measure::Fall, Subject::All)?,
        )
    })
}

fn checklist(
    context: &Context,
    own: &Own,
    mut items: Vec<ChecklistItem>,
    country: Block,
) -> Result<Block, Problems> {
    let worth = worth(own)?;
    let urgency = |item: &ChecklistItem| {
        if item.missing.is_empty() { -1.0 } else { worth(&item.name).map_or(f64::INFINITY, f64::abs) }
    };
    items.sort_by(|a, b| urgency(b).total_cmp(&urgency(a)));
    let mut states = Table::new([
        "Input".to_owned(),
        "State".to_owned(),
        format!("Its share of the fall in {}", own.lender(Family::Impact).place),
        "What it gives".to_owned(),
    ]);
    for item in &items {
        states.line(
            &item.title,
            [
                Cell::Text(state(item)),
                worth(&item.name).map_or(Cell::BLANK, |share| Cell::Scaled(share, Scale::Percent)),
                item.gains.into(),
            ],
        );
    }
    let mut blocks = vec![Voice::Heading.says(format!("Checklist for {}", context.scenario.title()))];
    let mut actions = Vec::new();
    if let Ok(results) = &context.results {
        blocks.push(Voice::Answer.says(results.finding().points.first().cloned().unwrap_or_default()));
        actions.push(go("See the result", Look::Primary, View::Analysis(context.focus.analysis)));
    }
    actions.push(go("Type numbers in", Look::Plain, View::Inputs));
    actions.extend(template_buttons(true));
    actions.push(Block::Files("Add a filled template".to_owned(), FileUse::Tables));
    blocks.extend([
        styled("row", actions),
        styled("fields", vec![country]),
        Voice::Quiet.says(
            "To explain the past: what is missing comes first, with the most worth finding at the top.",
        ),
        table("Checklist", states),
    ]);
    // A model that cannot decide yet lacks what the table has.
    match (context.query.import.is_none()).then(|| borrowed(&context.scenario)) {
        Some(Ok(ranked)) => drop(blocks.splice(blocks.len() - 2..blocks.len() - 2, ranked)),
        Some(Err(problems)) if problems.unloaded().is_some() => return Err(problems),
        _ => {}
    }
    Ok(section("checklist", blocks))
}

fn state(item: &ChecklistItem) -> String {
    match &item.missing[..] {
        [] => "✓ Complete".to_owned(),
        [first, ..] if item.is_started => {
            format!("Partly given. Missing: {}, starting with {}", item.missing.len(), first.label())
        }
        _ => "Missing".to_owned(),
    }
}

fn empty_model() -> Vec<Block> {
    let mut fields = [vec![field("Name of the population", "name", "")], evidence_fields()].concat();
    fields.extend([
        field("Start year", "start", 2000),
        field("End year", "end", 2020),
        choice("Sexes", "sexes", menu(&[("apart", "Men and women"), ("together", "Together")]), "apart"),
        field("Age bands", "ages", USUAL_AGES),
        field("Strata, if any", "strata", ""),
    ]);
    vec![
        Voice::Quiet.says("Choose its cells, and then import, type or upload the numbers. List any strata from least to most deprived."),
        form("Start my own model", Purpose::StartEmpty, fields)]
}
