//! A printed term, type or judgement, before its line breaks and its alphabet are chosen.

use crate::limits::{
    self,
    integer::{self, Integer},
};
use crate::source::{Symbol, wording};
use std::{borrow::Cow, rc::Rc};
use unicode_width::UnicodeWidthStr;

#[derive(Clone, Debug)]
pub(super) enum Piece {
    /// Keywords and signs.
    Text(&'static str),
    Name(Symbol),
    Literal(Rc<str>),
    Alias(Rc<Alias>),
    /// A stand-in that a legend explains.
    Abbreviation {
        short: Rc<str>,
        full: Rc<str>,
    },
    /// A blank, or a line break if its group does not fit.
    Space,
    /// A blank, or a line break if what follows does not fit.
    Gap,
    Open(Region),
    Close,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Region {
    /// Its spaces break together.
    Group,
    Indent,
    /// An indented group.
    Block,
    /// The redex, or the part that is stuck.
    Mark,
    /// May be replaced by this letter with an index, when room is short.
    Foldable(&'static str),
    /// As `Foldable`, and the first to go because it rarely changes.
    Background(&'static str),
}

/// A name in text, and what it stands for in JSON.
#[derive(Debug)]
pub(crate) struct Alias {
    pub name: Symbol,
    pub meaning: Rc<Formula>,
    pub parenthesize: bool,
}

impl Drop for Alias {
    fn drop(&mut self) {
        limits::drop_flat(std::mem::take(&mut self.meaning));
    }
}

/// A flat list of pieces, so that no depth of nesting troubles its users. Once it is full it ends in `…`.
#[derive(Debug)]
pub(crate) struct Formula {
    pub(super) pieces: Vec<Piece>,
    width: usize,
    limit: usize,
    elided: bool,
}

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

impl Piece {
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
}

impl Formula {
    pub fn with_limit(limit: usize) -> Formula {
        Formula { pieces: Vec::new(), width: 0, limit, elided: false }
    }

    pub fn of(text: &'static str) -> Formula {
        let mut formula = Formula::default();
        formula.text(text);
        formula
    }

    /// `[entry, entry]`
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

    pub(super) fn from_pieces(pieces: Vec<Piece>) -> Formula {
        let width = pieces.iter().map(|piece| piece.spelling(false).width()).sum();
        Formula { pieces, width, limit: usize::MAX, elided: false }
    }

    /// Printers stop here, which bounds their work on terms with huge unfoldings.
    pub fn is_full(&self) -> bool {
        self.elided
    }

    /// Whether no part of it has been left out.
    pub fn is_whole(&self) -> bool {
        !self.pieces.iter().any(|piece| matches!(piece, Piece::Text("…")))
    }

    pub fn is_empty(&self) -> bool {
        self.pieces.is_empty()
    }

    fn push(&mut self, piece: Piece) -> &mut Formula {
        if self.elided {
            return self;
        }
        if self.width >= self.limit {
            self.elided = true;
            self.pieces.push(Piece::Text("…"));
            return self;
        }
        self.width += piece.spelling(false).width();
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
        if self.elided { self } else { self.literal(integer::to_decimal(number).into()) }
    }

    /// Nothing for 0.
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

    pub fn space(&mut self) -> &mut Formula {
        self.push(Piece::Space)
    }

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
        self.width = self.width - self.pieces[index].spelling(false).width() + piece.spelling(false).width();
        self.pieces[index] = piece;
    }

    /// Adds a name that may still be changed.
    pub(super) fn changeable_name(&mut self, name: Symbol) -> Option<Slot> {
        self.name(name);
        (!self.elided).then(|| Slot(self.pieces.len() - 1))
    }

    pub fn unmarked(&self) -> Formula {
        let mut copy = self.clone();
        for piece in copy.pieces.iter_mut().filter(|piece| matches!(piece, Piece::Open(Region::Mark))) {
            *piece = Piece::Open(Region::Group);
        }
        copy
    }

    /// On one line.
    pub fn flat(&self, ascii: bool) -> String {
        self.pieces.iter().map(|piece| piece.spelling(ascii)).collect()
    }

    /// On one line and short enough for a sentence.
    pub fn brief(&self) -> String {
        wording::shorten(&self.flat(false), 160)
    }

    /// On one line, in ASCII, with aliases expanded.
    pub fn for_json(&self) -> String {
        let mut text = String::new();
        self.expand(&mut text, &mut self.limit.clone());
        text
    }

    /// Returns false once `room` has run out.
    fn expand(&self, text: &mut String, room: &mut usize) -> bool {
        self.pieces.iter().all(|piece| match piece {
            Piece::Open(_) | Piece::Close | Piece::Text("") => true,
            _ if *room == 0 => {
                *text += "...";
                false
            }
            Piece::Alias(alias) => {
                text.extend(alias.parenthesize.then_some('('));
                let whole = limits::deep(|| alias.meaning.expand(text, room));
                text.extend((whole && alias.parenthesize).then_some(')'));
                whole
            }
            _ => {
                let spelling = piece.spelling(true);
                *room = room.saturating_sub(spelling.chars().count());
                *text += &spelling;
                true
            }
        })
    }
}

impl serde::Serialize for Formula {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(&self.for_json())
    }
}

/// A place in a formula that can be filled in later.
#[derive(Clone, Copy)]
pub(crate) struct Slot(usize);
