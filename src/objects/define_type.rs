//! `type t = τ`, and the type that `class c = …` defines along with the class.

use super::Objects;
use super::definitions::Change;
use super::syntax::{self, Definition, Feature, Label, TypeDefinition, TypeExpr, TypeKind, Usage};
use super::types::{Elaborator, Ty};
use crate::proof::{Cells, Formula, Region};
use crate::reply::{Binding, Content, Reply};
use crate::settings::Settings;
use crate::source::{Diagnostic, ErrorKind, Result};
use std::rc::Rc;

impl Objects {
    pub(super) fn define_type(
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
        let printed = self.print_type(&ty.into(), settings).expanded;
        let definition =
            TypeDefinition { name, span, documentation, body, usage, ty, printed: Rc::new(printed.clone()) };
        let line = self.type_equation(&definition);
        self.staged.push(Change::Type(Rc::new(definition)));
        let binding = Binding { name, ty: Some(printed), value: None, store: Cells::default(), line };
        Ok(Reply::from(Content::Binding(binding)).confirming())
    }

    /// As in OCaml, the name of a class also names the type of its objects, if that has no variables.
    pub(super) fn define_type_of_class(&mut self, class: &Definition, settings: &Settings) {
        let Some(scheme) = self.globals.scheme(class, settings.language) else { return };
        let name = class.binder.name;
        let span = class.binder.span;
        let Some(ty) = self.type_of_objects(scheme.ty) else {
            self.staged.push(Change::NoType(name));
            return;
        };
        let printed = Rc::new(self.print_type(&ty.into(), settings).expanded);
        let body = TypeExpr::new(TypeKind::Inferred(printed.clone()), span);
        let mut usage = Usage::default();
        usage.note(Feature::Classes, span);
        let definition = TypeDefinition { name, span, documentation: None, body, usage, ty, printed };
        self.staged.push(Change::Type(Rc::new(definition)));
    }

    fn type_of_objects(&self, class: Ty) -> Option<Ty> {
        let mut types = self.types.borrow_mut();
        let self_type = types.self_type(class)?;
        types.without_variables(self_type)
    }

    /// `type point = <move: int → point>`
    pub(super) fn type_equation(&self, definition: &TypeDefinition) -> Formula {
        // A type that mentions its own name is kept as a μ-type, but is shown as it was written.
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
