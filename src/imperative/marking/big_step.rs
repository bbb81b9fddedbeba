//! The big-step rules, `⟨c, σ⟩ ⇓ σ'`, as the marker applies them.
//!
//! Each rule takes the premises that it needs, believes what they say, and works out how the command ends. `check`
//! compares that with what the student wrote after the `⇓`. The same functions serve `whilep`: see `environment`.

use super::environment::Environment;
use super::judgement::{End, Judgement, Run, Start, require_premises};
use super::memory::{Key, Memory};
use super::reader::Reader;
use super::sameness;
use crate::imperative::evaluation;
use crate::imperative::rules::big as rule;
use crate::imperative::syntax::{Command, Expr, Kind, Procedure, Value};
use crate::marking::{Checked, Miss, Premises, Reason, misfit, require};
use crate::proof::Rule;
use crate::source::{Result, Span, Symbol, wording};

/// Checks that `rule` gives `conclusion` from the premises.
pub(super) fn check(
    rule: Rule,
    conclusion: &Run,
    premises: &mut Premises<Judgement>,
    reader: Reader,
) -> Checked {
    let start = &conclusion.start;
    require_locations(start)?;
    let global_environment = &conclusion.global_environment;
    let mut application = Application { rule, start, global_environment, premises, reader };
    match application.ending()? {
        Ending::Known(wanted) => require_end(rule, conclusion, &wanted),
        Ending::HiddenByGap => Ok(()),
    }
}

/// Whether the same command is run, in the same environment and the same state.
pub(super) fn start_alike(one: &Start, other: &Start) -> bool {
    sameness::command_difference(&one.command, &other.command).is_none()
        && one.environment == other.environment
        && one.environment.memory_difference(&one.memory, &other.memory).is_none()
}

/// In `whilep`, each variable that the rule reads or assigns has to have a location.
fn require_locations(start: &Start) -> Checked {
    let Environment::Locations(locations) = &start.environment else { return Ok(()) };
    let command = &start.command;
    let read = command.expression().into_iter().flat_map(Expr::variables);
    let assigned = command.assigned_variable().map(|target| (target, command.span()));
    for (name, place) in read.chain(assigned) {
        require(locations.contains_key(name.as_str()), place, || format!("the environment has no `{name}`"))?;
    }
    Ok(())
}

/// Checks that the conclusion ends as the rule says.
fn require_end(rule: Rule, conclusion: &Run, wanted: &End) -> Checked {
    let found = &conclusion.end;
    if wanted.raised != found.raised {
        let place = found.memory.place.unwrap_or(conclusion.start.command.span());
        let message = match wanted.raised {
            Some(exception) => format!("by {} the command ends in `raise {exception}`", rule.name()),
            None => format!("by {} the command ends normally", rule.name()),
        };
        return Err(Reason::Result.at(place, message));
    }
    match conclusion.start.environment.memory_difference(&wanted.memory, &found.memory) {
        Some(difference) => Err(difference.fault(&format!("{} gives", rule.name()))),
        None => Ok(()),
    }
}

/// How a command ends, according to a rule or a premise.
enum Ending {
    Known(End),
    /// The student has left a gap for the premise that would tell.
    HiddenByGap,
}

/// A premise that a rule looks for.
enum Wanted {
    Exactly(Start),
    /// It starts where a gap ends, so its state cannot be checked.
    InAnyState(Start),
}

/// One use of a rule, on the conclusion that begins with `start`.
struct Application<'a, 'p> {
    rule: Rule,
    start: &'a Start,
    global_environment: &'a Environment,
    premises: &'a mut Premises<'p, Judgement>,
    reader: Reader<'a>,
}

// The rules.
impl Application<'_, '_> {
    fn ending(&mut self) -> Checked<Ending> {
        let by = self.rule;
        let Start { command, memory, .. } = self.start;
        match command.kind() {
            // (Skip)
            Kind::Skip if by == rule::SKIP => {
                self.without_premises(End { raised: None, memory: memory.clone() })
            }
            // (Raise)
            Kind::Raise(exception) if by == rule::RAISE => {
                self.without_premises(End { raised: Some(*exception), memory: memory.clone() })
            }
            Kind::Assign(target, value) if by == rule::ASS => self.ass(*target, value),
            // (Seq) The first part ends normally, and the second starts where it ends.
            Kind::Seq(first, second) if by == rule::SEQ => self.two_premises(first, None, second),
            // (SeqX) The first part raises, and the second does not run.
            Kind::Seq(first, _) if by == rule::SEQ_X => self.raising_premise(first),
            Kind::If(test, yes, _) if by == rule::IF_TT => self.if_tt(test, yes),
            Kind::If(test, _, no) if by == rule::IF_FF => self.if_ff(test, no),
            Kind::While { test, .. } if by == rule::WHILE_FF => self.while_ff(test),
            Kind::While { test, body, .. } if by == rule::WHILE_TT => self.while_tt(test, body),
            Kind::While { test, body, .. } if by == rule::WHILE_TTX => self.while_ttx(test, body),
            // (Or1), (Or2) A choice ends as the chosen side does.
            Kind::Or(left, _) if by == rule::OR1 => self.only_premise(self.start_of(left)),
            Kind::Or(_, right) if by == rule::OR2 => self.only_premise(self.start_of(right)),
            Kind::Block(local, initial, body) if by == rule::BLOCK => self.block(*local, initial, body),
            Kind::Call(procedure) if by == rule::CALL => self.call(*procedure),
            Kind::CallWith { target, procedure, argument } if by == rule::CALL => {
                self.call_with_argument(*target, *procedure, argument)
            }
            Kind::Try(body, caught, _) if by == rule::TRY => self.try_uncaught(body, *caught),
            // (Catch) The body raises the exception, and the handler starts where it ends.
            Kind::Try(body, caught, handler) if by == rule::CATCH => {
                self.two_premises(body, Some(*caught), handler)
            }
            _ => Err(misfit(by, command.span())),
        }
    }

