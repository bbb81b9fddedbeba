//! `oolam test` replays transcripts, and prints a line for each file. For an output that differs, it prints a diff.

use super::arguments::TestArguments;
use super::console::{ReplyFormat, print, print_error};
use super::exit::{self, Status};
use super::home::with_home;
use super::refusal::{print_json_error, refuse_options};
use crate::host::System;
use crate::session::Session;
use crate::settings::Settings;
use crate::source::{Diagnostic, ErrorKind, ReportStyle, SourceMap, wording};
use crate::transcript::{self, Mismatch, Replay, Replayer, Trouble};
use serde_json::json;
use std::path::Path;
use std::time::Duration;

/// After this time, a diff settles for being longer than it has to be.
const TIME_FOR_DIFF: Duration = Duration::from_secs(1);
const LONGEST_LINE_OF_DIFF: usize = 400;

struct TestRun<'a> {
    replayer: Replayer<'a>,
    format: ReplyFormat,
    status: Status,
    /// How many files have passed, and how many have failed.
    passed: usize,
    failed: usize,
}

pub(super) fn run(arguments: &TestArguments) -> Status {
    let TestArguments { bless, options, paths } = arguments;
    let interrupt = exit::catch_ctrl_c();
    let format = options.reply_format();
    let settings = match options.applied_to(Settings::default()) {
        Ok(settings) => settings,
        Err(error) => return refuse_options(error, format),
    };
    let new_session = || Session::hosted(settings.clone(), options.host(), interrupt.clone());
    let replayer = Replayer { files: &System, new_session: &new_session, bless: *bless };
    let mut run = TestRun { replayer, format, status: Status::Success, passed: 0, failed: 0 };
    for path in paths {
        run.replay_all_in(&with_home(path));
    }
    if format == ReplyFormat::Text {
        print(&format!("{} passed, {} failed", run.passed, run.failed));
    }
    run.status
}

impl TestRun<'_> {
    /// Replays a file, or the files below a folder. Finding no transcript at all counts as a failure.
    fn replay_all_in(&mut self, path: &Path) {
        let count_before = self.passed + self.failed;
        let files = match transcript::find(self.replayer.files, path) {
            Ok(files) => files,
            Err(error) => return self.report_trouble(path, error.into()),
        };
        for file in files {
            if self.status == Status::Interrupted {
                return;
            }
            match self.replayer.replay(&file) {
                Ok(Replay { inputs: 0, .. }) => {}
                Ok(replay) => self.report_replay(&file, &replay),
                Err(trouble) => self.report_trouble(&file, trouble),
            }
        }
        if self.passed + self.failed == count_before {
            self.report_trouble(path, no_transcript_in(path).into());
        }
    }

    fn report_trouble(&mut self, path: &Path, trouble: Trouble) {
        let Trouble { error, line } = trouble;
        match self.format {
            ReplyFormat::Json => {
                print_json_error(error.kind, &error.message, &path.display().to_string(), line)
            }
            ReplyFormat::Text => {
                let style = ReportStyle { width: usize::MAX, color: false, ascii: false, as_typed: false };
                print_error(&error.render(&SourceMap::default(), style));
            }
        }
        self.count_failure(Status::of_unreadable(error.kind));
    }

    fn report_replay(&mut self, path: &Path, replay: &Replay) {
        let name = path.display().to_string();
        let Replay { inputs, mismatches } = replay;
        let is_ok = mismatches.is_empty() || self.replayer.bless;
        if is_ok {
            self.passed += 1;
        } else {
            self.count_failure(Status::Failure);
        }
        let all_inputs = wording::counted(*inputs, "input");
        if self.format == ReplyFormat::Json {
            print(
                &json!({ "ok": is_ok, "file": name, "inputs": inputs, "mismatches": mismatches }).to_string(),
            );
        } else if mismatches.is_empty() {
            print(&format!("ok      {name} ({all_inputs})"));
        } else if self.replayer.bless {
            print(&format!("blessed {name} ({} rewritten)", wording::counted(mismatches.len(), "output")));
        } else {
            for mismatch in mismatches {
                print(&diff(&name, mismatch));
            }
            print(&format!("FAILED  {name} ({} of {all_inputs})", mismatches.len()));
        }
    }

    fn count_failure(&mut self, status: Status) {
        self.status = self.status.max(status);
        self.failed += 1;
    }
}

fn no_transcript_in(path: &Path) -> Diagnostic {
    let message = format!("there is no transcript in `{}`", path.display());
    Diagnostic::new(ErrorKind::Io, message).note(
        "a transcript is a .transcript file with lines that start with `> `, \
         or the blocks marked `oolam` in a .md file",
    )
}

/// The input with its prompts, and then its output with `-` and `+` before the lines that differ.
fn diff(file_name: &str, mismatch: &Mismatch) -> String {
    let mut lines = Vec::new();
    for (index, text) in mismatch.input.lines().enumerate() {
        let prompt = if index == 0 { '>' } else { '.' };
        lines.push(format!(" {prompt} {text}"));
    }
    let expected: Vec<&str> = mismatch.expected.lines().collect();
    let actual: Vec<&str> = mismatch.actual.lines().collect();
    let diff = similar::TextDiff::configure().timeout(TIME_FOR_DIFF).diff_slices(&expected, &actual);
    for change in diff.iter_all_changes() {
        lines.push(format!("{}{}", change.tag(), change.value()));
    }
    let body = wording::joined(lines.iter().map(|line| wording::shorten(line, LONGEST_LINE_OF_DIFF)), "\n");
    format!("{file_name}:{}: the output differs (- expected, + actual)\n{body}", mismatch.line)
}
