//! `:quiz trace` and `:quiz derive`: the user names each next rule of a trace or derivation.

use super::Response;
use super::score::Score;
use crate::proof::{Derivation, Formula, Rule, RuleSet, Style, Trace, TraceWriter, rule_names};
use crate::source::{Diagnostic, wording};

/// What may be typed in place of a rule.
pub(in crate::session) const QUIZ_WORDS: [&str; 3] = ["hint", "show", "quit"];

struct Question {
    goal: Formula,
    /// A small step has several, from the root down to its axiom.
    rules: Vec<Rule>,
}

/// What a quiz asks, and what it shows at its end.
pub(in crate::session) struct Lesson {
    questions: Vec<Question>,
    solution: String,
    /// The error in which the proof ends, if it does.
    error: Option<Diagnostic>,
}

impl Lesson {
    /// A question for each step.
    pub fn of_trace(trace: &Trace, style: Style) -> Lesson {
        let mut questions = Vec::new();
        for moment in &trace.moments[..trace.steps()] {
            if let Some(rules) = moment.rules() {
                // The mark on the redex would give half the answer away.
                questions.push(Question { goal: moment.state.unmarked(), rules: rules.into() });
            }
        }
        Lesson {
            questions,
            solution: trace.last().state.render_hanging(style),
            error: trace.failure().cloned(),
        }
    }

    /// A question for each judgement that has a rule.
    pub fn of_derivation(root: &Derivation, error: Option<Diagnostic>, style: Style) -> Lesson {
        let mut questions = Vec::new();
        for node in root.nodes() {
            if let Some(rule) = node.rule {
                questions.push(Question { goal: node.question(), rules: vec![rule] });
            }
        }
        Lesson { questions, solution: root.render(style), error }
    }

    /// The rule sets in which an answer may lie. If the questions are about small steps, for example, these are all
    /// sets of small-step rules, whether this trace uses them or not.
    fn relevant_sets(&self, all: &[RuleSet]) -> Vec<RuleSet> {
        let is_used = |set: &&RuleSet| self.questions.iter().any(|question| set.contains(question.rules[0]));
        let used: Vec<&RuleSet> = all.iter().filter(is_used).collect();
        all.iter().filter(|set| used.iter().any(|used| used.has_same_judgement(set))).cloned().collect()
    }
}

pub(in crate::session) struct Quiz {
    lesson: Lesson,
    /// The rules that the user may name.
    rule_sets: Vec<RuleSet>,
    writer: TraceWriter,
    style: Style,
    /// The position of the question in hand.
    current: usize,
    /// How many rules of that question have been named.
    rules_named: usize,
    score: Score,
}

impl Quiz {
    pub fn new(lesson: Lesson, rule_sets_of_language: &[RuleSet], style: Style) -> Quiz {
        Quiz {
            rule_sets: lesson.relevant_sets(rule_sets_of_language),
            lesson,
            writer: TraceWriter::new(style),
            style,
            current: 0,
            rules_named: 0,
            score: Score::default(),
        }
    }

    pub fn begin(&mut self) -> Response {
        self.ask("Name each next rule, or type `hint`, `show` or `quit`.")
    }

    pub fn rule_names(&self) -> impl Iterator<Item = &'static str> {
        self.rule_sets.iter().flat_map(RuleSet::names)
    }

    pub fn score(&self) -> String {
        let questions = self.lesson.questions.len();
        self.score.line(questions, questions - self.current)
    }

    pub fn respond(&mut self, line: &str) -> Response {
        match line {
            "quit" | "q" => Response::last(self.score(), None),
            "" => self.say("Name a rule, or type `hint`, `show` or `quit`."),
            "hint" | "?" => self.hint(),
            "show" => {
                self.score.has_slipped = true;
                self.advance("It is")
            }
            _ => self.judge(line),
        }
    }

    fn hint(&mut self) -> Response {
        self.score.hints += 1;
        let expected = self.lesson.questions[self.current].rules[self.rules_named];
        let initial: String = expected.name().chars().take(1).collect();
        self.say(&format!("Hint: this is {}. The rule starts with `{initial}`.", expected.situation()))
    }

    /// A step may be named rule by rule from the root, in one line or in several, or by its axiom alone.
    fn judge(&mut self, line: &str) -> Response {
        let rules = self.lesson.questions[self.current].rules.clone();
        let axiom = rules[rules.len() - 1];
        for name in line.split([',', ' ']).filter(|name| !name.is_empty()) {
            let expected = rules[self.rules_named];
            if expected.is_called(name) && self.rules_named + 1 < rules.len() {
                self.rules_named += 1;
            } else if axiom.is_called(name) {
                return self.advance("Right");
            } else {
                return self.reject(name, expected);
            }
        }
        self.say("So far, so good. Which rule proves its premise?")
    }

    /// Naming another rule is a slip. A name that no rule has may be a typing error, and costs nothing.
    fn reject(&mut self, name: &str, expected: Rule) -> Response {
        if let Some(guessed) = self.rule_sets.iter().find_map(|set| set.find(name)) {
            self.score.has_slipped = true;
            return self.say(&format!(
                "No: {} is for {}, but this is {}.",
                guessed.name(),
                guessed.situation(),
                expected.situation()
            ));
        }
        let advice = match wording::nearest(name, self.rule_names()) {
            Some(nearest) => format!("Did you mean {nearest}?"),
            None => "Tab completes their names.".into(),
        };
        self.say(&format!("There is no rule {} for this judgement. {advice}", wording::shorten(name, 40)))
    }

    /// Shows the rules of the question in hand after `verdict`, and goes on to the next.
    fn advance(&mut self, verdict: &str) -> Response {
        let lead = format!("{verdict}: {}.", rule_names(&self.lesson.questions[self.current].rules));
        self.score.end_question();
        self.current += 1;
        self.rules_named = 0;
        self.ask(&lead)
    }

    /// Shows `lead`, and then the question in hand, or the solution if none is left.
    fn ask(&mut self, lead: &str) -> Response {
        let mut lines = vec![self.style.paragraph(0, lead)];
        let Some(question) = self.lesson.questions.get(self.current) else {
            lines.extend([self.lesson.solution.clone(), self.score()]);
            return Response::last(lines.join("\n"), self.lesson.error.take());
        };
        lines.push(format!("Question {} of {}:", self.current + 1, self.lesson.questions.len()));
        lines.extend(self.writer.write(&question.goal, None));
        lines.extend(self.writer.legend.explain(self.style));
        Response::going_on(lines.join("\n"))
    }

    fn say(&self, text: &str) -> Response {
        Response::going_on(self.style.paragraph(0, text))
    }
}
