//! The editor of policies, which Project forward and Decide share.

use std::sync::Arc;

use super::session::Session;
use crate::engine::edit::{FormValues, PolicyEdit};
use crate::engine::part_form::{PartForm, amount_of};
use crate::engine::protocol::Notice;
use crate::engine::studies::Studies;
use crate::params::{Family, Inputs, Key, Lever, Name, Parameter, PolicyParts, strata};
use crate::policy::{Manner, Origin, Part, PartDraft, Policies, Policy};
use crate::problem::{Problem, Problems};
use crate::scenario::{PartWriter, Scenario};
use crate::study::Subject;

/// The policies as they are before an edit.
pub(super) struct Editor<'a> {
    session: &'a mut Session,
    inputs: Arc<Inputs>,
    roster: Policies,
}

fn gone() -> Problem {
    Problem::new("that policy is no longer there", "Choose another.")
}

fn typed_name(values: &FormValues) -> Result<Name, Problem> {
    Some(Name::new(&values.get("name")))
        .filter(|name| !name.is_blank())
        .ok_or_else(|| Problem::new("a name is missing", "Fill it in."))
}

impl Session {
    pub(super) fn editor(&mut self, studies: &mut Studies) -> Result<Editor<'_>, Problems> {
        let inputs = self.inputs(studies)?;
        Ok(Editor { roster: Policies::of(&inputs), inputs, session: self })
    }

    pub(super) fn add_risk_trend(&mut self, values: &FormValues) -> Result<(), Problems> {
        let lever = Lever::named(&Name::new(&values.get("factor"))).ok_or_else(gone)?;
        let change = values.get("change");
        if change.ends_with('%') {
            let remedy = format!("Write it in {} a year, without the percent sign.", lever.unit());
            return Err(Problem::new("a trend is not a share of today's level", remedy).into());
        }
        self.scenario.set_risk_trend(&lever.name(), amount_of(lever, Manner::Add, &change)?);
        Ok(())
    }
}

