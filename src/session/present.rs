//! Hands a reply to the front end, and lays it out as text if that or `:save` wants it so.

use super::Session;
use super::typeset::Proof;
use crate::proof::{Style, Trace, TraceWriter};
use crate::reply::{Content, Reply};
use crate::source::{Diagnostic, ReportStyle, Result};
use std::rc::Rc;

pub(crate) trait FrontEnd {
    fn shows_text(&self) -> bool {
        true
    }

    /// Gets some lines as soon as they are known, without a final line break.
    fn print(&mut self, stream: Stream, text: &str);

    /// Gets each reply once it is whole. If this fails, so does the phrase, and its error comes next.
    fn conclude(&mut self, reply: &Reply, session: &Session) -> Result<()>;

    /// Whether the next phrase of the same text should run.
    fn wants_more(&self) -> bool {
        true
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Stream {
    Output,
    Warning,
    Error,
}

pub(super) const CHOICE_NOTE: &str =
    "where several rules applied, the first was taken; `:graph` shows them all";

pub(super) fn add_line(lines: &mut String, text: &str) {
    lines.extend((!lines.is_empty()).then_some('\n'));
    *lines += text;
}

/// The text of one reply, on its way to the front end and the log.
struct Page<'a> {
    session: &'a mut Session,
    front_end: &'a mut dyn FrontEnd,
    /// The characters so far, if they count towards `max-output`.
    printed: Option<usize>,
}

impl Session {
    /// Shows a reply, and returns its error, which needs no more reporting.
    pub(super) fn present(
        &mut self,
        mut reply: Reply,
        front_end: &mut dyn FrontEnd,
    ) -> Result<Option<Diagnostic>> {
        match &reply.content {
            Content::Graph(graph) if graph.is_cut_off() => reply.warnings.push(self.cut_off_note("nodes")),
            Content::Derivation(root, _) if root.nodes().any(|node| node.cut_off) => {
                reply.remarks.push(self.cut_off_note("nodes"));
            }
            Content::Calculation(calculation, _) if calculation.is_cut_off => {
                reply.remarks.push(self.cut_off_note("equations"));
            }
            _ => {}
        }
        Page { session: self, front_end, printed: reply.is_bounded().then_some(0) }.write(&mut reply)?;
        front_end.conclude(&reply, self)?;
        match reply.content {
            Content::Trace(trace) => self.last_proof = Some(Proof::Trace(Rc::new(trace))),
            Content::Derivation(root, _) => self.last_proof = Some(Proof::Derivation(root)),
            Content::Code(_)
            | Content::Conditions { .. }
            | Content::Calculation(..)
            | Content::Approximations(_) => {
                self.last_proof = Some(Proof::Lines(reply.content));
            }
            _ => {}
        }
        Ok(reply.error)
    }

    pub(crate) fn report(&mut self, error: Diagnostic, front_end: &mut dyn FrontEnd) -> Diagnostic {
        // No limit applies to an error.
        let _ = self.present(Reply { error: Some(error.clone()), ..Reply::default() }, front_end);
        error
    }

    pub(super) fn plain_style(&self) -> Style {
        Style { color: false, ..self.settings.style() }
    }

    pub(super) fn cut_off_note(&self, unit: &str) -> String {
        let shown = self.settings.max_shown;
        format!("stopped after {shown} {unit}; `:set max-shown {}` shows more", shown.saturating_mul(5))
    }
}

fn report_style(Style { width, ascii, color }: Style, as_typed: bool) -> ReportStyle {
    ReportStyle { width, ascii, color, as_typed }
}

pub(super) fn warning_text(warning: &str, style: Style) -> String {
    report_style(style, false).paragraph(0, "warning", "33", warning)
}

impl Page<'_> {
    fn write(&mut self, reply: &mut Reply) -> Result<()> {
        let early = std::mem::take(&mut self.session.early_warnings);
        if self.session.is_logging() {
            let style = self.session.plain_style();
            early.iter().for_each(|warning| self.session.log.add_output(&warning_text(warning, style)));
        }
        for warning in &reply.warnings {
            self.show(Stream::Warning, |style| warning_text(warning, style))?;
        }
        reply.warnings.splice(..0, early);
        let max_shown = self.session.settings.max_shown;
        self.show(Stream::Output, |style| reply.content.text(style, max_shown))?;
        if let Content::Trace(trace) = &mut reply.content {
            self.unfold(trace)?;
            reply.steps = Some(trace.steps() as u64);
            reply.remarks.extend(trace.has_choices().then(|| CHOICE_NOTE.into()));
            reply.remarks.extend(trace.last().rules().map(|_| self.session.cut_off_note("steps")));
            reply.error = trace.failure().cloned().or(reply.error.take());
        }
        for remark in &reply.remarks {
            self.show(Stream::Output, |style| style.paragraph(0, &format!("({remark})")))?;
        }
        reply.error.iter().for_each(|error| self.show_error(error));
        Ok(())
    }

    fn unfold(&mut self, trace: &mut Trace) -> Result<()> {
        // A writer remembers its abbreviations, so the coloured and the plain text each have one.
        let mut writers = [self.session.plain_style(), self.session.settings.style()].map(TraceWriter::new);
        trace.unfold(self.session.settings.max_shown, |trace| {
            let (state, rules) = (&trace.last().state, trace.rules_into(trace.steps()));
            self.show(Stream::Output, |style| {
                writers[usize::from(style.color)].write(state, rules).join("\n")
            })
        })?;
        self.show(Stream::Output, |style| writers[usize::from(style.color)].legend.explain(style).join("\n"))
    }

    fn show(&mut self, stream: Stream, mut render: impl FnMut(Style) -> String) -> Result<()> {
        let style = self.session.settings.style();
        let shown = self.front_end.shows_text().then(|| render(style));
        if let Some(text) = shown.as_ref().filter(|text| !text.is_empty()) {
            if let Some(printed) = &mut self.printed {
                self.session.settings.allowance.admit_output(*printed + text.chars().count())?;
                *printed += text.chars().count() + 1;
            }
            self.front_end.print(stream, text);
        }
        if self.session.is_logging() {
            let plain =
                shown.filter(|_| !style.color).unwrap_or_else(|| render(Style { color: false, ..style }));
            self.session.log.add_output(&plain);
        }
        Ok(())
    }

    fn show_error(&mut self, error: &Diagnostic) {
        let session = &mut *self.session;
        if self.front_end.shows_text() {
            let style = report_style(session.settings.style(), false);
            self.front_end.print(Stream::Error, &error.render(&session.sources, style));
        }
        if session.is_logging() {
            session
                .log
                .add_output(&error.render(&session.sources, report_style(session.plain_style(), true)));
        }
    }
}
