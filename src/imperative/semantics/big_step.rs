//! The big-step semantics, `⟨c, σ⟩ ⇓ σ'`, for one run: a choice goes left. `big_step_choice` follows both.

use crate::imperative::program::Program;
use crate::imperative::rules::big as rule;
use crate::imperative::state::{Outcome, State, condition, configuration};
use crate::imperative::syntax::{Command, Expr, Kind};
use crate::limits::{self, Budget};
use crate::proof::{Formula, Recorder};
use crate::source::{Result, Symbol};

struct Run<'a> {
    program: &'a Program,
    state: State,
    budget: &'a mut Budget,
    recorder: &'a mut Recorder,
    depth: usize,
}

/// What is left of a rule after all but its last premise.
enum Rest<'a> {
    /// Nothing: the command has ended, perhaps by raising this exception.
    Done(Option<Symbol>),
    /// It ends as this command does.
    Tail(&'a Command),
}

pub(crate) fn run(
    program: &Program,
    state: State,
    budget: &mut Budget,
    recorder: &mut Recorder,
) -> Result<Outcome> {
    let mut run = Run { program, state, budget, recorder, depth: 0 };
    let raised = run.execute(&program.command)?;
    Ok(Outcome { state: run.state, raised })
}

impl<'a> Run<'a> {
    fn execute(&mut self, mut command: &'a Command) -> Result<Option<Symbol>> {
        self.depth += 1;
        limits::admit_depth(self.depth, limits::RULE_DEPTH)?;
        let mut goals = 0;
        let raised = loop {
            goals += 1;
            self.begin(command)?;
            match limits::deep(|| self.apply_rule(command))? {
                Rest::Done(raised) => break raised,
                Rest::Tail(next) => command = next,
            }
        };
        self.conclude(goals, raised);
        self.depth -= 1;
        Ok(raised)
    }

    #[inline(never)]
    fn begin(&mut self, command: &Command) -> Result<()> {
        self.recorder
            .begin(|| configuration(&command.in_judgement(), &self.state.in_judgement()).text(" ⇓").clone());
        self.recorder.check_room()?;
        self.budget.step()
    }

    #[inline(never)]
    fn conclude(&mut self, goals: usize, raised: Option<Symbol>) {
        self.recorder.conclude(goals, || {
            let mut result = Formula::default();
            raised.into_iter().for_each(|exception| _ = result.text("raise ").name(exception).text(", "));
            result.append(&self.state.in_judgement()).clone()
        });
    }

    fn holds(&mut self, test: &Expr) -> Result<bool> {
        let truth = self.state.satisfies(test)?;
        self.recorder.given(|| condition(test, &self.state.in_judgement(), truth));
        Ok(truth)
    }

    fn apply_rule(&mut self, command: &'a Command) -> Result<Rest<'a>> {
        let (rule, rest) = match command.kind() {
            Kind::Skip => (rule::SKIP, Rest::Done(None)),
            Kind::Assign(target, value) => {
                self.state.set(*target, self.state.value_of(value)?);
                (rule::ASS, Rest::Done(None))
            }
            Kind::Seq(first, second) => {
                self.recorder.by(rule::SEQ);
                self.execute(first)?
                    .map_or((rule::SEQ, Rest::Tail(second)), |raised| (rule::SEQ_X, Rest::Done(Some(raised))))
            }
            Kind::If(test, yes, _) if self.holds(test)? => (rule::IF_TT, Rest::Tail(yes)),
            Kind::If(_, _, no) => (rule::IF_FF, Rest::Tail(no)),
            Kind::While { test, body, .. } if self.holds(test)? => {
                self.recorder.by(rule::WHILE_TT);
                self.execute(body)?.map_or((rule::WHILE_TT, Rest::Tail(command)), |raised| {
                    (rule::WHILE_TTX, Rest::Done(Some(raised)))
                })
            }
            Kind::While { .. } => (rule::WHILE_FF, Rest::Done(None)),
            Kind::Or(left, _) => (rule::OR1, Rest::Tail(left)),
            Kind::Block(name, initial, body) => {
                let outer = self.state.set(*name, self.state.value_of(initial)?);
                self.recorder.by(rule::BLOCK);
                let raised = self.execute(body)?;
                self.state.set(*name, outer);
                (rule::BLOCK, Rest::Done(raised))
            }
            Kind::Call(procedure) => (rule::CALL, Rest::Tail(self.program.body(*procedure))),
            Kind::Raise(exception) => (rule::RAISE, Rest::Done(Some(*exception))),
            Kind::Try(body, exception, handler) => {
                self.recorder.by(rule::TRY);
                match self.execute(body)? {
                    Some(raised) if raised == *exception => (rule::CATCH, Rest::Tail(handler)),
                    other => (rule::TRY, Rest::Done(other)),
                }
            }
            Kind::Par(..) | Kind::CallWith { .. } | Kind::Assert(_) => {
                unreachable!("`Program::require` has refused these")
            }
        };
        self.recorder.by(rule);
        Ok(rest)
    }
}
