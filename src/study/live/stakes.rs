//! Today's care in one cell, and the deaths that it acts on.

use super::book::{BookRow, LiveBook};
use super::care::net_patients;
use super::formula::Formula;
use crate::models::care::{Group, Treatment};
use crate::models::what_if::Baseline;

pub struct TreatmentToday {
    pub uptake: Formula,
    pub effect: Formula,
    pub eligible: Formula,
    pub treated: Formula,
    /// Its deaths from any cause, and its coronary ones.
    pub stake: [Formula; 2],
}

pub struct GroupToday {
    pub treatments: Vec<TreatmentToday>,
    /// The stake of those treatments that share their patients, if any do.
    pub pool: Option<[Formula; 2]>,
}

/// The deaths of a pool or of a treatment outside one, before they are kept within the cell's.
struct Unlimited {
    row: BookRow,
    owner: (usize, Option<usize>),
    any_cause: Formula,
    coronary: Formula,
    /// What it counts for among the cell's deaths, and the most of it that treatment could prevent.
    held: Formula,
    most: Formula,
    is_observed: bool,
}

fn treatment(
    book: &mut LiveBook,
    group: &Group,
    own: &Treatment,
    net: &Formula,
    cell: usize,
) -> TreatmentToday {
    let row =
        book.row_for("Care today", cell, &[("Group", &group.name.label()), ("Treatment", &own.name.label())]);
    let eligible = match () {
        () if own.patients.has(cell) => book.input(&own.patients, cell),
        () if group.patients.has(cell) => net.clone(),
        () => book.input(&group.deaths, cell),
    };
    let eligible = book.put(row, "Patients, or else deaths", eligible);
    let [uptake, compliance, rrr] =
        [("Uptake", &own.end), ("Compliance", &own.compliance), ("Risk reduction", &own.rrr)]
            .map(|(heading, series)| book.show(row, heading, series, cell));
    let (effect, treated) =
        (book.put(row, "Effect", compliance * rrr), book.put(row, "Treated", &eligible * &uptake));
    TreatmentToday { uptake, effect, eligible, treated, stake: [0.0; 2].map(Formula::from) }
}

fn unlimited(
    book: &mut LiveBook,
    baseline: &Baseline,
    owner: (usize, Option<usize>),
    (today, net): (&[TreatmentToday], &Formula),
    cell: usize,
) -> Unlimited {
    let group = &baseline.care.groups[owner.0];
    let own = owner.1.map(|position| (&group.treatments[position], &today[position]));
    let label = own.map_or("Those that share their patients".to_owned(), |(own, _)| own.name.label());
    let row = book.row_for("Deaths at stake", cell, &[("Group", &group.name.label()), ("Treatment", &label)]);
    let fatality =
        book.input(own.map_or(&group.case_fatality, |(own, _)| own.fatality_series(group, cell)), cell);
    let patients = own.filter(|(own, _)| own.patients.has(cell)).map_or(net, |(_, today)| &today.eligible);
    let is_modelled = own.is_some() || (group.patients.has(cell) && group.case_fatality.has(cell));
    let (observed, is_observed) = (book.input(&group.deaths, cell), own.is_none() && group.deaths.has(cell));
    let any_cause =
        book.put(row, "Deaths, any cause", if is_modelled { patients * &fatality } else { observed.clone() });
    let share = if baseline.deaths.has(cell) { book.input(&group.coronary_share, cell) } else { 1.0.into() };
    let coronary =
        book.put(row, "Coronary deaths, unlimited", if is_observed { observed } else { &any_cause * share });
    // A case fatality of 1 marks an absolute reduction.
    let held =
        if own.is_some() { Formula::from(1.0).if_above(fatality, &coronary, 0.0) } else { coronary.clone() };
    let pooled = group.treatments.iter().zip(today).filter(|(own, _)| own.is_pooled(cell));
    let in_pool = Formula::product(pooled.map(|(_, today)| today.effect.abs().complement())).complement();
    let held = book.put(row, "Counted among the cell's", held);
    let most =
        book.put(row, "Most that is preventable", own.map_or(in_pool, |(_, today)| today.effect.abs()));
    Unlimited { row, owner, any_cause, coronary, held, most, is_observed }
}

/// Each one's coronary deaths, scaled so that they hold no more than the cell's, and could save no more.
fn limited(book: &mut LiveBook, baseline: &Baseline, all: &[Unlimited], cell: usize) -> Vec<Formula> {
    if !baseline.deaths.has(cell) {
        return all.iter().map(|own| own.coronary.clone()).collect();
    }
    let row = book.row_for("Limits", cell, &[]);
    let deaths = book.show(row, "Coronary deaths", &baseline.deaths, cell);
    let scale = |book: &mut LiveBook, headings: [&str; 2], total: Formula| {
        let total = book.put(row, headings[0], total);
        book.put(row, headings[1], total.if_above(&deaths, &deaths / &total, 1.0))
    };
    let modelled = scale(
        book,
        ["Held by the groups", "Scale of modelled deaths"],
        Formula::sum(all.iter().map(|own| &own.held)),
    );
    let scaled = |own: &Unlimited| {
        book.put(
            own.row,
            "Within the cell's deaths",
            if own.is_observed { own.coronary.clone() } else { &own.coronary * &modelled },
        )
    };
    let scaled: Vec<_> = all.iter().map(scaled).collect();
    let preventable =
        Formula::sum_of_products(&all.iter().map(|own| own.most.clone()).collect::<Vec<_>>(), &scaled);
    let overall = scale(book, ["Preventable", "Scale of all deaths"], preventable);
    all.iter()
        .zip(scaled)
        .map(|(own, scaled)| book.put(own.row, "Coronary deaths", scaled * &overall))
        .collect()
}

pub fn today(book: &mut LiveBook, baseline: &Baseline, cell: usize) -> Vec<GroupToday> {
    let (mut groups, mut stakes) = (Vec::new(), Vec::new());
    for ((index, group), net) in
        baseline.care.groups.iter().enumerate().zip(net_patients(book, &baseline.care, cell))
    {
        let treatments: Vec<_> =
            group.treatments.iter().map(|own| treatment(book, group, own, &net, cell)).collect();
        let (pooled, apart): (Vec<_>, Vec<_>) =
            (0..treatments.len()).partition(|own| group.treatments[*own].is_pooled(cell));
        for owner in apart.into_iter().map(Some).chain(pooled.first().map(|_| None)) {
            stakes.push(unlimited(book, baseline, (index, owner), (&treatments, &net), cell));
        }
        groups.push(GroupToday { treatments, pool: None });
    }
    for (coronary, Unlimited { owner: (index, owner), any_cause, .. }) in
        limited(book, baseline, &stakes, cell).into_iter().zip(stakes)
    {
        let (group, stake) = (&mut groups[index], [any_cause, coronary]);
        for (position, (own, today)) in
            baseline.care.groups[index].treatments.iter().zip(&mut group.treatments).enumerate()
        {
            if owner.map_or(own.is_pooled(cell), |owner| owner == position) {
                today.stake = stake.clone();
            }
        }
        group.pool = if owner.is_none() { Some(stake) } else { None };
    }
    groups
}
