//! The editor of policies: a card for each, and a form for a new one.

use super::context::Context;
use super::part_fields::part_fields;
use super::parts::{field, fold, form, form_of, named, slider, styled, verb};
use crate::engine::block::{Block, Track, Voice};
use crate::engine::edit::{Edit, Knob, PolicyEdit, Purpose, Withdrawal};
use crate::params::{Name, PolicyParts, Row, strata};
use crate::policy::{Manner, Origin, PartDraft};
use crate::report::format::{significant, within_sentence};
use crate::report::policy::{instead_of, moves, part};
use crate::report::provenance;
use crate::study::{Analysis, PartOutline, PolicyOutline, Study};

pub fn editor(context: &Context, study: &Study, policies: &[PolicyOutline]) -> Vec<Block> {
    let mut blocks = vec![Voice::Heading.says("Policies")];
    let fields =
        [vec![field("Name of the policy", "name", "")], part_fields(study, &PartDraft::default())].concat();
    // It empties once it has added something, so that no cost is carried into the next part unseen.
    let added: Vec<_> = policies.iter().map(|policy| (policy.name.as_str(), policy.parts.len())).collect();
    blocks.push(fold(
        "Write your own policy",
        vec![form_of(added, "Add the policy", Purpose::AddPolicy, fields)],
    ));
    let (library, mut listed): (Vec<_>, Vec<_>) = policies.iter().partition(|policy| policy.is_in_library());
    listed.sort_by_key(|policy| !policy.is_service());
    blocks.extend(listed.into_iter().map(|policy| card(context, study, policy)));
    let library: Vec<_> = library.into_iter().map(|policy| card(context, study, policy)).collect();
    blocks.extend(
        (!library.is_empty()).then(|| fold(&format!("The library: {} more", library.len()), library)),
    );
    blocks
}

pub fn removed(name: &Name) -> Block {
    let label = name.as_policy().0;
    let restore = verb("Restore", &label, Edit::Withdraw(Withdrawal::PolicyChanges(name.clone())));
    styled("apart", vec![Voice::Quiet.says(format!("{label} is removed.")), restore])
}

fn card(context: &Context, study: &Study, policy: &PolicyOutline) -> Block {
    let is_open = policy.is_on
        && policy.origin != Origin::Namesake
        && context.query.opened.as_ref() == Some(&policy.name);
    let state = match (policy.is_on, policy.origin) {
        (false, Origin::Bundled) => "",
        (false, _) => " (off)",
        (true, Origin::Changed) => " (changed)",
        (true, _) => "",
    };
    let mut blocks = vec![Voice::Subheading.says(format!("{}{state}", policy.label))];
    if policy.is_on {
        blocks.extend(
            policy.parts.iter().filter(|own| own.dose > 0.0).map(|own| Voice::Plain.says(part(study, own))),
        );
        blocks.extend(instead_of(policy).map(|words| Voice::Quiet.says(words)));
    }
    blocks.extend(
        policy
            .why_off
            .iter()
            .filter(|_| !policy.is_on || (policy.is_service() && policy.origin == Origin::Bundled))
            .map(|why| Voice::Quiet.says(format!("{why}."))),
    );
    // A yearly sum sets a service's size.
    let is_scaled = policy.is_service()
        && study.analysis == Analysis::Decide
        && context.scenario.settings.spend.is_some();
    blocks.extend(dose(study, policy).filter(|_| !policy.is_in_library() && !is_scaled));
    blocks.push(styled("row", buttons(policy, is_open)));
    blocks.extend(aim_at_deprived(study, policy));
    if is_open {
        blocks.extend(inside(study, policy));
    }
    named(if policy.is_on { "card" } else { "card off" }, &policy.label, blocks)
}

fn aim_at_deprived(study: &Study, policy: &PolicyOutline) -> Option<Block> {
    let is_for_everyone = |part: &PartOutline| {
        part.draft.people.scope.stratum.is_blank() && part.draft.people.strata.is_empty()
    };
    if !(policy.is_on && policy.is_service() && policy.parts.iter().all(is_for_everyone)) {
        return None;
    }
    let spending = strata::most_deprived(&study.inputs).and(study.yearly_spending(&policy.name))?;
    let edit = Edit::Policy(policy.name.clone(), PolicyEdit::AimAtDeprived(significant(spending, 2)));
    Some(styled("row", vec![verb("Compare for the most deprived", &policy.label, edit)]))
}

