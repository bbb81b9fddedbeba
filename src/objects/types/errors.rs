//! What the checker says when a rule fails.

use super::check::Checker;
use super::elaborate::Side;
use super::graph::{Shape, Ty};
use super::difference::{Difference, Part, Reason};
use super::relation::Relation;
use crate::objects::syntax::{Binder, Former, Kind, Label, Operands, Operator, Spelling, Term};
use crate::settings::Language;
use crate::source::{Diagnostic, ErrorKind, Span, Symbol, wording};

/// Why one type has to fit another.
#[derive(Clone, Copy)]
pub(super) enum Role<'a> {
    Argument(&'a Term),
    Condition(Spelling),
    Declared(&'a Binder),
    Override(&'a Binder),
    Redefinition(Symbol),
    Update(Symbol),
    OnlyBranch,
    Coercion,
    ObjectSelf,
    ClassSelf,
    Inheritance,
    Instantiation,
    Instance(Side),
    Constraint(Side),
}

/// The binders that the thesis's type systems want annotated.
#[derive(Clone, Copy)]
pub(super) enum BinderKind {
    Parameter,
    Recursion,
    This,
}

pub(super) fn type_error(message: impl Into<String>) -> Diagnostic {
    Diagnostic::new(ErrorKind::Type, message)
}

pub(super) fn weak_with_bound(place: Span) -> Diagnostic {
    type_error("the type of this term has a bounded variable, but with state it cannot be polymorphic")
        .label(place, "here")
}

pub(super) fn allocating_rec(body: Span) -> Diagnostic {
    type_error("this recursion would make new cells each time that it is unfolded")
        .label(body, "with state, this has to be a function, a class or another value")
        .help("make the cells first: `let cell = ref … in let rec f x = … in f`")
}

pub(crate) fn wrong_attribute_list(kind: ErrorKind, actual: &[Symbol], inherit: Span) -> Diagnostic {
    let error = Diagnostic::new(kind, "`inherit` must list exactly the attributes of the class");
    if actual.is_empty() {
        return error.label(inherit, "this class has no attributes").help("write `inherit …` without a list");
    }
    let list = wording::shorten(&wording::joined(actual, ", "), 400);
    error
        .label(inherit, format!("this class has {}", wording::listing(actual, "and")))
        .help(format!("write `inherit {list} from …`"))
}

/// For a message that has the name of an attribute.
pub(crate) fn hidden_attribute(name: Symbol) -> String {
    format!(
        "the attribute `{name}` is hidden inside its object; add `method {name} = {name}` there to read it"
    )
}

impl Checker<'_> {
    pub(super) fn show(&mut self, ty: Ty) -> String {
        if self.writer.own_self.is_none() {
            self.writer.find_self(ty, self.types);
        }
        self.writer.write_with_bounds(ty, self.types, self.globals).brief()
    }

    /// Labels cannot wrap, so a long type goes into a note.
    pub(super) fn label_type(&mut self, error: Diagnostic, place: Span, lead: &str, ty: Ty) -> Diagnostic {
        match self.show(ty) {
            short if short.chars().count() <= 36 => error.label(place, format!("{lead} {short}")),
            long => error.label(place, "here").note(format!("this {lead} `{long}`")),
        }
    }

    pub(super) fn with_difference(&mut self, error: Diagnostic, difference: &Difference) -> Diagnostic {
        if difference.is_obvious() {
            error
        } else {
            error.note(difference.describe(&mut self.writer, self.types, self.globals))
        }
    }

    /// The methods that the object type `promised` has and `defined` lacks.
    pub(super) fn missing_methods(&self, promised: Ty, defined: Ty) -> Option<String> {
        let (promised, defined) = (self.types.methods(promised)?, self.types.methods(defined)?);
        let missing: Vec<_> = promised.keys().filter(|name| !defined.contains_key(*name)).collect();
        (!missing.is_empty()).then(|| wording::listing(missing, "and"))
    }

    pub(super) fn mismatch(
        &mut self,
        relation: Relation,
        [actual, expected]: [Ty; 2],
        difference: &Difference,
        place: Span,
        role: Role,
    ) -> Diagnostic {
        if let (Role::ObjectSelf | Role::Instantiation, Some(missing)) =
            (role, self.missing_methods(actual, expected))
        {
            return match role {
                Role::ObjectSelf => {
                    type_error(format!("this object does not define {missing}, which its self type promises"))
                        .label(place, "only a class may leave methods out")
                }
                _ => type_error("this class is abstract, so it has no instances")
                    .label(place, format!("does not define {missing}"))
                    .help("inherit from it, define what is missing, and instantiate that class"),
            };
        }
        let wanted = self.show(expected);
        let (message, lead) = match role {
            Role::Argument(function) => (
                match operator_of(function) {
                    Some(operator) => format!("`{operator}` needs an operand of type `{wanted}`"),
                    None => format!("this function needs an argument of type `{wanted}`"),
                },
                "has type",
            ),
            Role::Condition(Spelling::If) => ("a condition must have type `bool`".into(), "has type"),
            Role::Condition(_) => ("`&&` and `||` need operands of type `bool`".into(), "has type"),
            Role::Declared(binder) | Role::Override(binder) => {
                (format!("`{}` must have type `{wanted}`", binder.name), "has type")
            }
            Role::Redefinition(name) => {
                (format!("the method `{name}` already has type `{wanted}` in this body"), "gives it type")
            }
            Role::Update(name) => (format!("the attribute `{name}` has type `{wanted}`"), "has type"),
            Role::OnlyBranch => ("without `else`, the branch must have type `unit`".into(), "has type"),
            Role::Coercion => (format!("this does not fit the type `{wanted}`"), "has type"),
            Role::ObjectSelf | Role::ClassSelf | Role::Instantiation => (
                format!("the self type does not match the methods, which are `{wanted}`"),
                "has the self type",
            ),
            Role::Inheritance => (
                format!("to inherit from this class, self must be a subtype of `{wanted}`"),
                "gets a self of type",
            ),
            Role::Instance(Side::Lower) | Role::Constraint(Side::Lower) => (
                format!("a type variable stands for `{wanted}` here, which is not above its lower bound"),
                "has the bound",
            ),
            Role::Instance(_) => {
                (format!("this name can only be used on subtypes of `{wanted}`"), "is used on")
            }
            Role::Constraint(_) => (format!("this variable must be a subtype of `{wanted}`"), "stands for"),
        };
        let error = self.label_type(type_error(message), place, lead, actual);
        let advice = match (&difference.reason, role) {
            (Reason::LeftLacks(Part::Method(name)), Role::Argument(_) | Role::Instance(_))
                if self.usage.rests_on_attribute(*name) =>
            {
                Some(hidden_attribute(*name))
            }
            _ => self.advice(relation, [actual, expected], role),
        };
        let (earlier_guess, error) =
            (self.earlier_guess([actual, expected], role), self.with_difference(error, difference));
        self.explain_binary_method(error, actual, difference).maybe_help(advice).maybe_help(earlier_guess)
    }

    fn advice(&mut self, relation: Relation, [actual, expected]: [Ty; 2], role: Role) -> Option<String> {
        let only_needs_subtyping = relation == Relation::Equivalent
            && !self.system.implicit_subtyping
            && !matches!(role, Role::ObjectSelf | Role::Redefinition(_))
            && self.types.holds(Relation::Subtype, actual, expected);
        match (role, self.system.language) {
            (_, Language::Lco) if only_needs_subtyping => {
                Some(format!("it is a subtype, so coerce it: `(… : {})`", self.show(expected)))
            }
            (_, Language::Lrt) if only_needs_subtyping => {
                Some("it is a subtype, which `:lang lsrt` would accept".into())
            }
            _ if only_needs_subtyping => Some("it is a subtype, which `:lang lsub` would accept".into()),
            (Role::Update(name), _) if self.system.implicit_subtyping => {
                let wider = self.types.bound_of(super::Bound::Join, actual, expected).ok()?;
                Some(format!(
                    "an attribute gets the smallest type of its first value; `val {name} : {} = …` gives it room",
                    self.show(wider)
                ))
            }
            (Role::Override(_) | Role::Redefinition(_) | Role::ClassSelf | Role::Instantiation, _) => {
                Some("a method that is inherited or redefined keeps its type".into())
            }
            (Role::Argument(function), _) if operator_of(function).is_some_and(Operator::is_comparison) => {
                let is_equality = matches!(
                    operator_of(function),
                    Some(Operator::Equal(Operands::Basic) | Operator::NotEqual(Operands::Basic))
                );
                Some(
                    if is_equality {
                        "only two integers, two Booleans or two strings can be compared"
                    } else {
                        "only integers can be compared"
                    }
                    .into(),
                )
            }
            _ => None,
        }
    }

    pub(super) fn branches_differ(
        &mut self,
        [yes, no]: [&Term; 2],
        types: [Ty; 2],
        difference: &Difference,
    ) -> Diagnostic {
        let error = type_error(if self.system.implicit_subtyping {
            "the two branches have no common type"
        } else {
            "the two branches must have the same type"
        });
        let error = self.label_type(error, no.span(), "has type", types[1]);
        let error = self.label_type(error, yes.span(), "has type", types[0]);
        let joinable = !self.system.implicit_subtyping
            && self.types.bound_of(super::Bound::Join, types[0], types[1]).is_ok();
        self.with_difference(error, difference)
            .maybe_help(joinable.then_some("they have a common supertype, which `:lang lsrt` would use"))
    }

    pub(super) fn not_a_function(&mut self, function: &Term, ty: Ty, argument: &Term) -> Diagnostic {
        let error = self.label_type(
            type_error("this is not a function, so it cannot be applied"),
            function.span(),
            "has type",
            ty,
        );
        error.label(argument.span(), "its argument").maybe_help(
            match (self.types.shape(ty), function.kind()) {
                (Shape::Class { .. }, _) => Some("this class takes no more arguments"),
                (_, Kind::App(..)) => {
                    Some("are there too many arguments, or is an operator or `;;` missing?")
                }
                _ => None,
            },
        )
    }

    pub(super) fn not_understood(&mut self, receiver: &Term, ty: Ty, message: Label) -> Diagnostic {
        let Some(methods) = self.types.methods(ty).cloned() else {
            let error = type_error(format!("this is not an object, so it has no method `{}`", message.name));
            return self.label_type(error, receiver.span(), "has type", ty).maybe_help(
                match self.types.shape(ty) {
                    Shape::Class { .. } => Some("it is a class; `new` makes an object of it"),
                    Shape::Arrow(..) if awaits_arguments_for_new(receiver) => {
                        Some("`new` gives a function as long as its class lacks an argument")
                    }
                    Shape::Arrow(..) => {
                        Some("`#` binds tighter than application: `f x#m` is `f (x#m)`, not `(f x)#m`")
                    }
                    _ => None,
                },
            );
        };
        let error = type_error(format!("this object has no method `{}`", message.name));
        let error = self
            .label_type(error, receiver.span(), "has type", ty)
            .maybe_help(self.advice_on_attribute(message.name))
            .suggest(message.name.as_str(), methods.keys().map(|name| name.as_str()));
        self.explain_lost_method(error, receiver, ty, message.name)
    }

    /// For a method that is missing, if there is an attribute of its name.
    fn advice_on_attribute(&self, name: Symbol) -> Option<String> {
        if self.context.body.as_ref().is_some_and(|body| body.attributes.contains_key(&name)) {
            return Some(format!("an attribute is read as plain `{name}`, and only by its own object"));
        }
        self.usage.rests_on_attribute(name).then(|| hidden_attribute(name))
    }

    /// Adds advice if an operator for references is applied to an attribute that holds none.
    pub(super) fn explain_attribute_as_cell(
        &self,
        error: Diagnostic,
        function: &Term,
        argument: &Term,
    ) -> Diagnostic {
        let (Kind::Operator(operator), Kind::Attribute { name, .. }, Some(attribute)) =
            (function.kind(), argument.kind(), self.attribute(argument))
        else {
            return error;
        };
        let meant = match operator {
            _ if self.types.inside(Former::Ref, attribute.ty).is_some() => return error,
            Operator::Deref => {
                return error.help(format!("`{name}` is an attribute: read it as plain `{name}`"));
            }
            Operator::Assign => format!("{name} <- …"),
            Operator::Increment => format!("{name} <- {name} + 1"),
            Operator::Decrement => format!("{name} <- {name} - 1"),
            _ => return error,
        };
        error.help(if attribute.is_mutable {
            format!("`{name}` is a mutable attribute: write `{meant}`")
        } else {
            format!("`{name}` is an attribute: declare it `val mutable {name}`, and write `{meant}`")
        })
    }

    pub(super) fn not_a_class(&mut self, keyword: &str, term: &Term, ty: Ty) -> Diagnostic {
        let error =
            self.label_type(type_error(format!("`{keyword}` needs a class")), term.span(), "has type", ty);
        error.maybe_help(
            matches!(self.types.shape(ty), Shape::Arrow(..))
                .then_some("it is a function; is an argument missing?"),
        )
    }

    pub(super) fn self_is_no_object(&mut self, this: &Binder, ty: Ty) -> Diagnostic {
        self.label_type(type_error("self must have an object type"), this.span, "has type", ty)
    }

    pub(super) fn method_not_in_self_type(&mut self, method: &Binder, self_type: Option<Ty>) -> Diagnostic {
        let promised = self_type.and_then(|ty| self.types.methods(ty)).cloned().unwrap_or_default();
        type_error(format!("the self type has no method `{}`", method.name))
            .label(method.span, "but this defines one")
            .suggest(method.name.as_str(), promised.keys().map(|name| name.as_str()))
            .help(format!("the self type lists every method; add `{}: …` to it", method.name))
    }

    pub(super) fn not_general(&mut self, binder: &Binder) -> Diagnostic {
        type_error(format!(
            "`{}` cannot be polymorphic, since its type depends on its surroundings",
            binder.name
        ))
        .label(binder.span, "here")
    }

    pub(super) fn missing_annotation(&self, binder: &Binder, kind: BinderKind) -> Diagnostic {
        let (name, language) = (binder.name, self.system.language);
        let (subject, advice) = match kind {
            BinderKind::Parameter => (format!("the parameter `{name}`"), format!("write `({name} : τ)`")),
            BinderKind::Recursion => (
                format!("the recursive name `{name}`"),
                "give the types of its parameters and its result".into(),
            ),
            BinderKind::This => ("self".into(), format!("write `({name} : <m: τ; …>)`")),
        };
        Diagnostic::new(ErrorKind::MissingAnnotation, format!("in `{language}`, {subject} needs a type"))
            .label(binder.span, advice)
            .help("`:lang auto` finds missing types by itself")
    }

    pub(super) fn unbound(&self, term: &Term) -> Diagnostic {
        let unbound = |message: String| Diagnostic::new(ErrorKind::Unbound, message);
        let (subject, name) = match term.kind() {
            Kind::Free(name) => {
                let variables = self
                    .context
                    .variables
                    .iter()
                    .flat_map(|variable| variable.parts.iter().chain([&variable.name]));
                let attributes = self.context.body.iter().flat_map(|body| body.attributes.keys());
                let known =
                    variables.chain(attributes).chain(self.globals.values.keys()).map(|name| name.as_str());
                let self_type = self.context.body.as_ref().and_then(|body| body.self_type);
                let is_method = self_type
                    .and_then(|ty| self.types.methods(ty))
                    .is_some_and(|methods| methods.contains_key(name));
                return unbound(format!("`{name}` is not defined"))
                    .label(term.span(), "unknown name")
                    .maybe_help(self.usage.advice.get(name))
                    .suggest(name.as_str(), known.chain(["not", "true", "false"]))
                    .maybe_help(
                        is_method.then(|| format!("a method is called through self: `self#{name}`")),
                    );
            }
            Kind::Attribute { name, .. } => (format!("the attribute `{name}`"), name.as_str()),
            _ => ("self".into(), "self"),
        };
        let error =
            unbound(format!("{subject} cannot be used here")).label(term.span(), "hidden at this point");
        if self.context.body.is_some() {
            error
                .note("an inner object cannot see the attributes of the object around it")
                .help(format!("bind it first, outside the inner object: `let that = {name} in object … end`"))
        } else {
            error.note("attributes and base classes are computed before the object exists, so they cannot use self or its attributes")
                .help("make it a method, or compute the value with a `let` in front of the object")
        }
    }
}

/// The operator in `op` or `op e`.
fn operator_of(function: &Term) -> Option<Operator> {
    let head = if let Kind::App(head, _) = function.kind() { head } else { function };
    if let Kind::Operator(operator) = head.kind() { Some(*operator) } else { None }
}

fn awaits_arguments_for_new(term: &Term) -> bool {
    matches!(term.behind_binders().kind(), Kind::New(_))
}
