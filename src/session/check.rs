//! `:check` and `:answer`, and what a sheet asks of a session.

use super::argument::{Argument, rest_of_line};
use super::last_proof::Proof;
use super::marker::Marker;
use super::{FrontEnd, Input, Session};
use crate::family::Usage;
use crate::lexer::{Ending, Tokens};
use crate::marking::{self, Exercise, Form, Marking, Notation, Work};
use crate::reply::{Content, Reply};
use crate::source::{Diagnostic, Result, Source, Symbol, typography};
use std::ops::Range;

/// For `:help check`.
pub(super) const FORM: &str = "\
Steps are a term, then a line for each step. `by` is optional.
  (λx. x + 1) (6 * 7)
  → (λx. x + 1) 42   by App-Right, Op
  →* 43
`=` restates a term. If they reach no value, end with stuck, error or diverges.

A tree has a line for each judgement, with its premises indented below it.
  Γ ⊢ not x :: bool          by App
    Γ ⊢ not :: bool → bool   by Const
    ?
  where Γ = x: bool
`by` is optional here too. `?` leaves a gap, and so does `by ?`.
A side condition ends in `by side`.

To see how a judgement is written, run :trace or :derive, and then :answer.";

/// Whether the line starts with a blank, and has more than blanks.
fn is_indented(line: &str) -> bool {
    let mut visible = line.chars().filter(|character| !typography::is_invisible(*character));
    visible.next().is_some_and(char::is_whitespace) && visible.any(|character| !character.is_whitespace())
}

/// The indented lines below the line that holds `offset`.
fn block_below(source: &Source, offset: usize) -> Range<usize> {
    let start = (source.line_around(offset).end + 1).min(source.text.len());
    let lines = source.text[start..].split_inclusive('\n').take_while(|line| is_indented(line));
    let length: usize = lines.map(str::len).sum();
    start..start + length
}

impl Session {
    pub(super) fn check(&mut self, usage: &Usage, tokens: &mut Tokens) -> Result<Reply> {
        let source = tokens.source.clone();
        let block = block_below(&source, tokens.consumed());
        if block.end == source.text.len() && tokens.ending != Ending::Final {
            return Err(Diagnostic::command("the work may go on").incomplete());
        }
        let beside_command = rest_of_line(tokens)?;
        let text = &source.text[block.clone()];
        if !text.is_empty() {
            tokens.skip_to(block.start + text.trim_end_matches('\n').len());
        }

        let marker = self.marker();
        let first_line = source.position(block.start).line;
        let work = marker.read(text, first_line, None)?;
        if work.is_empty() || !beside_command.is_empty() {
            return Err(Diagnostic::command(format!("`:{}` takes the indented lines after it", usage.name))
                .help("start each line of the work with a blank, and end with an empty line"));
        }
        let mut marking = marker.mark(&work, None)?;
        // A tree without `by` can look like steps, until its first line turns out to be no term.
        if work.may_be_tree() && marking.starts_unreadably() {
            let tree = marker.read(text, first_line, Some(Form::Tree))?;
            let marking_as_tree = marker.mark(&tree, None)?;
            if !marking_as_tree.starts_unreadably() {
                marking = marking_as_tree;
            }
        }
        let warnings = std::mem::take(&mut marking.warnings);
        Ok(Reply { error: marking.error(), ..Content::Marking(marking).into() }.warn(warnings))
    }

    pub(super) fn answer(&mut self, _: Argument) -> Result<Reply> {
        self.last_work(true).map(|(_, text)| Reply::prose(text))
    }

    /// The last trace or derivation as written work. A trace that need not be `whole` may have failed.
    pub(crate) fn last_work(&self, whole: bool) -> Result<(Form, String)> {
        match &self.last_proof {
            Some(Proof::Trace(trace)) => {
                Ok((Form::Steps, marking::of_trace(trace, whole, self.plain_style())?))
            }
            Some(Proof::Derivation(root)) => {
                Ok((Form::Tree, marking::of_derivation(root, self.plain_style())?))
            }
            _ => Err(Diagnostic::command("there is no trace or derivation to write out")
                .help("run `:trace` or `:derive` first")),
        }
    }

    pub(super) fn marker(&self) -> Marker<'_> {
        Marker { family: self.family(), settings: &self.settings, host: &*self.host }
    }

    /// How written work is read in the present language and settings.
    pub(crate) fn notation(&self) -> Notation {
        self.marker().notation()
    }

    pub(crate) fn mark(&self, work: &Work, exercise: Option<Exercise>) -> Result<Marking> {
        self.marker().mark(work, exercise)
    }

    /// Runs what is no phrase under the limits of one.
    pub(crate) fn within_limits<T>(&mut self, work: impl FnOnce(&Session) -> Result<T>) -> Result<T> {
        self.family_mut().tidy();
        self.watch().supervise(|| work(self))
    }

    /// Runs phrases that may hold no command, and keeps only what they define under these names.
    pub(crate) fn define_only(&mut self, names: &[Symbol], input: Input, front_end: &mut dyn FrontEnd) {
        let before = self.families.clone();
        self.refuses_commands = true;
        self.feed(input, front_end);
        self.refuses_commands = false;
        self.families.keep_only(names, &before);
        self.leave_lost_language();
    }
}
