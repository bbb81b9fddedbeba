//! Grades written work: steps, a tree, a type or a triple.
//!
//! The marker judges each entry of the answer. A right answer gets all the points. Any other gets a share, by how much
//! of a whole solution it has right.

use super::excerpt::Excerpt;
use super::exercise::Exercise;
use super::grades::{Grade, Standing};
use super::solution::Solution;
use crate::marking::{self, Form, Mark, Marking, Tally, Verdict, Work};
use crate::session::Session;
use crate::source::Result;

/// `model_answer` is the teacher's own answer, if there is one.
pub(super) fn grade(
    exercise: &Exercise,
    solution: &Solution,
    model_answer: Option<&Excerpt>,
    answer: &Excerpt,
    session: &Session,
) -> Result<Grade> {
    let Some(work) = read_answer(answer, solution, session)? else {
        return Ok(Grade::missing(exercise));
    };
    let model = match model_answer {
        Some(model_answer) => read_answer(model_answer, solution, session)?,
        None => None,
    };
    let conditions = marking::Exercise {
        solution: &solution.work,
        teachers_answer: model.as_ref(),
        requires_rules: exercise.requires_rules,
        allows_shortcuts: exercise.allows_shortcuts,
        strategy: exercise.strategy,
    };
    let marking = session.mark(&work, Some(conditions))?;
    let share = share_of_points(&marking, solution, conditions, session)?;
    let feedback = marking.draw(session.settings.style());
    session.settings.allowance.admit_output(feedback.chars().count())?;
    Ok(Grade {
        score: share * exercise.points,
        standing: Standing::Marked(marking.verdict()),
        feedback,
        outline: if cfg!(feature = "web") { Some(marking.outline()) } else { None },
        flag: flag_for_undecided(&marking.marks),
        marks: marking.marks,
        ..Grade::missing(exercise)
    })
}

/// Reads the answer in the form that the solution has. Returns `None` if it holds only comments.
fn read_answer(answer: &Excerpt, solution: &Solution, session: &Session) -> Result<Option<Work>> {
    let work = Work::read(&answer.text, answer.first_line, &session.notation(), Some(solution.work.form))?;
    Ok(if work.is_empty() { None } else { Some(work) })
}

/// A number from 0 to 1.
fn share_of_points(
    marking: &Marking,
    solution: &Solution,
    conditions: marking::Exercise,
    session: &Session,
) -> Result<f64> {
    if marking.verdict() == Verdict::Right {
        return Ok(1.0);
    }
    // A type or a triple is a single entry, so no part of it can earn anything.
    if solution.work.form == Form::Result {
        return Ok(0.0);
    }
    // Without a whole solution to compare with, the answer is measured by its own size.
    let full_tally = tally_of_whole_solution(solution, conditions, session)?.unwrap_or(marking.tally);
    Ok(marking.credit(full_tally))
}

/// What the teacher's answer earns, or else oolam's own. Returns `None` if there is neither.
fn tally_of_whole_solution(
    solution: &Solution,
    conditions: marking::Exercise,
    session: &Session,
) -> Result<Option<Tally>> {
    let work = match conditions.teachers_answer {
        Some(model) => model,
        None if solution.is_worked_out => &solution.work,
        None => return Ok(None),
    };
    let marking = session.mark(work, Some(conditions))?;
    Ok(Some(marking.tally))
}

/// Tells the teacher of the first entry that the marker could call neither right nor wrong.
fn flag_for_undecided(marks: &[Mark]) -> Option<String> {
    let mark = marks.iter().find(|mark| mark.verdict == Verdict::Undecided)?;
    Some(match &mark.message {
        Some(why) => format!("line {} is undecided: {why}", mark.line),
        None => format!("line {} is undecided", mark.line),
    })
}
