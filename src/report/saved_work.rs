//! Saved work in a line, by which to tell it from the rest. No model is built for it.

use super::format::{capitalised, counted, quoted, quoted_sum, within_sentence};
use super::scenario::shift;
use crate::params::{Name, Parameter};
use crate::problem::list;
use crate::scenario::Scenario;

/// `None` for a preset as it comes.
pub fn describe(file: &str) -> Option<String> {
    // What cannot be read may come from a newer version, so it counts as work.
    let Ok(scenario) = Scenario::from_file(file.as_bytes()) else {
        return Some("A scenario that this version cannot read".to_owned());
    };
    let preset = scenario.preset.filter(|_| scenario.area.is_none());
    let model = preset.map_or_else(|| capitalised(&scenario.title()), |preset| preset.title.to_owned());
    let layers = scenario.overrides.iter().map(|layer| match &layer.rows[..] {
        [row] => format!("{} set to {}", row.label(), quoted(row.value)),
        [first, others @ ..] => {
            format!("{} and {} from “{}”", first.label(), counted(others.len(), "other input"), layer.name)
        }
        [] => layer.name.clone(),
    });
    let settings = &scenario.settings;
    let sums = [
        ("a QALY worth", settings.threshold, ""),
        ("a budget of", settings.budget, " in all"),
        ("a budget of", settings.yearly_budget, " a year"),
        ("services at", settings.spend.filter(|_| settings.spend != settings.yearly_budget), " a year"),
    ];
    let sums =
        sums.into_iter().filter_map(|(name, sum, spell)| Some(format!("{name} {}{spell}", quoted_sum(sum?))));
    let terms = settings
        .years
        .map(|years| format!("a horizon of {}", counted(years, "year")))
        .into_iter()
        .chain(sums);
    let start = settings.start_year.filter(|_| settings.start_year != scenario.page.next_year);
    let terms = terms.chain(start.map(|year| format!("a start in {year}")));
    let terms = terms.chain(scenario.beside.iter().map(|(name, _)| format!("{name} beside it")));
    let changes = list(terms.chain(layers.rev()).chain(plans(&scenario)));
    scenario
        .has_work()
        .then(|| format!("{model}, with {}", if changes.is_empty() { "your settings" } else { &changes }))
}

fn plans(scenario: &Scenario) -> impl Iterator<Item = String> {
    let plan = &scenario.plan;
    let shifts = plan.shifts.iter().map(|(factor, _)| {
        format!("{} {}", within_sentence(&factor.label()), shift(plan, factor, is_share(scenario, factor)))
    });
    let uptakes = plan.uptakes.iter().map(|(_, treatment, share)| {
        format!("{} at {}%", within_sentence(&treatment.label()), quoted(share * 100.0))
    });
    let benchmark = plan.benchmark.map(|share| format!("a benchmark of {}%", quoted(share * 100.0)));
    let compared = scenario.compared.iter().map(|plan| format!("“{}”", plan.name));
    shifts.chain(uptakes).chain(benchmark).chain(compared)
}

/// The user's rows say whether their own risk factors are means. Every bundled mean has a unit.
fn is_share(scenario: &Scenario, factor: &Name) -> bool {
    let keys = scenario.overrides.iter().flat_map(|layer| &layer.rows).map(|row| &row.key);
    keys.filter(|key| key.item == *factor)
        .find(|key| matches!(key.parameter, Parameter::Mean | Parameter::Prevalence))
        .map_or(factor.unit().is_none(), |key| key.parameter == Parameter::Prevalence)
}
