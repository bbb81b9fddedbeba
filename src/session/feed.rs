//! Cuts a text into phrases, commands and replies to a dialogue, and runs each.

use super::answer::Collector;
use super::{FrontEnd, Session};
use crate::lexer::{Dialect, Ending, Layout, Token, Tokens};
use crate::source::{Diagnostic, ErrorKind, Origin, Result, Source, decode};
use std::{ops::Range, rc::Rc};

/// A piece of text to run, and how.
pub(crate) struct Input<'a> {
    pub text: &'a str,
    pub origin: Origin,
    pub first_line: usize,
    pub layout: Layout,
    pub ending: Ending,
    pub stop_at: StopAt,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum StopAt {
    Failure,
    Interruption,
}

impl<'a> Input<'a> {
    pub fn typed(text: &'a str) -> Input<'a> {
        let (layout, ending) = (Layout::Phrases, Ending::Final);
        Input { text, origin: Origin::Prompt, first_line: 1, layout, ending, stop_at: StopAt::Interruption }
    }
}

#[derive(Default)]
pub(crate) struct Outcome {
    /// The last failure, if any.
    pub failure: Option<Diagnostic>,
    /// The end of the text, which waits for more, and how many lines came before it.
    pub held: String,
    pub lines_done: usize,
    /// Where the last phrase has ended.
    pub reached: usize,
}

/// One phrase, command or reply, and what came of it.
pub(super) struct Turn {
    pub text: Range<usize>,
    /// Where reading goes on.
    pub next: usize,
    pub failure: Option<Diagnostic>,
}

impl Session {
    pub(crate) fn feed(&mut self, input: Input, front_end: &mut dyn FrontEnd) -> Outcome {
        let added = self.sources.add(input.origin.clone(), decode::normalize(input.text), input.first_line);
        let source = match added {
            Ok(source) => source,
            Err(error) => {
                return Outcome { failure: Some(self.report(error, front_end)), ..Outcome::default() };
            }
        };
        let layout =
            if input.layout == Layout::Ocaml { self.layout_of_ml_file(&source) } else { input.layout };
        let outcome = self.feed_from(&source, 0, &Input { layout, ..input }, front_end);
        if outcome.reached == 0 && outcome.failure.is_none() {
            self.sources.discard_last();
        }
        outcome
    }

    /// Goes on with a text that is among the sources already.
    pub(crate) fn feed_from(
        &mut self,
        source: &Rc<Source>,
        mut offset: usize,
        input: &Input,
        front_end: &mut dyn FrontEnd,
    ) -> Outcome {
        let mut outcome = Outcome::default();
        self.has_quit = false;
        while !self.has_quit && front_end.wants_more() {
            let settings_before = self.settings.clone();
            let turn = match self.reply_line(source, offset) {
                Some(line) if self.takes_reply(&source.text[line.clone()]) => {
                    Some(self.reply_to_dialogue(source, line, front_end))
                }
                None if self.dialogue.is_some() => None,
                _ => {
                    self.end_dialogue(front_end);
                    self.phrase(source, offset, input, front_end)
                }
            };
            let Some(Turn { text, next, failure }) = turn else {
                outcome.held = held_text(source, offset, input.ending, self.dialect()).into();
                break;
            };
            offset = next;
            let was_interrupted = failure.as_ref().is_some_and(|error| error.kind == ErrorKind::Interrupted);
            if self.is_logging() {
                self.log.record(source, text, [&settings_before, &self.settings], was_interrupted);
            }
            if was_interrupted && !self.loads.is_loading() {
                self.interrupt.clear();
            }
            let stops = failure.is_some() && input.stop_at == StopAt::Failure;
            outcome.failure = failure.or(outcome.failure);
            if stops || was_interrupted {
                break;
            }
        }
        outcome.lines_done = source.text[..source.text.len() - outcome.held.len()].matches('\n').count();
        Outcome { reached: offset, ..outcome }
    }

    /// Whether the first phrase of `text` needs more lines. Nothing is run.
    pub(crate) fn starts_incomplete(&mut self, text: &str) -> bool {
        let Ok(source) = self.sources.add(Origin::Prompt, decode::normalize(text), 1) else { return false };
        let mut tokens = Tokens::new(source, 0, Layout::Phrases, self.dialect());
        (tokens.ending, tokens.is_rehearsal) = (Ending::Paused, true);
        let outcome = self.watch().supervise(|| self.execute(&mut tokens, &mut Collector::default()));
        self.sources.discard_last();
        outcome.is_err_and(|error| error.incomplete)
    }

    /// An error that has been shown already is returned as a value.
    fn execute(&mut self, tokens: &mut Tokens, front_end: &mut dyn FrontEnd) -> Result<Option<Diagnostic>> {
        let language = self.settings.language;
        self.families.of_mut(language).tidy();
        let reply = if tokens.peek() == Token::Colon {
            self.command(tokens, front_end)?
        } else {
            self.ask(None, tokens, front_end)?
        };
        let failure = self.present(reply, front_end)?;
        if failure.is_none() {
            self.families.of_mut(language).commit();
        }
        Ok(failure)
    }

    /// Runs the phrase or command at `offset`. `None` if there is none, or it waits for more text.
    fn phrase(
        &mut self,
        source: &Rc<Source>,
        offset: usize,
        input: &Input,
        front_end: &mut dyn FrontEnd,
    ) -> Option<Turn> {
        let mut tokens = Tokens::new(source.clone(), offset, input.layout, self.dialect());
        tokens.ending = input.ending;
        while tokens.eat(Token::DoubleSemicolon) {}
        if tokens.peek() == Token::End {
            return None;
        }
        let start = tokens.offset_with_documentation();
        let first_token = tokens.offset();
        let outcome = self.watch().supervise(|| self.execute(&mut tokens, front_end));
        let failure = match outcome {
            Ok(failure) => failure,
            Err(error) if tokens.finished => Some(self.report(error, front_end)),
            Err(error) if error.incomplete && input.ending != Ending::Final => return None,
            Err(error) => {
                tokens.recover(first_token);
                if input.ending == Ending::Streaming && tokens.peek() == Token::End {
                    return None;
                }
                Some(self.report(error, front_end))
            }
        };
        Some(Turn { text: start..tokens.consumed(), next: tokens.consumed(), failure })
    }
}

/// The text from `offset` on, if it matters to what may follow.
fn held_text<'a>(
    source: &'a Rc<Source>,
    offset: usize,
    ending: Ending,
    dialect: &'static Dialect,
) -> &'a str {
    let mut tokens = Tokens::new(source.clone(), offset, Layout::Phrases, dialect);
    while tokens.eat(Token::DoubleSemicolon) {}
    if ending == Ending::Final || (tokens.peek() == Token::End && tokens.documentation().is_none()) {
        return "";
    }
    &source.text[source.line_around(tokens.offset_with_documentation()).start.max(offset)..]
}
