//! Writes a trace or a derivation as a student would hand it in: whole, and one entry to a line.

use crate::limits;
use crate::proof::{Derivation, Formula, Next, Style, Trace};
use crate::source::{Diagnostic, ErrorKind, Result, wording};
use unicode_width::UnicodeWidthStr;

/// An entry, and what follows its `by`.
type Row = (String, Option<String>);

fn cut_off(what: &str) -> Diagnostic {
    Diagnostic::command(format!("the last {what} was cut off, so it is no answer"))
        .help("raise the limit with `:set max-shown`, and make it again")
}

fn failed(what: &str) -> Diagnostic {
    Diagnostic::command(format!("the last {what} failed, so it is no answer"))
}

fn spelled(formula: &Formula, style: Style) -> Result<String> {
    if formula.is_whole() {
        return Ok(formula.flat(style.ascii));
    }
    Err(Diagnostic::command("a part of the last trace or derivation is too long to be printed whole"))
}

fn table(rows: Vec<Row>, style: Style) -> String {
    let widths = rows.iter().filter_map(|(entry, rules)| Some((entry.width(), rules.as_ref()?.width())));
    let room =
        style.width.saturating_sub(widths.clone().map(|(_, rules)| rules).max().unwrap_or(0).min(30) + 6);
    let column = widths.map(|(entry, _)| entry).filter(|width| *width <= room).max().unwrap_or(0);
    let line = |(entry, rules): Row| match rules {
        Some(rules) => format!("{entry}{}   by {rules}", " ".repeat(column.saturating_sub(entry.width()))),
        None => entry,
    };
    wording::joined(rows.into_iter().map(line), "\n")
}

/// Unless it has to be `whole`, as much as there is.
pub(crate) fn of_trace(trace: &Trace, whole: bool, style: Style) -> Result<String> {
    let ending = match &trace.last().next {
        Next::Done => None,
        Next::Failed(error) if whole && error.kind != ErrorKind::Limit => return Err(failed("trace")),
        _ if whole => return Err(cut_off("trace")),
        Next::Failed(error) if error.kind == ErrorKind::Stuck => Some("stuck"),
        Next::Failed(error) if !error.is_cutoff() => Some("error"),
        _ => None,
    };
    let mut rows = Vec::new();
    for (index, moment) in trace.moments.iter().enumerate() {
        let rules =
            trace.rules_into(index).map(|rules| wording::joined(rules.iter().map(|rule| rule.name()), ", "));
        let arrow = style.notation(if index == 0 { "" } else { "→ " });
        match spelled(&moment.state, style) {
            Err(_) if !whole && index > 0 => break,
            state => rows.push((format!("  {arrow}{}", state?), rules)),
        }
    }
    rows.extend(ending.map(|word| (format!("  {word}"), None)));
    Ok(table(rows, style))
}

pub(crate) fn of_derivation(root: &Derivation, style: Style) -> Result<String> {
    if root.nodes().any(|node| node.failed) {
        return Err(failed("derivation"));
    }
    let (mut rows, mut pending) = (Vec::new(), vec![(root, 1)]);
    while let Some((node, depth)) = pending.pop() {
        limits::checkpoint_after(depth);
        if node.cut_off || node.result.is_none() {
            return Err(cut_off("derivation"));
        }
        let bounds = node.bounds.as_ref().map_or(Ok(String::new()), |bounds| spelled(bounds, style))?;
        let entry = format!("{}{bounds}{}", "  ".repeat(depth), spelled(&node.conclusion(), style)?);
        rows.push((entry, Some(node.rule.map_or("side", |rule| rule.name()).into())));
        pending.extend(node.premises.iter().rev().map(|premise| (premise, depth + 1)));
    }
    Ok(table(rows, style))
}
