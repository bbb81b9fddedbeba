//! Goes through one written type, and builds its nodes.

use super::constraint::{Constraint, Side};
use super::elaborator::{Elaborator, require_object_type};
use crate::limits;
use crate::objects::syntax::{
    Clause, Definition, Globals, Label, Member, TypeExpr, TypeKind, advice_on_type,
};
use crate::objects::types::errors::type_error;
use crate::objects::types::graph::{Attribute, Attributes, Fields, Range, Shape, Ty, Types};
use crate::settings::Language;
use crate::source::{Diagnostic, ErrorKind, Result, Span, Symbol};
use rustc_hash::FxHashMap;
use std::rc::Rc;

impl Elaborator {
    pub fn elaborate(&mut self, written: &TypeExpr, types: &mut Types, globals: &Globals) -> Result<Ty> {
        Elaboration { elaborator: self, types, globals, recursive: FxHashMap::default() }.ty(written)
    }
}

/// The walk over one written type.
struct Elaboration<'a> {
    elaborator: &'a mut Elaborator,
    types: &'a mut Types,
    globals: &'a Globals,
    /// For each name `t`, the nodes of the enclosing `μt. …`, the nearest last.
    recursive: FxHashMap<Symbol, Vec<Ty>>,
}

impl Elaboration<'_> {
    fn ty(&mut self, whole: &TypeExpr) -> Result<Ty> {
        // A μ has no node of its own. In `μt. μu. τ`, both names stand for the node of `τ`.
        let mut own_names = Vec::new();
        let mut body = whole;
        while let TypeKind::Mu(name, inner) = body.kind() {
            own_names.push(*name);
            body = inner;
        }
        match body.kind() {
            TypeKind::Int => Ok(Ty::INT),
            TypeKind::Bool => Ok(Ty::BOOL),
            TypeKind::Unit => Ok(Ty::UNIT),
            TypeKind::Named(definition) => Ok(definition.ty),
            TypeKind::Unknown(name) => Err(self.unknown_name(*name, body.span())),
            TypeKind::Recursion(name) => self.recursive_name(*name, &own_names, whole.span()),

            TypeKind::Arrow(parameter, result) => {
                self.new_node(&own_names, |walk| Ok(Shape::Arrow(walk.ty(parameter)?, walk.ty(result)?)))
            }
            TypeKind::Data(former, parts) => {
                self.new_node(&own_names, |walk| Ok(Shape::Data(*former, walk.each_type(parts)?)))
            }
            TypeKind::Object(members) => {
                self.new_node(&own_names, |walk| Ok(Shape::Object(walk.methods(members)?)))
            }
            TypeKind::Class(this, members) => self.new_node(&own_names, |walk| walk.class(this, members)),

            TypeKind::Hole => Ok(self.types.declare()),
            TypeKind::Variable(name) => Ok(self.elaborator.variable(*name, self.types)),
            TypeKind::OwnSelf => Ok(self.meaning_of_self()),
            TypeKind::Open(members) => self.open_object(&own_names, members, body.span()),
            TypeKind::Heir(name, class) => self.heir(*name, class.as_deref()),
            TypeKind::Where(inner, clauses) => self.with_clauses(inner, clauses),

            TypeKind::Mu(..) => unreachable!("the loop above has taken off each μ"),
            TypeKind::Inferred(_) => unreachable!("a type that nobody wrote is only printed"),
        }
    }

    fn each_type(&mut self, written: &[TypeExpr]) -> Result<Rc<[Ty]>> {
        written.iter().map(|part| self.ty(part)).collect()
    }

    /// Makes the node first, so that its parts can point back at it by one of its `own_names`.
    fn new_node(
        &mut self,
        own_names: &[Symbol],
        build: impl FnOnce(&mut Self) -> Result<Shape>,
    ) -> Result<Ty> {
        let node = self.types.declare();
        let shape = self.with_names_for(node, own_names, build)?;
        self.types.define(node, shape);
        Ok(node)
    }

    /// Runs `build`, during which these names stand for `node`.
    fn with_names_for<T>(
        &mut self,
        node: Ty,
        names: &[Symbol],
        build: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<T> {
        for name in names {
            self.recursive.entry(*name).or_default().push(node);
        }
        let built = limits::deep(|| build(self))?;
        for name in names {
            self.recursive.entry(*name).or_default().pop();
        }
        Ok(built)
    }

    /// The `t` of an enclosing `μt. …`. There is no node for it in `μt. t`.
    fn recursive_name(&self, name: Symbol, own_names: &[Symbol], place: Span) -> Result<Ty> {
        let nearest = self.recursive.get(&name).and_then(|nodes| nodes.last());
        match nearest {
            Some(node) if !own_names.contains(&name) => Ok(*node),
            _ => Err(type_error(format!("`{name}` is defined as itself, so it is no type"))
                .label(place, "this never unfolds to anything")
                .help(format!(
                    "a recursive type uses its name inside an arrow or object type, as in `μ{name}. <next: {name}>`"
                ))),
        }
    }

    /// `ζ(τ : φ)`. If `τ` is a variable, this also says that it has the methods of `φ`.
    fn class(&mut self, written_self: &TypeExpr, members: &[Member]) -> Result<Shape> {
        let this = self.ty(written_self)?;
        let attributes = self.attributes(members)?;
        let methods = self.methods(members)?;
        if written_self.is_open() || matches!(written_self.head().kind(), TypeKind::Variable(_)) {
            let is_called_self = self.elaborator.name_of(this).is_some_and(|name| name.is("Self"));
            let side = if written_self.is_open() || is_called_self { Side::Upper } else { Side::Implied };
            let bound = self.types.add(Shape::Object(methods.clone()));
            self.constrain(this, side, bound, written_self.span());
        }
        Ok(Shape::Class { this, attributes, methods })
    }

    fn attributes(&mut self, members: &[Member]) -> Result<Rc<Attributes>> {
        let mut attributes = Attributes::default();
        for member in members.iter().filter(|member| member.is_attribute) {
            let attribute = Attribute { ty: self.ty(&member.ty)?, is_mutable: member.is_mutable };
            insert_new(&mut attributes, member.label, attribute)?;
        }
        Ok(Rc::new(attributes))
    }

    fn methods(&mut self, members: &[Member]) -> Result<Rc<Fields>> {
        let mut methods = Fields::default();
        for member in members.iter().filter(|member| !member.is_attribute) {
            let ty = self.ty(&member.ty)?;
            insert_new(&mut methods, member.label, ty)?;
        }
        Ok(Rc::new(methods))
    }

    /// Where no class is known, `Self` is a hole.
    fn meaning_of_self(&mut self) -> Ty {
        match self.elaborator.own_selves.last() {
            Some(this) => *this,
            None => self.types.declare(),
        }
    }

    /// `<m: τ; ..>` is a new variable with the upper bound `<m: τ>`.
    fn open_object(&mut self, own_names: &[Symbol], members: &[Member], place: Span) -> Result<Ty> {
        let variable = self.types.declare();
        let methods = self.with_names_for(variable, own_names, |walk| walk.methods(members))?;
        let bound = self.types.add(Shape::Object(methods));
        self.constrain(variable, Side::Upper, bound, place);
        Ok(variable)
    }

    /// `τ where τ1 <: 'a <: τ2, …`
    fn with_clauses(&mut self, inner: &TypeExpr, clauses: &[Clause]) -> Result<Ty> {
        let ty = limits::deep(|| self.ty(inner))?;
        for Clause { lower, variable: name, upper } in clauses {
            let variable = self.ty(name)?;
            if let Some(upper) = upper {
                let bound = self.written_bound(upper)?;
                self.constrain(variable, Side::Upper, bound, name.span().to(upper.span()));
            }
            if let Some(lower) = lower {
                let bound = self.written_bound(lower)?;
                self.constrain(variable, Side::Lower, bound, lower.span().to(name.span()));
            }
        }
        Ok(ty)
    }

    fn written_bound(&mut self, written: &TypeExpr) -> Result<Ty> {
        let bound = limits::deep(|| self.ty(written))?;
        require_object_type(bound, written.span(), self.types)?;
        Ok(bound)
    }

    /// `#c` is a new variable that is bounded as the self of the class `c` is. Each use has its own copies of the
    /// variables in that self type.
    fn heir(&mut self, Label { name, span }: Label, class: Option<&Definition>) -> Result<Ty> {
        let Some(this) = self.self_type_of_class(name, class) else {
            return Err(Diagnostic::new(ErrorKind::Unbound, format!("there is no class `{name}`"))
                .label(span, "`#` needs a class that an earlier phrase has defined"));
        };
        let variables = self.types.variables(this);
        let mut copies = self.types.fresh_copies(&variables);
        let heir = if self.types.is_variable(this) {
            copies[&this]
        } else {
            let heir = self.types.declare();
            let bound = self.types.substitute(this, &mut copies);
            self.constrain(heir, Side::Upper, bound, span);
            heir
        };
        for variable in variables.iter() {
            let Range { lower, upper } = self.types.range(*variable);
            for (side, bound) in [(Side::Upper, upper), (Side::Lower, lower)] {
                let Some(bound) = bound else { continue };
                let bound = self.types.substitute(bound, &mut copies);
                self.constrain(copies[variable], side, bound, span);
            }
        }
        Ok(heir)
    }

    /// The `c` of `#c` is the `definition` that the parser has found, or a declared class, or a name for an object
    /// type.
    fn self_type_of_class(&self, name: Symbol, definition: Option<&Definition>) -> Option<Ty> {
        let self_type = |class: &Definition| {
            let scheme = self.globals.scheme(class, Language::Auto)?;
            self.types.self_type(scheme.ty)
        };
        let this = definition
            .and_then(self_type)
            .or_else(|| self_type(self.globals.classes.get(&name)?))
            .or_else(|| Some(self.globals.types.get(&name)?.ty))?;
        if self.types.methods(this).is_some() { Some(this) } else { None }
    }

    fn constrain(&mut self, variable: Ty, side: Side, bound: Ty, span: Span) {
        self.elaborator.constraints.push(Constraint { variable, bound, side, span });
    }

    fn unknown_name(&self, name: Symbol, place: Span) -> Diagnostic {
        let error = Diagnostic::new(ErrorKind::Unbound, format!("there is no type `{name}`"))
            .label(place, "not defined");
        if self.is_name_of_class(name) {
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

    fn is_name_of_class(&self, name: Symbol) -> bool {
        let Some(definition) = self.globals.values.get(&name) else { return false };
        let scheme = self.globals.scheme(definition, Language::Auto);
        scheme.is_some_and(|scheme| self.types.final_class(scheme.ty).is_some())
    }
}

fn insert_new<T>(fields: &mut Fields<T>, label: Label, field: T) -> Result<()> {
    if fields.insert(label.name, field).is_none() {
        return Ok(());
    }
    Err(type_error(format!("this type has the label `{}` twice", label.name))
        .label(label.span, "the second time"))
}
