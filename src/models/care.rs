//! Patient groups, their overlaps and their treatments, which Explain and What if share.

use super::{Diagnostics, Recorder, Stage, Trace};
use crate::params::{Inputs, Key, Name, Parameter, Period, Series, Slot};
use crate::problem::{Problem, Wording, list, nearest};
use crate::uncertainty::extremes::Lever;

#[derive(Clone)]
pub struct Treatment {
    pub name: Name,
    pub patients: Series,
    pub case_fatality: Series,
    pub start: Series,
    pub end: Series,
    pub target: Series,
    pub compliance: Series,
    pub rrr: Series,
    pub indicated_share: Series,
}

impl Treatment {
    fn new(inputs: &Inputs, group: &Name, name: &Name) -> Self {
        let key = |parameter| Key::of(parameter).item(group).treatment(name);
        let series = |parameter| inputs.series(&key(parameter));
        let uptake = |period| inputs.series(&key(Parameter::Uptake).period(period));
        Self {
            name: name.clone(),
            patients: series(Parameter::Patients),
            case_fatality: series(Parameter::CaseFatality),
            start: uptake(Period::Start),
            end: uptake(Period::End),
            target: uptake(Period::Target).or(&uptake(Period::End)),
            compliance: series(Parameter::Compliance).or_one(),
            rrr: series(Parameter::Rrr),
            indicated_share: series(Parameter::IndicatedShare).or_one(),
        }
    }

    /// The table's target, or today's uptake.
    pub fn uptake(&self, is_target: bool) -> &Series {
        if is_target { &self.target } else { &self.end }
    }

    /// Whether it acts on the same patients and deaths as the group's other treatments.
    #[inline]
    pub fn is_pooled(&self, cell: usize) -> bool {
        !self.patients.has(cell) && !self.case_fatality.has(cell)
    }

    /// The share of deaths prevented among those who are given it.
    #[inline]
    pub fn effect(&self, values: &[f64], cell: usize) -> f64 {
        self.compliance.at(values, cell) * self.rrr.at(values, cell)
    }

    #[inline]
    pub fn eligible(&self, values: &[f64], cell: usize, net_patients: f64) -> f64 {
        if self.patients.has(cell) { self.patients.at(values, cell) } else { net_patients }
    }

    pub fn fatality_series<'a>(&'a self, group: &'a Group, cell: usize) -> &'a Series {
        if self.case_fatality.has(cell) { &self.case_fatality } else { &group.case_fatality }
    }

    #[inline]
    pub fn fatality(&self, group: &Group, values: &[f64], cell: usize) -> f64 {
        self.fatality_series(group, cell).at(values, cell)
    }

    fn slots(&self) -> Vec<Slot> {
        [&self.start, &self.end, &self.target, &self.rrr]
            .into_iter()
            .flat_map(|series| series.iter().copied())
            .collect()
    }
}

#[derive(Clone)]
pub struct Group {
    pub name: Name,
    pub patients: Series,
    pub case_fatality: Series,
    pub deaths: Series,
    pub coronary_share: Series,
    pub left_out: Vec<Series>,
    /// Shares of other groups' net patients to deduct.
    pub deducted: Vec<(usize, Series)>,
    pub treatments: Vec<Treatment>,
}

impl Group {
    fn new(inputs: &Inputs, name: &Name) -> Self {
        let series = |parameter| inputs.series(&Key::of(parameter).item(name));
        let overlaps = |parameter| inputs.series_of(parameter).filter(|(key, _)| key.item == *name);
        let deduction = |(key, share): (&Key, &Series)| {
            Some((inputs.catalogue.groups.position(&key.other)?, share.clone()))
        };
        Self {
            name: name.clone(),
            patients: series(Parameter::Patients),
            case_fatality: series(Parameter::CaseFatality),
            deaths: series(Parameter::GroupDeaths),
            coronary_share: series(Parameter::CoronaryShare).or_one(),
            left_out: overlaps(Parameter::OverlapOwn).map(|(_, share)| share.clone()).collect(),
            deducted: overlaps(Parameter::OverlapOther).filter_map(deduction).collect(),
            treatments: inputs
                .catalogue
                .treatments(name)
                .iter()
                .map(|treatment| Treatment::new(inputs, name, treatment))
                .collect(),
        }
    }

    /// The share of its patients that the group keeps, and the number then deducted.
    #[inline(always)]
    fn overlaps(&self, values: &[f64], cell: usize, net: &[f64]) -> (f64, f64) {
        let kept = self.left_out.iter().map(|share| 1.0 - share.at(values, cell)).product();
        (kept, self.deducted.iter().map(|(other, share)| share.at(values, cell) * net[*other]).sum())
    }

