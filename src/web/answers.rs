//! Turns the reply to a phrase into the answer that the page draws.
//!
//! Formulas, proofs, graphs and marked work go as data. Everything else goes as the text that a terminal would show.

use super::protocol::{self, Answer, StepwiseTrace};
use super::{errors, proofs};
use crate::proof::latex::{self, Form};
use crate::proof::{Formula, Trace};
use crate::reply::{Content, Reply};
use crate::session::{FrontEnd, Session, Stream};
use crate::settings::Settings;
use crate::source::{Result, Source};
use std::rc::Rc;

/// The front end for one request. It stops the session after the first phrase that gives an answer.
#[derive(Default)]
pub(super) struct AnswerCollector {
    pub answers: Vec<Answer>,
    /// The text that is being run, in which the page can underline an error.
    pub running: Option<Rc<Source>>,
    /// Each answer also gets the line that `--json` would print.
    pub with_record: bool,
}

impl FrontEnd for AnswerCollector {
    fn shows_text(&self) -> bool {
        false
    }

    fn print(&mut self, _: Stream, _: &str) {}

    fn conclude(&mut self, reply: &Reply, session: &Session) -> Result<()> {
        let Session { settings, sources, .. } = session;
        let content = match session.stepped_trace() {
            Some(trace) => Some(stepwise_trace(trace, session)),
            None => content(&reply.content, settings),
        };
        if reply.is_bounded() {
            let characters = content.as_ref().map_or(0, protocol::Content::characters);
            settings.allowance.admit_output(characters)?;
        }
        let error = reply.error.as_ref().map(|error| errors::failure(error, sources, self.running.as_ref()));
        let record = if self.with_record { Some(reply.json(settings, sources, None)?) } else { None };
        self.answers.push(Answer {
            content,
            warnings: reply.warnings.clone(),
            remarks: reply.remarks.clone(),
            error,
            record,
        });
        Ok(())
    }

    fn wants_more(&self) -> bool {
        self.answers.is_empty()
    }
}

fn stepwise_trace(trace: &Trace, session: &Session) -> protocol::Content {
    protocol::Content::StepwiseTrace(StepwiseTrace {
        trace: proofs::trace(trace, &session.settings),
        is_stepwise: true,
        error: trace.failure().map(|error| errors::failure(error, &session.sources, None)),
    })
}

fn content(content: &Content, settings: &Settings) -> Option<protocol::Content> {
    let drawn = match content {
        Content::Nothing => return None,
        Content::Binding(binding) => as_formula(&binding.line, settings),
        Content::Term(shown) | Content::Type { shown, .. } => as_formula(shown, settings),
        Content::Trace(trace) => protocol::Content::Trace(proofs::trace(trace, settings)),
        Content::Derivation(root, _) => protocol::Content::Derivation(proofs::derivation(root, settings)),
        Content::Graph(graph) => protocol::Content::Graph { text: graph.to_dot(settings.ascii) },
        Content::Marking(marking) => protocol::Content::Marking { work: marking.outline() },
        // Every kind of content has a text, so a new one needs nothing here.
        _ => as_text(content, settings),
    };
    Some(drawn)
}

fn as_formula(formula: &Formula, settings: &Settings) -> protocol::Content {
    protocol::Content::Formula { formula: formula.runs(settings.ascii) }
}

/// Content that consists of formulas, such as a calculation, can also be copied as LaTeX.
fn as_text(content: &Content, settings: &Settings) -> protocol::Content {
    let lines = content.lines();
    let latex = if lines.is_empty() {
        None
    } else {
        Some(latex::lines(&lines, content.signs(), Form::Fragment).text)
    };
    protocol::Content::Text { text: content.text(settings.style(), settings.max_shown), latex }
}
