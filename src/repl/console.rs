//! Standard output, standard error and the terminal.

use super::exit::Status;
use crate::reply::Reply;
use crate::session::{FrontEnd, Session, Stream};
use crate::source::{Result, wording};
use std::fs::File;
use std::io::{ErrorKind, IsTerminal, Write, stderr, stdout};

pub(super) struct Console {
    pub json: bool,
    /// The file in hand, if it is one of several.
    pub running: Option<String>,
    shows_successes: bool,
}

impl Console {
    pub fn new(json: bool) -> Console {
        Console { json, running: None, shows_successes: true }
    }

    pub fn for_errors_only(self) -> Console {
        Console { shows_successes: false, ..self }
    }
}

/// Prints a line. If nobody is reading any more, the program ends quietly.
pub(super) fn print(text: &str) {
    match stdout().write_all(format!("{text}\n").as_bytes()) {
        Ok(()) => {}
        Err(error) if error.kind() == ErrorKind::BrokenPipe => Status::Unheard.exit_now(),
        Err(error) => {
            print_error(&format!("error[io]: cannot write to standard output: {}", wording::cause(&error)));
            Status::Unusable.exit_now();
        }
    }
}

pub(super) fn print_error(text: &str) {
    // There is nowhere left to report a failure to.
    let _ = stderr().write_all(format!("{text}\n").as_bytes());
}

/// The terminal itself, wherever the output has been sent.
pub(super) fn open_terminal() -> Option<File> {
    File::options().write(true).open(if cfg!(windows) { "CONOUT$" } else { "/dev/tty" }).ok()
}

/// Shows what is no result, such as a prompt.
pub(super) fn show_to_user(text: &str) {
    let mut screen: Box<dyn Write> = if stdout().is_terminal() {
        Box::new(stdout())
    } else {
        open_terminal().map_or_else(|| Box::new(stderr()) as _, |terminal| Box::new(terminal) as _)
    };
    let _ = screen.write_all(text.as_bytes()).and_then(|()| screen.flush());
}

impl FrontEnd for Console {
    fn shows_text(&self) -> bool {
        !self.json
    }

    fn print(&mut self, stream: Stream, text: &str) {
        match stream {
            Stream::Output | Stream::Warning if !self.shows_successes => {}
            Stream::Output => print(text),
            // The terminal has just echoed `^C` on this line.
            Stream::Error if text.contains("error[interrupted]") && stderr().is_terminal() => {
                print_error(&format!("\n{text}"));
            }
            Stream::Warning | Stream::Error => print_error(text),
        }
    }

    fn conclude(&mut self, reply: &Reply, session: &Session) -> Result<()> {
        if self.json && (self.shows_successes || reply.error.is_some()) {
            print(&reply.json(&session.settings, &session.sources, self.running.as_deref())?);
        }
        Ok(())
    }
}
