//! Marks a derivation, each judgement by its rule from the student's own premises.

use super::credit::Tally;
use super::marks::Marker;
use super::premises::Setting;
use super::written::Entry;
use super::{Checked, Fault, Marking, Passage, Premises, Reason, Task, Verdict};
use crate::limits;
use crate::proof::Rule;
use crate::source::{Result, wording};
use std::cell::{Cell, OnceCell};

/// How many ways of matching premises to a rule are tried. It takes premises that look alike to need a second.
const MOST_MATCHINGS: usize = 32;

/// Rules that can be applied for ever, and so earn nothing.
const IDLE_RULES: [&str; 4] = ["Cons", "Subsume", "Equiv", "S-Trans"];

pub(crate) trait Calculus {
    type Judgement;

    /// `parent` is the nearest judgement below it that could be read.
    fn read(&mut self, text: &Passage, parent: Option<&Self::Judgement>) -> Result<Self::Judgement>;

    /// Reads what an exercise asks for, before the work.
    fn read_goal(&mut self, text: &Passage) -> Result<Self::Judgement> {
        self.read(text, None)
    }

    /// Those that this language has for a judgement of this kind.
    fn rules(&self, judgement: &Self::Judgement) -> Vec<&'static Rule>;

    /// Checks the judgement as the conclusion of `rule`, and takes the premises that the rule has.
    fn apply(
        &mut self,
        rule: &'static Rule,
        judgement: &Self::Judgement,
        premises: &mut Premises<Self::Judgement>,
    ) -> Checked;

    /// The last application was the student's own, and it was right.
    fn accept(&mut self, _: &Self::Judgement) {}

    /// Checks that what is written beside a judgement is true.
    fn side_condition(&mut self, text: &Passage, beside: &Self::Judgement) -> Checked;

    /// Whether a typing may have it as a side condition.
    fn is_relation(&self, _: &Self::Judgement) -> bool {
        false
    }

    /// Whether it only relates a type to itself.
    fn is_trivial(&self, _: &Self::Judgement) -> bool {
        false
    }

    /// Whether both ask the same question, whatever their results.
    fn have_one_goal(&mut self, one: &Self::Judgement, other: &Self::Judgement) -> bool;
}

struct Node<'a, J> {
    entry: &'a Entry,
    parent: Option<usize>,
    /// The nearest ancestor that could be read.
    readable: Option<usize>,
    children: Vec<usize>,
    /// `None` for a gap and for a side condition.
    judgement: Option<Checked<J>>,
    rule: Option<&'static Rule>,
    /// A gap beside it has left open what it should be about.
    is_unfounded: Cell<bool>,
}

impl<J> Node<'_, J> {
    fn read(&self) -> Option<&J> {
        self.judgement.as_ref()?.as_ref().ok()
    }

    fn is_idle(&self) -> bool {
        self.rule.is_some_and(|rule| IDLE_RULES.contains(&rule.name))
    }

    fn is_side_condition(&self) -> bool {
        self.entry.is_by("side") && self.parent.is_some()
    }
}

pub(crate) fn mark_tree<C: Calculus>(calculus: &mut C, task: Task) -> Result<Marking> {
    if let Some(refusal) = task.work.refusal() {
        return refusal;
    }
    let goal =
        task.exercise.map(|exercise| calculus.read_goal(&exercise.solution.entries[0].body)).transpose()?;
    let nodes = read_nodes(calculus, &task.work.entries)?;
    let is_on_goal = goal.zip(nodes[0].read()).is_none_or(|(goal, root)| calculus.have_one_goal(&goal, root));
    let (mut marker, mut verdicts) = (Marker::new(task.work), vec![None; nodes.len()]);
    for (index, node) in nodes.iter().enumerate().filter(|(_, node)| !node.is_side_condition()) {
        limits::checkpoint();
        let Entry { extent, body, .. } = node.entry;
        let checked = node.judgement.as_ref().map(|_| judge(calculus, &nodes, index));
        match checked {
            _ if index > 0 && node.parent.is_none() => {
                let message = "a tree has one root, and each premise is indented further than its conclusion";
                marker.add(extent, Err(Reason::Syntax.at(body.span(), message)))?
            }
            _ if index == 0 && !is_on_goal => marker
                .add(extent, Err(Reason::Result.at(body.span(), "this is not the goal of the exercise")))?,
            None | Some(Ok(())) if node.entry.is_gap() || node.entry.is_by("?") => {
                marker.leave_open(extent, None)
            }
            checked => marker.add(extent, checked.unwrap_or(Ok(())))?,
        }
        verdicts[index] = Some(marker.last().verdict);
    }
    let is_paid = task.exercise.is_some() && is_on_goal && nodes[0].read().is_some();
    Ok(marker.finish(if is_paid { tally(calculus, &nodes, &verdicts) } else { Tally::default() }))
}

