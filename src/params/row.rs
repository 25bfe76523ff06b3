//! One row of the table, and the checks that need no other row.

use std::fmt;
use std::sync::Arc;

use super::schema::Takes;
use super::{Kind, Name, Parameter, Period, Scope, Topic, fold, within_sentence};
use crate::problem::{Diction, Problem, Problems, list};

/// More people than have ever lived; it also keeps every product of inputs finite.
const LARGEST: f64 = 1e12;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Basis {
    Published,
    Derived,
    Calibrated,
    Assumed,
    User,
    /// A row of a template whose value is still to be filled in.
    Todo,
}

impl Basis {
    pub const ALL: [Self; 6] =
        [Self::Published, Self::Derived, Self::Calibrated, Self::Assumed, Self::User, Self::Todo];

    pub fn name(self) -> &'static str {
        ["published", "derived", "calibrated", "assumed", "user", "todo"][self as usize]
    }

    pub fn parse(text: &str) -> Option<Self> {
        let folded = fold(text);
        Self::ALL.into_iter().find(|basis| basis.name() == folded)
    }
}

/// Which number a row sets, apart from the cells that it covers.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Key {
    pub parameter: Parameter,
    pub item: Name,
    pub treatment: Name,
    pub other: Name,
    pub period: Option<Period>,
}

impl Key {
    pub fn of(parameter: Parameter) -> Self {
        Self { parameter, item: Name::BLANK, treatment: Name::BLANK, other: Name::BLANK, period: None }
    }

    pub fn item(self, item: &Name) -> Self {
        Self { item: item.clone(), ..self }
    }

    pub fn treatment(self, treatment: &Name) -> Self {
        Self { treatment: treatment.clone(), ..self }
    }

    pub fn other(self, other: &Name) -> Self {
        Self { other: other.clone(), ..self }
    }

    pub fn period(self, period: Period) -> Self {
        Self { period: Some(period), ..self }
    }

    pub fn names(&self) -> [&Name; 3] {
        [&self.item, &self.treatment, &self.other]
    }

    /// The key in people's words.
    pub fn label(&self) -> String {
        let period =
            self.period.map(|period| format!(" ({})", period.name().replace('_', " "))).unwrap_or_default();
        let is_part =
            |name: &Name| self.parameter.spec().takes[2] == Takes::Part && std::ptr::eq(name, &self.other);
        let names: Vec<_> = self
            .names()
            .into_iter()
            .filter(|name| !name.is_blank())
            .map(|name| match self.parameter {
                _ if is_part(name) => format!("part {name}"),
                Parameter::JointUptake => {
                    name.parts().iter().map(Name::label).collect::<Vec<_>>().join(" + ")
                }
                _ => name.label(),
            })
            .collect();
        let colon = if names.is_empty() { "" } else { ": " };
        format!("{}{period}{colon}{}", self.parameter.spec().label, names.join(", "))
    }

    /// Whether its value may be written as a percentage. "-5%" added to a pressure would be read as 0.05 mmHg.
    pub fn takes_percentages(&self) -> bool {
        let is_in_own_unit = self.parameter.spec().unit == "the factor's unit" && self.item.unit().is_some();
        self.parameter.may_be_a_share() && !is_in_own_unit
    }

    /// The key within a sentence.
    pub fn said(&self, diction: Diction) -> String {
        if diction == Diction::Table {
            return self.to_string();
        }
        let names = self.names().into_iter().filter(|name| !name.is_blank()).map(|name| name.said(diction));
        let parts: Vec<_> = names.chain(self.period.map(|period| period.name().replace('_', " "))).collect();
        let label = within_sentence(self.parameter.spec().label);
        if parts.is_empty() { label } else { format!("{label} ({})", parts.join(", ")) }
    }

    pub fn unit(&self) -> &'static str {
        match (self.parameter.spec().unit, self.item.folded()) {
            ("the factor's unit", "smoking") if self.parameter == Parameter::LevelMean => "cigarettes a day",
            ("the factor's unit", "smoking" | "passive_smoke" | "diabetes") => "proportion",
            (unit @ "the factor's unit", _) => self.item.unit().unwrap_or(unit),
            ("the policy's unit", _) => self.treatment.as_policy().1,
            (unit, _) => unit,
        }
    }
}

/// The key as it is written in a table.
impl fmt::Display for Key {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.parameter.name())?;
        let parts = self.names().map(Name::as_str).into_iter().chain(self.period.map(Period::name));
        let parts: Vec<_> = parts.filter(|part| !part.is_empty()).collect();
        if parts.is_empty() { Ok(()) } else { write!(f, " ({})", parts.join(", ")) }
    }
}

/// What a row says about its uncertainty.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Spread {
    pub limits: Option<(f64, f64)>,
    pub se: Option<f64>,
    pub n: Option<f64>,
}

impl Spread {
    pub fn is_given(&self) -> bool {
        *self != Self::default()
    }

