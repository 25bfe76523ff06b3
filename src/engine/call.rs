//! One call of the JavaScript module's `run`, which is a command line as plain data.

use std::collections::BTreeSet;
use std::sync::Arc;

use serde::Serialize;
use serde_json::{Map, Value};

use super::order::Order;
use crate::import::{Decimal, read_layer};
use crate::params::{Field, write_csv};
use crate::problem::{Diction, Problem, Problems, suggest};
use crate::report::result_table::ResultRow;
use crate::scenario::Scenario;
use crate::study::{Analysis, By, Detail, Focus};

const OPTIONS: [&str; 11] = [
    "analysis", "preset", "area", "evidence", "country", "scenario", "settings", "rows", "draws", "seed",
    "by",
];

#[derive(Default, Serialize)]
pub struct CallAnswer {
    pub rows: Vec<ResultRow>,
    pub notes: Vec<String>,
}

fn misfit(what: &str, kind: &str) -> Problem {
    Problem::new(format!("{what} must be {kind}"), "Correct it.")
}

fn object<'a>(what: &str, value: &'a Value) -> Result<&'a Map<String, Value>, Problem> {
    value.as_object().ok_or_else(|| misfit(what, "an object"))
}

/// As it would be typed.
fn text(what: &str, value: &Value) -> Result<String, Problem> {
    match value {
        Value::Null => Ok(String::new()),
        Value::String(text) => Ok(text.clone()),
        Value::Bool(_) | Value::Number(_) => Ok(value.to_string()),
        Value::Array(_) | Value::Object(_) => Err(misfit(what, "text or a number")),
    }
}

struct CallOptions<'a>(&'a Map<String, Value>);

impl CallOptions<'_> {
    fn get(&self, name: &str) -> Option<&Value> {
        self.0.get(name).filter(|value| !value.is_null())
    }

    fn text(&self, name: &str) -> Result<Option<String>, Problem> {
        self.get(name).map(|value| text(name, value)).transpose()
    }

    fn count(&self, name: &str) -> Result<Option<u64>, Problem> {
        self.get(name)
            .map(|value| value.as_u64().ok_or_else(|| misfit(name, "a whole number, 0 or more")))
            .transpose()
    }

    fn list(&self, name: &str) -> Result<&[Value], Problem> {
        self.get(name).map_or(Ok(&[]), |value| {
            value.as_array().map(Vec::as_slice).ok_or_else(|| misfit(name, "an array"))
        })
    }

    fn analysis(&self) -> Result<Analysis, Problem> {
        let (name, known) = (self.text("analysis")?.unwrap_or_default(), Analysis::ALL.map(Analysis::name));
        Analysis::ALL
            .into_iter()
            .find(|own| own.name() == name)
            .ok_or_else(|| misfit("analysis", &format!("one of {}", known.join(", "))))
    }

    fn by(&self) -> Result<By, Problem> {
        let keys = self.list("by")?;
        let [sex, age, stratum, year] =
            ["sex", "age", "stratum", "year"].map(|key| keys.iter().filter(|own| *own == key).count());
        let by = By { sex: sex > 0, age: age > 0, stratum: stratum > 0, year: year > 0 };
        (sex + age + stratum + year == keys.len())
            .then_some(by)
            .ok_or_else(|| misfit("by", "some of sex, age, stratum and year"))
    }

    fn order(&self) -> Result<Order, Problem> {
        let settings =
            self.get("settings").map(|own| object("settings", own)).transpose()?.into_iter().flatten();
        Ok(Order {
            preset: self.text("preset")?,
            area: self.text("area")?,
            evidence: self.text("evidence")?,
            country: self.text("country")?,
            settings: settings
                .map(|(key, value)| Ok((key.clone(), text(key, value)?)))
                .collect::<Result<_, Problem>>()?,
            seed: self.count("seed")?,
        })
    }

    /// The rows as a file, so that they are read, and refused, as a file is.
    fn table(&self) -> Result<Option<String>, Problem> {
        let rows = self
            .list("rows")?
            .iter()
            .map(|row| object("each of rows", row))
            .collect::<Result<Vec<_>, _>>()?;
        let header = Vec::from_iter(rows.iter().flat_map(|row| row.keys()).collect::<BTreeSet<_>>());
        let field = |name: &str, value: &Value| match value.as_f64() {
            Some(number) => Ok(Field::Number(number)),
            None => text(name, value).map(Field::Text),
        };
        let record = |row: &&Map<_, _>| {
            header.iter().map(|name| field(name, row.get(*name).unwrap_or(&Value::Null))).collect()
        };
        let records = rows.iter().map(record).collect::<Result<Vec<_>, _>>()?;
        Ok((!rows.is_empty()).then(|| write_csv(&header, records)))
    }
}

pub fn answer(call: &Value) -> Result<CallAnswer, Problems> {
    let (options, mut answer) = (CallOptions(object("what run is given", call)?), CallAnswer::default());
    if let Some(unknown) = options.0.keys().find(|name| !OPTIONS.contains(&name.as_str())) {
        return Err(
            Problem::new(format!("run has no option called {unknown}"), suggest(unknown, OPTIONS)).into()
        );
    }
    let (analysis, order, by) = (options.analysis()?, options.order()?, options.by()?);
    let stored = options.text("scenario")?.map(|text| {
        if Scenario::is_file(text.as_bytes()) {
            Scenario::from_file(text.as_bytes())
        } else {
            Scenario::from_link(&text)
        }
    });
    let (mut tables, mut problems) = (Vec::new(), Problems::default());
    if let Some(read) =
        options.table()?.map(|table| read_layer("rows", table.as_bytes(), Some(Decimal::Point)))
    {
        (tables, problems, answer.notes) = (vec![Arc::new(read.layer)], read.problems, read.notes.messages());
    }
    let mut runner =
        order.runner((Vec::from_iter(stored), tables), problems, Some(analysis), &mut |note| {
            answer.notes.push(note)
        })?;
    let draws = options.count("draws")?.map_or(0, |draws| usize::try_from(draws).unwrap_or(usize::MAX));
    let first = Focus { draws, ..Focus::new(analysis, Detail::Crossed(by)) };
    answer.notes.extend(order.check_run(&mut runner, first, by)?);
    let study = runner.study(first)?;
    answer
        .notes
        .extend(study.notes.iter().map(|note| note.line(Diction::Table)).chain(runner.updates(first)?));
    for part in 0..study.parts {
        let results = runner.scenario().run_for(Focus { part, ..first })?;
        let header: Arc<[String]> = results.header().into_iter().map(String::from).collect();
        answer.rows.extend(results.records().map(|fields| ResultRow { header: header.clone(), fields }));
    }
    Ok(answer)
}