/// A side condition has no verdict.
fn tally<C: Calculus>(calculus: &mut C, nodes: &[Node<C::Judgement>], verdicts: &[Option<Verdict>]) -> Tally {
    let is_relation = |calculus: &C, node: &Node<_>| node.read().is_some_and(|own| calculus.is_relation(own));
    // Each node that is about the goal, with whether it rests on a fault.
    let (mut tally, mut pending) = (Tally::default(), vec![(0, false)]);
    while let Some((index, follows_fault)) = pending.pop() {
        limits::checkpoint();
        let (node, Some(verdict)) = (&nodes[index], verdicts[index]) else { continue };
        let follows_fault = follows_fault || node.is_unfounded.get();
        let spoils = follows_fault || verdict != Verdict::Right;
        if gets_somewhere(calculus, nodes, index) {
            tally.add(verdict, follows_fault);
            tally.aside +=
                usize::from(!spoils && is_relation(calculus, node) && !is_relation(calculus, &nodes[0]));
        }
        let is_padding =
            |child: usize| node.is_idle() && nodes[child].read().is_some_and(|own| calculus.is_trivial(own));
        pending
            .extend(node.children.iter().filter(|child| !is_padding(**child)).map(|child| (*child, spoils)));
    }
    tally
}

fn read_nodes<'a, C: Calculus>(
    calculus: &mut C,
    entries: &'a [Entry],
) -> Result<Vec<Node<'a, C::Judgement>>> {
    let (mut nodes, mut path): (Vec<Node<_>>, Vec<usize>) = (Vec::new(), Vec::new());
    for (index, entry) in entries.iter().enumerate() {
        while path.pop_if(|last| entries[*last].indent >= entry.indent).is_some() {}
        let parent = path.last().copied();
        let readable =
            parent.and_then(|parent| nodes[parent].read().map_or(nodes[parent].readable, |_| Some(parent)));
        let (children, judgement, rule, is_unfounded) = Default::default();
        let mut node = Node { entry, parent, readable, children, judgement, rule, is_unfounded };
        if !entry.is_gap() && !node.is_side_condition() {
            node.judgement =
                Some(match calculus.read(&entry.body, readable.and_then(|at| nodes[at].read())) {
                    Err(error) if error.is_cutoff() => return Err(error),
                    outcome => outcome.map_err(Fault::syntax),
                });
        }
        node.rule = node
            .read()
            .zip(entry.rule.as_ref())
            .and_then(|(own, name)| named(&calculus.rules(own), name.text()));
        parent.into_iter().for_each(|parent| nodes[parent].children.push(index));
        path.extend((!node.is_side_condition()).then_some(index));
        nodes.push(node);
    }
    Ok(nodes)
}

