//! The small worker that gives a link its first answer.

fn main() {
    #[cfg(target_arch = "wasm32")]
    chd_impact::worker::serve_first();
}
