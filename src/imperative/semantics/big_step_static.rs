//! The big-step semantics of `whilep`, which has static scope: `P, E₀, E ⊢ ⟨c, s⟩ ⇓ s'`.
//!
//! `P` has the procedures. An environment `E` takes variables to locations, and `E₀` is that of the globals. A store
//! `s` takes locations to values. As in `big_step`, there is one store, which the rules change in place, and a rule
//! that ends as its last premise does hands that premise back to a loop.

use crate::imperative::evaluation;
use crate::imperative::program::Program;
use crate::imperative::rules::big as rule;
use crate::imperative::state::{Outcome, State, condition, configuration};
use crate::imperative::syntax::{Command, Expr, Kind, Procedure, Value};
use crate::limits::{self, Budget, PRINTED_CHARACTERS};
use crate::proof::{Formula, Recorder, Region, Rule};
use crate::source::{Result, Symbol};
use indexmap::IndexMap;

type Location = usize;

#[derive(Clone, Copy)]
enum Environment<'e> {
    /// `E₀`
    Global,
    /// `outer[name ↦ location]`
    Extended { name: Symbol, location: Location, outer: &'e Environment<'e> },
}

struct Run<'a> {
    program: &'a Program,
    /// The state at the start. It serves as `E₀`: the globals have the first locations, in its order.
    globals: &'a State,
    /// Its length is `next`, the first free location.
    store: Vec<Value>,
    budget: &'a mut Budget,
    recorder: &'a mut Recorder,
    /// How many calls of `execute` are under way.
    depth: usize,
}

/// What is left to do for a rule.
enum Rest<'a> {
    Done,
    /// The last premise, which is about this command, in the same environment.
    LastPremise(&'a Command),
}

use Rest::{Done, LastPremise};

pub(crate) fn run(
    program: &Program,
    state: State,
    budget: &mut Budget,
    recorder: &mut Recorder,
) -> Result<Outcome> {
    let store = state.globals().map(|(_, value)| value.clone()).collect();
    let mut run = Run { program, globals: &state, store, budget, recorder, depth: 0 };
    run.execute(&program.command, &Environment::Global)?;
    Ok(state.with_values(run.store).into())
}

// The rules.
impl<'a> Run<'a> {
    fn apply_rule(&mut self, command: &'a Command, environment: &Environment) -> Result<Rest<'a>> {
        match command.kind() {
            // (Skip)
            Kind::Skip => self.by(rule::SKIP, Done),
            // (Ass)
            Kind::Assign(target, value) => {
                let location = self.location_of(*target, environment);
                self.store[location] = self.value_of(value, environment)?;
                self.by(rule::ASS, Done)
            }
            // (Seq)
            Kind::Seq(first, second) => {
                self.recorder.by(rule::SEQ);
                self.execute(first, environment)?;
                Ok(LastPremise(second))
            }
            // (IfTT), (IfFF)
            Kind::If(test, yes, no) => {
                if self.holds(test, environment)? {
                    self.by(rule::IF_TT, LastPremise(yes))
                } else {
                    self.by(rule::IF_FF, LastPremise(no))
                }
            }
            // (WhileFF), (WhileTT)
            Kind::While { test, body, .. } => {
                if !self.holds(test, environment)? {
                    return self.by(rule::WHILE_FF, Done);
                }
                self.recorder.by(rule::WHILE_TT);
                self.execute(body, environment)?;
                Ok(LastPremise(command))
            }
            Kind::Block(local, initial, body) => self.block(*local, initial, body, environment),
            Kind::CallWith { target, procedure, argument } => {
                self.call(*target, *procedure, argument, environment)
            }
            Kind::Or(..)
            | Kind::Par(..)
            | Kind::Raise(_)
            | Kind::Try(..)
            | Kind::Call(_)
            | Kind::Assert(_) => {
                unreachable!("`whilep` does not have these")
            }
        }
    }

    /// (Block) The variable gets a new location, which is free again afterwards.
    fn block(
        &mut self,
        local: Symbol,
        initial: &Expr,
        body: &'a Command,
        outer: &Environment,
    ) -> Result<Rest<'a>> {
        self.recorder.by(rule::BLOCK);
        let value = self.value_of(initial, outer)?;
        let inner = self.allocate(local, value, outer);
        self.execute(body, &inner)?;
        self.free_last_location();
        Ok(Done)
    }

    /// (Call) The body runs under `E₀`, with new locations for the parameter and for `result`. So it sees the globals,
    /// and nothing of its caller.
    fn call(
        &mut self,
        target: Symbol,
        procedure: Symbol,
        argument: &Expr,
        caller: &Environment,
    ) -> Result<Rest<'a>> {
        self.recorder.by(rule::CALL);
        let procedure = &self.program.procedures[&procedure];
        let parameter = procedure.parameter.expect("each procedure of `whilep` has a parameter");
        let argument = self.value_of(argument, caller)?;

