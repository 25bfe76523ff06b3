//! Forms that add to a scenario.

use super::session::Session;
use crate::engine::edit::{FormValues, Purpose};
use crate::engine::studies::Studies;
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

fn add_intervention(scenario: &mut Scenario, values: &FormValues) -> Result<(), Problems> {
    let name = Some(values.get("name"))
        .filter(|name| !name.is_empty())
        .unwrap_or_else(|| "My intervention".to_owned());
    let common = [("treatment", name.clone()), ("source", "Entered on the page".to_owned())];
    let lever =
        ["parameter", "item", "value", "sex", "age", "stratum"].map(|column| (column, values.get(column)));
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
