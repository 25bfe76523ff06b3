//! Any bytes, as a parameter table and as a download.
#![no_main]

libfuzzer_sys::fuzz_target!(init: allow_workbook_panics(), |bytes: &[u8]| {
    drop(chd_impact::Scenario::default().add_table("file", bytes));
    chd_impact::fuzz_download(bytes);
});

/// The workbook parser's own panics are caught by the product, and become refusals.
fn allow_workbook_panics() {
    let abort = std::panic::take_hook();
    std::panic::set_hook(Box::new(move |panic| {
        if !panic.location().is_some_and(|place| ["calamine", "cfb"].iter().any(|name| place.file().contains(name))) {
            abort(panic);
        }
    }));
}
