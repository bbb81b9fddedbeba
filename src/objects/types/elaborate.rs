//! From a written type to its node in the graph.

use super::graph::{Attribute, Attributes, Fields, Range, Shape, Ty, Types};
use super::{Bound, Relation, TypeWriter};
use crate::limits;
use crate::objects::syntax::{
    Clause, Definition, Globals, Label, Member, TypeExpr, TypeKind, advice_on_type,
};
use crate::settings::Language;
use crate::source::{Diagnostic, ErrorKind, Result, Span, Symbol};
use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};
use std::rc::Rc;

/// One bound of a written variable.
#[derive(Clone, Copy)]
pub(crate) struct Constraint<T = Ty> {
    pub variable: T,
    pub bound: T,
    pub side: Side,
    pub span: Span,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Side {
    Lower,
    Upper,
    /// The upper bound that `ζ('a : φ)` leaves unsaid: the methods of `φ`.
    Implied,
}

impl<T: Copy> Constraint<T> {
    /// The subtype, and the supertype.
    pub fn ordered(&self) -> [T; 2] {
        if self.side == Side::Lower { [self.bound, self.variable] } else { [self.variable, self.bound] }
    }
}

/// Serves one phrase. A hole becomes a variable without a bound, the same one for each `'a`.
#[derive(Default)]
pub(crate) struct Elaborator {
    recursion: FxHashMap<Symbol, Vec<Ty>>,
    variables: FxHashMap<Symbol, Ty>,
    names: FxHashMap<Ty, Symbol>,
    /// The `Self` of each enclosing class.
    pub(super) own_selves: Vec<Ty>,
    pub(super) constraints: Vec<Constraint>,
    /// The variables whose bounds can no longer change.
    settled: FxHashSet<Ty>,
}

struct Walk<'a> {
    state: &'a mut Elaborator,
    types: &'a mut Types,
    globals: &'a Globals,
}

impl Elaborator {
    pub fn elaborate(&mut self, ty: &TypeExpr, types: &mut Types, globals: &Globals) -> Result<Ty> {
        Walk { state: self, types, globals }.ty(ty)
    }

    /// Gives the new variables their bounds, where types are taken as they stand. The older ones keep theirs.
    pub fn settle(&mut self, types: &mut Types, globals: &Globals) -> Result<()> {
        let mut places = IndexMap::<Ty, Span, FxBuildHasher>::default();
        let is_new = |constraint: &Constraint| !self.settled.contains(&constraint.variable);
        let (new, restated): (Vec<_>, Vec<_>) =
            std::mem::take(&mut self.constraints).into_iter().partition(is_new);
        if self.settled.len() < self.names.len() {
            self.settled.extend(self.names.keys());
        }
        for Constraint { variable, bound, side, span } in new {
            let mut range = types.range(variable);
            let (slot, both) = if side == Side::Lower {
                (&mut range.lower, Bound::Join)
            } else {
                (&mut range.upper, Bound::Meet)
            };
            let combined = slot.map_or(Ok(bound), |earlier| types.bound_of(both, earlier, bound));
            *slot = Some(combined.map_err(|difference| {
                ill_formed("no type has both of these bounds".into(), span, "the second one")
                    .note(difference.describe(&mut TypeWriter::default(), types, globals))
            })?);
            range.upper = range.upper.or_else(|| Some(types.add(Shape::Object(Rc::default()))));
            types.define(variable, Shape::Variable(range));
            places.insert(variable, span);
        }
        places.into_iter().try_for_each(|(variable, span)| check_range(variable, span, types, globals))?;
        restated.into_iter().filter(|constraint| constraint.side != Side::Implied).try_for_each(
            |constraint| {
                let [below, above] = constraint.ordered();
                types.compare(Relation::Subtype, below, above).map_err(|_| {
                    ill_formed(
                        "a type variable has its bounds from where it first stands".into(),
                        constraint.span,
                        "another one",
                    )
                })
            },
        )
    }

    /// One that calls the variables as they were written.
    pub fn writer(&self) -> TypeWriter {
        TypeWriter::with_names(self.names.clone())
    }

    pub(super) fn named(&self) -> impl Iterator<Item = (Symbol, Ty)> {
        self.variables.iter().map(|(name, variable)| (*name, *variable))
    }

    pub(super) fn name_of(&self, variable: Ty) -> Option<Symbol> {
        self.names.get(&variable).copied()
    }

    pub(super) fn variable(&mut self, name: Symbol, types: &mut Types) -> Ty {
        let variable = *self.variables.entry(name).or_insert_with(|| types.declare());
        self.names.insert(variable, name);
        variable
    }
}

