//! Making edits. One that is refused changes nothing.

mod beside;
mod budget;
mod forms;
mod inputs;
mod knobs;
mod own;
mod policies;
mod reading;
mod session;
mod shift_kind;

pub use inputs::{input_id, input_text, inputs_label, listed, spread_text};
pub use knobs::starting_plans;
pub use own::USUAL_AGES;
pub use session::Session;

use super::edit::{BesideEdit, Edit, Knob, Opening, Purpose, ReadTable, Withdrawal};
use super::protocol::Notice;
use super::studies::{Studies, fingerprint};
use crate::import::read_own_layer;
use crate::params::{Family, Layer, Period};
use crate::problem::{Problem, Problems, list};
use crate::scenario::Plan;
use crate::study::Analysis;

const CALIBRATION: &str = "Calibration";

/// Short enough to quote, and never the one in hand.
fn new_seed(old: u64) -> Result<u64, Problem> {
    const SEEDS: u64 = 1_000_000;
    let drawn = getrandom::u64()
        .map_err(|error| Problem::new(format!("no random number can be had ({error})"), "Type a seed."))?;
    Ok((old % SEEDS + 1 + drawn % (SEEDS - 1)) % SEEDS)
}

impl Session {
    /// A burst of edits is checked once, and one by one only if something in it is refused.
    pub fn edited(mut self, edits: Vec<Edit>, studies: &mut Studies) -> Result<Self, Problems> {
        // Whether or not a neighbour is refused, it is no longer waited for.
        self.query
            .neighbour
            .take_if(|_| edits.iter().any(|edit| matches!(edit, Edit::Beside(BesideEdit::AddNeighbour(_)))));
        if let Some(Ok(edited)) = (edits.len() > 1).then(|| self.attempt(&edits, studies)) {
            return Ok(edited);
        }
        for edit in edits.chunks(1) {
            match self.attempt(edit, studies) {
                Ok(edited) => self = edited,
                Err(problems) if problems.unloaded().is_some() => return Err(problems),
                Err(problems) => self.notice = Some(Notice::refusal(refusal_title(&edit[0]), &problems)),
            }
        }
        Ok(self)
    }

    fn attempt(&self, edits: &[Edit], studies: &mut Studies) -> Result<Self, Problems> {
        let mut next = self.clone();
        edits.iter().try_for_each(|edit| next.apply(edit, studies))?;
        if edits.iter().all(is_never_refused) || next.scenario == self.scenario {
            return Ok(next);
        }
        let (focus, Err(problems)) = studies.shown(&next.scenario, &next.query) else { return Ok(next) };
        // A model that is still being filled in may lack data, but may hold nothing wrong.
        let is_unfinished = (next.scenario.own.is_some()
            && (focus.analysis == Analysis::Explain || next.is_opened))
            || studies.shown(&self.scenario, &self.query).1.is_err();
        let only_lacks = !problems.iter().any(|problem| problem.has_line())
            && next.scenario.inputs(next.scenario.family_of_counts()).1.is_empty();
        if is_unfinished && only_lacks { Ok(next) } else { Err(problems) }
    }

    fn apply(&mut self, edit: &Edit, studies: &mut Studies) -> Result<(), Problems> {
        match edit {
            Edit::Open(opening) => {
                self.scenario = self.opened(opening)?;
                self.is_opened |= !matches!(opening, Opening::Undone(_));
            }
            Edit::View(view) => self.scenario.page.view = view.name().to_owned(),
            Edit::Set(knob, text) => self.set(knob, text, studies)?,
            Edit::Submit(purpose, values) => self.submit(purpose, values, studies)?,
            Edit::Policy(name, edit) => self.editor(studies)?.edit(name, edit)?,
            Edit::Beside(edit) => self.edit_beside(edit)?,
            Edit::NewSeed => self.scenario.seed = new_seed(self.scenario.seed)?,
            Edit::UpdateRevision => self.scenario.update_revision(),
            Edit::AcceptCorrections => self.scenario.accept_corrections(),
            Edit::Calibrate => {
                let rows = self.study(studies)?.calibration()?;
                self.scenario.overrides.retain(|layer| layer.name != CALIBRATION);
                self.scenario.add_rows(CALIBRATION, rows);
            }
            Edit::StartFrom(index) => self.take_plan(
                starting_plans(&*self.study(studies)?).into_iter().nth(*index).map(|(_, plan)| plan),
            ),
            Edit::ShowCompared(index) => self.take_plan(self.scenario.compared.get(*index).cloned()),
            Edit::Withdraw(withdrawal) => self.withdraw(withdrawal, studies)?,
            Edit::AddTables(tables) => self.add_tables(tables, self.family(studies))?,
            Edit::Imported(import) => self.take_import(import.as_ref()),
            Edit::AddImport => self.add_import()?,
            Edit::ShowInputs(analysis, section) => {
                let query = &mut self.query;
                (query.analysis, query.section) = (Some(*analysis), *section);
                (query.search, query.filter, query.more) = Default::default();
            }
            Edit::ListMore => self.query.more += 1,
            Edit::Unfold(id) => {
                self.query.unfolded = Some(id.clone()).filter(|id| self.query.unfolded.as_ref() != Some(id))
            }
        }
        Ok(())
    }

