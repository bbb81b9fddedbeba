//! The interactive loop.

use super::arguments::terminal_width;
use super::console::{self, Console};
use super::editor::LineEditor;
use super::exit::Status;
use crate::lexer::Ending;
use crate::session::{Awaiting, Input, Session};
use rustyline::error::ReadlineError;
use std::{cell::RefCell, rc::Rc};

struct Prompt {
    /// Shared with the editor, which asks it for completions.
    session: Rc<RefCell<Session>>,
    console: Console,
    editor: LineEditor,
    /// The lines of a phrase that is not complete yet.
    held: String,
    /// The terminal's width as last seen, until the user sets a width of their own.
    followed_width: Option<usize>,
}

pub(super) fn run(session: Session, console: Console, follows_terminal_width: bool) -> Status {
    let followed_width = follows_terminal_width.then_some(session.settings.width);
    if !console.json {
        let version = env!("CARGO_PKG_VERSION");
        console::show_to_user(&format!(
            "oolam {version}, language {}. Type :help for help, :quit to leave.\n",
            session.settings.language
        ));
    }
    let session = Rc::new(RefCell::new(session));
    let outcome = LineEditor::new(session.clone()).and_then(|editor| {
        Prompt { session: session.clone(), console, editor, held: String::new(), followed_width }.run()
    });
    std::mem::forget(session);
    outcome.map_or_else(
        |error| {
            console::print_error(&format!("error[io]: cannot read from the terminal: {error}"));
            Status::Unusable
        },
        |()| Status::Success,
    )
}

impl Prompt {
    fn run(mut self) -> rustyline::Result<()> {
        while !self.session.borrow().has_quit {
            let awaiting = self.session.borrow().awaiting();
            let prompt = match awaiting {
                Awaiting::Key => "step> ",
                Awaiting::Rule => "rule> ",
                Awaiting::Term => "next> ",
                Awaiting::Phrase if self.held.is_empty() => "> ",
                Awaiting::Phrase => ". ",
            };
            match self.editor.read(prompt, awaiting) {
                Ok(line) => self.submit(&line, awaiting),
                Err(ReadlineError::Eof) if self.held.is_empty() && awaiting == Awaiting::Phrase => break,
                Err(ReadlineError::Eof) if !self.held.is_empty() => self.submit("", awaiting),
                Err(ReadlineError::Interrupted | ReadlineError::Eof) => {
                    self.editor.remember(&std::mem::take(&mut self.held));
                    self.session.borrow_mut().end_dialogue(&mut self.console);
                }
                Err(ReadlineError::Io(error)) if error.kind() == std::io::ErrorKind::InvalidData => {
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

    fn submit(&mut self, line: &str, awaiting: Awaiting) {
        let mut session = self.session.borrow_mut();
        self.followed_width = self
            .followed_width
            .filter(|width| *width == session.settings.width)
            .and_then(|_| terminal_width());
        session.settings.width = self.followed_width.unwrap_or(session.settings.width);
        session.interrupt().clear();

        let text = format!("{}{line}\n", self.held);
        // An empty line submits an incomplete phrase, for its error.
        let ending = if line.trim().is_empty() { Ending::Final } else { Ending::Paused };
        // Into the history before it runs, so that it is not lost if the process is killed meanwhile.
        if awaiting == Awaiting::Phrase && (ending == Ending::Final || !session.starts_incomplete(&text)) {
            self.editor.remember(&text);
        }
        self.held = session.feed(Input { ending, ..Input::typed(&text) }, &mut self.console).held;
    }
}
