//! Reads the lines of a tree into judgements, each with its premises.

use super::reading::Entry;
use super::reading::are_both_judgements;
use super::{Calculus, Checked, Fault, Reason, rule_names};
use crate::limits;
use crate::proof::{Role, Rule};
use crate::source::Result;

/// Over how many lines a judgement is looked for, if no `by` says where it ends.
const MOST_LINES_WITHOUT_RULE: usize = 20;

pub(super) struct Node<J> {
    pub entry: Entry,
    pub parent: Option<usize>,
    /// The nearest one whose judgement could be read.
    pub readable_ancestor: Option<usize>,
    pub children: Vec<usize>,
    /// `None` for a gap and for a side condition.
    pub judgement: Option<Checked<J>>,
    /// The rule that it names. If it names none, marking puts the one here that gives it.
    pub rule: Option<Rule>,
    /// A gap beside it has left open what it should be about.
    pub is_unfounded: bool,
}

pub(super) fn is_idle(rule: Rule) -> bool {
    rule.role() == Role::Idle
}

/// Whether it takes a pair of types from further down, which it may do for any pair.
pub(super) fn is_assumption(rule: Rule) -> bool {
    rule.role() == Role::Assumption
}

impl<J> Node<J> {
    pub fn parsed(&self) -> Option<&J> {
        self.judgement.as_ref()?.as_ref().ok()
    }

    pub fn is_idle(&self) -> bool {
        self.rule.is_some_and(is_idle)
    }

    pub fn is_side_condition(&self) -> bool {
        self.judgement.is_none() && !self.entry.is_gap()
    }
}

/// Those that could be read, the nearest first.
pub(super) fn ancestors<J>(nodes: &[Node<J>], index: usize) -> impl Iterator<Item = &Node<J>> {
    std::iter::successors(nodes[index].readable_ancestor, |at| nodes[*at].readable_ancestor)
        .map(|at| &nodes[at])
}

pub(super) fn read_nodes<C: Calculus>(
    calculus: &mut C,
    mut lines: &[Entry],
) -> Result<Vec<Node<C::Judgement>>> {
    let mut nodes: Vec<Node<C::Judgement>> = Vec::new();
    // The nodes from the root to the last one.
    let mut path: Vec<usize> = Vec::new();
    while let Some(line) = lines.first() {
        while path.pop_if(|last| nodes[*last].entry.indent >= line.indent).is_some() {}
        let parent = path.last().copied();
        let readable_ancestor = match parent {
            Some(parent) if nodes[parent].parsed().is_none() => nodes[parent].readable_ancestor,
            parent => parent,
        };
        let mut reader = Reader {
            calculus,
            below: readable_ancestor.and_then(|at| nodes[at].parsed()),
            is_root: parent.is_none(),
        };
        let Reading { entry, length, judgement } = reader.next_entry(lines)?;
        lines = &lines[length..];

        let rule = match (&judgement, &entry.rule) {
            (Some(Ok(own)), Some(name)) => rule_names::find(&calculus.rules(own), name.text()),
            _ => None,
        };
        let node = Node {
            entry,
            parent,
            readable_ancestor,
            children: Vec::new(),
            judgement,
            rule,
            is_unfounded: false,
        };
        let index = nodes.len();
        if let Some(parent) = parent {
            nodes[parent].children.push(index);
        }
        if !node.is_side_condition() {
            path.push(index);
        }
        nodes.push(node);
    }
    Ok(nodes)
}

struct Reader<'a, C: Calculus> {
    calculus: &'a mut C,
    /// The nearest judgement on the way to the root.
    below: Option<&'a C::Judgement>,
    is_root: bool,
}

struct Reading<J> {
    entry: Entry,
    /// How many lines it takes.
    length: usize,
    judgement: Option<Checked<J>>,
}

impl<J> Reading<J> {
    fn is_judgement(&self) -> bool {
        matches!(self.judgement, Some(Ok(_)))
    }
}

impl<C: Calculus> Reader<'_, C> {
    /// A line that is indented below one without `by` is either more of that judgement, or its first premise.
    /// The entry is the first of these that fits:
    ///
    /// 1. the lines up to the next `by`, if they make a judgement;
    /// 2. the fewest lines that make one;
    /// 3. the first line, as a side condition;
    /// 4. with a syntax error, the lines up to the next `by`, or else the first line alone.
    fn next_entry(&mut self, lines: &[Entry]) -> Result<Reading<C::Judgement>> {
        let most = most_lines_of_entry(lines);
        let mut up_to_rule = None;
        if lines[most - 1].rule.is_some() {
            let reading = self.read(&lines[..most])?;
            // Even at the root, lines that end in `by side` are no judgement with its rule.
            if most == 1 || (reading.is_judgement() && !reading.entry.is_by("side")) {
                return Ok(reading);
            }
            up_to_rule = Some(reading);
        }
        let first_line = self.read(&lines[..1])?;
        if first_line.is_judgement() {
            return Ok(first_line);
        }
        for length in 2..=most.min(MOST_LINES_WITHOUT_RULE) {
            let reading = self.read(&lines[..length])?;
            if reading.is_judgement() {
                return Ok(reading);
            }
        }
        if self.is_unmarked_side_condition(&lines[0]) {
            return Ok(Reading { judgement: None, ..first_line });
        }
        Ok(up_to_rule.unwrap_or(first_line))
    }

    /// A student who leaves out the names of rules also leaves out `by side`. So a line that is no judgement counts
    /// as a side condition if it holds as one, or if it is an equation that does not hold.
    fn is_unmarked_side_condition(&mut self, line: &Entry) -> bool {
        let Some(conclusion) = self.below.filter(|_| line.rule.is_none() && !line.is_gap()) else {
            return false;
        };
        match self.calculus.side_condition(&line.body, conclusion) {
            Ok(()) | Err(Fault::Undecided(_)) => true,
            Err(Fault::Wrong { reason, .. }) => reason == Reason::Result && line.body.text().contains('='),
            Err(Fault::Cutoff(_)) => false,
        }
    }

    /// Reads all these lines as one entry.
    fn read(&mut self, lines: &[Entry]) -> Result<Reading<C::Judgement>> {
        let entry = lines[0].through(&lines[lines.len() - 1]);
        let mut judgement = None;
        if !entry.is_gap() && (self.is_root || !entry.is_by("side")) {
            judgement = Some(match self.calculus.read(&entry.body, self.below) {
                Err(error) if error.is_cutoff() => return Err(error),
                outcome => outcome.map_err(Fault::syntax),
            });
        }
        Ok(Reading { entry, length: lines.len(), judgement })
    }
}

/// How many lines could belong to the first entry, by their layout alone.
fn most_lines_of_entry(lines: &[Entry]) -> usize {
    let first = &lines[0];
    let mut length = 1;
    while let Some(next) = lines.get(length) {
        limits::checkpoint();
        let has_ended = lines[length - 1].rule.is_some() || first.is_gap();
        if has_ended
            || next.is_gap()
            || next.indent <= first.indent
            || are_both_judgements(first.body.text(), next.body.text())
        {
            break;
        }
        length += 1;
    }
    length
}
