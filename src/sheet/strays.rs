//! Finds answers that stand in the wrong place: below their block, or in the block of the exercise.
//!
//! `grade` knows the handout, so any other text outside the answer blocks is the student's. `check` has only the
//! student's file, and has to tell work from the teacher's prose by its look.

use super::names::letters;
use super::parse::{Exercise, Flaw, Sheet, is_assertion};
use super::submission::Doubt;
use crate::markdown::{Block, Fence};
use crate::source::wording;
use rustc_hash::FxHashSet;
use std::ops::Range;

#[derive(Clone, Copy, PartialEq)]
enum Place {
    Prose,
    Exercise,
    /// A `given` or `hidden` block.
    Teachers,
    /// Any other fenced block.
    Code,
}

/// Lines that stand together, outside the answer blocks.
struct Paragraph<'a> {
    /// From 1.
    first_line: usize,
    lines: Vec<&'a str>,
    place: Place,
    /// The one that the last fence above it names.
    exercise: Option<usize>,
    /// Since that fence there has been no heading, no sentence and no other block of the sheet.
    is_close: bool,
}

/// The lines of a handout, by which to know a student's own.
pub(super) struct Known {
    /// Each by its `letters`.
    all: FxHashSet<String>,
    prose: FxHashSet<String>,
}

fn is_heading(line: &str) -> bool {
    line.starts_with('#') && line.trim_start_matches('#').starts_with(char::is_whitespace)
}

fn is_long_as_a_sentence(line: &str) -> bool {
    line.split_whitespace().count() > 3
}

/// `lines` has `None` for a comment, and `answers` are the lines of the answer blocks.
fn paragraphs<'a>(
    sheet: &Sheet,
    lines: &'a [Option<String>],
    answers: &[Range<usize>],
) -> Vec<Paragraph<'a>> {
    let mut is_answer = vec![false; lines.len()];
    for block in answers {
        is_answer[block.start..block.end.min(lines.len())].fill(true);
    }
    let mut all: Vec<Paragraph> = Vec::new();
    let mut place = Place::Prose;
    let mut exercise = None;
    let mut is_close = false;
    for (index, line) in lines.iter().enumerate() {
        let line = line.as_deref().unwrap_or_default();
        if let Some(fence) = Fence::on(line) {
            let named =
                fence.info.split_whitespace().take(2).filter_map(|word| sheet.position_of(word)).last();
            exercise = named.or(exercise);
            is_close = named.is_some() || (is_close && !fence.is_of(&["given"]));
            place = if is_answer[index] { Place::Prose } else { place_after(&fence, place) };
        } else if place == Place::Prose && is_heading(line) {
            is_close = false;
        } else if !is_answer[index] && !letters(line).is_empty() {
            if let Some(last) = all.last_mut().filter(|last| last.first_line + last.lines.len() == index + 1)
            {
                last.lines.push(line);
            } else {
                all.push(Paragraph { first_line: index + 1, lines: vec![line], place, exercise, is_close });
            }
            is_close &= place != Place::Prose || !is_long_as_a_sentence(line);
        }
    }
    all
}

fn place_after(fence: &Fence, before: Place) -> Place {
    if fence.is_of(&["exercise"]) {
        Place::Exercise
    } else if fence.is_of(&["given", "hidden"]) {
        Place::Teachers
    } else if fence.is_bare() && before != Place::Prose {
        Place::Prose
    } else {
        Place::Code
    }
}

impl Paragraph<'_> {
    /// Prose is made of sentences, and has its formulas in backticks.
    fn looks_like_work(&self) -> bool {
        if self.place != Place::Prose {
            return true;
        }
        let text = self.lines.join("\n");
        let text = text.trim_matches([' ', '\t', '>']);
        let prose = String::from_iter(text.split('`').step_by(2));
        let has_step = self.lines.iter().any(|line| line.trim_start().starts_with(['→', '⊢']));
        if has_step || letters(&prose).is_empty() {
            return true;
        }
        let is_sentence = text.trim_end_matches(['*', '_', ')', '"']).ends_with(['.', '?', '!', ':']);
        let is_markup = text.starts_with(['|', '!', '$']) || text.starts_with("</") || text.contains("](");
        let has_signs = prose.contains(|sign| "=→⊢⇓⟨↦λ\\<>{}#+".contains(sign));
        let is_one_word = text.chars().all(char::is_alphanumeric);
        !is_sentence && !is_markup && !text.starts_with("<details") && (has_signs || is_one_word)
    }

    fn doubt(&self, message: String) -> Doubt {
        Doubt { exercise: self.exercise, message, may_answer_another: self.looks_like_work() }
    }
}

