//! `:step`: the user walks through a trace, one step for each key.

use super::Response;
use crate::proof::{Next, Rule, Style, Trace, TraceWriter};
use crate::source::wording;
use std::rc::Rc;

pub(in crate::session) struct Stepper {
    pub trace: Rc<Trace>,
    /// How many steps lead to the state that was shown last.
    position: usize,
    writer: TraceWriter,
    style: Style,
    /// What is said at the end if `max-shown` has cut the trace short.
    cut_off_note: String,
}

#[derive(Clone, Copy)]
pub(super) enum Move {
    Next,
    Back,
    Run,
    Quit,
}

impl Move {
    pub fn read(line: &str) -> Option<Move> {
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
    pub fn new(trace: Rc<Trace>, style: Style, cut_off_note: String) -> Stepper {
        Stepper { trace, position: 0, writer: TraceWriter::new(style), style, cut_off_note }
    }

    /// Shows the keys and the first state, and `choice_note` if the trace had to choose between rules.
    pub fn begin(&mut self, choice_note: &str) -> Response {
        let mut lines =
            vec![self.style.paragraph(0, "Enter or n: next step, b: back, r: run to the end, q: quit")];
        if self.trace.has_choices() {
            lines.push(self.style.paragraph(0, &format!("({choice_note})")));
        }
        lines.extend(self.show_state(None));
        self.conclude(lines)
    }

    pub(super) fn respond(&mut self, key: Move) -> Response {
        match key {
            Move::Next => self.go_forward_to(self.position + 1),
            Move::Run => self.go_forward_to(self.trace.steps()),
            Move::Back => {
                self.position = self.position.saturating_sub(1);
                let mut lines = vec![format!("(back at step {})", self.position)];
                lines.extend(self.show_state(None));
                self.conclude(lines)
            }
            Move::Quit => {
                Response::last(format!("(left after {})", wording::counted(self.position, "step")), None)
            }
        }
    }

    fn go_forward_to(&mut self, target: usize) -> Response {
        let trace = self.trace.clone();
        let mut lines = Vec::new();
        while self.position < target {
            self.position += 1;
            lines.extend(self.show_state(trace.rules_into(self.position)));
        }
        self.conclude(lines)
    }

    /// The current state, with the rules that have led to it and with any abbreviations that are new.
    fn show_state(&mut self, rules: Option<&[Rule]>) -> Vec<String> {
        let mut lines = self.writer.write(&self.trace.moments[self.position].state, rules);
        lines.extend(self.writer.legend.explain(self.style));
        lines
    }

    /// Answers with these lines. At the end of the trace, it also says how that has ended.
    fn conclude(&self, mut lines: Vec<String>) -> Response {
        if self.position != self.trace.steps() {
            return Response::going_on(lines.join("\n"));
        }
        let mut error = None;
        match &self.trace.last().next {
            Next::Done => lines.push(format!("(done after {})", wording::counted(self.position, "step"))),
            Next::Failed(failure) => error = Some(failure.clone()),
            Next::Step(_) | Next::Choice(_) => lines.push(format!("({})", self.cut_off_note)),
        }
        Response::last(lines.join("\n"), error)
    }
}
