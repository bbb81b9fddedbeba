//! A formula as stretches of one look each, for a page to set in type.

use super::formula::{Formula, Piece, Region};
use serde::Serialize;

#[derive(Clone, Copy, PartialEq, Serialize)]
#[serde(rename_all = "lowercase")]
enum Role {
    Sign,
    Keyword,
    Name,
    Literal,
    Abbreviation,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub(crate) struct Run {
    text: String,
    role: Role,
    /// It is part of the redex.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    is_marked: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    meaning: Option<String>,
}

impl Formula {
    pub fn runs(&self, ascii: bool) -> Vec<Run> {
        let (mut runs, mut regions) = (Vec::<Run>::new(), Vec::new());
        for piece in &self.pieces {
            let is_marked = regions.last() == Some(&true);
            let mut add = |text: &str, role, meaning: Option<String>| match runs.last_mut() {
                Some(last) if (last.role, last.is_marked) == (role, is_marked) && meaning.is_none() => {
                    last.text += text
                }
                _ => runs.push(Run { text: text.into(), role, is_marked, meaning }),
            };
            let spelling = piece.spelling(ascii);
            match piece {
                Piece::Open(region) => regions.push(is_marked || *region == Region::Mark),
                Piece::Close => _ = regions.pop(),
                Piece::Name(_) | Piece::Alias(_) => add(&spelling, Role::Name, None),
                Piece::Literal(_) => add(&spelling, Role::Literal, None),
                Piece::Abbreviation { full, .. } => {
                    add(&spelling, Role::Abbreviation, Some(full.to_string()))
                }
                Piece::Text(_) | Piece::Space | Piece::Gap => {
                    for sign in spelling.chars() {
                        let role = if sign.is_ascii_alphabetic() { Role::Keyword } else { Role::Sign };
                        add(sign.encode_utf8(&mut [0; 4]), role, None);
                    }
                }
            }
        }
        runs
    }
}
