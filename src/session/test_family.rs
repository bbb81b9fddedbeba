//! A family that exists only in these tests. It shows all that a new family has to write, and that languages and
//! rules can come into being at run time without any change to the session.
//!
//! Its phrase `logic: p, q, r` makes a language `logic` whose one rule, Intro, concludes `r` from `p` and `q`.

use super::Session;
use crate::family::Availability::Everywhere;
use crate::family::{
    Assertion, Command, Defined, Description, Family, FileType, HasCommands, Library, NamedLanguage, Profile,
    Request, Section, Switch, shared,
};
use crate::lexer::{Dialect, Layout, Token};
use crate::marking::{Marking, Task};
use crate::proof::{Derivation, Formula, Role, Rule, RuleSet, Statement};
use crate::reply::Reply;
use crate::settings::{LanguageId, Settings};
use crate::source::{Diagnostic, Result, Symbol};
use std::path::Path;

/// The language in which others are made.
const WORKSHOP: &str = "workshop";

const PROFILE: &Profile = &Profile {
    languages: &[],
    dialect: &Dialect { line_comment: Some("%"), ..Dialect::PLAIN },
    keywords: &[],
    syntax: "name: premise, …, conclusion",
    file_types: &[FileType {
        extensions: &["logic"],
        switch: Switch::FromOtherFamiliesTo(LanguageId::Named(WORKSHOP)),
        layout: Layout::Phrases,
        is_found_without_extension: false,
    }],
    libraries: &[Library { name: "weather", text: "(* Rain and its causes *)\nrainy: clouds, cold, rain" }],
};

#[derive(Clone, Copy)]
struct Logic {
    name: &'static str,
    rule: Rule,
}

#[derive(Clone, Default)]
struct Logics {
    made: Vec<Logic>,
    staged: Option<Logic>,
}

impl Logics {
    fn rule_of(&self, language: LanguageId) -> Option<Rule> {
        self.made.iter().find(|logic| logic.name == language.name()).map(|logic| logic.rule)
    }

    /// Derives the conclusion of the current language's rule, whatever word is asked for.
    fn derive(&mut self, request: Request) -> Result<Reply> {
        request.tokens.advance();
        request.tokens.finish_phrase()?;
        let Some(rule) = self.rule_of(request.settings.language_id()) else { return Err(unsupported()) };
        let leaf = |premise: &&'static str| Derivation::side_condition(Formula::of(premise));
        let premises = rule.premises().iter().map(leaf).collect();
        Ok(Derivation::new(Some(rule), Formula::of(rule.conclusion()), premises).into())
    }

    fn count(&mut self, request: Request) -> Result<Reply> {
        request.tokens.finish_phrase()?;
        Ok(Reply::prose(self.made.len().to_string()))
    }
}

fn unsupported() -> Diagnostic {
    Diagnostic::command("this family cannot do that")
}

impl HasCommands for Logics {
    const COMMANDS: &'static [Command<Logics>] = &[
        Command::new(shared::DERIVE, Everywhere, Logics::derive),
        Command::new(
            Section::OfFamily("Logics").command("number", "", "count the logics"),
            Everywhere,
            Logics::count,
        ),
    ];
}

