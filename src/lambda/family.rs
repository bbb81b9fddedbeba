//! The definitions of a session, and the phrases that add to them.

use super::parser::{Parser, Phrase};
use super::printer::{print, print_unfolded};
use super::profile::PROFILE;
use super::term::{Definition, Definitions, Kind, Term};
use super::{marking, normalize, reduce, rules};
use crate::family::{Assertion, Defined, Description, Family, MOST_WARNINGS, Profile, Request};
use crate::limits::Budget;
use crate::marking::{Marking, Task};
use crate::proof::{Cells, Formula, Region, RuleSet};
use crate::reply::{Binding, Content, Reply};
use crate::settings::{Engine, LanguageId, Settings, Strategy};
use crate::source::{Result, Span, Symbol, wording};
use std::rc::Rc;

/// How many numerals and names are listed beside a result that equals them.
const MOST_ALIASES: usize = 8;

#[derive(Clone, Default)]
pub(crate) struct Lambda {
    pub(super) definitions: Rc<Definitions>,
    /// What the last phrase wants to define.
    staged: Option<Rc<Definition>>,
}

impl Family for Lambda {
    fn profile(&self) -> &'static Profile {
        PROFILE
    }

    fn rule_sets(&self, _: LanguageId) -> Vec<RuleSet> {
        vec![rules::ALL.clone()]
    }

    fn phrase(&mut self, mut request: Request) -> Result<Reply> {
        let documentation = request.tokens.documentation();
        let start = request.tokens.span();
        match self.read_phrase(&mut request)? {
            Phrase::Definition(name, span, term) => {
                let reply = self.confirm(name, &term, request.settings);
                self.staged =
                    Some(Rc::new(Definition { name, span, term: term.opened().clone(), documentation }));
                Ok(reply)
            }
            Phrase::Term(term) => self.define_it(term, start, request.settings),
        }
    }

    fn assertion(&mut self, mut request: Request) -> Result<Assertion> {
        let settings = request.settings;
        let claim = match self.read_phrase(&mut request)? {
            Phrase::Term(claim) => claim,
            Phrase::Definition(name, _, term) => {
                return Ok(Assertion::NoTerm(Box::new(self.confirm(name, &term, settings))));
            }
        };
        let result =
            evaluate(claim, settings.strategy, settings.engine, &mut Budget::new(settings.max_steps))?;
        if *result.opened() == church_true() {
            return Ok(Assertion::Holds { warnings: Vec::new() });
        }
        // There are no constants, so a `true` that nobody has defined is a free variable.
        let why = match print_unfolded(result.opened(), settings.print_limit()).brief().as_str() {
            "true" => {
                "here `true` is a free variable; truth is `λx y. x`, which `:load church` calls `true`".into()
            }
            value => format!("it is `{value}`, and truth is `λx y. x`"),
        };
        Ok(Assertion::Fails { why })
    }

    fn mark(&self, task: Task) -> Result<Marking> {
        marking::mark(&self.definitions, task)
    }

    fn commit(&mut self) {
        if let Some(definition) = self.staged.take() {
            Rc::make_mut(&mut self.definitions).insert(definition.name, definition);
        }
    }

    fn tidy(&mut self) {
        self.staged = None;
    }

    fn keep_only(&mut self, names: &[Symbol], before: &dyn Family) {
        let mut kept = Definitions::clone(&before.as_snapshot_of::<Lambda>().definitions);
        for name in names {
            if let Some(definition) = self.definitions.get(name) {
                kept.insert(*name, definition.clone());
            }
        }
        self.definitions = Rc::new(kept);
    }

    fn definitions(&self) -> Vec<Defined> {
        self.definitions
            .values()
            .map(|definition| Defined { name: definition.name, is_value: true, span: definition.span })
            .collect()
    }

    fn describe(&self, defined: &Defined, settings: &Settings) -> Description {
        let Definition { name, term, documentation, .. } = &*self.definitions[&defined.name];
        let signature = equation(*name, &print(term, &self.definitions, settings.print_limit()));
        Description { signature, documentation: documentation.clone() }
    }
}

