//! The sheet as the students get it: without its comments and hidden blocks, and with one empty answer block for each
//! exercise.

use super::comments::Line;
use super::document::Sheet;
use super::exercise::{Exercise, Placement};

impl Sheet {
    pub fn handout(&self) -> String {
        let mut lines = self.lines.clone();
        for exercise in &self.exercises {
            remove_blocks(&mut lines, &exercise.withheld_blocks);
            match exercise.answer_blocks.split_last() {
                Some((last, earlier)) => {
                    remove_blocks(&mut lines, earlier);
                    let between_fences = last.lines.start + 1..last.lines.end - 1;
                    lines[between_fences].fill(Line::Removed);
                }
                None => add_empty_answer(&mut lines, exercise),
            }
        }
        without_holes(&lines).join("\n")
    }
}

fn remove_blocks(lines: &mut [Line], blocks: &[Placement]) {
    for block in blocks {
        lines[block.lines.clone()].fill(Line::Removed);
    }
}

/// The new lines are joined to the exercise's closing fence, so that all other lines keep their places in the list.
fn add_empty_answer(lines: &mut [Line], exercise: &Exercise) {
    let margin = &exercise.block.margin;
    let empty_line = margin.trim_end();
    let name = &exercise.name;
    let last_line = &mut lines[exercise.block.lines.end - 1];
    let closing_fence = last_line.text();
    *last_line = Line::Kept(format!("{closing_fence}\n{empty_line}\n{margin}```answer {name}\n{margin}```"));
}

/// The lines that are left. Where removing some has brought two empty lines together, only one of them stays.
fn without_holes(lines: &[Line]) -> Vec<&str> {
    let mut kept: Vec<&str> = Vec::new();
    let mut follows_hole = false;
    for line in lines {
        if let Line::Kept(text) = line {
            let follows_empty_line = kept.last().is_none_or(|last| last.trim().is_empty());
            let is_second_empty_line = follows_hole && follows_empty_line && text.trim().is_empty();
            if !is_second_empty_line {
                kept.push(text);
            }
        }
        follows_hole = line.is_removed();
    }
    if follows_hole {
        kept.pop_if(|last| last.trim().is_empty());
    }
    kept
}
