//! Sets an exercise up in a session of its own, and grades one answer to it.

use super::grades::{Grade, Standing};
use super::parse::{Excerpt, Exercise, Flaw, Sheet};
use super::program;
use crate::host::{Host, Sandbox};
use crate::limits::Interrupt;
use crate::marking::{self, Form, Tally, Verdict, Work};
use crate::reply::{Content, Reply};
use crate::session::{FrontEnd, Input, Session, StopAt, Stream};
use crate::settings::Settings;
use crate::source::{Diagnostic, ErrorKind, Origin, Result};
use std::{path::PathBuf, rc::Rc};

/// How long oolam's own trace and tree may get.
const MOST_STEPS: usize = 1_000;
const MOST_NODES: usize = 100_000;

/// A sheet, and the terms on which its answers run.
pub(crate) struct Examination<'a> {
    pub sheet: &'a Sheet,
    /// Where the files lie that a `given` block loads.
    pub directory: PathBuf,
    pub settings: Settings,
    pub host: Rc<dyn Host>,
    pub interrupt: Interrupt,
    /// The sheet's own answers are the teacher's, and say how long a solution is, and whether it diverges.
    pub has_model_answers: bool,
}

/// Shows nothing, and keeps the type that a command gives.
#[derive(Default)]
pub(super) struct Quiet {
    ty: Option<String>,
}

impl FrontEnd for Quiet {
    fn shows_text(&self) -> bool {
        false
    }

    fn print(&mut self, _: Stream, _: &str) {}

    fn conclude(&mut self, reply: &Reply, _: &Session) -> Result<()> {
        if let Content::Type { ty: Some(ty), shown, context } = &reply.content {
            self.ty = Some(if context.is_some() { ty } else { shown }.flat(false));
        }
        Ok(())
    }
}

impl Excerpt {
    pub(super) fn input(&self) -> Input<'_> {
        let origin = Origin::Script("sheet".into());
        Input { origin, first_line: self.first_line, stop_at: StopAt::Failure, ..Input::typed(&self.text) }
    }

    /// The line of an error that came of running it.
    pub(super) fn line_of(&self, error: &Diagnostic, session: &Session) -> usize {
        let source = error
            .span()
            .and_then(|span| session.sources.source_of(span))
            .filter(|source| source.text == self.text);
        let position = source.and(error.span()).and_then(|span| session.sources.position(span));
        position.map_or(self.first_line, |position| position.line)
    }

    pub(super) fn flaw(&self, error: Diagnostic, session: &Session) -> Flaw {
        Flaw { kind: error.kind, ..Flaw::at(self.line_of(&error, session), &error.message) }
    }

    pub(super) fn run(&self, session: &mut Session, front_end: &mut Quiet) -> Result<(), Flaw> {
        let failure = session.feed(self.input(), front_end).failure;
        session.end_dialogue(front_end);
        failure.map_or(Ok(()), |error| Err(self.flaw(error, session)))
    }

    /// Cuts it before its last command.
    pub(super) fn before_and_command(&self) -> [Excerpt; 2] {
        let lines = Vec::from_iter(self.text.split_inclusive('\n'));
        let last = lines
            .iter()
            .rposition(|line| line.trim_start().starts_with(':') && !line.trim_start().starts_with("::"))
            .unwrap_or(0);
        [(0, &lines[..last]), (last, &lines[last..])]
            .map(|(skipped, part)| Excerpt { text: part.concat(), first_line: self.first_line + skipped })
    }
}

/// What oolam makes of an exercise.
struct Solution {
    work: Work,
    /// Otherwise it only has the goal.
    is_worked_out: bool,
}

