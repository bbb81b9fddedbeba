//! Turns a language's reply into text and JSON.

use super::{Session, Sink, Summary};
use crate::family::{Proof, Reply};
use crate::proof::{Derivation, Moment, Next, Style, Trace, TraceWriter};
use crate::source::{Diagnostic, ReportStyle, Result, limits, wording};
use serde_json::{Map, Value};
use std::rc::Rc;

/// The last trace or derivation, for `:latex`.
#[derive(Clone)]
pub(super) enum Shown {
    Trace(Rc<Trace>),
    Derivation(Rc<Derivation>),
}

pub(super) const CHOICE_NOTE: &str =
    "where several rules applied, the first was taken; `:graph` shows them all";

impl Session {
    /// Shows a reply, and makes its change unless it has an error, which is returned.
    pub(super) fn present(&mut self, mut reply: Reply, sink: &mut dyn Sink) -> Result<Option<Diagnostic>> {
        for warning in &reply.warnings {
            self.warn(warning, sink);
        }
        let mut derivation = None;
        match reply.proof.take() {
            Some(Proof::Trace(_, moments)) => self.present_trace(moments, &mut reply, sink)?,
            Some(Proof::Derivation(root)) => {
                self.show(sink, |style| root.render(style));
                if root.nodes().any(|node| node.cut_off) {
                    self.say_cut_off("nodes", &mut reply, sink);
                }
                root.write_json(derivation.insert(String::new()));
                self.last_proof = Some(Shown::Derivation(Rc::new(root)));
            }
            Some(Proof::Graph(graph)) => {
                reply.text = graph.to_dot(self.settings.ascii);
                if graph.is_cut_off() {
                    reply.warnings.push(self.cut_off_note("nodes"));
                    self.warn(&self.cut_off_note("nodes"), sink);
                }
            }
            None => {}
        }
        if !reply.text.is_empty() {
            self.show(sink, |_| reply.text.clone());
        }
        if reply.fields.is_empty() && derivation.is_none() && !reply.text.is_empty() {
            reply.fields.insert("text".into(), std::mem::take(&mut reply.text).into());
        }
        if reply.error.is_none() {
            self.families.of_mut(self.settings.language).commit();
        }
        Ok(self.conclude(reply, derivation, sink))
    }

    pub(crate) fn report(&mut self, error: Diagnostic, sink: &mut dyn Sink) -> Diagnostic {
        self.conclude(Reply { error: Some(error.clone()), ..Reply::default() }, None, sink);
        error
    }

