//! Forms that add to a scenario.

use super::session::Session;
use crate::engine::edit::{FileKnob, FormValues, ImportKnob, Purpose};
use crate::engine::studies::Studies;
use crate::params::{Inputs, Name};
use crate::problem::{Problem, Problems};
use crate::scenario::{Addition, LAWS, MOST_COMPARED, Scenario};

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
            Purpose::AddPolicy => self.editor(studies)?.add(values)?,
            Purpose::SavePart(policy, part) => self.editor(studies)?.save(policy, part.as_ref(), values)?,
            Purpose::RenamePolicy(policy) => self.editor(studies)?.rename(policy, values)?,
            Purpose::CombinePolicies(policies) => self.editor(studies)?.combine(policies, values)?,
            Purpose::AddRiskTrend => self.add_risk_trend(values)?,
            Purpose::SetPrices => set_prices(&mut self.scenario, values)?,
            Purpose::SetLaws => set_laws(&mut self.scenario, values)?,
            Purpose::SetTarget => ["target", "target_from", "target_year"]
                .into_iter()
                .try_for_each(|key| self.scenario.set(key, &values.get(key)))?,
            Purpose::KeepBeside => self.scenario.put_beside(&values.get("name"), &self.scenario.clone())?,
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
                self.edit_input(id, values, studies)?;
                self.query.unfolded = None;
            }
            Purpose::StartEmpty => self.start_empty(values)?,
            Purpose::Relabel(file) => {
                let knob = ImportKnob::Of(file.clone(), FileKnob::Label(values.get("label")));
                self.choose_for_import(&knob, &values.get("meaning"))?
            }
            Purpose::StartFromImport => self.start_from_import(values)?,
        }
        Ok(())
    }
}

/// A currency comes with its price level, so that dollars are never shown under another name.
fn set_prices(scenario: &mut Scenario, values: &FormValues) -> Result<(), Problems> {
    if values.get("price_level").is_empty() {
        let remedy = format!("Write what {} costs in your currency.", scenario.money().unit_of_care);
        return Err(Problem::new("the price level is missing", remedy).into());
    }
    ["currency", "price_level"].into_iter().try_for_each(|key| scenario.set(key, &values.get(key)))
}

fn set_laws(scenario: &mut Scenario, values: &FormValues) -> Result<(), Problems> {
    if let Some(law) = LAWS.into_iter().find(|law| values.get(law).is_empty()) {
        let cause = format!("there is no answer for “{}”", Name::new(law).as_policy().0);
        return Err(Problem::new(cause, "Say whether the place has one.").into());
    }
    scenario
        .set("laws", &LAWS.into_iter().filter(|law| values.get(law) == "has").collect::<Vec<_>>().join("+"))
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
