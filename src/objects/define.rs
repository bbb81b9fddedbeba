//! `let x = e`, and an expression, whose value is `it`: from its type to its value, its answer and its definitions.

use super::eval::{Order, Setting, Stored, big_step, small_step};
use super::family::{Change, Objects, PrintedType};
use super::reading::warnings;
use super::syntax::{Binder, Collection, Definition, Kind, Label, Term, Usage};
use super::types::{Guesses, Scheme, System};
use super::value::{self, Shown};
use crate::limits::Budget;
use crate::proof::{Formula, Recorder, Region};
use crate::reply::{Binding, Content, Reply};
use crate::settings::{Engine, Language, Settings, Values};
use crate::source::{Diagnostic, ErrorKind, Result, Span, Symbol};
use std::{cell::RefCell, rc::Rc};

/// A name, and all that is known of its value.
struct Named {
    binder: Rc<Binder>,
    source: Term,
    scheme: Option<Scheme>,
    stored: Stored,
}

/// How much of a phrase is wanted.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Extent {
    Evaluation,
    /// Only the type, for the sake of later phrases. The value is a stand-in.
    Type,
    /// The same, but a type that OCaml does not have is an error.
    TypeInOcaml,
}

/// A value that is never looked at, but can be taken apart as the binder asks.
fn stand_in(binder: Option<&Binder>, span: Span) -> Stored {
    let unit = Term::new(Kind::Unit, span);
    match binder.map_or(0, |binder| binder.parts.len()) {
        0 => unit.into(),
        size => Term::collection(Collection::Tuple, vec![unit; size], span).into(),
    }
}

impl Objects {
    pub(super) fn setting(&self, language: Language) -> Setting {
        let order = if language == Language::Lfn { Order::ByName } else { Order::ByValue };
        Setting { store: self.globals.store.clone(), order }
    }

    fn evaluate(&self, term: &Term, settings: &Settings, budget: &mut Budget) -> Result<Stored> {
        let (setting, is_typed) = (self.setting(settings.language), System::of(settings.language).is_some());
        let is_irregular = term.is_irregular() || (term.reaches_store() && setting.store.is_irregular());
        match settings.engine {
            Engine::Small => small_step::evaluate(term, setting, budget).map(Stored::from),
            Engine::Fast if !is_irregular && setting.order == Order::ByValue => {
                self.machine.evaluate(term, &setting.store, is_typed, budget).map(Stored::from)
            }
            Engine::Fast | Engine::Big => {
                big_step::evaluate(term, setting.order, budget, &mut Recorder::default(), &self.globals)
                    .map(Stored::from)
            }
            other => Err(other.lacks("the object calculi", &[Engine::Fast, Engine::Small, Engine::Big])),
        }
    }

