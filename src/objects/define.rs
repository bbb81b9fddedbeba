//! Answers a phrase: finds its type and its value, words the answer, and stages the definitions that it makes.
//!
//! An expression is treated as `let it = …`.

use super::Objects;
use super::definitions::Change;
use super::eval::{Order, Setting, Stored, big_step, small_step};
use super::reading::warnings;
use super::syntax::{Binder, Collection, Definition, Kind, Label, Phrase, Term, Usage};
use super::types::{Guesses, Scheme, System};
use super::value::{self, Shown};
use crate::limits::Budget;
use crate::proof::{Cells, Formula, Recorder, Region};
use crate::reply::{Binding, Content, Reply};
use crate::settings::{Engine, Language, Settings, Values};
use crate::source::{Diagnostic, ErrorKind, Result, Symbol};
use std::{cell::RefCell, rc::Rc};

/// How much of a phrase is wanted.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Extent {
    Evaluation,
    /// Only the type, for the sake of later phrases. The value is a stand-in.
    Type,
    /// The same, but a type that OCaml does not have is an error.
    TypeInOcaml,
}

/// `let x = e`, or just `e`.
struct ValuePhrase {
    /// `None` for an expression.
    binder: Option<Rc<Binder>>,
    source: Term,
    usage: Usage,
    documentation: Option<String>,
}

/// A name, and all that is known of its value.
struct NamedValue {
    binder: Rc<Binder>,
    source: Term,
    /// `None` in an untyped language.
    scheme: Option<Scheme>,
    stored: Stored,
}

impl Objects {
    pub(super) fn answer_phrase(
        &mut self,
        phrase: Phrase,
        usage: Usage,
        documentation: Option<String>,
        extent: Extent,
        settings: &Settings,
    ) -> Result<Reply> {
        match phrase {
            Phrase::Type(name, body) => self.define_type(name, body, usage, documentation, settings),
            Phrase::Expression(source) => self.define(
                ValuePhrase { binder: None, source, usage, documentation: None },
                extent,
                settings,
            ),
            Phrase::Definition(binder, source) => self.define(
                ValuePhrase { binder: Some(binder), source, usage, documentation },
                extent,
                settings,
            ),
            Phrase::Class(binder, source) => self.define_class(
                ValuePhrase { binder: Some(binder), source, usage, documentation },
                extent,
                settings,
            ),
        }
    }

    /// `class c = …` is answered as `let c = …` is. Then its staged value is staged anew as a class, with a type `c`.
    fn define_class(&mut self, phrase: ValuePhrase, extent: Extent, settings: &Settings) -> Result<Reply> {
        let reply = self.define(phrase, extent, settings)?;
        if let Some(Change::Value(class)) = self.staged.pop() {
            self.staged.push(Change::Class(class.clone()));
            self.define_type_of_class(&class, settings);
        }
        Ok(reply)
    }

    /// The value of an expression, as its answer would show it. It is typed first, and defines nothing.
    pub(super) fn value_of(&self, term: &Term, usage: &Usage, settings: &Settings) -> Result<Formula> {
        self.type_of(None, term, usage, settings.language)?;
        let stored = self.evaluate(term, settings, &mut Budget::new(settings.max_steps))?;
        Ok(self.show_result(&stored, settings).value)
    }

