//! The page's side of a worker, and of the files that are fetched on demand.

use std::sync::Arc;

use futures::StreamExt;
use futures::channel::mpsc::{UnboundedReceiver, unbounded};
use js_sys::{Array, Date, Float64Array, Promise, Reflect, Uint8Array};
use serde::Serialize;
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::JsFuture;
use web_sys::{Event, File, MessageEvent};

use crate::engine::{Ranged, Reply, Screen, Welcome};
use crate::import::MOST_BYTES;
use crate::problem::{Problem, Problems};
use crate::worker::{Request, Response, pack, unpack};

#[wasm_bindgen]
extern "C" {
    /// A worker's address, a bundled file's text or the welcome's bytes, from the site or from within the single file.
    #[wasm_bindgen(js_name = loadPart)]
    fn load_part(name: &str) -> Promise;
}

pub async fn part(name: &str) -> Option<String> {
    JsFuture::from(load_part(name)).await.ok()?.as_string()
}

/// `None` in the single file, whose engine is at hand.
pub async fn welcome() -> Option<Screen> {
    let bytes: Uint8Array = JsFuture::from(load_part("welcome")).await.ok()?.dyn_into().ok()?;
    postcard::from_bytes::<Welcome>(&bytes.to_vec()).ok()?.in_year(Date::new_0().get_full_year() as i32)
}

/// Each file's name, size and bytes. In a page opened from disk, WebKit lets no worker read a file.
async fn contents(files: &[File]) -> JsValue {
    let all = Array::new();
    for file in files {
        let mut bytes = None;
        if file.size() <= MOST_BYTES as f64 {
            bytes = JsFuture::from(file.array_buffer()).await.ok();
        }
        all.push(&Array::of3(&file.name().into(), &file.size().into(), &bytes.unwrap_or_default()));
    }
    all.into()
}

#[derive(Clone, Copy)]
pub enum Module {
    First,
    Analyses,
    Files,
}

/// Why a worker can no longer be used.
pub type Crash = String;
const UNSTARTED: &str = "a part of the page did not load";

pub fn crashed(crash: &Crash, remedy: &str) -> Problems {
    match crash.as_str() {
        UNSTARTED => Problem::new(
            UNSTARTED,
            "Check the connection, and that no sign-in page is in the way. Then reload the page.",
        ),
        _ => Problem::new(format!("a background worker crashed ({crash})"), remedy),
    }
    .into()
}

/// What a question is about.
#[derive(Clone, Default)]
pub struct Matter {
    pub file: Arc<str>,
    pub ranged: Option<(u64, Arc<Ranged>)>,
}

/// Dropping it stops the worker.
pub struct Worker {
    worker: web_sys::Worker,
    events: UnboundedReceiver<Event>,
    /// What it need not be sent again.
    held: Matter,
    _listener: Closure<dyn Fn(Event)>,
}

impl Worker {
    pub async fn start(module: Module) -> Result<Self, Crash> {
        let address = part(["first", "worker", "files"][module as usize]).await;
        let worker = address.and_then(|address| web_sys::Worker::new(&address).ok()).ok_or(UNSTARTED)?;
        let (sender, events) = unbounded();
        let listener = Closure::<dyn Fn(Event)>::new(move |event: Event| {
            event.prevent_default();
            drop(sender.unbounded_send(event));
        });
        worker.set_onmessage(Some(listener.as_ref().unchecked_ref()));
        worker.set_onerror(Some(listener.as_ref().unchecked_ref()));
        let mut worker = Self { worker, events, held: Matter::default(), _listener: listener };
        worker.response().await.map(|_| worker).map_err(|_| UNSTARTED.to_owned())
    }

    /// Asks, and supplies any bundled table that the worker turns out to need.
    pub async fn ask(
        &mut self,
        subject: &Matter,
        question: &impl Serialize,
        files: &[File],
    ) -> Result<Result<Reply, Problems>, Crash> {
        let (mut asset, files) = (None, contents(files).await);
        loop {
            self.post(subject, question, asset.take(), &files)?;
            let reply = self.reply().await?;
            if let Some(name) = reply.as_ref().err().and_then(Problems::unloaded) {
                asset = part(name).await.map(|text| (name.to_owned(), text));
            }
            if let Ok(Reply::Screen(screen)) = &reply {
                self.held.file = screen.file.clone();
            }
            if asset.is_none() {
                return Ok(reply);
            }
        }
    }

    /// Replies come in the order of their questions.
    pub fn send(&mut self, subject: &Matter, question: &impl Serialize) -> Result<(), Crash> {
        self.post(subject, question, None, &JsValue::NULL)
    }

    fn post(
        &mut self,
        subject: &Matter,
        question: &impl Serialize,
        asset: Option<(String, String)>,
        files: &JsValue,
    ) -> Result<(), Crash> {
        let held = std::mem::replace(&mut self.held, subject.clone());
        let request = Request {
            scenario: (!Arc::ptr_eq(&held.file, &subject.file) && held.file != subject.file)
                .then(|| subject.file.to_string()),
            ranged: subject
                .ranged
                .clone()
                .filter(|(_, new)| held.ranged.is_none_or(|(_, old)| !Arc::ptr_eq(&old, new))),
            asset,
            question,
        };
        let message = pack(&request, files);
        self.worker.post_message(&message).map_err(|_| "it could not be reached".to_owned())
    }

    pub async fn reply(&mut self) -> Result<Result<Reply, Problems>, Crash> {
        match self.response().await? {
            (Response::Answered(Ok(Reply::Draws(_))), draws) => {
                Ok(Ok(Reply::Draws(draws.unchecked_into::<Float64Array>().to_vec())))
            }
            (Response::Answered(reply), _) => Ok(reply),
            _ => Err("its reply was out of turn".to_owned()),
        }
    }

    async fn response(&mut self) -> Result<(Response, JsValue), Crash> {
        let event = self.events.next().await.ok_or("it has gone")?;
        let message = event.dyn_ref::<MessageEvent>().ok_or_else(|| {
            let message =
                Reflect::get(&event, &"message".into()).ok().and_then(|message| message.as_string());
            message.unwrap_or_else(|| "it could not be loaded".to_owned())
        })?;
        match unpack(message.data()).ok_or("its reply could not be read")? {
            (Response::Crashed(cause), _) => Err(cause),
            response => Ok(response),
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

/// Asks one question of a worker of its own, whose memory is freed afterwards.
pub async fn ask_once(
    module: Module,
    subject: Matter,
    question: impl Serialize,
    files: &[File],
) -> Result<Reply, Problems> {
    let remedy = if files.is_empty() {
        "Try again, or reload the page."
    } else {
        "The file may be damaged: save it again as CSV."
    };
    let answered = async { Worker::start(module).await?.ask(&subject, &question, files).await };
    answered.await.unwrap_or_else(|crash| Err(crashed(&crash, remedy)))
}
