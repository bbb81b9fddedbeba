//! `:equiv c1, c2 [on x, y]`: whether two programs can end in the same ways, as far as those variables show.

use super::congruence::Congruence;
use super::decide::{Validity, decide, small_states};
use super::substitution::substitute;
use super::verify::{sample, shown};
use crate::family::Request;
use crate::host::Silence;
use crate::imperative::Imperative;
use crate::imperative::program::Program;
use crate::imperative::state::{Outcomes, State};
use crate::imperative::syntax::{Binary, Command, Expr, Kind, Parser, Value};
use crate::lexer::{Descent, Token};
use crate::limits;
use crate::reply::{Reply, Ruling, Verdict};
use crate::source::{Result, Symbol, wording};
use indexmap::{IndexMap, IndexSet};
use std::collections::BTreeSet;

struct Comparison {
    programs: [Program; 2],
    observed: Vec<Symbol>,
}

fn parse(parser: &mut Parser) -> Result<([Command; 2], Vec<Symbol>)> {
    let first = parser.unclosed(Parser::command)?;
    parser.tokens.expect(Token::Comma, "`,` and a second command")?;
    let (second, mut observed) = (parser.command()?, Vec::new());
    if parser.tokens.continues() && parser.tokens.eat_word("on") {
        while observed.is_empty() || parser.tokens.continue_with(Token::Comma) {
            observed.push(parser.name("a variable")?);
        }
    }
    Ok(([first, second], observed))
}

pub(crate) fn equivalence(imperative: &mut Imperative, mut request: Request) -> Result<Reply> {
    let ([first, second], listed) = imperative.read(&mut request, parse)?;
    let (procedures, Request { settings, host, .. }) = (&imperative.procedures, request);
    let programs = [
        Program::new(&first, procedures, settings.language)?,
        Program::new(&second, procedures, settings.language)?,
    ];
    let globals: IndexSet<Symbol> =
        programs.iter().flat_map(Program::globals).map(|(name, _)| name).chain(listed.clone()).collect();
    let blank = State::new(
        globals.iter().map(|name| (*name, Value::ZERO)),
        programs.iter().flat_map(|program| program.locals.clone()),
    );
    let comparison = Comparison {
        observed: if listed.is_empty() { globals.into_iter().collect() } else { listed },
        programs,
    };

    let mut suspects: Vec<State> = small_states(&blank).take(400).collect();
    let mut doubt = "no difference turned up on small states, but only programs without loops, calls and threads can be proved equivalent".to_string();
    let claim = claim([&first, &second], &comparison.observed);
    if let Some(claim) = &claim {
        match decide(claim, &blank.covering(claim), host)? {
            Validity::Valid => return Ok(Verdict::True.into()),
            Validity::Refuted(state) => {
                suspects.push(blank.with_values(blank.globals().map(|(name, _)| state.get(name).clone())))
            }
            Validity::Unknown(silence) => doubt = explained(&silence),
        }
    }
    for state in suspects {
        if let Some(difference) = comparison.difference_at(&state)? {
            return Ok(Ruling {
                counterexample: Some(state.valuation()),
                ..Verdict::False.because(difference)
            }
            .into());
        }
    }
    let variables = Vec::from_iter(
        blank
            .globals()
            .map(|(name, _)| name)
            .chain(comparison.programs.iter().flat_map(|program| program.locals.clone())),
    );
    let mut congruence = Congruence { variables: &variables, host, silence: None };
    if claim.is_none() && congruence.proves(&first, &second, &comparison.observed)? {
        return Ok(Verdict::True.into());
    }
    Ok(Verdict::Unknown.because(congruence.silence.as_ref().map_or(doubt, explained)).into())
}

fn explained(silence: &Silence) -> String {
    wording::joined([Some(&*silence.reason), silence.advice].into_iter().flatten(), "; ")
}

/// What must hold at the end, for a normal end (`None`) and for each exception.
type Goals = IndexMap<Option<Symbol>, Expr>;

