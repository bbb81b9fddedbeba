//! The small-step rules of While and of ASM, as the marker applies them.
//!
//! For a configuration, `moves` lists the rules whose conclusion fits it. An axiom, such as Ass, says at once where
//! the step leads. A rule with a premise, such as Seq1, names the part that has to step, and `plug` puts what became
//! of that part back in its place.

use super::configuration::{Configuration, Control, Counter, KnownCode};
use super::endless_loops::LoopWatcher;
use super::memory::{Key, Memory};
use super::reader::Reader;
use super::sameness;
use crate::host::Host;
use crate::imperative::rules::small as rule;
use crate::imperative::semantics::small_step::unfold_loop;
use crate::imperative::state;
use crate::imperative::syntax::{Command, Expr, Kind};
use crate::marking::{Difference, EarlyStep, Machine, Move, Passage, RuleWording};
use crate::proof::{Formula, Rule};
use crate::source::{Result, Span, Symbol};
use rustc_hash::FxBuildHasher;
use std::hash::BuildHasher;

/// The positions of the parts that a rule can step inside. Only Par2 steps in a second part.
const FIRST_PART: usize = 0;
const SECOND_PART: usize = 1;

/// The small-step semantics, with what it has learnt from the work so far.
pub(super) struct SmallSteps<'a> {
    pub reader: Reader<'a>,
    pub code: KnownCode,
    pub loops: LoopWatcher<'a>,
}

/// A rule without a premise, which leads to `⟨next, memory⟩`.
fn axiom(rule: Rule, next: &Command, memory: &Memory) -> Move<Configuration> {
    Move::Axiom(rule, Configuration::of_command(next, memory))
}

/// A rule whose premise is a step of `⟨part, memory⟩`.
fn inside(rule: Rule, position: usize, part: &Command, memory: &Memory) -> Move<Configuration> {
    Move::Inside { rule, position, part: Configuration::of_command(part, memory) }
}

impl<'a> SmallSteps<'a> {
    pub fn new(reader: Reader<'a>, host: &'a dyn Host) -> SmallSteps<'a> {
        SmallSteps { reader, code: KnownCode::default(), loops: LoopWatcher::new(reader, host) }
    }

    /// If a solution in ASM stops at a counter without an instruction, that is where the code ends.
    pub fn learn_end_of_code(&mut self, last_entry_of_solution: &Passage) {
        if let Ok(last) = self.read_state(last_entry_of_solution)
            && let Control::Counter(counter) = last.control
            && counter.written_instruction.is_none()
        {
            self.code.end = Some(counter.position);
        }
    }

    fn moves_of_command(&self, command: &Command, memory: &Memory) -> Result<Vec<Move<Configuration>>> {
        let moves = match command.kind() {
            // (Ass)
            Kind::Assign(target, value) => {
                let value = memory.value_of(value)?;
                vec![axiom(rule::ASS, &command.with(Kind::Skip), &memory.with(*target, value))]
            }
            Kind::Seq(first, second) => vec![move_of_sequence(first, second, memory)],
            // (IfTT), (IfFF)
            Kind::If(test, yes, no) => {
                if memory.satisfies(test)? {
                    vec![axiom(rule::IF_TT, yes, memory)]
                } else {
                    vec![axiom(rule::IF_FF, no, memory)]
                }
            }
            // (While)
            Kind::While { test, body, .. } => {
                vec![axiom(rule::WHILE, &unfold_loop(command, test, body), memory)]
            }
            // (Or1), (Or2)
            Kind::Or(left, right) => vec![axiom(rule::OR1, left, memory), axiom(rule::OR2, right, memory)],
            Kind::Par(left, right) => moves_of_threads(left, right, memory),
            Kind::Block(local, initial, body) => vec![move_of_block(*local, initial, body, memory)?],
            Kind::Try(body, caught, handler) => vec![move_of_try(body, *caught, handler, memory)],
            // (Call)
            Kind::Call(name) => {
                let procedure = self.reader.procedure(*name, command.span())?;
                vec![axiom(rule::CALL, &procedure.body, memory)]
            }
            Kind::Skip | Kind::Raise(_) | Kind::CallWith { .. } | Kind::Assert(_) => Vec::new(),
        };
        Ok(moves)
    }

    /// (Assn), (Jmp), (JmpFT), (JmpFF) The instruction itself knows which of these applies.
    fn moves_of_asm(&self, counter: &Counter, memory: &Memory) -> Result<Vec<Move<Configuration>>> {
        let Some(instruction) = self.code.instruction_at(counter) else { return Ok(Vec::new()) };
        let effect = instruction.effect(|expression| memory.value_of(expression))?;
        let memory = match effect.update {
            Some(update) => memory.with(update.variable, update.value),
            None => memory.clone(),
        };
        let position = counter.position.saturating_add(effect.distance);
        let control = Control::Counter(Counter { position, written_instruction: None, place: Span::NOWHERE });
        Ok(vec![Move::Axiom(effect.rule, Configuration { control, memory })])
    }

    /// Whether one axiom takes `⟨command, memory⟩` to `result`.
    fn has_axiom_to(&self, command: &Command, memory: &Memory, result: &Configuration) -> bool {
        let Ok(moves) = self.moves_of_command(command, memory) else { return false };
        moves.iter().any(|possible| matches!(possible, Move::Axiom(_, next) if self.is_same(next, result)))
    }

    fn control_difference(&self, wanted: &Control, found: &Control) -> Option<Difference> {
        if let (Control::Command(wanted), Control::Command(found)) = (wanted, found) {
            return sameness::command_difference(wanted, found);
        }
        let wanted_text = wanted.formula(&self.code).flat(false);
        let found_text = found.formula(&self.code).flat(false);
        if wanted_text == found_text {
            return None;
        }
        Some(Difference { wanted: wanted_text, found: found_text, place: found.place() })
    }
}

