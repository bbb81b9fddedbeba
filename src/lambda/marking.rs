//! Marks written β-reductions and the trees of their steps. The redex is the student's choice.

use super::normalize::normalize;
use super::parser::{Parser, Places};
use super::printer::print;
use super::reduce::{self, Direction};
use super::rules;
use super::step_tree::names_in;
use super::term::{Definitions, Kind, Redex, Term};
use crate::family::MOST_WARNINGS;
use crate::lexer::letters;
use crate::limits::{self, PRINTED_CHARACTERS};
use crate::marking::{
    Calculus, Checked, Difference, Fate, Form, Machine, Marking, Miss, Move, Passage, Patience, Premises,
    Reason, Runs, Step, Task, Transition, Wording, mark_steps, mark_tree,
};
use crate::proof::{Formula, Rule};
use crate::settings::{Names, Strategy};
use crate::source::{Result, Span, Symbol, wording};
use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;
use std::{hash::BuildHasher, rc::Rc};

/// The effort for reducing a term to its end. Each unit may leave a node behind.
const ENGINE: u64 = 10_000_000;

struct Reduction {
    definitions: Rc<Definitions>,
    places: Places,
    /// Says where a computation ends.
    strategy: Strategy,
    is_strategy_binding: bool,
    names: Names,
    warnings: IndexSet<String>,
}

struct Judgement {
    step: Transition<Term>,
    /// Those that no λ on the way from the root hides from its premises.
    definitions: Rc<Definitions>,
}

pub(super) fn mark(definitions: &Rc<Definitions>, task: Task) -> Result<Marking> {
    let demanded = task.exercise.and_then(|exercise| exercise.strategy);
    let mut reduction = Reduction {
        definitions: definitions.clone(),
        places: Places::default(),
        strategy: demanded.unwrap_or(task.settings.strategy),
        is_strategy_binding: demanded.is_some(),
        names: task.settings.names,
        warnings: IndexSet::new(),
    };
    let mut marking = match task.work.form {
        Form::Steps => mark_steps(&mut reduction, task)?,
        Form::Tree | Form::Result => mark_tree(&mut reduction, task)?,
    };
    marking.warnings = reduction.warnings.into_iter().take(MOST_WARNINGS).collect();
    Ok(marking)
}

impl Reduction {
    fn place(&self, term: &Term) -> Option<Span> {
        self.places.get(&term.identity()).map(|(_, place)| *place)
    }

    /// `binders` are the names that the student has given to the λ around both terms.
    fn narrow(&self, [wanted, found]: [&Term; 2], place: Span, binders: &mut Vec<Symbol>) -> Difference {
        let place = self.place(found).unwrap_or(place);
        let parts = match (wanted.written(), found.written()) {
            (Kind::Lambda(_, body), Kind::Lambda(name, other)) if !names_in(body).contains(name) => {
                binders.push(*name);
                Some([body, other])
            }
            (Kind::App(function, one), Kind::App(same, other)) if function == same => Some([one, other]),
            (Kind::App(one, argument), Kind::App(other, same)) if argument == same => Some([one, other]),
            _ => None,
        };
        if let Some(parts) = parts {
            return limits::deep(|| self.narrow(parts, place, binders));
        }
        let [wanted, found] = [wanted, found].map(|term| {
            self.show(&term.closed_by(binders.len() as u32, |level| Kind::Free(binders[level as usize])))
                .brief()
        });
        Difference { wanted, found, place }
    }

    /// The premise may call the variable by any name that the conclusion does not use.
    fn under_lambda(&self, step: &Transition<Term>, premises: &mut Premises<Judgement>) -> Checked {
        let (Kind::Lambda(own, before), Kind::Lambda(_, after)) = (step.before.kind(), step.after.kind())
        else {
            return Err(Reason::Result.at(step.place, "Cong-Lam needs a function on both sides"));
        };
        premises.count(1, Some)?;
        let taken = &names_in(&step.before) | &names_in(&step.after);
        let opened = |body: &Term, premise: &Judgement| {
            let new = names_in(&premise.step.before).into_iter().filter(|name| !taken.contains(name)).min();
            let unused = if taken.contains(own) { Symbol::new("its variable") } else { *own };
            body.closed_by(1, |_| Kind::Free(new.unwrap_or(unused)))
        };
        let objection = |premise: &Judgement| {
            let difference = self.difference(&opened(before, premise), &premise.step.before, None)?;
            Some(Miss::far(difference.in_premise(rules::LAMBDA, "about the body", step.place)))
        };
        let Some(premise) = premises.take(Some, objection)? else { return Ok(()) };
        let difference = self.difference(&premise.step.after, &opened(after, premise), None);
        difference.map_or(Ok(()), |difference| {
            Err(Difference { place: self.place(after).unwrap_or(step.place), ..difference }
                .fault("Cong-Lam gives"))
        })
    }
}

