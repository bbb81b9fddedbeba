//! The definitions of a session, and the phrases that add to them.

use super::define::Extent;
use super::dialect::DIALECT;
use super::eval::{Mark, machine::Machine, rules, rules_beyond};
use super::syntax::{
    self, Binder, Definition, Feature, Globals, Label, Phrase, Site, Term, TypeDefinition, TypeExpr,
    TypeKind, Usage,
};
use super::types::{self, Elaborator, Guesses, Scheme, System, TypeWriter, Types, Typing};
use crate::family::{Defined, Description, Family, Request};
use crate::lexer::{Dialect, Layout, Token, Tokens};
use crate::marking::{Marking, Task};
use crate::proof::{Formula, Recorder, Region, RuleSet};
use crate::reply::{Binding, Content, Reply};
use crate::settings::{Language, Settings};
use crate::source::{Diagnostic, ErrorKind, Result, Symbol};
use std::{cell::RefCell, rc::Rc};

/// A clone is a snapshot of the definitions. Snapshots share the types, the machine and the store.
#[derive(Clone, Default)]
pub(crate) struct Objects {
    pub(super) globals: Rc<Globals>,
    pub(super) types: Rc<RefCell<Types>>,
    pub(super) machine: Machine,
    /// The state of the store that goes with these definitions.
    mark: Mark,
    pub(super) staged: Vec<Change>,
}

#[derive(Clone)]
pub(super) enum Change {
    Value(Rc<Definition>),
    /// A value that `class` has declared.
    Class(Rc<Definition>),
    Type(Rc<TypeDefinition>),
    NoType(Symbol),
    /// The present type of a definition that has, or had, weak variables.
    Weak(Rc<Definition>, Scheme),
}

/// A type as text shows it, with `type` names, and as JSON does, without.
pub(super) struct PrintedType {
    pub named: Formula,
    pub expanded: Formula,
}

impl Family for Objects {
    fn tidy(&mut self) {
        self.staged.clear();
        self.machine.tidy();
        self.globals.store.return_to(&self.mark);
    }

    fn phrase(&mut self, Request { tokens, settings, .. }: Request) -> Result<Reply> {
        let documentation = tokens.documentation();
        let (phrase, usage) = self.read_program(tokens, settings.language, |parser| parser.phrase())?;
        let extent = match tokens.layout {
            _ if !tokens.is_only_typed => Extent::Evaluation,
            Layout::Ocaml => Extent::TypeInOcaml,
            _ => Extent::Type,
        };
        match phrase {
            Phrase::Type(name, body) => self.define_type(name, body, usage, documentation, settings),
            Phrase::Definition(binder, term) => {
                self.define(Some(binder), term, usage, documentation, extent, settings)
            }
            Phrase::Class(binder, term) => {
                let reply = self.define(Some(binder), term, usage, documentation, extent, settings)?;
                if let Some(Change::Value(class)) = self.staged.pop() {
                    self.staged.push(Change::Class(class.clone()));
                    self.name_objects(&class, settings);
                }
                Ok(reply)
            }
            Phrase::Expression(term) => self.define(None, term, usage, None, extent, settings),
        }
    }

    fn commit(&mut self) {
        // A command works on a copy of the store: its changes are undone with the next phrase.
        if !self.staged.is_empty() {
            self.globals.store.commit(&mut self.mark);
        }
        for change in std::mem::take(&mut self.staged) {
            let globals = Rc::make_mut(&mut self.globals);
            match change {
                Change::Value(definition) => globals.add_value(definition),
                Change::Class(definition) => globals.add_class(definition),
                Change::Type(definition) => {
                    self.types.borrow_mut().register_name(&definition);
                    globals.types.insert(definition.name, definition);
                }
                Change::Weak(definition, scheme) => {
                    _ = globals.weakly_typed.insert(Site::of(&*definition), (definition, scheme))
                }
                Change::NoType(name) => _ = globals.types.shift_remove(&name),
            }
        }
        if self.globals.weakly_typed.values().any(|(definition, _)| Rc::strong_count(definition) == 1) {
            Rc::make_mut(&mut self.globals)
                .weakly_typed
                .retain(|_, (definition, _)| Rc::strong_count(definition) > 1);
        }
    }

    fn mark(&self, task: Task) -> Result<Marking> {
        super::marking::mark(self, task)
    }

    fn definitions(&self) -> Vec<Defined> {
        let types = self.globals.types.values().filter(|ty| !ty.is_of_class()).map(|ty| Defined {
            name: ty.name,
            is_value: false,
            span: ty.span,
        });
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
        let scheme = self
            .globals
            .scheme(definition, settings.language)
            .or_else(|| definition.accepted.borrow().iter().find_map(|(_, scheme)| scheme.clone()));
        signature.open(Region::Block).name(defined.name);
        if let Some(scheme) = scheme {
            signature.text(" :").gap().enclose(Region::Group, &self.print_type(&scheme, settings).named);
        }
        signature.text_if(!accepted, "  (not in this language)").close();
        Description { signature, documentation: definition.documentation.clone() }
    }

