//! Makes a PDF by running `pdflatex` in a temporary folder, so that its auxiliary files end up nowhere else.

use super::child::{Running, Waited};
use crate::host::Poll;
use crate::source::{Diagnostic, ErrorKind, Result, wording};
use std::io;
use std::path::Path;
use std::process::{Command, ExitStatus, Stdio};
use std::time::Duration;

const LONGEST_RUN: Duration = Duration::from_secs(120);

/// The PDF of a LaTeX document.
pub(super) fn compile(document: &str, poll: Poll) -> Result<Vec<u8>> {
    let folder = tempfile::tempdir().map_err(lacks_folder)?;
    std::fs::write(folder.path().join("proof.tex"), document).map_err(lacks_folder)?;
    let status = run_in(folder.path(), poll)?;
    if !status.success() {
        let log = std::fs::read(folder.path().join("proof.log")).unwrap_or_default();
        return Err(complaint(&String::from_utf8_lossy(&log), status));
    }
    std::fs::read(folder.path().join("proof.pdf")).map_err(|_| failure("has made no PDF"))
}

/// `problem` completes a sentence that starts with "`pdflatex`".
fn failure(problem: &str) -> Diagnostic {
    Diagnostic::new(ErrorKind::Io, format!("`pdflatex` {problem}"))
}

fn lacks_folder(error: io::Error) -> Diagnostic {
    failure(&format!("needs a temporary folder: {}", wording::cause(&error)))
}

fn start(folder: &Path) -> Result<Running> {
    let mut command = Command::new("pdflatex");
    command.args(["-no-shell-escape", "-interaction=nonstopmode", "-halt-on-error", "proof.tex"]);
    command.current_dir(folder).stdin(Stdio::null()).stdout(Stdio::null()).stderr(Stdio::null());
    Running::start(&mut command).map_err(|error| match error.kind() {
        io::ErrorKind::NotFound => failure("was not found, and a PDF needs it")
            .help("install TeX Live (`apt install texlive-science`, `brew install mactex`)"),
        _ => failure(&format!("could not be started: {}", wording::cause(&error))),
    })
}

fn run_in(folder: &Path, poll: Poll) -> Result<ExitStatus> {
    let mut running = start(folder)?;
    match running.wait(poll, |time_taken| time_taken >= LONGEST_RUN)? {
        Waited::Ended(status) => Ok(status),
        Waited::GaveUp { .. } => Err(failure(&format!("did not finish within {} s", LONGEST_RUN.as_secs()))),
        Waited::Lost(error) => Err(failure(&format!("was lost: {}", wording::cause(&error)))),
    }
}

/// TeX starts each error in its log with `!`.
fn complaint(log: &str, status: ExitStatus) -> Diagnostic {
    match log.lines().find_map(|line| line.strip_prefix("! ")) {
        Some(error) => failure(&format!("failed: {}", wording::shorten(error, 200))),
        None => failure(&format!("ended with {status}")),
    }
}
