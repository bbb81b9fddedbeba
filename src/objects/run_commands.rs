//! The commands that show how a term is evaluated: `:trace`, `:graph`, `:derive` and `:derive step`.

use super::eval::{big_step, small_step::Computation};
use super::reading::warnings;
use super::syntax::{Globals, Printer, Term};
use super::{Objects, value};
use crate::family::Request;
use crate::lexer::Tokens;
use crate::limits::Budget;
use crate::proof::{Derivation, Formula, Graph, Moment, Next, Recorder, Trace, Transition, no_step};
use crate::reply::{Content, Reply};
use crate::settings::Settings;
use crate::source::Result;

/// A term that may be evaluated.
struct Program {
    term: Term,
    warnings: Vec<String>,
}

impl Objects {
    /// In a typed language, only a term that has a type may be evaluated.
    fn read_program_to_run(&self, tokens: &mut Tokens, settings: &Settings) -> Result<Program> {
        let (term, usage) = self.read_term(tokens, settings.language)?;
        self.type_of(None, &term, &usage, settings.language)?;
        self.globals.store.show_from(&term);
        Ok(Program { term, warnings: warnings(&usage) })
    }

    pub(super) fn trace(&mut self, Request { tokens, settings, .. }: Request) -> Result<Reply> {
        let Program { term, warnings } = self.read_program_to_run(tokens, settings)?;
        let trace = Trace::new(self.moments(term, settings));
        Ok(Reply::from(Content::Trace(trace)).warn(warnings))
    }

    /// The small steps leave no choice, so the graph is the trace, with a cycle if a term comes back.
    pub(super) fn graph(&mut self, Request { tokens, settings, .. }: Request) -> Result<Reply> {
        let Program { term, warnings } = self.read_program_to_run(tokens, settings)?;
        let graph = Graph::of_trace(self.moments(term, settings), settings.max_shown)?;
        Ok(Reply::from(Content::Graph(graph)).warn(warnings))
    }

    /// Each step is only taken when its moment is asked for.
    fn moments(&self, term: Term, settings: &Settings) -> impl Iterator<Item = Moment> + use<> {
        let globals = self.globals.clone();
        let print_limit = settings.print_limit();
        let mut computation = Computation::new(term, self.setting(settings.language));
        let mut budget = Budget::new(settings.max_steps);
        std::iter::repeat_with(move || next_moment(&mut computation, &mut budget, &globals, print_limit))
    }

    pub(super) fn derive(&mut self, Request { tokens, settings, .. }: Request) -> Result<Reply> {
        let Program { term, warnings } = self.read_program_to_run(tokens, settings)?;
        let order = self.setting(settings.language).order;
        let mut budget = Budget::new(settings.max_steps);
        let mut recorder = Recorder::on(settings.max_shown);
        let outcome = big_step::evaluate(&term, order, &mut budget, &mut recorder, &self.globals);
        Ok(Reply::derivation(recorder, outcome)?.warn(warnings))
    }

    pub(super) fn derive_step(&mut self, Request { tokens, settings, .. }: Request) -> Result<Reply> {
        let Program { term, warnings } = self.read_program_to_run(tokens, settings)?;
        let computation = Computation::new(term, self.setting(settings.language));
        if computation.is_done() {
            return Err(no_step("a value"));
        }
        // Each rule of the step has a judgement `before → after`, about a smaller part of the term than the last.
        // The step changes the store, so the left sides are printed before it is taken.
        let left_sides = self.configurations(&computation.parts(), settings);
        let (rules, results): (Vec<_>, Vec<_>) = computation.into_results()?.into_iter().unzip();
        let right_sides = self.configurations(&results, settings);
        let mut chain = Vec::new();
        for (rule, (before, after)) in rules.into_iter().zip(left_sides.into_iter().zip(right_sides)) {
            chain.push(Transition { rule, before, after, side_condition: None });
        }
        Ok(Reply::from(Derivation::of_step(chain.into_iter(), settings.max_shown)).warn(warnings))
    }

    /// Each term with the present store. One more than `max-shown` is enough to tell that the tree is cut off.
    fn configurations(&self, terms: &[Term], settings: &Settings) -> Vec<Formula> {
        let shown = terms.iter().take(settings.max_shown.saturating_add(1));
        let store = value::shown_store(&self.globals, settings.print_limit());
        shown.map(|term| store.around(Printer::for_judgement(&self.globals).print(term))).collect()
    }
}

/// Prints the term and the store as they are, and then takes a step.
fn next_moment(
    computation: &mut Computation,
    budget: &mut Budget,
    globals: &Globals,
    print_limit: usize,
) -> Moment {
    let (whole, redex) = computation.snapshot();
    let shown = Printer::for_trace(globals, print_limit, redex.as_ref()).print(&whole);
    let store = value::shown_store(globals, print_limit);
    if redex.is_none() {
        return Moment::with_store(shown, store, Next::Done);
    }
    let mut rules = computation.path();
    let next = match computation.step(budget) {
        Ok(axiom) => {
            rules.push(axiom);
            Next::Step(rules)
        }
        Err(error) => Next::Failed(error),
    };
    Moment::with_store(shown, store, next)
}
