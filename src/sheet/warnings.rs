//! Finds the slips in a sheet that do not keep it from being used, but would make its points unjust.

use super::complaints::Complaints;
use super::examine::{Examination, Quiet};
use super::parse::{Excerpt, Exercise, Flaw, KINDS};
use super::undefined::undefined_names;
use crate::lexer::UndefinedName;
use crate::markdown::Fence;
use crate::session::{Input, Session, StopAt};
use crate::source::{Diagnostic, ErrorKind, wording};

/// The assertions only run to be read, so they need not get far.
const MOST_STEPS: u64 = 1_000;

/// Words on a fence that sound as if its block were kept from the students.
const SECRETIVE_WORDS: &[&str] =
    &["hidden", "answer", "answers", "solution", "solutions", "secret", "lösung"];

impl Examination<'_> {
    /// In the order of their lines. An exercise that has a flaw gets none, since grading it reports that.
    pub fn warnings(&self) -> Vec<Flaw> {
        let mut warnings = self.secrets_in_sight();
        for exercise in &self.sheet.exercises {
            if !exercise.is_program() {
                warnings.extend(self.proved_as_it_stands(exercise));
            } else if exercise.answer.as_ref().is_none_or(Excerpt::is_blank) {
                // With a model answer, the assertions are tried for real.
                warnings.extend(self.hopeless_assertions(exercise).unwrap_or_default());
            }
        }
        warnings.sort_by_key(|warning| warning.line);
        warnings
    }

    fn secrets_in_sight(&self) -> Vec<Flaw> {
        let mut warnings = Vec::new();
        for (index, line) in self.sheet.lines.iter().enumerate() {
            let Some(fence) = line.as_deref().and_then(Fence::on) else { continue };
            let info = fence.info.to_lowercase();
            let is_secretive =
                info.split(|sign: char| !sign.is_alphabetic()).any(|word| SECRETIVE_WORDS.contains(&word));
            let names_exercise =
                info.split_whitespace().skip(1).any(|word| self.sheet.position_of(word).is_some());
            if !fence.is_of(KINDS) && (is_secretive || names_exercise) {
                let kind = wording::shorten(fence.info.trim(), 40);
                let problem = format!(
                    "a `{kind}` block is prose, and is handed out; `answer` and `hidden` blocks are not"
                );
                warnings.push(Flaw::at(index + 1, problem));
            }
        }
        warnings
    }

    fn proved_as_it_stands(&self, exercise: &Exercise) -> Option<Flaw> {
        let [before, command] = exercise.question.before_and_command();
        let mut session = self.session(exercise).ok()?;
        let name =
            command.text.trim_start().strip_prefix(':')?.split(|sign: char| !sign.is_alphabetic()).next()?;
        if session.command_name(name) != Some("verify") {
            return None;
        }
        before.run(&mut session, &mut Quiet::default()).ok()?;
        command.run(&mut session, &mut Quiet::default()).ok()?;
        let problem = format!(
            "the triple of `{}` is proved as it stands, so a copy of it gets full marks; \
             invariants and variants belong in the `answer` block",
            exercise.name
        );
        Some(Flaw::at(command.first_line, problem))
    }

    /// Those that no answer can pass.
    fn hopeless_assertions(&self, exercise: &Exercise) -> Result<Vec<Flaw>, Flaw> {
        let tests = exercise.tests()?;
        let blocks =
            Vec::from_iter(tests.iter().flat_map(|test| test.before_rerun.iter().chain([&test.phrases])));
        let mut session = self.session(exercise)?;
        session.settings.max_steps = Some(MOST_STEPS);
        let mut warnings = Vec::new();
        // In While, a variable needs no definition.
        if session.dialect().undefined_name != UndefinedName::StateVariable {
            for found in undefined_names(exercise, &blocks, &mut session) {
                let names = wording::listing(&exercise.defines, "and");
                let problem =
                    format!("`{}` is not defined, and an answer can define only {names}", found.name);
                warnings.push(hopeless(exercise, found.line, &problem));
            }
        }
        // With a stand-in for each name of the answer, the assertions can at least be read.
        let stand_ins = wording::joined(exercise.defines.iter().map(|name| format!("let {name} = 0")), "\n");
        session.define_only(&exercise.defines, Input::typed(&stand_ins), &mut Quiet::default());
        for phrases in &blocks {
            let mut complaints = Complaints::default();
            session.feed(Input { stop_at: StopAt::Interruption, ..phrases.input() }, &mut complaints);
            for error in
                complaints.errors.iter().filter(|error| is_hopeless(error, exercise, &blocks, &session))
            {
                warnings.push(hopeless(exercise, phrases.line_of(error, &session), &error.message));
            }
        }
        Ok(warnings)
    }
}

fn hopeless(exercise: &Exercise, line: usize, problem: &str) -> Flaw {
    Flaw::at(line, format!("no answer to `{}` can pass this: {problem}", exercise.name))
}

fn is_hopeless(error: &Diagnostic, exercise: &Exercise, tests: &[&Excerpt], session: &Session) -> bool {
    match error.kind {
        ErrorKind::Syntax | ErrorKind::Command | ErrorKind::NotInLanguage => true,
        ErrorKind::Unbound if session.dialect().undefined_name == UndefinedName::StateVariable => {
            // The error may point at a whole call, but it quotes the name.
            let name = error.message.split('`').nth(1).unwrap_or_default();
            let is_wanted = exercise.defines.iter().any(|wanted| wanted.is(name));
            !is_wanted
                && !tests.iter().flat_map(|phrases| phrases.text.lines()).any(|line| declares(line, name))
        }
        _ => false,
    }
}

/// A procedure or function of the tests may have failed for want of the answer.
fn declares(line: &str, name: &str) -> bool {
    let mut words = line.split([' ', '(', '=']);
    matches!(words.next(), Some("proc" | "fun")) && words.next() == Some(name)
}
