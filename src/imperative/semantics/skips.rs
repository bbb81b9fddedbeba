//! Clears finished parts out of a command, for the search in `explore`.
//!
//! The steps Seq2, ParSkip1, ParSkip2, TrySkip and Block2 do nothing but remove a `skip`. No thread can observe them,
//! so all their interleavings end alike, and the search saves many configurations by taking them at once.

use crate::imperative::syntax::{Command, Form, Kind};
use crate::limits;

/// `command` after all such steps, if it has any.
pub(super) fn without_skips(command: &Command) -> Option<Command> {
    match command.kind() {
        Kind::Seq(first, second) => {
            let first = Cleared::of(first);
            if first.is_skip() {
                return Some(Cleared::of(second).into_command());
            }
            let first = first.changed?;
            Some(command.with(Kind::Seq(first, second.clone())))
        }
        Kind::Par(left, right) => {
            let left = Cleared::of(left);
            let right = Cleared::of(right);
            if left.is_skip() {
                Some(right.into_command())
            } else if right.is_skip() {
                Some(left.into_command())
            } else if left.changed.is_some() || right.changed.is_some() {
                Some(command.with(Kind::Par(left.into_command(), right.into_command())))
            } else {
                None
            }
        }
        Kind::Try(body, caught, handler) => {
            clear_body(body, |body| command.with(Kind::Try(body, *caught, handler.clone())))
        }
        Kind::Block(local, initial, body) => {
            // A block's first step reads its initialiser, and another thread can tell when that happens.
            let reads_state =
                !matches!(initial.form(), Form::Literal(_)) && !matches!(body.kind(), Kind::Skip);
            if reads_state {
                return None;
            }
            clear_body(body, |body| command.with(Kind::Block(*local, initial.clone(), body)))
        }
        _ => None,
    }
}

/// For a `try` or a block, which goes away once its body is `skip`. `rebuild` puts it around another body.
fn clear_body(body: &Command, rebuild: impl FnOnce(Command) -> Command) -> Option<Command> {
    let body = Cleared::of(body);
    if body.is_skip() { Some(body.into_command()) } else { body.changed.map(rebuild) }
}

/// A part of a command, and what [`without_skips`] makes of it.
struct Cleared<'c> {
    original: &'c Command,
    changed: Option<Command>,
}

impl Cleared<'_> {
    fn of(original: &Command) -> Cleared<'_> {
        Cleared { original, changed: limits::deep(|| without_skips(original)) }
    }

    fn is_skip(&self) -> bool {
        let command = self.changed.as_ref().unwrap_or(self.original);
        matches!(command.kind(), Kind::Skip)
    }

    fn into_command(self) -> Command {
        self.changed.unwrap_or_else(|| self.original.clone())
    }
}
