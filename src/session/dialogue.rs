//! `:step` and `:quiz` take the lines that follow them as replies, wherever those lines come from.

use super::present::CHOICE_NOTE;
use super::quiz::Quiz;
use super::steps_quiz::StepsQuiz;
use super::typeset::Proof;
use super::{FrontEnd, Session, feed::Turn};
use crate::proof::{Next, Style, Trace, TraceWriter};
use crate::reply::{Content, Reply};
use crate::source::{Result, Source, wording};
use std::{ops::Range, rc::Rc};

pub(super) enum Dialogue {
    Stepping(Stepper),
    Quiz(Quiz),
    Steps(Box<StepsQuiz>),
}

/// What the next line of input will be taken for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Awaiting {
    Phrase,
    Key,
    Rule,
    Term,
}

/// A dialogue's answer to one line.
pub(super) struct Response {
    pub reply: Reply,
    pub is_last: bool,
}

pub(super) struct Stepper {
    trace: Rc<Trace>,
    position: usize,
    writer: TraceWriter,
    style: Style,
    cut_off_note: String,
}

#[derive(Clone, Copy)]
enum Move {
    Next,
    Back,
    Run,
    Quit,
}

impl Move {
    fn read(line: &str) -> Option<Move> {
        match line {
            "" | "n" | "next" => Some(Move::Next),
            "b" | "back" => Some(Move::Back),
            "r" | "run" => Some(Move::Run),
            "q" | "quit" => Some(Move::Quit),
            _ => None,
        }
    }
}

impl Stepper {
    fn show(&mut self, with_rules: bool) -> Vec<String> {
        let rules = self.trace.rules_into(self.position).filter(|_| with_rules);
        let mut lines = self.writer.write(&self.trace.moments[self.position].state, rules);
        lines.extend(self.writer.legend.explain(self.style));
        lines
    }

    fn respond(&mut self, key: Move) -> Response {
        let mut lines = Vec::new();
        match key {
            Move::Quit => {
                return Response {
                    reply: Reply::prose(format!("(left after {})", wording::counted(self.position, "step"))),
                    is_last: true,
                };
            }
            Move::Back => {
                self.position = self.position.saturating_sub(1);
                lines.push(format!("(back at step {})", self.position));
                lines.extend(self.show(false));
            }
            Move::Next | Move::Run => {
                let target = if matches!(key, Move::Run) { self.trace.steps() } else { self.position + 1 };
                while self.position < target {
                    self.position += 1;
                    lines.extend(self.show(true));
                }
            }
        }
        self.conclude(lines)
    }

    fn conclude(&self, mut lines: Vec<String>) -> Response {
        let is_last = self.position == self.trace.steps();
        let mut error = None;
        match &self.trace.moments[self.position].next {
            _ if !is_last => {}
            Next::Done => lines.push(format!("(done after {})", wording::counted(self.position, "step"))),
            Next::Failed(failure) => error = Some(failure.clone()),
            Next::Step(_) | Next::Choice(_) => lines.push(format!("({})", self.cut_off_note)),
        }
        Response { reply: Reply { error, ..Reply::prose(lines.join("\n")) }, is_last }
    }
}

impl Session {
    pub(crate) fn awaiting(&self) -> Awaiting {
        match self.dialogue {
            None => Awaiting::Phrase,
            Some(Dialogue::Stepping(_)) => Awaiting::Key,
            Some(Dialogue::Quiz(_)) => Awaiting::Rule,
            Some(Dialogue::Steps(_)) => Awaiting::Term,
        }
    }

    /// The trace that `:step` is going through.
    #[cfg(feature = "web")]
    pub(crate) fn stepped_trace(&self) -> Option<&Trace> {
        if let Some(Dialogue::Stepping(stepper)) = &self.dialogue { Some(&stepper.trace) } else { None }
    }

    /// Computes a whole trace at once, and keeps it for `:latex`.
    pub(super) fn unfolded(&mut self, mut trace: Trace) -> Result<Rc<Trace>> {
        trace.unfold(self.settings.max_shown, |_| Ok(()))?;
        let trace = Rc::new(trace);
        self.last_proof = Some(Proof::Trace(trace.clone()));
        Ok(trace)
    }

    pub(super) fn begin_stepping(&mut self, reply: Reply) -> Result<Reply> {
        let Content::Trace(trace) = reply.content else { return Ok(reply) };
        let (trace, style) = (self.unfolded(trace)?, self.plain_style());
        let has_choices = trace.has_choices();
        let mut stepper = Stepper {
            trace,
            position: 0,
            writer: TraceWriter::new(style),
            style,
            cut_off_note: self.cut_off_note("steps"),
        };
        let mut lines =
            vec![style.paragraph(0, "Enter or n: next step, b: back, r: run to the end, q: quit")];
        lines.extend(has_choices.then(|| style.paragraph(0, &format!("({CHOICE_NOTE})"))));
        lines.extend(stepper.show(false));
        let response = stepper.conclude(lines);
        Ok(self.continue_dialogue(Dialogue::Stepping(stepper), response).warn(reply.warnings))
    }

    pub(super) fn continue_dialogue(&mut self, dialogue: Dialogue, response: Response) -> Reply {
        self.dialogue = (!response.is_last).then_some(dialogue);
        response.reply
    }

    /// The first whole line from `offset` on, if there is one and a dialogue wants it.
    pub(super) fn reply_line(&self, source: &Source, offset: usize) -> Option<Range<usize>> {
        self.dialogue.as_ref()?;
        let start = if offset == 0 { 0 } else { source.line_around(offset - 1).end + 1 };
        (start < source.text.len()).then(|| source.line_around(start))
    }

    /// Whether the dialogue takes this line. If not, the dialogue ends and the line runs as usual.
    pub(super) fn takes_reply(&self, line: &str) -> bool {
        match self.awaiting() {
            Awaiting::Key => Move::read(line.trim()).is_some(),
            _ => !line.trim().starts_with(':'),
        }
    }

    pub(super) fn reply_to_dialogue(
        &mut self,
        source: &Source,
        line: Range<usize>,
        front_end: &mut dyn FrontEnd,
    ) -> Turn {
        let text = source.text[line.clone()].trim();
        let outcome = self.watch().supervise(|| {
            let Some(mut dialogue) = self.dialogue.take() else { return Ok(None) };
            let response = match &mut dialogue {
                Dialogue::Stepping(stepper) => stepper.respond(Move::read(text).unwrap_or(Move::Quit)),
                Dialogue::Quiz(quiz) => quiz.respond(text),
                Dialogue::Steps(quiz) => quiz.respond(text, self)?,
            };
            let reply = self.continue_dialogue(dialogue, response);
            self.present(reply, front_end)
        });
        let failure = outcome.unwrap_or_else(|error| Some(self.report(error, front_end)));
        Turn { next: (line.end + 1).min(source.text.len()), text: line, failure }
    }

    /// Ends a dialogue that gets no more replies. A quiz gives its score.
    pub(crate) fn end_dialogue(&mut self, front_end: &mut dyn FrontEnd) {
        let score = match self.dialogue.take() {
            Some(Dialogue::Quiz(quiz)) => quiz.score(),
            Some(Dialogue::Steps(quiz)) => quiz.score(),
            Some(Dialogue::Stepping(_)) | None => return,
        };
        // No limit applies to a notice.
        let _ = self.present(Reply::notice(score), front_end);
    }
}
