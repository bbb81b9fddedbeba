//! Abbreviates long parts of formulas, as one does on a blackboard, and explains the abbreviations.

use super::Style;
use super::formula::{Formula, Piece, Region};
use crate::limits;
use indexmap::IndexMap;
use rustc_hash::FxHashSet;
use std::{borrow::Cow, collections::BTreeMap, ops::Range, rc::Rc};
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
            limits::checkpoint_after(pieces.len());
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

    /// Uses the abbreviations that there are wherever they apply, even where `formula` would fit without them.
    pub fn apply(&self, formula: &Formula) -> Formula {
        self.apply_up_to(formula, usize::MAX)
    }

    fn apply_up_to(&self, formula: &Formula, most_bytes: usize) -> Formula {
        let (source, lengths) =
            (&formula.pieces, FxHashSet::from_iter(self.entries.keys().map(|full| full.len())));
        let (mut pieces, mut open, mut bytes, mut mark) = (Vec::new(), Vec::new(), 0, None);
        for (index, piece) in source.iter().enumerate() {
            limits::checkpoint();
            bytes += full_spelling(piece).len();
            pieces.push(piece.clone());
            if let Piece::Open(region) = piece {
                mark = if *region == Region::Mark { Some(index) } else { mark };
                open.push((index, pieces.len(), bytes));
            } else if let Piece::Close = piece
                && let Some((start, kept, from)) = open.pop()
                && mark.is_none_or(|mark| mark <= start)
                && bytes - from <= most_bytes
                && [0, "()".len()]
                    .iter()
                    .any(|spare| lengths.contains(&(bytes - from).saturating_sub(*spare)))
                && let Some((full, entry)) =
                    self.entries.get_key_value(&full_text(without_parentheses(&source[start + 1..index])))
            {
                pieces.truncate(kept);
                pieces.extend([
                    Piece::Abbreviation { short: entry.short.clone(), full: full.clone() },
                    Piece::Close,
                ]);
            }
        }
        Formula::from_pieces(pieces)
    }

    /// The equations for what [`Legend::apply`] puts into `formulas`, and into these equations.
    pub fn equations_for(&self, formulas: &[Formula]) -> Vec<Formula> {
        let mut equations = BTreeMap::new();
        let mut pending: Vec<Formula> = formulas.iter().map(|formula| self.apply(formula)).collect();
        while let Some(formula) = pending.pop() {
            for piece in formula.pieces {
                if let Piece::Abbreviation { full, .. } = &piece
                    && let Some((index, _, entry)) = self.entries.get_full(full)
                    && !equations.contains_key(&index)
                {
                    let meaning = self.apply_up_to(&entry.meaning, full.len() - 1);
                    equations.insert(index, equation(piece.clone(), &meaning));
                    pending.push(meaning);
                }
            }
        }
        equations.into_values().collect()
    }

    /// The lines for the abbreviations that have not been explained yet.
    pub fn explain(&mut self, style: Style) -> Vec<String> {
        let mut lines = Vec::new();
        while let Some((full, entry)) = self.entries.get_index(self.explained) {
            self.explained += 1;
            let short = Piece::Abbreviation { short: entry.short.clone(), full: full.clone() };
            let meaning =
                self.abbreviate(&entry.meaning.clone(), style.width / 2, Eligible::BackgroundOrKnown);
            for line in equation(short, &meaning).render(style.narrowed(6)).lines() {
                lines.push(format!("{} {line}", if lines.is_empty() { "where" } else { "     " }));
            }
        }
        lines
    }
}

fn equation(abbreviation: Piece, meaning: &Formula) -> Formula {
    let mut equation = Formula::from_pieces(vec![abbreviation]);
    equation.text(" = ").enclose(Region::Block, meaning);
    equation
}

pub(super) fn subscript(number: usize) -> String {
    number.to_string().chars().filter_map(|digit| char::from_u32('₀' as u32 + digit.to_digit(10)?)).collect()
}

fn full_spelling(piece: &Piece) -> Cow<'_, str> {
    match piece {
        Piece::Abbreviation { full, .. } => (**full).into(),
        other => other.spelling(false),
    }
}

fn full_text(pieces: &[Piece]) -> Rc<str> {
    pieces.iter().map(full_spelling).collect::<String>().into()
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
