//! The choice of population: places first, and the papers' studies apart.

use super::context::Context;
use super::parts::{choice, control, menu};
use crate::engine::block::{Block, Widget};
use crate::engine::edit::Knob;
use crate::engine::view::View;
use crate::params::Family;
use crate::places::Area;
use crate::report::format::capitalised;
use crate::scenario::{Preset, Scenario};

pub const USUAL_PRESET: &str = "us-2000-2019";

pub fn controls(context: &Context) -> Vec<Block> {
    let scenario = &context.scenario;
    let recent = scenario.preset.filter(|preset| preset.paper.is_empty() && !preset.has_areas());
    let own = scenario.preset.is_none().then(|| (String::new(), capitalised(&scenario.title())));
    let states = (recent.map_or(USUAL_PRESET, |preset| preset.id).to_owned(), "United States".to_owned());
    let england = (Preset::OF_ENGLAND.to_owned(), "England and areas".to_owned());
    let studies = Preset::all().filter(|preset| !preset.paper.is_empty());
    let studies =
        studies.map(|preset| (preset.id.to_owned(), format!("{} ({})", preset.title, preset.paper)));
    let groups = vec![
        ("Places".to_owned(), own.into_iter().chain([states, england]).collect()),
        ("Published studies".to_owned(), studies.collect()),
    ];
    let chosen = scenario.preset.map_or("", |preset| preset.id);
    let looks_back = context.focus.analysis.family() == Family::Impact
        && !matches!(context.view, View::Data | View::Methods);
    let period =
        recent.and_then(|preset| preset.for_family(Family::Impact)).filter(|_| looks_back).map(|past| {
            let periods = menu(&[(USUAL_PRESET, "2000 to 2019"), ("us-2011-2019", "2011 to 2019")]);
            choice("Period", Knob::Period, periods, past.id)
        });
    let population = control("Population", Knob::Preset, chosen, Widget::Menus(groups));
    [population].into_iter().chain(period).chain(area(scenario)).collect()
}

fn area(scenario: &Scenario) -> Option<Block> {
    scenario.preset.filter(|preset| preset.has_areas())?;
    let names = Area::all().iter().map(|area| area.name.to_owned()).collect();
    let chosen = scenario.area.map_or("", |area| area.name);
    Some(control("Council or care board", Knob::Area, chosen, Widget::Text(names)))
}
