//! A printed term, type or judgement, before its line breaks and its alphabet are chosen.
//!
//! A printer builds a [`Formula`] piece by piece. It says where a line may break, and which pieces belong together:
//!
//! ```text
//! out.open(Region::Block).text("λ").name(x).text(".").gap().append(&body).close();
//! ```
//!
//! The same formula then serves the terminal at any width, JSON, LaTeX and the page.

use crate::limits::{
    self,
    integer::{self, Integer},
};
use crate::source::{Symbol, wording};
use std::{borrow::Cow, rc::Rc};
use unicode_width::UnicodeWidthStr;

/// One element of a formula.
#[derive(Clone, Debug)]
pub(super) enum Piece {
    /// Keywords and signs.
    Text(&'static str),
    /// A name from the user's program.
    Name(Symbol),
    /// A number, a string, or other text that is only known at run time.
    Literal(Rc<str>),
    Alias(Rc<Alias>),
    /// A `short` name such as `Γ₁`, which a legend has put in place of the `full` text.
    Abbreviation {
        short: Rc<str>,
        full: Rc<str>,
    },
    /// A blank, or a line break if its group does not fit.
    Space,
    /// A blank, or a line break if what follows does not fit.
    Gap,
    /// Starts a region, which the matching `Close` ends.
    Open(Region),
    Close,
}

impl Piece {
    /// The text of the piece on one line. With `ascii`, our own signs are respelled, but never a user's names.
    pub(super) fn spelling(&self, ascii: bool) -> Cow<'_, str> {
        let notation = |text| if ascii { wording::notation_to_ascii(text).into() } else { Cow::from(text) };
        match self {
            Piece::Text(text) => notation(*text),
            Piece::Abbreviation { short, .. } => notation(short),
            Piece::Name(name) => name.as_str().into(),
            Piece::Alias(alias) => alias.name.as_str().into(),
            Piece::Literal(spelling) => Cow::from(&**spelling),
            Piece::Space | Piece::Gap => " ".into(),
            Piece::Open(_) | Piece::Close => "".into(),
        }
    }

    /// In the columns of a terminal.
    pub(super) fn width(&self) -> usize {
        self.spelling(false).width()
    }
}

