//! Hands a reply to the front end, and lays it out as text if that or `:save` wants it so.

use super::last_proof::Proof;
use super::{FrontEnd, Session, Stream};
use crate::proof::{Style, Trace, TraceWriter};
use crate::reply::{Content, Reply};
use crate::source::{Diagnostic, ReportStyle, Result};

pub(super) const CHOICE_NOTE: &str =
    "where several rules applied, the first was taken; `:graph` shows them all";

impl Session {
    /// Shows a reply, and returns its error, which needs no more reporting.
    pub(super) fn present(
        &mut self,
        mut reply: Reply,
        front_end: &mut dyn FrontEnd,
    ) -> Result<Option<Diagnostic>> {
        self.note_cut_off(&mut reply);
        let mut writer = ReplyWriter { session: self, front_end, is_bounded: reply.is_bounded(), printed: 0 };
        writer.write(&mut reply)?;
        front_end.conclude(&reply, self)?;
        if let Some(proof) = Proof::of(reply.content) {
            self.last_proof = Some(proof);
        }
        Ok(reply.error)
    }

    /// Shows an error, and hands it back.
    pub(crate) fn report(&mut self, error: Diagnostic, front_end: &mut dyn FrontEnd) -> Diagnostic {
        // No limit applies to an error, so showing it cannot fail.
        let _ = self.present(Reply { error: Some(error.clone()), ..Reply::default() }, front_end);
        error
    }

    /// Adds a note if `max-shown` has cut the proof short. A trace gets its note later, since its steps are only
    /// computed as they are shown.
    fn note_cut_off(&self, reply: &mut Reply) {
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
    }

    pub(super) fn cut_off_note(&self, unit: &str) -> String {
        let shown = self.settings.max_shown;
        format!("stopped after {shown} {unit}; `:set max-shown {}` shows more", shown.saturating_mul(5))
    }
}

fn report_style(Style { width, ascii, color }: Style) -> ReportStyle {
    ReportStyle { width, ascii, color, as_typed: false }
}

pub(super) fn warning_text(warning: &str, style: Style) -> String {
    const YELLOW: &str = "33";
    report_style(style).paragraph(0, "warning", YELLOW, warning)
}

/// The text of one reply, on its way to the front end and the log.
struct ReplyWriter<'a> {
    session: &'a mut Session,
    front_end: &'a mut dyn FrontEnd,
    /// Whether `max-output` applies.
    is_bounded: bool,
    /// How many characters have been shown.
    printed: usize,
}

/// A writer remembers the abbreviations that it has made, so the coloured and the plain text each need one.
struct TraceWriters {
    plain: TraceWriter,
    coloured: TraceWriter,
}

impl TraceWriters {
    fn for_style(&mut self, style: Style) -> &mut TraceWriter {
        if style.color { &mut self.coloured } else { &mut self.plain }
    }
}

impl ReplyWriter<'_> {
    fn write(&mut self, reply: &mut Reply) -> Result<()> {
        self.write_warnings(reply)?;
        let max_shown = self.session.settings.max_shown;
        self.show(Stream::Output, |style| reply.content.text(style, max_shown))?;
        if let Content::Trace(trace) = &mut reply.content {
            self.write_trace(trace)?;
            reply.steps = Some(trace.steps() as u64);
            if trace.has_choices() {
                reply.remarks.push(CHOICE_NOTE.into());
            }
            let could_go_on = trace.last().rules().is_some();
            if could_go_on {
                reply.remarks.push(self.session.cut_off_note("steps"));
            }
            if let Some(failure) = trace.failure() {
                reply.error = Some(failure.clone());
            }
        }
        for remark in &reply.remarks {
            self.show(Stream::Output, |style| style.paragraph(0, &format!("({remark})")))?;
        }
        if let Some(error) = &reply.error {
            self.show_error(error);
        }
        Ok(())
    }

    /// The front end has seen the early warnings already. The log and the reply get them here.
    fn write_warnings(&mut self, reply: &mut Reply) -> Result<()> {
        let early_warnings = std::mem::take(&mut self.session.early_warnings);
        if self.session.is_logging() {
            for warning in &early_warnings {
                let text = warning_text(warning, self.session.plain_style());
                self.session.log.running.add_output(&text);
            }
        }
        for warning in &reply.warnings {
            self.show(Stream::Warning, |style| warning_text(warning, style))?;
        }
        reply.warnings.splice(..0, early_warnings);
        Ok(())
    }

    /// Computes the steps one by one, and shows each at once.
    fn write_trace(&mut self, trace: &mut Trace) -> Result<()> {
        let mut writers = TraceWriters {
            plain: TraceWriter::new(self.session.plain_style()),
            coloured: TraceWriter::new(self.session.settings.style()),
        };
        trace.unfold(self.session.settings.max_shown, |trace| {
            let state = &trace.last().state;
            let rules = trace.rules_into(trace.steps());
            self.show(Stream::Output, |style| writers.for_style(style).write(state, rules).join("\n"))
        })?;
        self.show(Stream::Output, |style| writers.for_style(style).legend.explain(style).join("\n"))
    }

    /// Sends a text to the front end if that shows text, and to the log if one is kept. The log has no colours, so a
    /// coloured text is rendered a second time for it.
    fn show(&mut self, stream: Stream, mut render: impl FnMut(Style) -> String) -> Result<()> {
        let style = self.session.settings.style();
        let mut plain_text = None;
        if self.front_end.shows_text() {
            let text = render(style);
            self.print(stream, &text)?;
            if !style.color {
                plain_text = Some(text);
            }
        }
        if self.session.is_logging() {
            let plain_text = plain_text.unwrap_or_else(|| render(self.session.plain_style()));
            self.session.log.running.add_output(&plain_text);
        }
        Ok(())
    }

    fn print(&mut self, stream: Stream, text: &str) -> Result<()> {
        if text.is_empty() {
            return Ok(());
        }
        if self.is_bounded {
            let printed = self.printed + text.chars().count();
            self.session.settings.allowance.admit_output(printed)?;
            // A line break follows the text.
            self.printed = printed + 1;
        }
        self.front_end.print(stream, text);
        Ok(())
    }

    fn show_error(&mut self, error: &Diagnostic) {
        let session = &mut *self.session;
        if self.front_end.shows_text() {
            let style = report_style(session.settings.style());
            self.front_end.print(Stream::Error, &error.render(&session.sources, style));
        }
        if session.is_logging() {
            // A replay types each input at the prompt, so the log has the error as it would look there.
            let style = ReportStyle { as_typed: true, ..report_style(session.plain_style()) };
            session.log.running.add_output(&error.render(&session.sources, style));
        }
    }
}
