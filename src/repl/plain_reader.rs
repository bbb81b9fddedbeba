//! Reads lines where the terminal cannot edit them, as in Emacs.
//!
//! `rustyline` has a fallback of its own for such terminals, but that writes its prompt to standard output and
//! overlooks Ctrl-C.

use super::console;
use crate::limits::Interrupt;
use rustyline::error::ReadlineError;
use std::io::{self, IsTerminal};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::time::Duration;

/// How often the reader looks for Ctrl-C while it waits.
const POLLING_INTERVAL: Duration = Duration::from_millis(20);

pub(super) struct PlainReader {
    /// Another thread reads, so that Ctrl-C need not wait for a line.
    lines: Receiver<rustyline::Result<String>>,
    /// A line that has arrived. If Ctrl-C came before it, it stays here for the next prompt.
    arrived: Option<rustyline::Result<String>>,
    interrupt: Interrupt,
}

impl PlainReader {
    /// Whether `rustyline` would use its fallback.
    pub fn is_needed() -> bool {
        let terminal_name = std::env::var("TERM").unwrap_or_default().to_lowercase();
        if ["dumb", "cons25", "emacs"].contains(&terminal_name.as_str()) {
            return true;
        }
        !io::stdout().is_terminal() && console::open_terminal().is_none()
    }

    pub fn new(interrupt: Interrupt) -> PlainReader {
        let (sender, lines) = mpsc::sync_channel(0);
        // The thread sends lines for as long as this reader exists.
        std::thread::spawn(move || while sender.send(read_line()).is_ok() {});
        PlainReader { lines, arrived: None, interrupt }
    }

    pub fn read(&mut self, prompt: &str) -> rustyline::Result<String> {
        console::show_to_user(prompt);
        let outcome = self.wait_for_line();
        if outcome.is_err() {
            // Nobody has pressed Enter, so the cursor still stands after the prompt.
            console::show_to_user("\n");
        }
        outcome
    }

    fn wait_for_line(&mut self) -> rustyline::Result<String> {
        loop {
            if self.interrupt.is_triggered() {
                self.interrupt.clear();
                return Err(ReadlineError::Interrupted);
            }
            if let Some(line) = self.arrived.take() {
                return line;
            }
            match self.lines.recv_timeout(POLLING_INTERVAL) {
                Ok(line) => self.arrived = Some(line),
                Err(RecvTimeoutError::Disconnected) => self.arrived = Some(Err(ReadlineError::Eof)),
                Err(RecvTimeoutError::Timeout) => {}
            }
        }
    }
}

fn read_line() -> rustyline::Result<String> {
    match io::stdin().lines().next() {
        Some(line) => line.map_err(ReadlineError::from),
        None => Err(ReadlineError::Eof),
    }
}