impl Editor<'_> {
    fn policy(&self, name: &Name) -> Result<Policy, Problem> {
        self.roster.appraised().find(|policy| policy.name == *name).cloned().ok_or_else(gone)
    }

    /// A bundled policy keeps its name and its label, even while it is removed.
    fn is_taken(&self, name: &Name) -> bool {
        let bundled =
            self.roster.all.iter().filter(|policy| policy.ready_made().is_some()).map(|policy| &policy.name);
        let is_its = |own: &Name| own == name || Name::new(&own.as_policy().0) == *name;
        bundled.chain(&self.session.scenario.removed).any(is_its) || Subject::is_reserved(name, true)
    }

    fn is_used(&self, name: &Name) -> bool {
        self.is_taken(name) || self.policy(name).is_ok() || self.roster.combinations.contains_key(name)
    }

    fn refuse_if(&self, is_taken: bool, name: &Name) -> Result<(), Problem> {
        let remedy = match self.is_taken(name) && !Subject::is_reserved(name, true) {
            true => {
                "Choose another. To change the bundled policy, open its card under Decide, or restore it there."
            }
            false => "Choose another.",
        };
        if is_taken {
            Err(Problem::new(format!("the name “{}” is taken", name.label()), remedy))
        } else {
            Ok(())
        }
    }

    pub fn edit(self, name: &Name, edit: &PolicyEdit) -> Result<(), Problems> {
        let policy = self.policy(name)?;
        let kind = if matches!(edit, PolicyEdit::AimAtDeprived(_)) { "most deprived" } else { "copy" };
        let copies = (1..).map(|number| match number {
            1 => Name::new(&format!("{} ({kind})", name.as_policy().0)),
            _ => Name::new(&format!("{} ({kind} {number})", name.as_policy().0)),
        });
        let copy = copies.into_iter().find(|copy| !self.is_used(copy)).unwrap_or_default();
        let Session { scenario, query, .. } = self.session;
        let make_copy = |scenario: &mut Scenario| {
            scenario.copy_policy(&self.inputs, name, &copy, policy.ready_made().is_some());
            if policy.is_service() && policy.instead_of.is_empty() {
                scenario.make_rival(&copy, name);
            }
        };
        match edit {
            PolicyEdit::Open => query.opened = Some(name.clone()),
            PolicyEdit::Close => query.opened = None,
            PolicyEdit::SwitchOff => scenario.switch_off(name),
            PolicyEdit::SwitchOn => scenario.switch_on(name),
            PolicyEdit::RemovePart(part) => scenario.remove_part(&self.inputs, name, part),
            PolicyEdit::Copy => {
                make_copy(scenario);
                query.opened = Some(copy);
            }
            PolicyEdit::AimAtDeprived(spending) => {
                let stratum = strata::most_deprived(&self.inputs).ok_or_else(gone)?;
                if scenario.settings.spend.is_none() {
                    scenario.set("spend", spending)?;
                }
                make_copy(scenario);
                scenario.keep_to_stratum(&self.inputs, &copy, &stratum);
            }
        }
        Ok(())
    }

    /// A name that is used again corrects that policy's part on the same lever and people, or else gains a part.
    pub fn add(mut self, values: &FormValues) -> Result<(), Problems> {
        let name = typed_name(values)?;
        self.refuse_if(self.is_taken(&name) || self.roster.combinations.contains_key(&name), &name)?;
        let draft = PartForm { values, old: &PartDraft::default(), cells: &self.inputs.cells }.draft()?;
        let Ok(policy) = self.policy(&name) else { return self.write(&name, None, &draft) };
        let is_the_same = |part: &&Part| {
            part.acts_on(draft.effects[0].lever) && PartDraft::of(part, &self.inputs).people == draft.people
        };
        let part = policy.parts.iter().find(is_the_same);
        let what = match part {
            Some(_) => "already changed that for those people, and now has the new values",
            None => "has gained a part. Open its card to change or remove one",
        };
        self.session.notice = Some(Notice::of(format!("“{}” {what}.", policy.label()), Vec::new()));
        self.write(&policy.name, part, &draft)
    }

    /// `None` adds a part.
    pub fn save(mut self, name: &Name, part: Option<&Name>, values: &FormValues) -> Result<(), Problems> {
        let policy = self.policy(name)?;
        let part = part
            .map(|name| policy.parts.iter().find(|part| part.name == *name).ok_or_else(gone))
            .transpose()?;
        let old = part.map(|part| PartDraft::of(part, &self.inputs)).unwrap_or_default();
        let draft = PartForm { values, old: &old, cells: &self.inputs.cells }.draft()?;
        self.write(name, part, &draft)
    }

    fn write(&mut self, policy: &Name, old: Option<&Part>, new: &PartDraft) -> Result<(), Problems> {
        let (inputs, known) = (&*self.inputs, self.inputs.catalogue.parts.of(policy));
        let mut numbers = [PolicyParts::first_name()]
            .into_iter()
            .filter(|_| known.is_empty())
            .chain((2..).map(|number: u32| Name::new(&number.to_string())));
        let part = old
            .map(|part| part.name.clone())
            .or_else(|| numbers.find(|name| !known.contains(name)))
            .unwrap_or_default();
        let dose = old.map_or_else(|| inherited_dose(inputs, policy), |part| part.dose(&inputs.values));
        if dose == 0.0 {
            return Err(Problem::new(
                format!("“{}” is switched off", policy.as_policy().0),
                "Switch it on first.",
            )
            .into());
        }
        let old = old.map(|part| PartDraft::of(part, inputs));
        PartWriter { scenario: &mut self.session.scenario, inputs, policy, part: &part, dose }
            .write(old.as_ref(), new)?;
        match old {
            Some(old) if old.people != new.people => self.check_people(policy, &part, new),
            _ => Ok(()),
        }
    }

    /// Figures that vary by age or sex may leave out people whom the form has just asked for.
    fn check_people(&self, policy: &Name, part: &Name, wanted: &PartDraft) -> Result<(), Problems> {
        let (Some(inputs), _) = self.session.scenario.inputs(Family::Markov) else { return Ok(()) };
        let roster = Policies::of(&inputs);
        let mut parts = roster.appraised().filter(|own| own.name == *policy).flat_map(|own| &own.parts);
        let is_covered = |part: &Part| {
            let mut cells = inputs
                .cells
                .iter()
                .enumerate()
                .filter(|(_, scope)| wanted.people.scopes().iter().any(|own| own.covers(scope)));
            cells.all(|(cell, _)| part.is_reached[cell] && part.untreated.at(&inputs.values, cell) > 0.0)
        };
        if parts.any(|own| own.name == *part && !is_covered(own)) {
            let remedy = "Give one value where the amount or “Not yet treated” says that it varies.";
            return Err(Problem::new("its figures leave out some of those people", remedy).into());
        }
        Ok(())
    }

    pub fn rename(self, old: &Name, values: &FormValues) -> Result<(), Problems> {
        let new = typed_name(values)?;
        self.refuse_if(self.policy(old)?.origin != Origin::Own || (new != *old && self.is_used(&new)), &new)?;
        self.session.scenario.rename_policy(old, &new);
        self.session.query.opened = Some(new);
        Ok(())
    }

    /// The form has a field for each of some policies, named by its position.
    pub fn combine(self, policies: &[Name], values: &FormValues) -> Result<(), Problems> {
        let name = typed_name(values)?;
        self.refuse_if(self.is_taken(&name) || self.policy(&name).is_ok(), &name)?;
        let members = policies.iter().enumerate().filter(|(index, _)| values.get(&index.to_string()) == "in");
        let members: Vec<_> = members.map(|(_, policy)| policy).collect();
        if members.len() < 2 {
            return Err(Problem::new("a combination needs two policies or more", "Choose them.").into());
        }
        self.session.scenario.combine(&name, &members);
        Ok(())
    }
}

/// That of the latest row for all of a policy's parts.
fn inherited_dose(inputs: &Inputs, policy: &Name) -> f64 {
    let key = Key::of(Parameter::Dose).treatment(policy);
    inputs
        .layers
        .iter()
        .flat_map(|layer| &layer.rows)
        .rfind(|row| row.key == key)
        .map_or(1.0, |row| row.value)
}
