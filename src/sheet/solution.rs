//! oolam's own solution to an exercise in written work.
//!
//! The marker takes the goal from the first entry of this solution, and counts credit against its length. To get it,
//! the exercise's command is run, and its result is printed as a student would write it. `read_back` then reads that
//! text in the same way as any answer.

use super::excerpt::Excerpt;
use super::flaw::Flaw;
use super::question::{Question, QuestionParts};
use crate::marking::{Form, UnfinishedTrace, Work};
use crate::reply::{Content, Reply};
use crate::session::{FrontEnd, Session, Stream, WorkText};
use crate::source::{ErrorKind, Result};

/// How long oolam's own trace and tree may get.
const MOST_STEPS: usize = 1_000;
const MOST_NODES: usize = 100_000;

pub(super) struct Solution {
    pub work: Work,
    /// Whether `work` is a whole trace or tree. Otherwise it only states the goal.
    pub is_worked_out: bool,
}

/// A solution as text.
struct Printed {
    text: String,
    /// The form that an answer has to take.
    form: Form,
    is_worked_out: bool,
}

impl Printed {
    fn goal_only(goal: &str, form: Form) -> Printed {
        Printed { text: goal.into(), form, is_worked_out: false }
    }
}

/// Runs the phrases of an `exercise` block, and solves its last command.
pub(super) fn solve(block: &Excerpt, session: &mut Session) -> Result<Solution, Flaw> {
    let QuestionParts { preparation, command } = QuestionParts::of(block);
    preparation.run_quietly(session)?;
    let question = Question::read(&command, session)?;
    session.settings.max_shown = if matches!(question, Question::Steps) { MOST_STEPS } else { MOST_NODES };
    session.forget_proof();
    let printed = match question {
        Question::Steps => solve_steps(&command, session)?,
        Question::Tree => solve_tree(&command, session)?,
        Question::Type => solve_type(&command, session)?,
        Question::TreeOfTriple { triple } => solve_tree_of_triple(&command, triple, session)?,
        Question::Invariants { triple } => state_triple(&command, triple, session)?,
    };
    read_back(&printed, &command, session)
}

/// A term that gets stuck or diverges makes the command fail, but its trace is a solution all the same.
fn solve_steps(command: &Excerpt, session: &mut Session) -> Result<Printed, Flaw> {
    let outcome = command.run_quietly(session);
    match print_last_proof(command, session) {
        Ok(trace) => Ok(trace),
        // If the command has failed, its own error says best why there is no trace.
        Err(flaw) => Err(outcome.err().unwrap_or(flaw)),
    }
}

fn solve_tree(command: &Excerpt, session: &mut Session) -> Result<Printed, Flaw> {
    command.run_quietly(session)?;
    print_last_proof(command, session)
}

fn solve_type(command: &Excerpt, session: &mut Session) -> Result<Printed, Flaw> {
    let mut keeper = TypeKeeper::default();
    command.run(session, &mut keeper)?;
    match keeper.printed_type {
        Some(printed_type) => Ok(Printed::goal_only(&printed_type, Form::Result)),
        None => Err(Flaw::at(command.first_line, "this has no type to ask for")),
    }
}

fn solve_tree_of_triple(command: &Excerpt, triple: &str, session: &mut Session) -> Result<Printed, Flaw> {
    let goal = Printed::goal_only(triple, Form::Tree);
    match command.run_quietly(session) {
        Ok(()) => Ok(print_last_proof(command, session).unwrap_or(goal)),
        Err(flaw) if may_lack_invariants(&flaw) => Ok(goal),
        Err(flaw) => Err(flaw),
    }
}

/// The command runs only to find faults in the triple, such as a syntax error.
fn state_triple(command: &Excerpt, triple: &str, session: &mut Session) -> Result<Printed, Flaw> {
    if let Err(flaw) = command.run_quietly(session)
        && !may_lack_invariants(&flaw)
    {
        return Err(flaw);
    }
    Ok(Printed::goal_only(triple, Form::Result))
}

/// The invariants are the student's to find, so a triple that fails for want of them is no flaw of the sheet.
fn may_lack_invariants(flaw: &Flaw) -> bool {
    matches!(flaw.kind, ErrorKind::MissingAnnotation | ErrorKind::Unproved)
}

/// The trace or tree that `command` has just made, as `:answer` would print it.
fn print_last_proof(command: &Excerpt, session: &mut Session) -> Result<Printed, Flaw> {
    match session.within_limits(|session| session.last_proof_as_work(UnfinishedTrace::WriteAsFarAsItGoes)) {
        Ok(WorkText { form, text }) => Ok(Printed { text, form, is_worked_out: true }),
        Err(error) => Err(command.flaw(error, session)),
    }
}

/// Reads the printed solution as written work.
fn read_back(printed: &Printed, command: &Excerpt, session: &mut Session) -> Result<Solution, Flaw> {
    // A goal is one entry even if it has several lines, and `Form::Result` reads it so.
    let read_as = if printed.is_worked_out { printed.form } else { Form::Result };
    let outcome = session.within_limits(|session| {
        Work::read(&printed.text, command.first_line, &session.notation(), Some(read_as))
    });
    let mut work = outcome.map_err(|error| command.flaw(error, session))?;
    work.form = printed.form;
    Ok(Solution { work, is_worked_out: printed.is_worked_out })
}

/// A front end that shows nothing, and keeps the type that a command gives.
#[derive(Default)]
struct TypeKeeper {
    printed_type: Option<String>,
}

impl FrontEnd for TypeKeeper {
    fn shows_text(&self) -> bool {
        false
    }

    fn print(&mut self, _: Stream, _: &str) {}

    fn conclude(&mut self, reply: &Reply, _: &Session) -> Result<()> {
        if let Content::Type { ty: Some(ty), shown, context } = &reply.content {
            // Where there is a context, `shown` includes it, but only the type is asked for.
            let wanted = if context.is_some() { ty } else { shown };
            self.printed_type = Some(wanted.flat(false));
        }
        Ok(())
    }
}
