//! The big steps of While, `⟨c, σ⟩ ⇓ σ'`, and those of `whilep`, which reach a store through an environment.

use super::judgement::Judgement;
use super::memory::{Key, Memory};
use super::reader::Examiner;
use super::sameness;
use crate::imperative::rules::big as rule;
use crate::imperative::evaluation;
use crate::imperative::syntax::{Command, Expr, Kind, Procedure, Value};
use crate::limits::integer::Integer;
use crate::marking::{Checked, Difference, Miss, Passage, Premises, Reason, TURNSTILES, misfit, require};
use crate::proof::Rule;
use crate::settings::Language;
use crate::source::{Result, Span, Symbol, wording};
use std::collections::BTreeMap;

/// Takes variables to locations. Outside `whilep` there is none, and a variable is its own key.
type Environment = Option<BTreeMap<&'static str, Integer>>;

pub(super) struct Run {
    start: Start,
    end: End,
    /// That of the root.
    global: Environment,
}

#[derive(Clone)]
pub(super) struct Start {
    environment: Environment,
    pub command: Command,
    pub memory: Memory,
}

#[derive(Clone)]
struct End {
    raised: Option<Symbol>,
    memory: Memory,
}

impl Start {
    fn key(&self, name: Symbol) -> Key {
        let location = self.environment.as_ref().and_then(|environment| environment.get(name.as_str()));
        location.map_or(name.into(), |location| Key::Location(location.clone()))
    }

    pub fn value_in(&self, memory: &Memory, expression: &Expr) -> Result<Value> {
        evaluation::evaluate(expression, &|name| memory.get(&self.key(name)))
    }

    fn holds(&self, test: &Expr) -> Result<bool> {
        evaluation::truth(&self.value_in(&self.memory, test)?, test.span())
    }

    fn then(&self, command: &Command, memory: &Memory) -> Start {
        Start { environment: self.environment.clone(), command: command.clone(), memory: memory.clone() }
    }

    /// With a new variable.
    fn declaring(mut self, name: Symbol, value: Value) -> Start {
        if let (Some(environment), Value::Int(next)) =
            (&mut self.environment, self.memory.get(&Key::NEXT).clone())
        {
            self.memory = self.memory.with(Key::NEXT, Value::Int(&next + 1));
            environment.insert(name.as_str(), next);
        }
        Start { memory: self.memory.with(self.key(name), value), ..self }
    }

    /// `memory`, once the variable `name` of a block or call has gone.
    fn leaving(&self, name: Symbol, memory: &Memory) -> Memory {
        let key = if self.environment.is_some() { Key::NEXT } else { name.into() };
        memory.with(key.clone(), self.memory.get(&key).clone())
    }

    fn memory_difference(&self, wanted: &Memory, found: &Memory) -> Option<Difference> {
        match self.environment {
            Some(_) => wanted.in_use().difference(&found.in_use()),
            None => wanted.difference(found),
        }
    }
}

impl Run {
    pub fn start(&self) -> &Start {
        &self.start
    }

    pub fn has_goal_of(&self, other: &Run) -> bool {
        let (one, other) = (&self.start, &other.start);
        sameness::of_commands(&one.command, &other.command).is_none()
            && one.environment == other.environment
            && one.memory_difference(&one.memory, &other.memory).is_none()
    }
}

fn as_run(judgement: &Judgement) -> Option<&Run> {
    if let Judgement::Run(run) = judgement { Some(run) } else { None }
}

