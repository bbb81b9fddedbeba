//! Runs what the command line names, all in one session: first the libraries, then the files, then the texts of `-e`.
//!
//! The first failure stops the run, unless `--keep-going` is given.

use super::arguments::Arguments;
use super::console::Console;
use super::exit::Status;
use super::home::with_home;
use super::pipe;
use crate::host::{Host, System};
use crate::session::{Input, Session, StopAt};
use crate::source::{Origin, decode};
use std::{path::Path, rc::Rc};

struct Batch<'a> {
    arguments: &'a Arguments,
    session: &'a mut Session,
    console: &'a mut Console,
    status: Status,
    has_stopped: bool,
}

pub(super) fn run(arguments: &Arguments, session: &mut Session, console: &mut Console) -> Status {
    let mut batch = Batch { arguments, session, console, status: Status::Success, has_stopped: false };
    for name in &arguments.libraries {
        batch.step(|batch| batch.load_library(name));
    }
    for (index, path) in arguments.files.iter().enumerate() {
        let language_before = batch.session.language();
        let switches_language = batch.session.file_kind(path).language.is_some();
        batch.step(|batch| batch.run_file(path));
        // A language that a file's extension chose is not meant for the next file.
        let is_last = index + 1 == arguments.files.len();
        if switches_language && !is_last {
            batch.session.settings.switch_to(language_before);
        }
    }
    batch.console.current_file = None;
    for text in &arguments.expressions {
        if batch.goes_on() {
            let line = format!("{text}\n");
            batch.feed(Input { origin: Origin::Script("-e".into()), ..Input::typed(&line) });
        }
    }
    batch.session.end_dialogue(batch.console);
    batch.status
}

impl Batch<'_> {
    fn goes_on(&self) -> bool {
        !self.has_stopped && !self.session.has_quit && self.status != Status::Interrupted
    }

    /// Runs one library or file, unless the batch has stopped. In the sandbox, a file can neither end the run with
    /// `:quit` nor tighten the limits of the next.
    fn step(&mut self, run: impl FnOnce(&mut Self)) {
        if !self.goes_on() {
            return;
        }
        let before = self.session.settings.clone();
        run(self);
        if self.session.host.is_sandbox() {
            self.session.settings.allowance = before.allowance;
            self.session.settings.max_steps = before.max_steps;
            self.session.has_quit = false;
        }
    }

    fn fail(&mut self, status: Status) {
        self.status = self.status.max(status);
        if !self.arguments.keep_going {
            self.has_stopped = true;
        }
    }

    fn load_library(&mut self, name: &str) {
        let mut console = Console::for_errors_only(self.console.format);
        if let Some(error) = self.session.preload(name, Rc::new(System), &mut console) {
            self.fail(Status::of_unreadable(error.kind));
        }
    }

    fn run_file(&mut self, path: &Path) {
        let is_stdin = path == "-";
        let name = if is_stdin { "stdin".into() } else { path.display().to_string() };
        if self.arguments.files.len() > 1 {
            self.console.current_file = Some(name.clone());
        }
        if is_stdin {
            let status = pipe::run(self.session, self.console);
            self.status = self.status.max(status);
            return;
        }
        let path = with_home(path);
        let files: &dyn Host = &System;
        match files.read_source(&path, &name) {
            Ok(bytes) => self.run_text_of_file(&decode::characters(&bytes), &path, name),
            Err(error) => {
                let reported = self.session.report(error, self.console);
                self.fail(Status::of_unreadable(reported.kind));
            }
        }
    }

    fn run_text_of_file(&mut self, text: &str, path: &Path, name: String) {
        let kind = self.session.file_kind(path);
        // `--lang` wins over the extension.
        if self.arguments.language.is_none()
            && let Some(language) = kind.language
        {
            self.session.settings.switch_to(language);
        }
        self.session.remember_file(path);
        // While the file runs, a path in it starts from its folder.
        let folder = path.parent().unwrap_or(path).to_path_buf();
        let directory_before = std::mem::replace(&mut self.session.directory, folder);
        self.feed(Input { origin: Origin::Script(name), layout: kind.layout, ..Input::typed(text) });
        self.session.end_dialogue(self.console);
        self.session.directory = directory_before;
    }

    fn feed(&mut self, input: Input) {
        let stop_at = if self.arguments.keep_going { StopAt::Interruption } else { StopAt::Failure };
        if let Some(error) = self.session.feed(Input { stop_at, ..input }, self.console).failure {
            self.fail(Status::of_failure(error.kind));
        }
    }
}
