//! What befalls some people without disease in a year, before the days that follow an event.

use super::bridge::{FIRST_KINDS, Pathways};
use super::counts::{Count, Counts, add_scaled};
use super::names::STATES;

#[derive(Default)]
pub struct FirstEvents {
    /// In the order of [`Pathways::first`].
    pub kinds: [f64; FIRST_KINDS],
    pub other_deaths: f64,
    /// These two are at the start of the year.
    pub people: f64,
    pub diabetic: f64,
}

impl FirstEvents {
    #[inline]
    pub fn add_scaled(&mut self, scale: f64, other: &Self) {
        add_scaled(&mut self.kinds, scale, &other.kinds);
        self.other_deaths += scale * other.other_deaths;
        self.people += scale * other.people;
        self.diabetic += scale * other.diabetic;
    }

    /// Those who end the year in each state.
    #[inline]
    pub fn survivors(&self, pathways: &Pathways) -> [f64; STATES] {
        let mut survivors = [0.0; STATES];
        self.kinds
            .iter()
            .zip(&pathways.first)
            .for_each(|(people, each)| add_scaled(&mut survivors, *people, &each.survivors));
        survivors
    }

    #[inline]
    pub fn counts(&self, pathways: &Pathways) -> Counts {
        let mut counts = Counts::default();
        self.kinds
            .iter()
            .zip(&pathways.first)
            .for_each(|(people, each)| add_scaled(&mut counts.0, *people, &each.counts.0));
        counts[Count::AllDeaths] += self.other_deaths;
        (counts[Count::People], counts[Count::Diabetic]) = (self.people, self.diabetic);
        counts
    }
}
