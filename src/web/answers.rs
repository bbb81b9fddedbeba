//! Replies and errors, as the page gets them.

use super::editing::units;
use super::proofs;
use crate::proof::latex::{self, Form};
use crate::reply::{Content, Reply};
use crate::session::{FrontEnd, Session, Stream};
use crate::settings::Settings;
use crate::source::{Diagnostic, Origin, Result, Source, SourceMap, Span};
use serde_json::{Value, json};
use std::rc::Rc;

/// How much of a long line is quoted on each side of a place, and of the place itself.
const QUOTED_BYTES: usize = 200;

/// Takes the answer to one phrase.
#[derive(Default)]
pub(super) struct Collector {
    pub answers: Vec<Value>,
    pub running: Option<Rc<Source>>,
    pub with_record: bool,
}

impl FrontEnd for Collector {
    fn shows_text(&self) -> bool {
        false
    }

    fn print(&mut self, _: Stream, _: &str) {}

    fn conclude(&mut self, reply: &Reply, session: &Session) -> Result<()> {
        let Session { settings, sources, .. } = session;
        let content = match session.stepped_trace() {
            Some(trace) => {
                let mut content = proofs::trace(trace, settings);
                content["isStepwise"] = true.into();
                content["error"] = trace.failure().map(|failure| error(failure, sources, None)).into();
                content
            }
            None => content(&reply.content, settings),
        };
        if reply.is_bounded() {
            settings.allowance.admit_output(characters(&content))?;
        }
        let mut answer = json!({
            "content": content,
            "warnings": reply.warnings,
            "remarks": reply.remarks,
            "error": reply.error.as_ref().map(|failure| error(failure, sources, self.running.as_ref())),
        });
        if self.with_record {
            answer["record"] = reply.json(settings, sources, None)?.into();
        }
        self.answers.push(answer);
        Ok(())
    }

    fn wants_more(&self) -> bool {
        self.answers.is_empty()
    }
}

/// Those that will be shown.
fn characters(value: &Value) -> usize {
    let of_field = |(key, value): (&String, &Value)| match value {
        Value::String(text) if key == "text" => text.chars().count(),
        _ => characters(value),
    };
    match value {
        Value::Array(items) => items.iter().map(characters).sum(),
        Value::Object(fields) => fields.iter().map(of_field).sum(),
        _ => 0,
    }
}

fn content(content: &Content, settings: &Settings) -> Value {
    let formula = |formula: &crate::proof::Formula| json!({ "kind": "formula", "formula": formula.runs(settings.ascii) });
    match content {
        Content::Nothing => Value::Null,
        Content::Binding(binding) => formula(&binding.line),
        Content::Term(shown) | Content::Type { shown, .. } => formula(shown),
        Content::Trace(trace) => proofs::trace(trace, settings),
        Content::Derivation(root, _) => proofs::derivation(root, settings),
        Content::Graph(graph) => json!({ "kind": "graph", "text": graph.to_dot(settings.ascii) }),
        Content::Marking(marking) => json!({ "kind": "marking", "work": marking.outline() }),
        _ => {
            let lines = content.lines();
            let latex =
                (!lines.is_empty()).then(|| latex::lines(&lines, content.signs(), Form::Fragment).text);
            json!({ "kind": "text", "text": content.text(settings.style(), settings.max_shown), "latex": latex })
        }
    }
}

/// A label in the text that is `running` also has its place there.
pub(super) fn error(error: &Diagnostic, sources: &SourceMap, running: Option<&Rc<Source>>) -> Value {
    let label = |span: Span, message: &str| {
        let source = sources.source_of(span)?;
        let (text, range) = (&source.text, source.range(span));
        let line = source.line_around(range.start);
        let start = text.ceil_char_boundary(range.start.saturating_sub(QUOTED_BYTES).max(line.start));
        let middle = text.floor_char_boundary(range.end.min(line.end).min(range.start + QUOTED_BYTES));
        let end = text.floor_char_boundary(line.end.min(middle + QUOTED_BYTES));
        let origin = match &source.origin {
            Origin::Prompt => None,
            Origin::Script(name) | Origin::Loaded(name) => {
                Some(format!("line {} of {name}", source.position(range.start).line))
            }
        };
        let is_running = running.is_some_and(|running| Rc::ptr_eq(running, source));
        Some(json!({
            "message": message,
            "origin": origin,
            "before": text[start..range.start],
            "blamed": text[range.start..middle],
            "after": text[middle..end],
            "place": is_running.then(|| [range.start, range.end].map(|offset| units(&text[..offset]))),
        }))
    };
    let labels = Vec::from_iter(error.labels.iter().filter_map(|own| label(own.span, &own.text)));
    json!({ "kind": error.kind.to_string(), "message": error.message, "labels": labels, "notes": error.notes, "helps": error.helps })
}
