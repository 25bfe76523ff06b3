//! Layering: within a layer the most specific row wins, and a later layer wins over all before it.

use std::collections::{BTreeMap, HashMap, HashSet};
use std::sync::Arc;

use super::catalogue::Catalogue;
use super::inputs::Change;
use super::revision::{inherit, repeats, revise};
use super::streams::{self, Streams};
use super::{Basis, Cells, Inputs, Key, Layer, Parameter, Period, Row, Scope, Series, Slot, Variable};
use crate::problem::{Notes, Problem, ProblemKind, Problems, Wording, list};

const MOST_INPUTS: usize = 20_000_000;

/// Settles every cell's inputs. The inputs hold whatever could be settled in spite of the problems.
pub fn resolve(layers: Vec<Arc<Layer>>, cells: Cells) -> Result<(Inputs, Problems), Problems> {
    let catalogue = Catalogue::of_layers(&layers.iter().map(Arc::as_ref).collect::<Vec<_>>());
    check_size(&layers, &catalogue, &cells)?;
    let has_targets = layers.iter().flat_map(|layer| &layer.rows).any(|row| row.key.parameter.is_target());
    let mut resolver =
        Resolver { cells: &cells, catalogue: &catalogue, has_targets, state: Settled::default() };
    for (index, layer) in layers.iter().enumerate() {
        resolver.apply(index, layer);
    }
    resolver.compute_expected_deaths();
    let Settled { series, variables, changes, notes, problems, .. } = resolver.state;
    let (series, variables) = without_overridden(series, variables);
    let values =
        Slot::DEFAULTS.into_iter().chain(variables.iter().map(|variable| variable.row.value)).collect();
    let absent = Series(vec![Slot::ZERO; cells.len()].into());
    Ok((Inputs { layers, cells, catalogue, variables, values, changes, notes, series, absent }, problems))
}

/// A few rows with blank keys can stand for a great many numbers, so they are counted before any is set.
fn check_size(layers: &[Arc<Layer>], catalogue: &Catalogue, cells: &Cells) -> Result<(), Problem> {
    let (mut written, mut keys) = (HashSet::new(), HashSet::new());
    for row in layers.iter().flat_map(|layer| &layer.rows).filter(|row| written.insert(&row.key)) {
        keys.extend(catalogue.expand(&row.key).unwrap_or_default());
        if keys.len() * cells.len().max(10) > MOST_INPUTS {
            let cause = format!(
                "{} kinds of input in {} cells are more than the limit of 20 million numbers",
                keys.len(),
                cells.len()
            );
            return Err(Problem::new(cause, "Merge some strata, or leave out some treatments.")
                .of_kind(ProblemKind::TooLarge));
        }
    }
    Ok(())
}

#[derive(Default)]
struct Settled {
    series: BTreeMap<Key, Vec<Slot>>,
    variables: Vec<Variable>,
    changes: Vec<Change>,
    notes: Notes,
    problems: Problems,
    streams: Streams,
}

struct Resolver<'a> {
    cells: &'a Cells,
    catalogue: &'a Catalogue,
    has_targets: bool,
    state: Settled,
}

/// A row, the keys it stands for and the cells it covers.
struct Claim<'a> {
    origin: (usize, usize),
    layer: &'a Layer,
    row: &'a Row,
    stream: u64,
    keys: Vec<Key>,
    cells: Arc<[usize]>,
}

/// For each key, the claim that has won each cell of the layer so far.
type Winners = HashMap<Key, Vec<Option<u32>>>;