/// (Seq1), (Seq2), (SeqRaise)
fn move_of_sequence(first: &Command, second: &Command, memory: &Memory) -> Move<Configuration> {
    match first.kind() {
        Kind::Skip => axiom(rule::SEQ2, second, memory),
        Kind::Raise(_) => axiom(rule::SEQ_RAISE, first, memory),
        _ => inside(rule::SEQ1, FIRST_PART, first, memory),
    }
}

/// (Par1), (ParSkip1), (ParRaise1), (Par2), (ParSkip2), (ParRaise2) Each thread offers one move.
fn moves_of_threads(left: &Command, right: &Command, memory: &Memory) -> Vec<Move<Configuration>> {
    let move_of_left = match left.kind() {
        Kind::Skip => axiom(rule::PAR_SKIP1, right, memory),
        Kind::Raise(_) => axiom(rule::PAR_RAISE1, left, memory),
        _ => inside(rule::PAR1, FIRST_PART, left, memory),
    };
    let move_of_right = match right.kind() {
        Kind::Skip => axiom(rule::PAR_SKIP2, left, memory),
        Kind::Raise(_) => axiom(rule::PAR_RAISE2, right, memory),
        _ => inside(rule::PAR2, SECOND_PART, right, memory),
    };
    vec![move_of_left, move_of_right]
}

/// (Block1), (Block2), (BlockRaise)
fn move_of_block(
    local: Symbol,
    initial: &Expr,
    body: &Command,
    memory: &Memory,
) -> Result<Move<Configuration>> {
    Ok(match body.kind() {
        Kind::Skip => axiom(rule::BLOCK2, body, memory),
        Kind::Raise(_) => axiom(rule::BLOCK_RAISE, body, memory),
        _ => {
            let value = memory.value_of(initial)?;
            inside(rule::BLOCK1, FIRST_PART, body, &memory.with(local, value))
        }
    })
}

/// (Try), (TrySkip), (TryCatch), (TryRaise)
fn move_of_try(body: &Command, caught: Symbol, handler: &Command, memory: &Memory) -> Move<Configuration> {
    match body.kind() {
        Kind::Skip => axiom(rule::TRY_SKIP, body, memory),
        Kind::Raise(raised) if *raised == caught => axiom(rule::TRY_CATCH, handler, memory),
        Kind::Raise(_) => axiom(rule::TRY_RAISE, body, memory),
        _ => inside(rule::TRY, FIRST_PART, body, memory),
    }
}

