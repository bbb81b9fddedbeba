//! Helps a student whose answer stands in the wrong place: below its block, or in the block of the exercise.
//!
//! `oolam check` has only the student's file, and no handout to compare it with. So it has to tell work from the
//! teacher's prose by its look, and speaks up only about text that stands close to an exercise.

use super::comments::Line;
use super::document::Sheet;
use super::doubt::Doubt;
use super::excerpt::{Excerpt, is_assertion};
use super::exercise::Exercise;
use super::flaw::Flaw;
use super::paragraphs::{Place, Surroundings, paragraphs};
use std::ops::Range;

impl Sheet {
    /// A doubt for whatever looks like an answer in the wrong place.
    pub(super) fn suspected_strays(&self) -> Vec<Doubt> {
        let lines: Vec<&str> = self.lines.iter().map(Line::text).collect();
        let mut doubts = Vec::new();
        for paragraph in paragraphs(self, &lines, &self.answer_and_withheld_blocks()) {
            let Surroundings { place, exercise, is_close_to_exercise } = paragraph.surroundings;
            if let Some(position) = exercise
                && is_close_to_exercise
                && matches!(place, Place::Prose | Place::OtherBlock)
                && paragraph.looks_like_work()
            {
                doubts.push(self.stray(position, paragraph.first_line, "outside the `answer` blocks"));
            }
        }
        for (position, exercise) in self.exercises.iter().enumerate() {
            if let Some(line) = exercise.line_of_answer_in_question() {
                doubts.push(self.stray(position, line, "in the `exercise` block"));
            }
        }
        doubts
    }

    /// Adds advice to a flaw in an exercise that a student seems to have written into. That is the most common reason
    /// for an exercise not to run.
    pub fn with_advice(&self, mut flaw: Flaw) -> Flaw {
        let at_fault = self.exercises.iter().find(|exercise| exercise.block.lines.contains(&(flaw.line - 1)));
        if let Some(exercise) = at_fault
            && exercise.line_of_answer_in_question().is_some()
        {
            flaw.message += &format!("; this stands in the `exercise` block, so {}", exercise.advice());
        }
        flaw
    }

    fn answer_and_withheld_blocks(&self) -> Vec<Range<usize>> {
        let mut blocks = Vec::new();
        for exercise in &self.exercises {
            for block in exercise.answer_blocks.iter().chain(&exercise.withheld_blocks) {
                blocks.push(block.lines.clone());
            }
        }
        blocks
    }

    fn stray(&self, position: usize, line: usize, place: &str) -> Doubt {
        let advice = self.exercises[position].advice();
        Doubt::about(position, format!("line {line} is not marked, since it stands {place}; {advice}"))
    }
}

impl Exercise {
    fn advice(&self) -> String {
        format!("if it is your answer, move it into the block `answer {}`", self.name)
    }

    /// If the answer block is empty: the first line of the `exercise` block that reads like an answer. That is a
    /// definition of a wanted name, or any phrase below the last command.
    fn line_of_answer_in_question(&self) -> Option<usize> {
        if !self.answer.as_ref().is_some_and(Excerpt::is_blank) {
            return None;
        }
        let lines: Vec<&str> = self.question.text.lines().collect();
        let last_command = lines.iter().rposition(|line| line.starts_with(':') || is_assertion(line));
        for (index, line) in lines.iter().enumerate() {
            let is_below_commands = last_command.is_some_and(|command| index > command);
            if self.defines_wanted_name(line) || (is_below_commands && starts_phrase(line)) {
                return Some(self.question.first_line + index);
            }
        }
        None
    }

    fn defines_wanted_name(&self, line: &str) -> bool {
        let Some(definition) = line.strip_prefix("let ") else { return false };
        let name = definition.split_whitespace().find(|word| *word != "rec").unwrap_or_default();
        self.defines.iter().any(|wanted| wanted.is(name))
    }
}

/// An indented line goes on with the phrase above it, and a comment is no phrase.
fn starts_phrase(line: &str) -> bool {
    !line.is_empty() && !line.starts_with([' ', '\t']) && !line.starts_with("(*")
}
