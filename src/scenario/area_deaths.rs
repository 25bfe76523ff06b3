//! How an area's deaths stand to those that national rates would give it.

use std::collections::BTreeMap;
use std::sync::Arc;

use libm::{exp, hypot, log};

use crate::params::{AgeBand, Layer, Parameter, Period, Row, Scope, Sex, strata};
use crate::places::{Area, AreaFigures};
use crate::problem::{Notes, Problem, list};

/// An area's rate that was not counted is taken to be within this factor of its estimate. It is assumed.
const UNCOUNTED: f64 = 1.2;
/// A count that should be under this is made up to it from the estimate. The ONS calls rates from fewer deaths unreliable.
const ENOUGH: f64 = 20.0;
/// Beyond this factor either way, deaths are more likely of another cause, place or span of years. It is assumed.
const FURTHEST: f64 = 3.0;

/// The deaths that a factor meets.
#[derive(Clone, Copy, PartialEq)]
enum Counted {
    AllCauses,
    OfItsCouncils,
    TogetherWith(&'static Area),
    Coronary,
    FewCoronary,
}

/// What multiplies one sex's national rates.
#[derive(Clone, Copy, PartialEq)]
pub struct AreaFactor {
    pub value: f64,
    counted: Counted,
    /// How many of the area's own deaths are behind it.
    deaths: f64,
}

impl AreaFactor {
    /// The factor that holds a local target's 95% limits, from that of the national one.
    pub fn doubt(self, target: Parameter, national: f64) -> f64 {
        let chance = 1.96 / self.deaths.max(1.0).sqrt();
        let counted =
            if self.is_coronary() { Parameter::TargetChdDeaths } else { Parameter::TargetAllDeaths };
        exp(if target == counted { chance } else { hypot(chance, hypot(log(national), log(UNCOUNTED))) })
    }

    pub fn is_coronary(self) -> bool {
        matches!(self.counted, Counted::Coronary | Counted::FewCoronary)
    }

    fn purpose(self) -> String {
        match self.counted {
            Counted::AllCauses => "to meet its deaths from all causes".to_owned(),
            Counted::OfItsCouncils => "to meet its councils' deaths from all causes".to_owned(),
            Counted::TogetherWith(other) => {
                format!(
                    "to meet its deaths from all causes, which are counted together with those of {}",
                    other.name
                )
            }
            Counted::Coronary => "to meet your coronary deaths".to_owned(),
            Counted::FewCoronary => {
                "to move toward your coronary deaths, which are too few to stand alone".to_owned()
            }
        }
    }

    pub fn origin(self) -> String {
        format!("times {:.2} {}", self.value, self.purpose())
    }
}

/// An area's people in the five years of a cell that hold an age.
pub fn five_years(figures: &AreaFigures, cell: &Scope, age: u8) -> f64 {
    cell.sex
        .zip(strata::numbered(&cell.stratum))
        .map_or(0.0, |(sex, fifth)| figures.people(sex, fifth as usize, age))
}

pub fn people(figures: &AreaFigures, cell: &Scope) -> f64 {
    cell.age
        .iter()
        .flat_map(|band| (band.first..=band.last).step_by(5))
        .map(|age| five_years(figures, cell, age))
        .sum()
}

/// England's people and targets in each cell.
pub struct Nation(BTreeMap<Parameter, BTreeMap<Scope, f64>>);

impl Nation {
    pub fn of(layer: &Layer) -> Self {
        let mut counts: BTreeMap<_, BTreeMap<_, _>> = BTreeMap::new();
        let is_wanted =
            |row: &&Row| row.key.parameter == Parameter::Population || row.key.parameter.is_target();
        for row in layer.rows.iter().filter(is_wanted) {
            counts.entry(row.key.parameter).or_default().insert(row.scope.clone(), row.value);
        }
        Self(counts)
    }

    fn cells(&self, parameter: Parameter) -> impl Iterator<Item = (&Scope, &f64)> {
        self.0.get(&parameter).into_iter().flatten()
    }

    pub fn people(&self, cell: &Scope) -> f64 {
        self.0[&Parameter::Population][cell]
    }

    pub fn share_in(&self, figures: &AreaFigures) -> f64 {
        let cells = || self.cells(Parameter::Population);
        cells().map(|(cell, _)| people(figures, cell)).sum::<f64>() / cells().map(|(_, all)| all).sum::<f64>()
    }