impl Known {
    pub fn of(sheet: &Sheet, handout: &[Option<String>]) -> Known {
        let hidden = sheet.exercises.iter().flat_map(|exercise| &exercise.hidden);
        let mut known =
            FxHashSet::from_iter(hidden.flat_map(|block| block.content.text.lines()).map(letters));
        known.extend(handout.iter().flatten().map(|line| letters(line)));
        let mut prose = FxHashSet::default();
        for paragraph in paragraphs(sheet, handout, &[]) {
            if paragraph.place == Place::Prose {
                prose.extend(paragraph.lines.iter().map(|line| letters(line)));
            }
            // An editor may break the lines of a paragraph anew.
            known.insert(letters(&paragraph.lines.concat()));
        }
        Known { all: known, prose }
    }

    /// Ends a block that was never closed where the prose of the handout goes on.
    pub fn cut_short(&self, block: &mut Block) {
        let is_prose =
            |line: &str| line.split_whitespace().nth(1).is_some() && self.prose.contains(&letters(line));
        let own = block.content.lines().take_while(|line| !is_heading(line) && !is_prose(line));
        // Its fence may have slipped onto the end of the last line.
        block.content = wording::joined(own, "\n").trim_end().trim_end_matches('`').to_string() + "\n";
    }

    /// The text of a submission that is neither an answer nor from the handout.
    pub fn strays(&self, sheet: &Sheet, lines: &[Option<String>], answers: &[Range<usize>]) -> Vec<Doubt> {
        let mut doubts = Vec::new();
        for mut paragraph in paragraphs(sheet, lines, answers) {
            let is_known = |line: &str| self.all.contains(&letters(line));
            let Some(offset) = paragraph.lines.iter().position(|line| !is_known(line)) else { continue };
            if is_known(&paragraph.lines.concat()) {
                continue;
            }
            paragraph.lines.retain(|line| !is_known(line));
            let place = match paragraph.place {
                Place::Exercise => "in the `exercise` block",
                _ => "outside the `answer` blocks",
            };
            let line = paragraph.first_line + offset;
            doubts.push(
                paragraph.doubt(format!(
                    "line {line} is not from the handout, and is not marked: it stands {place}"
                )),
            );
        }
        doubts
    }
}

impl Exercise {
    fn has_empty_answer(&self) -> bool {
        self.answer.as_ref().is_some_and(|answer| answer.is_blank())
    }

    fn advice(&self) -> String {
        format!("if it is your answer, move it into the block `answer {}`", self.name)
    }

    /// The first line of the exercise's own block that reads like an answer to it.
    fn answer_in_question(&self) -> Option<usize> {
        let lines = Vec::from_iter(self.question.text.lines());
        let last_command = lines.iter().rposition(|line| line.starts_with(':') || is_assertion(line));
        let is_answer = |(index, line): (usize, &&str)| {
            let starts_phrase = !line.is_empty() && !line.starts_with([' ', '\t']) && !line.starts_with("(*");
            let name = line.split_whitespace().skip(1).find(|word| *word != "rec").unwrap_or_default();
            let defines = line.starts_with("let ") && self.defines.iter().any(|wanted| wanted.is(name));
            defines || (starts_phrase && last_command.is_some_and(|command| index > command))
        };
        Some(self.question.first_line + lines.iter().enumerate().position(is_answer)?)
    }
}

impl Sheet {
    /// What looks like an answer in the wrong place, as far as the sheet alone tells.
    pub(super) fn likely_strays(&self) -> Vec<Doubt> {
        let blocks = self
            .exercises
            .iter()
            .flat_map(|exercise| exercise.answer_blocks.iter().chain(&exercise.withheld_blocks));
        let blocks = Vec::from_iter(blocks.map(|block| block.lines.clone()));
        let mut doubts = Vec::new();
        let mut doubt = |position: usize, line: usize, place: &str| {
            let message = format!(
                "line {line} is not marked, since it stands {place}; {}",
                self.exercises[position].advice()
            );
            doubts.push(Doubt { exercise: Some(position), message, may_answer_another: false });
        };
        for paragraph in paragraphs(self, &self.lines, &blocks) {
            let is_free = matches!(paragraph.place, Place::Prose | Place::Code);
            if let Some(position) = paragraph.exercise
                && is_free
                && paragraph.is_close
                && paragraph.looks_like_work()
            {
                doubt(position, paragraph.first_line, "outside the `answer` blocks");
            }
        }
        for (position, exercise) in self.exercises.iter().enumerate() {
            if let Some(line) = exercise.answer_in_question().filter(|_| exercise.has_empty_answer()) {
                doubt(position, line, "in the `exercise` block");
            }
        }
        doubts
    }

    /// An exercise that does not run is most often one that a student has written into.
    pub fn with_advice(&self, mut flaw: Flaw) -> Flaw {
        let is_at_fault = |exercise: &&Exercise| {
            let is_in_block = exercise.block.lines.contains(&(flaw.line - 1));
            is_in_block && exercise.has_empty_answer() && exercise.answer_in_question().is_some()
        };
        if let Some(exercise) = self.exercises.iter().find(is_at_fault) {
            flaw.message += &format!("; this stands in the `exercise` block, so {}", exercise.advice());
        }
        flaw
    }
}
