//! What all parts of one proof share: the page, the abbreviations, and the frame around them.
//!
//! A proof is set in two passes. The first shows each formula to [`Setter::abbreviate`], so that the second can
//! [`Setter::prepare`] them all with the same abbreviations.

use super::{alphabet, wrapping};
use crate::proof::formula::Piece;
use crate::proof::{Formula, Legend, Sign};
use crate::source::wording;
use std::collections::BTreeSet;

/// The first line of every document, by which `:latex` knows that it may overwrite one.
pub(crate) const SIGNATURE: &str = "% Written by oolam.";
/// The columns of the 3 em before a line, with some to spare.
const MARGIN: f32 = 7.0;
/// A longer name or number loses its middle.
const LONGEST_ATOM: usize = 400;

const PREAMBLE: &str = r"\documentclass{article}
\usepackage[a4paper,margin=15mm]{geometry}
\usepackage{amssymb,bussproofs}
\pagestyle{empty}";

#[derive(Clone, Copy)]
pub(crate) enum Form {
    /// To be pasted into a document of the user's.
    Fragment,
    /// A file that pdflatex can compile.
    Document,
}

pub(crate) struct Typeset {
    pub text: String,
    pub warning: Option<String>,
}

pub(super) struct Setter {
    legend: Legend,
    form: Form,
    signs: &'static [Sign],
    /// The characters met so far that pdflatex cannot print.
    unprintable: BTreeSet<char>,
}

impl Setter {
    pub fn new(form: Form, legend: Legend, signs: &'static [Sign]) -> Setter {
        Setter { legend, form, signs, unprintable: BTreeSet::new() }
    }

    /// The columns across the page. A fragment fits a plain `article` of 10, 11 or 12 points.
    pub fn page_width(&self) -> f32 {
        match self.form {
            Form::Fragment => 73.0,
            Form::Document => 118.0,
        }
    }

    /// The columns for a formula that stands in a paragraph, after its margin.
    pub fn line_width(&self) -> f32 {
        self.page_width() - MARGIN
    }

    /// Adds the abbreviations that `formula` needs to fit `room`.
    pub fn abbreviate(&mut self, formula: &Formula, room: f32) {
        self.legend.extend_for(formula, room as usize);
    }

    /// `formula` as it is set: abbreviated, with the signs of paper, and with nothing that pdflatex cannot print.
    pub fn prepare(&mut self, formula: &Formula) -> Formula {
        let abbreviated = self.legend.apply(formula);
        self.printable(abbreviated)
    }

    fn printable(&mut self, formula: Formula) -> Formula {
        Formula::from_pieces(formula.pieces.into_iter().map(|piece| self.printable_piece(piece)).collect())
    }

    fn printable_piece(&mut self, piece: Piece) -> Piece {
        match piece {
            Piece::Text(text) => match self.signs.iter().find(|sign| sign.typed == text) {
                Some(sign) => Piece::Text(sign.on_paper),
                None => piece,
            },
            Piece::Name(_) | Piece::Alias(_) | Piece::Literal(_) => {
                Piece::Literal(self.printable_atom(&piece.spelling(false)).into())
            }
            Piece::Abbreviation { .. } | Piece::Space | Piece::Gap | Piece::Open(_) | Piece::Close => piece,
        }
    }

    /// A name, number or string of the user's may have any length and any characters.
    fn printable_atom(&mut self, atom: &str) -> String {
        let mut printable = String::new();
        for character in wording::without_middle(atom, LONGEST_ATOM).chars() {
            if character.is_ascii_graphic() || alphabet::spelling(character).is_some() {
                printable.push(character);
            } else {
                self.unprintable.insert(character);
                printable += &alphabet::code_point(character);
            }
        }
        printable
    }

    /// Puts the frame around `body`, and below it the legend for the `formulas` that it shows.
    pub fn finish(mut self, heading: &str, mut body: Vec<String>, formulas: &[Formula]) -> Typeset {
        body.extend(self.explanations(formulas));
        let fragment = format!("{heading}\\begingroup\\footnotesize\n{}\n\\endgroup", body.join("\n"));
        let text = match self.form {
            Form::Fragment => fragment,
            Form::Document => {
                format!("{SIGNATURE}\n{PREAMBLE}\n\\begin{{document}}\n{fragment}\n\\end{{document}}\n")
            }
        };
        Typeset { text, warning: self.warning() }
    }

    /// `where Γ₁ = …`
    fn explanations(&mut self, formulas: &[Formula]) -> Vec<String> {
        let mut output = Vec::new();
        for equation in self.legend.equations_for(formulas) {
            let lines = wrapping::wrap(&self.printable(equation), self.line_width());
            if output.is_empty() {
                output.push("\\medskip".into());
                output.extend(wrapping::paragraphs("where", &lines));
            } else {
                output.extend(wrapping::paragraphs("", &lines));
            }
        }
        output
    }

    fn warning(&self) -> Option<String> {
        let first = self.unprintable.first()?;
        let example = alphabet::code_point(*first);
        let all = wording::listing(&self.unprintable, "or");
        Some(format!("pdflatex cannot print {all}; a code such as {example} stands in its place"))
    }
}
