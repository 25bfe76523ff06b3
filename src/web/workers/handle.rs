//! The page's side of one worker.

use futures::StreamExt;
use futures::channel::mpsc::{UnboundedReceiver, unbounded};
use js_sys::{Array, Reflect};
use leptos::prelude::document;
use wasm_bindgen::prelude::*;
use web_sys::{Event, File, MessageEvent};

use super::protocol::{Reply, Request, pack, unpack};
use crate::problem::{Problem, Problems};

/// Why a worker can no longer be used.
pub type Crash = String;

/// Dropping it stops the worker.
pub struct Worker {
    worker: web_sys::Worker,
    events: UnboundedReceiver<Event>,
    _listener: Closure<dyn Fn(Event)>,
}

impl Worker {
    pub async fn start() -> Result<Self, Crash> {
        let address = document()
            .query_selector("meta[name=worker]")
            .ok()
            .flatten()
            .and_then(|meta| meta.get_attribute("content"));
        let worker = address
            .and_then(|address| web_sys::Worker::new(&address).ok())
            .ok_or("the browser would not start it")?;
        let (sender, events) = unbounded();
        let listener = Closure::<dyn Fn(Event)>::new(move |event: Event| {
            event.prevent_default();
            drop(sender.unbounded_send(event));
        });
        worker.set_onmessage(Some(listener.as_ref().unchecked_ref()));
        worker.set_onerror(Some(listener.as_ref().unchecked_ref()));
        let mut worker = Self { worker, events, _listener: listener };
        worker.reply().await.map(|_| worker)
    }

    /// Replies come in the order of their requests.
    pub fn send(&self, request: &Request, files: &[File]) -> Result<(), Crash> {
        self.worker
            .post_message(&pack(request, &files.iter().collect::<Array>()))
            .map_err(|_| "it could not be reached".to_owned())
    }

    pub async fn ask(&mut self, request: &Request, files: &[File]) -> Result<(Reply, JsValue), Crash> {
        self.send(request, files)?;
        self.reply().await
    }

    pub async fn reply(&mut self) -> Result<(Reply, JsValue), Crash> {
        let event = self.events.next().await.ok_or("it has gone")?;
        let message = event.dyn_ref::<MessageEvent>().ok_or_else(|| {
            let message =
                Reflect::get(&event, &"message".into()).ok().and_then(|message| message.as_string());
            message.unwrap_or_else(|| "it could not be loaded".to_owned())
        })?;
        match unpack(message.data()).ok_or("its reply could not be read")? {
            (Reply::Crashed(cause), _) => Err(cause),
            reply => Ok(reply),
        }
    }
}

impl Drop for Worker {
    fn drop(&mut self) {
        self.worker.set_onmessage(None);
        self.worker.set_onerror(None);
        self.worker.terminate();
    }
}

/// Does one task on a worker of its own, whose memory is freed afterwards.
pub async fn errand(request: Request, files: &[File]) -> Result<(Reply, JsValue), Problems> {
    match async { Worker::start().await?.ask(&request, files).await }.await {
        Ok((Reply::Refused(problems), _)) => Err(problems),
        Ok(reply) => Ok(reply),
        Err(crash) => {
            let remedy = if files.is_empty() {
                "Try again, or reload the page."
            } else {
                "The file may be damaged: save it again as CSV."
            };
            Err(Problem::new(format!("a background worker crashed ({crash})"), remedy).into())
        }
    }
}