impl Examiner<'_> {
    pub(super) fn read_run(&self, [left, right]: [Passage; 2], parent: Option<&Judgement>) -> Result<Run> {
        let global = parent.and_then(as_run).and_then(|parent| parent.global.clone());
        let (context, left) =
            left.split(TURNSTILES).map_or((None, left), |(context, rest)| (Some(context), rest));
        let environment = match context.and_then(|context| context.items().pop()) {
            _ if self.language != Language::WhileP => None,
            Some(last) => self.environment(&last, &global)?,
            None => return Err(left.unreadable("in `whilep` a judgement starts with `P, E₀, E ⊢`")),
        };
        let (control, memory) = self.configuration(&left)?;
        let start = Start { command: self.command(&control)?, memory, environment };
        let (raised, state) = match right.after(&["raise "]).and_then(|rest| rest.split(&[","])) {
            Some((name, state)) => (Some(self.variable(&name)?), state),
            None => (None, right),
        };
        let end = End { raised, memory: self.memory(&state)? };
        Ok(Run { global: global.or(start.environment.clone()), start, end })
    }

    fn environment(&self, text: &Passage, global: &Environment) -> Result<Environment> {
        let (base, entries) = text.last_mapping()?.unwrap_or((text.clone(), Vec::new()));
        let mut environment = match (base.text(), global) {
            ("", _) => BTreeMap::new(),
            ("E₀" | "E0", Some(global)) => global.clone(),
            _ => return Err(base.unlike("an environment such as `[x ↦ 0]`")),
        };
        for [name, location] in entries {
            environment.insert(
                self.variable(&name)?.as_str(),
                self.parse(&location, |parser| parser.tokens.number())?,
            );
        }
        Ok(Some(environment))
    }

    pub(super) fn check_run(&self, by: Rule, run: &Run, premises: &mut Premises<Judgement>) -> Checked {
        let (Run { start, end, .. }, command) = (run, &run.start.command);
        if let Some(environment) = &start.environment {
            let target = match *command.kind() {
                Kind::Assign(target, _) | Kind::CallWith { target, .. } => Some((target, command.span())),
                _ => None,
            };
            for (name, place) in command.expression().into_iter().flat_map(Expr::variables).chain(target) {
                require(environment.contains_key(name.as_str()), place, || {
                    format!("the environment has no `{name}`")
                })?;
            }
        }
        let Some(wanted) = self.outcome(by, run, &mut Step { by, place: command.span(), premises })? else {
            return Ok(());
        };
        require(wanted.raised == end.raised, end.memory.place.unwrap_or(command.span()), || {
            match wanted.raised {
                Some(name) => format!("by {} the command ends in `raise {name}`", by.name()),
                None => format!("by {} the command ends normally", by.name()),
            }
        })?;
        let difference = start.memory_difference(&wanted.memory, &end.memory);
        difference.map_or(Ok(()), |difference| Err(difference.fault(&format!("{} gives", by.name()))))
    }

    /// How the rule ends the command. `None` if a gap leaves that open.
    fn outcome(&self, by: Rule, Run { start, global, .. }: &Run, step: &mut Step) -> Checked<Option<End>> {
        let (command, memory) = (&start.command, &start.memory);
        let at_once = |step: &mut Step, raised, memory| {
            step.premises.count(0, Some).map(|()| Some(End { raised, memory }))
        };
        let condition = |test: &Expr, wanted: bool| {
            require(start.holds(test)? == wanted, test.span(), || {
                format!(
                    "{} needs this condition to be {wanted}, but in this state it is {}",
                    by.name(),
                    !wanted
                )
            })
        };
        match command.kind() {
            Kind::Skip if by == rule::SKIP => at_once(step, None, memory.clone()),
            Kind::Raise(name) if by == rule::RAISE => at_once(step, Some(*name), memory.clone()),
            Kind::Assign(name, value) if by == rule::ASS => {
                at_once(step, None, memory.with(start.key(*name), start.value_in(memory, value)?))
            }
            Kind::Seq(first, second) if by == rule::SEQ => step.two(start, [first, second], None),
            Kind::Seq(first, _) if by == rule::SEQ_X => step.raising(start.then(first, memory)),
            Kind::If(test, yes, no) if by == rule::IF_TT || by == rule::IF_FF => {
                step.premises.count(1, Some)?;
                condition(test, by == rule::IF_TT)?;
                step.only(start.then(if by == rule::IF_TT { yes } else { no }, memory))
            }
            Kind::While { test, .. } if by == rule::WHILE_FF => {
                at_once(step, None, memory.clone()).and_then(|end| condition(test, false).map(|()| end))
            }
            Kind::While { test, body, .. } if by == rule::WHILE_TT => {
                step.premises.count(2, Some)?;
                condition(test, true).and_then(|()| step.two(start, [body, command], None))
            }
            Kind::While { test, body, .. } if by == rule::WHILE_TTX => {
                condition(test, true).and_then(|()| step.raising(start.then(body, memory)))
            }
            Kind::Or(left, _) if by == rule::OR1 => step.only(start.then(left, memory)),
            Kind::Or(_, right) if by == rule::OR2 => step.only(start.then(right, memory)),
            Kind::Block(name, initial, body) if by == rule::BLOCK => {
                let end =
                    step.only(start.then(body, memory).declaring(*name, start.value_in(memory, initial)?))?;
                Ok(end.map(|end| End { memory: start.leaving(*name, &end.memory), ..end }))
            }
            Kind::Call(_) if by == rule::CALL => {
                step.only(start.then(&self.procedure(command)?.body, memory))
            }
            Kind::CallWith { target, argument, .. } if by == rule::CALL => {
                let Procedure { parameter, body, .. } = self.procedure(command)?;
                let inside = Start { environment: global.clone(), ..start.then(body, memory) }
                    .declaring(parameter.expect("`whilep` has no others"), start.value_in(memory, argument)?)
                    .declaring(Procedure::result(), Value::ZERO);
                let result = inside.key(Procedure::result());
                Ok(step.only(inside)?.map(|End { raised, memory }| {
                    let returned = memory.with(start.key(*target), memory.get(&result).clone());
                    End { raised, memory: start.leaving(*target, &returned) }
                }))
            }
            Kind::Try(body, caught, _) if by == rule::TRY => {
                let end = step.only(start.then(body, memory))?;
                let escapes = end.as_ref().is_none_or(|end| end.raised != Some(*caught));
                require(escapes, body.span(), || {
                    format!("by your premise this raises `{caught}`, so it is caught")
                })
                .map(|()| end)
            }
            Kind::Try(body, caught, handler) if by == rule::CATCH => {
                step.two(start, [body, handler], Some(*caught))
            }
            _ => Err(misfit(by, command.span())),
        }
    }
}

