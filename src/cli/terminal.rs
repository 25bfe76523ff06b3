//! Messages for the person at the terminal.

use std::io::{self, IsTerminal, Write};

/// Writes to standard error, which may be closed. Control characters in users' text are made harmless.
pub fn tell(message: impl ToString) {
    let message = message.to_string().replace(|c: char| c.is_control() && c != '\n', " ");
    let _ = writeln!(io::stderr(), "{message}");
}

/// A line that the next one overwrites.
pub fn show_progress(text: &str) {
    if io::stderr().is_terminal() {
        let _ = write!(io::stderr(), "\r{text:<30}\r");
    }
}
