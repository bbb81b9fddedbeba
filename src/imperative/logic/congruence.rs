//! Proves programs with loops equivalent part by part.
//!
//! Their loops must be the same, or differ by unrolling (Lemma 9). What stands between the loops has none, and goes
//! to the solver.

use super::decide::{Validity, decide_alone};
use super::same_effect::have_same_effect;
use crate::host::{Host, Silence};
use crate::imperative::syntax::{Binary, Command, Expr, Kind};
use crate::limits;
use crate::source::{Result, Symbol};

pub(super) struct Congruence<'a> {
    /// All those of both programs, the local ones too.
    pub variables: &'a [Symbol],
    pub host: &'a dyn Host,
    /// Why the solver has left a part undecided, if it has.
    pub silence: Option<Silence>,
}

/// A sequence, cut at the commands that the solver cannot take. There is one more `plain` than `hard`.
struct Cut<'c> {
    plain: Vec<Command>,
    hard: Vec<&'c Command>,
}

fn cut(whole: &Command) -> Cut<'_> {
    let is_hard = |part: &Command| matches!(part.kind(), Kind::While { .. } | Kind::Par(..) | Kind::Call(_));
    let (mut cut, mut pending) = (Cut { plain: Vec::new(), hard: Vec::new() }, vec![whole]);
    let mut plain = whole.with(Kind::Skip);
    while let Some(command) = pending.pop() {
        match command.kind() {
            Kind::Seq(first, second) => pending.extend([second, first]),
            Kind::Skip => {}
            _ if command.all_parts().any(is_hard) => {
                cut.plain.push(std::mem::replace(&mut plain, whole.with(Kind::Skip)));
                cut.hard.push(command);
            }
            _ => plain = command.with(Kind::Seq(plain, command.clone())),
        }
    }
    cut.plain.push(plain);
    cut
}

/// `while b do c` as `if b then (c; while b do c) else skip`.
fn unrolled(whole: &Command, test: &Expr, body: &Command) -> Command {
    whole.with(Kind::If(
        test.clone(),
        whole.with(Kind::Seq(body.clone(), whole.clone())),
        whole.with(Kind::Skip),
    ))
}

impl Congruence<'_> {
    /// Whether the two can be proved to end alike, as far as `observed` shows.
    pub fn proves(&mut self, one: &Command, other: &Command, observed: &[Symbol]) -> Result<bool> {
        if one == other {
            return Ok(true);
        }
        let (one, other) = (cut(one), cut(other));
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

    fn proves_by_parts(&mut self, one: &Command, other: &Command) -> Result<bool> {
        let have_one_head = match (one.kind(), other.kind()) {
            _ if one == other => return Ok(true),
            (Kind::While { test, body, .. }, Kind::If(..)) => {
                return self.proves_by_parts(&unrolled(one, test, body), other);
            }
            (Kind::If(..), Kind::While { .. }) => return self.proves_by_parts(other, one),
            (Kind::If(test, ..), Kind::If(own, ..))
            | (Kind::While { test, .. }, Kind::While { test: own, .. }) => {
                test == own || self.is_valid(&test.combine(Binary::Iff, own))?
            }
            (Kind::Block(name, initial, _), Kind::Block(own_name, own, _)) => {
                name == own_name && (initial == own || self.is_valid(&initial.combine(Binary::Equal, own))?)
            }
            (Kind::Try(_, exception, _), Kind::Try(_, own, _)) => exception == own,
            (Kind::Or(..), Kind::Or(..)) => true,
            // Another thread can tell equivalent commands apart.
            _ => false,
        };
        for (one, other) in one.parts().zip(other.parts()).filter(|_| have_one_head) {
            if !self.proves(one, other, self.variables)? {
                return Ok(false);
            }
        }
        Ok(have_one_head)
    }

    fn have_same_effect(&mut self, one: &Command, other: &Command, observed: &[Symbol]) -> Result<bool> {
        let validity = have_same_effect(one, other, observed, self.host)?;
        Ok(validity.is_some_and(|validity| self.is_proof(validity)))
    }

    fn is_valid(&mut self, claim: &Expr) -> Result<bool> {
        let validity = decide_alone(claim, self.host)?;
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
