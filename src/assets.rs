//! Bundled tables. The command line and the library carry them; the page fetches each when it is first needed.

use crate::problem::Problem;

#[cfg(not(target_arch = "wasm32"))]
pub fn text(name: &str) -> Result<&'static str, Problem> {
    static FILES: &[(&str, &str)] = include!(concat!(env!("OUT_DIR"), "/assets.rs"));
    let found = FILES.iter().find(|(file, _)| *file == name).map(|(_, text)| *text);
    found.ok_or_else(|| Problem::new(format!("this version lacks {name}"), "Update CHD Impact."))
}

#[cfg(target_arch = "wasm32")]
thread_local! {
    static SUPPLIED: std::cell::RefCell<Vec<(String, &'static str)>> = Default::default();
}

#[cfg(target_arch = "wasm32")]
pub fn text(name: &str) -> Result<&'static str, Problem> {
    let found =
        SUPPLIED.with_borrow(|files| files.iter().find(|(file, _)| file == name).map(|(_, text)| *text));
    found.ok_or_else(|| {
        let problem = Problem::new(
            format!("the bundled table {name} did not arrive whole"),
            "Check the connection, and that no sign-in page is in the way. Then try again.",
        );
        problem.of_kind(crate::problem::ProblemKind::NotLoaded(name.to_owned()))
    })
}

/// Keeps a fetched file for as long as the worker lives.
#[cfg(target_arch = "wasm32")]
pub fn supply(name: String, text: String) {
    SUPPLIED.with_borrow_mut(|files| files.push((name, text.leak())));
}
