//! The rules of Hoare logic, and the annotated triple that an exercise asks for.

use super::judgement::Judgement;
use super::reader::Examiner;
use super::sameness::{self, Role};
use crate::imperative::logic::{self, Ruling, Substitution, substitute_all};
use crate::imperative::program::Program;
use crate::imperative::rules::hoare as rule;
use crate::imperative::syntax::{Command, Expr, Kind, Triple};
use crate::marking::{
    Checked, Difference, Fault, Miss, Passage, Premises, Reason, TURNSTILES, misfit, require,
};
use crate::proof::Rule;
use crate::source::{Result, Span};

fn as_triple(judgement: &Judgement) -> Option<&Triple> {
    if let Judgement::Triple(triple) = judgement { Some(triple) } else { None }
}

fn assertions(wanted: &Expr, found: &Expr) -> Option<Difference> {
    sameness::of_expressions(wanted, found, Role::Assertion)
}

fn programs(wanted: &Command, found: &Command) -> Option<Difference> {
    sameness::of_commands(&wanted.without_assertions(), &found.without_assertions())
}

pub(super) fn difference(wanted: &Triple, found: &Triple) -> Option<Difference> {
    let form = |triple: &Triple| if triple.is_total { "[P] c [Q]" } else { "{P} c {Q}" }.to_string();
    (wanted.is_total != found.is_total)
        .then(|| Difference { wanted: form(wanted), found: form(found), place: found.pre.span() })
        .or_else(|| assertions(&wanted.pre, &found.pre))
        .or_else(|| programs(&wanted.command, &found.command))
        .or_else(|| assertions(&wanted.post, &found.post))
}

/// Takes the premise `{pre} command {post}`, where a condition that is `None` is the student's choice.
fn premise<'a>(
    by: Rule,
    conclusion: &Triple,
    (pre, command, post): (Option<&Expr>, &Command, Option<&Expr>),
    premises: &mut Premises<'a, Judgement>,
) -> Checked<Option<&'a Triple>> {
    let (place, text) = (command.span(), || command.formula(None).brief());
    premises.take(as_triple, |found| {
        if let Some(difference) = programs(command, &found.command) {
            return Some(Miss::far(difference.in_premise(by, &format!("about `{}`", text()), place)));
        }
        if found.is_total != conclusion.is_total {
            return Some(Miss::near(
                Reason::Premises.at(place, "partial and total triples do not mix in one rule"),
            ));
        }
        let sides = [("precondition", pre, &found.pre), ("postcondition", post, &found.post)];
        let (side, wanted, found) = sides
            .into_iter()
            .find_map(|(side, wanted, found)| assertions(wanted?, found).map(|_| (side, wanted, found)))?;
        let [wanted, found] = [wanted?, found].map(|assertion| assertion.formula().brief());
        let message =
            format!("{} needs the premise for this with the {side} `{wanted}`, not `{found}`", by.name());
        Some(Miss::near(Reason::Result.at(place, message + "; only Cons changes an assertion")))
    })
}

