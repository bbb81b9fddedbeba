//! What the checker says when a rule does not apply: a term has a type of the wrong form, or a name is missing.

use super::checker::Checker;
use crate::objects::syntax::{Binder, Former, Kind, Operator, SuperCall, Term};
use crate::objects::types::bounds::Bound;
use crate::objects::types::difference::Difference;
use crate::objects::types::errors::{hidden_attribute, type_error};
use crate::objects::types::graph::{ClassType, Shape, Ty};
use crate::source::{Diagnostic, ErrorKind, Span, Symbol, wording};

/// Labels cannot wrap, so a type of more characters goes into a note.
const LONGEST_TYPE_IN_LABEL: usize = 36;

/// The binders that the type systems of the thesis want annotated.
#[derive(Clone, Copy)]
pub(super) enum BinderKind {
    Parameter,
    Recursion,
    This,
}

/// A branch or an element of a list, with its type.
#[derive(Clone, Copy)]
pub(super) struct TypedPart<'t> {
    pub term: &'t Term,
    pub ty: Ty,
}

pub(super) fn not_general(binder: &Binder) -> Diagnostic {
    let name = binder.name;
    type_error(format!("`{name}` cannot be polymorphic, since its type depends on its surroundings"))
        .label(binder.span, "here")
}

pub(super) fn not_mutable(name: Symbol, place: Span) -> Diagnostic {
    type_error(format!("the attribute `{name}` is not mutable"))
        .label(place, "so it cannot be assigned to")
        .help(format!("write `val mutable {name}`, or make a changed copy with `{{< {name} = … >}}`"))
}

/// How types are shown in an error.
impl Checker<'_> {
    pub fn type_text(&mut self, ty: Ty) -> String {
        if self.writer.own_self.is_none() {
            self.writer.find_self(ty, self.types);
        }
        self.writer.write_with_bounds(ty, self.types, self.globals).brief()
    }

    /// Adds a label such as "has type int", where `lead` is "has type".
    pub fn label_type(&mut self, error: Diagnostic, place: Span, lead: &str, ty: Ty) -> Diagnostic {
        let text = self.type_text(ty);
        if text.chars().count() <= LONGEST_TYPE_IN_LABEL {
            error.label(place, format!("{lead} {text}"))
        } else {
            error.label(place, "here").note(format!("this {lead} `{text}`"))
        }
    }

    /// An error with a label that says which type the program has at this place.
    fn wrong_type(&mut self, message: impl Into<String>, place: Span, ty: Ty) -> Diagnostic {
        self.label_type(type_error(message), place, "has type", ty)
    }

    /// Adds a note on where two types differ, unless that is obvious.
    pub fn with_difference(&mut self, error: Diagnostic, difference: &Difference) -> Diagnostic {
        if difference.is_obvious() {
            return error;
        }
        error.note(difference.describe(&mut self.writer, self.types, self.globals))
    }

    /// Lists the methods that the object type `promised` has and `defined` lacks, if there are any.
    pub fn missing_methods(&self, promised: Ty, defined: Ty) -> Option<String> {
        let promised = self.types.methods(promised)?;
        let defined = self.types.methods(defined)?;
        let missing: Vec<_> = promised.keys().filter(|name| !defined.contains_key(*name)).collect();
        if missing.is_empty() { None } else { Some(wording::listing(missing, "and")) }
    }
}

