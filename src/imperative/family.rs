//! The While family as the session sees it.

use super::definitions::{Change, Imperative};
use super::profile::PROFILE;
use super::program::Program;
use super::syntax::{Binary, Expr, Form, Phrase};
use super::{logic, marking, rules};
use crate::family::{Assertion, Defined, Description, Family, Profile, Request};
use crate::lexer::{Token, Tokens};
use crate::marking::{Marking, Task};
use crate::proof::{Cells, Formula, Region, RuleSet};
use crate::reply::{Binding, Content, Reply};
use crate::settings::{Language, LanguageId, Settings};
use crate::source::{Diagnostic, ErrorKind, Result, Span, Symbol, wording};
use std::rc::Rc;

impl Family for Imperative {
    fn profile(&self) -> &'static Profile {
        PROFILE
    }

    fn rule_sets(&self, _: LanguageId) -> Vec<RuleSet> {
        let sets =
            [rules::small::ALL, rules::big::ALL, rules::asm::ALL, rules::typing::ALL, rules::hoare::ALL];
        sets.into_iter().cloned().collect()
    }

    fn phrase(&mut self, mut request: Request) -> Result<Reply> {
        let phrase = self.read(&mut request, |parser| parser.phrase())?;
        self.answer(phrase, request)
    }

    fn assertion(&mut self, mut request: Request) -> Result<Assertion> {
        let phrase = self.read(&mut request, |parser| parser.phrase())?;
        let Phrase::Expression(claim) = phrase else {
            return Ok(Assertion::NoTerm(Box::new(self.answer(phrase, request)?)));
        };
        self.warn_if_command_was_meant(&claim, &mut request);
        let value = self.value_of(&claim, request.settings)?;
        if value.brief() == "true" {
            return Ok(Assertion::Holds { warnings: Vec::new() });
        }
        let left_side = match claim.form() {
            Form::Binary(Binary::Equal, left, _) => self.value_of(left, request.settings).ok(),
            _ => None,
        };
        Ok(Assertion::failure(&value, left_side))
    }

    fn mark(&self, task: Task) -> Result<Marking> {
        marking::mark(self, task)
    }

    fn commit(&mut self) {
        match self.staged.take() {
            Some(Change::State(state)) => self.state = state,
            Some(Change::Procedure(procedure)) => {
                self.procedures.insert(procedure.name, procedure);
            }
            Some(Change::Function(function)) => {
                self.functions.insert(function.name, function);
            }
            None => {}
        }
    }

    fn tidy(&mut self) {
        self.staged = None;
    }

    fn keep_only(&mut self, names: &[Symbol], before: &dyn Family) {
        let before = before.as_snapshot_of::<Imperative>();
        self.state = before.state.clone();
        // Of the functions, those of these names stay, and the earlier ones come back beside them.
        self.functions.retain(|name, _| names.contains(name));
        for (name, function) in &before.functions {
            self.functions.entry(*name).or_insert_with(|| function.clone());
        }
        // A call finds its procedure when it runs, so new procedures have to stay, whatever their names. Only one
        // that has replaced an earlier procedure is undone, unless its name is among the `names`.
        for (name, procedure) in &before.procedures {
            if !names.contains(name) {
                self.procedures.insert(*name, procedure.clone());
            }
        }
    }

    fn definitions(&self) -> Vec<Defined> {
        let mut all = Vec::new();
        for procedure in self.procedures.values() {
            all.push(Defined { name: procedure.name, is_value: false, span: procedure.span });
        }
        for function in self.functions.values() {
            all.push(Defined { name: function.name, is_value: false, span: function.span });
        }
        for (name, _) in self.state.globals() {
            all.push(Defined { name, is_value: true, span: Span::NOWHERE });
        }
        all
    }

    fn describe(&self, defined: &Defined, _: &Settings) -> Description {
        if defined.is_value {
            let mut signature = Formula::default();
            signature.name(defined.name).text(" = ");
            self.state.get(defined.name).write(&mut signature);
            return Description { signature, documentation: None };
        }
        // A function and a procedure may have the same name, but not the same place.
        if let Some(function) = self.functions.get(&defined.name)
            && function.span == defined.span
        {
            let signature = equation(&function.heading(), &function.body.formula());
            return Description { signature, documentation: function.documentation.clone() };
        }
        let procedure = &self.procedures[&defined.name];
        let signature = equation(&procedure.heading(), &procedure.body.formula(None));
        Description { signature, documentation: procedure.documentation.clone() }
    }

    /// A word is a variable if an assignment to it follows.
    fn reads_as_name(&self, tokens: &mut Tokens) -> bool {
        matches!(tokens.peek_at(1), Token::Assign | Token::LeftArrow | Token::Less)
    }
}

impl Imperative {
    fn answer(&mut self, phrase: Phrase, mut request: Request) -> Result<Reply> {
        let settings = request.settings;
        match phrase {
            Phrase::Command(command) => {
                let (program, state) = self.prepare(&command, settings.language)?;
                self.run(&program, state, settings)
            }
            Phrase::Expression(expression) => {
                self.warn_if_command_was_meant(&expression, &mut request);
                Ok(Content::Term(self.value_of(&expression, settings)?).into())
            }
            Phrase::Triple(triple) => {
                require_logic("Hoare triples", triple.pre.span(), settings.language)?;
                logic::Task::new(triple)?.verify(request.host)
            }
            Phrase::Procedure(procedure) => {
                procedure.extension().admit(settings.language, procedure.span)?;
                // This only checks that the language has all that the body uses.
                Program::without_procedures(&procedure.body, settings.language)?;
                let reply = confirmation(procedure.name, procedure.heading());
                self.staged = Some(Change::Procedure(Rc::new(procedure)));
                Ok(reply)
            }
            Phrase::Function(function) => {
                require_logic("functions for assertions", function.span, settings.language)?;
                logic::require_termination(&function, request.host)?;
                let reply = confirmation(function.name, function.heading());
                self.staged = Some(Change::Function(Rc::new(function)));
                Ok(reply)
            }
        }
    }

    /// `help` and `quit` without their colon are variables, whose value is 0.
    fn warn_if_command_was_meant(&self, expression: &Expr, request: &mut Request) {
        if let Form::Variable(name) = expression.form()
            && let Some(warning) = wording::warning_on_command(name.as_str())
            && self.state.global(*name).is_none()
        {
            (request.warn)(warning);
        }
    }
}

fn confirmation(name: Symbol, heading: Formula) -> Reply {
    let binding = Binding { name, ty: None, value: None, store: Cells::default(), line: heading };
    Reply::from(Content::Binding(binding)).confirming()
}

fn equation(heading: &Formula, body: &Formula) -> Formula {
    let mut equation = Formula::default();
    equation.open(Region::Block).append(heading).text(" =").space().append(body).close();
    equation
}

fn require_logic(what: &str, place: Span, language: Language) -> Result<()> {
    if language == Language::While {
        return Ok(());
    }
    Err(Diagnostic::new(ErrorKind::NotInLanguage, format!("`{language}` does not have {what}; `while` does"))
        .label(place, format!("not in `{language}`"))
        .help("switch with `:lang while`"))
}
