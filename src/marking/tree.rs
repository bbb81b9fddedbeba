//! Marks a derivation, each judgement by its rule from the student's own premises.

use super::credit;
use super::marker::{Marker, mark_abbreviation};
use super::nodes::{Node, ancestors, is_assumption, is_idle, read_nodes};
use super::premises::{Mismatch, Neighbours, WrittenPremise};
use super::tree_credit::{self, MarkedTree, Root, TreeCredit};
use super::{Checked, Exercise, Fault, Marking, Passage, Premises, Reason, Task, Wording, rule_names};
use crate::limits;
use crate::proof::Rule;
use crate::source::{Result, Span, wording};
use std::cell::OnceCell;

pub(crate) trait Calculus: Wording {
    type Judgement;

    /// `parent` is the nearest judgement below it that could be read.
    fn read(&mut self, text: &Passage, parent: Option<&Self::Judgement>) -> Result<Self::Judgement>;

    /// Reads what an exercise asks for, before the work.
    fn read_goal(&mut self, text: &Passage) -> Result<Self::Judgement> {
        self.read(text, None)
    }

    /// Those that this language has for a judgement of this kind.
    fn rules(&self, judgement: &Self::Judgement) -> Vec<Rule>;

    /// Checks the judgement as the conclusion of `rule`, and takes the premises that the rule has.
    ///
    /// A rule may also store in each premise what that is judged in, such as the binders of a typing. What counts is
    /// the last rule that was tried on the conclusion.
    fn apply(
        &mut self,
        rule: Rule,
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

pub(crate) fn mark_tree<C: Calculus>(calculus: &mut C, task: Task) -> Result<Marking> {
    if let Some(faulty) = &task.work.faulty_abbreviation {
        return mark_abbreviation(task.work, faulty);
    }
    let goal = task.exercise.map(|_| calculus.read_goal(task.goal())).transpose()?;
    let nodes = read_nodes(calculus, &task.work.entries)?;
    let mut tree = Tree { calculus, nodes, exercise: task.exercise };
    let mut root = Root::Copied;
    let mut marker = Marker::new(task.work);
    let mut verdicts = vec![None; tree.nodes.len()];
    for (index, verdict) in verdicts.iter_mut().enumerate() {
        limits::checkpoint();
        if tree.nodes[index].is_side_condition() {
            continue;
        }
        let mut checked = tree.judge(index);
        if let Some(goal) = goal.as_ref().filter(|_| index == 0)
            && let Some(fault) = tree.difference_from(goal)
        {
            root = tree.put_goal_at_root(task.goal())?;
            checked = Err(fault);
        }
        let entry = &tree.nodes[index].entry;
        match checked {
            _ if index > 0 && tree.nodes[index].parent.is_none() => {
                let message = "a tree has one root, and each premise is indented further than its conclusion";
                marker.add(&entry.extent, Err(Reason::Syntax.at(entry.body.span(), message)))?
            }
            _ if entry.is_gap() => marker.leave_open(&entry.extent, None),
            Ok(()) if entry.is_by("?") => marker.leave_open(&entry.extent, None),
            checked => marker.add(&entry.extent, checked)?,
        }
        *verdict = Some(marker.last().verdict);
    }
    let Some(Exercise { solution, .. }) = task.exercise else { return Ok(marker.finish()) };
    let marked = MarkedTree { nodes: &tree.nodes, verdicts: &verdicts, root, solution };
    let TreeCredit { tally, first_stray } = tree_credit::count(tree.calculus, &marked);
    let line_of = |index: usize| task.work.line_at(tree.nodes[index].entry.extent.start);
    let remarks = Vec::from_iter(first_stray.map(line_of).map(credit::remark_on_stray_entry));
    Ok(Marking { remarks, tally, ..marker.finish() })
}

struct Tree<'a, C: Calculus> {
    calculus: &'a mut C,
    nodes: Vec<Node<C::Judgement>>,
    exercise: Option<Exercise<'a>>,
}

/// A rule that gives a judgement from its premises.
struct Application {
    rule: Rule,
    /// The positions of the premises that could have been about anything, since they depend on a gap.
    unfounded: Vec<usize>,
}

impl<C: Calculus> Tree<'_, C> {
    /// Why the root is not the goal, if it is not.
    fn difference_from(&mut self, goal: &C::Judgement) -> Option<Fault> {
        let place = self.nodes[0].entry.body.span();
        match &self.nodes[0].judgement {
            Some(Ok(root)) if self.calculus.have_one_goal(goal, root) => None,
            Some(Err(fault)) => Some(fault.clone()),
            Some(Ok(_)) | None => Some(Reason::Result.at(place, "this is not the goal of the exercise")),
        }
    }

