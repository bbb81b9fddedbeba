//! From a written type to its node in the graph.

use super::graph::{Fields, Shape, Ty, Types};
use crate::limits;
use crate::objects::syntax::{Globals, Member, TypeExpr, TypeKind};
use crate::source::{Diagnostic, ErrorKind, Result, Span, Symbol};
use rustc_hash::FxHashMap;
use std::rc::Rc;

/// `'a <: τ`, from a `where`.
#[derive(Clone, Copy)]
pub(crate) struct Constraint<T = Ty> {
    pub variable: T,
    pub bound: T,
    pub span: Span,
}

/// Serves one phrase. A hole becomes a variable without a bound, the same one for each `'a`.
#[derive(Default)]
pub(crate) struct Elaborator {
    recursion: FxHashMap<Symbol, Vec<Ty>>,
    variables: FxHashMap<Symbol, Ty>,
    pub(super) constraints: Vec<Constraint>,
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

    /// Gives the variables the bounds of their `where`, for commands that take types as they stand.
    pub fn make_rigid(self, types: &mut Types) {
        for Constraint { variable, bound, .. } in self.constraints {
            types.define(variable, Shape::Variable(Some(bound)));
        }
    }

    pub(super) fn is_named(&self, variable: Ty) -> bool {
        self.variables.values().any(|named| *named == variable)
    }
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
            TypeKind::Variable(name) => self.variable(*name),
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
            TypeKind::Where(inner, bounds) => {
                let ty = limits::deep(|| self.ty(inner))?;
                bounds.iter().try_for_each(|bound| self.constraint(bound))?;
                ty
            }
            former => {
                let node = self.types.declare();
                binders.iter().for_each(|name| self.state.recursion.entry(*name).or_default().push(node));
                let shape = limits::deep(|| self.shape(former))?;
                binders.iter().for_each(|name| _ = self.state.recursion.entry(*name).or_default().pop());
                self.types.define(node, shape);
                node
            }
        })
    }

    fn shape(&mut self, former: &TypeKind) -> Result<Shape> {
        Ok(match former {
            TypeKind::Arrow(parameter, result) => Shape::Arrow(self.ty(parameter)?, self.ty(result)?),
            TypeKind::Object(members) => Shape::Object(self.fields(members, false)?),
            TypeKind::Class(this, members) => Shape::Class {
                this: self.ty(this)?,
                attributes: self.fields(members, true)?,
                methods: self.fields(members, false)?,
            },
            _ => unreachable!("the other kinds have no node of their own"),
        })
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

    fn variable(&mut self, name: Symbol) -> Ty {
        *self.state.variables.entry(name).or_insert_with(|| self.types.declare())
    }

    fn constraint(&mut self, Member { label, ty, .. }: &Member) -> Result<()> {
        let (variable, bound) = (self.variable(label.name), limits::deep(|| self.ty(ty))?);
        if !matches!(self.types.shape(bound), Shape::Object(_)) {
            return Err(ill_formed(
                format!("the bound of `{}` must be an object type", label.name),
                ty.span(),
                "this is none",
            ));
        }
        self.state.constraints.push(Constraint { variable, bound, span: label.span.to(ty.span()) });
        Ok(())
    }

    fn unknown(&self, name: Symbol, span: Span) -> Diagnostic {
        let known = self.globals.types.keys().map(|name| name.as_str()).chain(["int", "bool", "unit"]);
        Diagnostic::new(ErrorKind::Unbound, format!("there is no type `{name}`"))
            .label(span, "not defined")
            .suggest(name.as_str(), known)
            .help(format!("`type {name} = …` names a type, and `μ{name}. …` makes a recursive one"))
    }
}
