//! Abbreviates long parts of formulas, as one does on a blackboard, and explains the abbreviations:
//!
//! ```text
//! Γ₁ ⊢ f x :: int
//! where Γ₁ = f : int → int, x : int
//! ```
//!
//! Printers say what may be abbreviated, and by which letter, with [`Region::Foldable`] and [`Region::Background`].
//! One legend serves a whole trace or tree, so the same text always gets the same abbreviation.

use super::Style;
use super::formula::{Formula, Piece, Region};
use crate::limits;
use indexmap::IndexMap;
use rustc_hash::FxHashSet;
use std::{borrow::Cow, cmp::Reverse, collections::BTreeMap, ops::Range, rc::Rc};

/// Anything shorter is easier to read than to look up.
const SHORTEST_ABBREVIATED: usize = 20;

#[derive(Default)]
pub(crate) struct Legend {
    /// By the full text that each entry stands for.
    entries: IndexMap<Rc<str>, Entry>,
    /// How many of the entries [`Legend::explain`] has written.
    explained: usize,
}

struct Entry {
    letter: &'static str,
    /// The letter with its subscript.
    short: Rc<str>,
    meaning: Formula,
}

/// Which regions may be abbreviated.
#[derive(Clone, Copy)]
enum Eligible {
    All,
    Background,
    /// Those of the background, and those that have an abbreviation already.
    BackgroundOrKnown,
}

// Making abbreviations.
impl Legend {
    /// Abbreviates parts of `formula` until it fits `width` or nothing is left to abbreviate.
    pub fn fit(&mut self, formula: &Formula, width: usize) -> Formula {
        self.abbreviate(formula, width, Eligible::All)
    }

    /// As [`Legend::fit`], but gives up only the parts that rarely change.
    pub(super) fn fit_background(&mut self, formula: &Formula, width: usize) -> Formula {
        self.abbreviate(formula, width, Eligible::Background)
    }

    /// Adds the entries that `formula` needs, beside those there are, so that [`Legend::apply`] makes it fit `width`.
    pub(super) fn extend_for(&mut self, formula: &Formula, width: usize) {
        let abbreviated = self.apply(formula);
        self.fit(&abbreviated, width);
    }

    fn abbreviate(&mut self, formula: &Formula, width: usize, eligible: Eligible) -> Formula {
        let mut pieces = formula.pieces.clone();
        loop {
            limits::checkpoint_after(pieces.len());
            let Some(chosen) = self.next_to_abbreviate(&pieces, width, eligible) else {
                return Formula::from_pieces(pieces);
            };
            let abbreviation = self.enter(chosen.letter, chosen.content(&pieces));
            pieces.splice(chosen.range, [abbreviation]);
        }
    }

    /// The background goes first, and of each kind the widest. `None` if the pieces fit, or no region is eligible.
    fn next_to_abbreviate(&self, pieces: &[Piece], width: usize, eligible: Eligible) -> Option<Candidate> {
        let Survey { total_width, mut candidates } = Survey::of(pieces);
        if total_width <= width {
            return None;
        }
        candidates.sort_by_key(|candidate| Reverse((candidate.is_background, candidate.width)));
        candidates.into_iter().find(|candidate| match eligible {
            Eligible::All => true,
            Eligible::Background => candidate.is_background,
            Eligible::BackgroundOrKnown => {
                candidate.is_background || self.known_abbreviation(candidate.content(pieces)).is_some()
            }
        })
    }

    /// The abbreviation for `pieces`, which is made if there is none yet.
    fn enter(&mut self, letter: &'static str, pieces: &[Piece]) -> Piece {
        let full = full_text(pieces);
        if !self.entries.contains_key(&full) {
            let number = self.entries.values().filter(|entry| entry.letter == letter).count() + 1;
            let short = format!("{letter}{}", subscript(number)).into();
            let meaning = Formula::from_pieces(pieces.into());
            self.entries.insert(full.clone(), Entry { letter, short, meaning });
        }
        self.entries[&full].abbreviation(&full)
    }

    fn known_abbreviation(&self, pieces: &[Piece]) -> Option<Piece> {
        let (full, entry) = self.entries.get_key_value(&full_text(pieces))?;
        Some(entry.abbreviation(full))
    }
}

/// A region that is open while a formula is copied.
struct Opening {
    /// That of its `Open` in the original.
    index: usize,
    /// The length of the copy with that `Open`.
    copied: usize,
    /// The length of the full text before it.
    bytes_before: usize,
}

// Using and explaining the abbreviations that there are.
impl Legend {
    /// Uses the abbreviations wherever they apply, even where `formula` would fit without them.
    pub fn apply(&self, formula: &Formula) -> Formula {
        self.apply_up_to(formula, usize::MAX)
    }

    /// As [`Legend::apply`], for the regions whose full text has at most `most_bytes`.
    fn apply_up_to(&self, formula: &Formula, most_bytes: usize) -> Formula {
        // To look up a region means to build its text, so that is only done if some entry is as long.
        let lengths: FxHashSet<usize> = self.entries.keys().map(|full| full.len()).collect();
        let is_worth_looking_up = |length: usize| {
            length <= most_bytes
                && (lengths.contains(&length) || lengths.contains(&length.saturating_sub("()".len())))
        };
        let mut copy = Vec::new();
        let mut open = Vec::new();
        let mut bytes = 0;
        let mut last_mark = None;
        for (index, piece) in formula.pieces.iter().enumerate() {
            limits::checkpoint();
            bytes += full_spelling(piece).len();
            copy.push(piece.clone());
            if let Piece::Open(region) = piece {
                if *region == Region::Mark {
                    last_mark = Some(index);
                }
                open.push(Opening { index, copied: copy.len(), bytes_before: bytes });
            } else if let Piece::Close = piece
                && let Some(opening) = open.pop()
            {
                let holds_mark = last_mark.is_some_and(|mark| mark > opening.index);
                if holds_mark || !is_worth_looking_up(bytes - opening.bytes_before) {
                    continue;
                }
                let content = without_parentheses(&formula.pieces[opening.index + 1..index]);
                if let Some(abbreviation) = self.known_abbreviation(content) {
                    copy.truncate(opening.copied);
                    copy.extend([abbreviation, Piece::Close]);
                }
            }
        }
        Formula::from_pieces(copy)
    }