    /// Types the phrase, evaluates it, words the reply, and stages a definition for each name that it binds.
    fn define(&mut self, phrase: ValuePhrase, extent: Extent, settings: &Settings) -> Result<Reply> {
        let typed = match System::of(settings.language) {
            Some(system) => {
                let binder = phrase.binder.as_deref();
                Some(self.infer(system, binder, &phrase.source, &phrase.usage, &mut Recorder::default())?)
            }
            None => None,
        };
        let (scheme, guesses) = typed.unzip();
        let mut budget = Budget::new(settings.max_steps);
        if extent == Extent::TypeInOcaml {
            self.require_type_of_ocaml(scheme.as_ref())?;
        }
        let stored = match extent {
            Extent::Evaluation => self.evaluate_phrase(&phrase, settings, &mut budget)?,
            Extent::Type | Extent::TypeInOcaml => stand_in(&phrase),
        };

        let shown = match phrase.binder {
            Some(_) => self.show_definition(&stored, &phrase.usage, settings),
            None => self.show_result(&stored, settings),
        };
        let whole =
            NamedValue { binder: phrase.binder_or_it(), source: phrase.source.clone(), scheme, stored };
        let mut reply = Reply::from(Content::Binding(self.binding(&whole, shown, settings)));
        reply.is_confirmation = phrase.binder.is_some();
        reply.warnings = warnings(&phrase.usage);
        if settings.engine == Engine::Small {
            reply.steps = Some(budget.taken);
        }

        let names = if whole.binder.parts.is_empty() { vec![whole] } else { self.take_apart(whole)? };
        if let Some(guesses) = &guesses {
            self.stage_fixed_weak_variables(guesses);
        }
        for named in names {
            self.stage_definition(named, &phrase, settings.language);
        }
        Ok(reply)
    }

    /// The bases of a deferred class are computed anew for each object, so it becomes a function of a hidden `()`.
    fn evaluate_phrase(
        &self,
        phrase: &ValuePhrase,
        settings: &Settings,
        budget: &mut Budget,
    ) -> Result<Stored> {
        if phrase.usage.is_deferred {
            self.evaluate(&phrase.source.deferred(), settings, budget)
        } else {
            self.evaluate(&phrase.source, settings, budget)
        }
    }

    /// The store and the order in which terms of this language are evaluated.
    pub(super) fn setting(&self, language: Language) -> Setting {
        let order = if language == Language::Lfn { Order::ByName } else { Order::ByValue };
        Setting { store: self.globals.store.clone(), order }
    }

    fn evaluate(&self, term: &Term, settings: &Settings, budget: &mut Budget) -> Result<Stored> {
        let setting = self.setting(settings.language);
        // The machine of the engine `fast` only evaluates by value, and cannot take an irregular term, such as one with
        // a free name. In these cases the big-step rules do its work.
        let is_irregular = term.is_irregular() || (term.reaches_store() && setting.store.is_irregular());
        let suits_machine = !is_irregular && setting.order == Order::ByValue;
        match settings.engine {
            Engine::Small => small_step::evaluate(term, setting, budget).map(Stored::from),
            Engine::Fast if suits_machine => {
                let is_typed = System::of(settings.language).is_some();
                self.machine.evaluate(term, &setting.store, is_typed, budget).map(Stored::from)
            }
            Engine::Fast | Engine::Big => {
                big_step::evaluate(term, setting.order, budget, &mut Recorder::default(), &self.globals)
                    .map(Stored::from)
            }
            other => Err(other.lacks("the object calculi", &[Engine::Fast, Engine::Small, Engine::Big])),
        }
    }

    fn require_type_of_ocaml(&self, scheme: Option<&Scheme>) -> Result<()> {
        if scheme.is_some_and(|scheme| self.types.borrow().recurs_outside_objects(scheme.ty)) {
            return Err(Diagnostic::new(ErrorKind::Type, "in OCaml, only object types are recursive"));
        }
        Ok(())
    }

    /// Someone who evaluates an expression to a function wants to see that function, so it is shown in full.
    fn show_result(&self, stored: &Stored, settings: &Settings) -> Shown {
        if settings.values == Values::Full || stored.is_function() {
            return value::full(stored.term(), &self.globals, settings.print_limit());
        }
        self.show_briefly(stored)
    }

    fn show_definition(&self, stored: &Stored, usage: &Usage, settings: &Settings) -> Shown {
        if settings.values == Values::Full {
            return value::full(stored.term(), &self.globals, settings.print_limit());
        }
        // A deferred class is a function of a hidden `()`. If it has no other parameter, it shows as a class.
        if usage.is_deferred && usage.purity.class_arity.unwrap_or(0) == 0 {
            let mut value = Formula::default();
            value.text("<class>");
            return Shown { value, cells: Cells::default() };
        }
        self.show_briefly(stored)
    }

