//! Writes a trace or a derivation as a student would hand it in: whole, and one entry to a line.
//!
//! This is what `:answer` prints, and how oolam's own solution of an exercise becomes written work.
//!
//! ```text
//!   (λx. x * x) 5
//!   → 5 * 5   by Beta-V
//!   → 25      by Op
//! ```

use crate::limits;
use crate::proof::{Derivation, Formula, Next, Style, Trace};
use crate::source::{Diagnostic, ErrorKind, Result, wording};
use unicode_width::UnicodeWidthStr;

/// What stands between an entry and its rules.
const BY: &str = "   by ";

/// No more columns than this are kept free for the rules, however long they are.
const MOST_COLUMNS_FOR_RULES: usize = 30;

/// One line of an answer.
struct Row {
    entry: String,
    /// What follows its `by`.
    rules: Option<String>,
}

/// What to do about a trace that has failed or was cut off, when it is to be written out.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum UnfinishedTrace {
    Refuse,
    /// The steps end in `stuck` or `error` if the computation does.
    WriteAsFarAsItGoes,
}

/// Writes a trace as steps.
pub(crate) fn of_trace(trace: &Trace, unfinished: UnfinishedTrace, style: Style) -> Result<String> {
    let end = &trace.last().next;
    if unfinished == UnfinishedTrace::Refuse {
        require_result(end)?;
    }
    let mut rows = Vec::new();
    for (index, moment) in trace.moments.iter().enumerate() {
        let is_first = index == 0;
        let is_too_long_to_print = !moment.state.is_whole();
        if is_too_long_to_print && unfinished == UnfinishedTrace::WriteAsFarAsItGoes && !is_first {
            break;
        }
        let arrow = style.notation(if is_first { "" } else { "→ " });
        let state = in_full(&moment.state, style)?;
        let rules = trace.rules_into(index);
        let rules = rules.map(|rules| wording::joined(rules.iter().map(|rule| rule.name()), ", "));
        rows.push(Row { entry: format!("  {arrow}{state}"), rules });
    }
    if let Some(word) = closing_word(end) {
        rows.push(Row { entry: format!("  {word}"), rules: None });
    }
    Ok(table(rows, style))
}

/// Checks that a trace has reached its result. `end` is what follows its last state.
fn require_result(end: &Next) -> Result<()> {
    match end {
        Next::Done => Ok(()),
        Next::Failed(error) if error.kind != ErrorKind::Limit => Err(has_failed("trace")),
        _ => Err(was_cut_off("trace")),
    }
}

/// The line `stuck` or `error`, if that is the `end` of a trace.
fn closing_word(end: &Next) -> Option<&'static str> {
    let Next::Failed(error) = end else { return None };
    if error.kind == ErrorKind::Stuck {
        Some("stuck")
    } else if error.is_cutoff() {
        None
    } else {
        Some("error")
    }
}

/// Writes each conclusion above its premises, and indents those further.
pub(crate) fn of_derivation(root: &Derivation, style: Style) -> Result<String> {
    if root.nodes().any(|node| node.failed) {
        return Err(has_failed("derivation"));
    }
    let mut rows = Vec::new();
    let mut pending = vec![(root, 1)];
    while let Some((derivation, depth)) = pending.pop() {
        limits::checkpoint_after(depth);
        rows.push(row_of_conclusion(derivation, depth, style)?);
        for premise in derivation.premises.iter().rev() {
            pending.push((premise, depth + 1));
        }
    }
    Ok(table(rows, style))
}

fn row_of_conclusion(derivation: &Derivation, depth: usize, style: Style) -> Result<Row> {
    if derivation.cut_off || derivation.result.is_none() {
        return Err(was_cut_off("derivation"));
    }
    let mut entry = "  ".repeat(depth);
    if let Some(bounds) = &derivation.bounds {
        entry += &in_full(bounds, style)?;
    }
    entry += &in_full(&derivation.conclusion(), style)?;
    let rule = match derivation.rule {
        Some(rule) => rule.name(),
        None => "side",
    };
    Ok(Row { entry, rules: Some(rule.into()) })
}

/// A formula on one line. One that the printer has shortened could not be read back, and is an error.
fn in_full(formula: &Formula, style: Style) -> Result<String> {
    if !formula.is_whole() {
        return Err(Diagnostic::command(
            "a part of the last trace or derivation is too long to be printed whole",
        ));
    }
    Ok(formula.flat(style.ascii))
}

/// Joins the rows, with their rules in one column as far as the entries allow.
fn table(rows: Vec<Row>, style: Style) -> String {
    let width_of_entries = width_of_entries(&rows, style);
    let mut lines = Vec::new();
    for Row { entry, rules } in rows {
        match rules {
            Some(rules) => {
                let padding = " ".repeat(width_of_entries.saturating_sub(entry.width()));
                lines.push(format!("{entry}{padding}{BY}{rules}"));
            }
            None => lines.push(entry),
        }
    }
    lines.join("\n")
}

/// The width of the widest entry that leaves room on its line for the rules. A wider one sticks out by itself.
fn width_of_entries(rows: &[Row], style: Style) -> usize {
    let all_rules = rows.iter().filter_map(|row| row.rules.as_ref());
    let widest_rules = all_rules.map(|rules| rules.width()).max().unwrap_or(0);
    let room = style.width.saturating_sub(BY.len() + widest_rules.min(MOST_COLUMNS_FOR_RULES));
    let widths = rows.iter().filter(|row| row.rules.is_some()).map(|row| row.entry.width());
    widths.filter(|width| *width <= room).max().unwrap_or(0)
}

fn was_cut_off(what: &str) -> Diagnostic {
    Diagnostic::command(format!("the last {what} was cut off, so it is no answer"))
        .help("raise the limit with `:set max-shown`, and make it again")
}

fn has_failed(what: &str) -> Diagnostic {
    Diagnostic::command(format!("the last {what} failed, so it is no answer"))
}
