//! Runs standard input when it is no terminal.
//!
//! Whether a phrase has ended may depend on the next line. So a phrase at the end of what has arrived waits a
//! moment for more, and then runs. A file that is piped in thus reads as that file, and a program that writes one
//! phrase and waits for the answer gets it.

use super::{console::Console, exit::Status};
use crate::lexer::Ending;
use crate::session::{Input, Session};
use crate::source::{Diagnostic, Origin, Result, decode};
use std::io::{self, Read};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, SyncSender};
use std::time::Duration;

/// How long a phrase waits for more input.
const PATIENCE: Duration = Duration::from_millis(50);
const CHUNK_BYTES: usize = 1 << 16;

type Chunk = io::Result<Vec<u8>>;

pub(super) fn run(session: &mut Session, console: &mut Console) -> Status {
    let chunks = read_in_background();
    let mut backlog = Backlog::new();
    let mut status = Status::Success;
    while backlog.ending != Ending::Final && !session.has_quit && status != Status::Interrupted {
        let received = chunks.recv_timeout(PATIENCE);
        if session.interrupt().is_triggered() {
            return Status::Interrupted;
        }
        match received {
            Ok(chunk) => {
                if let Err(error) = backlog.add(chunk) {
                    return Status::of_unreadable(session.report(error, console).kind);
                }
                if backlog.is_too_soon_to_read_again() {
                    continue;
                }
            }
            Err(RecvTimeoutError::Timeout) if backlog.is_waiting_for_more() => {
                backlog.ending = Ending::Paused
            }
            Err(RecvTimeoutError::Timeout) => continue,
            Err(RecvTimeoutError::Disconnected) => backlog.ending = Ending::Final,
        }
        status = status.max(backlog.run_what_is_complete(session, console));
    }
    session.end_dialogue(console);
    status
}

/// The input that has arrived, but has not run yet.
struct Backlog {
    /// The start of a phrase, which the session has seen and handed back.
    held: String,
    /// The number of the first line of `held`.
    first_line: usize,
    /// What follows `held`. The session has not seen it.
    new_bytes: Vec<u8>,
    /// Whether more is arriving, may arrive later, or never will.
    ending: Ending,
    /// How many bytes have arrived since the start.
    total_bytes: usize,
}

impl Backlog {
    fn new() -> Backlog {
        Backlog {
            held: String::new(),
            first_line: 1,
            new_bytes: Vec::new(),
            ending: Ending::Paused,
            total_bytes: 0,
        }
    }

    fn add(&mut self, chunk: Chunk) -> Result<()> {
        let bytes = chunk.map_err(|error| Diagnostic::io("read", "standard input", &error))?;
        self.total_bytes += bytes.len();
        if self.total_bytes > decode::SOURCE_BYTES {
            return Err(decode::too_large("standard input"));
        }
        self.new_bytes.extend(bytes);
        self.ending = Ending::Streaming;
        Ok(())
    }

    fn is_waiting_for_more(&self) -> bool {
        let is_empty = self.held.is_empty() && self.new_bytes.is_empty();
        self.ending == Ending::Streaming && !is_empty
    }

    /// Reading a long phrase again for every chunk would take quadratic time, so it waits until it has doubled.
    fn is_too_soon_to_read_again(&self) -> bool {
        self.held.len() > CHUNK_BYTES && self.held.len() > self.new_bytes.len()
    }

    fn run_what_is_complete(&mut self, session: &mut Session, console: &mut Console) -> Status {
        let length = if self.ending == Ending::Final {
            self.new_bytes.len()
        } else {
            length_of_whole_lines(&self.new_bytes)
        };
        self.held += &decode::characters(&self.new_bytes[..length]);
        self.new_bytes.drain(..length);
        let input = Input {
            origin: Origin::Script("stdin".into()),
            first_line: self.first_line,
            ending: self.ending,
            ..Input::typed(&self.held)
        };
        let outcome = session.feed(input, console);
        self.held = outcome.held;
        self.first_line += outcome.lines_done;
        match outcome.failure {
            Some(error) => Status::of_failure(error.kind),
            None => Status::Success,
        }
    }
}

/// How many of the bytes can be decoded already.
fn length_of_whole_lines(bytes: &[u8]) -> usize {
    // UTF-16 is only read once all of it has arrived.
    if decode::utf16_encoding(bytes).is_some() {
        return 0;
    }
    // A CR at the very end may be the first half of a CRLF.
    let settled = bytes.strip_suffix(b"\r").unwrap_or(bytes);
    match settled.iter().rposition(|byte| matches!(byte, b'\n' | b'\r')) {
        Some(last_break) => last_break + 1,
        None => 0,
    }
}

/// Reading blocks, so another thread does it. The channel closes at the end of the input.
fn read_in_background() -> Receiver<Chunk> {
    let (sender, receiver) = mpsc::sync_channel(16);
    std::thread::spawn(move || send_chunks(&sender));
    receiver
}

fn send_chunks(sender: &SyncSender<Chunk>) {
    let mut buffer = vec![0; CHUNK_BYTES];
    loop {
        let chunk = match io::stdin().read(&mut buffer) {
            Ok(0) => return,
            Ok(length) => Ok(buffer[..length].to_vec()),
            Err(error) if error.kind() == io::ErrorKind::Interrupted => continue,
            Err(error) => Err(error),
        };
        if sender.send(chunk).is_err() {
            return;
        }
    }
}
