//! The definitions of a session, and the phrases that add to them.

use super::eval::{self, Stored, big_step, machine::Machine, small_step};
use super::syntax::{
    self, Binder, Definition, Findings, Globals, Label, Parser, Phrase, Printer, Term, TypeDefinition,
    TypeExpr, Usage,
};
use super::types::{self, Elaborator, Guesses, Scheme, System, TypeWriter, Types, Typing};
use super::value;
use crate::family::{Defined, Description, Family, Request};
use crate::lexer::Tokens;
use crate::limits::{self, Budget};
use crate::proof::{Formula, Recorder, Region, RuleSet};
use crate::reply::{Binding, Content, Reply};
use crate::settings::{Engine, Language, Settings, Values};
use crate::source::{Diagnostic, ErrorKind, Result, Span, Symbol, wording};
use std::{cell::RefCell, rc::Rc};

/// A clone is a snapshot of the definitions. Types and the machine only grow, so snapshots share them.
#[derive(Clone, Default)]
pub(crate) struct Objects {
    pub(super) globals: Rc<Globals>,
    pub(super) types: Rc<RefCell<Types>>,
    machine: Machine,
    staged: Option<Change>,
}

#[derive(Clone)]
enum Change {
    Value(Rc<Definition>),
    Type(Rc<TypeDefinition>),
}

/// A type as text shows it, with `type` names, and as JSON does, without.
pub(super) struct PrintedType {
    pub named: Formula,
    pub expanded: Formula,
}

impl Family for Objects {
    fn tidy(&mut self) {
        self.staged = None;
        self.machine.tidy();
    }

    fn phrase(&mut self, Request { tokens, settings, .. }: Request) -> Result<Reply> {
        let documentation = tokens.documentation();
        let (phrase, usage) = self.read(tokens, settings.language, |parser| parser.phrase())?;
        match phrase {
            Phrase::Type(name, body) => self.define_type(name, body, usage, documentation, settings),
            Phrase::Definition(binder, term) => {
                self.define(Some(binder), term, usage, documentation, settings)
            }
            Phrase::Expression(term) => self.define(None, term, usage, None, settings),
        }
    }

    fn commit(&mut self) {
        match self.staged.take() {
            Some(Change::Value(definition)) => {
                _ = Rc::make_mut(&mut self.globals).values.insert(definition.binder.name, definition)
            }
            Some(Change::Type(definition)) => {
                self.types.borrow_mut().register_name(&definition);
                Rc::make_mut(&mut self.globals).types.insert(definition.name, definition);
            }
            None => {}
        }
    }

    fn definitions(&self) -> Vec<Defined> {
        let types =
            self.globals.types.values().map(|ty| Defined { name: ty.name, is_value: false, span: ty.span });
        let values = self.globals.values.values().map(|value| Defined {
            name: value.binder.name,
            is_value: true,
            span: value.binder.span,
        });
        types.chain(values).collect()
    }

    fn describe(&self, defined: &Defined, settings: &Settings) -> Description {
        let mut signature = Formula::default();
        if !defined.is_value {
            let definition = &self.globals.types[&defined.name];
            return Description {
                signature: self.type_equation(definition),
                documentation: definition.documentation.clone(),
            };
        }
        let definition = &self.globals.values[&defined.name];
        let accepted = self.admit_definition(definition, settings.language).is_ok();
        let scheme = definition
            .scheme(settings.language)
            .or_else(|| definition.accepted.borrow().iter().find_map(|(_, scheme)| scheme.clone()));
        signature.open(Region::Block).name(defined.name);
        if let Some(scheme) = scheme {
            signature.text(" :").gap().enclose(Region::Group, &self.print_type(&scheme, settings).named);
        }
        signature.text_if(!accepted, "  (not in this language)").close();
        Description { signature, documentation: definition.documentation.clone() }
    }