    /// The equations for what [`Legend::apply`] puts into `formulas`, and into these equations.
    pub fn equations_for(&self, formulas: &[Formula]) -> Vec<Formula> {
        let mut equations_by_entry = BTreeMap::new();
        let mut pending: Vec<Formula> = formulas.iter().map(|formula| self.apply(formula)).collect();
        while let Some(formula) = pending.pop() {
            for piece in formula.pieces {
                if let Piece::Abbreviation { full, .. } = &piece
                    && let Some(index) = self.entries.get_index_of(full)
                    && !equations_by_entry.contains_key(&index)
                {
                    // Only shorter parts are abbreviated, or the equation would be `Γ₁ = Γ₁`.
                    let meaning = self.apply_up_to(&self.entries[index].meaning, full.len() - 1);
                    equations_by_entry.insert(index, equation(piece.clone(), &meaning));
                    pending.push(meaning);
                }
            }
        }
        equations_by_entry.into_values().collect()
    }

    /// The lines `where Γ₁ = …` for the abbreviations that have not been explained yet.
    pub fn explain(&mut self, style: Style) -> Vec<String> {
        let mut lines = Vec::new();
        // An explanation may need further abbreviations, which this loop then reaches too.
        while let Some((full, entry)) = self.entries.get_index(self.explained) {
            self.explained += 1;
            let abbreviation = entry.abbreviation(full);
            let meaning = entry.meaning.clone();
            let meaning = self.abbreviate(&meaning, style.width / 2, Eligible::BackgroundOrKnown);
            for line in equation(abbreviation, &meaning).render(style.narrowed("where ".len())).lines() {
                let lead = if lines.is_empty() { "where" } else { "     " };
                lines.push(format!("{lead} {line}"));
            }
        }
        lines
    }
}

impl Entry {
    fn abbreviation(&self, full: &Rc<str>) -> Piece {
        Piece::Abbreviation { short: self.short.clone(), full: full.clone() }
    }
}

/// How wide a formula is, and what could be abbreviated in it.
struct Survey {
    total_width: usize,
    candidates: Vec<Candidate>,
}

/// A foldable region that is long enough to be abbreviated, and does not hold the marked redex.
struct Candidate {
    /// Its pieces, with its `Open` and its `Close`.
    range: Range<usize>,
    width: usize,
    letter: &'static str,
    is_background: bool,
}

impl Candidate {
    fn content<'a>(&self, pieces: &'a [Piece]) -> &'a [Piece] {
        without_parentheses(&pieces[self.range.start + 1..self.range.end - 1])
    }
}

struct RegionStart {
    region: Region,
    index: usize,
    column: usize,
}

impl Survey {
    fn of(pieces: &[Piece]) -> Survey {
        let mut candidates = Vec::new();
        let mut open = Vec::new();
        let mut column = 0;
        let mut last_mark = None;
        for (index, piece) in pieces.iter().enumerate() {
            match piece {
                Piece::Open(region) => {
                    if *region == Region::Mark {
                        last_mark = Some(index);
                    }
                    open.push(RegionStart { region: *region, index, column });
                }
                Piece::Close => {
                    let Some(start) = open.pop() else { continue };
                    let (Region::Foldable(letter) | Region::Background(letter)) = start.region else {
                        continue;
                    };
                    let width = column - start.column;
                    let holds_mark = last_mark.is_some_and(|mark| mark > start.index);
                    if width >= SHORTEST_ABBREVIATED && !holds_mark {
                        let is_background = matches!(start.region, Region::Background(_));
                        candidates.push(Candidate {
                            range: start.index..index + 1,
                            width,
                            letter,
                            is_background,
                        });
                    }
                }
                _ => column += piece.width(),
            }
        }
        Survey { total_width: column, candidates }
    }
}

fn equation(abbreviation: Piece, meaning: &Formula) -> Formula {
    let mut equation = Formula::from_pieces(vec![abbreviation]);
    equation.text(" = ").enclose(Region::Block, meaning);
    equation
}

/// `₁₂` for 12.
pub(super) fn subscript(number: usize) -> String {
    Formula::default().subscript(number).flat(false)
}

/// The text of a piece if nothing were abbreviated.
fn full_spelling(piece: &Piece) -> Cow<'_, str> {
    match piece {
        Piece::Abbreviation { full, .. } => Cow::from(&**full),
        other => other.spelling(false),
    }
}

fn full_text(pieces: &[Piece]) -> Rc<str> {
    pieces.iter().map(full_spelling).collect::<String>().into()
}

/// Takes off parentheses around the whole, which an abbreviation does not need. `(f x) (g y)` has none.
fn without_parentheses(pieces: &[Piece]) -> &[Piece] {
    let [Piece::Text("("), inside @ .., Piece::Text(")")] = pieces else { return pieces };
    let mut depth = 0;
    for piece in inside {
        if let Piece::Text(text) = piece {
            depth += text.matches('(').count() as isize - text.matches(')').count() as isize;
        }
        if depth < 0 {
            return pieces;
        }
    }
    inside
}
