//! A handout as a form to fill in: its text, cut at the answer blocks.

use super::parse::{Flaw, Placed, Sheet};

pub(crate) struct Form {
    /// In the order of the text.
    pub blanks: Vec<Blank>,
    pub ending: String,
}

pub(crate) struct Blank {
    /// The Markdown since the last one.
    pub lead: String,
    /// Its position in the sheet.
    pub exercise: usize,
    name: String,
    margin: String,
}

impl Sheet {
    pub fn form(&self) -> Result<Form, Flaw> {
        let handout = Sheet::parse(&self.handout())?;
        let mut exercises = Vec::from_iter(handout.exercises.iter().enumerate());
        exercises.sort_by_key(|(_, exercise)| exercise.answer_blocks[0].lines.start);
        let (lines, mut reached) = (Vec::from_iter(handout.text.split_inclusive('\n')), 0);
        let mut blanks = Vec::new();
        for (position, exercise) in exercises {
            let Placed { lines: block, margin } = &exercise.answer_blocks[0];
            let lead = lines[std::mem::replace(&mut reached, block.end)..block.start].concat();
            blanks.push(Blank {
                lead,
                exercise: position,
                name: exercise.name.clone(),
                margin: margin.clone(),
            });
        }
        Ok(Form { blanks, ending: lines[reached..].concat() })
    }
}

impl Form {
    /// `answers` are in the order of the exercises.
    pub fn filled(&self, answers: &[String]) -> String {
        let mut text = String::new();
        for Blank { lead, exercise, name, margin } in &self.blanks {
            let answer = answers.get(*exercise).map_or("", String::as_str);
            let longest = answer.split(|sign| sign != '`' && sign != '~').map(str::len).max().unwrap_or(0);
            let fence = "`".repeat(longest.max(2) + 1);
            text += &format!("{lead}{margin}{fence}answer {name}\n");
            text.extend(answer.lines().chain([&*fence]).map(|line| format!("{margin}{line}\n")));
        }
        text + &self.ending
    }
}
