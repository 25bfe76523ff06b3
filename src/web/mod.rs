//! The page. It holds no model and knows no formula: it sends edits to a worker, and draws what comes back.

mod actions;
mod blocks;
mod browser;
mod chapters;
mod desk;
mod draws;
mod files;
mod frame;
mod state;
mod waiting;
mod workers;

pub fn start_page() {
    std::panic::set_hook(Box::new(|panic| {
        leptos::logging::error!("{panic}");
        browser::set_status(
            "The page has stopped because of a fault in CHD Impact. Reload it: your work is saved.",
        );
    }));
    leptos::mount::mount_to_body(frame::page);
}
