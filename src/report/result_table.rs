//! The result table, for scripts and spreadsheets.

use crate::params::{Field, write_csv};
use crate::study::Results;

impl Results {
    fn has_years(&self) -> bool {
        self.study.figures().iter().any(|figure| figure.year.is_some())
    }

    pub(crate) fn header(&self) -> Vec<&'static str> {
        ["measure", "item", "treatment", "sex", "age", "stratum", "value", "low", "high"]
            .into_iter()
            .chain(self.has_years().then_some("year"))
            .collect()
    }

    pub(crate) fn records(&self) -> impl Iterator<Item = Vec<Field>> {
        let has_years = self.has_years();
        self.study.figures().iter().enumerate().map(move |(index, figure)| {
            let estimate = self.at(index);
            let (low, high) = estimate.interval.unzip();
            let keys = [figure.measure.name(), figure.item.as_str(), figure.treatment.as_str()]
                .map(Field::from)
                .into_iter()
                .chain(figure.scope.fields().map(Field::from));
            keys.chain([Some(estimate.value), low, high].map(Field::from))
                .chain(has_years.then(|| figure.year.map(f64::from).into()))
                .collect()
        })
    }

    /// The table `measure,item,treatment,sex,age,stratum,value,low,high`, at full precision.
    pub fn to_csv(&self) -> String {
        write_csv(&self.header(), self.records())
    }

    /// The draws of the main figures: a row for each draw, and a column for each figure.
    pub(crate) fn draws_csv(&self) -> String {
        let name = |index: usize| {
            let figure = &self.study.figures()[index];
            let [sex, age, stratum] = figure.scope.fields();
            [figure.measure.name(), figure.item.as_str(), &sex, &age, &stratum]
                .into_iter()
                .filter(|key| !key.is_empty())
                .collect::<Vec<_>>()
                .join(":")
        };
        let header: Vec<_> = ["draw".to_owned()]
            .into_iter()
            .chain(self.ranged.draws.iter().map(|(index, _)| name(*index)))
            .collect();
        let made = (0..self.ranged.draws.first().map_or(0, |(_, draws)| draws.len()))
            .filter(|&draw| self.ranged.draws.iter().any(|(_, draws)| !draws[draw].is_nan()));
        write_csv(
            &header,
            made.map(|draw| {
                [draw as f64 + 1.0]
                    .into_iter()
                    .chain(self.ranged.draws.iter().map(|(_, draws)| draws[draw]))
                    .map(|number| Some(number).into())
                    .collect()
            }),
        )
    }
}
