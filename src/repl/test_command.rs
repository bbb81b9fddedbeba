//! `oolam test`.

use super::arguments::with_home;
use super::console::{print, print_error};
use super::exit::Status;
use crate::host::System;
use crate::session::Session;
use crate::source::{Diagnostic, ErrorKind, ReportStyle, SourceMap, wording};
use crate::transcript::{self, Mismatch, Replay, Replayer, Trouble};
use serde_json::json;
use std::path::{Path, PathBuf};

struct Run<'a> {
    replayer: Replayer<'a>,
    json: bool,
    status: Status,
    passed: usize,
    failed: usize,
}

pub(super) fn run(paths: &[PathBuf], bless: bool, json: bool, new_session: &dyn Fn() -> Session) -> Status {
    let replayer = Replayer { files: &System, new_session, bless };
    let mut run = Run { replayer, json, status: Status::Success, passed: 0, failed: 0 };
    paths.iter().for_each(|path| run.path(&with_home(path)));
    if !json {
        print(&format!("{} passed, {} failed", run.passed, run.failed));
    }
    run.status
}

impl Run<'_> {
    fn path(&mut self, path: &Path) {
        let seen = self.passed + self.failed;
        let files = match transcript::find(self.replayer.files, path) {
            Ok(files) => files,
            Err(error) => return self.report(path, error.into()),
        };
        for file in files {
            if self.status == Status::Interrupted {
                return;
            }
            match self.replayer.replay(&file) {
                Ok(Replay { inputs: 0, .. }) => {}
                Ok(replay) => self.judge(&file.display().to_string(), replay),
                Err(trouble) => self.report(&file, trouble),
            }
        }
        if self.passed + self.failed == seen {
            let error = Diagnostic::new(ErrorKind::Io, format!("there is no transcript in `{}`", path.display()))
                .note("a transcript is a .transcript file with lines that start with `> `, or the blocks marked `oolam` in a .md file");
            self.report(path, error.into());
        }
    }

    fn report(&mut self, path: &Path, Trouble { error, line }: Trouble) {
        if self.json {
            let (file, kind) = (path.display().to_string(), error.kind.to_string());
            let mut record = json!({ "ok": false, "error": kind, "message": error.message, "file": file });
            line.into_iter().for_each(|line| record["line"] = line.into());
            print(&record.to_string());
        } else {
            let style = ReportStyle { width: usize::MAX, color: false, ascii: false, as_typed: false };
            print_error(&error.render(&SourceMap::default(), style));
        }
        self.fail(Status::of_unreadable(error.kind));
    }

    fn fail(&mut self, status: Status) {
        (self.status, self.failed) = (self.status.max(status), self.failed + 1);
    }

    fn judge(&mut self, name: &str, Replay { inputs, mismatches }: Replay) {
        let is_ok = mismatches.is_empty() || self.replayer.bless;
        if is_ok {
            self.passed += 1
        } else {
            self.fail(Status::Failure)
        }
        let all = wording::counted(inputs, "input");
        print(&match mismatches.len() {
            _ if self.json => {
                json!({ "ok": is_ok, "file": name, "inputs": inputs, "mismatches": mismatches }).to_string()
            }
            0 => format!("ok      {name} ({all})"),
            count if is_ok => format!("blessed {name} ({} rewritten)", wording::counted(count, "output")),
            count => {
                mismatches.iter().for_each(|mismatch| print(&diff(name, mismatch)));
                format!("FAILED  {name} ({count} of {all})")
            }
        });
    }
}

fn diff(name: &str, Mismatch { line, input, expected, actual }: &Mismatch) -> String {
    let [expected, actual] = [expected, actual].map(|text| Vec::from_iter(text.lines()));
    let diff = similar::TextDiff::configure()
        .timeout(std::time::Duration::from_secs(1))
        .diff_slices(&expected, &actual);
    let input = input
        .lines()
        .enumerate()
        .map(|(index, text)| format!(" {} {text}", if index == 0 { '>' } else { '.' }));
    let changes = diff.iter_all_changes().map(|change| format!("{}{}", change.tag(), change.value()));
    let lines = wording::joined(input.chain(changes).map(|text| wording::shorten(&text, 400)), "\n");
    format!("{name}:{line}: the output differs (- expected, + actual)\n{lines}")
}
