//! A handout as a form that the page lets a student fill in.
//!
//! The text is cut at its answer blocks. The page shows the pieces with a text field between them, and `filled` puts
//! the pieces and the answers together again, as a file to hand in.

use super::document::Sheet;
use super::flaw::Flaw;

pub(crate) struct Form {
    /// In the order of the text.
    pub blanks: Vec<Blank>,
    /// The Markdown after the last blank.
    pub ending: String,
}

/// The place for one answer.
pub(crate) struct Blank {
    /// The Markdown between the previous blank and this one.
    pub lead: String,
    /// The position of its exercise in the sheet.
    pub exercise: usize,
    name: String,
    margin: String,
}

impl Sheet {
    pub fn form(&self) -> Result<Form, Flaw> {
        // A handout has exactly one answer block for each exercise, though not always in the same order.
        let handout = Sheet::parse(&self.handout())?;
        let mut positions: Vec<usize> = (0..handout.exercises.len()).collect();
        positions.sort_by_key(|&position| handout.exercises[position].answer_blocks[0].lines.start);

        let lines: Vec<&str> = handout.text.split_inclusive('\n').collect();
        let mut end_of_previous = 0;
        let mut blanks = Vec::new();
        for position in positions {
            let exercise = &handout.exercises[position];
            let block = &exercise.answer_blocks[0];
            blanks.push(Blank {
                lead: lines[end_of_previous..block.lines.start].concat(),
                exercise: position,
                name: exercise.name.clone(),
                margin: block.margin.clone(),
            });
            end_of_previous = block.lines.end;
        }
        Ok(Form { blanks, ending: lines[end_of_previous..].concat() })
    }
}

impl Form {
    /// `answers` are in the order of the exercises.
    pub fn filled(&self, answers: &[String]) -> String {
        let mut text = String::new();
        for Blank { lead, exercise, name, margin } in &self.blanks {
            let answer = answers.get(*exercise).map_or("", String::as_str);
            let marker = marker_around(answer);
            text += lead;
            text += &format!("{margin}{marker}answer {name}\n");
            for line in answer.lines() {
                text += &format!("{margin}{line}\n");
            }
            text += &format!("{margin}{marker}\n");
        }
        text + &self.ending
    }
}

/// Three backticks, or as many more as it takes to be longer than any fence within the answer.
fn marker_around(answer: &str) -> String {
    let runs_of_ticks = answer.split(|sign| sign != '`' && sign != '~');
    let longest_run = runs_of_ticks.map(str::len).max().unwrap_or(0);
    "`".repeat((longest_run + 1).max(3))
}