fn bundled_rows<'a>(study: &'a Study, policy: &'a PolicyOutline) -> impl Iterator<Item = &'a Row> {
    study.inputs.layers[0]
        .rows
        .iter()
        .filter(|row| policy.ready_made.is_some() && row.key.treatment == policy.name)
}

/// A ceiling has no size to multiply.
fn dose(study: &Study, policy: &PolicyOutline) -> Option<Block> {
    let mut effects = policy.parts.iter().flat_map(|part| &part.draft.effects);
    if policy.origin == Origin::Namesake || effects.all(|effect| effect.manner == Manner::Cap) {
        return None;
    }
    let own_unit = if policy.is_service() { "times its first offers" } else { "times its first size" };
    let (unit, [greatest, step]) = policy
        .ready_made
        .map_or((own_unit, [2.0, 0.1]), |known| (known.unit_for(study.scenario.is_american()), known.track));
    let dose = policy.parts.iter().map(|part| part.dose).fold(0.0, f64::max);
    Some(slider(
        [&format!("Dose ({unit})"), &format!("Dose of {}", within_sentence(&policy.label)), ""],
        Knob::Dose(policy.name.clone()),
        Track { least: 0.0, greatest: dose.max(greatest), step, unit: String::new() },
        dose,
    ))
}

fn buttons(PolicyOutline { name, label, origin, is_on, .. }: &PolicyOutline, is_open: bool) -> Vec<Block> {
    let edit = |word, edit| verb(word, label, Edit::Policy(name.clone(), edit));
    let withdraw = |word, withdrawal| verb(word, label, Edit::Withdraw(withdrawal));
    let mut buttons = match (origin, is_on) {
        (Origin::Namesake, _) => return vec![withdraw("Remove", Withdrawal::Namesake(name.clone()))],
        (Origin::Bundled, false) => return vec![edit("Switch on", PolicyEdit::SwitchOn)],
        (_, false) => vec![edit("Switch on", PolicyEdit::SwitchOn)],
        (_, true) => vec![
            if is_open { edit("Close", PolicyEdit::Close) } else { edit("Open", PolicyEdit::Open) },
            edit("Switch off", PolicyEdit::SwitchOff),
            edit("Copy", PolicyEdit::Copy),
        ],
    };
    buttons.extend(
        (*origin == Origin::Changed).then(|| withdraw("Reset", Withdrawal::PolicyChanges(name.clone()))),
    );
    buttons.push(withdraw(
        "Remove",
        Withdrawal::Policy { name: name.clone(), is_bundled: *origin != Origin::Own },
    ));
    buttons
}

fn inside(study: &Study, policy: &PolicyOutline) -> Vec<Block> {
    let mut blocks = Vec::from_iter(moves(policy).map(|moves| Voice::Quiet.says(moves)));
    let purpose = |part: Option<&Name>| Purpose::SavePart(policy.name.clone(), part.cloned());
    for PartOutline { name, draft, .. } in policy.parts.iter().filter(|part| part.dose > 0.0) {
        let (title, is_one_of_many) = (format!("Part {name}"), policy.parts.len() > 1);
        let mut heading = vec![Voice::Subheading.says(&title)];
        if policy.origin == Origin::Own
            || (*name != PolicyParts::first_name()
                && bundled_rows(study, policy).all(|row| row.key.other != *name))
        {
            heading.push(verb(
                "Remove",
                &within_sentence(&title),
                Edit::Policy(policy.name.clone(), PolicyEdit::RemovePart(name.clone())),
            ));
        }
        let mut part = Vec::from_iter(is_one_of_many.then(|| styled("apart", heading)));
        part.push(form_of(draft, "Save", purpose(Some(name)), part_fields(study, draft)));
        blocks.push(named("part", &title, part));
    }
    let new =
        form_of(policy.parts.len(), "Add the part", purpose(None), part_fields(study, &PartDraft::default()));
    blocks.push(fold("Add a part", vec![new]));
    if policy.origin == Origin::Own {
        let name = vec![field("New name", "name", &policy.name)];
        blocks.push(fold(
            "Rename",
            vec![form("Rename the policy", Purpose::RenamePolicy(policy.name.clone()), name)],
        ));
    }
    blocks.push(fold(
        "Where its numbers are from",
        vec![Block::List(provenance::of_policy(&study.inputs, &policy.name))],
    ));
    blocks
}
