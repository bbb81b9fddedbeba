//! The commands of the pure λ-calculus.

use super::family::{Lambda, evaluate};
use super::parser::Parser;
use super::printer::{print, print_unfolded, print_with_redex};
use super::term::Term;
use super::{reduce, step_tree};
use crate::family::Availability::Everywhere;
use crate::family::{Command, HasCommands, Request, shared};
use crate::lexer::{Descent, Token};
use crate::limits::{Budget, PRINTED_CHARACTERS};
use crate::proof::{Graph, Moment, Next, Successor, Trace};
use crate::reply::{Content, Reply, Verdict};
use crate::settings::Strategy;
use crate::source::Result;

impl HasCommands for Lambda {
    const COMMANDS: &'static [Command<Lambda>] = &[
        Command::new(shared::EQUIV, Everywhere, equivalence),
        Command::new(shared::TRACE, Everywhere, trace),
        Command::new(shared::DERIVE_STEP, Everywhere, derive_step),
        Command::new(shared::GRAPH, Everywhere, graph),
    ];
}

fn trace(lambda: &mut Lambda, mut request: Request) -> Result<Reply> {
    let mut term = lambda.read(&mut request, |parser| parser.term())?;
    let definitions = lambda.definitions.clone();
    let strategy = request.settings.strategy;
    let print_limit = request.settings.print_limit();
    let mut budget = Budget::new(request.settings.max_steps);
    // Each step is only taken when its moment is asked for.
    let moments = std::iter::repeat_with(move || {
        let redex = reduce::next_redex(&term, strategy);
        let state = print_with_redex(&term, &definitions, redex.as_deref(), print_limit);
        let Some(path) = redex else { return Moment::new(state, Next::Done) };
        match reduce::step(&term, &path, &mut budget) {
            Ok(next) => {
                term = next;
                Moment::new(state, Next::Step(reduce::rules(&path)))
            }
            Err(error) => Moment::new(state, Next::Failed(error)),
        }
    });
    Ok(Content::Trace(Trace::new(moments)).into())
}

fn derive_step(lambda: &mut Lambda, mut request: Request) -> Result<Reply> {
    let term = lambda.read(&mut request, |parser| parser.term())?;
    step_tree::derive(term, &lambda.definitions, request.settings).map(Reply::from)
}

fn graph(lambda: &mut Lambda, mut request: Request) -> Result<Reply> {
    let term = lambda.read(&mut request, |parser| parser.term())?;
    let max_shown = request.settings.max_shown;
    let label = |term: &Term| print(term, &lambda.definitions, PRINTED_CHARACTERS);
    let graph = Graph::explore(term, max_shown, |term| Ok(successors(term, max_shown)), label)?;
    Ok(Content::Graph(graph).into())
}

/// What each redex of the term gives. One more than `max_shown` is enough to tell that the graph is cut off.
fn successors(term: &Term, max_shown: usize) -> Vec<Successor<Term>> {
    let mut all = Vec::new();
    // Normal order can reach every redex.
    reduce::search(term, Strategy::Normal, &mut Vec::new(), &mut |path| {
        all.push(Successor { rules: reduce::rules(path), state: reduce::contract(term, path) });
        // The search stops once this is true.
        all.len() > max_shown
    });
    all
}

/// Two terms are β-equivalent if they have the same normal form.
fn equivalence(lambda: &mut Lambda, mut request: Request) -> Result<Reply> {
    let [first, second] = lambda.read(&mut request, two_terms)?;
    // Equal terms need no normal form, and may have none.
    if first == second {
        return Ok(Verdict::True.into());
    }
    let settings = request.settings;
    let normal_form =
        |term| evaluate(term, Strategy::Normal, settings.engine, &mut Budget::new(settings.max_steps));
    let first = normal_form(first)?;
    let second = normal_form(second)?;
    if first == second {
        return Ok(Verdict::True.into());
    }
    let shown = |term| print_unfolded(term, PRINTED_CHARACTERS).brief();
    Ok(Verdict::False
        .because(format!("the normal forms are `{}` and `{}`", shown(&first), shown(&second)))
        .into())
}

fn two_terms(parser: &mut Parser) -> Result<[Term; 2]> {
    // Before the comma, no line break ends the phrase.
    let first = parser.unclosed(|parser| {
        let first = parser.term()?;
        parser.tokens.expect(Token::Comma, "`,` and a second term")?;
        Ok(first)
    })?;
    let second = parser.term()?;
    Ok([first, second])
}
