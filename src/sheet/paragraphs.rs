//! Cuts the text outside the answer blocks into paragraphs, and guesses which of them are a student's work.

use super::document::Sheet;
use super::kind::Kind;
use super::names::letters;
use crate::markdown::Fence;
use std::ops::Range;

/// Signs that are common in work, and rare in prose outside backticks.
const SIGNS_OF_WORK: &str = "=→⊢⇓⟨↦λ\\<>{}#+";

/// What a line stands in.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Place {
    Prose,
    ExerciseBlock,
    GivenOrHiddenBlock,
    OtherBlock,
}

/// Where a paragraph stands, as far as the lines above it tell.
#[derive(Clone, Copy)]
pub(super) struct Surroundings {
    pub place: Place,
    /// The position of the exercise that a fence has named last.
    pub exercise: Option<usize>,
    /// Since that fence there has been no heading, no sentence and no `given` block.
    pub is_close_to_exercise: bool,
}

/// Lines that stand together, outside the answer blocks.
pub(super) struct Paragraph<'a> {
    /// Counted from 1.
    pub first_line: usize,
    pub lines: Vec<&'a str>,
    pub surroundings: Surroundings,
}

/// The paragraphs of `lines` outside the `answer_blocks`. Headings, fences and lines without letters belong to none.
pub(super) fn paragraphs<'a>(
    sheet: &Sheet,
    lines: &[&'a str],
    answer_blocks: &[Range<usize>],
) -> Vec<Paragraph<'a>> {
    let mut is_answer = vec![false; lines.len()];
    for block in answer_blocks {
        is_answer[block.start..block.end.min(lines.len())].fill(true);
    }
    let mut all: Vec<Paragraph> = Vec::new();
    let mut surroundings = Surroundings { place: Place::Prose, exercise: None, is_close_to_exercise: false };
    for (index, &line) in lines.iter().enumerate() {
        if let Some(fence) = Fence::on(line) {
            surroundings.pass_fence(&fence, sheet);
            // The lines of an answer are skipped anyway. What follows them is prose, even if the block is never closed.
            if is_answer[index] {
                surroundings.place = Place::Prose;
            }
        } else if surroundings.place == Place::Prose && is_heading(line) {
            surroundings.is_close_to_exercise = false;
        } else if !is_answer[index] && !letters(line).is_empty() {
            let line_number = index + 1;
            match all.last_mut() {
                Some(last) if last.first_line + last.lines.len() == line_number => last.lines.push(line),
                _ => all.push(Paragraph { first_line: line_number, lines: vec![line], surroundings }),
            }
            if surroundings.place == Place::Prose && is_long_as_a_sentence(line) {
                surroundings.is_close_to_exercise = false;
            }
        }
    }
    all
}

pub(super) fn is_heading(line: &str) -> bool {
    line.starts_with('#') && line.trim_start_matches('#').starts_with(char::is_whitespace)
}

fn is_long_as_a_sentence(line: &str) -> bool {
    line.split_whitespace().count() > 3
}

impl Surroundings {
    fn pass_fence(&mut self, fence: &Fence, sheet: &Sheet) {
        let kind = Kind::of(fence.info);
        if let Some(position) = exercise_named_by(fence, sheet) {
            self.exercise = Some(position);
            self.is_close_to_exercise = true;
        } else if kind == Some(Kind::Given) {
            self.is_close_to_exercise = false;
        }
        let closes_block = fence.is_bare() && self.place != Place::Prose;
        self.place = match kind {
            Some(Kind::Exercise) => Place::ExerciseBlock,
            Some(Kind::Given | Kind::Hidden) => Place::GivenOrHiddenBlock,
            None if closes_block => Place::Prose,
            Some(Kind::Answer) | None => Place::OtherBlock,
        };
    }
}

/// The name is the second word of a fence, or the first if its writer has left out the kind.
fn exercise_named_by(fence: &Fence, sheet: &Sheet) -> Option<usize> {
    fence.info.split_whitespace().take(2).filter_map(|word| sheet.position_of(word)).last()
}

impl Paragraph<'_> {
    /// Prose is made of sentences, and has its formulas in backticks. Bare formulas suggest work.
    pub fn looks_like_work(&self) -> bool {
        if self.surroundings.place != Place::Prose {
            return true;
        }
        let text = self.lines.join("\n");
        let text = text.trim_matches([' ', '\t', '>']);
        let outside_backticks: String = text.split('`').step_by(2).collect();
        let has_step = self.lines.iter().any(|line| line.trim_start().starts_with(['→', '⊢']));
        let is_only_code = letters(&outside_backticks).is_empty();
        if has_step || is_only_code {
            return true;
        }
        if ends_like_a_sentence(text) || is_markup(text) {
            return false;
        }
        let has_signs_of_work = outside_backticks.contains(|sign| SIGNS_OF_WORK.contains(sign));
        let is_one_word = text.chars().all(char::is_alphanumeric);
        has_signs_of_work || is_one_word
    }
}

fn ends_like_a_sentence(text: &str) -> bool {
    text.trim_end_matches(['*', '_', ')', '"']).ends_with(['.', '?', '!', ':'])
}

/// Whether it is a table, an image, a formula in TeX, a tag or a link.
fn is_markup(text: &str) -> bool {
    ["|", "!", "$", "</", "<details"].iter().any(|start| text.starts_with(start)) || text.contains("](")
}