impl Resolver<'_> {
    fn apply(&mut self, index: usize, layer: &Layer) {
        let people_before = self.start_population();
        let mut claims = self.claims(index, layer);
        // The stream breaks ties between rows that agree, so that row order never matters.
        claims.sort_by_cached_key(|claim| {
            (
                std::cmp::Reverse(claim.row.keys_filled()),
                claim.cells.len(),
                streams::of_keys(&claim.row.key, &claim.row.scope),
            )
        });
        let mut winners = Winners::new();
        for (position, claim) in claims.iter().enumerate() {
            let mut shared = HashMap::new();
            let mut replaced = Vec::new();
            for key in &claim.keys {
                let taken = winners.entry(key.clone()).or_insert_with(|| vec![None; self.cells.len()]);
                let (lost, won): (Vec<usize>, Vec<usize>) =
                    claim.cells.iter().partition(|cell| taken[**cell].is_some());
                if let Some(rival) = lost
                    .iter()
                    .filter_map(|cell| claims.get(taken[*cell]? as usize))
                    .find(|rival| disagree(claim, rival))
                {
                    let (first, second) =
                        (claim.row.line.min(rival.row.line), claim.row.line.max(rival.row.line));
                    let cause = format!(
                        "this row and line {first} are equally specific, but give different values for {key}"
                    );
                    self.state.problems.push(
                        Problem::new(cause, "Remove one, or fill in a key that tells them apart.")
                            .at(&layer.name, second),
                    );
                    continue;
                }
                won.iter().for_each(|&cell| taken[cell] = Some(position as u32));
                if !key.parameter.kind().is_count() {
                    self.set_cells(claim, key, &won, &mut shared, &mut replaced);
                    continue;
                }
                match self.set_count(claim, key, &won, &lost, &layer.name) {
                    Ok(before) => replaced.extend(before),
                    Err(problem) => self.state.problems.push(problem.at(&layer.name, claim.row.line)),
                }
            }
            if !replaced.is_empty() {
                let before = replaced
                    .into_iter()
                    .flatten()
                    .map(|value| (value, value))
                    .reduce(|a, b| (a.0.min(b.0), a.1.max(b.1)));
                self.state.changes.push(Change { origin: claim.origin, before });
            }
        }
        self.discard_stale_expected_deaths(index, layer, &winners);
        self.scale_entrants(index, layer, &people_before);
    }

    fn claims<'a>(&mut self, index: usize, layer: &'a Layer) -> Vec<Claim<'a>> {
        let mut covered: HashMap<&Scope, Result<Arc<[usize]>, Problem>> = HashMap::new();
        let mut claims = Vec::new();
        let streams = self.state.streams.of_layer(layer);
        for (position, (row, stream)) in layer.rows.iter().zip(streams).enumerate() {
            let cells = covered
                .entry(&row.scope)
                .or_insert_with(|| self.cells.within(&row.scope).map(Arc::from))
                .clone();
            match (self.catalogue.expand(&row.key), cells) {
                (Ok(keys), Ok(cells)) => {
                    claims.push(Claim { origin: (index, position), layer, row, stream, keys, cells })
                }
                _ if layer.is_evidence() => {}
                (Err(_), Ok(_))
                    if self.catalogue.is_awaited(&row.key.item)
                        && self.catalogue.groups.position(&row.key.item).is_none() =>
                {
                    let note = format!(
                        "{} is left out until its patients or levels are given.",
                        row.key.item.label()
                    );
                    self.state.notes.remark(note);
                }
                (keys, cells) => {
                    keys.err()
                        .into_iter()
                        .chain(cells.err())
                        .for_each(|problem| self.state.problems.push(problem.at(&layer.name, row.line)));
                }
            }
        }
        claims
    }

    fn slot(&self, key: &Key, cell: usize) -> Slot {
        self.state.series.get(key).map_or(Slot::ZERO, |slots| slots[cell])
    }

    fn variable(&self, key: &Key, cell: usize) -> Option<&Variable> {
        self.slot(key, cell).variable().map(|index| &self.state.variables[index])
    }

    fn value(&self, key: &Key, cell: usize) -> Option<f64> {
        self.variable(key, cell).map(|variable| variable.row.value)
    }

    fn add(&mut self, variable: Variable) -> Slot {
        self.state.variables.push(variable);
        Slot::of_variable(self.state.variables.len() - 1)
    }

    /// The variable of a row, with its usual spread if it has no other.
    fn variable_of(&self, mut row: Row, stream: u64, origin: (usize, usize)) -> Variable {
        let has_usual_spread = row.take_usual_spread(self.has_targets);
        let stream = streams::of_evidence(&row).unwrap_or(stream);
        Variable { row, stream, origin, is_computed: false, has_usual_spread }
    }

    fn assign(&mut self, key: &Key, cell: usize, slot: Slot) {
        match self.state.series.get_mut(key) {
            Some(slots) => slots[cell] = slot,
            None => {
                self.state.series.entry(key.clone()).or_insert(vec![Slot::ZERO; self.cells.len()])[cell] =
                    slot
            }
        }
    }

    /// A row that repeats a number can still say where it is from. How the number is drawn or solved stays.
    fn credit(&mut self, row: &Row, key: &Key, slot: Slot) {
        let Some(old) = slot.variable().map(|index| &mut self.state.variables[index].row) else {
            return;
        };
        if !row.source.is_empty() && (&old.key, &old.scope) == (&row.key, &row.scope) {
            old.source = row.source.clone();
            if !key.parameter.is_target() && ![old.basis, row.basis].contains(&Basis::Calibrated) {
                old.basis = row.basis;
            }
        }
    }

    fn tell_of_revision(&mut self, claim: &Claim, has_dropped_spread: bool) {
        if has_dropped_spread {
            let name = &claim.layer.name;
            self.state.notes.warn(format!("{name} gives new limits or errors beside an unchanged standard error or sample size. The new ones are used."));
        }
    }

    /// Sets a value that all the row's cells share, and lists what it replaces.
    fn set_cells(
        &mut self,
        claim: &Claim,
        key: &Key,
        cells: &[usize],
        shared: &mut HashMap<Slot, Slot>,
        replaced: &mut Vec<Option<f64>>,
    ) {
        if cells.is_empty() {
            return;
        }
        let mut slots = self.state.series.remove(key).unwrap_or_else(|| vec![Slot::ZERO; self.cells.len()]);
        replaced
            .extend(cells.iter().filter_map(|&cell| self.set_shared(claim, key, &mut slots[cell], shared)));
        self.state.series.insert(key.clone(), slots);
    }

    /// Returns what it replaced, if it changed anything.
    fn set_shared(
        &mut self,
        claim: &Claim,
        key: &Key,
        slot: &mut Slot,
        shared: &mut HashMap<Slot, Slot>,
    ) -> Option<Option<f64>> {
        let row = claim.row;
        let beneath = slot.variable().map(|index| &self.state.variables[index]);
        // Naming the stratum switches a level's gradient off, so it is a change in itself.
        let moves_gradient = |old: &Row| {
            matches!(key.parameter, Parameter::Mean | Parameter::Prevalence)
                && old.scope.stratum.is_blank() != row.scope.stratum.is_blank()
        };
        if beneath.is_some_and(|old| repeats(row, row.value, &old.row) && !moves_gradient(&old.row)) {
            self.credit(row, key, *slot);
            return None;
        }
        let before = beneath.map(|old| old.row.value);
        let heir_of = beneath
            .filter(|old| !row.spread.is_given() && old.row.spread.is_given() && !old.has_usual_spread);
        let lineage = if heir_of.is_some() { *slot } else { Slot::ZERO };
        *slot = match shared.get(&lineage) {
            Some(&slot) => slot,
            None => {
                let mut own = row.clone();
                let is_revised = beneath.is_some_and(|old| revise(&mut own, &old.row, claim.layer));
                heir_of.into_iter().for_each(|old| inherit(&mut own, &old.row));
                let stream = heir_of.map_or(claim.stream, |old| old.stream);
                let variable = self.variable_of(own, stream, claim.origin);
                self.tell_of_revision(claim, is_revised);
                *shared.entry(lineage).or_insert(self.add(variable))
            }
        };
        Some(before)
    }

    /// Sets a count, which is the total of all the cells that its row covers.
    fn set_count(
        &mut self,
        claim: &Claim,
        key: &Key,
        won: &[usize],
        lost: &[usize],
        file: &str,
    ) -> Result<Option<Option<f64>>, Problem> {
        let row = claim.row;
        let total = |cells: &[usize]| cells.iter().filter_map(|&cell| self.value(key, cell)).sum::<f64>();
        let (old_total, remainder) = (total(won), row.value - total(lost));
        let is_whole = |difference: f64| difference.abs() <= 1e-9 * row.value;
        if won.is_empty() {
            if !is_whole(remainder) && !remainder.is_nan() {
                let sum = total(lost);
                self.state.notes.remark(Wording::by(|diction| format!("{file} line {}: the total {} for {} is not used, because more specific rows give {sum}.", row.line, row.value, key.said(diction))));
            }
            return Ok(None);
        }
        if remainder < 0.0 && !is_whole(remainder) {
            return Err(Problem::new(
                format!(
                    "{key} is a total of {}, but more specific rows already add up to {}",
                    row.value,
                    total(lost)
                ),
                "Correct the total or its parts.",
            ));
        }
        let had_value = won.iter().any(|&cell| self.slot(key, cell).is_given());
        if won.len() > 1 && old_total == 0.0 && !(had_value && remainder == 0.0) {
            let cause = format!(
                "{key} is a count that covers {} cells, and there are no earlier counts to rescale",
                won.len()
            );
            return Err(Problem::new(
                cause,
                format!("Give one row for each cell: {}.", list(won.iter().map(|&cell| &self.cells[cell]))),
            ));
        }
        let mut has_changed = false;
        for &cell in won {
            let beneath = self.variable(key, cell);
            let value = match beneath {
                _ if won.len() == 1 => remainder.max(0.0),
                Some(old) if is_whole(remainder - old_total) => old.row.value,
                Some(old) => old.row.value * remainder.max(0.0) / old_total,
                None => continue,
            };
            let value = if remainder.is_nan() { f64::NAN } else { value };
            if beneath.is_some_and(|old| repeats(row, value, &old.row)) {
                self.credit(row, key, self.slot(key, cell));
                continue;
            }
            let mut own = Row { key: key.clone(), scope: self.cells[cell].clone(), value, ..row.clone() };
            let is_revised = beneath.is_some_and(|old| revise(&mut own, &old.row, claim.layer));
            match beneath.filter(|old| !row.spread.is_given() && !old.has_usual_spread) {
                Some(old) => inherit(&mut own, &old.row),
                None if value == row.value => {}
                None => own.spread = own.spread.carried(key.parameter.kind(), row.value, value),
            }
            let stream = streams::of_keys(key, &own.scope);
            let slot = self.add(self.variable_of(own, stream, claim.origin));
            self.assign(key, cell, slot);
            self.tell_of_revision(claim, is_revised);
            has_changed = true;
        }
        Ok(has_changed.then_some(had_value.then_some(old_total)))
    }

    fn discard_stale_expected_deaths(&mut self, index: usize, layer: &Layer, winners: &Winners) {
        let expected = Key::of(Parameter::ExpectedDeaths);
        let set_here = |key: Key| {
            let cells = winners.get(&key).into_iter().flatten().enumerate();
            cells.filter_map(|(cell, winner)| winner.and(Some(cell))).collect::<HashSet<_>>()
        };
        let renewed = set_here(expected.clone());
        if let Some(slots) = self.state.series.get_mut(&expected) {
            set_here(Key::of(Parameter::Deaths).period(Period::Start))
                .difference(&renewed)
                .for_each(|&cell| slots[cell] = Slot::ZERO);
        }
        let is_new = |key: &Key, cell| self.variable(key, cell).map(|variable| variable.origin.0 == index);
        let is_stale = |period| {
            let population = Key::of(Parameter::Population).period(period);
            set_here(population.clone())
                .into_iter()
                .any(|cell| is_new(&population, cell) == Some(true) && is_new(&expected, cell) == Some(false))
        };
        if is_stale(Period::Start) || is_stale(Period::End) {
            self.state.notes.remark(Wording::by(|diction| format!("{} changes the population, but {} is given directly and does not follow. Set start deaths too, to have it computed.", layer.name, expected.said(diction))));
        }
    }

    fn start_population(&self) -> Vec<Option<f64>> {
        let key = Key::of(Parameter::Population).period(Period::Start);
        (0..self.cells.len()).map(|cell| self.value(&key, cell)).collect()
    }

    /// Entrants belong to their population: where a layer changes it and not them, they follow it.
    fn scale_entrants(&mut self, index: usize, layer: &Layer, people_before: &[Option<f64>]) {
        let keys: Vec<Key> =
            self.state.series.keys().filter(|key| key.parameter == Parameter::Entrants).cloned().collect();
        let mut ratios = Vec::new();
        for (cell, (now, before)) in self.start_population().into_iter().zip(people_before).enumerate() {
            let ratio = now.zip(*before).map(|(now, before)| now / before);
            let Some(ratio) = ratio.filter(|ratio| ratio.is_finite() && *ratio != 1.0) else { continue };
            for key in &keys {
                let earlier = self.variable(key, cell).filter(|variable| variable.origin.0 < index);
                let Some(mut variable) = earlier.cloned() else { continue };
                variable.row.value *= ratio;
                variable.row.basis = Basis::Derived;
                variable.row.source = format!("Scaled with the population of {}", layer.name).into();
                let slot = self.add(variable);
                self.assign(key, cell, slot);
                ratios.push(format!("{ratio:.4} for {}", self.cells[cell]));
            }
        }
        ratios.dedup();
        if !ratios.is_empty() {
            self.state.notes.remark(format!(
                "{} changes the population and not its entrants, so they follow the youngest age band: times {}.",
                layer.name,
                list(ratios)
            ));
        }
    }

    /// Start rate × end population, wherever no row gives the expected deaths.
    fn compute_expected_deaths(&mut self) {
        let expected = Key::of(Parameter::ExpectedDeaths);
        let deaths = Key::of(Parameter::Deaths).period(Period::Start);
        let [start, end] =
            [Period::Start, Period::End].map(|period| Key::of(Parameter::Population).period(period));
        let mut rateless = Vec::new();
        for cell in 0..self.cells.len() {
            let parts = (
                self.variable(&expected, cell),
                self.variable(&deaths, cell),
                self.value(&start, cell),
                self.value(&end, cell),
            );
            if let (None, Some(deaths), Some(start), Some(end)) = parts {
                // Nobody at the start gives no rate, so that cell can show neither a fall nor a rise.
                let observed =
                    || self.value(&Key::of(Parameter::Deaths).period(Period::End), cell).unwrap_or(0.0);
                let value = if start > 0.0 { deaths.row.value / start * end } else { observed() };
                rateless.extend((start == 0.0 && end > 0.0).then(|| self.cells[cell].clone()));
                let mut row = Row::new(
                    expected.clone(),
                    self.cells[cell].clone(),
                    value,
                    Basis::Derived,
                    "Start deaths ÷ start population × end population",
                );
                row.line = deaths.row.line;
                let slot = self.add(Variable {
                    stream: streams::of_keys(&expected, &row.scope),
                    row,
                    origin: deaths.origin,
                    is_computed: true,
                    has_usual_spread: false,
                });
                self.assign(&expected, cell, slot);
            }
        }
        if !rateless.is_empty() {
            self.state.notes.warn(format!("the start year has nobody in {}, and so no death rate. The deaths there count as unchanged. Wider age bands would bring them in.", list(rateless)));
        }
    }
}