    /// A sample size outranks a standard error, and that outranks limits. So that a new figure acts, any that
    /// outranks it and was only left as it stood is dropped.
    pub fn as_revised_from(self, old: Self) -> Self {
        let has_new_limits = self.limits.is_some() && self.limits != old.limits;
        let has_new_se = self.se.is_some() && self.se != old.se;
        Self {
            se: self.se.filter(|_| has_new_se || !has_new_limits),
            n: self.n.filter(|_| self.n != old.n || !(has_new_se || has_new_limits)),
            ..self
        }
    }

    /// The same relative uncertainty about a new value.
    pub fn carried(self, kind: Kind, old: f64, new: f64) -> Self {
        if old == 0.0 || (kind == Kind::Proportion && old == 1.0) {
            let shifted =
                self.limits.filter(|_| kind == Kind::Real).map(|(low, high)| (low + new, high + new));
            return Self { limits: shifted, ..self };
        }
        let ratio = new / old;
        let ceiling =
            if matches!(kind, Kind::Proportion | Kind::RiskReduction) { 1.0 } else { f64::INFINITY };
        let scaled = |(low, high): (f64, f64)| {
            ((low * ratio).min(high * ratio), (low * ratio).max(high * ratio).min(ceiling))
        };
        let se_is_relative = matches!(kind, Kind::Ratio | Kind::RiskReduction);
        // A Beta's squared coefficient of variation is (1 − p) ÷ (p × (n + 1)).
        let same_variation =
            |n: f64| ((n + 1.0) * (1.0 - new) * old / ((1.0 - old) * new) - 1.0).clamp(1.0, LARGEST);
        Self {
            limits: self.limits.map(scaled),
            se: self.se.map(|se| if se_is_relative { se } else { se * ratio.abs() }),
            n: self.n.map(|n| if kind == Kind::Proportion { same_variation(n) } else { n }),
        }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Row {
    pub key: Key,
    pub scope: Scope,
    /// NaN where the value is unknown or was refused, so that the row's keys can still be checked.
    pub value: f64,
    pub spread: Spread,
    pub basis: Basis,
    pub source: Arc<str>,
    /// Rows that give the same name here are one random variable.
    pub evidence: Name,
    /// 0 for a row that comes from no file.
    pub line: u32,
}

impl Row {
    pub fn new(key: Key, scope: Scope, value: f64, basis: Basis, source: &str) -> Self {
        let (spread, evidence) = (Spread::default(), Name::BLANK);
        Self { key, scope, value, spread, basis, source: source.into(), evidence, line: 0 }
    }

    pub fn keys_filled(&self) -> usize {
        let names = self.key.names().into_iter().filter(|name| !name.is_blank()).count();
        names + usize::from(self.key.period.is_some()) + self.scope.keys_filled()
    }

    /// The row in people's words.
    pub fn label(&self) -> String {
        if self.scope == Scope::ALL {
            self.key.label()
        } else {
            format!("{} · {}", self.key.label(), self.scope)
        }
    }

    /// The row, if nothing is wrong with it.
    pub fn checked(self) -> Result<Self, Problems> {
        let mut problems = Problems::default();
        self.key_problems()
            .into_iter()
            .chain(self.value_problems())
            .for_each(|problem| problems.push(problem));
        problems.or(self)
    }

    /// Keys that the parameter does not take, or cannot do without.
    pub fn key_problems(&self) -> Vec<Problem> {
        let spec = self.key.parameter.spec();
        let unwanted = |column: &str| {
            Problem::new(
                format!("{} takes no {column}", spec.name),
                format!("Leave the {column} column blank."),
            )
        };
        let mut problems = Vec::new();
        for ((name, takes), column) in
            self.key.names().into_iter().zip(spec.takes).zip(["item", "treatment", "other"])
        {
            let required = matches!(takes, Takes::Required | Takes::Treatments)
                || (column == "item" && takes != Takes::Nothing && spec.kind.is_count())
                || (column == "item"
                    && spec.takes[1] == Takes::Required
                    && takes != Takes::Nothing
                    && self.key.parameter.topic() == Topic::Effect)
                || (column == "other" && takes == Takes::Group);
            if takes == Takes::Nothing && !name.is_blank() {
                problems.push(unwanted(column));
            } else if required && name.is_blank() {
                problems.push(Problem::new(
                    format!("{} has nothing in its {column} column", spec.name),
                    "Fill it in.",
                ));
            } else if takes == Takes::Treatments && name.parts().len() < 2 {
                problems.push(Problem::new(
                    "joint_uptake needs two or more treatments",
                    "Join them with a plus, as in aspirin+statin.",
                ));
            }
        }
        match self.key.period {
            Some(_) if spec.periods.is_empty() => problems.push(unwanted("period")),
            Some(period) if !spec.periods.contains(&period) => problems.push(Problem::new(
                format!("{} has no {} period", spec.name, period.name()),
                format!("Choose from {}.", list(spec.periods.iter().map(|period| period.name()))),
            )),
            _ => {}
        }
        let scope = self
            .scope
            .fields()
            .into_iter()
            .zip(self.key.parameter.varies_by())
            .zip(["sex", "age", "stratum"]);
        problems.extend(
            scope
                .filter(|((text, allowed), _)| !text.is_empty() && !allowed)
                .map(|(_, column)| unwanted(column)),
        );
        problems
    }

    /// A value or an uncertainty that is out of range.
    pub fn value_problems(&self) -> Vec<Problem> {
        let (name, kind, value) = (self.key.parameter.name(), self.key.parameter.kind(), self.value);
        let mut problems: Vec<_> = out_of_range(name, kind, value).into_iter().collect();
        let value_is_sound = problems.is_empty();
        if let Some((low, high)) = self.spread.limits {
            let before = problems.len();
            // A trial's lower limit can show any amount of harm.
            problems.extend(out_of_range(
                "low",
                if kind == Kind::RiskReduction { Kind::Real } else { kind },
                low,
            ));
            problems.extend(out_of_range("high", kind, high));
            if value_is_sound && problems.len() == before && (value < low || value > high) {
                problems.push(Problem::new(
                    format!("{name} is {value}, outside its limits {low} to {high}"),
                    "Correct the value or the limits, or leave both limits blank.",
                ));
            } else if kind == Kind::RiskReduction && high == 1.0 && low < 1.0 && self.spread.se.is_none() {
                problems.push(Problem::new(
                    "the upper limit of rrr is 1, which its distribution cannot reach",
                    "Give a limit below 1.",
                ));
            }
        }
        if let Some(se) = self.spread.se {
            let widest = match kind {
                Kind::Proportion if value > 0.0 && value < 1.0 => (value * (1.0 - value)).sqrt(),
                Kind::Proportion => 0.5,
                Kind::Ratio | Kind::RiskReduction => 10.0,
                _ => LARGEST,
            };
            if !(0.0..widest).contains(&se) {
                problems.push(Problem::new(format!("se is {se}, but for this {name} it must be from 0 to below {widest:.3}"), "Check its scale: a ratio's se is that of its logarithm, and a proportion's is a proportion."));
            }
        }
        match self.spread.n {
            Some(n) if !(1.0..=LARGEST).contains(&n) => problems.push(Problem::new(
                format!("n is {n}, but a sample size must be at least 1"),
                "Correct it or leave it blank.",
            )),
            Some(_)
                if kind != Kind::Proportion && self.spread.se.is_none() && self.spread.limits.is_none() =>
            {
                problems.push(Problem::new(
                    format!("n alone gives {name} no uncertainty, as it is not a proportion"),
                    "Give se, or low and high.",
                ));
            }
            _ => {}
        }
        problems
    }
}

fn out_of_range(name: &str, kind: Kind, value: f64) -> Option<Problem> {
    let (is_allowed, rule) = match kind {
        _ if value.is_nan() => return None,
        _ if value.abs() > LARGEST => (false, "a trillion at most"),
        Kind::Proportion => ((0.0..=1.0).contains(&value), "between 0 and 1"),
        Kind::RiskReduction => ((-1.0..=1.0).contains(&value), "between -1 and 1"),
        Kind::Ratio => (value > 0.0, "above 0"),
        Kind::Census | Kind::Count | Kind::NonNegative => (value >= 0.0, "0 or more"),
        Kind::Year => ((1800.0..=2300.0).contains(&value) && value.fract() == 0.0, "a calendar year"),
        Kind::Real => (true, ""),
    };
    let looks_like_percent =
        matches!(kind, Kind::Proportion | Kind::RiskReduction) && value > 1.0 && value <= 100.0;
    let remedy = if looks_like_percent {
        format!("For a percentage, write {value}%.")
    } else {
        "Correct the number.".to_owned()
    };
    let shown = if value.abs() > LARGEST { format!("{value:e}") } else { value.to_string() };
    (!is_allowed).then(|| Problem::new(format!("{name} is {shown}, but must be {rule}"), remedy))
}

/// The rows of one preset, file or edit.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Layer {
    pub name: String,
    pub rows: Vec<Row>,
    pub kind: LayerKind,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub enum LayerKind {
    #[default]
    Table,
    /// It waits for local data: its rows define nothing, and may match nothing yet.
    Evidence,
    /// With what its import warned of.
    Download(Vec<String>),
}

impl Layer {
    pub fn new(name: &str, rows: Vec<Row>) -> Self {
        Self { name: name.to_owned(), rows, kind: LayerKind::Table }
    }

    pub fn is_evidence(&self) -> bool {
        self.kind == LayerKind::Evidence
    }

    /// The same layer with fewer rows.
    pub fn only(self: &Arc<Self>, is_kept: impl Fn(&Row) -> bool) -> Arc<Self> {
        if self.rows.iter().all(&is_kept) {
            return self.clone();
        }
        let rows = self.rows.iter().filter(|row| is_kept(row)).cloned().collect();
        Arc::new(Self { name: self.name.clone(), rows, kind: self.kind.clone() })
    }
}
