//! Standard input that is no terminal.
//!
//! Whether a phrase has ended may depend on the next line. So a phrase at the end of what has arrived waits a
//! moment for more, and then runs: a file that is piped in reads as that file, and a program that writes one
//! phrase and waits for the answer gets it.

use super::{console::Console, exit::Status};
use crate::lexer::Ending;
use crate::session::{Input, Session};
use crate::source::{Diagnostic, Origin, decode};
use std::io::{self, Read};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::time::Duration;

const PATIENCE: Duration = Duration::from_millis(50);
const CHUNK_BYTES: usize = 1 << 16;

fn read_in_background() -> Receiver<io::Result<Vec<u8>>> {
    let (sender, receiver) = mpsc::sync_channel(16);
    std::thread::spawn(move || {
        let mut buffer = vec![0; CHUNK_BYTES];
        loop {
            match io::stdin().read(&mut buffer) {
                Ok(0) => return,
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                read => {
                    if sender.send(read.map(|length| buffer[..length].to_vec())).is_err() {
                        return;
                    }
                }
            }
        }
    });
    receiver
}

/// How many of `bytes` make whole lines. A final CR may be half a CRLF, and UTF-16 is only read at its end.
fn whole_lines(bytes: &[u8]) -> usize {
    let settled = bytes.strip_suffix(b"\r").unwrap_or(bytes);
    let last_break = settled.iter().rposition(|byte| matches!(byte, b'\n' | b'\r'));
    last_break.filter(|_| decode::utf16_encoding(bytes).is_none()).map_or(0, |position| position + 1)
}

pub(super) fn run(session: &mut Session, console: &mut Console) -> Status {
    let chunks = read_in_background();
    let (mut bytes, mut held, mut total, mut first_line) = (Vec::new(), String::new(), 0, 1);
    let (mut status, mut ending) = (Status::Success, Ending::Paused);
    while ending != Ending::Final && !session.has_quit && status != Status::Interrupted {
        let is_waiting = ending == Ending::Streaming && !(held.is_empty() && bytes.is_empty());
        let received = chunks.recv_timeout(PATIENCE);
        if session.interrupt().is_triggered() {
            return Status::Interrupted;
        } else if !is_waiting && matches!(received, Err(RecvTimeoutError::Timeout)) {
            continue;
        }
        let problem = match received {
            Ok(Ok(chunk)) => {
                (total, ending) = (total + chunk.len(), Ending::Streaming);
                bytes.extend(chunk);
                (total > decode::SOURCE_BYTES).then(|| decode::too_large("standard input"))
            }
            Ok(Err(error)) => Some(Diagnostic::io("read", "standard input", &error)),
            Err(reason) => {
                ending = if reason == RecvTimeoutError::Timeout { Ending::Paused } else { Ending::Final };
                None
            }
        };
        if let Some(error) = problem {
            return Status::of_unreadable(session.report(error, console).kind);
        }
        // Reading a long phrase again for every chunk would take quadratic time.
        if ending == Ending::Streaming && held.len() > CHUNK_BYTES.max(bytes.len()) {
            continue;
        }
        let length = if ending == Ending::Final { bytes.len() } else { whole_lines(&bytes) };
        held += &decode::characters(&bytes[..length]);
        bytes.drain(..length);
        let origin = Origin::Script("stdin".into());
        let outcome = session.feed(Input { origin, first_line, ending, ..Input::typed(&held) }, console);
        status = status.max(outcome.failure.map_or(Status::Success, |error| Status::of_failure(error.kind)));
        (held, first_line) = (outcome.held, first_line + outcome.lines_done);
    }
    session.end_dialogue(console);
    status
}
