//! Runs the SMT solver as a child process, once for each script.
//!
//! The user may name any program as the solver, so it may be missing, hang, or never stop writing. None of that is an
//! error of the phrase: it is a [`Silence`], which leaves the claim unproved.

use super::child::{Running, Waited};
use crate::host::{Poll, Silence, SolverLimits, SolverOutput};
use crate::source::{Result, wording};
use std::io::{self, Read, Seek, Write};
use std::process::{Command, ExitStatus, Stdio};
use std::{fs::File, path::Path};

/// In bytes.
const LONGEST_ANSWER: u64 = 1 << 20;

/// How the names of solvers start that do not take the options of Z3.
const OTHER_SOLVERS: [&str; 3] = ["cvc", "yices", "mathsat"];

pub(super) struct Solver<'a> {
    pub program: &'a Path,
    pub limits: SolverLimits,
}

/// Files take the place of pipes, so that a solver that neither reads nor stops writing cannot block oolam.
struct ScratchFiles {
    input: File,
    output: File,
}

impl ScratchFiles {
    fn new(script: &str) -> io::Result<ScratchFiles> {
        let mut input = tempfile::tempfile()?;
        let output = tempfile::tempfile()?;
        input.write_all(script.as_bytes())?;
        input.rewind()?;
        Ok(ScratchFiles { input, output })
    }
}

impl Solver<'_> {
    /// What the solver prints for `script`. This only fails with an error of `poll`.
    pub fn ask(&self, script: &str, poll: Poll) -> Result<SolverOutput> {
        let ScratchFiles { input, output } = match ScratchFiles::new(script) {
            Ok(files) => files,
            Err(error) => return Ok(Err(self.lacks_scratch_files(&error))),
        };
        let mut running = match self.start(input, &output) {
            Ok(running) => running,
            Err(error) => return Ok(Err(self.did_not_start(&error))),
        };
        let has_written_too_much = || output.metadata().is_ok_and(|file| file.len() > LONGEST_ANSWER);
        let waited =
            running.wait(poll, |time_taken| time_taken > self.limits.time || has_written_too_much())?;
        Ok(match waited {
            Waited::Ended(status) => self.read_answer(output, status),
            Waited::GaveUp { after } if after > self.limits.time => {
                Err(Silence { may_pass: true, ..self.silence(&self.limits.exceeded()) })
            }
            Waited::GaveUp { .. } => Err(self.silence("does not stop writing")),
            Waited::Lost(error) => Err(self.silence(&format!("was lost: {error}"))),
        })
    }

    fn start(&self, input: File, output: &File) -> io::Result<Running> {
        let mut command = Command::new(self.program);
        let name = self.program.file_name().unwrap_or_default().to_string_lossy();
        let is_z3 = !OTHER_SOLVERS.iter().any(|other| name.starts_with(other));
        if is_z3 {
            // Z3 has to be told to read its input.
            command.arg("-in");
            // Its own time limit ends it in case oolam is killed and no guard is there to do so.
            command.arg(format!("-T:{}", 2 * self.limits.time.as_secs()));
            if self.limits.bytes < usize::MAX {
                let mebibytes = self.limits.bytes >> 20;
                command.arg(format!("-memory:{mebibytes}"));
            }
        }
        let output = output.try_clone()?;
        Running::start(command.stdin(input).stdout(output).stderr(Stdio::null()))
    }

    fn read_answer(&self, output: File, status: ExitStatus) -> SolverOutput {
        let answer = match text_of(output) {
            Ok(answer) => answer,
            Err(error) => return Err(self.silence(&format!("left an answer that cannot be read: {error}"))),
        };
        if let Some(complaint) = Silence::complaint_in(&answer) {
            return Err(self.silence(&complaint));
        }
        if !status.success() {
            return Err(self.silence(&format!("ended with {status}")));
        }
        Ok(answer)
    }

    /// `problem` completes a sentence that starts with "the solver".
    fn silence(&self, problem: &str) -> Silence {
        Silence::because(format!("the solver `{}` {problem}", self.program.display()))
    }

    fn lacks_scratch_files(&self, error: &io::Error) -> Silence {
        let folder = std::env::temp_dir();
        let cause = wording::cause(error);
        let problem =
            format!("needs a temporary file, but none can be made in `{}`: {cause}", folder.display());
        Silence { advice: Some("name a writable folder in TMPDIR"), ..self.silence(&problem) }
    }

    fn did_not_start(&self, error: &io::Error) -> Silence {
        if error.kind() != io::ErrorKind::NotFound {
            return self.silence(&format!("could not be started: {}", wording::cause(error)));
        }
        // The system also says "not found" of a script whose `#!` line names a missing program.
        let is_path = self.program.components().count() > 1;
        if is_path && self.program.is_file() {
            return self.silence("could not be started: the interpreter that it names was not found");
        }
        let advice = "install Z3 (`apt install z3`, `brew install z3`), or name a solver in OOLAM_SMT";
        Silence { advice: Some(advice), ..self.silence("was not found") }
    }
}

fn text_of(mut output: File) -> io::Result<String> {
    let mut bytes = Vec::new();
    output.rewind()?;
    output.take(LONGEST_ANSWER).read_to_end(&mut bytes)?;
    Ok(String::from_utf8_lossy(&bytes).trim().to_string())
}
