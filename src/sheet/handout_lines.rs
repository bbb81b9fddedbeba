//! Tells a student's own text from that of the handout.
//!
//! `oolam grade` has the teacher's sheet. So any text of a submission that is neither in an answer block nor from the
//! handout is the student's, and may be an answer in the wrong place. Lines are compared by their `letters`, since
//! editors change quotes, dashes and blanks.

use super::document::Sheet;
use super::doubt::Doubt;
use super::names::letters;
use super::paragraphs::{Paragraph, Place, is_heading, paragraphs};
use crate::markdown::Block;
use crate::source::wording;
use rustc_hash::FxHashSet;
use std::ops::Range;

pub(super) struct HandoutLines {
    /// All that the teacher has written: each line, and each paragraph as a whole.
    all: FxHashSet<String>,
    /// The lines that stand outside any block.
    prose: FxHashSet<String>,
}

impl HandoutLines {
    pub fn of(sheet: &Sheet, handout: &[&str]) -> HandoutLines {
        let mut all: FxHashSet<String> = handout.iter().map(|line| letters(line)).collect();
        // A teacher may try the grader on the sheet itself, which still has its hidden blocks.
        for hidden in sheet.exercises.iter().flat_map(|exercise| &exercise.hidden) {
            all.extend(hidden.content.text.lines().map(letters));
        }
        let mut prose = FxHashSet::default();
        for paragraph in paragraphs(sheet, handout, &[]) {
            if paragraph.surroundings.place == Place::Prose {
                prose.extend(paragraph.lines.iter().map(|line| letters(line)));
            }
            // An editor may break the lines of a paragraph anew.
            all.insert(letters(&paragraph.lines.concat()));
        }
        HandoutLines { all, prose }
    }

    /// Ends a block that was never closed where the prose of the handout goes on.
    pub fn cut_short(&self, block: &mut Block) {
        let students_lines =
            block.content.lines().take_while(|line| !is_heading(line) && !self.is_prose(line));
        let content = wording::joined(students_lines, "\n");
        // The closing fence may have slipped onto the end of the last line.
        block.content = format!("{}\n", content.trim_end().trim_end_matches('`'));
    }

    /// Whether the line is from the handout's prose. A single word never counts, since an answer might have it too.
    fn is_prose(&self, line: &str) -> bool {
        let has_several_words = line.split_whitespace().nth(1).is_some();
        has_several_words && self.prose.contains(&letters(line))
    }

    /// A doubt for each paragraph of a submission that is neither in an answer block nor from the handout.
    pub fn strays(&self, sheet: &Sheet, lines: &[&str], answer_blocks: &[Range<usize>]) -> Vec<Doubt> {
        let paragraphs = paragraphs(sheet, lines, answer_blocks);
        paragraphs.into_iter().filter_map(|paragraph| self.doubt_about(paragraph)).collect()
    }

    fn doubt_about(&self, mut paragraph: Paragraph) -> Option<Doubt> {
        let first_new_line = paragraph.lines.iter().position(|line| !self.contains(line))?;
        if self.contains(&paragraph.lines.concat()) {
            return None;
        }
        // Only the student's own lines say whether this looks like work.
        paragraph.lines.retain(|line| !self.contains(line));
        let place = match paragraph.surroundings.place {
            Place::ExerciseBlock => "in the `exercise` block",
            Place::Prose | Place::GivenOrHiddenBlock | Place::OtherBlock => "outside the `answer` blocks",
        };
        let line = paragraph.first_line + first_new_line;
        Some(Doubt {
            exercise: paragraph.surroundings.exercise,
            message: format!("line {line} is not from the handout, and is not marked: it stands {place}"),
            may_answer_another: paragraph.looks_like_work(),
        })
    }

    fn contains(&self, text: &str) -> bool {
        self.all.contains(&letters(text))
    }
}