/// One application of a rule.
struct Step<'s, 'a> {
    by: Rule,
    place: Span,
    premises: &'s mut Premises<'a, Judgement>,
}

impl Step<'_, '_> {
    /// After a gap, the state that it starts in is not known.
    fn premise(&mut self, wanted: &Start, knows_state: bool) -> Checked<Option<End>> {
        let by = self.by;
        let place = Some(wanted.command.span()).filter(|own| self.place.covers(*own)).unwrap_or(self.place);
        let about = || format!("about `{}`", wanted.command.formula(None).brief());
        let objection = |Run { start, .. }: &Run| {
            if let Some(difference) = sameness::of_commands(&wanted.command, &start.command) {
                return Some(Miss::far(difference.in_premise(by, &about(), place)));
            }
            if let (true, Some(environment)) = (wanted.environment != start.environment, &wanted.environment)
            {
                let entries =
                    wording::joined(environment.iter().map(|(name, at)| format!("{name} ↦ {at}")), ", ");
                let message = format!(
                    "{} needs its premise {} under the environment `[{entries}]`",
                    by.name(),
                    about()
                );
                return Some(Miss::near(Reason::Result.at(place, message)));
            }
            let difference =
                wanted.memory_difference(&wanted.memory, &start.memory).filter(|_| knows_state)?;
            Some(Miss::near(difference.in_premise(
                by,
                &format!("{} that starts in another state", about()),
                place,
            )))
        };
        let end = self.premises.take(as_run, objection)?.map(|premise| premise.end.clone());
        if !knows_state {
            self.premises.note_unfounded();
        }
        Ok(end)
    }

    fn only(&mut self, wanted: Start) -> Checked<Option<End>> {
        self.premises.count(1, Some).and_then(|()| self.premise(&wanted, true))
    }

    fn raising(&mut self, wanted: Start) -> Checked<Option<End>> {
        let (end, name) = (self.only(wanted.clone())?, self.by.name());
        let raises = end.as_ref().is_none_or(|end| end.raised.is_some());
        require(raises, wanted.command.span(), || format!("{name} needs this to raise an exception"))
            .map(|()| end)
    }

    /// The second runs if the first ends with `raised`.
    fn two(
        &mut self,
        start: &Start,
        [first, second]: [&Command; 2],
        raised: Option<Symbol>,
    ) -> Checked<Option<End>> {
        self.premises.count(2, Some)?;
        let between = self.premise(&start.then(first, &start.memory), true)?;
        require(between.as_ref().is_none_or(|end| end.raised == raised), first.span(), || match raised {
            Some(name) => format!("{} needs this to raise `{name}`", self.by.name()),
            None => format!("{} needs this to end normally", self.by.name()),
        })?;
        self.premise(
            &start.then(second, between.as_ref().map_or(&start.memory, |end| &end.memory)),
            between.is_some(),
        )
    }
}
