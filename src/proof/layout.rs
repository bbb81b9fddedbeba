//! Breaks a formula into lines.
//!
//! The crate `pretty` chooses the breaks, by Wadler's algorithm. A [`Builder`] turns the flat pieces of a formula
//! into its nested documents, and a [`LineWriter`] collects the lines that come out.

use super::Style;
use super::formula::{Formula, Piece, Region};
use crate::limits;
use crate::source::wording;
use pretty::{Arena, DocAllocator, DocBuilder, Render, RenderAnnotated};
use std::{convert::Infallible, ops::Range};
use unicode_width::UnicodeWidthStr;

/// Regions deeper than this neither group nor indent, which keeps layout linear.
const DEEPEST_GROUP: usize = 150;
/// The columns by which a region indents.
const INDENT: usize = 2;

#[derive(Default)]
pub(super) struct Line {
    pub text: String,
    /// The bytes that belong to the marked region.
    pub marked: Option<Range<usize>>,
}

/// A line, cut at both ends of its marked part.
pub(super) struct MarkedLine<'a> {
    pub before: &'a str,
    pub marked: &'a str,
    pub after: &'a str,
}

impl Line {
    /// If nothing is marked, all of the line is `after` an empty mark.
    pub fn around_mark(&self) -> MarkedLine<'_> {
        let Range { start, end } = self.marked.clone().unwrap_or(0..0);
        MarkedLine { before: &self.text[..start], marked: &self.text[start..end], after: &self.text[end..] }
    }
}

impl Formula {
    /// The text, wrapped to the width of `style`.
    pub fn render(&self, style: Style) -> String {
        let flat = self.flat(style.ascii);
        if flat.width() <= style.width {
            return flat;
        }
        wording::joined(self.lines(style).iter().map(|line| line.text.trim_end()), "\n")
    }

    /// As [`Formula::render`], with all lines but the first indented, so that the text reads back as one phrase.
    pub fn render_hanging(&self, style: Style) -> String {
        Formula::default().enclose(Region::Indent, self).render(style)
    }

    pub(super) fn lines(&self, style: Style) -> Vec<Line> {
        let arena = Arena::new();
        let builder = Builder { arena: &arena, style, enclosing: Vec::new(), indented_regions: 0 };
        let document = builder.document(&self.pieces);
        let mut writer = LineWriter { lines: vec![Line::default()], is_in_mark: false };
        let Ok(()) = document.render_raw(style.width, &mut writer);
        writer.lines
    }
}

type Document<'a> = DocBuilder<'a, Arena<'a>>;

struct Builder<'a> {
    arena: &'a Arena<'a>,
    style: Style,
    /// The regions that are open, the innermost last.
    enclosing: Vec<OpenRegion<'a>>,
    /// How many of them indent.
    indented_regions: usize,
}

struct OpenRegion<'a> {
    region: Region,
    /// What the region around it held when this one was opened.
    before: Document<'a>,
    /// It has taken along the gap before it, so that it starts a new line unless all of it fits.
    has_gap: bool,
}

fn indents(region: Region) -> bool {
    matches!(region, Region::Indent | Region::Block)
}

impl<'a> Builder<'a> {
    fn document(mut self, pieces: &'a [Piece]) -> Document<'a> {
        let arena = self.arena;
        // What the innermost open region holds so far.
        let mut current = arena.nil();
        for (index, piece) in pieces.iter().enumerate() {
            limits::checkpoint();
            let is_shallow = self.enclosing.len() <= DEEPEST_GROUP;
            current = match piece {
                Piece::Open(region) => {
                    let has_gap = is_shallow && matches!(pieces[..index], [.., Piece::Gap]);
                    self.indented_regions += usize::from(indents(*region));
                    self.enclosing.push(OpenRegion { region: *region, before: current, has_gap });
                    arena.nil()
                }
                Piece::Close => self.close(current),
                // The region that follows takes this gap along.
                Piece::Gap if is_shallow && matches!(pieces.get(index + 1), Some(Piece::Open(_))) => current,
                Piece::Space if is_shallow => current.append(arena.line()),
                Piece::Space | Piece::Gap => current.append(arena.softline()),
                Piece::Text(_)
                | Piece::Name(_)
                | Piece::Literal(_)
                | Piece::Alias(_)
                | Piece::Abbreviation { .. } => current.append(arena.text(piece.spelling(self.style.ascii))),
            };
        }
        current.group()
    }

    /// Ends the innermost region, which holds `content`, and returns what the region around it holds then.
    fn close(&mut self, content: Document<'a>) -> Document<'a> {
        let Some(OpenRegion { region, before, has_gap }) = self.enclosing.pop() else { return content };
        // Indentation stops at half of the line, which leaves room for the text.
        let has_room = 2 * self.indented_regions * INDENT < self.style.width;
        let indent = if has_room { INDENT as isize } else { 0 };
        self.indented_regions -= usize::from(indents(region));

        let is_shallow = self.enclosing.len() <= DEEPEST_GROUP;
        let content = match region {
            Region::Mark => content.annotate(()),
            Region::Group if is_shallow => content.group(),
            Region::Indent if is_shallow => content.nest(indent),
            Region::Block if is_shallow => content.nest(indent).group(),
            Region::Group | Region::Indent | Region::Block | Region::Foldable(_) | Region::Background(_) => {
                content
            }
        };
        if has_gap {
            before.append(self.arena.line().append(content.group()).group())
        } else {
            before.append(content)
        }
    }
}

/// Receives the text from `pretty`. The only annotation is that of the marked region.
struct LineWriter {
    lines: Vec<Line>,
    is_in_mark: bool,
}

impl Render for LineWriter {
    type Error = Infallible;

    fn write_str(&mut self, text: &str) -> Result<usize, Infallible> {
        limits::checkpoint();
        for (index, part) in text.split('\n').enumerate() {
            if index > 0 {
                self.lines.push(Line::default());
            }
            let line = self.lines.last_mut().expect("there is a first line");
            let start = line.marked.as_ref().map_or(line.text.len(), |marked| marked.start);
            line.text += part;
            // The indentation of a line is not marked.
            if self.is_in_mark && !part.trim().is_empty() {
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
        self.is_in_mark = true;
        Ok(())
    }

    fn pop_annotation(&mut self) -> Result<(), Infallible> {
        self.is_in_mark = false;
        Ok(())
    }
}
