//! Goes through the judgements of a tree from the root on, and gives each its mark.
//!
//! A judgement is right if a rule gives it from the premises that are written for it, and its side conditions hold.
//! In an exercise, the root also has to be the goal.

use super::calculus::Calculus;
use super::credit::{self, MarkedTree, Root};
use super::entries::{Content, ROOT, TreeEntry};
use super::layout::{named_rule, read_tree};
use super::matching::Application;
use super::neighbours::Neighbours;
use super::trial::Trial;
use crate::limits;
use crate::marking::credit::remark_on_stray_entry;
use crate::marking::fault::{Checked, Reason};
use crate::marking::marker::{Marker, mark_abbreviation};
use crate::marking::marks::Marking;
use crate::marking::task::Task;
use crate::marking::verdict::Verdict;
use crate::source::Result;

/// Marks the work of `task` as a tree of this calculus. Fails if marking is cut off, or if the goal cannot be read.
pub(crate) fn mark_tree<C: Calculus>(calculus: &mut C, task: Task) -> Result<Marking> {
    if let Some(faulty) = &task.work.faulty_abbreviation {
        return mark_abbreviation(task.work, faulty);
    }
    let goal = match task.exercise {
        Some(_) => Some(calculus.read_goal(task.goal())?),
        None => None,
    };
    let entries = read_tree(calculus, &task.work.entries)?;
    let mut tree = WrittenTree {
        calculus,
        task,
        goal,
        root: Root::Goal,
        verdicts: vec![None; entries.len()],
        entries,
        marker: Marker::new(task.work),
    };
    for index in 0..tree.entries.len() {
        limits::checkpoint();
        if !tree.entries[index].is_side_condition() {
            tree.mark(index)?;
        }
    }
    Ok(tree.finish())
}

/// A tree that has been marked up to some entry.
struct WrittenTree<'a, C: Calculus> {
    calculus: &'a mut C,
    task: Task<'a>,
    /// What the exercise asks for, if there is one.
    goal: Option<C::Judgement>,
    root: Root,
    entries: Vec<TreeEntry<C::Judgement>>,
    /// One for each entry that has been marked. A side condition never is.
    verdicts: Vec<Option<Verdict>>,
    marker: Marker<'a>,
}