/// What the pieces between an `Open` and its `Close` are.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Region {
    /// Either all of its spaces become line breaks, or none does.
    Group,
    /// The lines after its first are indented.
    Indent,
    /// An indented group.
    Block,
    /// The redex, or the part that is stuck.
    Mark,
    /// If room is short, it may be abbreviated by this letter with a subscript, as in `σ₁`.
    Foldable(&'static str),
    /// As `Foldable`, and the first to go because it rarely changes.
    Background(&'static str),
}

/// A name such as that of a `type` definition. Text shows the name, and JSON what it stands for.
#[derive(Debug)]
pub(crate) struct Alias {
    pub name: Symbol,
    pub meaning: Rc<Formula>,
    /// Whether the meaning needs parentheses where the name stands.
    pub parenthesize: bool,
}

/// The meaning may hold aliases in turn, to any depth, so freeing it must not recurse.
impl Drop for Alias {
    fn drop(&mut self) {
        limits::drop_flat(std::mem::take(&mut self.meaning));
    }
}

/// A flat list of pieces, so that no depth of nesting troubles its users.
///
/// A formula has a limit on its width. Once that is reached, it ends in `…` and takes no more text.
#[derive(Debug)]
pub(crate) struct Formula {
    pub(super) pieces: Vec<Piece>,
    /// In columns, on one line.
    width: usize,
    /// The width at which it is full.
    pub(super) limit: usize,
    /// It is full and ends in `…`, so further text is dropped.
    is_elided: bool,
}

/// Copying a long formula counts as work, so that Ctrl-C can stop a loop that does.
impl Clone for Formula {
    fn clone(&self) -> Formula {
        limits::checkpoint_after(self.pieces.len());
        Formula { pieces: self.pieces.clone(), ..*self }
    }
}

impl Default for Formula {
    fn default() -> Formula {
        Formula::with_limit(limits::PRINTED_CHARACTERS)
    }
}

impl Formula {
    /// An empty formula that is full at `limit` columns.
    pub fn with_limit(limit: usize) -> Formula {
        Formula { pieces: Vec::new(), width: 0, limit, is_elided: false }
    }

    pub fn of(text: &'static str) -> Formula {
        let mut formula = Formula::default();
        formula.text(text);
        formula
    }

    /// `[entry, entry]`, where `write` prints each entry.
    pub fn mapping<T>(
        entries: impl IntoIterator<Item = T>,
        limit: usize,
        write: impl Fn(T, &mut Formula),
    ) -> Formula {
        let mut out = Formula::with_limit(limit);
        out.text("[").open(Region::Block);
        for (index, entry) in entries.into_iter().enumerate() {
            if out.is_full() {
                break;
            }
            if index > 0 {
                out.text(",").gap();
            }
            write(entry, &mut out);
        }
        out.close().text("]");
        out
    }

    /// A formula without a limit.
    pub(super) fn from_pieces(pieces: Vec<Piece>) -> Formula {
        let width = pieces.iter().map(Piece::width).sum();
        Formula { pieces, width, limit: usize::MAX, is_elided: false }
    }

    /// Whether further text would be dropped. Printers stop then, which bounds their work on huge terms.
    pub fn is_full(&self) -> bool {
        self.is_elided
    }

    /// Whether no part has been left out, here or in a formula that was appended.
    pub fn is_whole(&self) -> bool {
        !self.pieces.iter().any(|piece| matches!(piece, Piece::Text("…")))
    }

    pub fn is_empty(&self) -> bool {
        self.pieces.is_empty()
    }

    fn push(&mut self, piece: Piece) -> &mut Formula {
        if self.is_elided {
            return self;
        }
        if self.width >= self.limit {
            self.is_elided = true;
            self.pieces.push(Piece::Text("…"));
            return self;
        }
        self.width += piece.width();
        self.pieces.push(piece);
        self
    }

    pub fn text(&mut self, text: &'static str) -> &mut Formula {
        self.push(Piece::Text(text))
    }

    pub fn text_if(&mut self, condition: bool, text: &'static str) -> &mut Formula {
        if condition { self.text(text) } else { self }
    }

    pub fn name(&mut self, name: Symbol) -> &mut Formula {
        self.push(Piece::Name(name))
    }

    pub fn integer(&mut self, number: &Integer) -> &mut Formula {
        // The digits of a huge number take long to find, so they are not looked for in vain.
        if self.is_elided {
            return self;
        }
        self.literal(integer::to_decimal(number).into())
    }

    /// Adds `number` in small digits, or nothing if it is 0.
    pub fn subscript(&mut self, number: usize) -> &mut Formula {
        const DIGITS: [&str; 10] = ["₀", "₁", "₂", "₃", "₄", "₅", "₆", "₇", "₈", "₉"];
        if number == 0 { self } else { self.subscript(number / 10).text(DIGITS[number % 10]) }
    }

    pub fn literal(&mut self, spelling: Rc<str>) -> &mut Formula {
        self.push(Piece::Literal(spelling))
    }

    pub fn alias(&mut self, alias: Alias) -> &mut Formula {
        self.push(Piece::Alias(Rc::new(alias)))
    }

    /// Adds a blank, which becomes a line break if its group does not fit on the line.
    pub fn space(&mut self) -> &mut Formula {
        self.push(Piece::Space)
    }

    /// Adds a blank, which becomes a line break if what follows it does not fit on the line.
    pub fn gap(&mut self) -> &mut Formula {
        self.push(Piece::Gap)
    }

    pub fn open(&mut self, region: Region) -> &mut Formula {
        self.pieces.push(Piece::Open(region));
        self
    }

    pub fn close(&mut self) -> &mut Formula {
        self.pieces.push(Piece::Close);
        self
    }

    /// Adds a formula whole: it has had its own limit, and does not count towards this one's.
    pub fn append(&mut self, other: &Formula) -> &mut Formula {
        limits::checkpoint_after(other.pieces.len());
        self.pieces.extend_from_slice(&other.pieces);
        self.width += other.width;
        self.limit = self.limit.saturating_add(other.width);
        self
    }

    /// Adds a formula as a region of its own.
    pub fn enclose(&mut self, region: Region, other: &Formula) -> &mut Formula {
        self.open(region).append(other).close()
    }

    /// Keeps room for a piece that is only known later, such as a binder that turns out to be needed.
    pub fn reserve(&mut self) -> Slot {
        self.pieces.push(Piece::Text(""));
        Slot(self.pieces.len() - 1)
    }

    pub fn fill_text(&mut self, slot: Slot, text: &'static str) {
        self.fill(slot, Piece::Text(text));
    }

    pub fn fill_name(&mut self, slot: Slot, name: Symbol) {
        self.fill(slot, Piece::Name(name));
    }

    fn fill(&mut self, Slot(index): Slot, piece: Piece) {
        self.width = self.width - self.pieces[index].width() + piece.width();
        self.pieces[index] = piece;
    }

    /// Adds a name that may still be changed. `None` if the formula is full, so that the name was dropped.
    pub(super) fn changeable_name(&mut self, name: Symbol) -> Option<Slot> {
        self.name(name);
        if self.is_elided { None } else { Some(Slot(self.pieces.len() - 1)) }
    }

    /// A copy in which no redex is marked.
    pub fn unmarked(&self) -> Formula {
        let mut copy = self.clone();
        for piece in &mut copy.pieces {
            if let Piece::Open(Region::Mark) = piece {
                *piece = Piece::Open(Region::Group);
            }
        }
        copy
    }
}

/// A place in a formula that can be filled in later.
#[derive(Clone, Copy)]
pub(crate) struct Slot(usize);