    /// Patients after overlaps, which can be negative.
    #[inline]
    fn remaining(&self, values: &[f64], cell: usize, net: &[f64]) -> f64 {
        let (kept, deducted) = self.overlaps(values, cell, net);
        self.patients.at(values, cell) * kept - deducted
    }

    fn keep_complete_treatments(
        &mut self,
        inputs: &Inputs,
        basis: DeathsFrom,
        diagnostics: &mut Diagnostics,
    ) {
        let own = |parameter| Key::of(parameter).item(&self.name);
        let all = std::mem::take(&mut self.treatments);
        for treatment in &all {
            let has_deaths = |cell| basis == DeathsFrom::PatientsOrObserved && self.deaths.has(cell);
            let has_patients = |cell| self.patients.has(cell) || treatment.patients.has(cell);
            let is_used = |cell| has_patients(cell) || has_deaths(cell);
            let needs_patients = |cell| is_used(cell) && !(has_deaths(cell) && treatment.is_pooled(cell));
            let missing = [
                inputs
                    .missing(&own(Parameter::Uptake).treatment(&treatment.name).period(Period::End), is_used),
                inputs.missing(&own(Parameter::Rrr).treatment(&treatment.name), is_used),
            ];
            let others: Vec<_> = all
                .iter()
                .filter(|other| other.name != treatment.name)
                .map(|other| other.name.to_string())
                .collect();
            let remedy = match nearest(treatment.name.as_str(), &others) {
                Some(name) => {
                    format!("Did you mean {name}? A new treatment needs an end uptake and a risk reduction.")
                }
                None => "A treatment needs an end uptake and a risk reduction.".to_owned(),
            };
            let is_described =
                diagnostics.is_complete(inputs, &self.name, missing, &remedy, treatment.slots());
            let missing = [
                inputs.missing(&own(Parameter::Patients), |cell| needs_patients(cell) && !has_patients(cell)),
                inputs.missing(&own(Parameter::CaseFatality), |cell| {
                    needs_patients(cell) && !treatment.case_fatality.has(cell)
                }),
            ];
            let remedy = "Add it: a treatment acts on patients × case fatality.";
            if diagnostics.is_complete(inputs, &self.name, missing, remedy, self.patients.iter().copied())
                && is_described
            {
                self.treatments.push(treatment.clone());
            }
        }
    }
}

/// Where an analysis can take a group's deaths from.
#[derive(Clone, Copy, PartialEq)]
pub enum DeathsFrom {
    Patients,
    PatientsOrObserved,
}

#[derive(Clone)]
pub struct Care {
    pub groups: Vec<Group>,
    /// Each group after those that are deducted from it.
    pub order: Vec<usize>,
}

impl Care {
    pub fn new(inputs: &Inputs, basis: DeathsFrom, diagnostics: &mut Diagnostics) -> Self {
        let mut groups: Vec<_> =
            inputs.catalogue.groups.iter().map(|name| Group::new(inputs, name)).collect();
        report_idle_groups(inputs, &groups, diagnostics);
        for group in &mut groups {
            let has_patients = group.patients.is_given()
                || group.treatments.iter().any(|treatment| treatment.patients.is_given());
            if basis == DeathsFrom::Patients && !has_patients {
                diagnostics.notes.remark(format!(
                    "{} is left out: its deaths are given, but Explain needs its patients.",
                    group.name.label()
                ));
                group.treatments.clear();
            } else if let Some(cause) = inputs
                .missing(&Key::of(Parameter::Patients).item(&group.name), |cell| {
                    group.patients.is_given() && !group.deaths.has(cell)
                })
            {
                diagnostics
                    .notes
                    .remark(cause.within(|cause| format!("{cause}, so those cells count as having none.")));
            }
            group.keep_complete_treatments(inputs, basis, diagnostics);
        }
        let care = Self { order: dependency_order(inputs, &groups, diagnostics), groups };
        care.warn_of_negative_counts(inputs, diagnostics);
        care
    }

    #[inline]
    pub fn net_patients(&self, values: &[f64], cell: usize, net: &mut [f64], recorder: &mut impl Recorder) {
        for &item in &self.order {
            let group = &self.groups[item];
            let (patients, (kept, deducted)) =
                (group.patients.at(values, cell), group.overlaps(values, cell, net));
            net[item] = super::at_least(patients * kept - deducted, 0.0);
            recorder.record(|| Trace {
                stage: Stage::Overlaps,
                item,
                treatment: None,
                numbers: vec![patients, kept, deducted, net[item]],
            });
        }
    }

