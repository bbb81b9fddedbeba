//! Breaks a formula into lines.

use super::formula::{Formula, Piece, Region};
use crate::limits;
use crate::source::wording;
use pretty::{Arena, DocAllocator, DocBuilder, Render, RenderAnnotated};
use std::{convert::Infallible, ops::Range};
use unicode_width::UnicodeWidthStr;

/// How text output looks.
#[derive(Clone, Copy)]
pub(crate) struct Style {
    pub width: usize,
    pub ascii: bool,
    pub color: bool,
}

impl Style {
    pub fn notation(self, text: &str) -> String {
        if self.ascii { wording::notation_to_ascii(text) } else { text.into() }
    }

    /// Wraps `text` in the ANSI attributes `code`.
    pub fn paint(self, code: &str, text: &str) -> String {
        if self.color && !text.is_empty() { format!("\x1b[{code}m{text}\x1b[0m") } else { text.into() }
    }

    /// A sentence that may quote users' names, wrapped and indented.
    pub fn paragraph(self, indent: usize, text: &str) -> String {
        let text = if self.ascii { wording::to_ascii(text) } else { text.into() };
        wording::wrap(&" ".repeat(indent), &text, indent, self.width)
    }

    pub fn narrowed(self, by: usize) -> Style {
        Style { width: self.width.saturating_sub(by).max(20), ..self }
    }
}

#[derive(Default)]
pub(super) struct Line {
    pub text: String,
    /// The bytes that belong to the marked region.
    pub marked: Option<Range<usize>>,
}

struct OpenRegion<'a> {
    region: Region,
    before: DocBuilder<'a, Arena<'a>>,
    follows_gap: bool,
}

/// Regions deeper than this neither group nor indent, which keeps layout linear.
const DEEPEST_GROUP: usize = 150;

impl Formula {
    pub(super) fn lines(&self, style: Style) -> Vec<Line> {
        let arena = Arena::new();
        let mut enclosing: Vec<OpenRegion> = Vec::new();
        let mut current = arena.nil();
        let mut indents = 0;
        for (index, piece) in self.pieces.iter().enumerate() {
            limits::checkpoint();
            let is_shallow = enclosing.len() <= DEEPEST_GROUP;
            current = match piece {
                Piece::Open(region) => {
                    indents += usize::from(matches!(region, Region::Indent | Region::Block));
                    let follows_gap = is_shallow && matches!(self.pieces[..index], [.., Piece::Gap]);
                    enclosing.push(OpenRegion { region: *region, before: current, follows_gap });
                    arena.nil()
                }
                Piece::Close => {
                    let Some(OpenRegion { region, before, follows_gap }) = enclosing.pop() else { continue };
                    let indent = if indents * 4 < style.width { 2 } else { 0 };
                    indents -= usize::from(matches!(region, Region::Indent | Region::Block));
                    let inside = match region {
                        Region::Mark => current.annotate(()),
                        _ if enclosing.len() > DEEPEST_GROUP => current,
                        Region::Group => current.group(),
                        Region::Indent => current.nest(indent),
                        Region::Block => current.nest(indent).group(),
                        Region::Foldable(_) | Region::Background(_) => current,
                    };
                    before.append(if follows_gap {
                        arena.line().append(inside.group()).group()
                    } else {
                        inside
                    })
                }
                // The region takes the gap along, so that it starts a new line unless all of it fits.
                Piece::Gap if is_shallow && matches!(self.pieces.get(index + 1), Some(Piece::Open(_))) => {
                    current
                }
                Piece::Space if is_shallow => current.append(arena.line()),
                Piece::Space | Piece::Gap => current.append(arena.softline()),
                _ => current.append(arena.text(piece.spelling(style.ascii))),
            };
        }
        let mut writer = LineWriter { lines: vec![Line::default()], marking: false };
        let Ok(()) = current.group().render_raw(style.width, &mut writer);
        writer.lines
    }

    /// With all lines but the first indented, so that the text reads back as one phrase.
    pub fn render_hanging(&self, style: Style) -> String {
        Formula::default().enclose(Region::Indent, self).render(style)
    }

    /// Wrapped to the width of `style`.
    pub fn render(&self, style: Style) -> String {
        let flat = self.flat(style.ascii);
        if flat.width() <= style.width {
            return flat;
        }
        wording::joined(self.lines(style).iter().map(|line| line.text.trim_end()), "\n")
    }
}

struct LineWriter {
    lines: Vec<Line>,
    marking: bool,
}

impl Render for LineWriter {
    type Error = Infallible;

    fn write_str(&mut self, text: &str) -> Result<usize, Infallible> {
        limits::checkpoint();
        for (index, part) in text.split('\n').enumerate() {
            if index > 0 {
                self.lines.push(Line::default());
            }
            let last = self.lines.len() - 1;
            let line = &mut self.lines[last];
            let start = line.marked.as_ref().map_or(line.text.len(), |marked| marked.start);
            line.text += part;
            if self.marking && !part.trim().is_empty() {
                line.marked = Some(start..line.text.len());
            }
        }
        Ok(text.len())
    }

    fn fail_doc(&self) -> Infallible {
        unreachable!("formulas hold no failing documents")
    }
}

impl RenderAnnotated<'_, ()> for LineWriter {
    fn push_annotation(&mut self, (): &()) -> Result<(), Infallible> {
        self.marking = true;
        Ok(())
    }

    fn pop_annotation(&mut self) -> Result<(), Infallible> {
        self.marking = false;
        Ok(())
    }
}
