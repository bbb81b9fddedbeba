//! What the checker says where the cause lies further back: in a base class, or in an earlier guess.

use super::check::Checker;
use super::context::Base;
use super::errors::{Role, type_error};
use super::graph::{Shape, Ty};
use super::difference::{Difference, Part};
use super::relation::Relation;
use super::{Bound, TypeWriter};
use crate::objects::syntax::{Former, Kind, SuperCall, Term};
use crate::settings::Language;
use crate::source::{Diagnostic, Span, Symbol};

impl Checker<'_> {
    pub(super) fn not_inherited(
        &self,
        SuperCall { alias, message, .. }: &SuperCall,
        base: &Base,
    ) -> Diagnostic {
        let name = message.name;
        if self.types.methods(base.this).is_some_and(|promised| promised.contains_key(&name)) {
            return type_error(format!(
                "`{name}` is abstract in the base class, so `{alias}#{name}` has no code to run"
            ))
            .label(message.span, "the base only promises it")
            .help(format!("`self#{name}` calls the heir's definition"));
        }
        type_error(format!("the base class has no method `{name}`"))
            .label(message.span, format!("`{alias}` only has the methods of its class"))
            .suggest(name.as_str(), base.methods.keys().map(|name| name.as_str()))
    }

    /// For `(p#move 1)#color`, where `p` has a colour but the result of `move`, of type `ty`, has not.
    pub(super) fn explain_lost_method(
        &self,
        error: Diagnostic,
        receiver: &Term,
        ty: Ty,
        wanted: Symbol,
    ) -> Diagnostic {
        let mut head = receiver;
        while let Kind::App(function, _) = head.kind() {
            head = function;
        }
        let has_wanted =
            |ty: &Ty| self.types.methods(*ty).is_some_and(|methods| methods.contains_key(&wanted));
        let lost_by = match head.kind() {
            Kind::Send(_, message) if self.receivers.get(&head.site()).is_some_and(has_wanted) => {
                Some(message.name)
            }
            _ => None,
        };
        let error = error.maybe_help(lost_by.map(|message| {
            format!("the receiver of `{message}` has `{wanted}`, but the result of `{message}` has not; an inherited method keeps the type it had in its base class")
        }));
        let selves = self.known_selves();
        let is_below = |lower, upper| self.types.decide(Relation::Subtype, lower, upper).is_ok();
        let has_heir = || selves.iter().any(|(heir, _)| has_wanted(heir) && is_below(*heir, ty));
        let returns_itself = || {
            let methods = self.types.methods(ty).into_iter().flat_map(|methods| methods.values());
            methods.into_iter().any(|method| self.gives(*method, ty))
        };
        let base =
            || selves.iter().rfind(|(this, _)| !self.types.is_variable(*this) && self.is_same(*this, ty));
        let may_be_lost =
            self.system.language == Language::Auto && returns_itself() && (lost_by.is_some() || has_heir());
        match may_be_lost.then(base).flatten() {
            Some((_, place)) => error.label(*place, "this class fixes the type of its self").help(
                "write `class (self : Self)` there and in its heirs, and its methods give the heir's type",
            ),
            None => error,
        }
    }

    /// Advice where a type that was guessed for an earlier part of the program leaves no room for this one.
    pub(super) fn earlier_guess(&mut self, [actual, expected]: [Ty; 2], role: Role) -> Option<String> {
        let common = self.types.bound_of(Bound::Join, actual, expected).ok();
        match (role, self.types.shape(actual), self.types.shape(expected)) {
            _ if self.system.language != Language::Auto => None,
            (Role::Override(method), ..) if method.annotation.is_none() => {
                let (name, common) = (method.name, self.show(common?));
                Some(format!(
                    "if that type was guessed from the first definition, `method {name} : {common} = …` there gives it room"
                ))
            }
            (_, &Shape::Class { this, .. }, &Shape::Class { this: wanted, .. }) => {
                let missing = self.missing_methods(wanted, this)?;
                Some(format!(
                    "the guess for a class's self type only has the methods that the class uses; `(self : …)` or `method virtual` adds {missing}"
                ))
            }
            (_, Shape::Data(Former::Ref, _), Shape::Data(Former::Ref, _)) => {
                Some("a reference can be written, so `τ ref` fits only `τ ref` itself, and no `ref` of a supertype".into())
            }
            (Role::Argument(mut function), ..) => {
                while let Kind::App(head, _) = function.kind() {
                    function = head;
                }
                let Kind::Global(definition) = function.kind() else { return None };
                let scheme =
                    self.globals.scheme(definition, Language::Auto).filter(|_| definition.usage.lacks_annotations)?;
                let mut writer = TypeWriter::default();
                writer.hide_inputs(scheme.ty, &scheme.variables, self.types);
                let (name, guessed) =
                    (definition.binder.name, writer.write_with_bounds(scheme.ty, self.types, self.globals));
                // Only where an input is tied to an output was there anything to choose.
                (common.is_some() && writer.has_shown_a_bound(self.types)).then(|| {
                    format!("the type of `{name}` was guessed to be `{}`; annotations on its parameters override the guess", guessed.brief())
                })
            }
            _ => None,
        }
    }

    fn is_same(&self, one: Ty, other: Ty) -> bool {
        self.types.decide(Relation::Equivalent, one, other).is_ok()
    }

    /// Whether a method of this type gives `result`, after a few arguments.
    fn gives(&self, method: Ty, result: Ty) -> bool {
        let next =
            |ty: &Ty| if let Shape::Arrow(_, result) = self.types.shape(*ty) { Some(*result) } else { None };
        std::iter::successors(Some(method), next).take(16).any(|ty| self.is_same(ty, result))
    }

    /// The self types of the latest classes, of this phrase and before it, each with its place.
    fn known_selves(&self) -> Vec<(Ty, Span)> {
        const CONSIDERED: usize = 64;
        let defined = self.globals.values.values().rev().filter_map(|definition| {
            Some((self.globals.scheme(definition, self.system.language)?.ty, definition.binder.span))
        });
        let classes = self.classes.iter().rev().copied().chain(defined);
        classes
            .filter_map(|(class, place)| Some((self.types.self_type(class)?, place)))
            .take(CONSIDERED)
            .collect()
    }

    /// Says why an object is no subtype, if a method that takes objects like self is the reason.
    pub(super) fn explain_binary_method(
        &self,
        error: Diagnostic,
        actual: Ty,
        difference: &Difference,
    ) -> Diagnostic {
        let Some(&Part::Method(name)) = difference.path.last() else { return error };
        let Some(&(mut method)) = self.types.methods(actual).and_then(|methods| methods.get(&name)) else {
            return error;
        };
        for part in difference.path.iter().rev().skip(1) {
            match (part, self.types.shape(method)) {
                (Part::Result, Shape::Arrow(_, result)) => method = *result,
                (Part::Parameter, Shape::Arrow(parameter, _)) if self.is_same(*parameter, actual) => {
                    return error
                        .note(format!("`{name}` is a binary method: it takes an object of the type of self, so an heir asks more of the argument than its base, and is no subtype of it"))
                        .help("a function can still take both: give its parameter the type `#c` for the base class `c`, or no annotation");
                }
                _ => break,
            }
        }
        error
    }
}
