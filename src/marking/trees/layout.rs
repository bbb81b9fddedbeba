//! Reads the indented lines of a tree into its entries.
//!
//! A line that is indented further than the one above is usually a premise of it. But it may also be the rest of a
//! long judgement, and only the parser can tell:
//!
//! ```text
//! ⊢ λx: int. x + 1
//!     :: int → int            by Abstr      the rest of the judgement above
//!   x: int ⊢ x + 1 :: int                   a premise
//! ```

use super::calculus::Calculus;
use super::entries::{Content, TreeEntry};
use crate::limits;
use crate::marking::fault::{Fault, Reason};
use crate::marking::reading::{Entry, are_both_judgements, rule_names};
use crate::proof::Rule;
use crate::source::Result;

/// Over how many lines a judgement is looked for, if no `by` says where it ends.
const MOST_LINES_WITHOUT_RULE: usize = 20;

/// `lines` has one entry of the work for each line. Fails only if reading is cut off.
pub(super) fn read_tree<C: Calculus>(
    calculus: &mut C,
    mut lines: &[Entry],
) -> Result<Vec<TreeEntry<C::Judgement>>> {
    let mut entries: Vec<TreeEntry<C::Judgement>> = Vec::new();
    // The entries from the root to the latest one, which are those that can still get premises.
    let mut path: Vec<usize> = Vec::new();
    while let Some(line) = lines.first() {
        while path.last().is_some_and(|last| entries[*last].written.indent >= line.indent) {
            path.pop();
        }
        let parent = path.last().copied();
        let readable_ancestor = parent.and_then(|parent| nearest_readable(&entries, parent));
        let conclusion = readable_ancestor.and_then(|ancestor| entries[ancestor].judgement());
        let mut reader = EntryReader { calculus, conclusion, is_root: parent.is_none() };
        let Reading { written, line_count, content } = reader.first_entry(lines)?;
        lines = &lines[line_count..];

        let rule = match &content {
            Content::Judgement(judgement) => named_rule(calculus, &written, judgement),
            Content::Unreadable(_) | Content::Gap | Content::SideCondition => None,
        };
        let children = Vec::new();
        let entry = TreeEntry {
            written,
            content,
            rule,
            parent,
            readable_ancestor,
            children,
            is_unconstrained: false,
        };
        let index = entries.len();
        if let Some(parent) = parent {
            entries[parent].children.push(index);
        }
        if !entry.is_side_condition() {
            path.push(index);
        }
        entries.push(entry);
    }
    Ok(entries)
}

/// The entry at `index` if its judgement could be read, or else the nearest such one on the way to the root.
fn nearest_readable<J>(entries: &[TreeEntry<J>], index: usize) -> Option<usize> {
    let entry = &entries[index];
    if entry.judgement().is_some() { Some(index) } else { entry.readable_ancestor }
}

/// The rule that an entry names after `by`, if the language has it for such a judgement.
pub(super) fn named_rule<C: Calculus>(calculus: &C, entry: &Entry, judgement: &C::Judgement) -> Option<Rule> {
    let name = entry.rule.as_ref()?;
    rule_names::find(&calculus.rules(judgement), name.text())
}

/// Reads one entry, from as many lines as it has.
struct EntryReader<'a, C: Calculus> {
    calculus: &'a mut C,
    /// The nearest judgement on the way to the root.
    conclusion: Option<&'a C::Judgement>,
    is_root: bool,
}

/// Some lines, read as one entry.
struct Reading<J> {
    written: Entry,
    line_count: usize,
    content: Content<J>,
}

impl<J> Reading<J> {
    fn is_judgement(&self) -> bool {
        matches!(self.content, Content::Judgement(_))
    }
}

impl<C: Calculus> EntryReader<'_, C> {
    /// Reads the entry that `lines` start with. Four readings are tried in turn.
    fn first_entry(&mut self, lines: &[Entry]) -> Result<Reading<C::Judgement>> {
        let most_lines = most_lines_of_first_entry(lines);

        // 1. The lines up to the next `by`, if they make a judgement.
        let mut up_to_by = None;
        if lines[most_lines - 1].rule.is_some() {
            let reading = self.read(&lines[..most_lines])?;
            // If the last of several lines ends in `by side`, it is a side condition of the judgement above it.
            if most_lines == 1 || (reading.is_judgement() && !reading.written.is_by("side")) {
                return Ok(reading);
            }
            up_to_by = Some(reading);
        }

        // 2. The fewest lines that make a judgement.
        let first_line = self.read(&lines[..1])?;
        if first_line.is_judgement() {
            return Ok(first_line);
        }
        for line_count in 2..=most_lines.min(MOST_LINES_WITHOUT_RULE) {
            let reading = self.read(&lines[..line_count])?;
            if reading.is_judgement() {
                return Ok(reading);
            }
        }

        // 3. The first line, as a side condition.
        if self.is_side_condition_without_by(&lines[0]) {
            return Ok(Reading { content: Content::SideCondition, ..first_line });
        }

        // 4. A gap or a syntax error: the lines up to the next `by`, or else the first line alone.
        Ok(up_to_by.unwrap_or(first_line))
    }

    /// A student who leaves out the names of rules also leaves out `by side`. So a line that is no judgement counts
    /// as a side condition if it holds as one, or if it is an equation that does not hold.
    fn is_side_condition_without_by(&mut self, line: &Entry) -> bool {
        let Some(conclusion) = self.conclusion else { return false };
        if line.rule.is_some() || line.is_gap() {
            return false;
        }
        match self.calculus.side_condition(&line.body, conclusion) {
            Ok(()) | Err(Fault::Undecided(_)) => true,
            Err(Fault::Wrong { reason, .. }) => reason == Reason::Result && line.body.text().contains('='),
            Err(Fault::Cutoff(_)) => false,
        }
    }

    /// Reads all these lines as one entry.
    fn read(&mut self, lines: &[Entry]) -> Result<Reading<C::Judgement>> {
        let written = lines[0].through(&lines[lines.len() - 1]);
        let content = if written.is_gap() {
            Content::Gap
        } else if written.is_by("side") && !self.is_root {
            Content::SideCondition
        } else {
            match self.calculus.read(&written.body, self.conclusion) {
                Ok(judgement) => Content::Judgement(judgement),
                Err(error) if error.is_cutoff() => return Err(error),
                Err(error) => Content::Unreadable(Fault::syntax(error)),
            }
        };
        Ok(Reading { written, line_count: lines.len(), content })
    }
}

/// How many lines could belong to the first entry, by their layout alone.
fn most_lines_of_first_entry(lines: &[Entry]) -> usize {
    let first = &lines[0];
    for (index, line) in lines.iter().enumerate().skip(1) {
        limits::checkpoint();
        let has_ended_above = first.is_gap() || lines[index - 1].rule.is_some();
        if has_ended_above || starts_another_entry(line, first) {
            return index;
        }
    }
    lines.len()
}

/// Whether `line` cannot be a part of the entry that starts with the line `first`.
fn starts_another_entry(line: &Entry, first: &Entry) -> bool {
    line.is_gap() || line.indent <= first.indent || are_both_judgements(first.body.text(), line.body.text())
}
