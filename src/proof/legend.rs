//! Abbreviates long parts of formulas, as one does on a blackboard, and explains the abbreviations.

use super::Style;
use super::formula::{Formula, Piece, Region};
use crate::limits;
use indexmap::IndexMap;
use std::{ops::Range, rc::Rc};
use unicode_width::UnicodeWidthStr;

/// Anything shorter is easier to read than to look up.
const SHORTEST_ABBREVIATED: usize = 20;

#[derive(Default)]
pub(crate) struct Legend {
    /// By the full text that each entry stands for.
    entries: IndexMap<Rc<str>, Entry>,
    explained: usize,
}

struct Entry {
    letter: &'static str,
    short: Rc<str>,
    meaning: Formula,
}

/// A region that may be abbreviated.
struct Candidate {
    pieces: Range<usize>,
    width: usize,
    letter: &'static str,
    background: bool,
}

/// Which candidates may go. A known one has an abbreviation already.
#[derive(Clone, Copy)]
enum Eligible {
    All,
    Background,
    BackgroundOrKnown,
}

impl Legend {
    /// Abbreviates parts of `formula` until it fits `width` or nothing is left to abbreviate.
    pub fn fit(&mut self, formula: &Formula, width: usize) -> Formula {
        self.abbreviate(formula, width, Eligible::All)
    }

    /// As [`Legend::fit`], but gives up only the parts that rarely change.
    pub(super) fn fit_background(&mut self, formula: &Formula, width: usize) -> Formula {
        self.abbreviate(formula, width, Eligible::Background)
    }

    fn abbreviate(&mut self, formula: &Formula, width: usize, eligible: Eligible) -> Formula {
        let mut pieces = formula.pieces.clone();
        loop {
            let (total, mut candidates) = candidates(&pieces);
            limits::charge(pieces.len());
            limits::checkpoint();
            candidates.sort_by_key(|candidate| std::cmp::Reverse((candidate.background, candidate.width)));
            let inside = |candidate: &Candidate| {
                without_parentheses(&pieces[candidate.pieces.start + 1..candidate.pieces.end - 1])
            };
            let is_allowed = |candidate: &&Candidate| match eligible {
                Eligible::All => true,
                Eligible::Background => candidate.background,
                Eligible::BackgroundOrKnown => {
                    candidate.background || self.entries.contains_key(&full_text(inside(candidate)))
                }
            };
            let Some(chosen) = candidates.iter().filter(|_| total > width).find(is_allowed) else {
                return Formula::from_pieces(pieces);
            };
            let abbreviation = self.enter(chosen.letter, inside(chosen));
            pieces.splice(chosen.pieces.clone(), [abbreviation]);
        }
    }

    fn enter(&mut self, letter: &'static str, pieces: &[Piece]) -> Piece {
        let full = full_text(pieces);
        if !self.entries.contains_key(&full) {
            let number = self.entries.values().filter(|entry| entry.letter == letter).count() + 1;
            let short = format!("{letter}{}", subscript(number)).into();
            self.entries
                .insert(full.clone(), Entry { letter, short, meaning: Formula::from_pieces(pieces.into()) });
        }
        Piece::Abbreviation { short: self.entries[&full].short.clone(), full }
    }

    /// The equations for the abbreviations that have not been explained yet.
    pub(super) fn take_equations(&mut self, width: usize) -> Vec<Formula> {
        let mut equations = Vec::new();
        while let Some((full, entry)) = self.entries.get_index(self.explained) {
            self.explained += 1;
            let short = Piece::Abbreviation { short: entry.short.clone(), full: full.clone() };
            let mut equation = Formula::from_pieces(vec![short]);
            let meaning = entry.meaning.clone();
            let meaning = self.abbreviate(&meaning, width / 2, Eligible::BackgroundOrKnown);
            equation.text(" = ").enclose(Region::Block, &meaning);
            equations.push(equation);
        }
        equations
    }

    pub fn explain(&mut self, style: Style) -> Vec<String> {
        let mut lines = Vec::new();
        for equation in self.take_equations(style.width) {
            for line in equation.render(style.narrowed(6)).lines() {
                lines.push(format!("{} {line}", if lines.is_empty() { "where" } else { "     " }));
            }
        }
        lines
    }
}

pub(super) fn subscript(number: usize) -> String {
    number.to_string().chars().filter_map(|digit| char::from_u32('₀' as u32 + digit.to_digit(10)?)).collect()
}

fn full_text(pieces: &[Piece]) -> Rc<str> {
    fn spell(piece: &Piece) -> std::borrow::Cow<'_, str> {
        match piece {
            Piece::Abbreviation { full, .. } => (**full).into(),
            other => other.spelling(false),
        }
    }
    pieces.iter().map(spell).collect::<String>().into()
}

fn without_parentheses(pieces: &[Piece]) -> &[Piece] {
    let [Piece::Text("("), inside @ .., Piece::Text(")")] = pieces else { return pieces };
    let mut depth = 0;
    let balanced = inside.iter().all(|piece| {
        if let Piece::Text(text) = piece {
            depth += text.matches('(').count() as isize - text.matches(')').count() as isize;
        }
        depth >= 0
    });
    if balanced { inside } else { pieces }
}

/// The width of `pieces`, and their foldable regions that are long and do not hide the mark.
fn candidates(pieces: &[Piece]) -> (usize, Vec<Candidate>) {
    let (mut found, mut open) = (Vec::new(), Vec::new());
    let (mut column, mut mark) = (0, None);
    for (index, piece) in pieces.iter().enumerate() {
        match piece {
            Piece::Open(region) => {
                mark = if *region == Region::Mark { Some(index) } else { mark };
                open.push((*region, index, column));
            }
            Piece::Close => {
                if let Some((region @ (Region::Foldable(letter) | Region::Background(letter)), start, from)) =
                    open.pop()
                    && column - from >= SHORTEST_ABBREVIATED
                    && mark.is_none_or(|mark| mark < start)
                {
                    let background = matches!(region, Region::Background(_));
                    found.push(Candidate {
                        pieces: start..index + 1,
                        width: column - from,
                        letter,
                        background,
                    });
                }
            }
            _ => column += piece.spelling(false).width(),
        }
    }
    (column, found)
}
