//! A session: text in, answers out. It does not print; a [`Sink`] gets what there is to show.

mod answer;
mod commands;
mod completion;
mod dialogue;
mod help;
mod library;
mod load;
mod log;
mod present;
mod quiz;

pub use answer::Answer;
pub(crate) use answer::{Collector, Sink, Summary};
pub(crate) use completion::Completion;
pub(crate) use dialogue::Awaiting;
pub(crate) use load::FileKind;

use crate::family::{Family, Verb};
use crate::imperative::Imperative;
use crate::lambda::Lambda;
use crate::objects::Objects;
use crate::settings::{Language, Settings};
use crate::source::limits::{self, Interrupt};
use crate::source::{
    Diagnostic, Ending, ErrorKind, Layout, Origin, Result, Source, SourceMap, Token, Tokens, decode,
};
use std::{ops::Range, path::PathBuf, rc::Rc};

/// Definitions, settings and history of one user.
pub struct Session {
    pub(crate) settings: Settings,
    /// What relative paths start from.
    pub(crate) directory: PathBuf,
    pub(crate) has_quit: bool,
    families: Families,
    sources: SourceMap,
    interrupt: Interrupt,
    loads: load::Loads,
    log: log::Log,
    last_proof: Option<present::Shown>,
    dialogue: Option<dialogue::Dialogue>,
}

#[derive(Clone, Default)]
struct Families {
    objects: Objects,
    imperative: Imperative,
    lambda: Lambda,
}

impl Families {
    fn of(&self, language: Language) -> &dyn Family {
        match language {
            Language::Lambda => &self.lambda,
            _ if language.is_while() => &self.imperative,
            _ => &self.objects,
        }
    }

    fn of_mut(&mut self, language: Language) -> &mut dyn Family {
        match language {
            Language::Lambda => &mut self.lambda,
            _ if language.is_while() => &mut self.imperative,
            _ => &mut self.objects,
        }
    }

    fn all(&self) -> [&dyn Family; 3] {
        [&self.objects, &self.imperative, &self.lambda]
    }
}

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
    Nothing,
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
}

/// One phrase, command or reply, and what came of it.
struct Turn {
    text: Range<usize>,
    /// Where reading goes on.
    next: usize,
    failure: Option<Diagnostic>,
}

impl Default for Session {
    fn default() -> Session {
        Session::new(Settings::default())
    }
}

impl Session {
    /// A session without definitions.
    pub fn new(settings: Settings) -> Session {
        let (directory, families, sources, interrupt, loads, log) = Default::default();
        Session {
            settings,
            directory,
            has_quit: false,
            families,
            sources,
            interrupt,
            loads,
            log,
            last_proof: None,
            dialogue: None,
        }
    }

    /// Runs each phrase and command of `text`, going on after one that fails, and returns an answer for each.
    pub fn run(&mut self, text: &str) -> Vec<Answer> {
        let mut collector = Collector::default();
        self.feed(Input::typed(text), &mut collector);
        collector.answers
    }

    /// The settings as they are now.
    pub fn settings(&self) -> &Settings {
        &self.settings
    }

    /// A handle with which another thread can stop the running phrase.
    pub fn interrupt(&self) -> Interrupt {
        self.interrupt.clone()
    }

    pub(crate) fn share_interrupt(&mut self, interrupt: &Interrupt) {
        self.interrupt = interrupt.clone();
    }