impl Examiner<'_> {
    pub(super) fn triple(&self, text: &Passage) -> Result<Triple> {
        let triple = self.parse(&text.after(TURNSTILES).unwrap_or(text.clone()), |parser| parser.triple())?;
        Program::without_procedures(&triple.command, self.language)?
            .require_core("Hoare logic")
            .map(|()| triple)
    }

    pub(super) fn require_valid(&mut self, claim: &Expr, place: Span) -> Checked {
        if !self.decided.contains_key(claim) {
            self.decided.insert(claim.clone(), logic::rule_on_assertion(claim, self.host)?);
        }
        fault_of(&self.decided[claim], place)
    }

    pub(super) fn check_triple(
        &mut self,
        by: Rule,
        triple: &Triple,
        premises: &mut Premises<Judgement>,
    ) -> Checked {
        let (Triple { pre, post, is_total, .. }, command) = (triple, triple.command.without_assertions());
        let exactly = |wanted: &Expr, found: &Expr, side: &str| {
            require(assertions(wanted, found).is_none(), found.span(), || {
                format!(
                    "{} needs the {side} `{}` here; any other takes Cons",
                    by.name(),
                    wanted.formula().brief()
                )
            })
        };
        match command.kind() {
            _ if by == rule::CONS => {
                premises.count(1, Some)?;
                let Some(inner) = premise(by, triple, (None, &command, None), premises)? else {
                    return Ok(());
                };
                let sides = [(pre, &inner.pre, pre.span()), (&inner.post, post, post.span())];
                let changed =
                    sides.into_iter().filter(|(given, needed, _)| assertions(given, needed).is_some());
                worst(changed.map(|(given, needed, place)| self.require_valid(&given.implies(needed), place)))
            }
            Kind::Skip if by == rule::SKIP => {
                premises.count(0, Some).and_then(|()| exactly(post, pre, "precondition"))
            }
            Kind::Assign(name, value) if by == rule::ASS => {
                premises.count(0, Some)?;
                exactly(
                    &substitute_all(post, &Substitution::from_iter([(*name, value.clone())])),
                    pre,
                    "precondition",
                )
            }
            Kind::Seq(first, second) if by == rule::SEQ => {
                premises.count(2, Some)?;
                let between =
                    premise(by, triple, (Some(pre), first, None), premises)?.map(|first| &first.post);
                premise(by, triple, (between, second, Some(post)), premises).map(drop)
            }
            Kind::If(test, yes, no) if by == rule::IF => {
                premises.count(2, Some)?;
                premise(by, triple, (Some(&test.and(pre)), yes, Some(post)), premises)?;
                premise(by, triple, (Some(&test.not().and(pre)), no, Some(post)), premises).map(drop)
            }
            Kind::While { test, body, .. }
                if by == if *is_total { rule::WHILE_TOTAL } else { rule::WHILE } =>
            {
                premises.count(1, Some)?;
                exactly(&test.not().and(pre), post, "postcondition")?;
                premise(by, triple, (Some(&test.and(pre)), body, Some(pre)), premises)?;
                if *is_total { self.require_ending(triple, &command, premises) } else { Ok(()) }
            }
            _ => Err(misfit(by, command.span())),
        }
    }

    /// The variant may be written at this loop in any triple on the way to the root.
    fn require_ending(&self, triple: &Triple, bare: &Command, premises: &Premises<Judgement>) -> Checked {
        let triples = std::iter::once(triple)
            .chain(premises.ancestors().filter_map(|(ancestor, _)| as_triple(ancestor)));
        let is_annotated = |part: &&Command| {
            matches!(part.kind(), Kind::While { variant: Some(_), .. }) && programs(bare, part).is_none()
        };
        let Some(annotated) = triples.flat_map(|triple| triple.command.all_parts()).find(is_annotated) else {
            return Err(
                Reason::Result.at(bare.span(), "WhileTotal needs a variant: write `while (b) [v] do c`")
            );
        };
        fault_of(&logic::rule_on_ending(annotated, &triple.pre, self.host)?, bare.span())
    }

    /// `answer` has to be the triple `goal`, with annotations that prove it.
    pub(super) fn check_annotated(&self, goal: &Triple, answer: &Passage) -> Checked {
        let triple = self.triple(answer).map_err(Fault::syntax)?;
        match difference(goal, &triple) {
            Some(difference) => Err(difference.fault("only annotations may be added: the exercise has")),
            None => fault_of(&logic::Task::new(triple)?.ruling(self.host)?, answer.span()),
        }
    }
}

fn fault_of(ruling: &Ruling, place: Span) -> Checked {
    match ruling {
        Ruling::Holds => Ok(()),
        Ruling::Fails { message, place: own } => Err(Reason::Result.at(own.unwrap_or(place), message)),
        Ruling::Unknown(reason) => Err(Fault::Undecided(reason.clone())),
    }
}

/// A condition that is false settles the matter, even after one that is in doubt.
fn worst(conditions: impl Iterator<Item = Checked>) -> Checked {
    let mut doubt = Ok(());
    for condition in conditions {
        match condition {
            Err(Fault::Undecided(_)) => doubt = doubt.and(condition),
            other => other?,
        }
    }
    doubt
}