fn disagree(claim: &Claim, rival: &Claim) -> bool {
    let (a, b) = (claim.row, rival.row);
    // A total may hold a narrower total or a single cell: they are different numbers.
    let is_nested = a.key.parameter.kind().is_count()
        && rival.cells.len() < claim.cells.len()
        && a.scope.covers(&b.scope);
    let differ = a.value != b.value
        || a.spread != b.spread
        || (a.key.parameter.kind().is_count() && claim.cells != rival.cells);
    a.keys_filled() == b.keys_filled() && differ && !is_nested && !a.value.is_nan() && !b.value.is_nan()
}

/// Drops the variables that hold in no cell, and puts the rest in the order of their rows.
fn without_overridden(
    series: BTreeMap<Key, Vec<Slot>>,
    variables: Vec<Variable>,
) -> (BTreeMap<Key, Series>, Vec<Variable>) {
    let mut is_live = vec![false; variables.len()];
    series.values().flatten().filter_map(|slot| slot.variable()).for_each(|index| is_live[index] = true);
    let mut renumbered = vec![Slot::ZERO; variables.len()];
    let mut live: Vec<_> = variables.into_iter().enumerate().filter(|(index, _)| is_live[*index]).collect();
    live.sort_by_key(|(index, variable)| (variable.row.key.parameter, variable.origin, *index));
    live.iter().enumerate().for_each(|(new, (old, _))| renumbered[*old] = Slot::of_variable(new));
    let renumber = |slots: Vec<Slot>| {
        Series(slots.into_iter().map(|slot| slot.variable().map_or(slot, |old| renumbered[old])).collect())
    };
    let all = series.into_iter().map(|(key, slots)| (key, renumber(slots))).collect();
    (all, live.into_iter().map(|(_, variable)| variable).collect())
}