    fn take_plan(&mut self, plan: Option<Plan>) {
        if let Some(plan) = plan {
            self.scenario.plan = plan;
        }
    }

    fn withdraw(&mut self, withdrawal: &Withdrawal, studies: &mut Studies) -> Result<(), Problems> {
        let scenario = &mut self.scenario;
        match *withdrawal {
            Withdrawal::Layer(mark) => {
                if let Some(index) = scenario.overrides.iter().rposition(|layer| layer_mark(layer) == mark) {
                    scenario.remove_layer(index);
                }
            }
            Withdrawal::Compared(ref name) => scenario.compared.retain(|plan| plan.name != *name),
            Withdrawal::Layers => {
                (scenario.overrides, scenario.removed) = Default::default();
                // What it was is kept among the earlier work.
                self.is_opened = true;
            }
            Withdrawal::Plans => (scenario.plan, scenario.compared) = Default::default(),
            Withdrawal::Aim(ref aim) => knobs::drop_aim(&mut scenario.plan, aim),
            Withdrawal::Policy { ref name, is_bundled } => scenario.remove_policy(name, is_bundled),
            Withdrawal::PolicyChanges(ref name) => scenario.reset_policy(name),
            Withdrawal::Namesake(ref name) => scenario.remove_namesake(name),
            Withdrawal::RiskTrend(ref factor) => scenario.set_risk_trend(factor, 0.0),
            Withdrawal::Input(ref id) => self.reset_input(id, studies)?,
        }
        Ok(())
    }

    fn add_tables(&mut self, tables: &[ReadTable], family: Family) -> Result<(), Problems> {
        let (before, scenario, mut lines) = (self.scenario.overrides.clone(), &mut self.scenario, Vec::new());
        for table in tables {
            let mut layer = read_own_layer(&table.name, &table.csv)?;
            layer.rows.iter_mut().zip(&table.lines).for_each(|(row, line)| row.line = *line);
            scenario.plan.ignores_targets &=
                !layer.rows.iter().any(|row| row.key.period == Some(Period::Target));
            let is_replacement = scenario.add_file(layer);
            lines.extend(
                is_replacement
                    .then(|| format!("{} takes the place of the earlier file of that name.", table.name)),
            );
            lines.extend(table.notes.iter().cloned());
            if scenario.overrides.last().is_some_and(|last| last.name == table.name) {
                scenario.drop_repeats(family);
            }
        }
        let names = list(tables.iter().map(|table| &table.name));
        let title = if scenario.overrides != before {
            format!("Added {names}.")
        } else {
            format!("{names} holds the same numbers as the model, so nothing changed.")
        };
        self.notice = Some(Notice::of(title, lines));
        Ok(())
    }
}

pub fn layer_mark(layer: &Layer) -> u64 {
    fingerprint((&layer.name, layer.rows.len(), layer.rows.first().map(|row| (&row.key, &row.scope))))
}

fn is_never_refused(edit: &Edit) -> bool {
    matches!(
        edit,
        Edit::Open(_)
            | Edit::View(_)
            | Edit::Withdraw(_)
            | Edit::Beside(_)
            | Edit::Set(Knob::Preset, _)
            | Edit::Submit(Purpose::OpenLink, _)
    )
}

fn refusal_title(edit: &Edit) -> &'static str {
    match edit {
        Edit::Open(_) | Edit::Submit(Purpose::OpenLink, _) => {
            "It could not be opened. Your work is as it was."
        }
        Edit::Calibrate => "The targets could not be met. Nothing was changed.",
        _ => "Nothing was changed.",
    }
}
