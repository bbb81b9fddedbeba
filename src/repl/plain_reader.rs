//! Reads lines where the terminal cannot edit them, as in Emacs.

use super::console;
use crate::limits::Interrupt;
use rustyline::error::ReadlineError;
use std::io::{self, IsTerminal};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::time::Duration;

pub(super) struct PlainReader {
    /// Another thread reads, so that Ctrl-C need not wait for a line.
    lines: Receiver<rustyline::Result<String>>,
    next: Option<rustyline::Result<String>>,
    interrupt: Interrupt,
}

impl PlainReader {
    /// Where the line editor would write its prompt to standard output and overlook Ctrl-C.
    pub fn is_needed() -> bool {
        let name = std::env::var("TERM").unwrap_or_default().to_lowercase();
        ["dumb", "cons25", "emacs"].contains(&name.as_str())
            || (!io::stdout().is_terminal() && console::open_terminal().is_none())
    }

    pub fn new(interrupt: Interrupt) -> PlainReader {
        let (sender, lines) = mpsc::sync_channel(0);
        let read = || Ok(io::stdin().lines().next().ok_or(ReadlineError::Eof)??);
        std::thread::spawn(move || while sender.send(read()).is_ok() {});
        PlainReader { lines, next: None, interrupt }
    }

    pub fn read(&mut self, prompt: &str) -> rustyline::Result<String> {
        console::show_to_user(prompt);
        loop {
            if self.interrupt.is_triggered() {
                self.interrupt.clear();
                console::show_to_user("\n");
                return Err(ReadlineError::Interrupted);
            }
            if let Some(line) = self.next.take() {
                return line.inspect_err(|_| console::show_to_user("\n"));
            }
            self.next = match self.lines.recv_timeout(Duration::from_millis(20)) {
                Err(RecvTimeoutError::Disconnected) => Some(Err(ReadlineError::Eof)),
                received => received.ok(),
            };
        }
    }
}
