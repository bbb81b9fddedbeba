//! Cuts a formula into runs, for the page to set in type. A run is a stretch of text that has one look.
//!
//! For example, `if x` has three: the keyword `if`, a blank, which counts as a sign, and the name `x`.
// The tests build this without the page, to check its TypeScript.
#![cfg_attr(not(feature = "web"), allow(dead_code))]

use super::formula::{Formula, Piece, Region};
use serde::Serialize;

/// A stretch of a formula that has one look.
#[derive(Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "camelCase")]
pub(crate) struct Run {
    pub text: String,
    role: Role,
    /// It is part of the redex.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    #[cfg_attr(test, ts(as = "Option<bool>", optional))]
    is_marked: bool,
    /// What an abbreviation stands for.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[cfg_attr(test, ts(optional))]
    meaning: Option<String>,
}

/// Decides the typeface of a run.
#[derive(Clone, Copy, PartialEq, Serialize)]
#[cfg_attr(test, derive(ts_rs::TS))]
#[serde(rename_all = "lowercase")]
enum Role {
    Sign,
    Keyword,
    Name,
    Literal,
    Abbreviation,
}

impl Formula {
    pub fn runs(&self, ascii: bool) -> Vec<Run> {
        let mut writer = RunWriter::default();
        for piece in &self.pieces {
            let text = piece.spelling(ascii);
            match piece {
                Piece::Open(region) => writer.open(*region),
                Piece::Close => writer.close(),
                Piece::Name(_) | Piece::Alias(_) => writer.write(&text, Role::Name),
                Piece::Literal(_) => writer.write(&text, Role::Literal),
                Piece::Abbreviation { full, .. } => writer.write_abbreviation(&text, full),
                Piece::Text(_) | Piece::Space | Piece::Gap => writer.write_keywords_and_signs(&text),
            }
        }
        writer.runs
    }
}

#[derive(Default)]
struct RunWriter {
    runs: Vec<Run>,
    /// For each region that is open, from the outside in: whether it is the redex or lies inside it.
    open_regions: Vec<bool>,
}

impl RunWriter {
    fn is_in_redex(&self) -> bool {
        self.open_regions.last() == Some(&true)
    }

    fn open(&mut self, region: Region) {
        self.open_regions.push(self.is_in_redex() || region == Region::Mark);
    }

    fn close(&mut self) {
        self.open_regions.pop();
    }

    /// The text joins the last run if it has the same look.
    fn write(&mut self, text: &str, role: Role) {
        let is_marked = self.is_in_redex();
        if let Some(last) = self.runs.last_mut()
            && last.role == role
            && last.is_marked == is_marked
        {
            last.text += text;
        } else {
            self.runs.push(Run { text: text.into(), role, is_marked, meaning: None });
        }
    }

    /// An abbreviation is always a run of its own, since the user can click on it.
    fn write_abbreviation(&mut self, text: &str, meaning: &str) {
        self.runs.push(Run {
            text: text.into(),
            role: Role::Abbreviation,
            is_marked: self.is_in_redex(),
            meaning: Some(meaning.into()),
        });
    }

    /// In the fixed text of a formula, the letters belong to keywords, and all else to signs.
    fn write_keywords_and_signs(&mut self, text: &str) {
        for character in text.chars() {
            let role = if character.is_ascii_alphabetic() { Role::Keyword } else { Role::Sign };
            self.write(character.encode_utf8(&mut [0; 4]), role);
        }
    }
}