impl Comparison {
    fn difference_at(&self, state: &State) -> Result<Option<String>> {
        let run = |program| sample(program, state.clone(), 2_000);
        let (Some(first), Some(second)) = (run(&self.programs[0])?, run(&self.programs[1])?) else {
            return Ok(None);
        };
        let visible = |outcomes: &Outcomes| -> BTreeSet<String> {
            let describe = |outcome: &crate::imperative::state::Outcome| {
                let values = State::new(
                    self.observed.iter().map(|name| (*name, outcome.state.get(*name).clone())),
                    [],
                );
                outcome.raised.map_or(String::new(), |exception| format!("raise {exception}, "))
                    + &values.formula(usize::MAX).flat(false)
            };
            outcomes.all.iter().map(describe).collect()
        };
        let (first, second) = (visible(&first), visible(&second));
        let ends = |ends: &BTreeSet<String>| {
            if ends.is_empty() {
                "never ends".into()
            } else {
                format!("ends in {}", wording::shorten(&wording::joined(ends, " or "), 300))
            }
        };
        Ok((first != second).then(|| {
            format!("from {}, the first {} and the second {}", shown(state), ends(&first), ends(&second))
        }))
    }
}

/// "Whatever the final values and exception, the first can end so exactly if the second can."
pub(super) fn claim(commands: [&Command; 2], observed: &[Symbol]) -> Option<Expr> {
    // No name of the user's has a blank in it.
    let matches = |name: &Symbol| {
        Expr::variable(*name).combine(Binary::Equal, &Expr::variable(Symbol::new(&format!("final {name}"))))
    };
    let values = observed
        .iter()
        .map(matches)
        .fold(Expr::literal(Value::Bool(true)), |all, one| all.combine(Binary::And, &one));
    let raised =
        |part: &Command| if let Kind::Raise(exception) = part.kind() { Some(*exception) } else { None };
    let endings: IndexSet<_> =
        [None].into_iter().chain(commands.into_iter().flat_map(Command::all_parts).map(raised)).collect();
    let ending_is = |number: usize| {
        Expr::variable(Symbol::new("the ending"))
            .combine(Binary::Equal, &Expr::literal(Value::Int(number.into())))
    };
    let goals: Goals = endings
        .into_iter()
        .enumerate()
        .map(|(number, ending)| (ending, ending_is(number).combine(Binary::And, &values)))
        .collect();
    let [first, second] = commands.map(|command| can_reach(command, &goals, 0));
    let (first, second) = (first?, second?);
    Some(first.implies(&second).and(&second.implies(&first)))
}

/// The states from which some run of `command` meets its goal. `None` if it has a loop, a call or threads.
fn can_reach(command: &Command, goals: &Goals, depth: usize) -> Option<Expr> {
    let inside = |part, goals: &Goals| limits::deep(|| can_reach(part, goals, depth + 1));
    let with_goal = |ending, goal| goals.clone().into_iter().chain([(ending, goal)]).collect::<Goals>();
    Some(match command.kind() {
        Kind::Skip => goals[&None].clone(),
        Kind::Raise(exception) => goals[&Some(*exception)].clone(),
        Kind::Assign(target, value) => substitute(&goals[&None], *target, value),
        Kind::Seq(first, second) => inside(first, &with_goal(None, inside(second, goals)?))?,
        Kind::Try(body, exception, handler) => {
            inside(body, &with_goal(Some(*exception), inside(handler, goals)?))?
        }
        Kind::Or(left, right) => inside(left, goals)?.combine(Binary::Or, &inside(right, goals)?),
        Kind::If(test, yes, no) => test
            .combine(Binary::And, &inside(yes, goals)?)
            .combine(Binary::Or, &test.not().combine(Binary::And, &inside(no, goals)?)),
        Kind::Block(name, initial, body) => {
            let outer = Symbol::new(&format!("outer {depth}"));
            let hidden = goals
                .iter()
                .map(|(ending, goal)| (*ending, substitute(goal, *name, &Expr::variable(outer))))
                .collect();
            substitute(&substitute(&inside(body, &hidden)?, *name, initial), outer, &Expr::variable(*name))
        }
        Kind::While { .. } | Kind::Par(..) | Kind::Call(_) | Kind::CallWith { .. } | Kind::Assert(_) => {
            return None;
        }
    })
}
