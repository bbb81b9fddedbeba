//! Standard output and standard error.

use crate::session::{Sink, Summary};
use std::io::{ErrorKind, IsTerminal, Write};

pub(super) struct Console {
    pub json: bool,
}

/// Prints a line. If nobody is reading any more, the program ends quietly.
pub(super) fn print(text: &str) {
    match std::io::stdout().write_all(format!("{text}\n").as_bytes()) {
        Ok(()) => {}
        Err(error) if error.kind() == ErrorKind::BrokenPipe => std::process::exit(0),
        Err(error) => {
            print_error(&format!("error[io]: cannot write to standard output: {error}"));
            std::process::exit(2);
        }
    }
}

pub(super) fn print_error(text: &str) {
    // There is nowhere left to report a failure to.
    let _ = std::io::stderr().write_all(format!("{text}\n").as_bytes());
}

impl Sink for Console {
    fn output(&mut self, text: &str) {
        if !self.json {
            print(text);
        }
    }

    fn diagnostic(&mut self, text: &str) {
        if !self.json {
            // The terminal has just echoed `^C` on this line.
            let follows_echo = text.contains("error[interrupted]") && std::io::stderr().is_terminal();
            print_error(&format!("{}{text}", if follows_echo { "\n" } else { "" }));
        }
    }

    fn answered(&mut self, summary: Summary) {
        if self.json {
            print(&summary.json);
        }
    }
}
