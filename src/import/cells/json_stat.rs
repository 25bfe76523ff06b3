//! JSON-stat, which Eurostat and many statistical offices serve: one data set, or a bundle of them.

use serde_json::Value;

use super::cube::{self, Cube, Dimension};
use crate::problem::Problem;

pub fn is_one(bytes: &[u8]) -> bool {
    let has = |name: &[u8]| bytes.windows(name.len()).any(|window| window == name);
    bytes.strip_prefix(b"\xEF\xBB\xBF").unwrap_or(bytes).trim_ascii_start().starts_with(b"{")
        && !has(b"\"chd_impact\"")
        && has(b"\"dimension\"")
}

fn damaged() -> Problem {
    Problem::new("the JSON-stat file is cut short or damaged", "Download it again, or as CSV.")
}

pub fn read(text: &str) -> Result<Vec<Cube>, Problem> {
    let root: Value = serde_json::from_str(text).map_err(|_| damaged())?;
    if root.get("dimension").is_some() {
        return Ok(vec![data_set("", &root)?]);
    }
    let sets = root.as_object().into_iter().flatten().filter(|(_, set)| set.get("dimension").is_some());
    sets.map(|(name, set)| data_set(name, set)).collect()
}

fn text(value: &Value) -> String {
    match value {
        Value::String(text) => text.clone(),
        Value::Number(number) => number.to_string(),
        _ => String::new(),
    }
}

fn data_set(name: &str, set: &Value) -> Result<Cube, Problem> {
    let ids = set["id"].as_array().or(set["dimension"]["id"].as_array()).ok_or_else(damaged)?;
    let dimensions: Vec<_> = ids.iter().map(text).map(|id| dimension(&id, &set["dimension"][&id])).collect();
    let size = cube::size(&dimensions)?;
    let values = match &set["value"] {
        Value::Array(values) => values.iter().map(text).collect(),
        // A sparse set gives each value its position.
        sparse => (0..size).map(|position| text(&sparse[position.to_string()])).collect(),
    };
    Ok(Cube { name: name.to_owned(), titles: vec![text(&set["label"])], dimensions, values })
}

fn dimension(id: &str, dimension: &Value) -> Dimension {
    let category = &dimension["category"];
    let codes: Vec<String> = match &category["index"] {
        Value::Array(codes) => codes.iter().map(text).collect(),
        Value::Object(positions) => {
            let mut codes: Vec<_> =
                positions.iter().map(|(code, position)| (position.as_u64(), code)).collect();
            codes.sort();
            codes.into_iter().map(|(_, code)| code.clone()).collect()
        }
        _ => category["label"].as_object().into_iter().flatten().map(|(code, _)| code.clone()).collect(),
    };
    let label = |code: &String| {
        let (label, unit) = (category["label"][code].as_str().unwrap_or(code), &category["unit"][code]);
        match unit["label"].as_str().or(unit["base"].as_str()) {
            Some(unit) => format!("{label} ({unit})"),
            None => label.to_owned(),
        }
    };
    Dimension {
        name: dimension["label"].as_str().unwrap_or(id).to_owned(),
        labels: codes.iter().map(label).collect(),
        codes,
    }
}
