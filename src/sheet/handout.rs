//! The sheet as the students get it.

use super::parse::{Placed, Sheet};

impl Sheet {
    /// Without its comments and hidden blocks, and with one empty answer for each exercise.
    pub fn handout(&self) -> String {
        let mut lines = self.lines.clone();
        for exercise in &self.exercises {
            let mut answer_blocks = exercise.answer_blocks.iter();
            let kept = answer_blocks.next_back();
            for block in answer_blocks.chain(&exercise.withheld_blocks) {
                lines[block.lines.clone()].fill(None);
            }
            if kept.is_none() {
                let Placed { lines: block, margin } = &exercise.block;
                let empty =
                    format!("\n{}\n{margin}```answer {}\n{margin}```", margin.trim_end(), exercise.name);
                lines[block.end - 1].get_or_insert_default().push_str(&empty);
            }
            if let Some(Placed { lines: block, .. }) = kept {
                lines[block.start + 1..block.end - 1].fill(None);
            }
        }
        without_holes(&lines).join("\n")
    }
}

/// Closes up where lines were taken out. What stood between two empty lines takes one of them along.
fn without_holes(lines: &[Option<String>]) -> Vec<&str> {
    let mut kept: Vec<&str> = Vec::new();
    let mut follows_hole = false;
    for line in lines {
        if let Some(line) = line {
            let follows_gap = kept.last().is_none_or(|last| last.trim().is_empty());
            if !(follows_hole && follows_gap && line.trim().is_empty()) {
                kept.push(line);
            }
        }
        follows_hole = line.is_none();
    }
    if follows_hole {
        kept.pop_if(|last| last.trim().is_empty());
    }
    kept
}