impl Family for Logics {
    fn profile(&self) -> &'static Profile {
        PROFILE
    }

    fn named_languages(&self) -> Vec<NamedLanguage> {
        let names = [WORKSHOP].into_iter().chain(self.made.iter().map(|logic| logic.name));
        names.map(|name| NamedLanguage { name, summary: "made for a test".into() }).collect()
    }

    fn rule_sets(&self, language: LanguageId) -> Vec<RuleSet> {
        let Some(rule) = self.rule_of(language) else { return Vec::new() };
        vec![RuleSet { title: format!("the logic {language}").into(), base: None, rules: vec![rule].into() }]
    }

    fn phrase(&mut self, Request { tokens, .. }: Request) -> Result<Reply> {
        let name = tokens.name("a name", &[])?.as_str();
        tokens.expect(Token::Colon, "`:`")?;
        let mut premises = Vec::new();
        let mut conclusion = tokens.name("a word", &[])?.as_str();
        while tokens.eat(Token::Comma) {
            premises.push(conclusion);
            conclusion = tokens.name("a word", &[])?.as_str();
        }
        tokens.finish_phrase()?;
        let statement = Statement {
            name: "Intro",
            premises: &premises,
            conclusion,
            situation: "a test",
            role: Role::Ordinary,
        };
        self.staged = Some(Logic { name, rule: Rule::new(&statement) });
        Ok(Reply::notice(format!("made {name}")).confirming())
    }

    fn assertion(&mut self, _: Request) -> Result<Assertion> {
        Err(unsupported())
    }

    fn mark(&self, _: Task) -> Result<Marking> {
        Err(unsupported())
    }

    fn commit(&mut self) {
        self.made.extend(self.staged.take());
    }

    fn tidy(&mut self) {
        self.staged = None;
    }

    fn keep_only(&mut self, _: &[Symbol], before: &dyn Family) {
        self.made = before.as_snapshot_of::<Logics>().made.clone();
    }

    fn definitions(&self) -> Vec<Defined> {
        Vec::new()
    }

    fn describe(&self, _: &Defined, _: &Settings) -> Description {
        unreachable!("it lists no definitions")
    }
}

fn session_in_new_language() -> Session {
    let mut session = Session::default();
    session.families.add(Logics::default());
    assert_eq!(
        answer(&mut session, ":lang workshop\nlogic: p, q, r  % a comment\n:lang logic"),
        "language logic"
    );
    session
}

/// What the last phrase of the text prints, its error included.
fn answer(session: &mut Session, text: &str) -> String {
    let answers = session.run(text);
    let last = answers.last().expect("there is an answer");
    format!("{}{}", last.text(), last.diagnostics())
}

#[test]
fn a_language_that_is_made_at_run_time_is_listed_and_completed() {
    let mut session = session_in_new_language();
    assert!(answer(&mut session, ":lang").contains("logic *   made for a test"));
    assert_eq!(answer(&mut session, ":help logic"), "language logic: made for a test");
    assert_eq!(session.complete(":lang log").candidates, ["logic"]);
    assert!(answer(&mut session, ":lang logik").contains("did you mean `logic`?"));
}

#[test]
fn a_rule_that_is_made_at_run_time_serves_help_proofs_and_the_quiz() {
    let mut session = session_in_new_language();
    assert_eq!(
        answer(&mut session, ":help intro"),
        "Intro (the logic logic) is for a test.\n  p    q\n  ──────\n    r"
    );
    assert!(answer(&mut session, ":derive r").contains("Intro"));
    assert!(answer(&mut session, ":latex").contains("Intro"));
    assert!(answer(&mut session, ":quiz derive r\nintro").ends_with("Score: 1 of 1 right at the first try."));
}

#[test]
fn a_family_brings_its_commands_its_libraries_and_its_file_types() {
    let mut session = session_in_new_language();
    assert!(answer(&mut session, ":help").contains("Logics\n  :number  count the logics"));
    assert!(answer(&mut session, ":trace r").contains("has no meaning in the language `logic`"));
    assert!(answer(&mut session, ":lang lf\n:number").contains("switch with `:lang workshop`"));
    assert_eq!(session.file_kind(Path::new("a.logic")).language, Some(LanguageId::Named(WORKSHOP)));
    assert_eq!(answer(&mut session, ":load weather"), "language workshop\nloaded weather");
    assert_eq!(answer(&mut session, ":number"), "2");
}

#[test]
fn a_language_goes_with_the_definitions() {
    let mut session = session_in_new_language();
    assert_eq!(answer(&mut Session::new(session.settings().clone()), "1 + 1"), "it : int = 2");
    assert_eq!(answer(&mut session, ":reset\n1 + 1"), "it : int = 2");
    assert!(answer(&mut session, ":lang logic").contains("there is no language `logic`"));
}
