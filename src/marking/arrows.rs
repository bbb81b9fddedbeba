//! The signs that stand between two entries of a computation, in all the spellings that courses use.
//!
//! An arrow is a shaft, such as `→`, `-->` or `=`, and perhaps decorations, as in `→β`, `→₁`, `->_{β}^*` or `=α`.

use crate::lexer::continues_name;
use crate::source::typography;

/// What an entry of steps starts with, or is.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Lead {
    None,
    Step,
    Steps,
    /// `=β`, which is a step in either direction.
    Conversion,
    Restatement,
    Claim(Claim),
}

/// How a computation ends, if not in a result.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Claim {
    Stuck,
    Error,
    Diverges,
}

#[derive(Clone, Copy)]
pub(super) struct Arrow {
    pub lead: Lead,
    pub length: usize,
}

/// Where one starts with another, the longer comes first. `⟶` and `⇒` have become `→` by now. TeX sets a long arrow
/// from two signs, which a PDF gives as `−→` or `=⇒`.
const SHAFTS: [(&str, Lead); 14] = [
    ("-→", Lead::Step),
    ("=→", Lead::Step),
    ("==>", Lead::Step),
    ("⟹", Lead::Step),
    ("-->", Lead::Step),
    ("->>", Lead::Steps),
    ("->", Lead::Step),
    ("=>", Lead::Step),
    ("→", Lead::Step),
    ("↝", Lead::Step),
    ("⇝", Lead::Step),
    ("↠", Lead::Steps),
    ("=", Lead::Restatement),
    ("≡", Lead::Restatement),
];

/// No arrow has more bytes.
const LONGEST: usize = 24;

#[derive(Clone, Copy, PartialEq)]
enum Decoration {
    Alpha,
    Beta,
    One,
    Star,
}

impl Decoration {
    /// The one that `text` starts with, and the text after it.
    fn at_start(text: &str) -> Option<(Decoration, &str)> {
        let Some(script) = text.strip_prefix(['_', '^']) else { return Decoration::bare(text) };
        let inside = script.strip_prefix('{').unwrap_or(script);
        let (decoration, rest) = Decoration::named(inside).or_else(|| Decoration::bare(inside))?;
        if script.starts_with('{') {
            Some((decoration, rest.strip_prefix('}')?))
        } else {
            Some((decoration, rest))
        }
    }

    fn named(text: &str) -> Option<(Decoration, &str)> {
        let names = [("alpha", Decoration::Alpha), ("beta", Decoration::Beta), ("+", Decoration::Star)];
        let text = text.strip_prefix('\\').unwrap_or(text);
        names.into_iter().find_map(|(name, decoration)| Some((decoration, text.strip_prefix(name)?)))
    }

    fn bare(text: &str) -> Option<(Decoration, &str)> {
        // A PDF may give a blank before a subscript. That is only safe to skip where no term is likely to start so.
        let spaced = text
            .strip_prefix(' ')
            .filter(|rest| rest.starts_with(['α', 'β', '₁']) || rest.starts_with("1 ⟨"));
        let text = spaced.unwrap_or(text);
        let sign = text.chars().next()?;
        let rest = &text[sign.len_utf8()..];
        let decoration = match sign {
            'α' | 'β' if spaced.is_some() && rest.starts_with(continues_name) => return None,
            '1' if rest.starts_with(continues_name) && !rest.starts_with('β') => return None,
            'α' => Decoration::Alpha,
            'β' | 'ᵦ' | 'ᵝ' => Decoration::Beta,
            '1' | '₁' | '¹' => Decoration::One,
            '*' | '∗' | '⋆' | '⁺' => Decoration::Star,
            _ => return None,
        };
        Some((decoration, rest))
    }

    /// What it makes of an arrow, if it can stand there.
    fn on(self, lead: Lead) -> Option<Lead> {
        match (self, lead) {
            (Decoration::Alpha, Lead::Step | Lead::Restatement) => Some(Lead::Restatement),
            (Decoration::Beta, Lead::Restatement) => Some(Lead::Conversion),
            (Decoration::Beta, Lead::Step | Lead::Steps) | (Decoration::One, Lead::Step) => Some(lead),
            (Decoration::Star, Lead::Step) => Some(Lead::Steps),
            _ => None,
        }
    }
}

impl Arrow {
    /// The arrow that `text` starts with.
    pub fn at_start(text: &str) -> Option<Arrow> {
        Arrow::readings(text).pop()
    }

    /// Each way to read the start of `text` as an arrow, the shortest first. There may be several, since the `1` in
    /// `→1 + 2` and the `β` in `→β x` could also begin the term.
    pub fn readings(text: &str) -> Vec<Arrow> {
        let Some((shaft, lead)) = SHAFTS.into_iter().find(|(shaft, _)| text.starts_with(shaft)) else {
            return Vec::new();
        };
        let mut arrow = Arrow { lead, length: shaft.len() };
        let mut readings = Vec::new();
        let mut decorations = Vec::new();
        while let Some((decoration, rest)) = Decoration::at_start(&text[arrow.length..])
            && let Some(lead) = decoration.on(arrow.lead)
            && !decorations.contains(&decoration)
        {
            if text[arrow.length..].trim_start().starts_with(['α', 'β', '1']) {
                readings.push(arrow);
            }
            decorations.push(decoration);
            arrow = Arrow { lead, length: text.len() - rest.len() };
        }
        readings.push(arrow);
        readings
    }

    /// The arrow that `text` ends in, and where it starts. A bare `=` there belongs to a `let`, and is none.
    pub fn at_end(text: &str) -> Option<(usize, Arrow)> {
        let first = text.ceil_char_boundary(text.len().saturating_sub(LONGEST));
        for (offset, _) in text[first..].char_indices() {
            let rest = &text[first + offset..];
            // In `fun x -> β` and `x = α`, the letter is the term.
            let may_be_term = rest.contains(' ');
            if let Some(arrow) = Arrow::at_start(rest).filter(|arrow| arrow.length == rest.len()) {
                return (!may_be_term && !["=", "≡"].contains(&rest)).then_some((first + offset, arrow));
            }
        }
        None
    }
}

/// Whether what follows a decorated arrow is no term by itself, so that the `1` of `→1` or of `→1 + 2` belongs to it.
pub(super) fn lacks_its_start(term: &str) -> bool {
    term.is_empty() || term.starts_with(|sign| "+-*/=>:;#".contains(sign)) || term.starts_with("< ")
}

/// Whether a line starts with the arrow of a step, in any spelling.
pub(crate) fn starts_with_step(line: &str) -> bool {
    Arrow::at_start(&typography::plain(line))
        .is_some_and(|arrow| matches!(arrow.lead, Lead::Step | Lead::Steps))
}
