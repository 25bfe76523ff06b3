//! Messages between the page and a worker. Each is a pair: one of these as bytes, and any attachment.

use std::sync::Arc;

use js_sys::{Array, Uint8Array};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use wasm_bindgen::{JsCast, JsValue};

use crate::engine::{Ranged, Reply};
use crate::problem::Problems;

/// A question, and whatever it rests on that the worker does not hold yet.
#[derive(Serialize, Deserialize)]
pub struct Request<T> {
    pub scenario: Option<String>,
    pub ranged: Option<(u64, Arc<Ranged>)>,
    /// A bundled file's name and text.
    pub asset: Option<(String, String)>,
    pub question: T,
}

#[derive(Serialize, Deserialize)]
pub enum Response {
    Started,
    Answered(Result<Reply, Problems>),
    Crashed(String),
}

pub fn pack(message: &impl Serialize, attachment: &JsValue) -> Array {
    Array::of2(&Uint8Array::from(&postcard::to_allocvec(message).unwrap_or_default()[..]), attachment)
}

pub fn unpack<T: DeserializeOwned>(pair: JsValue) -> Option<(T, JsValue)> {
    let pair: Array = pair.dyn_into().ok()?;
    Some((postcard::from_bytes(&Uint8Array::new(&pair.get(0)).to_vec()).ok()?, pair.get(1)))
}
