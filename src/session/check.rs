//! `:check` marks written work, and `:answer` writes the last proof in the form that `:check` takes.

use super::Session;
use super::argument::{Argument, rest_of_line};
use super::last_proof::Proof;
use super::marker::Marker;
use crate::family::Usage;
use crate::lexer::{Ending, Tokens};
use crate::marking::{self, Form, UnfinishedTrace};
use crate::reply::{Content, Reply};
use crate::source::{Diagnostic, Result, Source, typography};
use std::ops::Range;

/// What `:help check` says about the form of written work.
pub(super) const HELP: &str = "\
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

/// A trace or derivation, as a student would write it.
pub(crate) struct WorkText {
    pub form: Form,
    pub text: String,
}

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

    /// `:answer`
    pub(super) fn write_out_answer(&mut self, _: Argument) -> Result<Reply> {
        let work = self.last_proof_as_work(UnfinishedTrace::Refuse)?;
        Ok(Reply::prose(work.text))
    }

    pub(crate) fn last_proof_as_work(&self, unfinished: UnfinishedTrace) -> Result<WorkText> {
        match &self.last_proof {
            Some(Proof::Trace(trace)) => {
                let text = marking::of_trace(trace, unfinished, self.plain_style())?;
                Ok(WorkText { form: Form::Steps, text })
            }
            Some(Proof::Derivation(root)) => {
                let text = marking::of_derivation(root, self.plain_style())?;
                Ok(WorkText { form: Form::Tree, text })
            }
            Some(Proof::Lines(_)) | None => {
                Err(Diagnostic::command("there is no trace or derivation to write out")
                    .help("run `:trace` or `:derive` first"))
            }
        }
    }

    pub(super) fn marker(&self) -> Marker<'_> {
        Marker { family: self.family(), settings: &self.settings, host: &*self.host }
    }
}
