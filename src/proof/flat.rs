//! A formula on one line: as it is, for a sentence, and for JSON.

use super::formula::{Alias, Formula, Piece};
use crate::limits;
use crate::source::wording;
use serde::{Serialize, Serializer};

impl Formula {
    pub fn flat(&self, ascii: bool) -> String {
        self.pieces.iter().map(|piece| piece.spelling(ascii)).collect()
    }

    /// Short enough to be quoted in a sentence.
    pub fn brief(&self) -> String {
        wording::shorten(&self.flat(false), 160)
    }

    /// In ASCII, with each alias replaced by what it stands for.
    pub fn for_json(&self) -> String {
        let mut expansion = Expansion { text: String::new(), room: self.limit, is_cut_off: false };
        expansion.write(self);
        expansion.text
    }
}

impl Serialize for Formula {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(&self.for_json())
    }
}

/// Aliases that mention each other can stand for a huge text, so the limit of the formula applies anew.
struct Expansion {
    text: String,
    /// How many more characters may be written.
    room: usize,
    is_cut_off: bool,
}

impl Expansion {
    fn write(&mut self, formula: &Formula) {
        for piece in &formula.pieces {
            if self.is_cut_off {
                return;
            }
            if matches!(piece, Piece::Open(_) | Piece::Close | Piece::Text("")) {
                continue;
            }
            if self.room == 0 {
                self.text += "...";
                self.is_cut_off = true;
            } else if let Piece::Alias(alias) = piece {
                self.write_meaning(alias);
            } else {
                let spelling = piece.spelling(true);
                self.room = self.room.saturating_sub(spelling.chars().count());
                self.text += &spelling;
            }
        }
    }

    fn write_meaning(&mut self, alias: &Alias) {
        if alias.parenthesize {
            self.text.push('(');
        }
        limits::deep(|| self.write(&alias.meaning));
        if alias.parenthesize && !self.is_cut_off {
            self.text.push(')');
        }
    }
}