    /// (Ass) `⟨x := a, σ⟩ ⇓ σ[x ↦ A(a, σ)]`
    fn ass(&self, target: Symbol, value: &Expr) -> Checked<Ending> {
        let value = self.value_of(value)?;
        let memory = self.start.memory.with(self.start.environment.key_of(target), value);
        self.without_premises(End { raised: None, memory })
    }

    /// (IfTT) The condition holds, and the conditional ends as its first branch does.
    fn if_tt(&mut self, test: &Expr, yes: &Command) -> Checked<Ending> {
        require_premises(self.premises, 1)?;
        self.require_condition(test, true)?;
        self.only_premise(self.start_of(yes))
    }

    /// (IfFF) The condition fails, and the conditional ends as its second branch does.
    fn if_ff(&mut self, test: &Expr, no: &Command) -> Checked<Ending> {
        require_premises(self.premises, 1)?;
        self.require_condition(test, false)?;
        self.only_premise(self.start_of(no))
    }

    /// (WhileFF) The condition fails, and the state stays as it is.
    fn while_ff(&self, test: &Expr) -> Checked<Ending> {
        require_premises(self.premises, 0)?;
        self.require_condition(test, false)?;
        Ok(Ending::Known(End { raised: None, memory: self.start.memory.clone() }))
    }

    /// (WhileTT) The condition holds, the body ends normally, and the whole loop starts again from there.
    fn while_tt(&mut self, test: &Expr, body: &Command) -> Checked<Ending> {
        require_premises(self.premises, 2)?;
        self.require_condition(test, true)?;
        let whole_loop = &self.start.command;
        self.two_premises(body, None, whole_loop)
    }

    /// (WhileTTX) The condition holds, and the body raises.
    fn while_ttx(&mut self, test: &Expr, body: &Command) -> Checked<Ending> {
        self.require_condition(test, true)?;
        self.raising_premise(body)
    }

    /// (Block) From `⟨c, σ[x ↦ A(a, σ)]⟩ ⇓ σ'` follows `⟨{ var x = a; c }, σ⟩ ⇓ σ'[x ↦ σ(x)]`.
    fn block(&mut self, local: Symbol, initial: &Expr, body: &Command) -> Checked<Ending> {
        let value = self.value_of(initial)?;
        let mut inside = self.start_of(body);
        inside.environment.declare(local, value, &mut inside.memory);
        let Ending::Known(end) = self.only_premise(inside)? else { return Ok(Ending::HiddenByGap) };
        let memory = end.memory.restoring(self.start.environment.key_to_restore(local), &self.start.memory);
        Ok(Ending::Known(End { raised: end.raised, memory }))
    }

    /// (Call) A call ends as the body of its procedure does.
    fn call(&mut self, procedure: Symbol) -> Checked<Ending> {
        let procedure = self.reader.procedure(procedure, self.start.command.span())?;
        self.only_premise(self.start_of(&procedure.body))
    }

    /// (Call) In `whilep`, the body runs under `E₀`, with new locations for the parameter and for `result`.
    /// Afterwards `target` gets the result, and both locations are free again.
    fn call_with_argument(&mut self, target: Symbol, procedure: Symbol, argument: &Expr) -> Checked<Ending> {
        let procedure = self.reader.procedure(procedure, self.start.command.span())?;
        let parameter = procedure.parameter.expect("each procedure of `whilep` has a parameter");
        let argument = self.value_of(argument)?;

        let mut inside = self.start_of(&procedure.body);
        inside.environment = self.global_environment.clone();
        inside.environment.declare(parameter, argument, &mut inside.memory);
        inside.environment.declare(Procedure::result(), Value::ZERO, &mut inside.memory);
        let location_of_result = inside.environment.key_of(Procedure::result());
        let Ending::Known(end) = self.only_premise(inside)? else { return Ok(Ending::HiddenByGap) };

        let result = end.memory.get(&location_of_result).clone();
        let assigned = end.memory.with(self.start.environment.key_of(target), result);
        let memory = assigned.restoring(Key::NEXT, &self.start.memory);
        Ok(Ending::Known(End { raised: end.raised, memory }))
    }

