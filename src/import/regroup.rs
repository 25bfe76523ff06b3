//! From a file's age bands to a model's: counts are summed, and the rest weighted by population.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use crate::params::{AgeBand, Basis, Key, Name, Parameter, Row, Scope, Sex, Spread};
use crate::problem::{Notes, Problem, Problems, list};

/// The European Standard Population of 1976, by five years of age, as in Bajekal 2012, Table J.2.
const EUROPEAN_STANDARD: [f64; 18] = [8., 7., 7., 7., 7., 7., 7., 7., 7., 7., 7., 6., 5., 4., 3., 2., 1., 1.];

/// Rows of one key, sex and stratum. A value of NaN is unknown.
type Runs<'a> = BTreeMap<(&'a Key, Option<Sex>, &'a Name), Vec<&'a Row>>;

fn runs(rows: &[Row]) -> Runs<'_> {
    let mut runs = Runs::new();
    rows.iter()
        .for_each(|row| runs.entry((&row.key, row.scope.sex, &row.scope.stratum)).or_default().push(row));
    runs
}

fn is_summed(parameter: Parameter) -> bool {
    parameter.kind().is_count() || parameter == Parameter::StandardPopulation
}

fn band(row: &Row) -> AgeBand {
    row.scope.age.unwrap_or(AgeBand::new(0, AgeBand::OPEN))
}

/// The narrowest bands that every count can be summed to.
pub fn common_bands(rows: &[Row]) -> Vec<AgeBand> {
    let mut by_key: BTreeMap<&Key, BTreeSet<AgeBand>> = BTreeMap::new();
    for row in rows.iter().filter(|row| is_summed(row.key.parameter)) {
        by_key.entry(&row.key).or_default().extend(row.scope.age);
    }
    let after = |band: &AgeBand| u16::from(band.last) + 1;
    let edges = |bands: &BTreeSet<AgeBand>| {
        bands.iter().flat_map(|band| [band.first.into(), after(band)]).collect::<BTreeSet<u16>>()
    };
    let suits = |bands: &BTreeSet<AgeBand>, cut: u16| {
        edges(bands).contains(&cut)
            || !bands.iter().any(|band| u16::from(band.first) < cut && cut < after(band))
    };
    let cuts: BTreeSet<u16> = by_key
        .values()
        .flat_map(edges)
        .filter(|&cut| by_key.values().all(|bands| suits(bands, cut)))
        .collect();
    let bands = cuts
        .iter()
        .zip(cuts.iter().skip(1))
        .map(|(&first, &next)| AgeBand::new(first as u8, (next - 1) as u8));
    bands.filter(|band| by_key.values().flatten().any(|given| band.contains(*given))).collect()
}

pub fn regroup(rows: &[Row], bands: &[AgeBand], notes: &mut Notes) -> Result<Vec<Row>, Problems> {
    let weights = PeopleByAge::of(rows);
    let (mut regrouped, mut problems) = (Vec::new(), Problems::default());
    let mut remarks: BTreeMap<(&Key, &str), BTreeSet<AgeBand>> = BTreeMap::new();
    for ((key, _, _), run) in runs(rows) {
        let (ageless, run): (Vec<&Row>, Vec<&Row>) =
            run.into_iter().partition(|row| row.scope.age.is_none() || bands.is_empty());
        regrouped.extend(ageless.into_iter().cloned());
        for &target in bands.iter().filter(|_| !run.is_empty()) {
            let parts: Vec<&Row> =
                run.iter().copied().filter(|row| band(row).overlap(target).is_some()).collect();
            let mut remark = |what| remarks.entry((key, what)).or_default().insert(target);
            if parts.is_empty() {
                remark("is not in the file for ages");
            } else if !is_summed(key.parameter) {
                regrouped.push(weights.mean(&parts, target, &mut remark));
            } else if let Some(tiles) = tiling(&parts, target) {
                regrouped.push(combined(&tiles, target, |_| 1.0));
            } else {
                let given: BTreeSet<_> = parts.iter().map(|row| band(row)).collect();
                let cause = format!("{key} cannot be summed to ages {target} from the bands {}", list(given));
                problems.push(Problem::new(
                    cause,
                    "Choose age bands that the file's bands fill exactly: a count is never split.",
                ));
            }
        }
    }
    remarks
        .into_iter()
        .for_each(|((key, what), bands)| notes.remark(format!("{key} {what} {}.", list(bands))));
    problems.or(regrouped)
}

/// Rows that fill a band without overlapping: known values first, and then wide bands first.
fn tiling<'a>(parts: &[&'a Row], target: AgeBand) -> Option<Vec<&'a Row>> {
    let mut inside: Vec<&Row> = parts.iter().copied().filter(|row| target.contains(band(row))).collect();
    inside.sort_by_key(|row| (std::cmp::Reverse(band(row).first), band(row).last));
    let oldest = parts.iter().map(|row| band(row).last).max()?;
    // Single years that run to 99 or beyond stand for everyone older too.
    let last = if target.last == AgeBand::OPEN && oldest >= 99 { oldest } else { target.last };
    [true, false].into_iter().find_map(|only_known| {
        let mut from: HashMap<u8, Vec<&Row>> = HashMap::new();
        for &row in inside.iter().filter(|row| !(only_known && row.value.is_nan())) {
            let rest = if band(row).last == last {
                Some(Vec::new())
            } else {
                band(row).last.checked_add(1).and_then(|next| from.get(&next).cloned())
            };
            from.extend(rest.map(|rest| (band(row).first, [vec![row], rest].concat())));
        }
        from.remove(&target.first)
    })
}