    fn show_briefly(&self, stored: &Stored) -> Shown {
        match stored.only_in_machine() {
            Some(handle) => handle.brief(),
            None => value::brief_term(stored.term(), &self.globals.store),
        }
    }

    /// `x : int ref = @1 with [@1 ↦ 5]`
    fn binding(&self, named: &NamedValue, Shown { value, cells }: Shown, settings: &Settings) -> Binding {
        let name = named.binder.name;
        let printed_type = named.scheme.as_ref().map(|scheme| self.print_type(scheme, settings));
        let mut line = Formula::with_limit(usize::MAX);
        line.open(Region::Block).name(name);
        if let Some(printed_type) = &printed_type {
            line.text(" :").gap().enclose(Region::Group, &printed_type.named);
        }
        line.text(" =").gap().enclose(Region::Group, &value);
        if !cells.0.is_empty() {
            line.gap().text("with ").enclose(Region::Group, &cells.mapping());
        }
        line.close();
        Binding {
            name,
            ty: printed_type.map(|printed| printed.expanded),
            value: Some(value),
            store: cells,
            line,
        }
    }

    /// One definition for each name in `let (x, y, …) = e`. That of `x` has the source `let (x, y, …) = e in x`.
    fn take_apart(
        &self,
        NamedValue { binder, source, scheme, stored }: NamedValue,
    ) -> Result<Vec<NamedValue>> {
        let mut names = Vec::new();
        for (position, stored) in stored.parts(&binder)?.into_iter().enumerate() {
            let name = binder.parts[position];
            let name_alone = source.with(Kind::Variable { name, index: 0, part: Some(position as u16) });
            names.push(NamedValue {
                binder: Rc::new(Binder::new(Label { name, span: binder.span }, None)),
                source: source.with(Kind::Let(binder.clone(), source.clone(), name_alone)),
                scheme: scheme.as_ref().map(|scheme| self.types.borrow_mut().part_of(scheme, position)),
                stored,
            });
        }
        Ok(names)
    }

    fn stage_definition(&mut self, named: NamedValue, phrase: &ValuePhrase, language: Language) {
        let NamedValue { binder, source, scheme, stored } = named;
        let definition = Rc::new(Definition {
            binder,
            documentation: phrase.documentation.clone(),
            source,
            usage: phrase.usage.clone(),
            accepted: RefCell::new(vec![(language, scheme.clone())]),
            is_binary_operator: stored.is_binary_operator(),
            stored,
        });
        if let Some(scheme) = scheme
            && !scheme.weak.is_empty()
        {
            self.staged.push(Change::Weak(definition.clone(), scheme));
        }
        self.staged.push(Change::Value(definition));
    }

    /// After `let r = ref []`, the phrase `r := [1]` fixes the weak variable in the type of `r` to `int`.
    fn stage_fixed_weak_variables(&mut self, guesses: &Guesses) {
        let fixes_none = guesses.weak.iter().all(|(variable, ty)| variable == ty);
        if fixes_none {
            return;
        }
        for (definition, scheme) in self.globals.weakly_typed.values() {
            if scheme.weak.iter().any(|variable| guesses.weak.contains_key(variable)) {
                let present = self.types.borrow_mut().with_fixed(scheme, &guesses.weak);
                self.staged.push(Change::Weak(definition.clone(), present));
            }
        }
    }
}

impl ValuePhrase {
    fn binder_or_it(&self) -> Rc<Binder> {
        match &self.binder {
            Some(binder) => binder.clone(),
            None => Rc::new(Binder::new(Label { name: Symbol::new("it"), span: self.source.span() }, None)),
        }
    }
}

/// A value that is never looked at, but can be taken apart as the phrase's pattern asks.
fn stand_in(phrase: &ValuePhrase) -> Stored {
    let span = phrase.source.span();
    let unit = Term::new(Kind::Unit, span);
    match &phrase.binder {
        Some(binder) if !binder.parts.is_empty() => {
            Term::collection(Collection::Tuple, vec![unit; binder.parts.len()], span).into()
        }
        _ => unit.into(),
    }
}