    fn warn_of_negative_counts(&self, inputs: &Inputs, diagnostics: &mut Diagnostics) {
        let mut net = vec![0.0; self.groups.len()];
        let mut emptied = vec![Vec::new(); self.groups.len()];
        for (cell, scope) in inputs.cells.iter().enumerate() {
            self.net_patients(&inputs.values, cell, &mut net, &mut ());
            let is_negative = |(_, group): &(_, &Group)| group.remaining(&inputs.values, cell, &net) < -1e-9;
            emptied.iter_mut().zip(&self.groups).filter(is_negative).for_each(|(cells, _)| cells.push(scope));
        }
        for (group, cells) in self.groups.iter().zip(emptied).filter(|(_, cells)| !cells.is_empty()) {
            diagnostics.notes.warn(Wording::by(|diction| {
                format!(
                    "overlaps take {} below zero patients for {}. Zero is used.",
                    group.name.said(diction),
                    list(&cells)
                )
            }));
        }
    }

    /// For the extremes: everything that raises the deaths on which a treatment acts.
    pub fn deaths_lever(
        &self,
        inputs: &Inputs,
        group: &Group,
        treatment: Option<&Treatment>,
        cell: usize,
    ) -> Lever {
        let own = |series: fn(&Treatment) -> &Series| {
            treatment.map(|treatment| series(treatment)[cell]).filter(|slot| slot.is_given())
        };
        let fatality = own(|treatment| &treatment.case_fatality).unwrap_or(group.case_fatality[cell]);
        if let Some(patients) = own(|treatment| &treatment.patients) {
            return Lever::of(inputs, [patients, fatality]);
        }
        let deducted = group
            .deducted
            .iter()
            .flat_map(|(other, share)| [share[cell], self.groups[*other].patients[cell]]);
        let overlaps = group.left_out.iter().map(|share| share[cell]).chain(deducted);
        Lever::of(inputs, [group.patients[cell], fatality, group.deaths[cell]]).against(inputs, overlaps)
    }
}

/// A group that has no treatments and is in no overlap changes nothing, so its name may be a slip.
fn report_idle_groups(inputs: &Inputs, groups: &[Group], diagnostics: &mut Diagnostics) {
    let is_deducted =
        |index: usize| groups.iter().flat_map(|group| &group.deducted).any(|(other, _)| *other == index);
    let treated: Vec<_> = groups
        .iter()
        .filter(|group| !group.treatments.is_empty())
        .map(|group| group.name.to_string())
        .collect();
    for (_, group) in
        groups.iter().enumerate().filter(|(index, group)| group.treatments.is_empty() && !is_deducted(*index))
    {
        let cause = format!("the patient group {} has no treatments and is in no overlap", group.name);
        let guess = nearest(group.name.as_str(), &treated)
            .map(|name| format!("Did you mean {name}? "))
            .unwrap_or_default();
        let remedy = format!("{guess}A new group needs a treatment, with its uptake and rrr.");
        let rows = group.patients.iter().chain(group.deaths.iter()).copied();
        diagnostics.is_complete(inputs, &group.name, [Some(cause.into())], &remedy, rows);
    }
}

fn dependency_order(inputs: &Inputs, groups: &[Group], diagnostics: &mut Diagnostics) -> Vec<usize> {
    let mut is_placed = vec![false; groups.len()];
    let mut order = Vec::new();
    let waits_for = |group: usize, is_placed: &[bool]| {
        groups[group].deducted.iter().find(|(other, _)| !is_placed[*other])
    };
    while let Some(next) =
        (0..groups.len()).find(|&group| !is_placed[group] && waits_for(group, &is_placed).is_none())
    {
        is_placed[next] = true;
        order.push(next);
    }
    if let Some(stuck) = is_placed.iter().position(|placed| !placed) {
        // Every group left waits for another, so following them must come round.
        let mut path = vec![stuck];
        let mut rows = Vec::new();
        while let Some((other, share)) = waits_for(path[path.len() - 1], &is_placed) {
            rows.push(share);
            if let Some(first) = path.iter().position(|group| group == other) {
                let names: Vec<_> =
                    path[first..].iter().chain([other]).map(|&group| groups[group].name.as_str()).collect();
                let problem = Problem::new(
                    format!("the overlaps form a cycle: {}", names.join(" → ")),
                    "Remove one of these overlap_other rows.",
                );
                diagnostics.problems.push(
                    inputs.blame(problem, rows[first..].iter().flat_map(|share| share.iter().copied())),
                );
                break;
            }
            path.push(*other);
        }
    }
    order
}
