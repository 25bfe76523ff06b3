//! Lists the files in `public/presets`, for `src/assets.rs` to embed.

use std::path::Path;
use std::{env, fs};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    println!("cargo::rerun-if-changed=public/presets");
    let mut entries = Vec::new();
    for file in fs::read_dir(Path::new(&env::var("CARGO_MANIFEST_DIR")?).join("public/presets"))? {
        let file = file?;
        entries.push(format!("({:?}, include_str!({:?})),", file.file_name(), file.path()));
    }
    entries.sort();
    Ok(fs::write(Path::new(&env::var("OUT_DIR")?).join("assets.rs"), format!("&[{}]", entries.concat()))?)
}