impl Examination<'_> {
    /// After the `given` blocks above the exercise, which may read files. Nothing later can.
    pub(super) fn session(&self, exercise: &Exercise) -> Result<Session, Flaw> {
        let mut session = Session::hosted(
            self.settings.clone(),
            Rc::new(Sandbox::reading(self.host.clone())),
            self.interrupt.clone(),
        );
        session.directory = self.directory.clone();
        self.sheet.given[..exercise.given]
            .iter()
            .try_for_each(|given| given.run(&mut session, &mut Quiet::default()))?;
        session.host = Rc::new(Sandbox::new(self.host.clone()));
        session.settings.strategy = exercise.strategy.unwrap_or(session.settings.strategy);
        Ok(session)
    }

    /// Without an answer, this still finds the flaws of the exercise.
    pub fn grade(&self, exercise: &Exercise, answer: Option<&Excerpt>) -> Result<Grade, Flaw> {
        let mut session = self.session(exercise)?;
        // An answer that was typed into the page has not been through the reader of sheets.
        let answer = answer.map(Excerpt::unwrapped);
        let answer = answer.as_ref().filter(|answer| !answer.is_blank());
        if exercise.is_program() {
            return self.grade_program(exercise, answer, &mut session);
        }
        let solution = solve(&exercise.question, &mut session)?;
        let Some(answer) = answer else { return Ok(Grade::missing(exercise)) };
        let style = session.settings.style();
        let graded = session.within_limits(|session| {
            let Some(work) = solution.read_answer(answer, session)? else {
                return Ok(Grade::missing(exercise));
            };
            let model = self.model(exercise, &solution, session)?;
            let conditions = conditions(exercise, &solution, model.as_ref());
            let marking = session.mark(&work, Some(conditions))?;
            let verdict = marking.verdict();
            let share = match (verdict, solution.work.form) {
                (Verdict::Right, _) => 1.0,
                (_, Form::Result) => 0.0,
                _ => marking.credit(solution.tally(conditions, session)?.unwrap_or(marking.tally)),
            };
            let feedback = marking.draw(style);
            session.settings.allowance.admit_output(feedback.chars().count())?;
            let doubt = marking.marks.iter().find(|mark| mark.verdict == Verdict::Undecided);
            let flag = doubt.map(|mark| match &mark.message {
                Some(why) => format!("line {} is undecided: {why}", mark.line),
                None => format!("line {} is undecided", mark.line),
            });
            let (score, standing) = (share * exercise.points, Standing::Marked(verdict));
            let outline = cfg!(feature = "web").then(|| marking.outline());
            Ok(Grade {
                score,
                standing,
                feedback,
                outline,
                flag,
                marks: marking.marks,
                ..Grade::missing(exercise)
            })
        });
        graded.or_else(|error| match error.kind {
            ErrorKind::Limit | ErrorKind::Internal => {
                Ok(Grade::abandoned(exercise, answer.first_line, error.message.clone()))
            }
            _ => Err(exercise.question.flaw(error, &session)),
        })
    }

    /// An indented line goes on with the phrase above, so a margin around a whole program is removed. Some programs
    /// only work with theirs, and so one that then fails is also graded as it is written.
    fn grade_program(
        &self,
        exercise: &Exercise,
        answer: Option<&Excerpt>,
        session: &mut Session,
    ) -> Result<Grade, Flaw> {
        let Some(answer) = answer else { return program::grade(exercise, None, session) };
        let moved = answer.without_margin(session.dialect());
        let grade = program::grade(exercise, Some(&moved), session)?;
        if grade.is_right() || grade.flag.is_some() || moved.text == answer.text {
            return Ok(grade);
        }
        let as_written = program::grade(exercise, Some(answer), &mut self.session(exercise)?)?;
        Ok(if as_written.score > grade.score { as_written } else { grade })
    }

    /// The teacher's own answer, if there is one.
    fn model(&self, exercise: &Exercise, solution: &Solution, session: &Session) -> Result<Option<Work>> {
        match &exercise.answer {
            Some(answer) if self.has_model_answers => solution.read_answer(answer, session),
            _ => Ok(None),
        }
    }
}

fn conditions<'a>(
    exercise: &Exercise,
    solution: &'a Solution,
    model: Option<&'a Work>,
) -> marking::Exercise<'a> {
    let Exercise { requires_rules, allows_shortcuts, strategy, .. } = *exercise;
    marking::Exercise { solution: &solution.work, model, requires_rules, allows_shortcuts, strategy }
}

impl Solution {
    /// `None` if the answer has only comments.
    fn read_answer(&self, answer: &Excerpt, session: &Session) -> Result<Option<Work>> {
        let work = Work::read(&answer.text, answer.first_line, &session.notation(), Some(self.work.form))?;
        Ok(Some(work).filter(|work| !work.is_empty()))
    }

    /// What the teacher's answer earns, or else oolam's own. `None` if there is neither.
    fn tally(&self, conditions: marking::Exercise, session: &Session) -> Result<Option<Tally>> {
        let work = match conditions.model {
            Some(model) => model,
            None if self.is_worked_out => &self.work,
            None => return Ok(None),
        };
        Ok(Some(session.mark(work, Some(conditions))?.tally))
    }
}

fn solve(question: &Excerpt, session: &mut Session) -> Result<Solution, Flaw> {
    let ([before, command], mut quiet) = (question.before_and_command(), Quiet::default());
    before.run(session, &mut Quiet::default())?;
    let line = command.text.trim_start().strip_prefix(':').unwrap_or_default();
    let argument = line.trim_start_matches(char::is_alphabetic);
    let name = session.command_name(&line[..line.len() - argument.len()]).unwrap_or_default();
    let is_triple = name == "verify"
        || (name == "derive"
            && session.settings.language.is_while()
            && argument.trim_start().starts_with(['{', '[']));
    if !["trace", "derive", "type", "join", "meet", "verify"].contains(&name) {
        return Err(Flaw::at(
            command.first_line,
            "an exercise holds `:trace`, `:derive`, `:type`, `:join`, `:meet`, `:verify`, or `:assert` lines",
        ));
    }
    session.settings.max_shown = if name == "trace" { MOST_STEPS } else { MOST_NODES };
    session.forget_proof();
    let outcome = command.run(session, &mut quiet);
    let own = session
        .within_limits(|session| session.last_work(false))
        .map_err(|error| command.flaw(error, session));
    let (form, text, is_worked_out) = match (name, outcome, own) {
        ("trace", _, Ok((form, text))) | ("derive", Ok(()), Ok((form, text))) => (form, text, true),
        // The invariants are the student's to find.
        (_, Ok(()) | Err(Flaw { kind: ErrorKind::MissingAnnotation | ErrorKind::Unproved, .. }), _)
            if is_triple =>
        {
            (if name == "verify" { Form::Result } else { Form::Tree }, argument.to_string(), false)
        }
        (_, Err(flaw), _) | ("trace" | "derive", _, Err(flaw)) => return Err(flaw),
        _ => (
            Form::Result,
            quiet.ty.ok_or_else(|| Flaw::at(command.first_line, "this has no type to ask for"))?,
            false,
        ),
    };
    let read = |session: &Session| {
        Work::read(
            &text,
            command.first_line,
            &session.notation(),
            Some(if is_worked_out { form } else { Form::Result }),
        )
    };
    let mut work = session.within_limits(read).map_err(|error| command.flaw(error, session))?;
    work.form = form;
    Ok(Solution { work, is_worked_out })
}
