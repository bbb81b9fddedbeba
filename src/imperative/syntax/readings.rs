//! Finds the one way to read a phrase.
//!
//! Courses differ on whether a word closes a loop. Without `od`, the body of `while b do c; d` is `c`, and with it,
//! that of `while b do c; d od` is `c; d`. In one phrase, either every loop is closed or none is, and likewise every
//! `if`. That makes four conventions. The notes' own is tried first, and the others only if that does not get through.

use super::findings::{Convention, Findings};
use super::lacking;
use super::parser::{Parser, Scope};
use super::words::CLOSERS;
use crate::lexer::{Ending, Token, Tokens};
use crate::source::{Diagnostic, ErrorKind, Origin, Result};
use indexmap::IndexSet;
use rustc_hash::FxHashSet;
use std::cmp::Reverse;

/// A line that starts with one of these goes on with the phrase above.
const CONTINUING_WORDS: [&str; 5] = ["then", "else", "do", "or", "catch"];

/// What has come of reading a phrase under one convention.
struct Reading<'a, T> {
    parser: Parser<'a>,
    outcome: Result<T>,
}

/// Parses up to the end of the phrase. Returns what `parse` has read, and the warnings.
pub(crate) fn read<T>(
    tokens: &mut Tokens,
    scope: Scope,
    parse: impl Fn(&mut Parser) -> Result<T>,
) -> Result<(T, IndexSet<String>)> {
    tokens.continuing_words = CONTINUING_WORDS.into();
    let mut readings = vec![Reading::new(tokens, scope, Convention::OF_NOTES, &parse)];
    if readings[0].may_be_bettered() {
        for convention in Convention::OTHERS {
            readings.push(Reading::new(tokens, scope, convention, &parse));
        }
    }
    let Reading { parser, outcome } = choose(readings);
    *tokens = parser.tokens;
    if outcome.is_err() {
        // The rest of a phrase that cannot be read is no new phrase.
        tokens.continuing_words.extend(CLOSERS.iter().chain(&["until", "OD", "FI", "END", "ELSE"]));
    }
    let parsed = outcome?;
    tokens.finish_phrase()?;
    match parser.held_error {
        Some(error) => Err(error),
        None => Ok((parsed, parser.warnings)),
    }
}

/// The best reading. It is made a failure if another is as good and means something else, or if the next line may
/// still change which is best.
fn choose<T>(mut readings: Vec<Reading<T>>) -> Reading<T> {
    reject_those_that_stop_at_a_closer(&mut readings);
    let has_incomplete = readings.iter().any(Reading::is_incomplete);
    readings.sort_by_key(Reading::rank);
    let mut best = readings.remove(0);
    let mut rivals = readings;
    rivals.retain(|other| other.outcome.is_ok() && other.length() == best.length());

    let is_ambiguous = rivals.iter().any(|rival| rival.parser.commands != best.parser.commands);
    let is_unsettled = is_ambiguous || rivals.iter().any(|rival| rival.parser.waits_for_next_line());
    let should_wait = best.parser.waits_for_next_line() || (has_incomplete && is_unsettled);
    if should_wait && best.parser.tokens.ending != Ending::Final {
        best.fail(|parser| parser.tokens.expected("the rest of the phrase").incomplete());
    } else if is_ambiguous {
        best.fail(|parser| parser.two_readings());
    }
    best
}

/// A word that closes something under any convention is not the start of the next phrase.
fn reject_those_that_stop_at_a_closer<T>(readings: &mut [Reading<T>]) {
    let closers: FxHashSet<usize> =
        readings.iter().flat_map(|reading| &reading.parser.closers).copied().collect();
    for reading in readings {
        if closers.contains(&reading.parser.tokens.offset()) {
            reading.fail(|parser| parser.leftover());
        }
    }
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
            let outcome = parse(&mut parser);
            Reading { parser, outcome }
        };
        let mut reading = pass(Findings::default());
        if reading.outcome.is_ok() && reading.parser.found != Findings::default() {
            reading = pass(reading.parser.found);
        }
        if !reading.parser.tokens.at_phrase_end() {
            reading.fail(|parser| parser.leftover());
        }
        let Reading { parser, outcome } = reading;
        let outcome =
            outcome.map_err(|error| lacking::explain(error, &parser.tokens, parser.statement_start));
        Reading { parser, outcome }
    }

    /// Makes it a failure, unless it is one.
    fn fail(&mut self, error: impl FnOnce(&mut Parser) -> Diagnostic) {
        if self.outcome.is_ok() {
            self.outcome = Err(error(&mut self.parser));
        }
    }

    /// Whether another convention may get further. That is so after any syntax error, since one that closes `if` also
    /// lets `else` hold a sequence.
    fn may_be_bettered(&mut self) -> bool {
        match &self.outcome {
            Ok(_) => self.parser.keyword_at(0, CLOSERS),
            Err(error) => !error.is_cutoff(),
        }
    }

    fn is_incomplete(&self) -> bool {
        self.outcome.as_ref().is_err_and(|error| error.incomplete)
    }

    /// How far it has got.
    fn length(&self) -> usize {
        self.parser.tokens.consumed()
    }

    /// The best has the lowest: it succeeds, is as long as possible, and has the fewest warnings.
    fn rank(&self) -> (bool, Reverse<usize>, usize) {
        let warnings = if self.outcome.is_ok() { self.parser.warnings.len() } else { 0 };
        (self.outcome.is_err(), Reverse(self.length()), warnings)
    }
}

impl Parser<'_> {
    /// Whether a phrase that is complete should still wait, since its next line may bring a closing word.
    fn waits_for_next_line(&self) -> bool {
        let is_typed = matches!(self.tokens.source.origin, Origin::Prompt);
        let may_be_closed = self.indentation.misleads
            || (self.indentation.has_indented_body && is_typed)
            || (self.indentation.has_open_body && self.tokens.ending == Ending::Streaming);
        self.expects_more
            || (may_be_closed && self.tokens.peek() == Token::End && !self.tokens.follows_empty_line())
    }

    /// The error for what stands after a complete phrase.
    fn leftover(&mut self) -> Diagnostic {
        if self.keyword_at(0, CLOSERS) {
            let word = self.tokens.text();
            let advice = format!(
                "this `{word}` has nothing to close: `od` and `done` close a loop, `fi` an `if`, and `end` either"
            );
            return self.tokens.expected("the end of the phrase").help(advice);
        }
        let advice = self.advice_on_leftover();
        self.tokens.unfinished().maybe_help(advice)
    }

    fn advice_on_leftover(&mut self) -> Option<&'static str> {
        if self.keyword_at(0, &["else"]) {
            Some(
                "this `else` has no `if`; `do`, `else` and `catch` take one command, so more need parentheses",
            )
        } else if self.assertion_is_at(0) {
            Some("an assertion belongs in a triple, which starts with its precondition: `{P} c {Q}`")
        } else if matches!(self.tokens.text(), "|" | "\\/") {
            Some("`or` is a choice between two commands, and `||` runs them in parallel")
        } else if self.command_is_at(0) {
            Some("commands are separated by `;`")
        } else {
            None
        }
    }

    /// Only `end` can be ambiguous, as it closes both loops and conditionals.
    fn two_readings(&self) -> Diagnostic {
        let place = match self.closers.first() {
            Some(&start) => self.tokens.source.span(start..start + "end".len()),
            None => self.tokens.span(),
        };
        Diagnostic::new(ErrorKind::Syntax, "this phrase has two readings")
            .label(place, "`end` may close the loops, or the `if`s")
            .help("close both kinds, or write `od` for a loop and `fi` for an `if`")
    }
}