/// The errors of the rules for functions and data.
impl Checker<'_> {
    pub fn not_a_function(&mut self, function: &Term, ty: Ty, argument: &Term) -> Diagnostic {
        let advice = if matches!(self.types.shape(ty), Shape::Class { .. }) {
            Some("this class takes no more arguments")
        } else if matches!(function.kind(), Kind::App(..)) {
            Some("are there too many arguments, or is an operator or `;;` missing?")
        } else {
            None
        };
        self.wrong_type("this is not a function, so it cannot be applied", function.span(), ty)
            .label(argument.span(), "its argument")
            .maybe_help(advice)
    }

    /// Advice for `!a`, `a := …`, `incr a` and `decr a`, where `a` is an attribute that holds no reference.
    pub fn advice_on_attribute_as_cell(&self, function: &Term, argument: &Term) -> Option<String> {
        let Kind::Operator(operator) = function.kind() else { return None };
        let Kind::Attribute { name, .. } = argument.kind() else { return None };
        let attribute = self.look_up_attribute(argument)?;
        if self.types.inside(Former::Ref, attribute.ty).is_some() {
            return None;
        }
        let meant = match operator {
            Operator::Deref => return Some(format!("`{name}` is an attribute: read it as plain `{name}`")),
            Operator::Assign => format!("{name} <- …"),
            Operator::Increment => format!("{name} <- {name} + 1"),
            Operator::Decrement => format!("{name} <- {name} - 1"),
            _ => return None,
        };
        if attribute.is_mutable {
            Some(format!("`{name}` is a mutable attribute: write `{meant}`"))
        } else {
            Some(format!("`{name}` is an attribute: declare it `val mutable {name}`, and write `{meant}`"))
        }
    }

    pub fn branches_differ(&mut self, yes: TypedPart, no: TypedPart, difference: &Difference) -> Diagnostic {
        let message = if self.system.implicit_subtyping {
            "the two branches have no common type"
        } else {
            "the two branches must have the same type"
        };
        let error = self.wrong_type(message, no.term.span(), no.ty);
        let error = self.label_type(error, yes.term.span(), "has type", yes.ty);
        let error = self.with_difference(error, difference);
        if !self.system.implicit_subtyping && self.types.bound_of(Bound::Join, yes.ty, no.ty).is_ok() {
            return error.help("they have a common supertype, which `:lang lsrt` would use");
        }
        error
    }

    /// `earlier` is the first element of a list, with the common type of all that come before `next`.
    pub fn elements_differ(
        &mut self,
        earlier: TypedPart,
        next: TypedPart,
        difference: &Difference,
    ) -> Diagnostic {
        let error =
            self.wrong_type("the elements of this list have no common type", next.term.span(), next.ty);
        let error = self.label_type(error, earlier.term.span(), "the earlier ones have type", earlier.ty);
        self.with_difference(error, difference)
    }

    pub fn not_a_tuple(&mut self, pattern: &Binder, ty: Ty, place: Span) -> Diagnostic {
        self.wrong_type(format!("`{}` needs a tuple of {}", pattern.name, pattern.parts.len()), place, ty)
    }
}

/// The errors of the rules for objects and classes.
impl Checker<'_> {
    /// `receiver` has the type `ty`, which has no method `message`.
    pub fn not_understood(&mut self, receiver: &Term, ty: Ty, message: Symbol) -> Diagnostic {
        let Some(methods) = self.types.methods(ty).cloned() else {
            return self.not_an_object(receiver, ty, message);
        };
        let error = self
            .wrong_type(format!("this object has no method `{message}`"), receiver.span(), ty)
            .maybe_help(self.advice_on_attribute_as_method(message))
            .suggest(message.as_str(), methods.keys().map(|name| name.as_str()));
        self.explain_lost_method(error, receiver, ty, message)
    }

    fn not_an_object(&mut self, receiver: &Term, ty: Ty, message: Symbol) -> Diagnostic {
        let ends_in_new = matches!(receiver.behind_binders().kind(), Kind::New(_));
        let advice = match self.types.shape(ty) {
            Shape::Class { .. } => Some("it is a class; `new` makes an object of it"),
            Shape::Arrow(..) if ends_in_new => {
                Some("`new` gives a function as long as its class lacks an argument")
            }
            Shape::Arrow(..) => {
                Some("`#` binds tighter than application: `f x#m` is `f (x#m)`, not `(f x)#m`")
            }
            _ => None,
        };
        self.wrong_type(
            format!("this is not an object, so it has no method `{message}`"),
            receiver.span(),
            ty,
        )
        .maybe_help(advice)
    }

    /// Advice for a method that is missing, if there is an attribute of its name.
    fn advice_on_attribute_as_method(&self, name: Symbol) -> Option<String> {
        if self.context.attribute(name).is_some() {
            Some(format!("an attribute is read as plain `{name}`, and only by its own object"))
        } else if self.usage.rests_on_attribute(name) {
            Some(hidden_attribute(name))
        } else {
            None
        }
    }

    /// In `s#m`, the base class has no code for `m`.
    pub fn not_inherited(&self, call: &SuperCall, base: &ClassType) -> Diagnostic {
        let alias = call.alias;
        let name = call.message.name;
        if self.types.method_type(base.this, name).is_some() {
            let message =
                format!("`{name}` is abstract in the base class, so `{alias}#{name}` has no code to run");
            return type_error(message)
                .label(call.message.span, "the base only promises it")
                .help(format!("`self#{name}` calls the heir's definition"));
        }
        type_error(format!("the base class has no method `{name}`"))
            .label(call.message.span, format!("`{alias}` only has the methods of its class"))
            .suggest(name.as_str(), base.methods.keys().map(|name| name.as_str()))
    }

    /// `keyword` is `new` or `inherit`.
    pub fn not_a_class(&mut self, keyword: &str, term: &Term, ty: Ty) -> Diagnostic {
        let error = self.wrong_type(format!("`{keyword}` needs a class"), term.span(), ty);
        match self.types.shape(ty) {
            Shape::Arrow(..) => error.help("it is a function; is an argument missing?"),
            _ => error,
        }
    }

    pub fn self_is_no_object(&mut self, this: &Binder, ty: Ty) -> Diagnostic {
        self.wrong_type("self must have an object type", this.span, ty)
    }

    pub fn method_not_in_self_type(&self, method: &Binder) -> Diagnostic {
        let promised =
            self.context.self_type().and_then(|ty| self.types.methods(ty)).cloned().unwrap_or_default();
        type_error(format!("the self type has no method `{}`", method.name))
            .label(method.span, "but this defines one")
            .suggest(method.name.as_str(), promised.keys().map(|name| name.as_str()))
            .help(format!("the self type lists every method; add `{}: …` to it", method.name))
    }
}

