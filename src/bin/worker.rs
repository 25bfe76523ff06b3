//! The worker that answers every question, built for speed.

fn main() {
    #[cfg(target_arch = "wasm32")]
    chd_impact::worker::serve_analyses();
}
