//! Titles that say which bar is ahead. They hold for gains, for harms and for ties.

use crate::report::format::and;

/// Results this close are the same but for rounding.
const TIE: f64 = 1e-9;
const MOST_NAMED: usize = 3;

pub struct Leader {
    /// All that are level at the front.
    names: Vec<String>,
    pub is_below_zero: bool,
    has_rivals: bool,
}

impl Leader {
    /// The greatest gain or, where there is none, the greatest harm.
    pub fn of_gains(items: &[(String, f64)]) -> Option<Self> {
        let greatest = items.iter().map(|item| item.1).fold(0.0, f64::max);
        if greatest > 0.0 { Self::at(items, greatest) } else { Self::of_sizes(items) }
    }

    /// The furthest from zero, on either side.
    pub fn of_sizes(items: &[(String, f64)]) -> Option<Self> {
        let furthest = |most: f64, value: f64| if value.abs() > most.abs() { value } else { most };
        Self::at(items, items.iter().map(|item| item.1).fold(0.0, furthest))
    }

    fn at(items: &[(String, f64)], value: f64) -> Option<Self> {
        let level = items.iter().filter(|item| (item.1 - value).abs() <= TIE * value.abs());
        (value != 0.0).then(|| Self {
            names: level.map(|item| item.0.clone()).collect(),
            is_below_zero: value < 0.0,
            has_rivals: items.len() > 1,
        })
    }

    fn names(&self) -> String {
        let mut names: Vec<_> = self.names.iter().take(MOST_NAMED).cloned().collect();
        names.extend(
            (self.names.len() > MOST_NAMED).then(|| format!("{} more", self.names.len() - MOST_NAMED)),
        );
        and(&names)
    }

    /// "A has", or "A and B have", of the greatest value, whatever its sign.
    pub fn highest(items: &[(String, f64)]) -> Option<String> {
        let leader = Self::at(items, items.iter().map(|item| item.1).fold(f64::NEG_INFINITY, f64::max))?;
        let verb = if leader.names.len() == 1 { "has" } else { "have" };
        (leader.names.len() < items.len()).then(|| format!("{} {verb}", leader.names()))
    }

    /// "A does most good", or that A and B are level.
    pub fn does_most(&self, what: &str) -> String {
        match self.names.len() {
            1 => format!("{} does most {what}", self.names()),
            _ => format!("{} are level, and do most {what}", self.names()),
        }
    }
}

/// Of options or causes, each with the deaths that it prevents.
pub fn most_good(leader: Option<Leader>) -> String {
    match leader {
        None => "None of them changes anything".to_owned(),
        Some(leader) if leader.has_rivals => {
            leader.does_most(if leader.is_below_zero { "harm" } else { "good" })
        }
        Some(only) => {
            format!("{} {}", only.names(), if only.is_below_zero { "does harm" } else { "prevents deaths" })
        }
    }
}

/// Of the groups in one way of dividing the population.
pub fn most_gained(division: &str, groups: &[(String, f64)]) -> String {
    Leader::of_sizes(groups).map_or(format!("By {division}, no group gains or loses"), |leader| {
        let what = if leader.is_below_zero { "harm" } else { "gain" };
        let equally = if leader.names.len() > 1 { "equally great" } else { "greatest" };
        format!("By {division}, the {what} is {equally} for {}", leader.names())
    })
}
