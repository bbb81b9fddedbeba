//! `oolam test`.

use super::Status;
use super::console::{print, print_error};
use crate::source::limits::Interrupt;
use crate::source::{Diagnostic, ErrorKind, ReportStyle, Result, SourceMap, wording};
use crate::transcript;
use std::path::{Path, PathBuf};

struct Run<'a> {
    bless: bool,
    interrupt: &'a Interrupt,
    status: Status,
    passed: usize,
    failed: usize,
}

pub(super) fn run(paths: &[PathBuf], bless: bool, interrupt: &Interrupt) -> Status {
    let mut run = Run { bless, interrupt, status: Status::Success, passed: 0, failed: 0 };
    for path in paths {
        if let Err(error) = run.path(path) {
            run.report(&error);
            if error.kind == ErrorKind::Interrupted {
                break;
            }
        }
    }
    print(&format!("{} passed, {} failed", run.passed, run.failed));
    run.status
}

impl Run<'_> {
    fn report(&mut self, error: &Diagnostic) {
        let style = ReportStyle { width: usize::MAX, color: false, ascii: false, as_typed: false };
        print_error(&error.render(&SourceMap::default(), style));
        self.status = self.status.max(Status::of_unreadable(error.kind));
        self.failed += 1;
    }

    fn path(&mut self, path: &Path) -> Result<()> {
        let seen = self.passed + self.failed;
        for file in transcript::find(path)? {
            match self.file(&file) {
                Err(error) if error.kind == ErrorKind::Interrupted => return Err(error),
                Err(error) => self.report(&error),
                Ok(()) => {}
            }
        }
        if self.passed + self.failed > seen {
            return Ok(());
        }
        Err(Diagnostic::new(ErrorKind::Io, format!("there is no transcript in `{}`", path.display()))
            .note("a transcript is a .transcript file with lines that start with `> `, or the blocks marked `oolam` in a .md file"))
    }

    fn file(&mut self, file: &Path) -> Result<()> {
        let replay = transcript::replay_file(file, self.bless, self.interrupt)?;
        let name = file.display();
        match replay.mismatches.len() {
            _ if replay.inputs == 0 => return Ok(()),
            0 => print(&format!("ok      {name} ({})", wording::counted(replay.inputs, "input"))),
            count if self.bless => {
                print(&format!("blessed {name} ({} rewritten)", wording::counted(count, "output")))
            }
            count => {
                replay.mismatches.iter().for_each(|diff| print(diff));
                print(&format!("FAILED  {name} ({count} of {})", wording::counted(replay.inputs, "input")));
                self.failed += 1;
                self.status = self.status.max(Status::Failure);
                return Ok(());
            }
        }
        self.passed += 1;
        Ok(())
    }
}
