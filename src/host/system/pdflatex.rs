//! Makes a PDF by running `pdflatex` in a temporary folder, so that its auxiliary files end up nowhere else.

use super::child::Running;
use crate::source::{Diagnostic, ErrorKind, Result, wording};
use std::io;
use std::path::Path;
use std::process::{Command, ExitStatus, Stdio};
use std::time::{Duration, Instant};

const LONGEST_RUN: Duration = Duration::from_secs(120);

/// The PDF of a LaTeX document. While `pdflatex` works, `poll` is asked whether to go on.
pub(super) fn compile(document: &str, poll: &dyn Fn() -> Result<()>) -> Result<Vec<u8>> {
    let unwritable =
        |error: io::Error| failure(&format!("needs a temporary folder: {}", wording::cause(&error)));
    let folder = tempfile::tempdir().map_err(unwritable)?;
    std::fs::write(folder.path().join("proof.tex"), document).map_err(unwritable)?;
    let status = wait_for(start(folder.path())?, poll)?;
    if !status.success() {
        let log = std::fs::read(folder.path().join("proof.log")).unwrap_or_default();
        return Err(complaint(&String::from_utf8_lossy(&log), status));
    }
    std::fs::read(folder.path().join("proof.pdf")).map_err(|_| failure("has made no PDF"))
}

fn failure(what: &str) -> Diagnostic {
    Diagnostic::new(ErrorKind::Io, format!("`pdflatex` {what}"))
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

fn wait_for(mut running: Running, poll: &dyn Fn() -> Result<()>) -> Result<ExitStatus> {
    let started = Instant::now();
    while started.elapsed() < LONGEST_RUN {
        poll()?;
        match running.child.try_wait() {
            Ok(Some(status)) => return Ok(status),
            Ok(None) => std::thread::sleep(Duration::from_millis(10)),
            Err(error) => return Err(failure(&format!("was lost: {}", wording::cause(&error)))),
        }
    }
    Err(failure(&format!("did not finish within {} s", LONGEST_RUN.as_secs())))
}

/// TeX starts each error in its log with `!`.
fn complaint(log: &str, status: ExitStatus) -> Diagnostic {
    match log.lines().find_map(|line| line.strip_prefix("! ")) {
        Some(error) => failure(&format!("failed: {}", wording::shorten(error, 200))),
        None => failure(&format!("ended with {status}")),
    }
}
