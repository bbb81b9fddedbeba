//! Where a term stands in a larger one, which decides whether it needs parentheses.
//!
//! Two things count. One is precedence: `1 + 2` needs them in `(1 + 2) * 3`. The other is what follows. A λ, `rec`,
//! `let` or `if` reaches as far right as it can, so it needs none in `1 + let x = 2 in x`, but does in
//! `(let x = 2 in x) + 1`.

use super::operator::Level;
use super::{Kind, Spelling};

#[derive(Clone, Copy)]
pub(super) struct Place {
    /// The loosest term that can stand here without parentheses.
    pub level: Level,
    pub next: Next,
}

/// What follows a term, which a form that reaches far to the right might swallow.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Next {
    Nothing,
    /// The `;` or the end of `[ ]` or `{< >}`, where a sequence needs parentheses.
    Separator,
    /// The `else` of an `if`, which itself may stand before a separator.
    Else {
        is_separated: bool,
    },
    /// The `;` of a sequence.
    Semicolon,
    /// The `,` of a tuple.
    Comma,
    /// An operator, an argument or a message.
    Operand,
}

/// How the outermost construct of a term holds together.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Cohesion {
    Level(Level),
    /// It reaches as far right as it can.
    OpenEnded,
}

/// Between brackets or keywords, where any term can stand.
pub(super) const ALONE: Place = Place { level: Level::Sequence, next: Next::Nothing };
/// Where any term but a sequence can stand.
pub(super) const STATEMENT: Place = Place { level: Level::Conditional, next: Next::Nothing };
/// Inside `[ ]` or `{< >}`.
pub(super) const ITEM: Place = Place { level: Level::Conditional, next: Next::Separator };
pub(super) const ARGUMENT: Place = Place::operand(Level::Send);

impl Place {
    pub const fn operand(level: Level) -> Place {
        Place { level, next: Next::Operand }
    }

    pub fn is_separated(self) -> bool {
        matches!(self.next, Next::Separator | Next::Else { is_separated: true })
    }

    /// The place of the body of a λ, `rec` or `let` that stands here.
    pub fn body(self) -> Place {
        Place { level: if self.is_separated() { Level::Conditional } else { Level::Sequence }, ..self }
    }

    /// Whether a term of this kind needs parentheses here.
    pub fn needs_parentheses(self, kind: &Kind, cohesion: Cohesion) -> bool {
        match cohesion {
            // In OCaml, an assignment would take in the comma.
            Cohesion::Level(Level::Assignment) if self.next == Next::Comma => true,
            Cohesion::Level(level) => level < self.level,
            Cohesion::OpenEnded => self.level > Level::Negation || self.next.is_swallowed_by(kind),
        }
    }
}

impl Next {
    /// Whether an open-ended term of this kind would take in what follows it.
    fn is_swallowed_by(self, kind: &Kind) -> bool {
        match self {
            Next::Nothing | Next::Separator => false,
            Next::Else { .. } => matches!(kind, Kind::Cond(Spelling::IfThen, ..)),
            // A conditional stops at these, and leaves the question to its last branch.
            Next::Semicolon | Next::Comma => !matches!(kind, Kind::Cond(..)),
            Next::Operand => true,
        }
    }
}
