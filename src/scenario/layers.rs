//! From a scenario to the inputs of one family of models.

use std::collections::BTreeSet;
use std::sync::Arc;

use super::{Own, Scenario, Shape, addition, borrowed, lending, retargeting};
use crate::params::{Cells, Family, Inputs, Layer, Parameter, Period, Row, resolve, within_sentence};
use crate::problem::{Notes, Problem, Problems, list};

impl Scenario {
    /// The inputs as far as they can be settled, and what is wrong with them.
    pub(crate) fn inputs(&self, family: Family) -> (Option<Inputs>, Problems) {
        let family = if self.suits(family) { family } else { self.family() };
        let mut notes = Notes::default();
        let resolved = self.base(family, &mut notes).and_then(|(base, cells)| {
            resolve(
                base.map(|base| self.as_offered(base))
                    .into_iter()
                    .chain(self.overrides_for(family, &mut notes))
                    .map(|layer| self.at_adherence(layer))
                    .collect(),
                cells,
            )
        });
        let is_projected_preset = family == Family::Markov && self.preset.is_some();
        let resolved = resolved.and_then(|(inputs, problems)| {
            let again =
                (is_projected_preset && problems.is_empty()).then(|| retargeting::recalibrated(&inputs));
            again.flatten().unwrap_or(Ok((inputs, problems)))
        });
        let (mut inputs, mut problems) = match resolved {
            Ok(resolved) => resolved,
            Err(problems) => return (None, problems),
        };
        inputs.check_plausible(
            inputs.layers.len() - self.overrides.len(),
            self.known_price_level(),
            &mut problems,
            &mut notes,
        );
        inputs.notes.append(notes);
        self.check_family(&mut problems);
        self.tell_of_unread(family, &mut inputs.notes);
        check_populations(&inputs, &mut problems);
        (Some(inputs), problems)
    }

    /// The family whose years and population the user's rows give.
    pub(crate) fn family_of_counts(&self) -> Family {
        if self.own.is_some() { Family::Impact } else { self.family() }
    }

    /// Each override, without the rows that are for the scenario's other family.
    fn overrides_for(&self, family: Family, notes: &mut Notes) -> Vec<Arc<Layer>> {
        let has_both = self.suits(Family::Impact) && self.suits(Family::Markov);
        let for_family = |layer: Arc<Layer>| {
            let layer = self.without_area_deaths(&layer);
            if !has_both {
                return layer;
            }
            let layer = layer.only(|row| [family, Family::Common].contains(&row.key.parameter.spec().family));
            if family == self.family_of_counts() { layer } else { self.without_counts(&layer) }
        };
        let layers = self.current_overrides(notes).into_iter().map(for_family);
        if self.own.is_some() {
            addition::with_patients_shared(layers.collect(), notes)
        } else {
            layers.collect()
        }
    }

    /// What lies under the overrides, and the cells of the model.
    fn base(&self, family: Family, notes: &mut Notes) -> Result<(Option<Arc<Layer>>, Cells), Problems> {
        if let Some(preset) = self.preset_for(family) {
            if family != self.family_of_counts() {
                self.tell_of_counts(family, notes);
            }
            let layer = lending::repriced(self.local_layer(preset, notes)?, self.settings.price_level);
            return Ok((Some(layer.clone()), Cells::of_layers(&[&layer])?));
        }
        let Some(own) = self.own.as_ref() else { return Ok((None, self.cells(family)?)) };
        if own.evidence.has_areas() {
            let cause = format!("{} cannot lend its inputs to another population", own.evidence.id);
            return Err(Problem::new(
                cause,
                "For a part of England, choose it as an area. For any other, borrow from us-2019.",
            )
            .into());
        }
        own.caveats.iter().for_each(|caveat| notes.warn(caveat));
        let cells = self.cells(Family::Impact)?;
        let overrides = self.overrides_for(Family::Impact, &mut Notes::default());
        let evidence = Arc::new(own.evidence(&cells, &overrides)?);
        if family == Family::Impact {
            return Ok((Some(evidence), cells));
        }
        let (counted, mut problems) = resolve([evidence].into_iter().chain(overrides).collect(), cells)?;
        check_populations(&counted, &mut problems);
        counted.check_plausible(1, None, &mut problems, notes);
        problems.or(())?;
        self.projection_base(own, &counted, notes)
    }

    fn projection_base(
        &self,
        own: &Own,
        counted: &Inputs,
        notes: &mut Notes,
    ) -> Result<(Option<Arc<Layer>>, Cells), Problems> {
        let (layer, cells) = borrowed::projection(
            own,
            counted,
            &self.overrides_for(Family::Markov, &mut Notes::default()),
            (self.settings.price_level.unwrap_or(1.0), self.economy()),
            notes,
        )?;
        Ok((Some(layer.into()), cells))
    }

