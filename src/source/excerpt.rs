//! One line of a source, with the labels of an error below it.
//!
//! The crate `ariadne` lays out the underlines and arrows. It is given only the part of the line that is shown, since
//! it would not clip a long one, and its frame is taken off again, since `report` has one of its own.

use super::confusables::has_no_width;
use super::diagnostic::Label;
use super::text::Position;
use super::{ReportStyle, Source, SourceMap, Span, printable};
use ariadne::{CharSet, Color, Config, IndexType, Report, ReportKind};
use std::{ops::Range, rc::Rc};
use unicode_width::UnicodeWidthStr;

/// On a long line, labels further apart than this get an excerpt each, since only a window of it is shown.
const WINDOW_BYTES: u32 = 60;
/// The columns that a line number and the frame take.
const MARGIN: usize = 8;
/// Ariadne's drawing starts with a message, a place, an empty line and the line of the source.
const LINES_BEFORE_UNDERLINES: usize = 4;
/// Of the characters without width, those in this range are mostly accents, which show on the letter before them.
const ACCENTS: Range<char> = '\u{300}'..'\u{ad0}';

pub(super) struct Excerpt<'a> {
    pub source: &'a Rc<Source>,
    line: Range<usize>,
    /// Never empty.
    labels: Vec<&'a Label>,
}

impl<'a> Excerpt<'a> {
    /// Sorts the labels into excerpts, for a terminal of this `width`.
    pub fn all_for(labels: &'a [Label], sources: &'a SourceMap, width: usize) -> Vec<Excerpt<'a>> {
        let mut excerpts: Vec<Excerpt> = Vec::new();
        for label in labels {
            let Some(source) = sources.source_of(label.span) else { continue };
            let line = source.line_around(source.range(label.span).start);
            let alone = Excerpt { source, line, labels: vec![label] };
            match excerpts.iter_mut().find(|earlier| earlier.can_show_too(&alone, width)) {
                Some(earlier) => earlier.labels.push(label),
                None => excerpts.push(alone),
            }
        }
        excerpts
    }

    fn can_show_too(&self, other: &Excerpt, width: usize) -> bool {
        let is_same_line = Rc::ptr_eq(self.source, other.source) && self.line == other.line;
        let distance = self.labels[0].span.start.abs_diff(other.labels[0].span.start);
        is_same_line && (distance <= WINDOW_BYTES || self.line.len() <= width)
    }

    /// That of the first label.
    pub fn position(&self) -> Position {
        self.source.position(self.start_of(self.labels[0]))
    }

    fn start_of(&self, label: &Label) -> usize {
        self.source.range(label.span).start
    }

    /// The line, and below it the underlines and labels. The label at `primary` stands out by its colour.
    pub fn draw(&self, primary: Option<Span>, style: ReportStyle) -> Vec<String> {
        let shown = self.shown_text(style);
        let config = Config::new()
            .with_color(style.color)
            .with_index_type(IndexType::Byte)
            .with_char_set(if style.ascii { CharSet::Ascii } else { CharSet::Unicode });
        let mut report = Report::build(ReportKind::Error, 0..0).with_config(config);

        // Ariadne needs the labels from left to right.
        let mut labels = self.labels.clone();
        labels.sort_by_key(|label| label.span.start);
        for label in labels {
            let underlined = shown.range_of(self.source.range(label.span));
            let color = if Some(label.span) == primary { Color::Red } else { Color::Cyan };
            report.add_label(
                ariadne::Label::new(underlined).with_message(style.spell(&label.text)).with_color(color),
            );
        }
        let mut drawing = Vec::new();
        // Should it fail, the error is shown without its underlines.
        report.finish().write(ariadne::Source::from(shown.text.as_str()), &mut drawing).ok();

        let mut lines = vec![shown.text];
        for line in String::from_utf8_lossy(&drawing).lines().skip(LINES_BEFORE_UNDERLINES) {
            if let Some(inside) = without_frame(line, style) {
                lines.push(shorten_arrow(inside, style));
            }
        }
        lines
    }

    fn shown_text(&self, style: ReportStyle) -> ShownText<'_> {
        let source = self.source.text.as_str();
        let window = self.window(style.width.saturating_sub(MARGIN).max(20));
        let mut text = String::new();
        if window.start > self.line.start {
            text += &style.spell("…");
        }
        let window_offset = text.len();
        text += &visible(&source[window.clone()]);
        if window.end < self.line.end {
            text += &style.spell("…");
        }
        // This gives an error at the end of the input a character to point at.
        text.push(' ');
        ShownText { text, source, window, window_offset }
    }

    /// The part of the line to show: all of it, or about `room` bytes from a little before the first label on.
    fn window(&self, room: usize) -> Range<usize> {
        let text = &self.source.text;
        let fits = text[self.line.clone()].chars().nth(room).is_none();
        if fits {
            return self.line.clone();
        }
        let first_label = self.labels.iter().map(|label| self.start_of(label)).min().unwrap_or(0);
        let last_label = self.labels.iter().map(|label| self.start_of(label)).max().unwrap_or(0);
        let start = text.floor_char_boundary(first_label.saturating_sub(room / 4).max(self.line.start));
        let end = (start + room).max(last_label + 8).min(self.line.end);
        start..text.ceil_char_boundary(end)
    }
}

