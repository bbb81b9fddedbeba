//! Takes from an answer what came with pasting it: a fence of its own, or a margin. Each line keeps its number.

use super::parse::{Excerpt, is_assertion};
use crate::lexer::{Dialect, Token, tokenize};
use crate::markdown::Fence;
use crate::marking::columns;

impl Excerpt {
    pub(super) fn is_blank(&self) -> bool {
        self.text.trim().is_empty()
    }

    /// Without a second pair of fences around all of it.
    pub(super) fn unwrapped(&self) -> Excerpt {
        let mut lines = Vec::from_iter(self.text.split('\n'));
        let first = lines.iter().position(|line| !line.trim().is_empty());
        let last = lines.iter().rposition(|line| !line.trim().is_empty());
        if let (Some(first), Some(last)) = (first, last)
            && first < last
            && Fence::on(lines[first]).is_some()
            && Fence::on(lines[last]).is_some_and(|fence| fence.is_bare())
        {
            lines[first] = "";
            lines[last] = "";
        }
        Excerpt { text: lines.join("\n"), ..*self }
    }

    /// A program moved to the left, so that its first phrase and each `:assert` start in column 1.
    pub(super) fn without_margin(&self, dialect: &Dialect) -> Excerpt {
        let margin = self.first_line_of_code(dialect).map_or(0, indentation);
        let moved = |line: &str| {
            let kept = if is_assertion(line) { 0 } else { indentation(line).saturating_sub(margin) };
            if kept == indentation(line) { line.into() } else { " ".repeat(kept) + line.trim_start() }
        };
        Excerpt { text: Vec::from_iter(self.text.split('\n').map(moved)).join("\n"), ..*self }
    }

    /// Comments and assertions are often set apart from the program, so they do not tell its margin.
    fn first_line_of_code(&self, dialect: &Dialect) -> Option<&str> {
        let mut tokens =
            tokenize(&self.text, dialect).filter(|(token, _)| *token != Token::Comment).peekable();
        let mut end = 0;
        for line in self.text.split_inclusive('\n') {
            end += line.len();
            let mut has_code = false;
            while tokens.next_if(|(_, range)| range.start < end).is_some() {
                has_code = true;
            }
            if has_code && !is_assertion(line) {
                return Some(line);
            }
        }
        None
    }
}

fn indentation(line: &str) -> usize {
    columns(&line[..line.len() - line.trim_start().len()])
}
