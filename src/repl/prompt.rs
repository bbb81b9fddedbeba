//! The interactive loop: show a prompt, read a line, and feed it to the session.
//!
//! If a phrase is not complete at the end of its line, the session hands it back, and the next line is added to it.

use super::console::{self, Console, ReplyFormat};
use super::editor::LineEditor;
use super::exit::Status;
use crate::lexer::Ending;
use crate::session::{Awaiting, Input, Session};
use rustyline::error::ReadlineError;
use std::{cell::RefCell, io, rc::Rc};

/// Where the width of the output comes from.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Width {
    /// It follows the terminal, which had this many columns when it was last looked at.
    OfTerminal(usize),
    /// The user has set it, or there is no terminal to measure.
    Fixed,
}

struct Prompt {
    /// Shared with the editor, which asks it for completions.
    session: Rc<RefCell<Session>>,
    console: Console,
    editor: LineEditor,
    /// The lines of a phrase that is not complete yet.
    held: String,
    width: Width,
}

pub(super) fn run(session: Session, console: Console, width: Width) -> Status {
    if console.format == ReplyFormat::Text {
        let version = env!("CARGO_PKG_VERSION");
        let language = session.language();
        console::show_to_user(&format!(
            "oolam {version}, language {language}. Type :help for help, :quit to leave.\n"
        ));
    }
    let session = Rc::new(RefCell::new(session));
    let outcome = Prompt::new(session.clone(), console, width).and_then(Prompt::run);
    // The operating system frees a large session faster than dropping it would.
    std::mem::forget(session);
    match outcome {
        Ok(()) => Status::Success,
        Err(error) => {
            console::print_error(&format!("error[io]: cannot read from the terminal: {error}"));
            Status::Unusable
        }
    }
}

impl Prompt {
    fn new(session: Rc<RefCell<Session>>, console: Console, width: Width) -> rustyline::Result<Prompt> {
        let editor = LineEditor::new(session.clone())?;
        Ok(Prompt { session, console, editor, held: String::new(), width })
    }

    fn run(mut self) -> rustyline::Result<()> {
        while !self.session.borrow().has_quit {
            let awaiting = self.session.borrow().awaiting();
            match self.editor.read(self.text(awaiting), awaiting) {
                Ok(line) => self.submit(&line, awaiting),
                // Ctrl-D ends the innermost thing: an incomplete phrase, else a dialogue, else the program.
                Err(ReadlineError::Eof) if !self.held.is_empty() => self.submit("", awaiting),
                Err(ReadlineError::Eof) if awaiting != Awaiting::Phrase => self.cancel(),
                Err(ReadlineError::Eof) => break,
                Err(ReadlineError::Interrupted) => self.cancel(),
                Err(ReadlineError::Io(error)) if error.kind() == io::ErrorKind::InvalidData => {
                    console::print_error(
                        "error[syntax]: the terminal sent bytes that are not UTF-8; the line was dropped",
                    );
                }
                Err(ReadlineError::Signal(_)) => {}
                Err(error) => return Err(error),
            }
        }
        Ok(())
    }

    fn text(&self, awaiting: Awaiting) -> &'static str {
        match awaiting {
            Awaiting::Key => "step> ",
            Awaiting::Rule => "rule> ",
            Awaiting::Term => "next> ",
            Awaiting::Phrase if self.held.is_empty() => "> ",
            Awaiting::Phrase => ". ",
        }
    }

    /// Drops an incomplete phrase, which stays in the history, and ends any dialogue.
    fn cancel(&mut self) {
        self.editor.remember(&self.held);
        self.held.clear();
        self.session.borrow_mut().end_dialogue(&mut self.console);
    }

    fn submit(&mut self, line: &str, awaiting: Awaiting) {
        self.follow_terminal_width();
        let mut session = self.session.borrow_mut();
        session.interrupt().clear();

        let text = format!("{}{line}\n", self.held);
        // An empty line submits an incomplete phrase, so that its error is shown.
        let ending = if line.trim().is_empty() { Ending::Final } else { Ending::Paused };
        // A phrase goes into the history before it runs, so that it is not lost if the process is killed meanwhile.
        if awaiting == Awaiting::Phrase && (ending == Ending::Final || !session.starts_incomplete(&text)) {
            self.editor.remember(&text);
        }
        let outcome = session.feed(Input { ending, ..Input::typed(&text) }, &mut self.console);
        self.held = outcome.held;
    }

    /// The window may have been resized. But a setting that differs from the last width seen comes from `:set width`,
    /// and holds from then on.
    fn follow_terminal_width(&mut self) {
        let settings = &mut self.session.borrow_mut().settings;
        if self.width == Width::OfTerminal(settings.width)
            && let Some(columns) = console::terminal_width()
        {
            settings.width = columns;
            self.width = Width::OfTerminal(columns);
        } else {
            self.width = Width::Fixed;
        }
    }
}
