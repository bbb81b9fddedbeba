//! `:quiz`: the user names each next rule of a trace or derivation.

use super::Session;
use super::dialogue::{Dialogue, Response};
use super::typeset::Proof;
use crate::proof::{Formula, Next, Rule, RuleSet, Style, TraceWriter, rule_names};
use crate::reply::{Content, Reply};
use crate::source::{Diagnostic, Result, wording};

pub(super) const QUIZ_WORDS: [&str; 3] = ["hint", "show", "quit"];

struct Question {
    goal: Formula,
    /// A small step has several, from the root down to its axiom.
    rules: Vec<Rule>,
}

pub(super) struct Quiz {
    questions: Vec<Question>,
    /// What is shown after the last question.
    solution: String,
    error: Option<Diagnostic>,
    rule_sets: Vec<&'static RuleSet>,
    writer: TraceWriter,
    style: Style,
    current: usize,
    /// How many rules of the current question have been named.
    named: usize,
    has_slipped: bool,
    right_at_once: usize,
    hints: usize,
}

impl Session {
    pub(super) fn begin_quiz(&mut self, mut reply: Reply) -> Result<Reply> {
        let (style, mut questions) = (self.plain_style(), Vec::new());
        let solution = match reply.content {
            Content::Trace(trace) => {
                let trace = self.unfolded(trace)?;
                let (last, before) = trace.moments.split_last().expect("a trace is never empty");
                // The mark on the redex would give half the answer away.
                questions.extend(before.iter().filter_map(|moment| {
                    Some(Question { goal: moment.state.unmarked(), rules: moment.rules()?.into() })
                }));
                if let Next::Failed(error) = &last.next {
                    reply.error = Some(error.clone());
                }
                last.state.render_hanging(style)
            }
            Content::Derivation(root, _) => {
                questions
                    .extend(root.nodes().filter_map(|node| {
                        Some(Question { goal: node.question(), rules: vec![node.rule?] })
                    }));
                let solution = root.render(style);
                self.last_proof = Some(Proof::Derivation(root));
                solution
            }
            _ => return Ok(reply),
        };
        let (all, writer) = (self.family().rule_sets(self.settings.language), TraceWriter::new(style));
        let is_used = |set: &RuleSet| questions.iter().any(|question| set.contains(question.rules[0]));
        let used: Vec<&RuleSet> = all.iter().copied().filter(|set| is_used(set)).collect();
        let rule_sets =
            all.iter().copied().filter(|set| used.iter().any(|used| used.has_same_judgement(set))).collect();
        let mut quiz = Quiz {
            questions,
            solution,
            error: reply.error,
            rule_sets,
            writer,
            style,
            current: 0,
            named: 0,
            has_slipped: false,
            right_at_once: 0,
            hints: 0,
        };
        let response = quiz.ask(style.paragraph(0, "Name each next rule, or type `hint`, `show` or `quit`."));
        Ok(self.continue_dialogue(Dialogue::Quiz(quiz), response).warn(reply.warnings))
    }
}

pub(super) fn score_line(right_at_once: usize, questions: usize, hints: usize, open: usize) -> String {
    let hints =
        if hints == 0 { String::new() } else { format!(", with {}", wording::counted(hints, "hint")) };
    let open = if open == 0 { String::new() } else { format!("; {open} not answered") };
    format!("Score: {right_at_once} of {questions} right at the first try{hints}{open}.")
}

impl Quiz {
    pub fn rule_names(&self) -> impl Iterator<Item = &'static str> {
        self.rule_sets.iter().flat_map(|set| set.rules.iter()).map(|rule| rule.name())
    }

    pub fn score(&self) -> String {
        score_line(self.right_at_once, self.questions.len(), self.hints, self.questions.len() - self.current)
    }

    /// Shows `lead`, and then the current question or the end.
    fn ask(&mut self, lead: String) -> Response {
        let Some(question) = self.questions.get(self.current) else {
            let text = [lead, self.solution.clone(), self.score()].join("\n");
            return Response {
                reply: Reply { error: self.error.take(), ..Reply::prose(text) },
                is_last: true,
            };
        };
        let mut lines = vec![lead, format!("Question {} of {}:", self.current + 1, self.questions.len())];
        lines.extend(self.writer.write(&question.goal, None));
        lines.extend(self.writer.legend.explain(self.style));
        Response { reply: Reply::prose(lines.join("\n")), is_last: false }
    }

    fn say(&self, text: &str) -> Response {
        Response { reply: Reply::prose(self.style.paragraph(0, text)), is_last: false }
    }

    fn advance(&mut self, verdict: &str) -> Response {
        let lead = format!("{verdict}: {}.", rule_names(&self.questions[self.current].rules));
        self.right_at_once += usize::from(!self.has_slipped);
        (self.current, self.named, self.has_slipped) = (self.current + 1, 0, false);
        self.ask(self.style.paragraph(0, &lead))
    }

    pub fn respond(&mut self, line: &str) -> Response {
        let expected = self.questions[self.current].rules[self.named];
        match line {
            "quit" | "q" => Response { reply: Reply::prose(self.score()), is_last: true },
            "" => self.say("Name a rule, or type `hint`, `show` or `quit`."),
            "hint" | "?" => {
                self.hints += 1;
                self.say(&format!(
                    "Hint: this is {}. The rule starts with `{}`.",
                    expected.situation(),
                    &expected.name()[..1]
                ))
            }
            "show" => {
                self.has_slipped = true;
                self.advance("It is")
            }
            _ => self.judge(line),
        }
    }

    /// A step may be named rule by rule from the root, in one line or in several, or by its axiom alone.
    fn judge(&mut self, line: &str) -> Response {
        let rules = self.questions[self.current].rules.clone();
        for name in line.split([',', ' ']).filter(|name| !name.is_empty()) {
            let expected = rules[self.named];
            if expected.is_called(name) && self.named + 1 < rules.len() {
                self.named += 1;
            } else if rules[rules.len() - 1].is_called(name) {
                return self.advance("Right");
            } else if let Some(guessed) = self.rule_sets.iter().find_map(|set| set.find(name)) {
                self.has_slipped = true;
                return self.say(&format!(
                    "No: {} is for {}, but this is {}.",
                    guessed.name(),
                    guessed.situation(),
                    expected.situation()
                ));
            } else {
                let advice = wording::nearest(name, self.rule_names())
                    .map_or("Tab completes their names.".into(), |near| format!("Did you mean {near}?"));
                return self.say(&format!(
                    "There is no rule {} for this judgement. {advice}",
                    wording::shorten(name, 40)
                ));
            }
        }
        self.say("So far, so good. Which rule proves its premise?")
    }
}