impl<C: Calculus> WrittenTree<'_, C> {
    fn mark(&mut self, index: usize) -> Result<()> {
        let mut checked = self.check(index);
        if index == ROOT
            && let Err(fault) = self.check_that_root_is_goal()
        {
            self.root = self.try_goal_as_root()?;
            checked = Err(fault);
        }
        let TreeEntry { written, parent, .. } = &self.entries[index];
        if index != ROOT && parent.is_none() {
            let message = "a tree has one root, and each premise is indented further than its conclusion";
            self.marker.add(&written.extent, Err(Reason::Syntax.at(written.body.span(), message)))?;
        } else if written.is_gap() || (written.is_by("?") && checked.is_ok()) {
            self.marker.leave_open(&written.extent, None);
        } else {
            self.marker.add(&written.extent, checked)?;
        }
        self.verdicts[index] = Some(self.marker.last().verdict);
        Ok(())
    }

    fn check_that_root_is_goal(&mut self) -> Checked {
        let Some(goal) = &self.goal else { return Ok(()) };
        let root = &self.entries[ROOT];
        match &root.content {
            Content::Judgement(judgement) if self.calculus.have_same_goal(goal, judgement) => Ok(()),
            Content::Unreadable(fault) => Err(fault.clone()),
            Content::Judgement(_) | Content::Gap | Content::SideCondition => {
                Err(Reason::Result.at(root.written.body.span(), "this is not the goal of the exercise"))
            }
        }
    }

    /// Puts the goal in the place of a root that differs from it, and sees whether the premises fit the goal. If they
    /// do not, it puts the written root back. So a miscopied root is one mistake, whether or not the premises repeat
    /// it.
    fn try_goal_as_root(&mut self) -> Result<Root> {
        let goal = self.calculus.read(self.task.goal(), None)?;
        let root = &mut self.entries[ROOT];
        let rule_for_goal = named_rule(self.calculus, &root.written, &goal);
        let written_content = std::mem::replace(&mut root.content, Content::Judgement(goal));
        let written_rule = std::mem::replace(&mut root.rule, rule_for_goal);

        let premises_fit_goal = self.check(ROOT).is_ok() && self.entries[ROOT].rule.is_some();
        if premises_fit_goal {
            // The written root may have been unreadable.
            for child in self.entries[ROOT].children.clone() {
                self.entries[child].readable_ancestor = Some(ROOT);
            }
            return Ok(Root::MiscopiedGoal);
        }
        self.entries[ROOT].content = written_content;
        self.entries[ROOT].rule = written_rule;
        // The premises hold what the goal's rule has stored in them. Checking their own root again replaces that.
        self.check(ROOT).ok();
        Ok(Root::Other)
    }

    /// Checks an entry against its premises and side conditions. Nothing can be wrong with a gap.
    ///
    /// For the credit, it also notes which rule gives the entry, and which premises that rule has left unconstrained.
    fn check(&mut self, index: usize) -> Checked {
        let Some(application) = self.find_application(index)? else { return Ok(()) };
        self.entries[index].rule = Some(application.rule);
        for child in self.entries[index].children.clone() {
            self.entries[child].is_unconstrained = application.unconstrained.contains(&child);
        }

        let entry = &self.entries[index];
        let judgement = entry.judgement().expect("a rule has given it");
        self.calculus.accept(judgement);
        for &child in &entry.children {
            let child = &self.entries[child];
            if child.is_side_condition()
                && let Err(fault) = self.calculus.side_condition(&child.written.body, judgement)
            {
                return Err(
                    fault.introduced_by(&format!("in the side condition `{}`", child.written.body.brief()))
                );
            }
        }
        let requires_rules = self.task.exercise.is_some_and(|exercise| exercise.requires_rules);
        if requires_rules && entry.written.rule.is_none() {
            let message = "the judgement is right, but this exercise wants its rule too";
            return Err(Reason::Rule.at(entry.written.body.span(), message));
        }
        Ok(())
    }

    /// The rule that gives the entry from its premises. `None` if the student has left that open, by a gap or `by ?`.
    fn find_application(&mut self, index: usize) -> Checked<Option<Application>> {
        let entry = &self.entries[index];
        let judgement = match &entry.content {
            Content::Judgement(judgement) => judgement,
            Content::Unreadable(fault) => return Err(fault.clone()),
            Content::Gap | Content::SideCondition => return Ok(None),
        };
        let neighbours = Neighbours::of(&self.entries, index);
        let mut trial = Trial { calculus: &mut *self.calculus, judgement, neighbours };
        let name_after_by = &entry.written.rule;
        match (name_after_by, entry.rule) {
            (None, _) => trial.by_any_rule().map(Some),
            (Some(name), Some(named_rule)) => trial.by_named_rule(named_rule, name.span()).map(Some),
            (Some(_), None) if entry.written.is_by("?") => {
                // The rule that fits is still looked for, since the premises need the information that it leaves.
                trial.fitting_rule()?;
                Ok(None)
            }
            (Some(name), None) => Err(trial.unknown_name(name)),
        }
    }

    fn finish(self) -> Marking {
        let mut marking = self.marker.finish();
        let Some(exercise) = self.task.exercise else { return marking };
        let tree = MarkedTree { entries: &self.entries, verdicts: &self.verdicts, root: self.root };
        let credit = credit::count(self.calculus, &tree, exercise.solution);
        marking.tally = credit.tally;
        if let Some(index) = credit.first_stray {
            let line = self.task.work.line_at(self.entries[index].written.extent.start);
            marking.remarks.push(remark_on_stray_entry(line));
        }
        marking
    }
}
