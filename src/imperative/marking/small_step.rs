//! The small steps of While and of ASM, one rule at a time.

use super::memory::Memory;
use super::reader::Examiner;
use super::sameness;
use crate::imperative::rules::{asm, small as rule};
use crate::imperative::semantics::asm::Instruction;
use crate::imperative::state::configuration;
use crate::imperative::syntax::{Command, Expr, Kind};
use crate::marking::{Difference, Machine, Move, Passage};
use crate::proof::{Formula, Rule};
use crate::settings::Language;
use crate::source::{Result, Span};
use rustc_hash::FxBuildHasher;
use std::{hash::BuildHasher, rc::Rc};

#[derive(Clone)]
pub(super) struct Configuration {
    pub control: Control,
    pub memory: Memory,
}

#[derive(Clone)]
pub(super) enum Control {
    Command(Command),
    /// With the instruction that is written beside it.
    Counter(i64, Option<Rc<Instruction>>, Span),
}

fn at(command: Command, memory: Memory) -> Configuration {
    Configuration { control: Control::Command(command), memory }
}

impl Examiner<'_> {
    fn instruction<'c>(&'c self, control: &'c Control) -> Option<&'c Instruction> {
        let Control::Counter(counter, written, _) = control else { return None };
        written.as_ref().or(self.code.get(counter)).map(|instruction| &**instruction)
    }

    fn control_formula(&self, control: &Control) -> Formula {
        let mut out = Formula::default();
        match control {
            Control::Command(command) => return command.formula(None),
            Control::Counter(counter, ..) => out.integer(&(*counter).into()),
        };
        self.instruction(control).iter().for_each(|one| _ = out.text(": ").append(&one.formula()));
        out
    }

    fn counter(&mut self, text: &Passage) -> Result<Control> {
        let (number, rest) =
            text.split(&[":"]).map_or((text.clone(), None), |(number, rest)| (number, Some(rest)));
        let counter = number.text().parse().map_err(|_| number.unlike("the position of an instruction"))?;
        let written = rest.map(|rest| self.parse(&rest, Instruction::parse).map(Rc::new)).transpose()?;
        written.iter().for_each(|one| _ = self.code.entry(counter).or_insert_with(|| one.clone()));
        Ok(Control::Counter(counter, written, text.span()))
    }

    fn command_moves(&self, command: &Command, memory: &Memory) -> Result<Vec<Move<Configuration>>> {
        let to = |rule, next: &Command| Move::Axiom(rule, at(next.clone(), memory.clone()));
        let inside =
            |rule, position, part: &Command| Move::Inside(rule, position, at(part.clone(), memory.clone()));
        let skip = command.with(Kind::Skip);
        Ok(vec![match command.kind() {
            Kind::Assign(name, value) => {
                Move::Axiom(rule::ASS, at(skip, memory.with(*name, memory.value_of(value)?)))
            }
            Kind::Seq(first, second) => match first.kind() {
                Kind::Skip => to(rule::SEQ2, second),
                Kind::Raise(_) => to(rule::SEQ_RAISE, first),
                _ => inside(rule::SEQ1, 0, first),
            },
            Kind::If(test, yes, _) if memory.satisfies(test)? => to(rule::IF_TT, yes),
            Kind::If(_, _, no) => to(rule::IF_FF, no),
            Kind::While { test, body, .. } => {
                let again = command.with(Kind::Seq(body.clone(), command.clone()));
                to(rule::WHILE, &command.with(Kind::If(test.clone(), again, skip)))
            }
            Kind::Or(left, right) => return Ok(vec![to(rule::OR1, left), to(rule::OR2, right)]),
            Kind::Par(left, right) => {
                let thread =
                    |position, own: &Command, other, [steps, ends, raises]: [Rule; 3]| match own.kind() {
                        Kind::Skip => to(ends, other),
                        Kind::Raise(_) => to(raises, own),
                        _ => inside(steps, position, own),
                    };
                return Ok(vec![
                    thread(0, left, right, [rule::PAR1, rule::PAR_SKIP1, rule::PAR_RAISE1]),
                    thread(1, right, left, [rule::PAR2, rule::PAR_SKIP2, rule::PAR_RAISE2]),
                ]);
            }
            Kind::Block(name, initial, body) => match body.kind() {
                Kind::Skip => to(rule::BLOCK2, body),
                Kind::Raise(_) => to(rule::BLOCK_RAISE, body),
                _ => Move::Inside(
                    rule::BLOCK1,
                    0,
                    at(body.clone(), memory.with(*name, memory.value_of(initial)?)),
                ),
            },
            Kind::Try(body, caught, handler) => match body.kind() {
                Kind::Skip => to(rule::TRY_SKIP, body),
                Kind::Raise(raised) if raised == caught => to(rule::TRY_CATCH, handler),
                Kind::Raise(_) => to(rule::TRY_RAISE, body),
                _ => inside(rule::TRY, 0, body),
            },
            Kind::Call(_) => to(rule::CALL, &self.procedure(command)?.body),
            Kind::Skip | Kind::Raise(_) | Kind::CallWith { .. } | Kind::Assert(_) => return Ok(Vec::new()),
        }])
    }
}

