//! How the program ends, and what Ctrl-C has to do with that.
//!
//! Ctrl-C always stops the running phrase. At the prompt that is all. Anywhere else, the program then reports the
//! interruption and ends by the signal, as a shell expects.

use crate::limits::Interrupt;
use crate::source::ErrorKind;
use std::sync::atomic::{AtomicBool, Ordering::SeqCst};
use std::{process::ExitCode, time::Duration};

/// The exit status. Of several, the greatest counts.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Status {
    Success = 0,
    /// A phrase or a test has failed, or an answer is not right.
    Failure = 1,
    /// A file, a sheet or an option could not be used at all.
    Unusable = 2,
    /// What a shell reports for SIGINT.
    Interrupted = 130,
    /// What a shell reports for SIGPIPE.
    BrokenPipe = 141,
}

impl Status {
    /// For the error of a phrase.
    pub fn of_failure(kind: ErrorKind) -> Status {
        if kind == ErrorKind::Interrupted { Status::Interrupted } else { Status::Failure }
    }

    /// For an error that kept a file from being read.
    pub fn of_unreadable(kind: ErrorKind) -> Status {
        if kind == ErrorKind::Io { Status::Unusable } else { Status::of_failure(kind) }
    }

    pub fn exit_now(self) -> ! {
        std::process::exit(self as i32)
    }

    /// What `main` should return. After a Ctrl-C that ends the program, this does not return.
    pub fn exit_code(self) -> ExitCode {
        if IS_ENDING.load(SeqCst) {
            die_of_interrupt();
        }
        ExitCode::from(self as u8)
    }
}

/// How long the program has to report an interruption. It may be waiting for a pipe, and never get to.
const TIME_TO_REPORT: Duration = Duration::from_secs(1);

static SURVIVES_CTRL_C: AtomicBool = AtomicBool::new(false);
/// Ctrl-C has been pressed, and the program is to end because of it.
static IS_ENDING: AtomicBool = AtomicBool::new(false);

/// Makes Ctrl-C trigger the returned interrupt, and then end the program.
pub(super) fn catch_ctrl_c() -> Interrupt {
    let interrupt = Interrupt::default();
    let handle = interrupt.clone();
    // This fails if the signal is ignored or an embedding program has a handler. Ctrl-C then keeps that meaning.
    let _ = ctrlc::try_set_handler(move || on_ctrl_c(&handle));
    interrupt
}

/// After this call, Ctrl-C leads back to the prompt, and does not end the program.
pub(super) fn survive_ctrl_c() {
    SURVIVES_CTRL_C.store(true, SeqCst);
}

/// This runs on a thread of its own.
fn on_ctrl_c(interrupt: &Interrupt) {
    let is_ending = !SURVIVES_CTRL_C.load(SeqCst);
    IS_ENDING.store(is_ending, SeqCst);
    interrupt.trigger();
    if is_ending {
        std::thread::sleep(TIME_TO_REPORT);
        die_of_interrupt();
    }
}

/// A shell that runs oolam in a loop only leaves that loop if the signal itself has ended the program.
fn die_of_interrupt() -> ! {
    #[cfg(unix)]
    let _ = signal_hook::low_level::emulate_default_handler(signal_hook::consts::SIGINT);
    Status::Interrupted.exit_now()
}
