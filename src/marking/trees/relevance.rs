//! Tells how much a premise has to do with the exercise, where no rule has asked for it.
//!
//! Below a wrong judgement a student could write any tree that they know by heart. So such a premise only counts as a
//! slip if it is made of the words of its conclusion, or is like a judgement of the solution. What is compared is its
//! *subject*, which is the `e` of `Γ ⊢ e :: τ` or of `e ⇓ v`, since all the judgements of a tree share much of the
//! rest.

use crate::marking::credit::{Ingredients, Likeness};
use crate::marking::reading::{BIG_STEP_SIGNS, Entry, Passage, TURNSTILES, Work};
use rustc_hash::FxHashMap;

pub(super) struct Relevance<'a> {
    solution: &'a Work,
    /// How near the root is to the goal. No premise is nearer to the exercise than that. A root that is the goal has
    /// `Slip`, since that is the nearest.
    likeness_of_root: Likeness,
    /// The subjects of the solution's judgements. `None` until they are needed, which for most answers is never.
    subjects_of_solution: Option<Vec<Ingredients>>,
    /// For each subject, how many more premises about it may earn something. This too is `None` until it is needed.
    allowances: Option<FxHashMap<String, usize>>,
}

impl<'a> Relevance<'a> {
    /// For a tree whose premises are those of the goal.
    pub fn new(solution: &'a Work) -> Relevance<'a> {
        Relevance { solution, likeness_of_root: Likeness::Slip, subjects_of_solution: None, allowances: None }
    }

    /// For a tree that proves `root` in place of the goal.
    pub fn with_other_root(solution: &'a Work, root: &Entry) -> Relevance<'a> {
        let mut relevance = Relevance::new(solution);
        if !root.is_gap() {
            let copy = ingredients_of_subject(&root.body, solution);
            let original = ingredients_of_subject(&solution.entries[0].body, solution);
            relevance.likeness_of_root = copy.likeness_as_copy(&original);
        }
        relevance
    }

    /// How near `premise` is to the exercise. Each call uses up some of the allowance for its subject.
    pub fn of_premise(&mut self, premise: &Entry, conclusion: &Entry) -> Likeness {
        // A gap is about nothing. Its own premises are tested in their turn.
        if premise.is_gap() {
            return self.likeness_of_root;
        }
        if !self.use_allowance(&premise.body) {
            return Likeness::Unrelated;
        }
        let subject = ingredients_of_subject(&premise.body, self.solution);
        let whole_conclusion = Ingredients::of(conclusion.body.text(), self.solution.dialect);
        if subject.has_most_words_from(&whole_conclusion) {
            return self.likeness_of_root;
        }
        self.likeness_to_solution(&subject).min(self.likeness_of_root)
    }

    /// How near a subject comes to that of any judgement of the solution.
    fn likeness_to_solution(&mut self, subject: &Ingredients) -> Likeness {
        let solution = self.solution;
        let subjects_of_solution = self.subjects_of_solution.get_or_insert_with(|| {
            solution.passages().map(|judgement| ingredients_of_subject(judgement, solution)).collect()
        });
        let likenesses = subjects_of_solution.iter().map(|wanted| subject.likeness_as_result(wanted));
        likenesses.max().unwrap_or(Likeness::Unrelated)
    }

    /// Whether one more premise about the subject of `judgement` may earn something. As many may as the solution has
    /// about it, or one if the solution has none. So copies of one premise do not pay.
    fn use_allowance(&mut self, judgement: &Passage) -> bool {
        let allowances = self.allowances.get_or_insert_with(|| count_subjects(self.solution));
        let allowance = allowances.entry(subject_without_blanks(judgement)).or_insert(1);
        if *allowance == 0 {
            return false;
        }
        *allowance -= 1;
        true
    }
}

/// How many judgements of the solution are about each subject.
fn count_subjects(solution: &Work) -> FxHashMap<String, usize> {
    let mut counts = FxHashMap::default();
    for judgement in solution.passages() {
        *counts.entry(subject_without_blanks(judgement)).or_default() += 1;
    }
    counts
}

fn subject_without_blanks(judgement: &Passage) -> String {
    subject(judgement).text().split_whitespace().collect()
}

/// `judgement` is in the language of `solution`.
fn ingredients_of_subject(judgement: &Passage, solution: &Work) -> Ingredients {
    Ingredients::of(subject(judgement).text(), solution.dialect)
}

/// What a judgement is about: the `e` of `e ⇓ v` or of `Γ ⊢ e :: τ`, and otherwise all of it.
fn subject(judgement: &Passage) -> Passage {
    if let Some((term, _)) = judgement.split(BIG_STEP_SIGNS) {
        return term;
    }
    let Some((_, claim)) = judgement.split(TURNSTILES) else { return judgement.clone() };
    if let Some((term, _)) = claim.splits(&["::"]).last() {
        return term;
    }
    // The typing may be written `e : τ`. The colons in a term, as in `λx: <m: int>. e`, mostly touch their names.
    for (term, _) in claim.splits(&[":"]) {
        let has_blank_before_colon = claim.text()[term.text().len()..].starts_with(' ');
        if has_blank_before_colon {
            return term;
        }
    }
    claim
}
