//! The big-step semantics, `⟨c, σ⟩ ⇓ σ'`, for one run: a choice goes left. `big_step_choice` follows both sides.
//!
//! There is one state, which the rules change in place. They tell a `Recorder` what they do, which is how `:derive`
//! gets its tree. Many rules end as their last premise does. That premise is handed back to a loop instead of being
//! derived by a recursive call, so a `while` can turn any number of times without using up the stack.

use crate::imperative::program::Program;
use crate::imperative::rules::big as rule;
use crate::imperative::state::{Outcome, State, condition, configuration};
use crate::imperative::syntax::{Command, Expr, Kind};
use crate::limits::{self, Budget};
use crate::proof::{Formula, Recorder, Rule};
use crate::source::{Result, Symbol};

struct Run<'a> {
    program: &'a Program,
    state: State,
    budget: &'a mut Budget,
    recorder: &'a mut Recorder,
    /// How many calls of `execute` are under way.
    depth: usize,
}

/// The exception with which a command has ended, if it has not ended normally.
type Raised = Option<Symbol>;

/// What is left to do for a rule.
enum Rest<'a> {
    /// Nothing: the command has ended.
    Done(Raised),
    /// The last premise, which is about this command. The conclusion ends as that does.
    LastPremise(&'a Command),
}

use Rest::{Done, LastPremise};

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

// The rules.
impl<'a> Run<'a> {
    fn apply_rule(&mut self, command: &'a Command) -> Result<Rest<'a>> {
        match command.kind() {
            // (Skip)
            Kind::Skip => self.by(rule::SKIP, Done(None)),
            // (Ass)
            Kind::Assign(target, value) => {
                self.state.assign(*target, value)?;
                self.by(rule::ASS, Done(None))
            }
            Kind::Seq(first, second) => self.sequence(first, second),
            // (IfTT), (IfFF)
            Kind::If(test, yes, no) => {
                if self.holds(test)? {
                    self.by(rule::IF_TT, LastPremise(yes))
                } else {
                    self.by(rule::IF_FF, LastPremise(no))
                }
            }
            Kind::While { test, body, .. } => self.while_loop(command, test, body),
            // (Or1)
            Kind::Or(left, _) => self.by(rule::OR1, LastPremise(left)),
            Kind::Block(local, initial, body) => self.block(*local, initial, body),
            // (Call)
            Kind::Call(procedure) => self.by(rule::CALL, LastPremise(self.program.body(*procedure))),
            // (Raise)
            Kind::Raise(exception) => self.by(rule::RAISE, Done(Some(*exception))),
            Kind::Try(body, caught, handler) => self.try_catch(body, *caught, handler),
            Kind::Par(..) | Kind::CallWith { .. } | Kind::Assert(_) => {
                unreachable!("`Program::require` has refused these")
            }
        }
    }

    /// (Seq), (SeqX) The second part runs unless the first raises.
    fn sequence(&mut self, first: &'a Command, second: &'a Command) -> Result<Rest<'a>> {
        match self.first_premise(rule::SEQ, first)? {
            None => self.by(rule::SEQ, LastPremise(second)),
            Some(exception) => self.by(rule::SEQ_X, Done(Some(exception))),
        }
    }

    /// (WhileFF), (WhileTT), (WhileTTX) After the body, the whole loop runs again, unless the body raises.
    fn while_loop(&mut self, whole: &'a Command, test: &Expr, body: &'a Command) -> Result<Rest<'a>> {
        if !self.holds(test)? {
            return self.by(rule::WHILE_FF, Done(None));
        }
        match self.first_premise(rule::WHILE_TT, body)? {
            None => self.by(rule::WHILE_TT, LastPremise(whole)),
            Some(exception) => self.by(rule::WHILE_TTX, Done(Some(exception))),
        }
    }

    /// (Block) The variable gets its outer value back, however the body ends.
    fn block(&mut self, local: Symbol, initial: &Expr, body: &'a Command) -> Result<Rest<'a>> {
        let outer_value = self.state.assign(local, initial)?;
        let raised = self.first_premise(rule::BLOCK, body)?;
        self.state.set(local, outer_value);
        self.by(rule::BLOCK, Done(raised))
    }

    /// (Try), (Catch) The handler runs if the body raises its exception.
    fn try_catch(&mut self, body: &'a Command, caught: Symbol, handler: &'a Command) -> Result<Rest<'a>> {
        let raised = self.first_premise(rule::TRY, body)?;
        if raised == Some(caught) {
            self.by(rule::CATCH, LastPremise(handler))
        } else {
            self.by(rule::TRY, Done(raised))
        }
    }
}

// Building the derivation.
impl<'a> Run<'a> {
    /// Derives `⟨command, σ⟩ ⇓ σ'`, and leaves `σ'` as the state.
    fn execute(&mut self, mut command: &'a Command) -> Result<Raised> {
        self.depth += 1;
        limits::admit_depth(self.depth, limits::RULE_DEPTH)?;
        let mut open_goals = 0;
        let raised = loop {
            open_goals += 1;
            self.begin_goal(command)?;
            match limits::deep(|| self.apply_rule(command))? {
                Done(raised) => break raised,
                LastPremise(next) => command = next,
            }
        };
        self.conclude_goals(open_goals, raised);
        self.depth -= 1;
        Ok(raised)
    }

    /// Names the rule of the goal in hand.
    fn by(&mut self, rule: Rule, rest: Rest<'a>) -> Result<Rest<'a>> {
        self.recorder.by(rule);
        Ok(rest)
    }

    /// Derives a premise whose end may decide the rule. If the run is cut off in it, the tree shows `usual_rule`.
    fn first_premise(&mut self, usual_rule: Rule, command: &'a Command) -> Result<Raised> {
        self.recorder.by(usual_rule);
        self.execute(command)
    }

    /// Evaluates a condition, and records the side condition `B⟦test⟧σ = …`.
    fn holds(&mut self, test: &Expr) -> Result<bool> {
        let truth = self.state.satisfies(test)?;
        self.recorder.given(|| condition(test, &self.state.in_judgement(), truth));
        Ok(truth)
    }

    // This and the next are not inlined, to keep the stack frame of `execute` small.
    #[inline(never)]
    fn begin_goal(&mut self, command: &Command) -> Result<()> {
        self.recorder.begin(|| {
            let mut goal = configuration(&command.in_judgement(), &self.state.in_judgement());
            goal.text(" ⇓");
            goal
        });
        self.recorder.check_room()?;
        self.budget.step()
    }

    /// A chain of last premises all have one result.
    #[inline(never)]
    fn conclude_goals(&mut self, count: usize, raised: Raised) {
        self.recorder.conclude(count, || {
            let mut result = Formula::default();
            if let Some(exception) = raised {
                result.text("raise ").name(exception).text(", ");
            }
            result.append(&self.state.in_judgement());
            result
        });
    }
}
