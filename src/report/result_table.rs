//! The result table, for scripts and spreadsheets.

use std::sync::Arc;

use serde::{Serialize, Serializer};
use serde_json::Value;

use super::table::{Cell, Table};
use crate::params::{Field, write_csv};
use crate::study::{Decision, Figure, Measure, Offer, Prospect, Results, Subject};

/// A row as an object. A blank key is "", and a blank number is null.
pub struct ResultRow {
    pub header: Arc<[String]>,
    pub fields: Vec<Field>,
}

impl Serialize for ResultRow {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let value = |name: &str, field: &Field| match field {
            Field::Number(number) => Value::from(*number),
            Field::Text(_) if ["value", "low", "high", "year"].contains(&name) => Value::Null,
            Field::Text(text) => Value::from(text.as_str()),
        };
        serializer
            .collect_map(self.header.iter().zip(&self.fields).map(|(name, field)| (name, value(name, field))))
    }
}

impl Results {
    fn has_years(&self) -> bool {
        self.figures().any(|(_, figure)| figure.year.is_some())
    }

    pub(crate) fn header(&self) -> Vec<&'static str> {
        ["measure", "item", "treatment", "sex", "age", "stratum", "value", "low", "high"]
            .into_iter()
            .chain(self.has_years().then_some("year"))
            .collect()
    }

    pub(crate) fn records(&self) -> impl Iterator<Item = Vec<Field>> {
        let has_years = self.has_years();
        self.figures().map(move |(index, figure)| {
            let estimate = self.at(index);
            let (low, high) = estimate.interval.unzip();
            let item = figure.subject.item();
            let keys = [figure.measure.name(), item.as_str(), figure.treatment.as_str()]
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

    /// The same table in people's words.
    pub(crate) fn readable(&self) -> Table {
        let mut table = Table::new(["Result", "Of", "For whom", "Year", "Value"]);
        let has_budget = self.decision.as_ref().is_some_and(|decision| decision.verdict.terms.has_budget());
        let is_telling = |(index, figure): &(usize, &Figure)| match figure.measure {
            // An option that is off the frontier has no ratio.
            Measure::Icer => self.at(*index).value.is_finite(),
            // These know nothing of a budget, and would favour what it cannot buy.
            Measure::ChanceBest | Measure::Evpi | Measure::Evppi if has_budget => false,
            _ => !self.study.outline().is_off(&figure.subject),
        };
        for (index, figure) in self.figures().filter(is_telling) {
            let names: Vec<_> = [figure.subject.label(), figure.treatment.label()]
                .into_iter()
                .filter(|name| !name.is_empty())
                .collect();
            let keys = [
                names.join(": "),
                figure.scope.to_string(),
                figure.year.map(|year| year.to_string()).unwrap_or_default(),
            ];
            table.line(
                figure.measure.label(),
                keys.map(Cell::Text).into_iter().chain([Cell::Estimate(self.at(index))]),
            );
        }
        table
    }

    /// Decide's draws, in long form.
    fn long_draws(&self, decision: &Decision) -> String {
        let rows = self.ranged.made().enumerate().flat_map(|(at, draw)| {
            let of_option = move |(subject, option): (&Subject, &Prospect)| {
                let Offer { cost, qalys, .. } = option.draws[at];
                vec![
                    Some(draw as f64 + 1.0).into(),
                    subject.item().as_str().into(),
                    Some(cost).into(),
                    Some(qalys).into(),
                ]
            };
            decision.subjects.iter().zip(&decision.verdict.options).map(of_option)
        });
        write_csv(&["draw", "strategy", "cost", "effect"], rows)
    }

    /// The draws of the main figures: a row for each draw, and a column for each figure.
    pub(crate) fn draws_csv(&self) -> String {
        if let Some(decision) = &self.decision {
            return self.long_draws(decision);
        }
        let name = |index: usize| {
            let figure = &self.study.figures()[index];
            let [sex, age, stratum] = figure.scope.fields();
            [figure.measure.name(), figure.subject.item().as_str(), &sex, &age, &stratum]
                .into_iter()
                .filter(|key| !key.is_empty())
                .collect::<Vec<_>>()
                .join(":")
        };
        let header: Vec<_> = ["draw".to_owned()]
            .into_iter()
            .chain(self.ranged.draws.iter().map(|(index, _)| name(*index)))
            .collect();
        let made = self.ranged.made();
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
