//! Cuts a text into phrases, commands and replies to a dialogue, and runs each.

use super::front_end::Unseen;
use super::input::Outcome;
use super::{FrontEnd, Input, Session, StopAt};
use crate::family::Trial;
use crate::lexer::{Ending, Layout, Token, Tokens};
use crate::source::{Diagnostic, ErrorKind, Origin, Result, Source, decode};
use std::{ops::Range, rc::Rc};

/// One phrase, command or reply, and what came of it.
struct Turn {
    text: Range<usize>,
    /// Where reading goes on.
    next: usize,
    failure: Option<Diagnostic>,
}

impl Session {
    /// Runs a text.
    pub(crate) fn feed(&mut self, input: Input, front_end: &mut dyn FrontEnd) -> Outcome {
        let added = self.sources.add(input.origin.clone(), decode::normalize(input.text), input.first_line);
        let source = match added {
            Ok(source) => source,
            Err(error) => {
                let failure = Some(self.report(error, front_end));
                return Outcome { failure, ..Outcome::default() };
            }
        };
        let layout = self.layout_for(&source, input.layout);
        let outcome = self.feed_from(&source, 0, &Input { layout, ..input }, front_end);
        let nothing_has_run = outcome.reached == 0 && outcome.failure.is_none();
        if nothing_has_run {
            self.sources.discard_last();
        }
        outcome
    }

    /// A `.ml` file need not be OCaml, so the family has the last word on where its phrases end.
    fn layout_for(&self, source: &Rc<Source>, proposed: Layout) -> Layout {
        let trial = Trial { settings: &self.settings, new_watch: &|| self.watch() };
        if proposed == Layout::Ocaml && !self.family().is_cut_like_ocaml(source, &trial) {
            return Layout::Phrases;
        }
        proposed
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
            let Some(Turn { text, next, failure }) = self.take_turn(source, offset, input, front_end) else {
                outcome.held = self.text_to_hold(source, offset, input.ending).into();
                break;
            };
            offset = next;
            let was_interrupted = failure.as_ref().is_some_and(|error| error.kind == ErrorKind::Interrupted);
            if self.is_logging() {
                self.log.running.is_omitted |= was_interrupted;
                self.log.record(source, text, &settings_before, &self.settings);
            }
            // Ctrl-C in a loaded file also has to stop the `:load` around it.
            if was_interrupted && !self.loads.is_loading() {
                self.interrupt.clear();
            }
            if failure.is_some() {
                outcome.failure = failure;
                if was_interrupted || input.stop_at == StopAt::Failure {
                    break;
                }
            }
        }
        outcome.lines_done = source.text[..source.text.len() - outcome.held.len()].matches('\n').count();
        outcome.reached = offset;
        outcome
    }

    /// Runs what stands at `offset`. `None` if nothing does, or if it waits for more text.
    fn take_turn(
        &mut self,
        source: &Rc<Source>,
        offset: usize,
        input: &Input,
        front_end: &mut dyn FrontEnd,
    ) -> Option<Turn> {
        if let Some(dialogue) = &self.dialogue {
            let line = next_whole_line(source, offset)?;
            let text = source.text[line.clone()].trim();
            if dialogue.takes(text) {
                let failure = self.reply_to_dialogue(text, front_end);
                let next = (line.end + 1).min(source.text.len());
                return Some(Turn { text: line, next, failure });
            }
            self.end_dialogue(front_end);
        }
        self.run_phrase(source, offset, input, front_end)
    }

    /// As [`Session::take_turn`], outside a dialogue.
    fn run_phrase(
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
        let failure = match self.watch().supervise(|| self.execute(&mut tokens, front_end)) {
            Ok(failure) => failure,
            // The phrase was read to its end, so it is known where the next one starts.
            Err(error) if tokens.finished => Some(self.report(error, front_end)),
            Err(error) if error.incomplete && input.ending != Ending::Final => return None,
            // Reading has failed in the middle of the phrase, whose rest is skipped.
            Err(error) => {
                tokens.recover(first_token);
                // The rest of the faulty phrase may still be on its way, and must not run as a phrase of its own.
                if input.ending == Ending::Streaming && tokens.peek() == Token::End {
                    return None;
                }
                Some(self.report(error, front_end))
            }
        };
        Some(Turn { text: start..tokens.consumed(), next: tokens.consumed(), failure })
    }

    /// Answers one phrase or command, shows the reply, and commits its change. It can end in three ways:
    ///
    /// - `Ok(None)`: all went well.
    /// - `Ok(Some(error))`: the reply ends in an error, as a trace that gets stuck does. That has been shown.
    /// - `Err(error)`: there is no whole reply, and the caller has to show the error.
    fn execute(&mut self, tokens: &mut Tokens, front_end: &mut dyn FrontEnd) -> Result<Option<Diagnostic>> {
        // A command may switch the language, but the change belongs to the family that was asked.
        let language = self.language();
        self.family_mut().tidy();
        let reply = if tokens.peek() == Token::Colon {
            self.command(tokens, front_end)?
        } else {
            self.ask_phrase(tokens, front_end)?
        };
        let failure = self.present(reply, front_end)?;
        if failure.is_none() && self.families.has_language(language) {
            self.families.of_mut(language).commit();
        }
        Ok(failure)
    }

    /// Whether the first phrase of `text` needs more lines. This is a rehearsal: the phrase takes its usual way, but
    /// stops as soon as it has been read.
    pub(crate) fn starts_incomplete(&mut self, text: &str) -> bool {
        let Ok(source) = self.sources.add(Origin::Prompt, decode::normalize(text), 1) else { return false };
        let mut tokens = Tokens::new(source, 0, Layout::Phrases, self.dialect());
        tokens.ending = Ending::Paused;
        tokens.is_rehearsal = true;
        let outcome = self.watch().supervise(|| self.execute(&mut tokens, &mut Unseen));
        self.sources.discard_last();
        outcome.is_err_and(|error| error.incomplete)
    }

    /// What has to be kept until more text comes: the phrase that has been begun after `offset`, with its
    /// documentation. It is empty if there is none, or if no more text will come.
    fn text_to_hold<'a>(&self, source: &'a Rc<Source>, offset: usize, ending: Ending) -> &'a str {
        let mut tokens = Tokens::new(source.clone(), offset, Layout::Phrases, self.dialect());
        while tokens.eat(Token::DoubleSemicolon) {}
        let is_blank = tokens.peek() == Token::End && tokens.documentation().is_none();
        if ending == Ending::Final || is_blank {
            return "";
        }
        let line = source.line_around(tokens.offset_with_documentation());
        &source.text[line.start.max(offset)..]
    }
}

/// The first line that starts at `offset` or later.
fn next_whole_line(source: &Source, offset: usize) -> Option<Range<usize>> {
    let start = if offset == 0 { 0 } else { source.line_around(offset - 1).end + 1 };
    if start >= source.text.len() {
        return None;
    }
    Some(source.line_around(start))
}
