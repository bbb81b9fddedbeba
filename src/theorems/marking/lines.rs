//! The lines of work as `:answer` prints it: one entry to a line, and each premise indented below its conclusion.

use std::ops::Range;

/// What stands between an entry and its rule.
pub const BY: &str = "   by ";

/// An entry without its indentation and its rule.
pub fn claim(line: &str) -> &str {
    match line.rsplit_once(BY) {
        Some((claim, _)) => claim.trim(),
        None => line.trim(),
    }
}

pub fn is_side_condition(line: &str) -> bool {
    line.ends_with("by side")
}

/// The blanks that a line starts with.
pub fn margin(line: &str) -> &str {
    &line[..line.len() - line.trim_start().len()]
}

pub fn depth(line: &str) -> usize {
    margin(line).len()
}

/// The lines of the tree whose root is the line `root`.
pub fn subtree(lines: &[String], root: usize) -> Range<usize> {
    let next_outside = (root + 1..lines.len()).find(|index| depth(&lines[*index]) <= depth(&lines[root]));
    root..next_outside.unwrap_or(lines.len())
}