fn combined(parts: &[&Row], target: AgeBand, weight: impl Fn(&Row) -> f64) -> Row {
    let first = Row { scope: Scope { age: Some(target), ..parts[0].scope.clone() }, ..parts[0].clone() };
    if parts.len() == 1 {
        return first;
    }
    let total = |number: &dyn Fn(&Row) -> Option<f64>| {
        parts.iter().map(|row| Some(weight(row) * number(row)?)).sum::<Option<f64>>()
    };
    let value = total(&|row| Some(row.value)).unwrap_or(f64::NAN);
    // Limits are never added up. Those of a level are weighted like the level, as in Table J.2.
    let limits = total(&|row| Some(row.spread.limits?.0)).zip(total(&|row| Some(row.spread.limits?.1)));
    let spread =
        Spread { limits, se: total(&|row| row.spread.se), n: parts.iter().map(|row| row.spread.n).sum() };
    let basis = if parts.iter().any(|row| row.basis == Basis::Assumed) {
        Basis::Assumed
    } else if first.basis == Basis::User {
        Basis::User
    } else {
        Basis::Derived
    };
    Row {
        value,
        spread: if is_summed(first.key.parameter) { Spread::default() } else { spread },
        basis,
        ..first
    }
}

/// The rows that hold no narrower row.
fn finest<'a>(rows: &[&'a Row]) -> Vec<&'a Row> {
    rows.iter()
        .copied()
        .filter(|row| !rows.iter().any(|other| band(other) != band(row) && band(row).contains(band(other))))
        .collect()
}

/// People at each single age, spread evenly over each band of the population rows.
struct PeopleByAge<'a>(BTreeMap<&'a Name, Vec<&'a Row>>);

impl<'a> PeopleByAge<'a> {
    fn of(rows: &'a [Row]) -> Self {
        let mut by_stratum: BTreeMap<_, Vec<_>> = BTreeMap::new();
        for ((key, _, stratum), mut run) in runs(rows) {
            if key.parameter == Parameter::Population {
                run.retain(|row| row.scope.age.is_some() && !row.value.is_nan());
                by_stratum.entry(stratum).or_default().extend(finest(&run));
            }
        }
        Self(by_stratum)
    }

    fn people(&self, of: &Row, ages: AgeBand) -> Option<f64> {
        let rows: Vec<&Row> = match self.0.get(&of.scope.stratum).or(self.0.get(&Name::BLANK)) {
            Some(rows) => rows.clone(),
            None if of.scope.stratum.is_blank() => self.0.values().flatten().copied().collect(),
            None => return None,
        };
        let period =
            rows.iter().map(|row| row.key.period).max_by_key(|period| (*period == of.key.period, *period))?;
        let is_same_sex = |row: &Row| row.scope.sex.zip(of.scope.sex).is_none_or(|(a, b)| a == b);
        let rows = rows.into_iter().filter(|row| row.key.period == period && is_same_sex(row));
        let rows: Vec<_> = rows.filter_map(|row| Some((row, band(row).overlap(ages)?))).collect();
        let is_covered =
            years(ages).all(|age| rows.iter().any(|(_, shared)| shared.contains(AgeBand::new(age, age))));
        is_covered.then(|| {
            rows.iter()
                .map(|(row, shared)| {
                    row.value
                        * years(band(row)).filter(|age| (shared.first..=shared.last).contains(age)).count()
                            as f64
                        / years(band(row)).count() as f64
                })
                .sum()
        })
    }

    fn mean<R>(&self, parts: &[&Row], target: AgeBand, remark: &mut impl FnMut(&'static str) -> R) -> Row {
        if let Some(exact) = parts.iter().find(|row| band(row) == target) {
            return (*exact).clone();
        }
        let parts = finest(parts);
        let shared = |row: &Row| band(row).overlap(target).unwrap_or(target);
        if !years(target).all(|age| parts.iter().any(|row| band(row).contains(AgeBand::new(age, age)))) {
            remark("is taken from only part of ages");
        }
        let is_own = parts
            .iter()
            .map(|row| self.people(row, shared(row)))
            .sum::<Option<f64>>()
            .is_some_and(|people| people > 0.0);
        if !is_own && parts.len() > 1 {
            remark("is weighted by the European Standard Population, for want of a population, in ages");
        }
        let weight = |row: &Row| {
            self.people(row, shared(row)).filter(|_| is_own).unwrap_or_else(|| european_standard(shared(row)))
        };
        let total: f64 = parts.iter().map(|row| weight(row)).sum();
        combined(&parts, target, |row| weight(row) / total)
    }
}

/// A band's weight in it.
pub fn european_standard(band: AgeBand) -> f64 {
    years(band).map(|age| EUROPEAN_STANDARD.get(usize::from(age / 5)).unwrap_or(&0.1)).sum()
}

/// A band's single ages. An open band is taken to end at 89, or five years on if it starts later.
fn years(band: AgeBand) -> std::ops::RangeInclusive<u8> {
    band.first..=if band.last == AgeBand::OPEN { (band.first + 4).max(89) } else { band.last }
}
