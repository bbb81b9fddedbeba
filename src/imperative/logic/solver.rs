//! Runs the SMT solver as a child process.

use crate::source::{Result, limits, wording};
use std::io::{self, Read, Seek, Write};
use std::process::{Child, Command, Stdio};
use std::time::{Duration, Instant};
use std::{ffi::OsString, fs::File, path::Path};

const TIME_LIMIT: Duration = Duration::from_secs(5);
const LONGEST_ANSWER: u64 = 1 << 20;

/// Why the solver gave no usable answer.
pub(super) struct Silence {
    pub reason: String,
    pub is_missing: bool,
}

impl Silence {
    pub fn because(reason: impl Into<String>) -> Silence {
        Silence { reason: reason.into(), is_missing: false }
    }
}

/// Ends the solver, and whatever it has started, on every way out.
struct Running(Child);

impl Drop for Running {
    fn drop(&mut self) {
        #[cfg(unix)]
        let _ = rustix::process::kill_process_group(
            rustix::process::Pid::from_child(&self.0),
            rustix::process::Signal::KILL,
        );
        let _ = self.0.kill();
        let _ = self.0.wait();
    }
}

/// Files take the place of pipes, so that a solver that neither reads nor stops writing cannot block us.
fn start(program: &OsString, script: &str) -> io::Result<(Running, File)> {
    let (mut input, output) = (tempfile::tempfile()?, tempfile::tempfile()?);
    input.write_all(script.as_bytes())?;
    input.rewind()?;
    let mut command = Command::new(program);
    // Z3 has to be told to read its input. Its own time limit ends it even if we are killed.
    let name = Path::new(program).file_name().unwrap_or_default().to_string_lossy();
    if !["cvc", "yices", "mathsat"].iter().any(|other| name.starts_with(other)) {
        command.args(["-in", &format!("-T:{}", 2 * TIME_LIMIT.as_secs())]);
    }
    #[cfg(unix)]
    std::os::unix::process::CommandExt::process_group(&mut command, 0);
    let child = command.stdin(input).stdout(output.try_clone()?).stderr(Stdio::null()).spawn()?;
    Ok((Running(child), output))
}

/// What the solver prints for `script`. The outer error is Ctrl-C.
pub(super) fn ask(script: &str) -> Result<Result<String, Silence>> {
    let program =
        std::env::var_os("OOLAM_SMT").filter(|name| !name.is_empty()).unwrap_or_else(|| "z3".into());
    let solver = format!("the solver `{}`", program.to_string_lossy());
    let silent = |what: &str| Ok(Err(Silence::because(format!("{solver} {what}"))));
    let (mut running, mut output) = match start(&program, script) {
        Ok(started) => started,
        Err(error) if error.kind() == io::ErrorKind::NotFound => {
            return Ok(Err(Silence { reason: format!("{solver} was not found"), is_missing: true }));
        }
        Err(error) => return silent(&format!("could not be started: {error}")),
    };
    let started = Instant::now();
    let status = loop {
        limits::poll()?;
        match running.0.try_wait() {
            Ok(Some(status)) => break status,
            Err(error) => return silent(&format!("was lost: {error}")),
            _ if started.elapsed() > TIME_LIMIT => {
                return silent(&format!(
                    "gave no answer within its time limit of {} s",
                    TIME_LIMIT.as_secs()
                ));
            }
            _ if output.metadata().is_ok_and(|file| file.len() > LONGEST_ANSWER) => {
                return silent("does not stop writing");
            }
            _ => std::thread::sleep(Duration::from_millis(2)),
        }
    };
    let mut bytes = Vec::new();
    if let Err(error) = output.rewind().and_then(|()| output.take(LONGEST_ANSWER).read_to_end(&mut bytes)) {
        return silent(&format!("left an answer that cannot be read: {error}"));
    }
    let answer = String::from_utf8_lossy(&bytes).trim().to_string();
    match answer.lines().find(|line| line.contains("(error")) {
        Some(line) => silent(&format!("reported `{}`", wording::shorten(line, 120))),
        None if !status.success() => silent(&format!("ended with {status}")),
        None => Ok(Ok(answer)),
    }
}
