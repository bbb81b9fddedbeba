//! `:quiz steps`: the user writes each next term, and it is marked as under `:check`.

use super::Session;
use super::dialogue::{Dialogue, Response};
use super::quiz::score_line;
use crate::marking::{self, Exercise, Form, Marking, Suggestion, Verdict, Work};
use crate::proof::rule_names;
use crate::reply::{Content, Reply};
use crate::source::{Result, wording};

pub(super) struct StepsQuiz {
    solution: Work,
    /// The steps so far, all of them right.
    steps: Vec<String>,
    next: Option<Suggestion>,
    has_slipped: bool,
    right_at_once: usize,
    hints: usize,
}

impl Session {
    pub(super) fn begin_steps_quiz(&mut self, reply: Reply) -> Result<Reply> {
        let Content::Trace(trace) = reply.content else { return Ok(reply) };
        let (trace, style) = (self.unfolded(trace)?, self.plain_style());
        let text = marking::of_trace(&trace, false, style)?;
        let steps = Vec::from_iter(text.lines().next().map(|first| first.trim().to_string()));
        let solution = Work::read(&text, 1, &self.notation(), Some(Form::Steps))?;
        let mut quiz =
            StepsQuiz { solution, steps, next: None, has_slipped: false, right_at_once: 0, hints: 0 };
        let lead = style.paragraph(0, "Write each next term, or type `hint`, `show` or `quit`.");
        let response = quiz.ask(quiz.mark(None, self)?, format!("{lead}\n  {}", quiz.steps[0]));
        Ok(self.continue_dialogue(Dialogue::Steps(Box::new(quiz)), response).warn(reply.warnings))
    }
}

impl StepsQuiz {
    pub fn score(&self) -> String {
        score_line(self.right_at_once, self.steps.len() - 1, self.hints, 0)
    }

    /// Only the last step matters to the next, except that ASM shows its code a piece at a time.
    fn mark(&self, entry: Option<&str>, session: &Session) -> Result<Marking> {
        let text = Vec::from_iter(self.steps.iter().map(String::as_str).chain(entry)).join("\n");
        let work = Work::read(&text, 1, &session.notation(), Some(Form::Steps))?;
        let exercise = Exercise {
            solution: &self.solution,
            model: None,
            requires_rules: false,
            allows_shortcuts: false,
            strategy: None,
        };
        session.mark(&work, Some(exercise))
    }

    fn ask(&mut self, marking: Marking, lead: String) -> Response {
        self.next = marking.next;
        let ending = match (&self.next, marking.unfinished) {
            (Some(_), _) => return Response { reply: Reply::prose(lead), is_last: false },
            (None, Some(_)) => "It has no further step.",
            (None, None) => "That is the end.",
        };
        Response { reply: Reply::prose(format!("{lead}\n{ending} {}", self.score())), is_last: true }
    }

    pub fn respond(&mut self, line: &str, session: &Session) -> Result<Response> {
        let (style, Suggestion { state, rules }) =
            (session.plain_style(), self.next.as_ref().expect("the quiz goes on"));
        let (arrow, say) = (style.notation("→"), |text: String| {
            Ok(Response { reply: Reply::prose(text), is_last: false })
        });
        let entry = match line {
            "quit" => return Ok(Response { reply: Reply::prose(self.score()), is_last: true }),
            "" => return say(style.paragraph(0, "Write the next term, or type `hint`, `show` or `quit`.")),
            "hint" | "?" => {
                self.hints += 1;
                return say(style.paragraph(
                    0,
                    &format!("Hint: the next step is at {}.", rules[rules.len() - 1].situation()),
                ));
            }
            "show" => {
                format!(
                    "{arrow} {state}   by {}",
                    wording::joined(rules.iter().map(|rule| rule.name()), ", ")
                )
            }
            _ if marking::starts_with_step(line) => line.into(),
            _ => format!("{arrow} {line}"),
        };
        let (is_shown, marking) = (line == "show", self.mark(Some(&entry), session)?);
        if !is_shown
            && (marking.marks.len() != self.steps.len()
                || marking.marks.iter().any(|mark| mark.verdict != Verdict::Right))
        {
            self.has_slipped = true;
            return say(marking.draw_last(style));
        }
        let lead = if is_shown {
            format!("{arrow} {state}   {}", rule_names(rules))
        } else {
            marking.draw_last(style)
        };
        self.right_at_once += usize::from(!std::mem::take(&mut self.has_slipped) && !is_shown);
        self.steps.push(entry);
        Ok(self.ask(marking, lead))
    }
}
