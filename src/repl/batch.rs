//! Runs what the command line names: libraries, then files, then texts.

use super::arguments::{Arguments, with_home};
use super::console::Console;
use super::exit::Status;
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
        batch.confined(|batch| batch.load(name));
    }
    for (index, path) in arguments.files.iter().enumerate() {
        let language = batch.session.language();
        let switches_language = batch.session.file_kind(path).language.is_some();
        batch.confined(|batch| batch.file(path));
        // A language that a file's extension chose is not meant for the next file.
        if index + 1 < arguments.files.len() && switches_language {
            batch.session.settings.switch_to(language);
        }
    }
    batch.console.running = None;
    for text in &arguments.expressions {
        if batch.goes_on() {
            batch.script(Input { origin: Origin::Script("-e".into()), ..Input::typed(&format!("{text}\n")) });
        }
    }
    batch.session.end_dialogue(batch.console);
    batch.status
}

impl Batch<'_> {
    fn goes_on(&self) -> bool {
        !self.has_stopped && !self.session.has_quit && self.status != Status::Interrupted
    }

    /// In the sandbox, a file can neither end the run nor tighten the limits of the next.
    fn confined(&mut self, run: impl FnOnce(&mut Self)) {
        if !self.goes_on() {
            return;
        }
        let before = self.session.settings.clone();
        run(self);
        if self.session.host.is_sandbox() {
            let Session { settings, has_quit, .. } = self.session;
            (settings.allowance, settings.max_steps, *has_quit) = (before.allowance, before.max_steps, false);
        }
    }

    fn fail(&mut self, status: Status) {
        self.status = self.status.max(status);
        self.has_stopped |= !self.arguments.keep_going;
    }

    fn load(&mut self, name: &str) {
        let mut console = Console::new(self.console.json).for_errors_only();
        if let Some(error) = self.session.preload(name, Rc::new(System), &mut console) {
            self.fail(Status::of_unreadable(error.kind));
        }
    }

    fn file(&mut self, path: &Path) {
        let name = if path == "-" { "stdin".into() } else { path.display().to_string() };
        self.console.running = (self.arguments.files.len() > 1).then(|| name.clone());
        if path == "-" {
            self.status = self.status.max(pipe::run(self.session, self.console));
            return;
        }
        let path = &with_home(path);
        let text = match <dyn Host>::read_source(&System, path, &name) {
            Ok(bytes) => decode::characters(&bytes),
            Err(error) => {
                let kind = self.session.report(error, self.console).kind;
                return self.fail(Status::of_unreadable(kind));
            }
        };
        let kind = self.session.file_kind(path);
        if let (Some(language), None) = (kind.language, self.arguments.language) {
            self.session.settings.switch_to(language);
        }
        self.session.remember_file(path);
        let directory = std::mem::replace(&mut self.session.directory, path.parent().unwrap_or(path).into());
        self.script(Input { origin: Origin::Script(name), layout: kind.layout, ..Input::typed(&text) });
        self.session.end_dialogue(self.console);
        self.session.directory = directory;
    }

    fn script(&mut self, input: Input) {
        let stop_at = if self.arguments.keep_going { StopAt::Interruption } else { StopAt::Failure };
        if let Some(error) = self.session.feed(Input { stop_at, ..input }, self.console).failure {
            self.fail(Status::of_failure(error.kind));
        }
    }
}