    fn dialect(&self) -> &'static Dialect {
        DIALECT
    }

    fn syntax(&self) -> &'static str {
        include_str!("syntax.txt")
    }

    fn keywords(&self) -> &'static [&'static str] {
        syntax::KEYWORDS
    }

    fn rule_sets(&self, language: Language) -> Vec<&'static RuleSet> {
        use types::rules::{relation, relation_of_data, typing, typing_beyond};
        let thesis = [rules::small::ALL, rules::big::ALL, typing::ALL, relation::ALL];
        match language {
            Language::Auto | Language::Lx => [
                thesis,
                [rules_beyond::small::ALL, rules_beyond::big::ALL, typing_beyond::ALL, relation_of_data::ALL],
            ]
            .concat(),
            Language::Lfn => {
                [&[rules_beyond::small_by_name::ALL, rules_beyond::big_by_name::ALL], &thesis[..]].concat()
            }
            _ => thesis.into(),
        }
    }

    fn reads_as_name(&self, tokens: &mut Tokens) -> bool {
        // No argument starts with these, unless it is in parentheses.
        let starts_term = ["let", "if", "lambda", "fun", "rec"].contains(&tokens.text_at(1))
            && !self.globals.values.contains_key(&Symbol::new(tokens.text_at(1)))
            || tokens.peek_at(1) == Token::Lambda;
        !starts_term && self.globals.values.contains_key(&Symbol::new(tokens.text()))
    }

    fn messages(&self, receiver: &mut Tokens, settings: &Settings) -> Vec<Symbol> {
        let language = System::of(settings.language).map_or(Language::Auto, |system| system.language);
        let typed = self.read_term(receiver, language);
        let scheme =
            typed.and_then(|(term, usage)| self.type_of(None, &term, &usage, language)).ok().flatten();
        let methods = scheme.and_then(|scheme| self.types.borrow().methods(scheme.ty).cloned());
        methods.iter().flat_map(|methods| methods.keys().copied()).collect()
    }
}

impl Objects {
    pub(crate) fn keep_only(&mut self, names: &[Symbol], before: &Objects) {
        let globals = Rc::make_mut(&mut self.globals);
        let values = std::mem::replace(&mut globals.values, before.globals.values.clone());
        let types = std::mem::replace(&mut globals.types, before.globals.types.clone());
        let classes = std::mem::replace(&mut globals.classes, before.globals.classes.clone());
        globals.classes.extend(classes.into_iter().filter(|(name, _)| names.contains(name)));
        globals.hidden_by_classes = before.globals.hidden_by_classes.clone();
        globals.spelled_otherwise = before.globals.spelled_otherwise.clone();
        globals.spelled_otherwise.retain(|_, definition| !names.contains(&definition.binder.name));
        globals.values.extend(values.into_iter().filter(|(name, _)| names.contains(name)));
        globals.types.extend(
            types
                .into_iter()
                .filter(|(name, _)| names.contains(name) && !before.globals.types.contains_key(name)),
        );
    }

    pub(super) fn infer(
        &self,
        system: System,
        binder: Option<&Binder>,
        term: &Term,
        usage: &Usage,
        recorder: &mut Recorder,
    ) -> Result<(Scheme, Guesses)> {
        Typing { system, globals: &self.globals, binder, term, usage }
            .infer(&mut self.types.borrow_mut(), recorder)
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
            writer.weak = scheme.weak.clone();
            writer.find_self(scheme.ty, &types);
            writer.hide_inputs(scheme.ty, &scheme.variables, &types);
            writer.write_with_bounds(scheme.ty, &types, &self.globals)
        };
        let named = print(true);
        PrintedType {
            expanded: if self.globals.types.is_empty() { named.clone() } else { print(false) },
            named,
        }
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
        self.staged.push(Change::Type(definition));
        Ok(Reply::from(Content::Binding(Binding { name, ty, value: None, store: Default::default(), line }))
            .confirming())
    }

    /// Lets a class name the type of its objects, if that has no variables.
    fn name_objects(&mut self, class: &Definition, settings: &Settings) {
        let (Binder { name, span, .. }, Some(scheme)) =
            (&*class.binder, self.globals.scheme(class, settings.language))
        else {
            return;
        };
        let this = self.types.borrow().self_type(scheme.ty);
        let Some(ty) = this.and_then(|this| self.types.borrow_mut().without_variables(this)) else {
            return self.staged.push(Change::NoType(*name));
        };
        let printed = Rc::new(self.print_type(&ty.into(), settings).expanded);
        let (body, mut usage) = (TypeExpr::new(TypeKind::Inferred(printed.clone()), *span), Usage::default());
        usage.note(Feature::Classes, *span);
        let definition =
            TypeDefinition { name: *name, span: *span, documentation: None, body, usage, ty, printed };
        self.staged.push(Change::Type(Rc::new(definition)));
    }

    /// `type point = <move: int → point>`
    fn type_equation(&self, definition: &TypeDefinition) -> Formula {
        let body = match definition.body.kind() {
            TypeKind::Mu(name, body) if *name == definition.name => body,
            _ => &definition.body,
        };
        let mut equation = Formula::default();
        equation.open(Region::Block).text("type ").name(definition.name).text(" = ");
        syntax::write_annotation(body, &self.globals, &mut equation);
        equation.close();
        equation
    }
}
