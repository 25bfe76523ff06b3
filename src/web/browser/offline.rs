//! The service worker, which keeps the site for use without a network.

use leptos::prelude::*;
use wasm_bindgen::prelude::*;
use wasm_bindgen_futures::JsFuture;
use web_sys::{EventTarget, ServiceWorker, ServiceWorkerRegistration};

pub fn listen(target: &EventTarget, event: &str, handler: impl Fn() + 'static) {
    let handler = Closure::<dyn Fn()>::new(handler).into_js_value();
    drop(target.add_event_listener_with_callback(event, handler.unchecked_ref()));
}

pub fn is_installed() -> bool {
    let container = window().navigator().service_worker();
    !container.is_undefined() && container.controller().is_some()
}

/// Installs the site, and sets `update` when a newer version has been fetched and waits.
pub async fn install(update: RwSignal<Option<ServiceWorker>, LocalStorage>) -> Option<()> {
    let is_site = document().query_selector("link[rel=manifest]").ok().flatten().is_some();
    let container = Some(window().navigator().service_worker())
        .filter(|container| is_site && !container.is_undefined())?;
    let registration: ServiceWorkerRegistration =
        JsFuture::from(container.register("service-worker.js")).await.ok()?.dyn_into().ok()?;
    let offer = {
        let registration = registration.clone();
        move || {
            // The offer stands if another tab takes it up.
            if let Some(waiting) = registration.waiting().filter(|_| container.controller().is_some()) {
                update.set(Some(waiting));
            }
        }
    };
    offer();
    let watch = {
        let registration = registration.clone();
        move || {
            registration.installing().iter().for_each(|worker| listen(worker, "statechange", offer.clone()))
        }
    };
    watch();
    listen(&registration, "updatefound", watch);
    Some(())
}

/// Only this tab reloads. The others go on with their own version, whose files are kept.
pub fn activate(update: &ServiceWorker) {
    let (container, reload) = (window().navigator().service_worker(), || drop(window().location().reload()));
    if container.controller().as_ref() == Some(update) {
        return reload();
    }
    listen(&container, "controllerchange", reload);
    drop(update.post_message(&"activate".into()));
}
