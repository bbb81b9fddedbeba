//! Runs the SMT solver as a child process.

use super::child::Running;
use crate::host::{Silence, SolverLimits};
use crate::source::{Result, wording};
use std::io::{self, Read, Seek, Write};
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};
use std::{fs::File, path::Path};

const LONGEST_ANSWER: u64 = 1 << 20;

/// Files take the place of pipes, so that a solver that neither reads nor stops writing cannot block us.
fn scratch_files(script: &str) -> io::Result<[File; 2]> {
    let (mut input, output) = (tempfile::tempfile()?, tempfile::tempfile()?);
    input.write_all(script.as_bytes())?;
    input.rewind()?;
    Ok([input, output])
}

fn start(program: &Path, most: SolverLimits, input: File, output: &File) -> io::Result<Running> {
    let mut command = Command::new(program);
    // Z3 has to be told to read its input. Its own time limit ends it where there is no guard.
    let name = program.file_name().unwrap_or_default().to_string_lossy();
    if !["cvc", "yices", "mathsat"].iter().any(|other| name.starts_with(other)) {
        command.args(["-in", &format!("-T:{}", 2 * most.time.as_secs())]);
        command.args((most.bytes < usize::MAX).then(|| format!("-memory:{}", most.bytes >> 20)));
    }
    Running::start(command.stdin(input).stdout(output.try_clone()?).stderr(Stdio::null()))
}

/// What `program` prints for `script`. The outer error is that of `poll`.
pub(super) fn ask(
    program: &Path,
    script: &str,
    most: SolverLimits,
    poll: &dyn Fn() -> Result<()>,
) -> Result<Result<String, Silence>> {
    let silence = |what: &str| Silence::because(format!("the solver `{}` {what}", program.display()));
    let silent = |what: &str| Ok(Err(silence(what)));
    let [input, mut output] = match scratch_files(script) {
        Ok(files) => files,
        Err(error) => {
            let (folder, cause) = (std::env::temp_dir(), wording::cause(&error));
            let problem =
                format!("needs a temporary file, but none can be made in `{}`: {cause}", folder.display());
            return Ok(Err(Silence {
                advice: Some("name a writable folder in TMPDIR"),
                ..silence(&problem)
            }));
        }
    };
    let mut running = match start(program, most, input, &output) {
        Ok(running) => running,
        Err(error)
            if error.kind() == io::ErrorKind::NotFound
                && program.components().count() > 1
                && program.is_file() =>
        {
            return silent("could not be started: the interpreter that it names was not found");
        }
        Err(error) if error.kind() == io::ErrorKind::NotFound => {
            let advice =
                Some("install Z3 (`apt install z3`, `brew install z3`), or name a solver in OOLAM_SMT");
            return Ok(Err(Silence { advice, ..silence("was not found") }));
        }
        Err(error) => return silent(&format!("could not be started: {}", wording::cause(&error))),
    };
    let started = Instant::now();
    let status = loop {
        poll()?;
        match running.child.try_wait() {
            Ok(Some(status)) => break status,
            Err(error) => return silent(&format!("was lost: {error}")),
            _ if started.elapsed() > most.time => {
                return Ok(Err(Silence { may_pass: true, ..silence(&most.exceeded()) }));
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
    match Silence::complaint_in(&answer) {
        Some(complaint) => silent(&complaint),
        None if !status.success() => silent(&format!("ended with {status}")),
        None => Ok(Ok(answer)),
    }
}