impl Lambda {
    /// Parses up to the end of the phrase, and shows the warnings about how it is written.
    pub(super) fn read<T>(
        &self,
        request: &mut Request,
        parse: impl FnOnce(&mut Parser) -> Result<T>,
    ) -> Result<T> {
        let mut parser = Parser::new(request.tokens, &self.definitions, request.settings.names);
        let parsed = parse(&mut parser)?;
        for warning in parser.finish()?.into_iter().take(MOST_WARNINGS) {
            (request.warn)(warning);
        }
        Ok(parsed)
    }

    fn read_phrase(&self, request: &mut Request) -> Result<Phrase> {
        let phrase = self.read(request, |parser| parser.phrase())?;
        // `help` and `quit` without their colon are free variables.
        if let Phrase::Term(term) = &phrase
            && let Kind::Free(name) = term.written()
            && let Some(warning) = wording::warning_on_command(name.as_str())
        {
            (request.warn)(warning);
        }
        Ok(phrase)
    }

    /// The answer to `let name = term`. The term is not evaluated, since it may have no normal form.
    fn confirm(&self, name: Symbol, term: &Term, settings: &Settings) -> Reply {
        let with_names = print(term, &self.definitions, settings.print_limit());
        let without_names = print_unfolded(term, settings.print_limit());
        let line = equation(name, &with_names);
        let binding = Binding { name, ty: None, value: Some(without_names), store: Cells::default(), line };
        Reply::from(Content::Binding(binding)).confirming()
    }

    /// Evaluates a term, whose result becomes `it`.
    fn define_it(&mut self, term: Term, span: Span, settings: &Settings) -> Result<Reply> {
        let mut budget = Budget::new(settings.max_steps);
        let result = evaluate(term, settings.strategy, settings.engine, &mut budget)?.opened().clone();
        let name = Symbol::new("it");
        let value = print_unfolded(&result, settings.print_limit());
        let mut line = equation(name, &value);
        let aliases = self.aliases_of(&result);
        if !aliases.is_empty() {
            let aliases = Symbol::new(&aliases.join(" = "));
            line.open(Region::Indent).text(" ").gap().text("(* = ").name(aliases).text(" *)").close();
        }
        let binding = Binding { name, ty: None, value: Some(value), store: Cells::default(), line };
        let mut reply = Reply::from(Content::Binding(binding));
        if settings.engine == Engine::Small {
            reply.steps = Some(budget.taken);
        }
        self.staged = Some(Rc::new(Definition { name, span, term: result, documentation: None }));
        Ok(reply)
    }

    /// The Church numeral and the defined names that a term is α-equal to.
    fn aliases_of(&self, term: &Term) -> Vec<String> {
        let numeral = term.as_numeral().map(|number| number.to_string());
        let equal = self.definitions.values().filter(|other| !other.name.is("it") && other.term == *term);
        numeral.into_iter().chain(equal.map(|other| other.name.to_string())).take(MOST_ALIASES).collect()
    }
}

fn equation(name: Symbol, term: &Formula) -> Formula {
    let mut equation = Formula::default();
    equation.open(Region::Block).name(name).text(" = ").append(term).close();
    equation
}

/// `λx y. x`. The index 1 means the variable of the second λ, counted from the inside.
fn church_true() -> Term {
    Term::lambda(Symbol::new("x"), Term::lambda(Symbol::new("y"), Term::bound(1)))
}

/// The engine `fast` only covers normal order. Under another strategy it takes the small steps.
pub(super) fn evaluate(term: Term, strategy: Strategy, engine: Engine, budget: &mut Budget) -> Result<Term> {
    match engine {
        Engine::Fast if strategy == Strategy::Normal => normalize::normalize(&term, budget),
        Engine::Fast | Engine::Small => reduce::evaluate(term, strategy, budget),
        other => Err(other.lacks("the pure λ-calculus", &[Engine::Fast, Engine::Small])),
    }
}
