//! The worker that reads and writes files, fetched when one is.

fn main() {
    #[cfg(target_arch = "wasm32")]
    chd_impact::worker::serve_files();
}
