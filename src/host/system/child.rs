//! Runs an outside program, such as the solver, so that it does not outlive the phrase that started it.

use crate::host::Poll;
use crate::source::Result;
use std::io;
use std::process::{Child, Command, ExitStatus, Stdio};
use std::time::{Duration, Instant};

/// How often a running program is looked at.
const POLLING_INTERVAL: Duration = Duration::from_millis(2);

/// A program that has been started. Dropping this ends the program, and whatever it has started itself.
pub(super) struct Running {
    child: Child,
    _guard: Option<Guard>,
}

/// How waiting for a program has ended.
pub(super) enum Waited {
    Ended(ExitStatus),
    /// The program is still running.
    GaveUp {
        after: Duration,
    },
    /// The system cannot tell what has become of it.
    Lost(io::Error),
}

impl Running {
    pub fn start(command: &mut Command) -> io::Result<Running> {
        let guard = Guard::over(command);
        let child = command.spawn()?;
        Ok(Running { child, _guard: guard })
    }

    /// Waits until the program ends, `poll` fails, or `should_give_up` says so. That gets the time waited so far.
    pub fn wait(&mut self, poll: Poll, should_give_up: impl Fn(Duration) -> bool) -> Result<Waited> {
        let started = Instant::now();
        loop {
            poll()?;
            match self.child.try_wait() {
                Ok(Some(status)) => return Ok(Waited::Ended(status)),
                Ok(None) => {}
                Err(error) => return Ok(Waited::Lost(error)),
            }
            let time_taken = started.elapsed();
            if should_give_up(time_taken) {
                return Ok(Waited::GaveUp { after: time_taken });
            }
            std::thread::sleep(POLLING_INTERVAL);
        }
    }
}

impl Drop for Running {
    fn drop(&mut self) {
        // If these fail, the program has ended already.
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}

/// A shell that waits for its input to close, and then kills its process group. The input closes even if oolam is
/// killed, and so has no chance to clean up.
struct Guard {
    shell: Child,
}

impl Guard {
    /// Starts the shell, and makes the program join its process group. Without a shell, the program runs unguarded.
    #[cfg(unix)]
    fn over(program: &mut Command) -> Option<Guard> {
        use std::os::unix::process::CommandExt;
        let shell = Command::new("/bin/sh")
            .args(["-c", "read line; kill -s KILL 0"])
            .process_group(0)
            .stdin(Stdio::piped())
            .stdout(Stdio::null())
            .stderr(Stdio::null())
            .spawn()
            .ok()?;
        program.process_group(shell.id() as i32);
        Some(Guard { shell })
    }

    #[cfg(not(unix))]
    fn over(_: &mut Command) -> Option<Guard> {
        None
    }
}

impl Drop for Guard {
    fn drop(&mut self) {
        // Waiting closes its input first, which sets it off.
        let _ = self.shell.wait();
    }
}