    fn syntax(&self) -> &'static str {
        include_str!("syntax.txt")
    }

    fn keywords(&self) -> &'static [&'static str] {
        syntax::KEYWORDS
    }

    fn rule_sets(&self) -> &'static [&'static RuleSet] {
        &[
            eval::rules::small::ALL,
            eval::rules::big::ALL,
            types::rules::typing::ALL,
            types::rules::relation::ALL,
        ]
    }

    fn messages(&self, receiver: &mut Tokens, settings: &Settings) -> Vec<Symbol> {
        let language = System::of(settings.language).map_or(Language::Auto, |system| system.language);
        let typed = self.read(receiver, language, |parser| parser.term());
        let scheme =
            typed.and_then(|(term, usage)| self.type_of(None, &term, &usage, language)).ok().flatten();
        let methods = scheme.and_then(|scheme| self.types.borrow().methods(scheme.ty).cloned());
        methods.iter().flat_map(|methods| methods.keys().copied()).collect()
    }
}

impl Objects {
    /// Parses up to the end of the phrase, and checks that `language` has all that it uses.
    pub(super) fn read<T>(
        &self,
        tokens: &mut Tokens,
        language: Language,
        parse: impl FnOnce(&mut Parser) -> Result<T>,
    ) -> Result<(T, Usage)> {
        let mut parser = Parser::new(tokens, &self.globals);
        let parsed = parse(&mut parser)?;
        let Findings { usage, scope_error } = parser.finish()?;
        types::admit_features(&usage, language)?;
        if let Some(error) = scope_error {
            return Err(error);
        }
        for (definition, place) in &usage.globals {
            self.admit_definition(definition, language)
                .map_err(|reason| rejected(definition, language, *place, reason))?;
        }
        Ok((parsed, usage))
    }

    /// Checks a definition from another language as if it were made in this one.
    fn admit_definition(&self, definition: &Definition, language: Language) -> Result<()> {
        if definition.is_accepted_by(language) {
            return Ok(());
        }
        types::admit_features(&definition.usage, language)?;
        definition
            .usage
            .globals
            .iter()
            .try_for_each(|(used, _)| limits::deep(|| self.admit_definition(used, language)))?;
        let scheme =
            self.type_of(Some(&definition.binder), &definition.source, &definition.usage, language)?;
        definition.accepted.borrow_mut().push((language, scheme));
        Ok(())
    }

    pub(super) fn infer(
        &self,
        system: System,
        binder: Option<&Binder>,
        term: &Term,
        usage: &Usage,
        recorder: &mut Recorder,
    ) -> Result<(Scheme, Guesses)> {
        Typing { system, globals: &self.globals, binder, term }.infer(
            usage,
            &mut self.types.borrow_mut(),
            recorder,
        )
    }

    /// `None` in an untyped language.
    pub(super) fn type_of(
        &self,
        binder: Option<&Binder>,
        term: &Term,
        usage: &Usage,
        language: Language,
    ) -> Result<Option<Scheme>> {
        let Some(system) = System::of(language) else { return Ok(None) };
        Ok(Some(self.infer(system, binder, term, usage, &mut Recorder::default())?.0))
    }

    pub(super) fn print_type(&self, scheme: &Scheme, settings: &Settings) -> PrintedType {
        let types = self.types.borrow();
        let print = |uses_type_names| {
            let mut writer = TypeWriter::default();
            (writer.limit, writer.uses_type_names) = (settings.print_limit(), uses_type_names);
            writer.hide_inputs(scheme.ty, &scheme.variables, &types);
            writer.write_with_bounds(scheme.ty, &types, &self.globals)
        };
        let named = print(true);
        PrintedType {
            expanded: if self.globals.types.is_empty() { named.clone() } else { print(false) },
            named,
        }
    }

    fn evaluate(&self, term: &Term, is_typed: bool, engine: Engine, budget: &mut Budget) -> Result<Stored> {
        match engine {
            Engine::Small => small_step::evaluate(term, budget).map(Stored::from),
            Engine::Fast if !term.is_irregular() => {
                self.machine.evaluate(term, is_typed, budget).map(Stored::from)
            }
            Engine::Fast | Engine::Big => {
                big_step::evaluate(term, budget, &mut Recorder::default(), &self.globals).map(Stored::from)
            }
            other => Err(other.lacks("the object calculi", &[Engine::Fast, Engine::Small, Engine::Big])),
        }
    }