    /// `derivation` is JSON text already, since it may be too deep for a `Value`.
    fn conclude(
        &mut self,
        reply: Reply,
        derivation: Option<String>,
        sink: &mut dyn Sink,
    ) -> Option<Diagnostic> {
        let Reply { fields, warnings, error, is_confirmation, .. } = reply;
        let mut object = Map::from_iter([("ok".to_string(), Value::from(error.is_none()))]);
        object.extend(fields);
        object.extend((!warnings.is_empty()).then(|| ("warnings".into(), warnings.clone().into())));
        if let Some(error) = &error {
            sink.diagnostic(&error.render(&self.sources, self.report_style(false)));
            self.log_output(&error.render(&self.sources, self.report_style(true)));
            object.insert("error".into(), error.kind.to_string().into());
            object.insert("message".into(), wording::to_ascii(&error.message).into());
            if let Some(position) = error.span().and_then(|span| self.sources.position(span)) {
                object.extend([
                    ("line".into(), position.line.into()),
                    ("column".into(), position.column.into()),
                ]);
            }
        }
        let mut json = Value::Object(object).to_string();
        if let Some(derivation) = derivation {
            json.insert_str(json.len() - 1, &format!(r#","derivation":{derivation}"#));
        }
        sink.answered(Summary {
            json,
            error: error.as_ref().map(|error| error.kind),
            warnings,
            is_confirmation,
        });
        error
    }

    fn report_style(&self, for_log: bool) -> ReportStyle {
        let Style { width, ascii, color } = self.settings.style();
        ReportStyle { width, ascii, color: color && !for_log, as_typed: for_log }
    }

    fn warn(&mut self, warning: &str, sink: &mut dyn Sink) {
        sink.diagnostic(&self.report_style(false).paragraph(0, "warning", "33", warning));
        self.log_output(&self.report_style(true).paragraph(0, "warning", "33", warning));
    }

    fn log_output(&mut self, text: &str) {
        if !self.loads.is_loading() {
            self.log.add_output(text);
        }
    }

    pub(super) fn plain_style(&self) -> Style {
        Style { color: false, ..self.settings.style() }
    }

    /// Sends text to the sink, and without colour to the log.
    fn show(&mut self, sink: &mut dyn Sink, render: impl Fn(Style) -> String) {
        let text = render(self.settings.style());
        sink.output(&text);
        self.log_output(&if self.settings.color { render(self.plain_style()) } else { text });
    }

    pub(super) fn cut_off_note(&self, unit: &str) -> String {
        let shown = self.settings.max_shown;
        format!("stopped after {shown} {unit}; `:set max-shown {}` shows more", shown.saturating_mul(5))
    }

    fn say_cut_off(&mut self, unit: &str, reply: &mut Reply, sink: &mut dyn Sink) {
        self.remark(self.cut_off_note(unit), reply, sink);
    }

    /// A line below a proof, which JSON has among the warnings.
    fn remark(&mut self, remark: String, reply: &mut Reply, sink: &mut dyn Sink) {
        self.show(sink, |style| style.paragraph(0, &format!("({remark})")));
        reply.warnings.push(remark);
    }

    /// Reads a trace up to its end or `max-shown`, calling `observe` after each moment.
    pub(super) fn collect_trace(
        &mut self,
        moments: impl Iterator<Item = Moment>,
        mut observe: impl FnMut(&mut Session, &Trace),
    ) -> Result<Rc<Trace>> {
        let mut trace = Trace { moments: Vec::new() };
        for moment in moments {
            limits::poll()?;
            let goes_on = moment.rules().is_some() && trace.moments.len() < self.settings.max_shown;
            trace.moments.push(moment);
            observe(self, &trace);
            if !goes_on {
                break;
            }
        }
        let trace = Rc::new(trace);
        self.last_proof = Some(Shown::Trace(trace.clone()));
        Ok(trace)
    }

    fn present_trace(
        &mut self,
        moments: impl Iterator<Item = Moment>,
        reply: &mut Reply,
        sink: &mut dyn Sink,
    ) -> Result<()> {
        let mut writer = TraceWriter::new(self.settings.style());
        let mut for_log = self.settings.color.then(|| TraceWriter::new(self.plain_style()));
        let trace = self.collect_trace(moments, |session, trace| {
            let (state, rules) = (&trace.moments[trace.steps()].state, trace.rules_into(trace.steps()));
            let text = writer.write(state, rules).join("\n");
            sink.output(&text);
            session
                .log_output(&for_log.as_mut().map_or(text, |writer| writer.write(state, rules).join("\n")));
        })?;
        let legend = writer.legend.explain(self.plain_style()).join("\n");
        if !legend.is_empty() {
            self.show(sink, |_| legend.clone());
        }
        if trace.moments.iter().any(|moment| matches!(moment.next, Next::Choice(_))) {
            self.remark(CHOICE_NOTE.into(), reply, sink);
        }
        match &trace.moments[trace.steps()].next {
            Next::Done => {}
            Next::Failed(error) => reply.error = Some(error.clone()),
            Next::Step(_) | Next::Choice(_) => self.say_cut_off("steps", reply, sink),
        }
        reply.fields.extend([("steps".into(), trace.steps().into()), ("trace".into(), trace.to_json())]);
        Ok(())
    }
}