/// The thesis puts primes on the rules that it states again.
fn named(rules: &[&'static Rule], name: &str) -> Option<&'static Rule> {
    let name = name.replace(['’', '′'], "'").replace(['″', '”'], "''").replace(['(', ')'], "");
    let loosely = |name: &str| rules.iter().copied().find(|rule| rule.is_called(name));
    rules
        .iter()
        .copied()
        .find(|rule| rule.name == name)
        .or_else(|| loosely(&name))
        .or_else(|| loosely(name.trim_end_matches('\'')))
}

fn ancestors<'n, J>(nodes: &'n [Node<J>], index: usize) -> impl Iterator<Item = &'n Node<'n, J>> {
    std::iter::successors(nodes[index].readable, |at| nodes[*at].readable).map(|at| &nodes[at])
}

fn gets_somewhere<C: Calculus>(calculus: &mut C, nodes: &[Node<C::Judgement>], index: usize) -> bool {
    let (name, Some(own)) = (nodes[index].rule.map_or("", |rule| rule.name), nodes[index].read()) else {
        return true;
    };
    let mut repeats =
        |ancestor: &Node<_>| ancestor.read().is_some_and(|other| calculus.have_one_goal(own, other));
    // Below an idle rule the judgement has not been paid for yet.
    let mut paid = ancestors(nodes, index).filter(|node| !node.is_idle());
    !nodes[index].is_idle() && (name == "Asm" || !paid.any(&mut repeats))
}

fn judge<C: Calculus>(calculus: &mut C, nodes: &[Node<C::Judgement>], index: usize) -> Checked {
    let node = &nodes[index];
    let judgement = node.judgement.as_ref().expect("it is no gap").as_ref().map_err(Fault::clone)?;
    let (conditions, premises): (Vec<_>, Vec<_>) =
        node.children.iter().map(|child| &nodes[*child]).partition(|child| child.is_side_condition());
    let path = OnceCell::new();
    let ancestor = |distance: usize| {
        let node = match distance {
            0 => &nodes[node.readable?],
            _ => *path.get_or_init(|| Vec::from_iter(ancestors(nodes, index))).get(distance)?,
        };
        Some((node.read()?, node.rule))
    };
    let setting = Setting {
        place: node.entry.rule.as_ref().unwrap_or(&node.entry.body).span(),
        written: premises.iter().filter_map(|premise| premise.read()).collect(),
        has_gap: premises.iter().any(|premise| premise.read().is_none()),
        ancestors: &ancestor,
    };
    let failure = match node.rule.map(|rule| matching(calculus, rule, judgement, &setting)) {
        Some(Ok(unfounded)) => {
            calculus.accept(judgement);
            let readable = premises.iter().filter(|premise| premise.read().is_some()).enumerate();
            readable.for_each(|(position, premise)| premise.is_unfounded.set(unfounded.contains(&position)));
            return conditions
                .iter()
                .try_for_each(|side| side_condition(calculus, &side.entry.body, judgement));
        }
        Some(Err(fault @ (Fault::Undecided(_) | Fault::Cutoff(_)))) => return Err(fault),
        other => other.and_then(Result::err),
    };
    // Even where no rule is named, the one that fits tells the premises what they are about.
    let (rules, mut fitting) = (calculus.rules(judgement), None);
    // Above a gap an idle rule fits anything, so it is no better name.
    let is_other = |rule: &Rule, named: &Rule| {
        named.name != rule.name && !(setting.has_gap && IDLE_RULES.contains(&rule.name))
    };
    for &rule in rules.iter().filter(|rule| node.rule.is_none_or(|named| is_other(rule, named))) {
        match matching(calculus, rule, judgement, &setting) {
            Err(fault @ Fault::Cutoff(_)) => return Err(fault),
            Err(_) => continue,
            Ok(_) => fitting = Some(rule),
        }
        break;
    }
    let Some(name) = &node.entry.rule else {
        return Err(Reason::Syntax
            .at(setting.place, "this judgement names no rule: end it in `by RULE`, or in `by ?`"));
    };
    match (node.rule, fitting, failure) {
        _ if node.entry.is_by("?") => Ok(()),
        (Some(named), Some(fitting), _) => {
            let message =
                format!("{} is for {}, but this is {}", named.name, named.situation, fitting.situation);
            Err(Reason::Rule.at(name.span(), message))
        }
        (_, _, Some(fault)) => Err(fault),
        (_, fitting, None) => {
            let near = wording::nearest(name.text(), rules.iter().map(|rule| rule.name));
            let advice = near.map(|near| format!("; did you mean {near}?"));
            let advice =
                advice.or(fitting.map(|rule| format!("; this is {}", rule.situation))).unwrap_or_default();
            let message = format!("this language has no rule {} for this judgement{advice}", name.brief());
            Err(if fitting.is_some() { Reason::Rule } else { Reason::Result }.at(name.span(), message))
        }
    }
}

fn side_condition<C: Calculus>(calculus: &mut C, text: &Passage, beside: &C::Judgement) -> Checked {
    calculus.side_condition(text, beside).map_err(|fault| match fault {
        Fault::Wrong { reason, place, message } => {
            reason.at(place, format!("in the side condition `{}`: {message}", text.brief()))
        }
        other => other,
    })
}

/// Tries the ways in which the premises can be those of `rule`. If none works, the first has the fault.
/// Returns the positions of the unfounded premises.
fn matching<C: Calculus>(
    calculus: &mut C,
    rule: &'static Rule,
    judgement: &C::Judgement,
    setting: &Setting<C::Judgement>,
) -> Checked<Vec<usize>> {
    let (mut least, mut first) = (Vec::new(), None);
    for _ in 0..MOST_MATCHINGS {
        let mut premises = Premises::new(rule, setting, least);
        match calculus.apply(rule, judgement, &mut premises).and_then(|()| premises.finish()) {
            Err(fault @ Fault::Wrong { .. }) => _ = first.get_or_insert(fault),
            outcome => return outcome.map(|()| premises.unfounded),
        }
        least = premises.choices;
        match least.last_mut() {
            Some(last) => *last += 1,
            None => break,
        }
    }
    Err(first.expect("each try has failed"))
}
