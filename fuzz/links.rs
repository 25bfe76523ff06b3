//! Any text as a link, and any bytes as a link's content, which its checksum would otherwise hide.
#![no_main]

use base64::Engine;
use base64::engine::general_purpose::URL_SAFE_NO_PAD;
use chd_impact::Scenario;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    drop(Scenario::from_link(&String::from_utf8_lossy(bytes)));
    let link = format!("#v1.{}", URL_SAFE_NO_PAD.encode(miniz_oxide::deflate::compress_to_vec_zlib(bytes, 0)));
    if let Ok(scenario) = Scenario::from_link(&link) {
        Scenario::from_link(&scenario.to_link()).expect("what opens can be shared again");
    }
});