    /// `let x = e`, or without a binder an expression, whose value is `it`.
    fn define(
        &mut self,
        binder: Option<Rc<Binder>>,
        source: Term,
        usage: Usage,
        documentation: Option<String>,
        settings: &Settings,
    ) -> Result<Reply> {
        let scheme = self.type_of(binder.as_deref(), &source, &usage, settings.language)?;
        let mut budget = Budget::new(settings.max_steps);
        let stored = self.evaluate(&source, scheme.is_some(), settings.engine, &mut budget)?;
        let value = if settings.values == Values::Full || (binder.is_none() && stored.is_function()) {
            Printer::for_value(&self.globals, settings.print_limit()).print(stored.term())
        } else {
            stored
                .only_in_machine()
                .map_or_else(|| value::brief(stored.term(), &value::outline), |handle| handle.brief())
        };

        let is_confirmation = binder.is_some();
        let binder = binder.unwrap_or_else(|| {
            Rc::new(Binder { name: Symbol::new("it"), span: source.span(), annotation: None })
        });
        let mut line = Formula::with_limit(usize::MAX);
        line.open(Region::Block).name(binder.name);
        let ty = scheme.as_ref().map(|scheme| {
            let PrintedType { named, expanded } = self.print_type(scheme, settings);
            line.text(" :").gap().enclose(Region::Group, &named);
            expanded
        });
        line.text(" =").gap().enclose(Region::Group, &value).close();
        let content = Content::Binding(Binding { name: binder.name, ty, value: Some(value), line });
        let steps = (settings.engine == Engine::Small).then_some(budget.taken);
        let reply = Reply { is_confirmation, steps, ..content.into() }.warn(free_name_warning(&usage));
        let (accepted, is_binary_operator) =
            (RefCell::new(vec![(settings.language, scheme)]), stored.is_binary_operator());
        self.staged = Some(Change::Value(Rc::new(Definition {
            binder,
            documentation,
            source,
            usage,
            accepted,
            stored,
            is_binary_operator,
        })));
        Ok(reply)
    }

    fn define_type(
        &mut self,
        Label { name, span }: Label,
        body: TypeExpr,
        usage: Usage,
        documentation: Option<String>,
        settings: &Settings,
    ) -> Result<Reply> {
        if body.has_holes() {
            return Err(Diagnostic::new(ErrorKind::Type, "a named type can have no holes or type variables")
                .label(body.span(), "this has"));
        }
        let ty = Elaborator::default().elaborate(&body, &mut self.types.borrow_mut(), &self.globals)?;
        let printed = Rc::new(self.print_type(&ty.into(), settings).expanded);
        let definition = Rc::new(TypeDefinition { name, span, documentation, body, usage, ty, printed });
        let (ty, line) = (Some(Formula::clone(&definition.printed)), self.type_equation(&definition));
        self.staged = Some(Change::Type(definition));
        Ok(Reply::from(Content::Binding(Binding { name, ty, value: None, line })).confirming())
    }

    /// `type point = <move: int → point>`
    fn type_equation(&self, definition: &TypeDefinition) -> Formula {
        let body = match definition.body.kind() {
            syntax::TypeKind::Mu(name, body) if *name == definition.name => body,
            _ => &definition.body,
        };
        let mut equation = Formula::default();
        equation.open(Region::Block).text("type ").name(definition.name).text(" = ");
        syntax::write_annotation(body, &self.globals, &mut equation);
        equation.close();
        equation
    }
}

fn rejected(definition: &Definition, language: Language, place: Span, reason: Diagnostic) -> Diagnostic {
    if reason.is_cutoff() {
        return reason;
    }
    let (name, home) = (definition.binder.name, definition.accepted.borrow()[0].0);
    Diagnostic::new(
        ErrorKind::NotInLanguage,
        format!("`{name}` was defined in `{home}`, and `{language}` does not accept it"),
    )
    .label(place, "used here")
    .label(reason.span().unwrap_or(Span::NOWHERE), "because of this")
    .note(reason.message.clone())
    .help(format!("define it again, or go back with `:lang {home}`"))
}

pub(super) fn free_name_warning(usage: &Usage) -> Option<String> {
    let names: indexmap::IndexSet<Symbol> = usage.free.iter().map(|label| label.name).collect();
    let verb = if names.len() == 1 { "is" } else { "are" };
    (!names.is_empty()).then(|| {
        wording::shorten_words(&format!(
            "{} {verb} not defined, and will stay free",
            wording::listing(&names, "and")
        ))
    })
}