    pub(super) fn define(
        &mut self,
        binder: Option<Rc<Binder>>,
        source: Term,
        usage: Usage,
        documentation: Option<String>,
        extent: Extent,
        settings: &Settings,
    ) -> Result<Reply> {
        let infer = |system| self.infer(system, binder.as_deref(), &source, &usage, &mut Recorder::default());
        let (scheme, guesses) = System::of(settings.language).map(infer).transpose()?.unzip();
        let mut budget = Budget::new(settings.max_steps);
        let recurs = |scheme: &Scheme| self.types.borrow().recurs_outside_objects(scheme.ty);
        let stored = match extent {
            Extent::Evaluation if usage.is_deferred => {
                self.evaluate(&source.deferred(), settings, &mut budget)?
            }
            Extent::Evaluation => self.evaluate(&source, settings, &mut budget)?,
            Extent::TypeInOcaml if scheme.as_ref().is_some_and(recurs) => {
                return Err(Diagnostic::new(ErrorKind::Type, "in OCaml, only object types are recursive"));
            }
            Extent::Type | Extent::TypeInOcaml => stand_in(binder.as_deref(), source.span()),
        };

        let is_confirmation = binder.is_some();
        let it = || Rc::new(Binder::new(Label { name: Symbol::new("it"), span: source.span() }, None));
        let whole = Named { binder: binder.unwrap_or_else(it), source, scheme, stored };
        let hides_parameter = usage.is_deferred && usage.purity.class_arity.unwrap_or(0) == 0;
        let shown = self.shown(&whole.stored, is_confirmation, hides_parameter, settings);
        let content = Content::Binding(self.answer(&whole, shown, settings));
        let steps = (settings.engine == Engine::Small).then_some(budget.taken);
        let reply = Reply { is_confirmation, steps, ..content.into() }.warn(warnings(&usage));

        let named = if whole.binder.parts.is_empty() { vec![whole] } else { self.take_apart(whole)? };
        guesses.iter().for_each(|guesses| self.fix_weak_variables(guesses));
        let usages = std::iter::repeat_n(usage, named.len());
        for (Named { binder, source, scheme, stored }, usage) in named.into_iter().zip(usages) {
            let (documentation, is_binary_operator) = (documentation.clone(), stored.is_binary_operator());
            let accepted = RefCell::new(vec![(settings.language, scheme.clone())]);
            let definition = Rc::new(Definition {
                binder,
                documentation,
                source,
                usage,
                accepted,
                stored,
                is_binary_operator,
            });
            let weak = scheme.filter(|scheme| !scheme.weak.is_empty());
            self.staged.extend(weak.map(|scheme| Change::Weak(definition.clone(), scheme)));
            self.staged.push(Change::Value(definition));
        }
        Ok(reply)
    }

    /// A class whose only parameter is the hidden one shows as the class that it gives.
    fn shown(
        &self,
        stored: &Stored,
        is_definition: bool,
        hides_parameter: bool,
        settings: &Settings,
    ) -> Shown {
        if settings.values == Values::Full || (!is_definition && stored.is_function()) {
            return value::full(stored.term(), &self.globals, settings.print_limit());
        }
        if hides_parameter {
            let mut value = Formula::default();
            value.text("<class>");
            return Shown { value, cells: Default::default() };
        }
        match stored.only_in_machine() {
            Some(handle) => handle.brief(),
            None => value::brief_term(stored.term(), &self.globals.store),
        }
    }

    fn answer(
        &self,
        Named { binder, scheme, .. }: &Named,
        Shown { value, cells }: Shown,
        settings: &Settings,
    ) -> Binding {
        let mut line = Formula::with_limit(usize::MAX);
        line.open(Region::Block).name(binder.name);
        let ty = scheme.as_ref().map(|scheme| {
            let PrintedType { named, expanded } = self.print_type(scheme, settings);
            line.text(" :").gap().enclose(Region::Group, &named);
            expanded
        });
        line.text(" =").gap().enclose(Region::Group, &value);
        if !cells.0.is_empty() {
            line.gap().text("with ").enclose(Region::Group, &cells.mapping());
        }
        line.close();
        Binding { name: binder.name, ty, value: Some(value), store: cells, line }
    }

    /// One definition for each name in `let (x, y, …) = e`.
    fn take_apart(&self, Named { binder, source, scheme, stored }: Named) -> Result<Vec<Named>> {
        let values = stored.parts(&binder)?;
        let part = |((name, stored), index): ((&Symbol, Stored), u16)| {
            let name_alone = source.with(Kind::Variable { name: *name, index: 0, part: Some(index) });
            Named {
                binder: Rc::new(Binder::new(Label { name: *name, span: binder.span }, None)),
                source: source.with(Kind::Let(binder.clone(), source.clone(), name_alone)),
                scheme: scheme.as_ref().map(|scheme| self.types.borrow_mut().part_of(scheme, index.into())),
                stored,
            }
        };
        Ok(binder.parts.iter().zip(values).zip(0..).map(part).collect())
    }

    fn fix_weak_variables(&mut self, guesses: &Guesses) {
        if guesses.weak.iter().all(|(variable, ty)| variable == ty) {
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
