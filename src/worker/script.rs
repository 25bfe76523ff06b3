//! The engine's side of the JavaScript module.

use serde::Serialize;
use serde_wasm_bindgen::Serializer;
use wasm_bindgen::JsValue;

use crate::assets;
use crate::engine::Welcome;
use crate::engine::call::{self, CallAnswer};
use crate::problem::{Problem, Problems};

#[derive(Serialize)]
#[serde(untagged)]
enum Returned {
    Answer(CallAnswer),
    /// `missing` is a bundled file that the caller must supply before it asks again.
    Refusal {
        problems: Vec<String>,
        missing: Option<String>,
    },
}

pub fn run(options: JsValue) -> Result<JsValue, JsValue> {
    let unreadable = |error| {
        Problems::from(Problem::new(
            format!("run takes only plain data ({error})"),
            "Give it objects, arrays, text and numbers.",
        ))
    };
    let returned = match serde_wasm_bindgen::from_value(options)
        .map_err(unreadable)
        .and_then(|options| call::answer(&options))
    {
        Ok(answer) => Returned::Answer(answer),
        Err(problems) => Returned::Refusal {
            problems: problems.iter().map(Problem::to_string).collect(),
            missing: problems.unloaded().map(String::from),
        },
    };
    Ok(returned.serialize(&Serializer::json_compatible())?)
}

pub fn supply(name: String, text: String) {
    assets::supply(name, text);
}

/// For the build, which has supplied every bundled table.
pub fn welcome() -> Result<Vec<u8>, String> {
    postcard::to_allocvec(&Welcome::new().map_err(|problems| problems.to_string())?)
        .map_err(|error| error.to_string())
}