/// If the commands differ in exactly one of their parts, the two versions of that part.
fn only_differing_parts<'c>(one: &'c Command, other: &'c Command) -> Option<(&'c Command, &'c Command)> {
    let pairs = one.parts().zip(other.parts());
    let differing: Vec<_> =
        pairs.filter(|(one, other)| sameness::command_difference(one, other).is_some()).collect();
    if let [only] = differing[..] { Some(only) } else { None }
}

impl RuleWording for SmallSteps<'_> {}

impl Machine for SmallSteps<'_> {
    type State = Configuration;

    const FINAL: &'static str = "a final configuration";
    const HAS_ONE_RESULT: bool = false;

    fn read_state(&mut self, text: &Passage) -> Result<Configuration> {
        let configuration = self.reader.configuration(text)?;
        if let Control::Counter(counter) = &configuration.control {
            self.code.learn_from(counter);
        }
        Ok(configuration)
    }

    fn learns_by_reading(&self, configuration: &Configuration) -> bool {
        matches!(configuration.control, Control::Counter(_))
    }

    fn show(&self, configuration: &Configuration) -> Formula {
        state::configuration(&configuration.control.formula(&self.code), &configuration.memory.formula())
    }

    fn is_final(&self, configuration: &Configuration) -> bool {
        match &configuration.control {
            Control::Command(command) => command.is_final(),
            Control::Counter(counter) => self.code.instruction_at(counter).is_none(),
        }
    }

    fn moves(&mut self, configuration: &Configuration) -> Result<Vec<Move<Configuration>>> {
        match &configuration.control {
            Control::Command(command) => self.moves_of_command(command, &configuration.memory),
            Control::Counter(counter) => self.moves_of_asm(counter, &configuration.memory),
        }
    }

    fn plug(&self, outer: &Configuration, position: usize, inner: &Configuration) -> Configuration {
        let (Some(whole), Some(part)) = (outer.command(), inner.command().cloned()) else {
            // A premise that steps from While to ASM is marked wrong itself, so any answer will do.
            return inner.clone();
        };
        let mut memory = inner.memory.clone();
        let kind = match whole.kind().clone() {
            Kind::Seq(_, second) => Kind::Seq(part, second),
            Kind::Par(_, right) if position == FIRST_PART => Kind::Par(part, right),
            Kind::Par(left, _) => Kind::Par(left, part),
            Kind::Try(_, caught, handler) => Kind::Try(part, caught, handler),
            // (Block1) The declaration takes the local's new value, and the state gets the outer one back.
            Kind::Block(local, ..) => {
                memory = inner.memory.restoring(Key::from(local), &outer.memory);
                Kind::Block(local, Expr::literal(inner.memory.variable(local).clone()), part)
            }
            _ => unreachable!("no rule steps inside this command"),
        };
        Configuration::of_command(&whole.with(kind), &memory)
    }

    fn difference(
        &self,
        wanted: &Configuration,
        found: &Configuration,
        _before: Option<&Configuration>,
    ) -> Option<Difference> {
        self.control_difference(&wanted.control, &found.control)
            .or_else(|| wanted.memory.difference(&found.memory))
    }

    fn fingerprint(&self, configuration: &Configuration) -> Option<u64> {
        let command = configuration.command()?;
        Some(FxBuildHasher.hash_one((sameness::fingerprint(command), &configuration.memory)))
    }

    /// Goes down to the one part that has changed, as long as no axiom explains the change.
    fn early_step(&mut self, before: &Configuration, after: &Configuration) -> Option<EarlyStep> {
        let mut redex = before.command()?;
        let mut result = after.command()?;
        while !self.has_axiom_to(redex, &before.memory, &Configuration::of_command(result, &after.memory)) {
            (redex, result) = only_differing_parts(redex, result)?;
        }
        Some(EarlyStep { redex: redex.brief(), place_of_result: result.span() })
    }
}
