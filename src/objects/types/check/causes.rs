//! Advice for an error whose real cause lies further back: in a base class, or in a type that was guessed earlier.

use super::checker::{Checker, SeenClass};
use super::demand::Demand;
use crate::objects::syntax::{Former, Kind, Term};
use crate::objects::types::bounds::Bound;
use crate::objects::types::condition::Condition;
use crate::objects::types::difference::{Difference, Part};
use crate::objects::types::graph::{Shape, Ty};
use crate::objects::types::print::TypeWriter;
use crate::objects::types::relation::Relation;
use crate::settings::Language;
use crate::source::{Diagnostic, Span, Symbol};

/// Advice looks at only so many of the latest classes.
const MOST_CLASSES: usize = 64;
/// It follows a method's type through only so many results, since that type may be recursive.
const MOST_RESULTS: usize = 16;

/// The self type of a class, and where advice about that class points.
struct KnownSelf {
    ty: Ty,
    place: Span,
}

impl Checker<'_> {
    /// Explains `(p#move 1)#color`, where `p` has a colour but the result of the inherited `move` has not. That result
    /// is the `receiver`, and its type `ty` lacks the method `wanted`.
    pub fn explain_lost_method(
        &self,
        mut error: Diagnostic,
        receiver: &Term,
        ty: Ty,
        wanted: Symbol,
    ) -> Diagnostic {
        let lost_by = self.message_that_loses(wanted, receiver);
        if let Some(message) = lost_by {
            error = error.help(format!(
                "the receiver of `{message}` has `{wanted}`, but the result of `{message}` has not; an inherited method keeps the type it had in its base class"
            ));
        }
        // Only `auto` has `Self`, and that only helps a class whose methods give its own objects.
        if self.system.language != Language::Auto || !self.has_method_that_gives_itself(ty) {
            return error;
        }
        let selves = self.known_selves();
        let is_heir_with_method = |heir: &KnownSelf| {
            self.types.method_type(heir.ty, wanted).is_some()
                && self.types.are_related(Relation::Subtype, heir.ty, ty)
        };
        if lost_by.is_none() && !selves.iter().any(is_heir_with_method) {
            return error;
        }
        // The latest class comes first among `selves`.
        let earliest =
            selves.iter().rfind(|this| !self.types.is_variable(this.ty) && self.is_same(this.ty, ty));
        let Some(base) = earliest else { return error };
        error
            .label(base.place, "this class fixes the type of its self")
            .help("write `class (self : Self)` there and in its heirs, and its methods give the heir's type")
    }

    /// The `m`, if `result` is `e#m …` and `e` has the method `wanted`.
    fn message_that_loses(&self, wanted: Symbol, result: &Term) -> Option<Symbol> {
        let head = without_arguments(result);
        let Kind::Send(_, message) = head.kind() else { return None };
        let receiver_type = *self.receivers.get(&head.site())?;
        if self.types.method_type(receiver_type, wanted).is_some() { Some(message.name) } else { None }
    }

    fn has_method_that_gives_itself(&self, object: Ty) -> bool {
        let Some(methods) = self.types.methods(object) else { return false };
        methods.values().any(|method| self.gives(*method, object))
    }

    /// Whether a method of this type gives `wanted`, perhaps after a few arguments.
    fn gives(&self, method: Ty, wanted: Ty) -> bool {
        let mut ty = method;
        for _ in 0..MOST_RESULTS {
            if self.is_same(ty, wanted) {
                return true;
            }
            let Shape::Arrow(_, result) = self.types.shape(ty) else { return false };
            ty = *result;
        }
        false
    }

    /// The self types of the classes in this phrase and in earlier definitions, the latest first.
    fn known_selves(&self) -> Vec<KnownSelf> {
        let defined = self.globals.values.values().rev().filter_map(|definition| {
            let scheme = self.globals.scheme(definition, self.system.language)?;
            Some(SeenClass { ty: scheme.ty, place: definition.binder.span })
        });
        let classes = self.classes.iter().rev().copied().chain(defined);
        let selves = classes
            .filter_map(|class| Some(KnownSelf { ty: self.types.self_type(class.ty)?, place: class.place }));
        selves.take(MOST_CLASSES).collect()
    }

    /// Advice where a type that was guessed for an earlier part of the program leaves no room for this one.
    pub fn advice_on_earlier_guess(&mut self, failed: Condition, demand: Demand) -> Option<String> {
        if !self.system.guesses_annotations() {
            return None;
        }
        if let Demand::Override(method) = demand
            && method.annotation.is_none()
        {
            return self.advice_on_guessed_method(method.name, failed);
        }
        match (self.types.shape(failed.left), self.types.shape(failed.right)) {
            (&Shape::Class { this: actual, .. }, &Shape::Class { this: demanded, .. }) => {
                let missing = self.missing_methods(demanded, actual)?;
                Some(format!(
                    "the guess for a class's self type only has the methods that the class uses; `(self : …)` or `method virtual` adds {missing}"
                ))
            }
            (Shape::Data(Former::Ref, _), Shape::Data(Former::Ref, _)) => Some(
                "a reference can be written, so `τ ref` fits only `τ ref` itself, and no `ref` of a supertype".into(),
            ),
            _ => match demand {
                Demand::Argument(function) => self.advice_on_guessed_function(function, failed),
                _ => None,
            },
        }
    }

    fn advice_on_guessed_method(&mut self, name: Symbol, failed: Condition) -> Option<String> {
        let common = self.types.bound_of(Bound::Join, failed.left, failed.right).ok()?;
        let common = self.type_text(common);
        Some(format!(
            "if that type was guessed from the first definition, `method {name} : {common} = …` there gives it room"
        ))
    }

    /// Advice for an argument that does not fit a top-level function whose type was guessed.
    fn advice_on_guessed_function(&mut self, function: &Term, failed: Condition) -> Option<String> {
        let Kind::Global(definition) = without_arguments(function).kind() else { return None };
        let could_be_wider = self.types.bound_of(Bound::Join, failed.left, failed.right).is_ok();
        if !definition.usage.lacks_annotations || !could_be_wider {
            return None;
        }
        let scheme = self.globals.scheme(definition, Language::Auto)?;
        let mut writer = TypeWriter::default();
        writer.hide_inputs(scheme.ty, &scheme.variables, self.types);
        let guessed = writer.write_with_bounds(scheme.ty, self.types, self.globals).brief();
        // A bound is only shown where an input is tied to an output, and only there was anything to choose.
        if !writer.has_shown_a_bound(self.types) {
            return None;
        }
        let name = definition.binder.name;
        Some(format!(
            "the type of `{name}` was guessed to be `{guessed}`; annotations on its parameters override the guess"
        ))
    }

    /// Says why the object type `actual` is no subtype, if the reason is a method that takes objects like self.
    pub fn explain_binary_method(
        &self,
        error: Diagnostic,
        actual: Ty,
        difference: &Difference,
    ) -> Diagnostic {
        let Some(name) = self.binary_method_at(difference, actual) else { return error };
        error
            .note(format!("`{name}` is a binary method: it takes an object of the type of self, so an heir asks more of the argument than its base, and is no subtype of it"))
            .help("a function can still take both: give its parameter the type `#c` for the base class `c`, or no annotation")
    }

    /// The method of `object` in which the difference lies, if that is inside a parameter of the type `object` itself.
    fn binary_method_at(&self, difference: &Difference, object: Ty) -> Option<Symbol> {
        let mut path = difference.path.iter().rev();
        let &Part::Method(name) = path.next()? else { return None };
        let mut ty = self.types.method_type(object, name)?;
        for part in path {
            match (part, self.types.shape(ty)) {
                (Part::Result, Shape::Arrow(_, result)) => ty = *result,
                (Part::Parameter, Shape::Arrow(parameter, _)) if self.is_same(*parameter, object) => {
                    return Some(name);
                }
                _ => return None,
            }
        }
        None
    }

    fn is_same(&self, one: Ty, other: Ty) -> bool {
        self.types.are_related(Relation::Equivalent, one, other)
    }
}

/// The `f` of `f e1 … en`.
fn without_arguments(term: &Term) -> &Term {
    let mut head = term;
    while let Kind::App(function, _) = head.kind() {
        head = function;
    }
    head
}
