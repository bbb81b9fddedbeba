//! Takes from an answer what came with pasting it: a pair of fences, or a margin. Each line keeps its number.

use super::excerpt::{Excerpt, is_assertion};
use crate::lexer::{Dialect, Token, tokenize};
use crate::markdown::Fence;
use crate::marking::columns;

impl Excerpt {
    pub(super) fn is_blank(&self) -> bool {
        self.text.trim().is_empty()
    }

    /// The same text, but if a pair of fences stands around all of it, their lines are emptied.
    pub(super) fn unwrapped(&self) -> Excerpt {
        let mut lines: Vec<&str> = self.text.split('\n').collect();
        if let Some(first) = lines.iter().position(|line| !line.trim().is_empty())
            && let Some(last) = lines.iter().rposition(|line| !line.trim().is_empty())
            && first < last
            && Fence::on(lines[first]).is_some()
            && Fence::on(lines[last]).is_some_and(|fence| fence.is_bare())
        {
            lines[first] = "";
            lines[last] = "";
        }
        Excerpt { text: lines.join("\n"), first_line: self.first_line }
    }

    /// A program moved to the left, so that its first phrase and each `:assert` start in column 1.
    pub(super) fn without_margin(&self, dialect: &Dialect) -> Excerpt {
        let margin = self.first_line_of_code(dialect).map_or(0, indentation);
        let lines: Vec<String> = self.text.split('\n').map(|line| moved_left(line, margin)).collect();
        Excerpt { text: lines.join("\n"), first_line: self.first_line }
    }

    /// Comments and assertions are often set apart from the program, so they do not count as code here.
    fn first_line_of_code(&self, dialect: &Dialect) -> Option<&str> {
        let mut tokens =
            tokenize(&self.text, dialect).filter(|(token, _)| *token != Token::Comment).peekable();
        let mut end_of_line = 0;
        for line in self.text.split_inclusive('\n') {
            end_of_line += line.len();
            let mut has_token = false;
            while tokens.next_if(|(_, bytes)| bytes.start < end_of_line).is_some() {
                has_token = true;
            }
            if has_token && !is_assertion(line) {
                return Some(line);
            }
        }
        None
    }
}

fn moved_left(line: &str, margin: usize) -> String {
    let old_indentation = indentation(line);
    let new_indentation = if is_assertion(line) { 0 } else { old_indentation.saturating_sub(margin) };
    if new_indentation == old_indentation {
        return line.into();
    }
    " ".repeat(new_indentation) + line.trim_start()
}

/// The width of the blanks at the start of the line, in columns.
fn indentation(line: &str) -> usize {
    let blanks = &line[..line.len() - line.trim_start().len()];
    columns(blanks)
}
