//! An outside program that does not outlive the phrase that started it.

use std::io;
use std::process::{Child, Command, Stdio};

/// Ends the program, and whatever it has started, on every way out.
pub(super) struct Running {
    pub child: Child,
    _guard: Option<Guard>,
}

/// A shell that kills its process group once its input closes, which happens even if oolam is killed.
struct Guard(Child);

impl Running {
    pub fn start(command: &mut Command) -> io::Result<Running> {
        let _guard = Guard::over(command);
        Ok(Running { child: command.spawn()?, _guard })
    }
}

impl Guard {
    #[cfg(unix)]
    fn over(program: &mut Command) -> Option<Guard> {
        use std::os::unix::process::CommandExt;
        let mut shell = Command::new("/bin/sh");
        shell.args(["-c", "read line; kill -s KILL 0"]).process_group(0);
        let shell = shell.stdin(Stdio::piped()).stdout(Stdio::null()).stderr(Stdio::null()).spawn().ok()?;
        program.process_group(shell.id() as i32);
        Some(Guard(shell))
    }

    #[cfg(not(unix))]
    fn over(_: &mut Command) -> Option<Guard> {
        None
    }
}

impl Drop for Guard {
    fn drop(&mut self) {
        // Waiting closes its input first.
        let _ = self.0.wait();
    }
}

impl Drop for Running {
    fn drop(&mut self) {
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}
