//! Breaks formulas into lines that fit, and puts the legend and the frame around a proof.

use super::alphabet::{self, escape};
use crate::proof::formula::Piece;
use crate::proof::layout::Line;
use crate::proof::{Formula, Legend, Sign, Style};
use crate::source::wording;
use std::collections::BTreeSet;

/// The first line of every document, by which `:latex` knows that it may overwrite one.
pub(crate) const SIGNATURE: &str = "% Written by oolam.";
/// The columns of the 3 em before a line, with some to spare.
pub(super) const MARGIN: f32 = 7.0;
/// A longer name or number loses its middle.
const LONGEST_ATOM: usize = 400;

#[derive(Clone, Copy)]
pub(crate) enum Form {
    Fragment,
    Document,
}

pub(crate) struct Typeset {
    pub text: String,
    pub warning: Option<String>,
}

pub(super) struct Setter {
    pub legend: Legend,
    form: Form,
    signs: &'static [Sign],
    unknown: BTreeSet<char>,
}

pub(super) fn width(line: &Line) -> f32 {
    line.text.trim_end().chars().map(alphabet::width).sum()
}

pub(super) fn widest(lines: &[Line]) -> f32 {
    lines.iter().map(width).fold(0.0, f32::max)
}

pub(super) fn typewriter(line: &Line) -> String {
    let Some(marked) = line.marked.clone() else {
        return format!("\\texttt{{{}}}", escape(line.text.trim_end()));
    };
    let [before, redex, after] =
        [0..marked.start, marked.clone(), marked.end..line.text.len()].map(|range| escape(&line.text[range]));
    format!("\\texttt{{{before}\\underline{{{redex}}}{after}}}")
}

/// One paragraph a line, so that pages can break anywhere.
pub(super) fn paragraphs(lead: &str, lines: &[Line]) -> Vec<String> {
    let leads = [lead].into_iter().chain(std::iter::repeat(""));
    let paragraph = |(lead, line)| format!("\\noindent\\makebox[3em][l]{{{lead}}}{}\\par", typewriter(line));
    leads.zip(lines).map(paragraph).collect()
}

/// Breaks a line wherever `room` ends, for want of a blank.
fn chop(line: Line, room: f32) -> Vec<Line> {
    let (mut cuts, mut used) = (vec![0], 0.0);
    for (at, character) in line.text.trim_end().char_indices() {
        used += alphabet::width(character);
        if used > room {
            cuts.push(at);
            used = alphabet::width(character);
        }
    }
    cuts.push(line.text.len());
    let part = |cut: &[usize]| {
        let within = |at: usize| at.clamp(cut[0], cut[1]) - cut[0];
        let marked = line.marked.as_ref().map(|marked| within(marked.start)..within(marked.end));
        Line { text: line.text[cut[0]..cut[1]].into(), marked: marked.filter(|marked| !marked.is_empty()) }
    };
    cuts.windows(2).map(part).collect()
}

impl Setter {
    pub fn new(form: Form, legend: Legend, signs: &'static [Sign]) -> Setter {
        Setter { legend, form, signs, unknown: BTreeSet::new() }
    }

    /// The columns across the page. A fragment fits a plain `article` of 10, 11 or 12 points.
    pub fn page(&self) -> f32 {
        match self.form {
            Form::Fragment => 73.0,
            Form::Document => 118.0,
        }
    }

    /// Adds the abbreviations that `formula` needs to fit `room`. [`Setter::prepare`] then uses them everywhere.
    pub fn abbreviate(&mut self, formula: &Formula, room: f32) {
        self.legend.fit(&self.legend.apply(formula), room as usize);
    }

    /// `formula` with the signs of paper, and with nothing that pdflatex cannot print.
    fn printable(&mut self, formula: Formula) -> Formula {
        let respell = |piece: Piece| match piece {
            Piece::Text(text) => Piece::Text(
                self.signs.iter().find(|sign| sign.typed == text).map_or(text, |sign| sign.on_paper),
            ),
            Piece::Name(_) | Piece::Alias(_) | Piece::Literal(_) => {
                let mut atom = String::new();
                for character in wording::without_middle(&piece.spelling(false), LONGEST_ATOM).chars() {
                    if character.is_ascii_graphic() || alphabet::spelling(character).is_some() {
                        atom.push(character);
                    } else {
                        self.unknown.insert(character);
                        atom += &alphabet::code_point(character);
                    }
                }
                Piece::Literal(atom.into())
            }
            other => other,
        };
        Formula::from_pieces(formula.pieces.into_iter().map(respell).collect())
    }

    pub fn prepare(&mut self, formula: &Formula) -> Formula {
        self.printable(self.legend.apply(formula))
    }

    /// Adds the legend for the `formulas` that `body` shows, and the frame.
    pub fn finish(mut self, heading: &str, mut body: Vec<String>, formulas: &[Formula]) -> Typeset {
        for (index, equation) in self.legend.equations_for(formulas).into_iter().enumerate() {
            let lines = lines(&self.printable(equation), self.page() - MARGIN);
            body.extend((index == 0).then(|| "\\medskip".to_string()));
            body.extend(paragraphs(if index == 0 { "where" } else { "" }, &lines));
        }
        let fragment = format!("{heading}\\begingroup\\footnotesize\n{}\n\\endgroup", body.join("\n"));
        let text = match self.form {
            Form::Fragment => fragment,
            Form::Document => format!(
                "{SIGNATURE}\n\\documentclass{{article}}\n\\usepackage[a4paper,margin=15mm]{{geometry}}\n\
                 \\usepackage{{amssymb,bussproofs}}\n\\pagestyle{{empty}}\n\\begin{{document}}\n{fragment}\n\\end{{document}}\n"
            ),
        };
        let warning = self.unknown.first().map(|&first| {
            let (all, example) = (wording::listing(&self.unknown, "or"), alphabet::code_point(first));
            format!("pdflatex cannot print {all}; a code such as {example} stands in its place")
        });
        Typeset { text, warning }
    }
}

/// Lines of at most `room` columns. The layout takes every sign for one, so it may have to be given fewer.
pub(super) fn lines(formula: &Formula, room: f32) -> Vec<Line> {
    let layout =
        |share: f32| formula.lines(Style { width: (room * share) as usize, ascii: false, color: false });
    let fitting = [1.0, 0.94, 0.85, 0.7].into_iter().map(layout).find(|lines| widest(lines) <= room);
    fitting.unwrap_or_else(|| layout(0.94).into_iter().flat_map(|line| chop(line, room)).collect())
}
