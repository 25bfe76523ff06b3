//! Forms that add to a scenario.

use super::session::Session;
use crate::engine::edit::{FormValues, Purpose};
use crate::engine::studies::Studies;
use crate::import::parse_count;
use crate::params::{Inputs, NUMBERS, Name, Parameter};
use crate::problem::{Problem, Problems};
use crate::scenario::{Addition, MOST_COMPARED, Scenario, typed_rows};

impl Session {
    pub(super) fn submit(
        &mut self,
        purpose: &Purpose,
        values: &FormValues,
        studies: &mut Studies,
    ) -> Result<(), Problems> {
        match purpose {
            Purpose::OpenLink => self.open(Scenario::from_link(&values.get("link"))?),
            Purpose::Compare => compare(&mut self.scenario, values.get("name"))?,
            Purpose::AddPolicy => add_policy(&mut self.scenario, values)?,
            Purpose::CombinePolicies => combine(&mut self.scenario, values)?,
            Purpose::SetPrices => set_prices(&mut self.scenario, values)?,
            Purpose::AddIntervention => add_intervention(&mut self.scenario, values)?,
            Purpose::AddTreatment | Purpose::AddRiskFactor => {
                let inputs = self.inputs(studies)?;
                let addition = if *purpose == Purpose::AddTreatment {
                    treatment(values, &inputs)
                } else {
                    risk_factor(values)
                };
                self.scenario.add_rows(&values.get("name"), addition.rows(&inputs)?);
            }
            Purpose::EditInput(id) => {
                let changed =
                    NUMBERS.into_iter().chain(["basis", "source"]).map(|column| (column, values.get(column)));
                self.edit_input(id, changed.collect(), studies)?;
                self.query.unfolded = None;
            }
            Purpose::StartEmpty => self.start_empty(values)?,
            Purpose::StartFromImport => self.start_from_import(values)?,
        }
        Ok(())
    }
}

/// A currency comes with its price level, so that dollars are never shown under another name.
fn set_prices(scenario: &mut Scenario, values: &FormValues) -> Result<(), Problems> {
    ["currency", "price_level"].into_iter().try_for_each(|key| scenario.set(key, &values.get(key)))
}

fn compare(scenario: &mut Scenario, name: String) -> Result<(), Problem> {
    if scenario.compared.len() >= MOST_COMPARED {
        return Err(Problem::new(
            format!("at most {MOST_COMPARED} scenarios can be compared"),
            "Remove one first.",
        ));
    }
    let is_free = |name: &String| {
        !name.is_empty() && scenario.compared.iter().all(|plan| Name::new(&plan.name) != Name::new(name))
    };
    let usual = [scenario.plan.name.clone()]
        .into_iter()
        .chain((1..).map(|number| format!("Scenario {number}")))
        .find(is_free);
    scenario.plan.name = if name.is_empty() { usual.unwrap_or_default() } else { name };
    scenario.compared.push(scenario.plan.clone());
    Ok(())
}

/// The columns of a change to a risk factor. Its `action` says whether it is relative, added or a cap,
/// and a share of people is typed as a percentage.
fn change(values: &FormValues, [relative, added]: [Parameter; 2]) -> Vec<(&'static str, String)> {
    let parameter = match values.get("action").as_str() {
        "relative" => relative,
        "cap" => Parameter::Cap,
        _ => added,
    };
    let is_percent = parameter == relative || Name::new(&values.get("item")).unit().is_none();
    let amount = values.get("value");
    let amount =
        if is_percent && !amount.is_empty() { format!("{}%", amount.trim_end_matches('%')) } else { amount };
    let keys = ["item", "sex", "age", "stratum"].map(|column| (column, values.get(column)));
    [("parameter", parameter.name().to_owned()), ("value", amount)].into_iter().chain(keys).collect()
}

fn named(values: &FormValues) -> Result<String, Problem> {
    Some(values.get("name"))
        .filter(|name| !name.is_empty())
        .ok_or_else(|| Problem::new("a name is missing", "Fill it in."))
}

fn add_policy(scenario: &mut Scenario, values: &FormValues) -> Result<(), Problems> {
    use Parameter::*;
    let name = named(values)?;
    let number = |parameter: Parameter| {
        let text = values.get(parameter.name());
        let text =
            if parameter.is_money() { parse_count(&text).map_or(text, |sum| sum.to_string()) } else { text };
        (!text.is_empty()).then(|| vec![("parameter", parameter.name().to_owned()), ("value", text)])
    };
    let mut rows = vec![change(values, [RelativeEffect, Effect])];
    rows.extend(
        [UntreatedShare, Reach, Adherence, Lag, StartCost, YearlyCost, PersonCost]
            .into_iter()
            .filter_map(number),
    );
    rows.iter_mut().for_each(|row| {
        row.extend([("treatment", name.clone()), ("source", "Entered on the page".to_owned())])
    });
    scenario.add_rows(&name, typed_rows(&rows)?);
    Ok(())
}

fn combine(scenario: &mut Scenario, values: &FormValues) -> Result<(), Problems> {
    let name = named(values)?;
    let members = values
        .0
        .iter()
        .filter(|(field, choice)| field.starts_with("with ") && choice == "in")
        .map(|(field, _)| &field["with ".len()..]);
    let row = |policy: &str| {
        vec![
            ("parameter", Parameter::Includes.name().to_owned()),
            ("treatment", name.clone()),
            ("other", policy.to_owned()),
            ("value", "1".to_owned()),
        ]
    };
    let rows: Vec<_> = members.map(row).collect();
    if rows.len() < 2 {
        return Err(Problem::new("a combination needs two policies or more", "Choose them.").into());
    }
    scenario.add_rows(&name, typed_rows(&rows)?);
    Ok(())
}

fn add_intervention(scenario: &mut Scenario, values: &FormValues) -> Result<(), Problems> {
    let name = Some(values.get("name"))
        .filter(|name| !name.is_empty())
        .unwrap_or_else(|| "My intervention".to_owned());
    let common = [("treatment", name.clone()), ("source", "Entered on the page".to_owned())];
    let lever = change(values, [Parameter::RelativeShift, Parameter::Shift]);
    let start = [("parameter", Parameter::FromYear.name().to_owned()), ("value", values.get("year"))];
    scenario.add_rows(&name, typed_rows(&[[&common[..], &lever].concat(), [&common[..], &start].concat()])?);
    Ok(())
}

fn treatment(values: &FormValues, inputs: &Inputs) -> Addition {
    let [group, name, start, end, rrr, compliance, patients, case_fatality] =
        ["group", "name", "start", "end", "rrr", "compliance", "patients", "fatality"]
            .map(|name| values.get(name));
    // People type a group's label, and the table knows it by its name.
    let known = inputs.catalogue.groups.iter().find(|known| Name::new(&known.label()) == Name::new(&group));
    let group = known.map_or(group, Name::to_string);
    Addition::Treatment { group, name, uptakes: [start, end], rrr, compliance, patients, case_fatality }
}

fn risk_factor(values: &FormValues) -> Addition {
    let [name, kind, start, end, strength] =
        ["name", "kind", "start", "end", "strength"].map(|name| values.get(name));
    Addition::RiskFactor { name, is_binary: kind == "prevalence", levels: [start, end], strength }
}
