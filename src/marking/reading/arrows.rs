//! The signs that stand between two entries of a computation, in all the spellings that courses use.
//!
//! An arrow is a shaft, such as `→`, `-->` or `=`, and perhaps decorations, as in `→β`, `→₁`, `->_{β}^*` or `=α`.
//! Together they say what the entry after the arrow claims: its [`Lead`].

use crate::lexer::continues_name;
use crate::source::typography;

/// How an entry of steps claims to follow from the one before it.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Lead {
    /// It has no arrow, like the first term and like every line of a tree.
    None,
    /// `→`: by one step.
    Step,
    /// `→*`: by one step or more.
    Steps,
    /// `=β`: by one step, forward or backward.
    Conversion,
    /// `=` or `=α`: it is the same term, written in another way.
    Restatement,
    /// It is no term, but a word that says how the computation ends.
    Ending(Ending),
}

/// How a computation ends, if not in a result.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Ending {
    Stuck,
    Error,
    Diverges,
}

#[derive(Clone, Copy)]
pub(super) struct Arrow {
    pub lead: Lead,
    /// In bytes, with its decorations.
    pub length: usize,
}

/// Each shaft, with what it means if it has no decoration. Where one starts with another, the longer comes first.
///
/// `⟶` and `⇒` are missing because the plain text has `→` for both. The first two are here because TeX sets a long
/// arrow from two signs, which a PDF gives as `−→` or `=⇒`.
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

/// How many bytes at the end of a line are searched for an arrow.
const LONGEST_ARROW: usize = 24;

impl Arrow {
    /// The longest arrow that `text` starts with.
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
            && let Some(lead) = decoration.applied_to(arrow.lead)
            && !decorations.contains(&decoration)
        {
            let could_begin_term = text[arrow.length..].trim_start().starts_with(['α', 'β', '1']);
            if could_begin_term {
                readings.push(arrow);
            }
            decorations.push(decoration);
            arrow = Arrow { lead, length: text.len() - rest.len() };
        }
        readings.push(arrow);
        readings
    }

    /// The longest arrow that `text` ends in.
    pub fn at_end(text: &str) -> Option<Arrow> {
        let end_of_text = &text[text.ceil_char_boundary(text.len().saturating_sub(LONGEST_ARROW))..];
        for (offset, _) in end_of_text.char_indices() {
            let spelling = &end_of_text[offset..];
            let Some(arrow) = Arrow::at_start(spelling) else { continue };
            if arrow.length < spelling.len() {
                continue;
            }
            // In `fun x -> β` and `x = α`, the letter after the blank is a term.
            let ends_in_term = spelling.contains(' ');
            // A bare `=` at the end of a line belongs to a `let`.
            let is_bare_equals = spelling == "=" || spelling == "≡";
            return if ends_in_term || is_bare_equals { None } else { Some(arrow) };
        }
        None
    }
}

/// What may follow a shaft.
#[derive(Clone, Copy, PartialEq)]
enum Decoration {
    Alpha,
    Beta,
    /// The `1` of `→₁`, which stresses that it is one step.
    One,
    /// The `*` of `→*`. The `+` of `→⁺` counts as the same.
    Star,
}

impl Decoration {
    /// The decoration that `text` starts with, and the text after it. It may be written as in TeX: `_β`, `^{*}`.
    fn at_start(text: &str) -> Option<(Decoration, &str)> {
        let Some(script) = text.strip_prefix(['_', '^']) else { return Decoration::sign_at_start(text) };
        let Some(in_braces) = script.strip_prefix('{') else { return Decoration::in_script(script) };
        let (decoration, rest) = Decoration::in_script(in_braces)?;
        let after_braces = rest.strip_prefix('}')?;
        Some((decoration, after_braces))
    }

    /// After `_` or `^`, a decoration may also be spelled out, as in `_beta` or `_\beta`.
    fn in_script(script: &str) -> Option<(Decoration, &str)> {
        let names = [("alpha", Decoration::Alpha), ("beta", Decoration::Beta), ("+", Decoration::Star)];
        let without_backslash = script.strip_prefix('\\').unwrap_or(script);
        for (name, decoration) in names {
            if let Some(rest) = without_backslash.strip_prefix(name) {
                return Some((decoration, rest));
            }
        }
        Decoration::sign_at_start(script)
    }

    /// A decoration of one character, and the text after it.
    fn sign_at_start(text: &str) -> Option<(Decoration, &str)> {
        // A PDF may put a blank before a subscript, as in `→ β`. The blank is skipped only in these cases, since the
        // `1` of `→ 1` is a term.
        let follows_blank = [" α", " β", " ₁", " 1 ⟨"].iter().any(|start| text.starts_with(start));
        let text = if follows_blank { &text[1..] } else { text };
        let sign = text.chars().next()?;
        let rest = &text[sign.len_utf8()..];
        let decoration = match sign {
            // In `→ β2` and `→12`, the sign is the start of a name or of a number.
            'α' | 'β' if follows_blank && rest.starts_with(continues_name) => return None,
            '1' if rest.starts_with(continues_name) && !rest.starts_with('β') => return None,
            'α' => Decoration::Alpha,
            'β' | 'ᵦ' | 'ᵝ' => Decoration::Beta,
            '1' | '₁' | '¹' => Decoration::One,
            '*' | '∗' | '⋆' | '⁺' => Decoration::Star,
            _ => return None,
        };
        Some((decoration, rest))
    }

    /// What an arrow means once it has this decoration too. `None` if the decoration cannot stand on it.
    fn applied_to(self, lead: Lead) -> Option<Lead> {
        match (self, lead) {
            (Decoration::Alpha, Lead::Step | Lead::Restatement) => Some(Lead::Restatement),
            (Decoration::Beta, Lead::Restatement) => Some(Lead::Conversion),
            (Decoration::Beta, Lead::Step | Lead::Steps) => Some(lead),
            (Decoration::One, Lead::Step) => Some(Lead::Step),
            (Decoration::Star, Lead::Step) => Some(Lead::Steps),
            _ => None,
        }
    }
}

/// Whether the text after an arrow is empty or starts with an operator, and so cannot be a whole term.
///
/// That shows that too much was taken for the arrow. In `→1 + 2`, the arrow `→1` would leave `+ 2`, so the `1` belongs
/// to the term.
pub(super) fn lacks_its_start(term: &str) -> bool {
    term.is_empty() || term.starts_with(|sign| "+-*/=>:;#".contains(sign)) || term.starts_with("< ")
}

/// Whether a line starts with the arrow of a step, in any spelling.
pub(crate) fn starts_with_step(line: &str) -> bool {
    let arrow = Arrow::at_start(&typography::plain(line));
    arrow.is_some_and(|arrow| matches!(arrow.lead, Lead::Step | Lead::Steps))
}
