//! The line editor: history, hints, completion, colours, and the keys of `:step`.
//!
//! The editing itself is done by `rustyline`, which calls back into a [`Helper`] for all that depends on the session.

use super::history::{self, HistoryFile};
use super::{highlight, plain_reader::PlainReader};
use crate::session::{Awaiting, Completion, Session};
use rustyline::completion::Completer;
use rustyline::highlight::{CmdKind, Highlighter};
use rustyline::hint::{Hinter, HistoryHinter};
use rustyline::history::FileHistory;
use rustyline::{
    Behavior, Cmd, ColorMode, CompletionType, ConditionalEventHandler, Config, Context, Event, EventContext,
    EventHandler, KeyEvent,
};
use std::cell::{Cell, RefCell};
use std::sync::{Arc, Mutex};
use std::{borrow::Cow, io::IsTerminal, rc::Rc};

/// During `:step`, these act at once, without Enter.
const STEP_KEYS: [char; 5] = ['n', ' ', 'b', 'r', 'q'];

/// A longer line is only coloured when it is submitted. Redrawing it for each pasted character would take quadratic
/// time.
const LONGEST_LINE_TO_REDRAW: usize = 400;

pub(super) struct LineEditor {
    editor: rustyline::Editor<Helper, FileHistory>,
    history_file: Option<HistoryFile>,
    /// Reads in place of the editor, if the terminal cannot edit lines.
    plain_reader: Option<PlainReader>,
}

impl LineEditor {
    pub fn new(session: Rc<RefCell<Session>>) -> rustyline::Result<LineEditor> {
        let color = session.borrow().settings.color;
        let config = Config::builder()
            .behavior(if std::io::stdout().is_terminal() { Behavior::Stdio } else { Behavior::PreferTerm })
            .max_history_size(history::MOST_ENTRIES)?
            .completion_type(CompletionType::List)
            .color_mode(if color { ColorMode::Forced } else { ColorMode::Disabled })
            .build();
        let history_file = if session.borrow().host.is_sandbox() { None } else { HistoryFile::of_user() };
        let interrupt = session.borrow().interrupt();
        let plain_reader = if PlainReader::is_needed() { Some(PlainReader::new(interrupt)) } else { None };
        let history = FileHistory::with_config(&config);
        let mut editor = rustyline::Editor::with_history(config, history)?;
        editor.set_helper(Some(Helper { session, color, is_submitted: Cell::new(false) }));
        if let Some(file) = &history_file {
            file.load(editor.history_mut());
        }
        Ok(LineEditor { editor, history_file, plain_reader })
    }

    pub fn read(&mut self, prompt: &str, awaiting: Awaiting) -> rustyline::Result<String> {
        if let Some(reader) = &mut self.plain_reader {
            reader.read(prompt)
        } else if awaiting == Awaiting::Key {
            self.read_key_or_line(prompt)
        } else {
            self.editor.readline(prompt)
        }
    }

    /// Returns one of the `STEP_KEYS` as soon as it is pressed on an empty line, and otherwise a whole line.
    fn read_key_or_line(&mut self, prompt: &str) -> rustyline::Result<String> {
        let pressed = Arc::new(Mutex::new(None));
        for key in STEP_KEYS {
            let handler = Box::new(StepKey { key, pressed: pressed.clone() });
            self.editor.bind_sequence(KeyEvent::from(key), EventHandler::Conditional(handler));
        }
        let outcome = self.editor.readline(prompt);
        for key in STEP_KEYS {
            self.editor.unbind_sequence(KeyEvent::from(key));
        }
        let line = outcome?;
        match pressed.lock().as_deref() {
            Ok(Some(key)) => Ok(key.to_string()),
            Ok(None) | Err(_) => Ok(line),
        }
    }

    /// Adds an entry to the history, and writes it to the file at once.
    pub fn remember(&mut self, entry: &str) {
        let is_new = self.editor.add_history_entry(entry.trim_end()).unwrap_or(false);
        if is_new
            && let Some(file) = &self.history_file
            && let Err(error) = file.append(self.editor.history_mut())
        {
            file.warn_that_it_is_not_kept(&error);
            // One warning is enough, so the file is not tried again.
            self.history_file = None;
        }
    }
}

/// On an empty line, notes that its key was pressed, and submits the line.
struct StepKey {
    key: char,
    /// `rustyline` wants a handler that threads can share, hence the lock.
    pressed: Arc<Mutex<Option<char>>>,
}

impl ConditionalEventHandler for StepKey {
    fn handle(&self, _: &Event, _: rustyline::RepeatCount, _: bool, context: &EventContext) -> Option<Cmd> {
        if !context.line().is_empty() {
            return None;
        }
        let mut pressed = self.pressed.lock().ok()?;
        *pressed = Some(self.key);
        Some(Cmd::AcceptLine)
    }
}

/// Gives `rustyline` its completions, hints and colours.
struct Helper {
    session: Rc<RefCell<Session>>,
    color: bool,
    /// The line is being drawn for the last time, so no bracket should stay lit.
    is_submitted: Cell<bool>,
}

impl rustyline::Helper for Helper {}

impl rustyline::validate::Validator for Helper {}

impl Completer for Helper {
    type Candidate = String;

    /// Returns where the text to replace starts, and what could replace it.
    fn complete(&self, text: &str, cursor: usize, _: &Context) -> rustyline::Result<(usize, Vec<String>)> {
        let mut session = self.session.borrow_mut();
        let line_start = text[..cursor].rfind('\n').map_or(0, |line_break| line_break + 1);
        let before_cursor = &text[line_start..cursor];
        // A tab that indents, as in pasted text, must not ask for completions.
        if before_cursor.trim().is_empty() && session.awaiting() == Awaiting::Phrase {
            return Ok((cursor, vec!["  ".into()]));
        }
        let Completion { start, candidates } = session.complete(before_cursor);
        Ok((line_start + start, candidates))
    }
}

impl Hinter for Helper {
    type Hint = String;

    /// Suggests how an earlier input went on.
    fn hint(&self, line: &str, cursor: usize, context: &Context) -> Option<String> {
        // Without colour, a hint would look like typed text.
        if !self.color || self.session.borrow().awaiting() != Awaiting::Phrase {
            return None;
        }
        let hint = HistoryHinter::new().hint(line, cursor, context)?;
        hint.lines().next().map(String::from)
    }
}

impl Highlighter for Helper {
    fn highlight<'l>(&self, line: &'l str, cursor: usize) -> Cow<'l, str> {
        let cursor = if self.is_submitted.get() { None } else { Some(cursor) };
        let session = self.session.borrow();
        highlight::paint(line, cursor, session.dialect(), session.family().keywords()).into()
    }

    fn highlight_prompt<'b, 's: 'b, 'p: 'b>(&'s self, prompt: &'p str, _: bool) -> Cow<'b, str> {
        highlight::styled(highlight::BOLD, prompt).into()
    }

    fn highlight_hint<'h>(&self, hint: &'h str) -> Cow<'h, str> {
        highlight::styled(highlight::FAINT, hint).into()
    }

    /// Whether the line has to be drawn again after a key. `rustyline` forces that when the line is submitted.
    fn highlight_char(&self, line: &str, _: usize, kind: CmdKind) -> bool {
        let is_submitted = kind == CmdKind::ForcedRefresh;
        self.is_submitted.set(is_submitted);
        self.color && (is_submitted || line.len() < LONGEST_LINE_TO_REDRAW)
    }
}
