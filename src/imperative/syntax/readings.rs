//! Finds the one way to read a phrase.
//!
//! In a phrase, either every loop is closed by a word or none is, and likewise every `if`. That makes four
//! conventions. The notes' own, with no closing words, is tried first, and the others only if a word is left over.

use super::words::CLOSERS;
use super::{Parser, Scope, lacking};
use crate::lexer::{Ending, Token, Tokens};
use crate::source::{Diagnostic, ErrorKind, Origin, Result, Symbol};
use indexmap::IndexSet;
use rustc_hash::FxHashSet;

#[derive(Clone, Copy)]
pub(super) struct Convention {
    pub closes_loops: bool,
    pub closes_ifs: bool,
}

/// What only shows further on in a phrase, so that the phrase is read a second time.
#[derive(Clone, Default, PartialEq)]
pub(super) struct Findings {
    /// Where each `if` starts that has no `else`.
    pub lacking_else: FxHashSet<u32>,
    /// `True` or `False`, if they are assigned.
    pub variables: FxHashSet<Symbol>,
    /// The names that are assigned or bound in two styles of letters, like `𝑥` and `x`, and so are two variables.
    pub in_two_styles: FxHashSet<Symbol>,
    /// The function that is being defined gives a truth value.
    pub defines_predicate: bool,
}

struct Reading<'a, T> {
    parser: Parser<'a>,
    outcome: Result<T>,
}

const CONTINUING: [&str; 5] = ["then", "else", "do", "or", "catch"];

/// Parses up to the end of the phrase. Returns what `parse` has read, and the warnings.
pub(crate) fn read<T>(
    tokens: &mut Tokens,
    scope: Scope,
    parse: impl Fn(&mut Parser) -> Result<T>,
) -> Result<(T, IndexSet<String>)> {
    tokens.continuing_words = CONTINUING.into();
    let attempt = |closes_loops, closes_ifs| {
        Reading::new(tokens, scope, Convention { closes_loops, closes_ifs }, &parse)
    };
    let mut readings = vec![attempt(false, false)];
    if readings[0].stops_at_closer() {
        readings.extend([attempt(true, false), attempt(false, true), attempt(true, true)]);
    }
    let Reading { parser, outcome } = choose(readings);
    *tokens = parser.tokens;
    if outcome.is_err() {
        // The rest of a phrase that cannot be read is no new phrase.
        tokens.continuing_words.extend(CLOSERS.iter().chain(&["until", "OD", "FI", "END", "ELSE"]));
    }
    let parsed = outcome?;
    tokens.finish_phrase()?;
    parser.foreign.map_or(Ok((parsed, parser.warnings)), Err)
}

fn choose<T>(mut readings: Vec<Reading<T>>) -> Reading<T> {
    // A word that closes something under any convention is not the start of the next phrase.
    let closers: FxHashSet<usize> =
        readings.iter().flat_map(|reading| reading.parser.closers.clone()).collect();
    for reading in readings.iter_mut().filter(|reading| closers.contains(&reading.parser.tokens.offset())) {
        reading.fail(|parser| parser.leftover());
    }
    let is_incomplete = |reading: &Reading<T>| reading.outcome.as_ref().is_err_and(|error| error.incomplete);
    let may_go_on = readings.iter().any(is_incomplete);
    // The best comes first: complete, as long as possible, and without warnings.
    readings.sort_by_key(|reading| {
        let Reading { parser, outcome } = reading;
        let (length, warnings) =
            (parser.tokens.consumed(), outcome.as_ref().map_or(0, |_| parser.warnings.len()));
        (outcome.is_err(), std::cmp::Reverse(length), warnings)
    });
    let mut best = readings.remove(0);
    let (length, is_final) = (best.parser.tokens.consumed(), best.parser.tokens.ending == Ending::Final);
    readings.retain(|other| other.outcome.is_ok() && other.parser.tokens.consumed() == length);
    let is_ambiguous = readings.iter().any(|other| other.parser.commands != best.parser.commands);
    let waits = best.parser.waits()
        || (may_go_on && (is_ambiguous || readings.iter().any(|other| other.parser.waits())));
    if waits && !is_final {
        best.fail(|parser| parser.tokens.expected("the rest of the phrase").incomplete());
    } else if is_ambiguous {
        best.fail(|parser| parser.two_readings());
    }
    best
}

