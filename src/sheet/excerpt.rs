//! A few lines out of a sheet or a submission, such as the content of one block.
//!
//! They remember where they stood, so that a mark or an error can name its line in the whole file.

use crate::markdown::Block;
use serde::{Deserialize, Serialize};

#[derive(Clone, Serialize, Deserialize)]
pub(crate) struct Excerpt {
    pub text: String,
    /// Counted from 1.
    pub first_line: usize,
}

impl From<&Block> for Excerpt {
    fn from(block: &Block) -> Excerpt {
        // `opening_line` is counted from 0, and the content starts one line below it.
        Excerpt { text: block.content.clone(), first_line: block.opening_line + 2 }
    }
}

impl Excerpt {
    /// Removes the lines above the one with the number `line`, and returns them.
    pub(super) fn take_lines_before(&mut self, line: usize) -> Excerpt {
        let lines_above = self.text.split_inclusive('\n').take(line - self.first_line);
        let length: usize = lines_above.map(str::len).sum();
        let taken = Excerpt { text: self.text.drain(..length).collect(), first_line: self.first_line };
        self.first_line = line;
        taken
    }
}

/// Whether the line starts with `:assert`, which may be abbreviated as far as `:ass`. A bare `:as` means `:asm`.
pub(super) fn is_assertion(line: &str) -> bool {
    line.trim_start().starts_with(":ass")
}
