//! The command line.

fn main() -> std::process::ExitCode {
    chd_impact::cli::main()
}
