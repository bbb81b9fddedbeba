//! The sheet as the students get it.

use super::parse::{Placed, Sheet};

impl Sheet {
    /// Without its hidden blocks, and with one empty answer for each exercise.
    pub fn handout(&self) -> String {
        let mut lines: Vec<Option<String>> = self.text.lines().map(|line| Some(line.into())).collect();
        for exercise in &self.exercises {
            let (kept, earlier) = exercise.answer_blocks.split_last().unzip();
            for Placed { lines: block, .. } in earlier.into_iter().flatten().chain(&exercise.hidden_blocks) {
                let is_blank = |at: usize| {
                    lines.get(at).is_none_or(|line| line.as_ref().is_none_or(|line| line.trim().is_empty()))
                };
                let has_own_gap = block.start > 0 && is_blank(block.start - 1) && is_blank(block.end);
                lines[block.start - usize::from(has_own_gap)..block.end].fill(None);
            }
            match kept {
                Some(Placed { lines: block, .. }) => lines[block.start + 1..block.end - 1].fill(None),
                None => {
                    let Placed { lines: block, margin } = &exercise.block;
                    let empty =
                        format!("\n{}\n{margin}```answer {}\n{margin}```", margin.trim_end(), exercise.name);
                    lines[block.end - 1].iter_mut().for_each(|fence| *fence += &empty);
                }
            }
        }
        Vec::from_iter(lines.into_iter().flatten()).join("\n")
    }
}