    /// The cells that the user's own rows define.
    fn cells(&self, family: Family) -> Result<Cells, Problem> {
        if let Some(shape) = self.own.as_ref().and_then(|own| own.shape.as_ref()) {
            return shape.cells();
        }
        let overrides = self.overrides_for(family, &mut Notes::default());
        let has = |parameter| {
            overrides.iter().flat_map(|layer| &layer.rows).any(|row| row.key.parameter == parameter)
        };
        // The UN's population can stand in for the user's, so deaths alone are enough.
        if self.own.is_some() && has(Parameter::Deaths) && !has(Parameter::Population) {
            let deaths = overrides
                .iter()
                .flat_map(|layer| &layer.rows)
                .filter(|row| row.key.parameter == Parameter::Deaths);
            return Shape::of_rows(&deaths.cloned().collect::<Vec<_>>()).cells();
        }
        Cells::of_layers(&overrides.iter().map(Arc::as_ref).collect::<Vec<_>>())
    }

    /// A download brings these rows whatever it is then used for, so they are no fault.
    fn tell_of_unread(&self, family: Family, notes: &mut Notes) {
        let has_some = |layer: &&Arc<Layer>| layer.rows.iter().any(|row| row.key.parameter.only_projects());
        let names = list(self.overrides.iter().filter(has_some).map(|layer| &layer.name));
        let is_read = self.own.as_ref().is_some_and(|own| own.takes_all() || family == Family::Impact);
        if !names.is_empty() && !is_read {
            notes.remark(format!("Any other causes of death, other years and hypertension in {names} are not used. Only a new projection of your own population reads them."));
        }
    }

    fn check_family(&self, problems: &mut Problems) {
        // Without a preset, the answer takes a pass over every row.
        let unsuited = [Family::Impact, Family::Markov].map(|family| (!self.suits(family)).then_some(family));
        for layer in self.overrides.iter().map(|layer| self.without_area_deaths(layer)) {
            for row in &layer.rows {
                let family = row.key.parameter.spec().family;
                if unsuited.contains(&Some(family)) {
                    let owner =
                        if family == Family::Markov { "Project forward" } else { "Explain and What if" };
                    let cause = format!(
                        "{} belongs to {owner}, and changes nothing in this model",
                        row.key.parameter.name()
                    );
                    problems.push(
                        Problem::new(cause, "Remove the row, or choose another preset.")
                            .at(&layer.name, row.line),
                    );
                }
            }
        }
    }

    /// What a reader of a model of the user's own must know about its numbers.
    pub(crate) fn caveats(&self, inputs: &Inputs) -> Notes {
        let mut notes = Notes::default();
        let Some(own) = self.own.as_ref() else { return notes };
        let rows = || self.overrides.iter().flat_map(|layer| &layer.rows);
        let is_level = |row: &&Row| matches!(row.key.parameter, Parameter::Mean | Parameter::Prevalence);
        let ageless: BTreeSet<_> = rows()
            .filter(is_level)
            .filter(|row| row.scope.age.is_none())
            .map(|row| within_sentence(&row.key.item.label()))
            .collect();
        if !ageless.is_empty() && inputs.cells.ages().len() > 1 {
            notes.warn(format!("the levels of {} are not by age. Most deaths are among the old, whose levels may have moved differently.", list(ageless)));
        }
        let sources = |period| {
            rows()
                .filter(|row| row.key.parameter == Parameter::Deaths && row.key.period == Some(period))
                .map(|row| &*row.source)
                .collect::<BTreeSet<_>>()
        };
        let [start, end] = [Period::Start, Period::End].map(sources);
        if !start.is_empty() && !end.is_empty() && start.is_disjoint(&end) {
            notes.warn(format!("the start year's deaths are from {}, and the end year's from {}. Two sources or definitions can invent a fall.", list(start), list(end)));
        }
        if inputs.series_of(Parameter::Deaths).next().is_some() {
            let missing = own
                .checklist(inputs)
                .unwrap_or_default()
                .into_iter()
                .filter(|item| !item.name.is_blank() && !item.missing.is_empty());
            let missing = list(missing.map(|item| within_sentence(&item.title)));
            if !missing.is_empty() {
                notes.warn(format!("these were not entered, and so are not modelled: {missing}."));
            }
        }
        notes
    }
}

fn check_populations(inputs: &Inputs, problems: &mut Problems) {
    for period in [Period::Start, Period::End] {
        let [deaths, population] =
            [Parameter::Deaths, Parameter::Population].map(|parameter| inputs.in_period(parameter, period));
        for (cell, scope) in inputs.cells.iter().enumerate().filter(|(cell, _)| population.has(*cell)) {
            let [died, people] = [&deaths, &population].map(|series| series.at(&inputs.values, cell));
            if died > people {
                let cause =
                    format!("{scope} has {died} deaths among {people} people in the {} year", period.name());
                problems.push(inputs.blame(
                    Problem::new(cause, "Check whether the population is in thousands."),
                    [deaths[cell], population[cell]],
                ));
            }
        }
    }
    if inputs.year(Period::Start).zip(inputs.year(Period::End)).is_some_and(|(start, end)| start > end) {
        let rows = [Period::Start, Period::End].map(|period| inputs.in_period(Parameter::Year, period)[0]);
        problems.push(
            inputs
                .blame(Problem::new("the start year comes after the end year", "Correct one of them."), rows),
        );
    }
}
