//! Draws a diagnostic. Ariadne lays out the labels of each line; the frame around them is ours, so that
//! errors at the prompt carry no file name and replay the same from a transcript.

use super::diagnostic::Label;
use super::{Diagnostic, Origin, Source, SourceMap, confusables, wording};
use ariadne::{CharSet, Color, Config, IndexType, Report, ReportKind};
use std::{ops::Range, rc::Rc};
use unicode_width::UnicodeWidthStr;

#[derive(Clone, Copy)]
pub(crate) struct ReportStyle {
    pub width: usize,
    pub color: bool,
    pub ascii: bool,
    /// Draw a script's phrases as if they had been typed, which is how a saved session replays them.
    pub as_typed: bool,
}

impl ReportStyle {
    fn spell(self, text: &str) -> String {
        let text: String = text.chars().map(printable).collect();
        if self.ascii { wording::to_ascii(&text) } else { text }
    }

    /// `lead: text`, wrapped, with the lead in an ANSI `color`.
    pub fn paragraph(self, margin: usize, lead: &str, color: &str, text: &str) -> String {
        let head = format!("{:margin$}{lead}: ", "");
        let indent = if margin == 0 { 2 } else { head.len() };
        let plain = wording::wrap(&head, &self.spell(text), indent, self.width);
        if self.color { plain.replacen(lead, &format!("\x1b[1;{color}m{lead}\x1b[0m"), 1) } else { plain }
    }
}

/// The labels that fall on one line of one source.
struct Excerpt<'a> {
    source: &'a Rc<Source>,
    line: Range<usize>,
    labels: Vec<&'a Label>,
}

/// Labels further apart than this get an excerpt each, since only a window of a long line is shown.
const WINDOW_BYTES: u32 = 60;
/// The columns that a line number and the frame take.
const MARGIN: usize = 8;

impl Diagnostic {
    pub fn render(&self, sources: &SourceMap, style: ReportStyle) -> String {
        let mut lines = vec![style.paragraph(0, &format!("error[{}]", self.kind), "31", &self.message)];
        let mut previous: Option<&Rc<Source>> = None;
        for excerpt in self.excerpts(sources, style.width) {
            let name = match &excerpt.source.origin {
                Origin::Script(name) if !style.as_typed => Some(name),
                Origin::Loaded(name) => Some(name),
                _ => None,
            };
            let at = excerpt.source.position(excerpt.source.range(excerpt.labels[0].span).start);
            if let Some(name) = name
                && previous.is_none_or(|previous| !Rc::ptr_eq(previous, excerpt.source))
            {
                lines.push(format!("  at {name}:{}:{}", at.line, at.column));
            }
            previous = Some(excerpt.source);
            let mut gutter = name.map_or(" ".into(), |_| format!("{:>4}", at.line));
            for drawn in excerpt.draw(self.span(), style) {
                lines.push(format!("{gutter} {} {drawn}", if style.ascii { '|' } else { '│' }));
                gutter = " ".repeat(gutter.len());
            }
        }
        lines.extend(self.notes.iter().map(|note| style.paragraph(2, "note", "36", note)));
        lines.extend(self.helps.iter().map(|help| style.paragraph(2, "help", "32", help)));
        wording::joined(lines.iter().map(|line| line.trim_end()), "\n")
    }

    fn excerpts<'a>(&'a self, sources: &'a SourceMap, width: usize) -> Vec<Excerpt<'a>> {
        let mut excerpts: Vec<Excerpt> = Vec::new();
        for label in &self.labels {
            let Some(source) = sources.source_of(label.span) else { continue };
            let line = source.line_around(source.range(label.span).start);
            let shares = |excerpt: &&mut Excerpt| {
                let near = excerpt.labels[0].span.start.abs_diff(label.span.start) <= WINDOW_BYTES;
                Rc::ptr_eq(excerpt.source, source) && excerpt.line == line && (near || line.len() <= width)
            };
            match excerpts.iter_mut().find(shares) {
                Some(excerpt) => excerpt.labels.push(label),
                None => excerpts.push(Excerpt { source, line, labels: vec![label] }),
            }
        }
        excerpts
    }
}

pub(crate) fn printable(character: char) -> char {
    match character {
        _ if character.is_whitespace() || character == '\u{feff}' => ' ',
        _ if character.is_control() => '\u{fffd}',
        _ => character,
    }
}