/// A window of the source as it is shown, with `…` where its line goes on.
struct ShownText<'a> {
    text: String,
    source: &'a str,
    /// In `source`.
    window: Range<usize>,
    /// Where the window starts in `text`.
    window_offset: usize,
}

impl ShownText<'_> {
    /// The bytes of the text that show these bytes of the source. It is at least one character.
    fn range_of(&self, in_source: Range<usize>) -> Range<usize> {
        let start = self.offset_of(in_source.start);
        let end = self.offset_of(in_source.end);
        start..end.max(self.text.ceil_char_boundary(start + 1))
    }

    fn offset_of(&self, in_source: usize) -> usize {
        let within_window = in_source.clamp(self.window.start, self.window.end);
        self.window_offset + visible(&self.source[self.window.start..within_window]).len()
    }
}

/// `text`, with `�` for each character that could not be seen or pointed at.
fn visible(text: &str) -> String {
    let is_hidden = |character: char| has_no_width(character) && !ACCENTS.contains(&character);
    let show = |character| if is_hidden(character) { char::REPLACEMENT_CHARACTER } else { character };
    text.chars().map(printable).map(show).collect()
}

/// What a line of ariadne's drawing has to the right of its frame. `None` for a line that only closes the frame.
fn without_frame(line: &str, style: ReportStyle) -> Option<&str> {
    let (_, inside) = line.split_once(style.vertical_bar())?;
    let end_of_color = if style.color { "\x1b[0m" } else { "" };
    inside.strip_prefix(end_of_color).unwrap_or(inside).strip_prefix(' ')
}

/// Ariadne draws each arrow `╰───` to the end of the last underline, which can push its label off the screen.
fn shorten_arrow(line: &str, style: ReportStyle) -> String {
    let corner = if style.ascii { '`' } else { '╰' };
    let dash = if style.ascii { '-' } else { '─' };
    let Some(start) = line.find(corner) else { return line.into() };
    let Some(length) = line[start..].find(' ') else { return line.into() };
    let (before, rest) = line.split_at(start);
    let (arrow, label) = rest.split_at(length);

    let excess = (width_without_colors(line) + MARGIN).saturating_sub(style.width);
    let spare_dashes = arrow.matches(dash).count().saturating_sub(2);
    format!("{before}{}{label}", arrow.replacen(dash, "", excess.min(spare_dashes)))
}

/// Each colour starts with an escape and ends with an `m`.
fn width_without_colors(line: &str) -> usize {
    let mut parts = line.split('\x1b');
    let mut width = parts.next().unwrap_or_default().width();
    for part in parts {
        let text = part.split_once('m').map_or(part, |(_, text)| text);
        width += text.width();
    }
    width
}