    /// (Try) The body ends normally or raises another exception, and the `try` ends in the same way.
    fn try_uncaught(&mut self, body: &Command, caught: Symbol) -> Checked<Ending> {
        let ending = self.only_premise(self.start_of(body))?;
        if let Ending::Known(end) = &ending
            && end.raised == Some(caught)
        {
            let message = format!("by your premise this raises `{caught}`, so it is caught");
            return Err(Reason::Result.at(body.span(), message));
        }
        Ok(ending)
    }
}

// What the rules have in common.
impl Application<'_, '_> {
    fn value_of(&self, expression: &Expr) -> Result<Value> {
        self.start.environment.value_of(expression, &self.start.memory)
    }

    /// The side condition `B⟦test⟧σ = wanted`.
    fn require_condition(&self, test: &Expr, wanted: bool) -> Checked {
        let value = self.value_of(test)?;
        let found = evaluation::truth(&value, test.span())?;
        require(found == wanted, test.span(), || {
            format!(
                "{} needs this condition to be {wanted}, but in this state it is {found}",
                self.rule.name()
            )
        })
    }

    /// `part`, in the environment and the state of the conclusion.
    fn start_of(&self, part: &Command) -> Start {
        self.start_in(part, &self.start.memory)
    }

    fn start_in(&self, part: &Command, memory: &Memory) -> Start {
        Start { environment: self.start.environment.clone(), command: part.clone(), memory: memory.clone() }
    }

    fn without_premises(&self, end: End) -> Checked<Ending> {
        require_premises(self.premises, 0)?;
        Ok(Ending::Known(end))
    }

    fn only_premise(&mut self, start: Start) -> Checked<Ending> {
        require_premises(self.premises, 1)?;
        self.take_premise(&Wanted::Exactly(start))
    }

    /// The only premise is about `part`, and has to raise an exception.
    fn raising_premise(&mut self, part: &Command) -> Checked<Ending> {
        let ending = self.only_premise(self.start_of(part))?;
        if let Ending::Known(End { raised: None, .. }) = ending {
            let message = format!("{} needs this to raise an exception", self.rule.name());
            return Err(Reason::Result.at(part.span(), message));
        }
        Ok(ending)
    }

    /// `first` has to raise `exception`, or to end normally if there is none. `second` starts where it ends.
    fn two_premises(
        &mut self,
        first: &Command,
        exception: Option<Symbol>,
        second: &Command,
    ) -> Checked<Ending> {
        require_premises(self.premises, 2)?;
        let Ending::Known(between) = self.take_premise(&Wanted::Exactly(self.start_of(first)))? else {
            let ending = self.take_premise(&Wanted::InAnyState(self.start_of(second)))?;
            // Any state would have passed, so this premise earns no credit just for being taken.
            self.premises.note_unconstrained();
            return Ok(ending);
        };
        require(between.raised == exception, first.span(), || match exception {
            Some(exception) => format!("{} needs this to raise `{exception}`", self.rule.name()),
            None => format!("{} needs this to end normally", self.rule.name()),
        })?;
        self.take_premise(&Wanted::Exactly(self.start_in(second, &between.memory)))
    }

    /// Finds the premise among those that are written, and returns how it ends.
    fn take_premise(&mut self, wanted: &Wanted) -> Checked<Ending> {
        let rule = self.rule;
        let conclusion = self.start.command.span();
        let premise = self
            .premises
            .take(Judgement::as_run, |found| wanted.objection_to(&found.start, rule, conclusion))?;
        Ok(match premise {
            Some(premise) => Ending::Known(premise.end.clone()),
            None => Ending::HiddenByGap,
        })
    }
}

impl Wanted {
    /// Why `found` is not this premise, if it is not. `conclusion` is where the conclusion's command stands.
    fn objection_to(&self, found: &Start, rule: Rule, conclusion: Span) -> Option<Miss> {
        let (Wanted::Exactly(wanted) | Wanted::InAnyState(wanted)) = self;
        // The body of a procedure stands outside the work, where no mark can point.
        let place = if conclusion.covers(wanted.command.span()) { wanted.command.span() } else { conclusion };
        let about = || format!("about `{}`", wanted.command.brief());

        if let Some(difference) = sameness::command_difference(&wanted.command, &found.command) {
            return Some(Miss::far(difference.in_premise(rule, &about(), place)));
        }
        if wanted.environment != found.environment
            && let Environment::Locations(locations) = &wanted.environment
        {
            let entries = locations.iter().map(|(name, location)| format!("{name} ↦ {location}"));
            let entries = wording::joined(entries, ", ");
            let message =
                format!("{} needs its premise {} under the environment `[{entries}]`", rule.name(), about());
            return Some(Miss::near(Reason::Result.at(place, message)));
        }
        if let Wanted::Exactly(_) = self
            && let Some(difference) = wanted.environment.memory_difference(&wanted.memory, &found.memory)
        {
            let what = format!("{} that starts in another state", about());
            return Some(Miss::near(difference.in_premise(rule, &what, place)));
        }
        None
    }
}