    /// Lets the goal stand for a root that is miscopied, if the premises are the goal's. Otherwise they keep the
    /// root that they have, so that a slip which they repeat is still one mistake.
    fn put_goal_at_root(&mut self, goal: &Passage) -> Result<Root> {
        let goal = self.calculus.read(goal, None)?;
        let rules = self.calculus.rules(&goal);
        let named = self.nodes[0].entry.rule.as_ref().and_then(|name| rule_names::find(&rules, name.text()));
        let own = self.nodes[0].judgement.replace(Ok(goal));
        let own_rule = std::mem::replace(&mut self.nodes[0].rule, named);
        if self.judge(0).is_ok() && self.nodes[0].rule.is_some() {
            for child in self.nodes[0].children.clone() {
                self.nodes[child].readable_ancestor = Some(0);
            }
            return Ok(Root::Miscopied);
        }
        self.nodes[0].judgement = own;
        self.nodes[0].rule = own_rule;
        // The premises hold what the goal has stored in them, so their own root has to be the last that is tried.
        _ = self.judge(0);
        Ok(Root::Other)
    }

    /// A gap passes.
    fn judge(&mut self, index: usize) -> Checked {
        let Some(Application { rule, unfounded }) = self.application(index)? else { return Ok(()) };
        self.nodes[index].rule = Some(rule);
        let children = self.nodes[index].children.clone();
        let premises = Vec::from_iter(children.iter().filter(|child| self.nodes[**child].parsed().is_some()));
        for (position, premise) in premises.into_iter().enumerate() {
            self.nodes[*premise].is_unfounded = unfounded.contains(&position);
        }

        let node = &self.nodes[index];
        let judgement = node.parsed().expect("a rule has given it");
        self.calculus.accept(judgement);
        for condition in
            children.iter().map(|child| &self.nodes[*child]).filter(|child| child.is_side_condition())
        {
            side_condition(self.calculus, &condition.entry.body, judgement)?;
        }
        if node.entry.rule.is_none() && self.exercise.is_some_and(|exercise| exercise.requires_rules) {
            let message = "the judgement is right, but this exercise wants its rule too";
            return Err(Reason::Rule.at(node.entry.body.span(), message));
        }
        Ok(())
    }

    /// `None` for a gap, and for `by ?`.
    fn application(&mut self, index: usize) -> Checked<Option<Application>> {
        let nodes = &self.nodes;
        let node = &nodes[index];
        let Some(judgement) = &node.judgement else { return Ok(None) };
        let judgement = judgement.as_ref().map_err(Fault::clone)?;
        let path = OnceCell::new();
        let ancestor = |distance: usize| {
            let node = match distance {
                0 => &nodes[node.readable_ancestor?],
                _ => *path.get_or_init(|| Vec::from_iter(ancestors(nodes, index))).get(distance)?,
            };
            Some((node.parsed()?, node.rule))
        };
        let premises =
            node.children.iter().map(|child| &nodes[*child]).filter(|child| !child.is_side_condition());
        let written = premises.clone().filter_map(|premise| {
            Some(WrittenPremise { judgement: premise.parsed()?, text: premise.entry.body.text() })
        });
        let place = node.entry.rule.as_ref().unwrap_or(&node.entry.body).span();
        let has_gap = premises.clone().any(|premise| premise.parsed().is_none());
        let neighbours = Neighbours::new(place, written.collect(), has_gap, &ancestor);
        let mut trial = Trial { calculus: &mut *self.calculus, judgement, neighbours };
        match (&node.entry.rule, node.rule) {
            (None, _) => trial.by_any_rule().map(Some),
            (Some(name), Some(named)) => trial.by_named_rule(named, name.span()).map(Some),
            // Even where no rule is named, the one that fits has to store in the premises what they are judged in.
            (Some(_), None) if node.entry.is_by("?") => trial.first_fitting(|_| true).map(|_| None),
            (Some(name), None) => Err(trial.unknown_name(name)),
        }
    }
}

/// Tries rules on one judgement and its premises.
struct Trial<'a, C: Calculus> {
    calculus: &'a mut C,
    judgement: &'a C::Judgement,
    neighbours: Neighbours<'a, C::Judgement>,
}