/// The errors about names.
impl Checker<'_> {
    pub fn missing_annotation(&self, binder: &Binder, kind: BinderKind) -> Diagnostic {
        let name = binder.name;
        let subject = match kind {
            BinderKind::Parameter => format!("the parameter `{name}`"),
            BinderKind::Recursion => format!("the recursive name `{name}`"),
            BinderKind::This => "self".into(),
        };
        let remedy = match kind {
            BinderKind::Parameter => format!("write `({name} : τ)`"),
            BinderKind::Recursion => "give the types of its parameters and its result".into(),
            BinderKind::This => format!("write `({name} : <m: τ; …>)`"),
        };
        let message = format!("in `{}`, {subject} needs a type", self.system.language);
        Diagnostic::new(ErrorKind::MissingAnnotation, message)
            .label(binder.span, remedy)
            .help("`:lang auto` finds missing types by itself")
    }

    /// The context lacks what `term` needs. That is a name, an attribute, or else self.
    pub fn unbound(&self, term: &Term) -> Diagnostic {
        match term.kind() {
            Kind::Free(name) => self.undefined_name(*name, term.span()),
            Kind::Attribute { name, .. } => {
                self.hidden_by_star(&format!("the attribute `{name}`"), name.as_str(), term.span())
            }
            _ => self.hidden_by_star("self", "self", term.span()),
        }
    }

    fn undefined_name(&self, name: Symbol, place: Span) -> Diagnostic {
        let variables =
            self.context.variables.iter().flat_map(|variable| variable.parts.iter().chain([&variable.name]));
        let attributes = self.context.body.iter().flat_map(|body| body.attributes.keys());
        let known = variables.chain(attributes).chain(self.globals.values.keys()).map(|name| name.as_str());
        let error = Diagnostic::new(ErrorKind::Unbound, format!("`{name}` is not defined"))
            .label(place, "unknown name")
            .maybe_help(self.usage.advice.get(&name))
            .suggest(name.as_str(), known.chain(["not", "true", "false"]));
        let is_method =
            self.context.self_type().is_some_and(|this| self.types.method_type(this, name).is_some());
        if is_method { error.help(format!("a method is called through self: `self#{name}`")) } else { error }
    }

    /// Self or an attribute is used where the context is `Γ*`. `subject` describes it, and `name` is how it is written.
    fn hidden_by_star(&self, subject: &str, name: &str, place: Span) -> Diagnostic {
        let error = Diagnostic::new(ErrorKind::Unbound, format!("{subject} cannot be used here"))
            .label(place, "hidden at this point");
        if self.context.body.is_some() {
            error
                .note("an inner object cannot see the attributes of the object around it")
                .help(format!("bind it first, outside the inner object: `let that = {name} in object … end`"))
        } else {
            error
                .note("attributes and base classes are computed before the object exists, so they cannot use self or its attributes")
                .help("make it a method, or compute the value with a `let` in front of the object")
        }
    }
}
