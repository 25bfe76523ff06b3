//! The worker that reads and writes files, fetched when one is. It is the JavaScript module's engine too, so it serves
//! only when it is told to.

#[cfg(target_arch = "wasm32")]
mod exports {
    use chd_impact::worker::{script, serve_files};
    use wasm_bindgen::prelude::*;

    #[wasm_bindgen]
    pub fn serve() {
        serve_files();
    }

    #[wasm_bindgen]
    pub fn run(options: JsValue) -> Result<JsValue, JsValue> {
        script::run(options)
    }

    #[wasm_bindgen]
    pub fn supply(name: String, text: String) {
        script::supply(name, text);
    }

    #[wasm_bindgen]
    pub fn welcome() -> Result<Vec<u8>, String> {
        script::welcome()
    }
}

fn main() {}
