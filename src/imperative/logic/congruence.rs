//! Proves programs with loops equivalent part by part.
//!
//! Their loops must be the same, or differ by unrolling (Lemma 9). What stands between the loops has none, and goes
//! to the solver.

use super::decide::{Validity, decide};
use super::same_effect::have_same_effect;
use crate::host::{Host, Silence};
use crate::imperative::semantics::small_step::unfold_loop;
use crate::imperative::syntax::{Binary, Command, Expr, Kind};
use crate::limits;
use crate::source::{Result, Symbol};

pub(super) struct Congruence<'a> {
    /// All the variables of both programs, the local ones too.
    pub variables: &'a [Symbol],
    pub host: &'a dyn Host,
    /// Why the solver has left a part undecided, if it has.
    pub silence: Option<Silence>,
}

/// A sequence, cut at the commands that the solver cannot take: `plain[0]; hard[0]; plain[1]; …; plain[n]`.
struct Cut<'c> {
    plain: Vec<Command>,
    hard: Vec<&'c Command>,
}

fn cut(whole: &Command) -> Cut<'_> {
    let skip = whole.with(Kind::Skip);
    let mut cut = Cut { plain: Vec::new(), hard: Vec::new() };
    let mut plain = skip.clone();
    let mut pending = vec![whole];
    while let Some(command) = pending.pop() {
        if let Kind::Seq(first, second) = command.kind() {
            pending.extend([second, first]);
        } else if is_hard(command) {
            cut.plain.push(plain);
            cut.hard.push(command);
            plain = skip.clone();
        } else if *command != skip {
            plain = command.with(Kind::Seq(plain, command.clone()));
        }
    }
    cut.plain.push(plain);
    cut
}

fn is_hard(command: &Command) -> bool {
    command.all_parts().any(|part| matches!(part.kind(), Kind::While { .. } | Kind::Par(..) | Kind::Call(_)))
}

impl Congruence<'_> {
    /// Whether the two can be proved to end alike, as far as `observed` shows.
    pub fn proves(&mut self, one: &Command, other: &Command, observed: &[Symbol]) -> Result<bool> {
        if one == other {
            return Ok(true);
        }
        let one = cut(one);
        let other = cut(other);
        if one.hard.len() != other.hard.len() {
            return Ok(false);
        }
        for (one, other) in one.hard.iter().zip(&other.hard) {
            if !limits::deep(|| self.proves_by_parts(one, other))? {
                return Ok(false);
            }
        }
        for (index, (first, second)) in one.plain.iter().zip(&other.plain).enumerate() {
            // Until the end, a loop may read any variable.
            let observed = if index == one.hard.len() { observed } else { self.variables };
            if first != second && !self.have_same_effect(first, second, observed)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Whether both are the same construct, with equivalent parts. A loop may be unrolled to meet an `if`.
    fn proves_by_parts(&mut self, one: &Command, other: &Command) -> Result<bool> {
        if one == other {
            return Ok(true);
        }
        match (one.kind(), other.kind()) {
            (Kind::While { test, body, .. }, Kind::If(..)) => {
                return self.proves_by_parts(&unfold_loop(one, test, body), other);
            }
            (Kind::If(..), Kind::While { .. }) => return self.proves_by_parts(other, one),
            _ => {}
        }
        if !self.agree_outside_their_parts(one, other)? {
            return Ok(false);
        }
        for (one, other) in one.parts().zip(other.parts()) {
            if !self.proves(one, other, self.variables)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn agree_outside_their_parts(&mut self, one: &Command, other: &Command) -> Result<bool> {
        match (one.kind(), other.kind()) {
            (Kind::If(test, ..), Kind::If(other_test, ..))
            | (Kind::While { test, .. }, Kind::While { test: other_test, .. }) => {
                self.always_agree(test, Binary::Iff, other_test)
            }
            (Kind::Block(local, initial, _), Kind::Block(other_local, other_initial, _))
                if local == other_local =>
            {
                self.always_agree(initial, Binary::Equal, other_initial)
            }
            (Kind::Try(_, caught, _), Kind::Try(_, other_caught, _)) => Ok(caught == other_caught),
            (Kind::Or(..), Kind::Or(..)) => Ok(true),
            // That includes two pairs of threads, since a thread can tell equivalent commands apart.
            _ => Ok(false),
        }
    }

    fn have_same_effect(&mut self, one: &Command, other: &Command, observed: &[Symbol]) -> Result<bool> {
        let validity = have_same_effect(one, other, observed, self.host)?;
        Ok(validity.is_some_and(|validity| self.is_proof(validity)))
    }

    /// `equality` is `==` for numbers, and `<->` for conditions.
    fn always_agree(&mut self, one: &Expr, equality: Binary, other: &Expr) -> Result<bool> {
        if one == other {
            return Ok(true);
        }
        let validity = decide(&one.combine(equality, other), self.host)?;
        Ok(self.is_proof(validity))
    }

    /// Also notes why the solver could not tell.
    fn is_proof(&mut self, validity: Validity) -> bool {
        if let Validity::Unknown(silence) = &validity {
            self.silence = Some(silence.clone());
        }
        matches!(validity, Validity::Valid)
    }
}
