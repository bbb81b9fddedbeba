//! The line editor: history, hints, completion, colours, and the keys of `:step`.

use super::history::{self, HistoryFile};
use super::{highlight, plain_reader::PlainReader};
use crate::session::{Awaiting, Completion, Session};
use rustyline::completion::Completer;
use rustyline::highlight::{CmdKind, Highlighter};
use rustyline::hint::{Hinter, HistoryHinter};
use rustyline::history::FileHistory;
use rustyline::{
    Behavior, Cmd, ColorMode, CompletionType, ConditionalEventHandler, Config, Context, Event, EventContext,
    KeyEvent,
};
use std::cell::{Cell, RefCell};
use std::sync::{Arc, Mutex};
use std::{borrow::Cow, io::IsTerminal, rc::Rc};

const STEP_KEYS: [char; 5] = ['n', ' ', 'b', 'r', 'q'];

pub(super) struct LineEditor {
    editor: rustyline::Editor<Helper, FileHistory>,
    history_file: Option<HistoryFile>,
    plain_reader: Option<PlainReader>,
}

impl LineEditor {
    pub fn new(session: Rc<RefCell<Session>>) -> rustyline::Result<LineEditor> {
        let color = session.borrow().settings.color;
        let config = Config::builder()
            .behavior(if std::io::stdout().is_terminal() { Behavior::Stdio } else { Behavior::PreferTerm })
            .max_history_size(history::ENTRIES)?
            .completion_type(CompletionType::List)
            .color_mode(if color { ColorMode::Forced } else { ColorMode::Disabled })
            .build();
        let history_file = HistoryFile::chosen().filter(|_| !session.borrow().host.is_sandbox());
        let plain_reader = PlainReader::is_needed().then(|| PlainReader::new(session.borrow().interrupt()));
        let helper = Helper { session, color, is_submitted: Cell::new(false) };
        let mut editor = rustyline::Editor::with_history(config.clone(), FileHistory::with_config(&config))?;
        editor.set_helper(Some(helper));
        history_file.iter().for_each(|file| file.load(editor.history_mut()));
        Ok(LineEditor { editor, history_file, plain_reader })
    }

    pub fn read(&mut self, prompt: &str, awaiting: Awaiting) -> rustyline::Result<String> {
        if let Some(reader) = &mut self.plain_reader {
            return reader.read(prompt);
        } else if awaiting != Awaiting::Key {
            return self.editor.readline(prompt);
        }
        let pressed = Arc::new(Mutex::new(None));
        for key in STEP_KEYS {
            let handler = Box::new(StepKey { key, pressed: pressed.clone() });
            self.editor.bind_sequence(KeyEvent::from(key), rustyline::EventHandler::Conditional(handler));
        }
        let line = self.editor.readline(prompt);
        STEP_KEYS.into_iter().for_each(|key| _ = self.editor.unbind_sequence(KeyEvent::from(key)));
        Ok(pressed.lock().ok().and_then(|key| *key).map_or(line?, String::from))
    }

    /// Adds an entry and writes it to the history file at once.
    pub fn remember(&mut self, entry: &str) {
        if self.editor.add_history_entry(entry.trim_end()).unwrap_or(false) {
            self.history_file.take_if(|file| !file.append(self.editor.history_mut()));
        }
    }
}

/// Submits an empty line as soon as its key is pressed.
struct StepKey {
    key: char,
    pressed: Arc<Mutex<Option<char>>>,
}

impl ConditionalEventHandler for StepKey {
    fn handle(&self, _: &Event, _: rustyline::RepeatCount, _: bool, context: &EventContext) -> Option<Cmd> {
        if !context.line().is_empty() {
            return None;
        }
        *self.pressed.lock().ok()? = Some(self.key);
        Some(Cmd::AcceptLine)
    }
}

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

    fn complete(&self, line: &str, cursor: usize, _: &Context) -> rustyline::Result<(usize, Vec<String>)> {
        let mut session = self.session.borrow_mut();
        // A tab that indents, as in pasted text, must not ask for completions.
        let before = &line[line[..cursor].rfind('\n').map_or(0, |line_break| line_break + 1)..cursor];
        if before.trim().is_empty() && session.awaiting() == Awaiting::Phrase {
            return Ok((cursor, vec!["  ".into()]));
        }
        let Completion { start, candidates } = session.complete(before);
        Ok((cursor - before.len() + start, candidates))
    }
}

impl Hinter for Helper {
    type Hint = String;

    fn hint(&self, line: &str, cursor: usize, context: &Context) -> Option<String> {
        // Without colour, a hint would look like typed text.
        let is_wanted = self.color && self.session.borrow().awaiting() == Awaiting::Phrase;
        let hint = is_wanted.then(|| HistoryHinter::new().hint(line, cursor, context))??;
        hint.lines().next().map(String::from)
    }
}

impl Highlighter for Helper {
    fn highlight<'l>(&self, line: &'l str, cursor: usize) -> Cow<'l, str> {
        let cursor = (!self.is_submitted.get()).then_some(cursor);
        let session = self.session.borrow();
        highlight::paint(line, cursor, session.dialect(), session.family().keywords()).into()
    }

    fn highlight_prompt<'b, 's: 'b, 'p: 'b>(&'s self, prompt: &'p str, _: bool) -> Cow<'b, str> {
        format!("\x1b[1m{prompt}\x1b[0m").into()
    }

    fn highlight_hint<'h>(&self, hint: &'h str) -> Cow<'h, str> {
        format!("\x1b[2m{hint}\x1b[0m").into()
    }

    fn highlight_char(&self, line: &str, _: usize, kind: CmdKind) -> bool {
        self.is_submitted.set(kind == CmdKind::ForcedRefresh);
        // Redrawing a long line for each pasted character would take quadratic time.
        self.color && (line.len() < 400 || kind == CmdKind::ForcedRefresh)
    }
}
