//! Cuts the blocks of a programming exercise into tests, each of which ends in one `:assert`.

use super::parse::{Excerpt, Exercise, Flaw, is_assertion};

pub(super) struct Test {
    /// The `:assert`, with the phrases that prepare for it.
    pub phrases: Excerpt,
    /// That of the `:assert`.
    pub line: usize,
    pub claim: String,
    pub is_hidden: bool,
    /// In the first test of a `rerun` block: the phrases after which the answer runs again.
    pub before_rerun: Option<Excerpt>,
}

impl Exercise {
    /// The visible ones come first.
    pub(super) fn tests(&self) -> Result<Vec<Test>, Flaw> {
        let mut all = tests_in(&self.question, false);
        for hidden in &self.hidden {
            let mut tests = tests_in(&hidden.content, true);
            let Some(first) = tests.first_mut() else {
                return Err(Flaw::at(hidden.content.first_line - 1, "this block has no `:assert`"));
            };
            if hidden.reruns_answer {
                first.before_rerun = Some(first.phrases.take_lines_before(first.line));
            }
            all.extend(tests);
        }
        if all.is_empty() {
            let problem = "an exercise with `defines=` needs an `:assert`, here or in a `hidden` block";
            return Err(Flaw::at(self.question.first_line - 1, problem));
        }
        Ok(all)
    }
}

fn tests_in(block: &Excerpt, is_hidden: bool) -> Vec<Test> {
    let mut tests: Vec<Test> = Vec::new();
    let mut pending = String::new();
    for (line, text) in (block.first_line..).zip(block.text.split_inclusive('\n')) {
        if is_assertion(text) {
            let first_line = line - pending.lines().count();
            let phrases = Excerpt { text: std::mem::take(&mut pending) + text, first_line };
            tests.push(Test { phrases, line, claim: text.trim().into(), is_hidden, before_rerun: None });
        } else if let Some(last) = tests.last_mut()
            && pending.is_empty()
            && text.starts_with([' ', '\t'])
        {
            last.phrases.text += text;
        } else {
            pending += text;
        }
    }
    tests
}