/// `term`, with each name bound to the nearest λ that is called so.
fn captured(term: &Term, binders: &mut Vec<Symbol>) -> Term {
    let nearest = |name: Symbol| match binders.iter().rev().position(|binder| *binder == name) {
        Some(index) => Term::new(Kind::Bound(index as u32)),
        None => term.clone(),
    };
    match term.written() {
        Kind::Free(name) => nearest(*name),
        Kind::Named(definition) => nearest(definition.name),
        Kind::Bound(index) => nearest(binders[binders.len() - 1 - *index as usize]),
        Kind::Level(_) => term.clone(),
        Kind::App(function, argument) => {
            limits::deep(|| Term::app(captured(function, binders), captured(argument, binders)))
        }
        Kind::Lambda(name, body) => {
            binders.push(*name);
            let body = limits::deep(|| captured(body, binders));
            binders.pop();
            Term::new(Kind::Lambda(*name, body))
        }
    }
}

/// In written work the redex is the student's choice, so no strategy is spoken of.
impl Wording for Reduction {
    fn situation(&self, by: Rule) -> &'static str {
        if by == rules::BETA {
            "a function applied to an argument"
        } else if by == rules::APP_LEFT {
            "an application that steps in its function"
        } else if by == rules::APP_RIGHT {
            "an application that steps in its argument"
        } else {
            "a function that steps in its body"
        }
    }
}

impl Machine for Reduction {
    type State = Term;

    const FINAL: &'static str = "a normal form";
    const HAS_ONE_RESULT: bool = true;

    fn read_state(&mut self, text: &Passage) -> Result<Term> {
        let mut tokens = text.tokens();
        let mut parser = Parser::new(&mut tokens, &self.definitions, self.names);
        parser.places = Some(&mut self.places);
        let term = parser.term()?;
        let run_together = std::mem::take(&mut parser.run_together);
        self.warnings.extend(parser.finish()?);
        for name in run_together {
            let name = wording::shorten(name.as_str(), 20);
            let apart = wording::joined(letters::names_in(&name), " ");
            self.warnings
                .insert(format!("`{name}` is one free variable; for an application, write `{apart}`"));
        }
        Ok(term)
    }

    fn show(&self, term: &Term) -> Formula {
        print(term, Some(&self.definitions), None, PRINTED_CHARACTERS)
    }

    fn is_final(&self, term: &Term) -> bool {
        reduce::next_redex(term, self.strategy).is_none()
    }

    fn moves(&mut self, term: &Term) -> Result<Vec<Move<Term>>> {
        let inside = |rule, position, part: &Term| {
            (part.redex() > Redex::Nowhere).then(|| Move::Inside(rule, position, part.clone()))
        };
        Ok(match term.kind() {
            Kind::Lambda(_, body) => Vec::from_iter(inside(rules::LAMBDA, 0, body)),
            Kind::App(function, argument) => {
                let beta = match function.kind() {
                    Kind::Lambda(_, body) => Some(Move::Axiom(rules::BETA, body.substitute(argument))),
                    _ => None,
                };
                let parts = [inside(rules::APP_LEFT, 0, function), inside(rules::APP_RIGHT, 1, argument)];
                beta.into_iter().chain(parts.into_iter().flatten()).collect()
            }
            _ => Vec::new(),
        })
    }

    fn plug(&self, outer: &Term, position: usize, inner: &Term) -> Term {
        match (outer.kind(), position) {
            (Kind::Lambda(name, _), _) => Term::new(Kind::Lambda(*name, inner.clone())),
            (Kind::App(_, argument), 0) => Term::app(inner.clone(), argument.clone()),
            (Kind::App(function, _), _) => Term::app(function.clone(), inner.clone()),
            _ => unreachable!("a variable has no parts"),
        }
    }

    fn is_same(&self, one: &Term, other: &Term) -> bool {
        one == other
    }

    fn difference(&self, wanted: &Term, found: &Term, _: Option<&Term>) -> Option<Difference> {
        (wanted != found).then(|| self.narrow([wanted, found], Span::NOWHERE, &mut Vec::new()))
    }

