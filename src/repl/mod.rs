//! The program's front ends: the command line, files, pipes, the prompt and `oolam test`.

mod arguments;
mod console;
mod editor;
mod highlight;
mod pipe;
mod prompt;
mod test_command;

use crate::session::{Collector, FileKind, Input, Session, Sink, StopAt};
use crate::source::limits::Interrupt;
use crate::source::{ErrorKind, Origin, decode};
use arguments::{Arguments, Subcommand};
use clap::Parser;
use console::Console;
use std::io::IsTerminal;
use std::{path::Path, process::ExitCode};

/// The exit status. The worst one counts.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Status {
    Success = 0,
    Failure = 1,
    Unusable = 2,
}

impl Status {
    /// For an error that kept a file from being read.
    fn of_unreadable(kind: ErrorKind) -> Status {
        if kind == ErrorKind::Io { Status::Unusable } else { Status::Failure }
    }
}

/// Runs the `oolam` program with the arguments of this process.
pub fn run_command_line() -> ExitCode {
    let arguments = Arguments::parse();
    let interrupt = Interrupt::default();
    let handle = interrupt.clone();
    // If the host has its own handler, Ctrl-C keeps the meaning that it gave it.
    let _ = ctrlc::set_handler(move || handle.trigger());
    let status = match &arguments.subcommand {
        Some(Subcommand::Test { bless, paths }) => test_command::run(paths, *bless, &interrupt),
        None => run_session(&arguments, &interrupt),
    };
    ExitCode::from(status as u8)
}

fn run_session(arguments: &Arguments, interrupt: &Interrupt) -> Status {
    let mut console = Console { json: arguments.json };
    let mut session = match arguments.settings() {
        Ok(settings) => Session::new(settings),
        Err(error) => {
            Session::default().report(error, &mut console);
            return Status::Unusable;
        }
    };
    session.share_interrupt(interrupt);
    let mut batch = Batch { arguments, session, console, status: Status::Success, has_stopped: false };
    batch.run();
    let Batch { mut session, mut console, mut status, has_stopped, .. } = batch;
    let has_script = !arguments.files.is_empty() || !arguments.expressions.is_empty();
    if !session.has_quit && (arguments.interactive || !(has_script || has_stopped)) {
        if std::io::stdin().is_terminal() {
            return prompt::run(session, console, arguments.follows_terminal_width());
        }
        status = status.max(pipe::run(&mut session, &mut console));
    }
    // The operating system frees a large session faster than we can.
    std::mem::forget(session);
    status
}

/// Runs what the command line names: libraries, then files, then texts.
struct Batch<'a> {
    arguments: &'a Arguments,
    session: Session,
    console: Console,
    status: Status,
    has_stopped: bool,
}

impl Batch<'_> {
    fn run(&mut self) {
        for name in &self.arguments.libraries {
            self.unless_stopped(|batch| batch.load(name));
        }
        for (index, path) in self.arguments.files.iter().enumerate() {
            let language = self.session.settings.language;
            self.unless_stopped(|batch| batch.file(path));
            // A language that a file's extension chose is not meant for the next file.
            if index + 1 < self.arguments.files.len() && FileKind::of(path, language).language.is_some() {
                self.session.settings.language = language;
            }
        }
        for text in &self.arguments.expressions {
            self.unless_stopped(|batch| {
                batch.script(Input {
                    origin: Origin::Script("-e".into()),
                    ..Input::typed(&format!("{text}\n"))
                })
            });
        }
        self.session.end_dialogue(&mut self.console);
    }

    fn unless_stopped(&mut self, run: impl FnOnce(&mut Self)) {
        if !self.has_stopped && !self.session.has_quit {
            run(self);
        }
    }

    fn fail(&mut self, kind: ErrorKind, status: Status) {
        self.status = self.status.max(status);
        self.has_stopped |= !self.arguments.keep_going || kind == ErrorKind::Interrupted;
    }

    /// Says nothing unless it fails.
    fn load(&mut self, name: &str) {
        let mut collector = Collector::default();
        self.session.feed(Input::typed(&format!(":load {name}")), &mut collector);
        for (answer, kind) in collector.answers.iter().filter_map(|answer| Some((answer, answer.error()?))) {
            if self.console.json {
                console::print(answer.json())
            } else {
                self.console.diagnostic(answer.diagnostics())
            }
            self.fail(kind, Status::of_unreadable(kind));
        }
    }

    fn file(&mut self, path: &Path) {
        if path == "-" {
            self.status = self.status.max(pipe::run(&mut self.session, &mut self.console));
            return;
        }
        let name = path.display().to_string();
        let text = match decode::read_file(path, &name) {
            Ok(bytes) => decode::characters(&bytes),
            Err(error) => {
                let kind = self.session.report(error, &mut self.console).kind;
                return self.fail(kind, Status::of_unreadable(kind));
            }
        };
        let kind = FileKind::of(path, self.session.settings.language);
        if let (Some(language), None) = (kind.language, self.arguments.language) {
            self.session.settings.language = language;
        }
        self.session.remember_file(path);
        let directory = std::mem::replace(&mut self.session.directory, path.parent().unwrap_or(path).into());
        self.script(Input { origin: Origin::Script(name), layout: kind.layout, ..Input::typed(&text) });
        self.session.end_dialogue(&mut self.console);
        self.session.directory = directory;
    }

    fn script(&mut self, input: Input) {
        let stop_at = if self.arguments.keep_going { StopAt::Interruption } else { StopAt::Failure };
        if let Some(error) = self.session.feed(Input { stop_at, ..input }, &mut self.console).failure {
            self.fail(error.kind, Status::Failure);
        }
    }
}