impl Excerpt<'_> {
    /// The part of the line to show: all of it, or a window around the labels.
    fn window(&self, room: usize) -> Range<usize> {
        let text = &self.source.text;
        if text[self.line.clone()].chars().nth(room).is_none() {
            return self.line.clone();
        }
        let starts = self.labels.iter().map(|label| self.source.range(label.span).start);
        let (first, last) = (starts.clone().min().unwrap_or(0), starts.max().unwrap_or(0));
        let start = text.floor_char_boundary(first.saturating_sub(room / 4).max(self.line.start));
        start..text.ceil_char_boundary((start + room).max(last + 8).min(self.line.end))
    }

    fn draw(&self, primary: Option<super::Span>, style: ReportStyle) -> Vec<String> {
        let window = self.window(style.width.saturating_sub(MARGIN).max(20));
        let ellipsis = |cut: bool| if cut { style.spell("…") } else { String::new() };
        let lead = ellipsis(window.start > self.line.start);
        let visible = |range: Range<usize>| -> String {
            let stands_alone = |c: char| confusables::is_invisible(c) && !('\u{300}'..'\u{ad0}').contains(&c);
            self.source.text[range]
                .chars()
                .map(printable)
                .map(|c| if stands_alone(c) { '\u{fffd}' } else { c })
                .collect()
        };
        // The blank at the end gives an error at the end of input a character to point at.
        let shown = format!("{lead}{}{} ", visible(window.clone()), ellipsis(window.end < self.line.end));
        let offset = |at: usize| lead.len() + visible(window.start..at.clamp(window.start, window.end)).len();

        let mut labels = self.labels.clone();
        labels.sort_by_key(|label| label.span.start);
        let config = Config::new()
            .with_color(style.color)
            .with_index_type(IndexType::Byte)
            .with_char_set(if style.ascii { CharSet::Ascii } else { CharSet::Unicode });
        let mut report = Report::build(ReportKind::Error, 0..0).with_config(config);
        for label in labels {
            let range = self.source.range(label.span);
            let start = offset(range.start);
            let end = offset(range.end).max(shown.ceil_char_boundary(start + 1));
            let color = if Some(label.span) == primary { Color::Red } else { Color::Cyan };
            report.add_label(
                ariadne::Label::new(start..end).with_message(style.spell(&label.text)).with_color(color),
            );
        }
        let mut drawn = Vec::new();
        let _ = report.finish().write(ariadne::Source::from(shown.as_str()), &mut drawn);
        let marks = unframe(&String::from_utf8_lossy(&drawn), style)
            .into_iter()
            .map(|line| shorten_arrow(line, style));
        std::iter::once(shown).chain(marks).collect()
    }
}

/// Ariadne draws each arrow to the end of the last underline, which can push its label off the screen.
fn shorten_arrow(line: String, style: ReportStyle) -> String {
    let (corner, dash) = if style.ascii { ('`', '-') } else { ('╰', '─') };
    let Some((start, end)) =
        line.find(corner).and_then(|start| Some((start, start + line[start..].find(' ')?)))
    else {
        return line;
    };
    // Each colour starts with an escape and ends with an `m`.
    let visible = line.split('\x1b').enumerate().map(|(index, part)| {
        if index == 0 { part } else { part.split_once('m').map_or(part, |(_, text)| text) }
    });
    let excess = (visible.map(UnicodeWidthStr::width).sum::<usize>() + MARGIN).saturating_sub(style.width);
    let spare = line[start..end].matches(dash).count().saturating_sub(2);
    format!("{}{}{}", &line[..start], line[start..end].replacen(dash, "", excess.min(spare)), &line[end..])
}

/// The lines of underlines and labels in ariadne's drawing, without its header, source line and margin.
fn unframe(drawing: &str, style: ReportStyle) -> Vec<String> {
    let margin = if style.ascii { '|' } else { '│' };
    let reset = if style.color { "\x1b[0m" } else { "" };
    let after_margin = |line: &str| {
        let rest = line.split_once(margin)?.1;
        Some(rest.strip_prefix(reset).unwrap_or(rest).strip_prefix(' ')?.to_string())
    };
    drawing.lines().skip(4).filter_map(after_margin).collect()
}
