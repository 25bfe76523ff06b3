//! The page and its workers. Nothing here knows a formula.

mod browser;
mod components;
mod route;
mod state;
mod views;
mod workers;

pub use workers::serve as start_worker;

pub fn start_page() {
    std::panic::set_hook(Box::new(|panic| {
        leptos::logging::error!("{panic}");
        browser::set_status(
            "The page has stopped because of a fault in CHD Impact. Reload it: your work is saved.",
        );
    }));
    browser::set_status("");
    leptos::mount::mount_to_body(views::Page);
}