impl Machine for Examiner<'_> {
    type State = Configuration;

    const FINAL: &'static str = "a final configuration";
    const HAS_ONE_RESULT: bool = false;

    fn read_state(&mut self, text: &Passage) -> Result<Configuration> {
        if self.language == Language::WhileP {
            return Err(
                text.unreadable("`whilep` has no small steps; its judgement is `P, E₀, E ⊢ ⟨c, s⟩ ⇓ s'`")
            );
        }
        let (control, memory) = self.configuration(text)?;
        Ok(match control.text().starts_with(|first: char| first.is_ascii_digit() || first == '-') {
            true => Configuration { control: self.counter(&control)?, memory },
            false => at(self.command(&control)?, memory),
        })
    }

    fn learns_by_reading(&self, state: &Configuration) -> bool {
        matches!(state.control, Control::Counter(..))
    }

    fn show(&self, state: &Configuration) -> Formula {
        configuration(&self.control_formula(&state.control), &state.memory.formula())
    }

    fn is_final(&self, state: &Configuration) -> bool {
        match &state.control {
            Control::Command(command) => command.is_final(),
            counter => self.instruction(counter).is_none(),
        }
    }

    fn moves(
        &mut self,
        Configuration { control, memory }: &Configuration,
    ) -> Result<Vec<Move<Configuration>>> {
        let counter = match control {
            Control::Command(command) => return self.command_moves(command, memory),
            Control::Counter(counter, ..) => counter,
        };
        let (rule, distance, memory) = match self.instruction(control) {
            None => return Ok(Vec::new()),
            Some(Instruction::Assign(name, value)) => {
                (asm::ASSN, 1, memory.with(*name, memory.value_of(value)?))
            }
            Some(Instruction::Jump(distance)) => (asm::JMP, *distance, memory.clone()),
            Some(Instruction::JumpUnless(_, test)) if memory.satisfies(test)? => {
                (asm::JMP_FT, 1, memory.clone())
            }
            Some(Instruction::JumpUnless(distance, _)) => (asm::JMP_FF, *distance, memory.clone()),
        };
        let control = Control::Counter(counter.saturating_add(distance), None, Span::NOWHERE);
        Ok(vec![Move::Axiom(rule, Configuration { control, memory })])
    }

    fn plug(&self, outer: &Configuration, position: usize, inner: &Configuration) -> Configuration {
        // A premise that leaves While for ASM is wrong itself.
        let (Control::Command(whole), Control::Command(part)) = (&outer.control, inner.control.clone())
        else {
            return inner.clone();
        };
        let mut memory = inner.memory.clone();
        let kind = match whole.kind().clone() {
            Kind::Seq(_, second) => Kind::Seq(part, second),
            Kind::Par(_, right) if position == 0 => Kind::Par(part, right),
            Kind::Par(left, _) => Kind::Par(left, part),
            Kind::Try(_, caught, handler) => Kind::Try(part, caught, handler),
            Kind::Block(name, ..) => {
                let local = memory.get(&name.into()).clone();
                memory = memory.with(name, outer.memory.get(&name.into()).clone());
                Kind::Block(name, Expr::literal(local), part)
            }
            _ => unreachable!("no rule steps inside this command"),
        };
        at(whole.with(kind), memory)
    }

    fn difference(
        &self,
        wanted: &Configuration,
        found: &Configuration,
        _: Option<&Configuration>,
    ) -> Option<Difference> {
        let in_control = match (&wanted.control, &found.control) {
            (Control::Command(wanted), Control::Command(found)) => sameness::of_commands(wanted, found),
            (one, other) => {
                let place = match other {
                    Control::Command(command) => command.span(),
                    Control::Counter(_, _, place) => *place,
                };
                let [wanted, found] = [one, other].map(|control| self.control_formula(control).flat(false));
                (wanted != found).then_some(Difference { wanted, found, place })
            }
        };
        in_control.or_else(|| wanted.memory.difference(&found.memory))
    }

    fn fingerprint(&self, Configuration { control, memory }: &Configuration) -> Option<u64> {
        let Control::Command(command) = control else { return None };
        Some(FxBuildHasher.hash_one((sameness::fingerprint(command), memory)))
    }

    fn contracted(&mut self, before: &Configuration, after: &Configuration) -> Option<(String, Span)> {
        let (Control::Command(whole), Control::Command(result)) = (&before.control, &after.control) else {
            return None;
        };
        let (mut redex, mut result) = (whole, result);
        loop {
            let is_result = |possible: &Move<Configuration>| {
                let written = at(result.clone(), after.memory.clone());
                matches!(possible, Move::Axiom(_, next) if self.is_same(next, &written))
            };
            if self.command_moves(redex, &before.memory).is_ok_and(|moves| moves.iter().any(is_result)) {
                return Some((redex.formula(None).brief(), result.span()));
            }
            let pairs = redex.parts().zip(result.parts());
            let differing: Vec<_> =
                pairs.filter(|(one, other)| sameness::of_commands(one, other).is_some()).collect();
            let [only] = differing[..] else { return None };
            (redex, result) = only;
        }
    }
}