    fn fingerprint(&self, term: &Term) -> Option<u64> {
        Some(FxBuildHasher.hash_one(term))
    }

    fn is_in_turn(&self, term: &Term, rules: &[Rule]) -> bool {
        !self.is_strategy_binding
            || reduce::next_redex(term, self.strategy).is_some_and(|path| reduce::rules(&path) == rules)
    }

    fn with_capture(&self, term: &Term) -> Option<Term> {
        Some(captured(term, &mut Vec::new()))
    }
}

/// The redex of a step, with one name for all variables that are bound outside it. Which of them stands where makes
/// no difference to the steps inside the redex.
fn redex_alone(step: &Step<Term>) -> Term {
    let binders = step.rules.iter().filter(|by| **by == rules::LAMBDA).count();
    step.redex.closed_by(binders as u32, |_| Kind::Level(0))
}

impl Runs for Reduction {
    /// A term that has a normal form may also have an endless reduction, so the strategy decides which is meant.
    fn continuations(&mut self, term: &Term) -> Result<Vec<Step<Term>>> {
        let Some(path) = reduce::next_redex(term, self.strategy) else { return Ok(Vec::new()) };
        let mut redex = term;
        for direction in &path {
            redex = reduce::child(redex, *direction).expect("the path leads to a redex");
        }
        Ok(vec![Step {
            rules: reduce::rules(&path),
            path: path.iter().map(|direction| usize::from(*direction == Direction::Argument)).collect(),
            redex: redex.clone(),
            state: reduce::contract(term, &path),
        }])
    }

    fn comes_back(&mut self, earlier: &Step<Term>, later: &Step<Term>) -> bool {
        // `Y F → F (Y F) → λn. … Y F (pred n) …` brings `Y F` back, but applied. It becomes a function again, and then
        // that application has its turn, which may well end the recursion.
        let has_become_function = later.rules[earlier.path.len()] == rules::LAMBDA;
        let is_applied = later.rules.ends_with(&[rules::APP_LEFT, rules::BETA]);
        !(has_become_function && is_applied) && redex_alone(earlier) == redex_alone(later)
    }

    fn run_by_engine(&mut self, term: &Term, patience: Patience) -> Result<Fate> {
        let budget = &mut patience.budget(ENGINE);
        Fate::of_run(match self.strategy {
            Strategy::Normal => normalize(term, budget),
            other => reduce::evaluate(term.clone(), other, budget),
        })
    }

    /// Normal order finds a normal form if there is one, and no step changes whether there is.
    fn keeps_its_fate(&self, _: &Term) -> bool {
        self.is_strategy_binding || self.strategy == Strategy::Normal
    }
}

impl Calculus for Reduction {
    type Judgement = Judgement;

    fn read(&mut self, text: &Passage, parent: Option<&Judgement>) -> Result<Judgement> {
        let mut definitions = parent.map_or(&self.definitions, |parent| &parent.definitions).clone();
        std::mem::swap(&mut definitions, &mut self.definitions);
        let step = Transition::read(self, text);
        std::mem::swap(&mut definitions, &mut self.definitions);
        let step = step.unwrap_or_else(|| Err(text.unlike("a step `e → e'`")))?;
        if let Kind::Lambda(name, _) = step.before.kind()
            && definitions.contains_key(name)
        {
            Rc::make_mut(&mut definitions).swap_remove(name);
        }
        Ok(Judgement { step, definitions })
    }

    fn rules(&self, _: &Judgement) -> Vec<Rule> {
        rules::ALL.rules.to_vec()
    }

    fn apply(&mut self, by: Rule, own: &Judgement, premises: &mut Premises<Judgement>) -> Checked {
        if by == rules::LAMBDA {
            self.under_lambda(&own.step, premises)?;
        } else {
            own.step.check(self, by, premises, |premise| Some(&premise.step))?;
        }
        let path = reduce::next_redex(&own.step.before, self.strategy);
        if self.is_strategy_binding && path.is_none_or(|path| reduce::rules(&path)[0] != by) {
            return Err(Reason::Redex.at(own.step.place, "the strategy of this exercise picks another redex"));
        }
        Ok(())
    }

    fn side_condition(&mut self, text: &Passage, _: &Judgement) -> Checked {
        Err(Reason::Premises.at(text.span(), "the rules of this language have none"))
    }

    fn have_one_goal(&mut self, one: &Judgement, other: &Judgement) -> bool {
        one.step.before == other.step.before
    }
}
