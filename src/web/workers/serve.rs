//! The worker's side: answers one request at a time.

use std::sync::Arc;

use js_sys::{Array, Float64Array, Reflect, Uint8Array};
use wasm_bindgen::prelude::*;
use web_sys::{DedicatedWorkerGlobalScope, File, FileReaderSync, MessageEvent};

use super::protocol::{Job, ReadTable, Reply, Request, pack, unpack};
use crate::import::{Decimal, MOST_BYTES, download, read_layer, too_large};
use crate::params::write_rows;
use crate::problem::{Problem, Problems};
use crate::report::export;
use crate::scenario::Scenario;
use crate::study::{Detail, Results, Simulation, Study};

fn scope() -> DedicatedWorkerGlobalScope {
    js_sys::global().unchecked_into()
}

fn send(reply: &Reply, attachment: &JsValue) {
    let transferred: Array = Reflect::get(attachment, &"buffer".into()).into_iter().collect();
    drop(scope().post_message_with_transfer(&pack(reply, attachment), &transferred));
}

pub fn serve() {
    std::panic::set_hook(Box::new(|panic| send(&Reply::Crashed(panic.to_string()), &JsValue::NULL)));
    let mut simulation = None;
    let on_message = Closure::<dyn FnMut(MessageEvent)>::new(move |event: MessageEvent| {
        let answered = unpack(event.data()).map(|(request, files)| answer(request, &files, &mut simulation));
        match answered {
            Some(Ok((reply, attachment))) => send(&reply, &attachment),
            Some(Err(problems)) => send(&Reply::Refused(problems), &JsValue::NULL),
            None => send(&Reply::Crashed("it could not read a request".to_owned()), &JsValue::NULL),
        }
    });
    scope().set_onmessage(Some(on_message.into_js_value().unchecked_ref()));
    send(&Reply::Done, &JsValue::NULL);
}

fn answer(
    request: Request,
    files: &JsValue,
    simulation: &mut Option<Simulation>,
) -> Result<(Reply, JsValue), Problems> {
    let bytes = |bytes: Vec<u8>| Ok((Reply::Done, Uint8Array::from(&bytes[..]).into()));
    let reply = match request {
        Request::Prepare(job) => {
            *simulation = Some(job.study()?.simulation());
            Reply::Done
        }
        Request::Draws(draws) => {
            let figures = simulation.as_mut().map(|simulation| simulation.run(draws)).unwrap_or_default();
            return Ok((Reply::Done, Float64Array::from(&figures[..]).into()));
        }
        Request::Extremes(job) => Reply::Extremes(job.study()?.extremes()),
        Request::Sensitivity(job, figure) => Reply::Sensitivity(job.study()?.sensitivity(figure)),
        Request::Calibrate(job) => {
            Reply::Text(crate::calibrate(&Scenario::from_file(job.scenario.as_bytes())?)?)
        }
        Request::ReadTables(job, decimal) => read_tables(&job, &contents(files)?, decimal)?,
        Request::Import(options) => Reply::Import(download::import(&contents(files)?, &options)),
        Request::Template(csv) => return bytes(export::template(&csv)?),
        Request::Workbook { job, ranges, intervals, draws, link } => {
            let results = Results { study: Arc::new(job.study()?), ranges, intervals, draws };
            return bytes(export::workbook(&results, link.as_deref())?);
        }
    };
    Ok((reply, JsValue::NULL))
}

fn contents(files: &JsValue) -> Result<Vec<(String, Vec<u8>)>, Problem> {
    let read = |file: File| {
        if file.size() > MOST_BYTES as f64 {
            return Err(too_large().in_file(&file.name()));
        }
        let buffer = FileReaderSync::new().and_then(|reader| reader.read_as_array_buffer(&file));
        let buffer = buffer
            .map_err(|_| Problem::new("the file cannot be read", "Choose it again.").in_file(&file.name()))?;
        Ok((file.name(), Uint8Array::new(&buffer).to_vec()))
    };
    Array::from(files).iter().map(|file| read(file.unchecked_into())).collect()
}

fn read_tables(job: &Job, files: &[(String, Vec<u8>)], decimal: Option<Decimal>) -> Result<Reply, Problems> {
    if let [(name, bytes)] = files
        && Scenario::is_file(bytes)
    {
        let scenario = Scenario::from_file(bytes).map_err(|problems| problems.in_file(name))?;
        return Ok(Reply::Text(scenario.to_file()));
    }
    let mut scenario = Scenario::from_file(job.scenario.as_bytes())?;
    let (mut tables, mut notes, mut problems) = (Vec::new(), Vec::new(), Problems::default());
    for (name, bytes) in files {
        let read = read_layer(name, bytes, decimal);
        let rows = &read.layer.rows;
        tables.push(ReadTable {
            name: name.clone(),
            csv: write_rows(rows),
            lines: rows.iter().map(|row| row.line).collect(),
        });
        scenario.overrides.push(Arc::new(read.layer));
        notes.extend(read.notes);
        problems.append(read.problems);
    }
    if !problems.is_empty() {
        // Checking on against the model finds the rest of what is wrong.
        Study::with_problems(&scenario, job.analysis, Detail::Page, problems)?;
    }
    Ok(Reply::Tables(tables, notes))
}
