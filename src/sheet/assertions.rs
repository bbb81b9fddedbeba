//! Cuts the blocks of a programming exercise into tests, each of which ends in one `:assert`.
//!
//! This block makes two tests. The first has two lines, and the second has one:
//!
//! ```text
//! let three = twice succ 1
//! :assert three = 3
//! :assert twice not true
//! ```

use super::excerpt::{Excerpt, is_assertion};
use super::exercise::Exercise;
use super::flaw::Flaw;

pub(super) struct Test {
    /// The `:assert`, after the phrases that prepare for it.
    pub phrases: Excerpt,
    /// The number of the line on which the `:assert` starts.
    pub line: usize,
    /// The text of that line.
    pub claim: String,
    pub visibility: Visibility,
    /// In the first test of a `rerun` block: the phrases after which the answer runs again.
    pub before_rerun: Option<Excerpt>,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Visibility {
    Visible,
    Hidden,
}

impl Exercise {
    /// The visible tests, and then the hidden ones.
    pub(super) fn tests(&self) -> Result<Vec<Test>, Flaw> {
        let mut all = tests_in(&self.question, Visibility::Visible);
        for hidden in &self.hidden {
            let mut tests = tests_in(&hidden.content, Visibility::Hidden);
            let Some(first) = tests.first_mut() else {
                return Err(flaw_of_block(&hidden.content, "this block has no `:assert`"));
            };
            if hidden.reruns_answer {
                first.before_rerun = Some(first.phrases.take_lines_before(first.line));
            }
            all.extend(tests);
        }
        if all.is_empty() {
            let problem = "an exercise with `defines=` needs an `:assert`, here or in a `hidden` block";
            return Err(flaw_of_block(&self.question, problem));
        }
        Ok(all)
    }
}

/// A flaw at the fence above this content.
fn flaw_of_block(content: &Excerpt, problem: &str) -> Flaw {
    Flaw::at(content.first_line - 1, problem)
}

fn tests_in(block: &Excerpt, visibility: Visibility) -> Vec<Test> {
    let mut tests: Vec<Test> = Vec::new();
    let mut preparation = String::new();
    for (offset, text) in block.text.split_inclusive('\n').enumerate() {
        let line = block.first_line + offset;
        if is_assertion(text) {
            let first_line = line - preparation.lines().count();
            let phrases = Excerpt { text: format!("{preparation}{text}"), first_line };
            tests.push(Test { phrases, line, claim: text.trim().into(), visibility, before_rerun: None });
            preparation.clear();
        } else if let Some(previous) = tests.last_mut()
            && preparation.is_empty()
            && text.starts_with([' ', '\t'])
        {
            // An indented line goes on with the assertion above it.
            previous.phrases.text += text;
        } else {
            preparation += text;
        }
    }
    tests
}
