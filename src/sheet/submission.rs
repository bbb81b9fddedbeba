//! Takes the answers out of what a student has handed in, leniently.

use super::parse::{Excerpt, KINDS, Sheet};
use crate::markdown::{self, Block};
use crate::source::decode;
use serde::{Deserialize, Serialize};

#[derive(Default, Serialize, Deserialize)]
pub(crate) struct Submission {
    /// One for each exercise of the sheet.
    pub answers: Vec<Option<Excerpt>>,
    /// What the teacher should know of the file as a whole.
    pub flag: Option<String>,
}

impl Submission {
    pub fn unreadable(sheet: &Sheet, reason: String) -> Submission {
        Submission { answers: vec![None; sheet.exercises.len()], flag: Some(reason) }
    }

    pub fn read(sheet: &Sheet, bytes: &[u8]) -> Submission {
        let text = decode::normalize(&decode::characters(bytes));
        let lines = Vec::from_iter(text.lines());
        let blocks = match markdown::read(&lines, KINDS) {
            Ok(page) if page.open_fence.is_none() => page.blocks,
            // One fence that was left open must not cost the answers below it.
            _ => markdown::salvage(&lines, KINDS),
        };
        let name = |block: &Block| block.info.split_whitespace().nth(1).unwrap_or_default().to_string();
        let mut submission = Submission { answers: vec![None; sheet.exercises.len()], flag: None };
        for block in blocks.iter().filter(|block| block.kind() == "answer") {
            match sheet.exercises.iter().position(|exercise| exercise.name == name(block)) {
                Some(position) => submission.answers[position] = Some(block.into()),
                None if block.content.trim().is_empty() => {}
                None => {
                    let line = block.opening_line + 1;
                    submission
                        .flag
                        .get_or_insert(format!("the answer on line {line} names no exercise of the sheet"));
                }
            }
        }
        if !submission.has_answers() && submission.flag.is_none() {
            let reason =
                if text.contains('\0') { "the file is not text" } else { "the file has no `answer` block" };
            submission.flag = Some(reason.into());
        }
        submission
    }

    pub fn has_answers(&self) -> bool {
        self.answers.iter().any(Option::is_some)
    }
}
