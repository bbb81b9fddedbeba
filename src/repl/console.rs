//! Standard output, standard error and the terminal.
//!
//! Results go to standard output, and errors and warnings to standard error. What is neither, such as a prompt, goes to
//! the terminal, so that `oolam > log` leaves only results in the log.

use super::exit::Status;
use crate::reply::Reply;
use crate::session::{FrontEnd, Session, Stream};
use crate::settings::Settings;
use crate::source::{Result, wording};
use std::fs::File;
use std::io::{ErrorKind, IsTerminal, Write, stderr, stdout};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum ReplyFormat {
    Text,
    /// One object a line, all on standard output.
    Json,
}

/// The front end that prints what a session answers.
pub(super) struct Console {
    pub format: ReplyFormat,
    /// The name of the file that is running, if it is one of several. Each JSON object then names it.
    pub current_file: Option<String>,
    shows_successes: bool,
}

impl Console {
    pub fn new(format: ReplyFormat) -> Console {
        Console { format, current_file: None, shows_successes: true }
    }

    pub fn for_errors_only(format: ReplyFormat) -> Console {
        Console { format, current_file: None, shows_successes: false }
    }
}

impl FrontEnd for Console {
    fn shows_text(&self) -> bool {
        self.format == ReplyFormat::Text
    }

    fn print(&mut self, stream: Stream, text: &str) {
        match stream {
            Stream::Output | Stream::Warning if !self.shows_successes => {}
            Stream::Output => print(text),
            // The terminal has just echoed `^C` on this line, so the error starts on the next.
            Stream::Error if text.contains("error[interrupted]") && stderr().is_terminal() => {
                print_error(&format!("\n{text}"));
            }
            Stream::Warning | Stream::Error => print_error(text),
        }
    }

    fn conclude(&mut self, reply: &Reply, session: &Session) -> Result<()> {
        let is_shown = self.shows_successes || reply.error.is_some();
        if self.format == ReplyFormat::Json && is_shown {
            let json = reply.json(&session.settings, &session.sources, self.current_file.as_deref())?;
            print(&json);
        }
        Ok(())
    }
}

/// Prints a line. If nobody is reading any more, the program ends quietly.
pub(super) fn print(text: &str) {
    match stdout().write_all(format!("{text}\n").as_bytes()) {
        Ok(()) => {}
        Err(error) if error.kind() == ErrorKind::BrokenPipe => Status::BrokenPipe.exit_now(),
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

/// Shows what is no result, such as a prompt. Nothing is lost if that fails.
pub(super) fn show_to_user(text: &str) {
    let mut screen: Box<dyn Write> = if stdout().is_terminal() {
        Box::new(stdout())
    } else if let Some(terminal) = open_terminal() {
        Box::new(terminal)
    } else {
        Box::new(stderr())
    };
    let _ = screen.write_all(text.as_bytes()).and_then(|()| screen.flush());
}

/// The terminal itself, wherever the output has been sent.
pub(super) fn open_terminal() -> Option<File> {
    let device = if cfg!(windows) { "CONOUT$" } else { "/dev/tty" };
    File::options().write(true).open(device).ok()
}

/// The width of standard output if it is a terminal, but no less than the settings allow.
pub(super) fn terminal_width() -> Option<usize> {
    let (terminal_size::Width(columns), _) = terminal_size::terminal_size_of(stdout())?;
    Some(usize::from(columns).max(*Settings::WIDTHS.start()))
}

/// Whether all output goes to a terminal that has colours, and the user has not turned them off.
pub(super) fn is_color_welcome() -> bool {
    let is_declined = std::env::var_os("NO_COLOR").is_some_and(|value| !value.is_empty());
    let is_dumb = std::env::var_os("TERM").is_some_and(|name| name == "dumb");
    stdout().is_terminal() && stderr().is_terminal() && !is_declined && !is_dumb
}