        let with_parameter = self.allocate(parameter, argument, &Environment::Global);
        let with_result = self.allocate(Procedure::result(), Value::ZERO, &with_parameter);
        self.execute(&procedure.body, &with_result)?;

        let result = self.free_last_location();
        self.free_last_location();
        let location = self.location_of(target, caller);
        self.store[location] = result;
        Ok(Done)
    }
}

// Environments and the store.
impl Run<'_> {
    /// `E(variable)`
    fn location_of(&self, variable: Symbol, mut environment: &Environment) -> Location {
        while let Environment::Extended { name, location, outer } = environment {
            if *name == variable {
                return *location;
            }
            environment = outer;
        }
        self.globals.slot(variable)
    }

    /// The value in the state `s ∘ E`. This is not inlined, to keep the stack frames of the rules small.
    #[inline(never)]
    fn value_of(&self, expression: &Expr, environment: &Environment) -> Result<Value> {
        evaluation::evaluate(expression, &|name| &self.store[self.location_of(name, environment)])
    }

    /// `outer`, with `name` at the next free location, which gets `value`.
    fn allocate<'e>(&mut self, name: Symbol, value: Value, outer: &'e Environment) -> Environment<'e> {
        self.store.push(value);
        Environment::Extended { name, location: self.store.len() - 1, outer }
    }

    /// Returns the value that the location had.
    fn free_last_location(&mut self) -> Value {
        self.store.pop().expect("a location is freed only after it has been allocated")
    }
}

// Building the derivation.
impl<'a> Run<'a> {
    /// Derives `P, E₀, environment ⊢ ⟨command, s⟩ ⇓ s'`, and leaves `s'` as the store.
    fn execute(&mut self, mut command: &'a Command, environment: &Environment) -> Result<()> {
        self.depth += 1;
        limits::admit_depth(self.depth, limits::RULE_DEPTH)?;
        let mut open_goals = 0;
        loop {
            open_goals += 1;
            self.begin_goal(command, environment)?;
            match limits::deep(|| self.apply_rule(command, environment))? {
                Done => break,
                LastPremise(next) => command = next,
            }
        }
        self.recorder.conclude(open_goals, || store_formula(&self.store));
        self.depth -= 1;
        Ok(())
    }

    /// Names the rule of the goal in hand.
    fn by(&mut self, rule: Rule, rest: Rest<'a>) -> Result<Rest<'a>> {
        self.recorder.by(rule);
        Ok(rest)
    }

    /// Evaluates a condition, and records the side condition `B⟦test⟧(s ∘ E) = …`.
    fn holds(&mut self, test: &Expr, environment: &Environment) -> Result<bool> {
        let value = self.value_of(test, environment)?;
        let truth = evaluation::truth(&value, test.span())?;
        self.recorder.given(|| {
            let mut state = Formula::of("(");
            state.append(&store_formula(&self.store)).text(" ∘ E)");
            condition(test, &state, truth)
        });
        Ok(truth)
    }

    #[inline(never)]
    fn begin_goal(&mut self, command: &Command, environment: &Environment) -> Result<()> {
        self.recorder.begin(|| {
            let mut goal = Formula::of("P, E₀, ");
            goal.enclose(Region::Background("E"), &environment_formula(environment, self.globals))
                .text(" ⊢ ");
            goal.append(&configuration(&command.in_judgement(), &store_formula(&self.store))).text(" ⇓");
            goal
        });
        self.recorder.check_room()?;
        self.budget.step()
    }
}

/// `[x ↦ 0, y ↦ 1]`
fn environment_formula(mut environment: &Environment, globals: &State) -> Formula {
    let mut innermost_first = Vec::new();
    while let Environment::Extended { name, location, outer } = environment {
        innermost_first.push((*name, *location));
        environment = outer;
    }
    let mut locations: IndexMap<Symbol, Location> =
        globals.globals().map(|(name, _)| name).zip(0..).collect();
    // A later entry replaces an earlier one for the same name.
    locations.extend(innermost_first.into_iter().rev());
    Formula::mapping(locations, PRINTED_CHARACTERS, |(name, location), out| {
        out.name(name).text(" ↦ ").integer(&location.into());
    })
}

/// `[0 ↦ 5, 1 ↦ 7, next ↦ 2]`
fn store_formula(store: &[Value]) -> Formula {
    let entries = Formula::mapping(0..=store.len(), PRINTED_CHARACTERS, |location, out| {
        if let Some(value) = store.get(location) {
            out.integer(&location.into()).text(" ↦ ");
            value.write(out);
        } else {
            out.text("next ↦ ").integer(&location.into());
        }
    });
    let mut out = Formula::default();
    out.enclose(Region::Foldable("s"), &entries);
    out
}
