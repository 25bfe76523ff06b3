fn main() {
    #[cfg(target_arch = "wasm32")]
    chd_impact::web::start_page();
}