impl<'a, T> Reading<'a, T> {
    fn new(
        tokens: &Tokens,
        scope: Scope<'a>,
        convention: Convention,
        parse: &impl Fn(&mut Parser) -> Result<T>,
    ) -> Self {
        let pass = |known| {
            let mut parser = Parser::new(tokens.clone(), scope, convention, known);
            Reading { outcome: parse(&mut parser), parser }
        };
        let mut reading = pass(Findings::default());
        if reading.outcome.is_ok() && reading.parser.found != Findings::default() {
            reading = pass(reading.parser.found);
        }
        if !reading.parser.tokens.at_phrase_end() {
            reading.fail(|parser| parser.leftover());
        }
        reading.outcome = reading
            .outcome
            .map_err(|error| lacking::explain(error, &reading.parser.tokens, reading.parser.statement));
        reading
    }

    /// Makes it a failure, unless it is one.
    fn fail(&mut self, error: impl FnOnce(&mut Parser) -> Diagnostic) {
        if self.outcome.is_ok() {
            self.outcome = Err(error(&mut self.parser));
        }
    }

    /// Whether another convention may get further. One that closes `if` also lets `else` hold a sequence.
    fn stops_at_closer(&mut self) -> bool {
        match &self.outcome {
            Ok(_) => self.parser.keyword_at(0, CLOSERS),
            Err(error) => !error.is_cutoff(),
        }
    }
}

impl Parser<'_> {
    /// Whether a phrase that is complete should still wait for its next line.
    fn waits(&self) -> bool {
        let is_typed = matches!(self.tokens.source.origin, Origin::Prompt);
        let may_be_closed = self.indentation.misleads
            || (self.indentation.has_indented_body && is_typed)
            || (self.indentation.has_open_body && self.tokens.ending == Ending::Streaming);
        self.expects_more
            || (may_be_closed && self.tokens.peek() == Token::End && !self.tokens.follows_empty_line())
    }

    /// The error for what stands after a complete phrase.
    fn leftover(&mut self) -> Diagnostic {
        let word = self.tokens.text().to_string();
        let advice = if self.keyword_at(0, CLOSERS) {
            format!(
                "this `{word}` has nothing to close: `od` and `done` close a loop, `fi` an `if`, and `end` either"
            )
        } else if self.keyword_at(0, &["else"]) {
            "this `else` has no `if`; `do`, `else` and `catch` take one command, so more need parentheses"
                .into()
        } else if self.assertion_is_at(0) {
            "an assertion belongs in a triple, which starts with its precondition: `{P} c {Q}`".into()
        } else if matches!(&*word, "|" | "\\/") {
            "`or` is a choice between two commands, and `||` runs them in parallel".into()
        } else if self.command_is_at(0) {
            "commands are separated by `;`".into()
        } else {
            return self.tokens.unfinished();
        };
        if self.keyword_at(0, CLOSERS) {
            self.tokens.expected("the end of the phrase")
        } else {
            self.tokens.unfinished()
        }
        .help(advice)
    }

    fn two_readings(&self) -> Diagnostic {
        let place = self
            .closers
            .first()
            .map_or(self.tokens.span(), |at| self.tokens.source.span(*at..at + "end".len()));
        Diagnostic::new(ErrorKind::Syntax, "this phrase has two readings")
            .label(place, "`end` may close the loops, or the `if`s")
            .help("close both kinds, or write `od` for a loop and `fi` for an `if`")
    }
}
