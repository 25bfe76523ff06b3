//! The tornado and the shares of variance of one figure, computed on request.

use std::sync::Arc;

use leptos::prelude::*;
use leptos::task::spawn_local;

use super::Panels;
use crate::report::panels::{self, Panel};
use crate::study::{Figure, Study};
use crate::web::state::App;
use crate::web::workers::{Job, Reply, Request, errand};

/// The study and figure asked about, and the answer once it has come.
type Asked = (Arc<Study>, Figure, Option<Result<[Panel; 2], String>>);

#[component]
pub fn SensitivityOf(#[prop(into)] figure: Signal<Option<Figure>>) -> impl IntoView {
    let app = App::get();
    let asked = RwSignal::new(None::<Asked>);
    let current = move || {
        let (study, figure) = (app.study()?, figure.get()?);
        asked
            .get()
            .filter(|asked| Arc::ptr_eq(&asked.0, &study) && asked.1 == figure)
            .map(|(.., answer)| answer)
    };
    let ask = move |_| {
        let Some((study, figure)) = app.study().zip(figure.get()) else { return };
        let Some(position) = study.position(&figure) else { return };
        asked.set(Some((study.clone(), figure.clone(), None)));
        spawn_local(async move {
            let answer = match errand(Request::Sensitivity(Job::of(&study), position), &[]).await {
                Ok((Reply::Sensitivity(found), _)) if !found.swings.is_empty() => {
                    Ok(panels::sensitivity(&figure, &found))
                }
                Ok(_) => Err("No uncertain input moves this result.".to_owned()),
                Err(problems) => Err(problems.to_string()),
            };
            asked.try_update(|asked| {
                if let Some(asked) =
                    asked.as_mut().filter(|asked| Arc::ptr_eq(&asked.0, &study) && asked.1 == figure)
                {
                    asked.2 = Some(answer);
                }
            });
        });
    };
    let panels =
        Memo::new(move |_| current().flatten().and_then(Result::ok).map(Vec::from).unwrap_or_default());
    let status = move || match current() {
        Some(None) => "Working…".to_owned(),
        Some(Some(Err(message))) => message,
        _ => String::new(),
    };
    view! {
        <p class="row">
            <button on:click=ask>"Find the inputs that matter most"</button>
            <span role="status">{status}</span>
        </p>
        <Panels panels />
    }
}
