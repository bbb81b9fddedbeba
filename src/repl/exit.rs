//! How the program ends, and what Ctrl-C has to do with that.

use crate::limits::Interrupt;
use crate::source::ErrorKind;
use std::sync::atomic::{AtomicBool, Ordering::SeqCst};
use std::{process::ExitCode, time::Duration};

/// The exit status. The worst one counts. The last two are what a shell reports for SIGINT and SIGPIPE.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Status {
    Success = 0,
    Failure = 1,
    Unusable = 2,
    Interrupted = 130,
    Unheard = 141,
}

impl Status {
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

    pub fn exit_code(self) -> ExitCode {
        if IS_ENDING.load(SeqCst) {
            die_of_interrupt();
        }
        ExitCode::from(self as u8)
    }
}

/// How long the program has to report an interruption. It may be waiting for a pipe, and never get to.
const GRACE: Duration = Duration::from_secs(1);

static IS_AT_PROMPT: AtomicBool = AtomicBool::new(false);
static IS_ENDING: AtomicBool = AtomicBool::new(false);

/// Ctrl-C now stops the running phrase, and then the program.
pub(super) fn catch_ctrl_c() -> Interrupt {
    let interrupt = Interrupt::default();
    let handle = interrupt.clone();
    // This fails if the signal is ignored or the host has a handler, and Ctrl-C then keeps that meaning.
    let _ = ctrlc::try_set_handler(move || {
        let is_ending = !IS_AT_PROMPT.load(SeqCst);
        IS_ENDING.store(is_ending, SeqCst);
        handle.trigger();
        if is_ending {
            std::thread::sleep(GRACE);
            die_of_interrupt();
        }
    });
    interrupt
}

/// From now on, Ctrl-C leads back to the prompt.
pub(super) fn survive_ctrl_c() {
    IS_AT_PROMPT.store(true, SeqCst);
}

/// A shell only leaves its loop if the signal itself has ended us.
fn die_of_interrupt() -> ! {
    #[cfg(unix)]
    let _ = signal_hook::low_level::emulate_default_handler(signal_hook::consts::SIGINT);
    Status::Interrupted.exit_now()
}
