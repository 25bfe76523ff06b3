//! A runner inside a web worker. It answers one request at a time.

pub mod script;
mod wire;

use js_sys::{Array, Date, Float64Array, Reflect, Uint8Array};
use serde::de::DeserializeOwned;
use wasm_bindgen::prelude::*;
use web_sys::{DedicatedWorkerGlobalScope, MessageEvent};
pub(crate) use wire::{Request, Response, pack, unpack};

use crate::assets;
use crate::engine::{Errand, Opening, Question, Reply, Runner, run_errand};
use crate::import::{MOST_BYTES, too_large};
use crate::problem::{Problem, Problems};

pub fn serve_first() {
    serve(|runner, request: Request<Opening>, _| {
        request.asset.into_iter().for_each(|(name, text)| assets::supply(name, text));
        Ok(Reply::Screen(runner.open(&request.question)?.into()))
    });
}

pub fn serve_analyses() {
    serve(|runner, request: Request<Question>, _| {
        let question = take_in(runner, request)?;
        runner.answer(question)
    });
}

pub fn serve_files() {
    serve(|runner, request: Request<Errand>, files| {
        let errand = take_in(runner, request)?;
        run_errand(runner, errand, &contents(files)?)
    });
}

/// Gives the runner what came with a question, and returns the question.
fn take_in<T>(runner: &mut Runner, request: Request<T>) -> Result<T, Problems> {
    request.asset.into_iter().for_each(|(name, text)| assets::supply(name, text));
    request.ranged.into_iter().for_each(|(key, ranged)| runner.take_intervals(key, ranged));
    request.scenario.map_or(Ok(()), |file| runner.load(file))?;
    Ok(request.question)
}

type Answer<T> = fn(&mut Runner, Request<T>, &JsValue) -> Result<Reply, Problems>;

fn scope() -> DedicatedWorkerGlobalScope {
    js_sys::global().unchecked_into()
}

fn serve<T: DeserializeOwned + 'static>(answer: Answer<T>) {
    std::panic::set_hook(Box::new(|panic| send(Response::Crashed(panic.to_string()))));
    let mut runner = Runner::default();
    let on_message = Closure::<dyn FnMut(MessageEvent)>::new(move |event: MessageEvent| {
        let Some((request, files)) = unpack::<Request<T>>(event.data()) else {
            return send(Response::Crashed("it could not read a request".to_owned()));
        };
        runner.this_year = Some(Date::new_0().get_full_year() as i32);
        send(Response::Answered(answer(&mut runner, request, &files)));
    });
    scope().set_onmessage(Some(on_message.into_js_value().unchecked_ref()));
    send(Response::Started);
}

/// Draws go beside the message, where they are moved and not encoded.
fn send(mut response: Response) {
    let attachment = match &mut response {
        Response::Answered(Ok(Reply::Draws(draws))) => Float64Array::from(&std::mem::take(draws)[..]).into(),
        _ => JsValue::NULL,
    };
    let moved: Array = Reflect::get(&attachment, &"buffer".into()).into_iter().collect();
    drop(scope().post_message_with_transfer(&pack(&response, &attachment), &moved));
}

fn contents(files: &JsValue) -> Result<Vec<(String, Vec<u8>)>, Problem> {
    let read = |file: JsValue| {
        let [name, size, bytes] = [0, 1, 2].map(|part| Array::from(&file).get(part));
        let name = name.as_string().unwrap_or_default();
        match () {
            () if size.as_f64() > Some(MOST_BYTES as f64) => Err(too_large().in_file(&name)),
            () if bytes.is_undefined() => {
                Err(Problem::new("the file cannot be read", "Choose it again.").in_file(&name))
            }
            () => Ok((name, Uint8Array::new(&bytes).to_vec())),
        }
    };
    Array::from(files).iter().map(read).collect()
}
