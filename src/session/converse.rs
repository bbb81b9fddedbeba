//! Starts the dialogues of `:step` and `:quiz`, hands them the user's lines, and ends them.

use super::dialogue::{Awaiting, Dialogue, Lesson, Quiz, Response, Stepper, StepsQuiz};
use super::last_proof::Proof;
use super::present::CHOICE_NOTE;
use super::{FrontEnd, Session};
use crate::proof::Trace;
use crate::reply::{Content, Reply};
use crate::source::{Diagnostic, Result};
use std::rc::Rc;

impl Session {
    pub(crate) fn awaiting(&self) -> Awaiting {
        match &self.dialogue {
            Some(dialogue) => dialogue.awaiting(),
            None => Awaiting::Phrase,
        }
    }

    /// The trace that `:step` is going through.
    #[cfg(feature = "web")]
    pub(crate) fn stepped_trace(&self) -> Option<&Trace> {
        match &self.dialogue {
            Some(Dialogue::Stepping(stepper)) => Some(&stepper.trace),
            _ => None,
        }
    }

    /// Starts `:step` on the trace that a family has replied with.
    pub(super) fn begin_stepping(&mut self, reply: Reply) -> Result<Reply> {
        let Content::Trace(trace) = reply.content else { return Ok(reply) };
        let trace = self.unfold_and_keep(trace)?;
        let mut stepper = Stepper::new(trace, self.plain_style(), self.cut_off_note("steps"));
        let response = stepper.begin(CHOICE_NOTE);
        Ok(self.continue_dialogue(Dialogue::Stepping(stepper), response).warn(reply.warnings))
    }

    /// Starts a quiz on the rules of the trace or derivation that a family has replied with.
    pub(super) fn begin_quiz(&mut self, reply: Reply) -> Result<Reply> {
        let style = self.plain_style();
        let lesson = match reply.content {
            Content::Trace(trace) => {
                let trace = self.unfold_and_keep(trace)?;
                Lesson::of_trace(&trace, style)
            }
            Content::Derivation(root, _) => {
                let lesson = Lesson::of_derivation(&root, reply.error, style);
                self.last_proof = Some(Proof::Derivation(root));
                lesson
            }
            _ => return Ok(reply),
        };
        let mut quiz = Quiz::new(lesson, &self.family().rule_sets(self.language()), style);
        let response = quiz.begin();
        Ok(self.continue_dialogue(Dialogue::Quiz(quiz), response).warn(reply.warnings))
    }

    /// Starts a quiz on the terms of the trace that a family has replied with.
    pub(super) fn begin_steps_quiz(&mut self, reply: Reply) -> Result<Reply> {
        let Content::Trace(trace) = reply.content else { return Ok(reply) };
        let trace = self.unfold_and_keep(trace)?;
        let mut quiz = StepsQuiz::new(&trace, &self.marker())?;
        let response = quiz.begin(&self.marker())?;
        Ok(self.continue_dialogue(Dialogue::StepsQuiz(Box::new(quiz)), response).warn(reply.warnings))
    }

    /// Computes a whole trace at once, and keeps it for `:latex`.
    fn unfold_and_keep(&mut self, mut trace: Trace) -> Result<Rc<Trace>> {
        trace.unfold(self.settings.max_shown, |_| Ok(()))?;
        let trace = Rc::new(trace);
        self.last_proof = Some(Proof::Trace(trace.clone()));
        Ok(trace)
    }

    /// Keeps the dialogue, unless this response is its last.
    fn continue_dialogue(&mut self, dialogue: Dialogue, response: Response) -> Reply {
        self.dialogue = if response.is_last { None } else { Some(dialogue) };
        response.reply
    }

    /// Shows the dialogue's response to a line, and returns its error if it has one.
    pub(super) fn reply_to_dialogue(
        &mut self,
        line: &str,
        front_end: &mut dyn FrontEnd,
    ) -> Option<Diagnostic> {
        let outcome = self.watch().supervise(|| {
            let Some(mut dialogue) = self.dialogue.take() else { return Ok(None) };
            let response = dialogue.respond(line, &self.marker())?;
            let reply = self.continue_dialogue(dialogue, response);
            self.present(reply, front_end)
        });
        match outcome {
            Ok(failure) => failure,
            Err(error) => Some(self.report(error, front_end)),
        }
    }

    /// Ends a dialogue that gets no more replies. A quiz gives its score.
    pub(crate) fn end_dialogue(&mut self, front_end: &mut dyn FrontEnd) {
        if let Some(dialogue) = self.dialogue.take()
            && let Some(score) = dialogue.score()
        {
            // No limit applies to a notice, so showing it cannot fail.
            let _ = self.present(Reply::notice(score), front_end);
        }
    }
}