impl<C: Calculus> Trial<'_, C> {
    fn apply(&mut self, rule: Rule) -> Result<Application, Mismatch> {
        let outcome = self
            .neighbours
            .try_matchings(rule, |premises| self.calculus.apply(rule, self.judgement, premises));
        outcome.map(|unfounded| Application { rule, unfounded })
    }

    fn first_fitting(&mut self, is_candidate: impl Fn(Rule) -> bool) -> Checked<Option<Rule>> {
        for rule in self.calculus.rules(self.judgement).into_iter().filter(|rule| is_candidate(*rule)) {
            match self.apply(rule) {
                Ok(_) => return Ok(Some(rule)),
                Err(Mismatch { fault: cutoff @ Fault::Cutoff(_), .. }) => return Err(cutoff),
                Err(_) => {}
            }
        }
        Ok(None)
    }

    fn by_named_rule(&mut self, named: Rule, place: Span) -> Checked<Application> {
        let fault = match self.apply(named) {
            Err(Mismatch { fault: fault @ Fault::Wrong { .. }, .. }) => fault,
            outcome => return outcome.map_err(|mismatch| mismatch.fault),
        };
        // With a gap for its premise an idle rule fits anything, so it is no better name.
        let has_gap = self.neighbours.has_gap;
        let Some(fitting) =
            self.first_fitting(|rule| rule.name() != named.name() && !(has_gap && is_idle(rule)))?
        else {
            return Err(fault);
        };
        let [meant, actual] = [named, fitting].map(|rule| self.calculus.situation(rule));
        Err(Reason::Rule.at(place, format!("{} is for {meant}, but this is {actual}", named.name())))
    }

    fn unknown_name(&mut self, name: &Passage) -> Fault {
        let fitting = match self.first_fitting(|_| true) {
            Ok(fitting) => fitting,
            Err(cutoff) => return cutoff,
        };
        let rules = self.calculus.rules(self.judgement);
        let advice = match (wording::nearest(name.text(), rules.iter().map(|rule| rule.name())), fitting) {
            (Some(near), _) => format!("; did you mean {near}?"),
            (None, Some(fitting)) => format!("; this is {}", self.calculus.situation(fitting)),
            (None, None) => String::new(),
        };
        let reason = if fitting.is_some() { Reason::Rule } else { Reason::Result };
        reason
            .at(name.span(), format!("this language has no rule {} for this judgement{advice}", name.brief()))
    }

    /// For a judgement without `by`. If no rule gives it, the one that comes nearest explains the mistake.
    fn by_any_rule(&mut self) -> Checked<Application> {
        let mut rules = self.calculus.rules(self.judgement);
        // With a gap for its premise an idle rule fits anything, and would earn nothing.
        rules.sort_by_key(|rule| is_idle(*rule));
        let mut doubt = None;
        let mut near_misses = Vec::new();
        for rule in rules {
            match self.apply(rule) {
                Ok(application) => return Ok(application),
                Err(Mismatch { fault: cutoff @ Fault::Cutoff(_), .. }) => return Err(cutoff),
                Err(Mismatch { fault: undecided @ Fault::Undecided(_), .. }) => doubt = Some(undecided),
                Err(Mismatch { fault: Fault::Wrong { is_misfit: true, .. }, .. }) => {}
                Err(Mismatch { fault: Fault::Wrong { reason, .. }, taken }) => {
                    near_misses.push(NearMiss { rule, taken, is_miscounted: reason == Reason::Premises })
                }
            }
        }
        if let Some(undecided) = doubt {
            return Err(undecided);
        }
        // Of two that are as near, the earlier rule wins.
        let Some(nearest) = near_misses.iter().rev().max_by_key(|miss| miss.nearness()) else {
            return Err(Reason::Result.at(self.neighbours.place, "no rule gives this judgement"));
        };
        // It is tried once more, so that the premises keep what it stores in them.
        self.apply(nearest.rule)
            .map_err(|mismatch| mismatch.fault.introduced_by("no rule gives this judgement"))
    }
}

/// A rule that is for the form of a judgement, but does not give it.
struct NearMiss {
    rule: Rule,
    /// How many of the premises it could use.
    taken: usize,
    /// It needs more premises, or fewer.
    is_miscounted: bool,
}

impl NearMiss {
    /// Of two rules that use as many premises, one that is for any judgement at all says less about the mistake,
    /// and so does one that has another number of premises.
    fn nearness(&self) -> impl Ord {
        (self.taken, !is_idle(self.rule) && !is_assumption(self.rule), !self.is_miscounted)
    }
}

fn side_condition<C: Calculus>(calculus: &mut C, text: &Passage, beside: &C::Judgement) -> Checked {
    let lead = || format!("in the side condition `{}`", text.brief());
    calculus.side_condition(text, beside).map_err(|fault| fault.introduced_by(&lead()))
}