/// With a lower bound that is not below the upper one, a variable would turn any object into any other.
pub(super) fn check_range(variable: Ty, place: Span, types: &mut Types, globals: &Globals) -> Result<()> {
    let Range { lower, upper } = types.range(variable);
    if lower.iter().chain(&upper).any(|bound| !matches!(types.shape(*bound), Shape::Object(_))) {
        return Err(no_object_type(place));
    }
    let (Some(lower), Some(upper)) = (lower, upper) else { return Ok(()) };
    types.compare(Relation::Subtype, lower, upper).map_err(|difference| {
        ill_formed("the lower bound of a type variable is not below its upper bound".into(), place, "here")
            .note(difference.describe(&mut TypeWriter::default(), types, globals))
    })
}

fn no_object_type(bound: Span) -> Diagnostic {
    ill_formed("the bound of a type variable must be an object type".into(), bound, "this is none")
}

fn ill_formed(message: String, span: Span, label: &str) -> Diagnostic {
    Diagnostic::new(ErrorKind::Type, message).label(span, label)
}

impl Walk<'_> {
    fn ty(&mut self, whole: &TypeExpr) -> Result<Ty> {
        let (mut binders, mut body) = (Vec::new(), whole);
        while let TypeKind::Mu(name, inner) = body.kind() {
            binders.push(*name);
            body = inner;
        }
        Ok(match body.kind() {
            TypeKind::Int => Ty::INT,
            TypeKind::Bool => Ty::BOOL,
            TypeKind::Unit => Ty::UNIT,
            TypeKind::Named(definition) => definition.ty,
            TypeKind::Hole => self.types.declare(),
            TypeKind::Variable(name) => self.state.variable(*name, self.types),
            TypeKind::OwnSelf => {
                self.state.own_selves.last().copied().unwrap_or_else(|| self.types.declare())
            }
            TypeKind::Open(members) => {
                let (variable, side, span) = (self.types.declare(), Side::Upper, body.span());
                let methods = self.under(&binders, variable, |walk| walk.fields(members, false))?;
                let bound = self.types.add(Shape::Object(methods));
                self.state.constraints.push(Constraint { variable, bound, side, span });
                variable
            }
            TypeKind::Heir(class, definition) => self.heir(*class, definition.as_deref())?,
            TypeKind::Unknown(name) => return Err(self.unknown(*name, body.span())),
            TypeKind::Recursion(name) => {
                match self.state.recursion.get(name).and_then(|nodes| nodes.last()) {
                    Some(node) if !binders.contains(name) => *node,
                    _ => {
                        return Err(ill_formed(format!("`{name}` is defined as itself, so it is no type"), whole.span(), "this never unfolds to anything")
                        .help(format!("a recursive type uses its name inside an arrow or object type, as in `μ{name}. <next: {name}>`")));
                    }
                }
            }
            TypeKind::Where(inner, clauses) => {
                let ty = limits::deep(|| self.ty(inner))?;
                clauses.iter().try_for_each(|clause| self.clause(clause))?;
                ty
            }
            former => {
                let node = self.types.declare();
                let shape = self.under(&binders, node, |walk| walk.shape(former))?;
                self.types.define(node, shape);
                node
            }
        })
    }

    /// Elaborates the parts of `node`, for which the μ-bound names stand.
    fn under<T>(
        &mut self,
        binders: &[Symbol],
        node: Ty,
        parts: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<T> {
        binders.iter().for_each(|name| self.state.recursion.entry(*name).or_default().push(node));
        let parts = limits::deep(|| parts(self))?;
        binders.iter().for_each(|name| _ = self.state.recursion.entry(*name).or_default().pop());
        Ok(parts)
    }

    fn shape(&mut self, former: &TypeKind) -> Result<Shape> {
        Ok(match former {
            TypeKind::Arrow(parameter, result) => Shape::Arrow(self.ty(parameter)?, self.ty(result)?),
            TypeKind::Data(former, parts) => {
                Shape::Data(*former, parts.iter().map(|part| self.ty(part)).collect::<Result<_>>()?)
            }
            TypeKind::Object(members) => Shape::Object(self.fields(members, false)?),
            TypeKind::Class(written, members) => {
                let (this, attributes) = (self.ty(written)?, self.attributes(members)?);
                let methods = self.fields(members, false)?;
                if written.is_open() || matches!(written.head().kind(), TypeKind::Variable(_)) {
                    let is_self =
                        written.is_open() || self.state.name_of(this).is_some_and(|name| name.is("Self"));
                    self.state.constraints.push(Constraint {
                        variable: this,
                        bound: self.types.add(Shape::Object(methods.clone())),
                        side: if is_self { Side::Upper } else { Side::Implied },
                        span: written.span(),
                    });
                }
                Shape::Class { this, attributes, methods }
            }
            _ => unreachable!("the other kinds have no node of their own"),
        })
    }

    fn attributes(&mut self, members: &[Member]) -> Result<Rc<Attributes>> {
        let types = self.fields(members, true)?;
        let mut attributes = Attributes::default();
        for member in members.iter().filter(|member| member.is_attribute) {
            let name = member.label.name;
            attributes.insert(name, Attribute { ty: types[&name], is_mutable: member.is_mutable });
        }
        Ok(Rc::new(attributes))
    }

    fn fields(&mut self, members: &[Member], attributes: bool) -> Result<Rc<Fields>> {
        let mut fields = Fields::default();
        for Member { label, ty, .. } in members.iter().filter(|member| member.is_attribute == attributes) {
            if fields.insert(label.name, self.ty(ty)?).is_some() {
                return Err(ill_formed(
                    format!("this type has the label `{}` twice", label.name),
                    label.span,
                    "the second time",
                ));
            }
        }
        Ok(Rc::new(fields))
    }

    fn clause(&mut self, Clause { lower, variable: name, upper }: &Clause) -> Result<()> {
        let variable = self.ty(name)?;
        for (written, side) in [(upper, Side::Upper), (lower, Side::Lower)] {
            let Some(written) = written else { continue };
            let bound = limits::deep(|| self.ty(written))?;
            if !matches!(self.types.shape(bound), Shape::Object(_)) {
                return Err(no_object_type(written.span()));
            }
            let span = if side == Side::Upper {
                name.span().to(written.span())
            } else {
                written.span().to(name.span())
            };
            self.state.constraints.push(Constraint { variable, bound, side, span });
        }
        Ok(())
    }

    /// `#c`: a fresh variable that is bounded as the self of `c` is.
    fn heir(&mut self, Label { name, span }: Label, class: Option<&Definition>) -> Result<Ty> {
        let declared = self.globals.classes.get(&name).map(|declared| &**declared);
        let self_type = |class| self.types.self_type(self.globals.scheme(class, Language::Auto)?.ty);
        let of_class = class.into_iter().chain(declared).find_map(self_type);
        let named = self.globals.types.get(&name).map(|definition| definition.ty);
        let Some(this) = of_class.or(named).filter(|this| self.types.methods(*this).is_some()) else {
            return Err(Diagnostic::new(ErrorKind::Unbound, format!("there is no class `{name}`"))
                .label(span, "`#` needs a class that an earlier phrase has defined"));
        };
        let variables = self.types.variables(this);
        let mut copies: FxHashMap<Ty, Ty> =
            variables.iter().map(|old| (*old, self.types.declare())).collect();
        let heir = if self.types.is_variable(this) { copies[&this] } else { self.types.declare() };
        let mut bounds = Vec::from_iter((!self.types.is_variable(this)).then_some((heir, this, Side::Upper)));
        for old in variables.iter() {
            let Range { lower, upper } = self.types.range(*old);
            bounds.extend(upper.map(|bound| (copies[old], bound, Side::Upper)));
            bounds.extend(lower.map(|bound| (copies[old], bound, Side::Lower)));
        }
        for (variable, bound, side) in bounds {
            let bound = self.types.substitute(bound, &mut copies);
            self.state.constraints.push(Constraint { variable, bound, side, span });
        }
        Ok(heir)
    }

    fn unknown(&self, name: Symbol, span: Span) -> Diagnostic {
        let error = Diagnostic::new(ErrorKind::Unbound, format!("there is no type `{name}`"))
            .label(span, "not defined");
        let scheme =
            self.globals.values.get(&name).and_then(|value| self.globals.scheme(value, Language::Auto));
        if scheme.is_some_and(|scheme| self.types.final_class(scheme.ty).is_some()) {
            return error
                .note("a class names a type only if `class` declares it, and its objects' type has no variables")
                .help(format!("`#{name}` fits the objects of `{name}` and of its heirs"));
        }
        if let Some(advice) = advice_on_type(name.as_str()) {
            return error.help(advice);
        }
        let known = self.globals.types.keys().map(|name| name.as_str()).chain(["int", "bool", "unit"]);
        error
            .suggest(name.as_str(), known)
            .help(format!("`type {name} = …` names a type, and `μ{name}. …` makes a recursive one"))
    }
}