    fn total(&self, target: Parameter, sex: Sex) -> f64 {
        self.cells(target).filter(|(cell, _)| cell.sex == Some(sex)).map(|(_, count)| count).sum()
    }

    /// What the national rates would give some of an area's cells.
    fn expected(&self, target: Parameter, figures: &AreaFigures, is_wanted: impl Fn(&Scope) -> bool) -> f64 {
        let cells = self.cells(target).filter(|(cell, _)| is_wanted(cell));
        cells.map(|(cell, count)| count / self.people(cell) * people(figures, cell)).sum()
    }
}

/// Whether a row gives coronary deaths that an area can be set to.
pub fn is_counted(row: &Row) -> bool {
    row.key.parameter == Parameter::Deaths && row.key.period != Some(Period::Start) && !row.value.is_nan()
}

/// Local deaths are at all ages, so as large a share of them as of England's is taken to be at the model's.
fn of_all_causes(nation: &Nation, area: &Area, sex: Sex) -> Result<AreaFactor, Problem> {
    let (figures, target, is_its) =
        (area.figures()?, Parameter::TargetAllDeaths, |cell: &Scope| cell.sex == Some(sex));
    let partner = figures.partner();
    let own = nation.expected(target, &figures, is_its);
    let others =
        partner.map(Area::figures).transpose()?.map_or(0.0, |other| nation.expected(target, &other, is_its));
    let deaths = figures.deaths(sex) * own / (own + others);
    let counted = match partner {
        Some(other) => Counted::TogetherWith(other),
        None if area.is_board() => Counted::OfItsCouncils,
        None => Counted::AllCauses,
    };
    let modelled = nation.total(target, sex) / AreaFigures::of_england()?.deaths(sex);
    Ok(AreaFactor { value: deaths * modelled / own, counted, deaths })
}

/// For each target and sex, what makes the boards add up to England. Their factors do that only for all deaths.
pub fn balance(nation: &Nation) -> Result<BTreeMap<(Parameter, Sex), f64>, Problem> {
    let mut sums = BTreeMap::new();
    for board in Area::all().iter().filter(|area| area.is_board()) {
        let figures = board.figures()?;
        for sex in Sex::BOTH {
            let factor = of_all_causes(nation, board, sex)?.value;
            for &target in nation.0.keys().filter(|parameter| parameter.is_target()) {
                let expected = nation.expected(target, &figures, |cell| cell.sex == Some(sex));
                *sums.entry((target, sex)).or_insert(0.0) += factor * expected;
            }
        }
    }
    Ok(sums
        .into_iter()
        .map(|((target, sex), sum)| ((target, sex), nation.total(target, sex) / sum))
        .collect())
}

/// The rows of one layer for a sex, pooled over cells, since a district's cell may hold three deaths.
fn of_coronary(
    nation: &Nation,
    figures: &AreaFigures,
    layer: &Layer,
    (sex, estimate): (Sex, f64),
) -> Result<Option<AreaFactor>, Problem> {
    let target = Parameter::TargetChdDeaths;
    let bands: Vec<_> = nation.cells(target).filter_map(|(cell, _)| cell.age).collect();
    let ages = |row: &Row| row.scope.age.unwrap_or(AgeBand::new(0, AgeBand::OPEN));
    let of_sex = |row: &&Row| is_counted(row) && row.scope.sex.is_none_or(|own| own == sex);
    let rows: Vec<_> = layer
        .rows
        .iter()
        .filter(of_sex)
        .filter(|row| bands.iter().any(|band| band.last.min(ages(row).last) >= band.first))
        .collect();
    let refusal =
        |row: &Row, cause: String, remedy: &str| Err(Problem::new(cause, remedy).at(&layer.name, row.line));
    for (index, row) in rows.iter().enumerate() {
        if let Some(other) = rows[..index].iter().find(|other| other.scope.overlaps(&row.scope)) {
            return refusal(
                row,
                format!("the deaths of {} overlap those of {}", row.scope, other.scope),
                "Give each death once.",
            );
        }
    }
    let ages_given = |cell: &Scope| {
        let at = |age| Scope { age: Some(AgeBand::new(age, age)), ..cell.clone() };
        let band = cell.age.iter().flat_map(|band| band.first..=band.last);
        band.map(|age| rows.iter().any(|row| row.scope.covers(&at(age)))).collect::<Vec<_>>()
    };
    let Some(first) = rows.first() else { return Ok(None) };
    if let Some((cell, _)) =
        nation.cells(target).find(|(cell, _)| ages_given(cell).windows(2).any(|pair| pair[0] != pair[1]))
    {
        let cause = format!("the deaths are for only some of the ages {}", list(cell.age));
        return refusal(first, cause, "Give all the ages of each ten-year band from 35, or none of them.");
    }
    let deaths = rows.iter().map(|row| row.value).sum::<f64>();
    let expected = nation.expected(target, figures, |cell| ages_given(cell).contains(&true));
    let chance = 3.0 * expected.sqrt() + 1.0;
    if expected == 0.0 || deaths > FURTHEST * expected + chance || deaths < expected / FURTHEST - chance {
        let cause = format!(
            "{deaths:.0} coronary deaths are too far from the {expected:.0} that England's rates give these people"
        );
        return refusal(first, cause, "Check that they are one year's deaths from I20 to I25, in this area.");
    }
    let lent = (ENOUGH - expected).max(0.0);
    let (deaths, counted) =
        (deaths + lent * estimate, if lent > 0.0 { Counted::FewCoronary } else { Counted::Coronary });
    Ok(Some(AreaFactor { value: deaths / (expected + lent), counted, deaths }))
}

/// For men and for women: the factor on all rates, and the one on coronary rates. Later layers win.
pub fn factors(
    area: &Area,
    nation: &Nation,
    layers: &[Arc<Layer>],
    notes: &mut Notes,
) -> Result<[[AreaFactor; 2]; 2], Problem> {
    let (figures, mut files) = (area.figures()?, Vec::new());
    let mut of_sex = |sex| {
        let general = of_all_causes(nation, area, sex)?;
        for layer in layers.iter().rev() {
            if let Some(coronary) = of_coronary(nation, &figures, layer, (sex, general.value))? {
                files.push(layer);
                return Ok([general, coronary]);
            }
        }
        Ok::<_, Problem>([general; 2])
    };
    let factors = [of_sex(Sex::Male)?, of_sex(Sex::Female)?];
    let unread =
        layers.iter().find(|layer| layer.rows.iter().any(|row| row.key.parameter == Parameter::Deaths));
    if let Some(layer) = unread.filter(|_| files.is_empty()) {
        let problem = Problem::new(
            "no deaths are given from age 35 for the end year",
            "Give the area's coronary deaths, with the period end.",
        );
        return Err(problem.in_file(&layer.name));
    }
    files.dedup();
    tell(area, &factors, &files, notes);
    Ok(factors)
}

fn tell(area: &Area, [men, women]: &[[AreaFactor; 2]; 2], files: &[&Arc<Layer>], notes: &mut Notes) {
    let both = |which: usize| match [men[which], women[which]] {
        [men, women] if men.counted == women.counted => {
            format!("times {:.2} for men and {:.2} for women {}", men.value, women.value, men.purpose())
        }
        [men, women] => format!("for men {}, and for women {}", men.origin(), women.origin()),
    };
    let (name, national) = (area.name, "England's for each sex, age and fifth of deprivation");
    if files.is_empty() {
        notes.warn(format!("the death rates of {name} are estimated from national ones. They are {national}, {}. A NOMIS download of its own coronary deaths would replace those.", both(0)));
    } else {
        notes.warn(format!("the coronary death rates of {name} are {national}, {}. Its other death rates are estimated from national ones.", both(1)));
    }
    for layer in files {
        let year = layer
            .rows
            .iter()
            .rfind(|row| row.key.parameter == Parameter::Year && row.key.period != Some(Period::Start));
        if let Some(year) = year.filter(|year| year.value != AreaFigures::YEAR) {
            notes.warn(format!(
                "the deaths in {} are of {}, and stand in for those of {}, among that year's people.",
                layer.name,
                year.value,
                AreaFigures::YEAR
            ));
        }
    }
    notes.remark(format!("The risk factors, prices and trend of {name} are England's, by fifth where those differ. Its policies' fixed costs are its share of England's, by its people. Less salt and a tobacco tax start switched off, since only the national government can adopt them."));
}