    pub(crate) fn keywords(&self) -> &'static [&'static str] {
        self.family().keywords()
    }

    fn family(&self) -> &dyn Family {
        self.families.of(self.settings.language)
    }

    pub(crate) fn feed(&mut self, input: Input, sink: &mut dyn Sink) -> Outcome {
        let added = self.sources.add(input.origin.clone(), decode::normalize(input.text), input.first_line);
        let source = match added {
            Ok(source) => source,
            Err(error) => return Outcome { failure: Some(self.report(error, sink)), ..Outcome::default() },
        };
        let (mut offset, mut outcome) = (0, Outcome::default());
        self.has_quit = false;
        while !self.has_quit {
            let settings_before = self.settings.clone();
            let turn = match self.reply_line(&source, offset) {
                Some(line) if self.takes_reply(&source.text[line.clone()]) => {
                    Some(self.reply_to_dialogue(&source, line, sink))
                }
                None if self.dialogue.is_some() => None,
                _ => {
                    self.end_dialogue(sink);
                    self.phrase(&source, offset, &input, sink)
                }
            };
            let Some(Turn { text, next, failure }) = turn else {
                outcome.held = held_text(&source, offset, input.ending).into();
                break;
            };
            offset = next;
            let was_interrupted = failure.as_ref().is_some_and(|error| error.kind == ErrorKind::Interrupted);
            if !self.loads.is_loading() {
                self.log.record(&source, text, [&settings_before, &self.settings], was_interrupted);
                if was_interrupted {
                    self.interrupt.clear();
                }
            }
            let stops = failure.is_some() && input.stop_at == StopAt::Failure;
            outcome.failure = failure.or(outcome.failure);
            if stops || (was_interrupted && input.stop_at != StopAt::Nothing) {
                break;
            }
        }
        outcome.lines_done = source.text[..source.text.len() - outcome.held.len()].matches('\n').count();
        if offset == 0 && outcome.failure.is_none() {
            self.sources.discard_last();
        }
        outcome
    }

    /// Whether the first phrase of `text` needs more lines. Nothing is run.
    pub(crate) fn starts_incomplete(&mut self, text: &str) -> bool {
        let Ok(source) = self.sources.add(Origin::Prompt, decode::normalize(text), 1) else { return false };
        let mut tokens = Tokens::new(source, 0, Layout::Phrases);
        (tokens.ending, tokens.is_rehearsal) = (Ending::Paused, true);
        let outcome =
            limits::supervise(&self.interrupt(), || self.execute(&mut tokens, &mut Collector::default()));
        self.sources.discard_last();
        outcome.is_err_and(|error| error.incomplete)
    }

    /// An error that has been shown already is returned as a value.
    fn execute(&mut self, tokens: &mut Tokens, sink: &mut dyn Sink) -> Result<Option<Diagnostic>> {
        if tokens.peek() == Token::Colon {
            return self.command(tokens, sink);
        }
        let reply =
            self.families.of_mut(self.settings.language).answer(Verb::Phrase, tokens, &self.settings)?;
        self.present(reply, sink)
    }

    /// Runs the phrase or command at `offset`. `None` if there is none, or it waits for more text.
    fn phrase(
        &mut self,
        source: &Rc<Source>,
        offset: usize,
        input: &Input,
        sink: &mut dyn Sink,
    ) -> Option<Turn> {
        let mut tokens = Tokens::new(source.clone(), offset, input.layout);
        tokens.ending = input.ending;
        while tokens.eat(Token::DoubleSemicolon) {}
        if tokens.peek() == Token::End {
            return None;
        }
        let start = tokens.offset_with_documentation();
        let first_token = tokens.offset();
        let outcome = limits::supervise(&self.interrupt(), || self.execute(&mut tokens, sink));
        let failure = match outcome {
            Ok(failure) => failure,
            Err(error) if tokens.finished => Some(self.report(error, sink)),
            Err(error) if error.incomplete && input.ending != Ending::Final => return None,
            Err(error) => {
                tokens.recover(first_token);
                if input.ending == Ending::Streaming && tokens.peek() == Token::End {
                    return None;
                }
                Some(self.report(error, sink))
            }
        };
        Some(Turn { text: start..tokens.consumed(), next: tokens.consumed(), failure })
    }
}

/// The text from `offset` on, if it matters to what may follow.
fn held_text(source: &Rc<Source>, offset: usize, ending: Ending) -> &str {
    let mut tokens = Tokens::new(source.clone(), offset, Layout::Phrases);
    while tokens.eat(Token::DoubleSemicolon) {}
    if ending == Ending::Final || (tokens.peek() == Token::End && tokens.documentation().is_none()) {
        return "";
    }
    &source.text[source.line_around(tokens.offset_with_documentation()).start.max(offset)..]
}
