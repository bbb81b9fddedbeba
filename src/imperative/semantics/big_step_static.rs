//! The big-step semantics of `whilep`: `P, E0, E ⊢ ⟨c, s⟩ ⇓ s'`, where an environment `E` takes variables to
//! locations, and a store `s` takes locations to values.

use crate::imperative::evaluation;
use crate::imperative::program::Program;
use crate::imperative::rules::big as rule;
use crate::imperative::state::{self, Outcome, State, configuration};
use crate::imperative::syntax::{Command, Expr, Kind, Procedure, Value};
use crate::limits::{self, Budget, PRINTED_CHARACTERS};
use crate::proof::{Formula, Recorder, Region};
use crate::source::{Result, Symbol};

type Location = usize;

/// `E0`, or an environment with one more variable.
#[derive(Clone, Copy)]
enum Environment<'e> {
    Global,
    Extended { name: Symbol, location: Location, outer: &'e Environment<'e> },
}

struct Run<'a> {
    program: &'a Program,
    /// Only for `E0`: the globals have the first locations, in its order.
    globals: &'a State,
    /// Its length is the mark `next`.
    store: Vec<Value>,
    budget: &'a mut Budget,
    recorder: &'a mut Recorder,
    depth: usize,
}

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

impl Environment<'_> {
    /// The variables beyond `E0`, the nearest first.
    fn locals(&self) -> impl Iterator<Item = (Symbol, Location)> {
        let mut rest = self;
        std::iter::from_fn(move || {
            let Environment::Extended { name, location, outer } = *rest else { return None };
            rest = outer;
            Some((name, location))
        })
    }
}

impl<'a> Run<'a> {
    fn location(&self, name: Symbol, environment: &Environment) -> Location {
        environment
            .locals()
            .find(|(local, _)| *local == name)
            .map_or_else(|| self.globals.slot(name), |(_, location)| location)
    }

    #[inline(never)]
    fn value_of(&self, expression: &Expr, environment: &Environment) -> Result<Value> {
        evaluation::evaluate(expression, &|name| &self.store[self.location(name, environment)])
    }

    fn holds(&mut self, test: &Expr, environment: &Environment) -> Result<bool> {
        let truth = evaluation::truth(&self.value_of(test, environment)?, test.span())?;
        self.recorder.given(|| {
            state::condition(test, Formula::of("(").append(&store_formula(&self.store)).text(" ∘ E)"), truth)
        });
        Ok(truth)
    }

    /// `outer`, with `name` at the next free location, which gets `value`.
    fn allocate<'e>(&mut self, name: Symbol, value: Value, outer: &'e Environment) -> Environment<'e> {
        self.store.push(value);
        Environment::Extended { name, location: self.store.len() - 1, outer }
    }

    fn execute(&mut self, command: &'a Command, environment: &Environment) -> Result<()> {
        self.depth += 1;
        limits::admit_depth(self.depth, limits::RULE_DEPTH)?;
        let (mut next, mut goals) = (Some(command), 0);
        while let Some(command) = next {
            goals += 1;
            self.begin(command, environment)?;
            next = limits::deep(|| self.apply_rule(command, environment))?;
        }
        self.recorder.conclude(goals, || store_formula(&self.store));
        self.depth -= 1;
        Ok(())
    }

    /// Returns the rule's last premise, if that has the rule's own result.
    fn apply_rule(&mut self, command: &'a Command, environment: &Environment) -> Result<Option<&'a Command>> {
        let (rule, first, last) = match command.kind() {
            Kind::Skip => (rule::SKIP, None, None),
            Kind::Assign(target, value) => {
                let location = self.location(*target, environment);
                self.store[location] = self.value_of(value, environment)?;
                (rule::ASS, None, None)
            }
            Kind::Seq(first, second) => (rule::SEQ, Some(first), Some(second)),
            Kind::If(test, yes, _) if self.holds(test, environment)? => (rule::IF_TT, None, Some(yes)),
            Kind::If(_, _, no) => (rule::IF_FF, None, Some(no)),
            Kind::While { test, body, .. } if self.holds(test, environment)? => {
                (rule::WHILE_TT, Some(body), Some(command))
            }
            Kind::While { .. } => (rule::WHILE_FF, None, None),
            Kind::Block(name, initial, body) => {
                self.recorder.by(rule::BLOCK);
                let inner = self.allocate(*name, self.value_of(initial, environment)?, environment);
                self.execute(body, &inner)?;
                self.store.pop();
                return Ok(None);
            }
            Kind::CallWith { target, procedure, argument } => {
                self.recorder.by(rule::CALL);
                let Procedure { parameter, body, .. } = &*self.program.procedures[procedure];
                let (parameter, argument) =
                    (parameter.expect("`whilep` has no others"), self.value_of(argument, environment)?);
                // Static scope: the body sees the globals, and nothing of its caller.
                let with_parameter = self.allocate(parameter, argument, &Environment::Global);
                let inner = self.allocate(Procedure::result(), Value::ZERO, &with_parameter);
                self.execute(body, &inner)?;
                let location = self.location(*target, environment);
                self.store[location] = self.store.pop().unwrap_or(Value::ZERO);
                self.store.pop();
                return Ok(None);
            }
            _ => unreachable!("`whilep` has no other commands"),
        };
        self.recorder.by(rule);
        first.map_or(Ok(()), |first| self.execute(first, environment))?;
        Ok(last)
    }

    #[inline(never)]
    fn begin(&mut self, command: &Command, environment: &Environment) -> Result<()> {
        self.recorder.begin(|| {
            let mut entries: indexmap::IndexMap<Symbol, Location> =
                self.globals.globals().map(|(name, _)| name).zip(0..).collect();
            entries.extend(environment.locals().collect::<Vec<_>>().into_iter().rev());
            let entries = Formula::mapping(entries, PRINTED_CHARACTERS, |(name, location), out| {
                _ = out.name(name).text(" ↦ ").integer(&location.into())
            });
            let mut goal = Formula::of("P, E₀, ");
            goal.enclose(Region::Background("E"), &entries).text(" ⊢ ");
            goal.append(&configuration(&command.in_judgement(), &store_formula(&self.store)))
                .text(" ⇓")
                .clone()
        });
        self.recorder.check_room()?;
        self.budget.step()
    }
}

fn store_formula(store: &[Value]) -> Formula {
    let entries =
        Formula::mapping(0..=store.len(), PRINTED_CHARACTERS, |location, out| match store.get(location) {
            Some(value) => value.write(out.integer(&location.into()).text(" ↦ ")),
            None => _ = out.text("next ↦ ").integer(&location.into()),
        });
    Formula::default().enclose(Region::Foldable("s"), &entries).clone()
}
