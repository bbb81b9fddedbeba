//! The typing rules for objects, classes and their rows.

use super::context::{Context, Role};
use super::inference::{Inference, as_typing, spellings};
use super::sameness::outer_name;
use super::typing::{Row, Typing};
use crate::marking::{Checked, Reason, misfit, require};
use crate::objects::eval::{lists_exactly, rewrite};
use crate::objects::syntax::{Binder, Depth, Heritage, Kind, Label, Term, Update};
use crate::objects::types::rules::{typing as rule, typing_beyond as beyond};
use crate::objects::types::{Attribute, Fields, Relation, Shape, Ty, attribute_types, mutable_in_one};
use crate::source::{Span, Symbol, wording};
use std::rc::Rc;

/// The row of an object, with `name` for its self.
fn with_self_named(row: &Term, name: Symbol) -> Term {
    let replace =
        |term: &Term, _| matches!(term.kind(), Kind::SelfRef(_)).then(|| term.with(Kind::Free(name)));
    rewrite(row, Depth::default(), &|term, _| term.mentions_self(), &replace)
}

/// The rest of a row as its premise has it: what the first item binds are names of the context.
fn standing_alone(rest: &Term, base: Option<u32>) -> Term {
    let concerns = |term: &Term, depth: Depth| term.needs().attributes > depth.attributes;
    let attribute = |term: &Term, _| {
        if let Kind::Attribute { name, .. } = term.kind() { Some(term.with(Kind::Free(*name))) } else { None }
    };
    let call = |term: &Term, _| match term.kind() {
        Kind::Super(call) if Some(call.base) == base => {
            Some(term.with(Kind::Send(term.with(Kind::Free(call.alias)), call.message)))
        }
        _ => None,
    };
    rewrite(
        &rewrite(rest, Depth::default(), &concerns, &attribute),
        Depth::default(),
        &|term, _| term.calls_super(),
        &call,
    )
}

impl<'a> Inference<'_, '_, 'a> {
    fn object_type(&self, methods: &Fields) -> Ty {
        self.examiner.types().add(Shape::Object(Rc::new(methods.clone())))
    }

    /// Its parts, if a premise has given `class` a class type.
    fn class_type(&self, class: &Term, ty: Option<Ty>) -> Checked<Option<(Ty, Row)>> {
        let Some(ty) = ty else { return Ok(None) };
        let shape = self.examiner.types().shape(ty).clone();
        let Shape::Class { this, attributes, methods } = shape else {
            return Err(self.unsuitable(class, ty, "a class type"));
        };
        Ok(Some((this, Row { attributes: Fields::clone(&attributes), methods: Fields::clone(&methods) })))
    }

    fn row_in(&mut self, context: &Context, row: &Term) -> Checked<Option<&'a Row>> {
        Ok(self
            .take(row, |_, _| vec![(row.clone(), context.clone())])?
            .and_then(|(premise, _)| premise.row()))
    }

    fn method_type(&self, methods: Option<&Fields>, message: Label) -> Checked<Option<Ty>> {
        let lacks = || {
            Reason::Result.at(
                message.span,
                format!("{} needs a type with the method `{}`", self.by.name(), message.name),
            )
        };
        methods.map(|methods| methods.get(&message.name).copied().ok_or_else(lacks)).transpose()
    }

    pub fn object_rule(&mut self) -> Checked {
        let (by, term) = (self.by, &self.own.subject);
        let role = |name: &Term| self.context.roles.get(&outer_name(name)?);
        let ty = match term.kind() {
            Kind::Send(base, message) if let Some(Role::Base(methods)) = role(base) => {
                require(by == beyond::SUPER, term.span(), || {
                    "this calls a method of a base class, which has no type of its own".into()
                })?;
                self.count(0);
                self.method_type(methods.as_deref(), *message)?
            }
            Kind::Send(receiver, message) if by == rule::SEND => {
                self.count(1);
                let methods = self
                    .type_of(receiver)?
                    .map(|ty| self.examiner.types().methods(ty).cloned().unwrap_or_default());
                self.method_type(methods.as_deref(), *message)?
            }
            Kind::Select { row, message, .. } if by == rule::SEND_ROW => {
                self.count(1);
                let row = self.row_in(&Context { is_class: false, ..self.context.starred() }, row)?;
                self.method_type(row.map(|row| &row.methods), *message)?
            }
            Kind::Object(this, row) if by == rule::OBJECT => {
                let ty = self.claimed();
                if let Some(row) = self.self_and_body(this, row, ty)? {
                    let pair = [ty, self.object_type(&row.methods)];
                    self.relate(Relation::Equivalent, pair, self.own.place, |_| {
                        "the type of self to have exactly the methods of the row".into()
                    })?;
                }
                None
            }
            Kind::Class(this, body) if by == rule::CLASS => return self.class(this, body),
            Kind::New(class) if by == rule::NEW => {
                self.count(1);
                let ty = self.type_of(class)?;
                let Some((this, row)) = self.class_type(class, ty)? else { return Ok(()) };
                let pair = [this, self.object_type(&row.methods)];
                self.relate(Relation::Equivalent, pair, class.span(), |_| {
                    "this class to define exactly the methods of its self type".into()
                })?;
                Some(this)
            }
            Kind::Duplicate(updates) if self.is_by([rule::DUPL, rule::DUPL_SUBSUME]) => {
                Some(self.duplication(updates)?)
            }
            Kind::SetAttribute(attribute, value) if by == beyond::ATTR_SET => {
                self.count(1);
                let name = outer_name(attribute)
                    .filter(|_| matches!(role(attribute), Some(Role::Attribute | Role::Unknown)));
                let content = name.and_then(|name| match self.context.attributes.get(&name) {
                    Some(attribute) => attribute.is_mutable.then_some(attribute.ty),
                    None => self.in_doubt(name),
                });
                self.check_fit(
                    value,
                    content
                        .ok_or_else(|| Reason::Result.at(attribute.span(), "this is no mutable attribute"))?,
                )?;
                Some(Ty::UNIT)
            }
            _ => return Err(misfit(by, term.span())),
        };
        self.concludes(ty)
    }

    /// `Γ*, self: τ ⊢ b :: φ`
    fn self_and_body(&mut self, this: &Binder, body: &Term, ty: Ty) -> Checked<Option<&'a Row>> {
        self.count(1);
        let is_class = self.by == rule::CLASS;
        let own_self = if is_class || this.is_open_self() { Some(ty) } else { self.context.own_self };
        require(self.examiner.types().methods(ty).is_some(), self.own.place, || {
            "self needs an object type".into()
        })?;
        self.required_annotation(this, ty, own_self)?;
        let outer = Context { own_self, is_class, ..self.context.starred() };
        let taken = self.take(body, |_, premise| {
            let reading =
                |names: Vec<Symbol>| (with_self_named(body, names[0]), outer.clone().with_self(names[0], ty));
            spellings(this, body, premise, &outer).into_iter().map(reading).collect()
        })?;
        Ok(taken.and_then(|(premise, _)| premise.row()))
    }

    fn class(&mut self, this: &Binder, body: &Term) -> Checked {
        let claimed = self.class_type(&self.own.subject, self.own.ty()).ok().flatten();
        let (ty, listed) =
            claimed.ok_or_else(|| Reason::Result.at(self.own.place, "Class gives a type `ζ(τ : φ)`"))?;
        if let Some(row) = self.self_and_body(this, body, ty)? {
            self.same_row(row, &listed, true)?;
        }
        let pair = [ty, self.object_type(&listed.methods)];
        self.relate(Relation::Subtype, pair, self.own.place, |_| {
            "the type of self to have the methods of the body".into()
        })
    }

    /// The type of a name that a mistake has cut off from its binder.
    fn in_doubt(&self, name: Symbol) -> Option<Ty> {
        let is_unknown = matches!(self.context.roles.get(&name), Some(Role::Unknown));
        self.context.variables.get(&name).filter(|_| is_unknown).map(|scheme| scheme.ty)
    }

    fn this(&self) -> Option<(Symbol, Ty)> {
        self.context.this.or_else(|| Some((Symbol::new("self"), self.in_doubt(Symbol::new("self"))?)))
    }

    /// Takes the premise `Γ ⊢ name :: τ` that the thesis writes for a look-up, if there is one, and returns `τ`.
    fn look_up(&mut self, name: Symbol, place: Span) -> Checked<Option<Ty>> {
        let is_written =
            self.premises.left(as_typing).any(|premise| outer_name(&premise.subject) == Some(name));
        if is_written { self.type_of(&Term::new(Kind::Free(name), place)) } else { Ok(None) }
    }

    fn duplication(&mut self, updates: &[Update]) -> Checked<Ty> {
        let place = self.own.subject.span();
        let this = self.this().ok_or_else(|| Reason::Result.at(place, "there is no self here to copy"))?;
        let mut names = vec![(this, place)];
        for Update { label, value, .. } in updates {
            let ty = self.context.attributes.get(&label.name).map(|attribute| attribute.ty);
            let ty = ty
                .or(self.in_doubt(label.name))
                .ok_or_else(|| Reason::Result.at(label.span, "this is no attribute of self here"))?;
            self.check_fit(value, ty)?;
            names.push(((label.name, ty), label.span));
        }
        for ((name, ty), place) in names {
            let is_exact =
                self.look_up(name, place)?.is_none_or(|found| self.examiner.are_equivalent(found, ty));
            require(is_exact, place, || {
                format!(
                    "{} looks `{name}` up by Id, at exactly `{}`",
                    self.by.name(),
                    self.examiner.type_text(ty)
                )
            })?;
        }
        Ok(this.1)
    }

    pub fn body_rule(&mut self) -> Checked {
        let (by, term, claimed) = (self.by, &self.own.subject, self.own.row().expect("a row has a row type"));
        let mut own = Row::default();
        let rest = match term.kind() {
            Kind::Empty if by == rule::EMPTY => {
                self.count(0);
                return self.same_row(&own, claimed, true);
            }
            Kind::Val(attribute, value, rest) if by == rule::ATTR => {
                self.attribute(attribute, value, rest, &mut own)?
            }
            Kind::Method(method, body, rest) if self.is_by([rule::METHOD, rule::METHOD_SUBSUME]) => {
                self.count(2);
                let (actual, rest) = (self.type_of(body)?, self.row_in(self.context, rest)?);
                let label = Label { name: method.name, span: self.own.place };
                let ty = self.method_type(Some(&claimed.methods), label)?.expect("the row type is there");
                self.annotation(method.annotation.as_ref(), ty, self.context.own_self)?;
                self.fit(actual, ty, body)?;
                own.methods.insert(method.name, ty);
                rest
            }
            Kind::Inherit(heritage, base, rest) if by == rule::INHERIT => {
                self.inheritance(heritage, base, rest, &mut own)?
            }
            _ => return Err(misfit(by, term.span())),
        };
        let Some(rest) = rest else { return Ok(()) };
        for (name, ty) in &rest.methods {
            let pair = [*own.methods.entry(*name).or_insert(*ty), *ty];
            if pair[0] != pair[1] {
                self.relate(Relation::Equivalent, pair, self.own.place, |_| {
                    format!("each definition of `{name}` to have one type")
                })?;
            }
        }
        own.attributes.extend(rest.attributes.clone());
        self.same_row(&own, claimed, self.context.is_class)
    }

    /// The type that the premise for the rest of a row gives to an attribute.
    fn entry(premise: &Typing, name: Symbol) -> Option<Attribute> {
        let entry = premise.written.iter().rfind(|entry| entry.name == name)?;
        Some(Attribute { ty: entry.ty, is_mutable: entry.is_mutable })
    }

    /// Adds the attribute to `own`, and returns the type of the rest.
    fn attribute(
        &mut self,
        attribute: &Binder,
        value: &Term,
        rest: &Term,
        own: &mut Row,
    ) -> Checked<Option<&'a Row>> {
        self.count(2);
        let (outer, name, alone) = (self.context, attribute.name, standing_alone(rest, None));
        let actual = self.type_in(&outer.starred(), value)?;
        let declared = self.declared(attribute, actual)?;
        let bound = |premise: &Typing| {
            let written = Self::entry(premise, name).map(|entry| entry.ty);
            let ty = declared.or(written).or(actual).unwrap_or(Ty::UNIT);
            Attribute { ty, is_mutable: attribute.is_mutable }
        };
        let taken = self.take(rest, |_, premise| {
            vec![(alone.clone(), outer.clone().with_attribute(name, bound(premise)))]
        })?;
        let claimed = self.own.row().and_then(|row| row.attributes.get(&name)).copied();
        if let Some(Attribute { ty, .. }) = taken.map(|(premise, _)| bound(premise)).or(claimed) {
            self.annotation(attribute.annotation.as_ref(), ty, outer.own_self)?;
            self.fit(actual, ty, value)?;
            own.attributes.insert(name, Attribute { ty, is_mutable: attribute.is_mutable });
        }
        Ok(taken.and_then(|(premise, _)| premise.row()))
    }

    fn inheritance(
        &mut self,
        heritage: &Heritage,
        base: &Term,
        rest: &Term,
        own: &mut Row,
    ) -> Checked<Option<&'a Row>> {
        let (outer, alone) = (self.context, standing_alone(rest, Some(heritage.position)));
        let ty = self.type_in(&outer.starred(), base)?;
        let class = self.class_type(base, ty)?;
        let mut listed = Vec::from_iter(heritage.attributes.iter().map(|label| label.name));
        if let Some((base_self, row)) = &class {
            let actual = Vec::from_iter(row.attributes.keys().copied());
            let lacks_list = self.examiner.lacks_list(heritage);
            if lacks_list {
                listed = actual.clone();
            }
            require(lacks_list || lists_exactly(&heritage.attributes, &actual), base.span(), || {
                format!(
                    "`inherit` has to list exactly the attributes of this class: {}",
                    wording::listing(&actual, "and")
                )
            })?;
            if let Some((name, this)) = self.this() {
                let written = self.look_up(name, self.own.subject.span())?;
                for this in written.into_iter().chain([this]) {
                    self.relate(Relation::Subtype, [this, *base_self], base.span(), |_| {
                        "self to fit the self type of this class".into()
                    })?;
                }
            }
            *own = row.clone();
        }
        let alias = heritage.alias.or(rest.calls_super().then(|| Symbol::new("super")));
        let methods = class.as_ref().map(|(_, row)| Rc::new(row.methods.clone()));
        let taken = self.take(rest, |_, premise| {
            let mut context = outer.clone();
            for name in &listed {
                let known = own.attributes.get(name).copied().or_else(|| Self::entry(premise, *name));
                context = context
                    .with_attribute(*name, known.unwrap_or(Attribute { ty: Ty::UNIT, is_mutable: false }));
            }
            context.roles.extend(alias.map(|alias| (alias, Role::Base(methods.clone()))));
            vec![(alone.clone(), context)]
        })?;
        Ok(taken.and_then(|(premise, _)| premise.row()).filter(|_| class.is_some()))
    }

    fn same_row(&self, wanted: &Row, found: &Row, needs_attributes: bool) -> Checked {
        let (examiner, name) = (&*self.examiner, self.by.name());
        if let Some(label) = mutable_in_one(&wanted.attributes, &found.attributes) {
            let negation = if wanted.attributes[&label].is_mutable { "" } else { "not " };
            let problem = format!("{name} gives an attribute `{label}` that is {negation}mutable");
            return Err(Reason::Result.at(self.own.place, problem));
        }
        for (kind, wanted, found) in [
            ("attribute", &attribute_types(&wanted.attributes), &attribute_types(&found.attributes)),
            ("method", &wanted.methods, &found.methods),
        ] {
            for label in wanted.keys().chain(found.keys()) {
                let problem = match (wanted.get(label), found.get(label)) {
                    (Some(wanted), Some(found)) => {
                        match examiner.obstacle(Relation::Equivalent, *wanted, *found) {
                            Some(obstacle) => format!(
                                "the {kind} `{label}` the type `{}`: {obstacle}",
                                examiner.type_text(*wanted)
                            ),
                            None => continue,
                        }
                    }
                    (Some(_), None) if kind == "attribute" && !needs_attributes => continue,
                    (Some(wanted), None) => {
                        format!("the {kind} `{label}: {}` too", examiner.type_text(*wanted))
                    }
                    (None, _) => format!("no {kind} `{label}` here"),
                };
                return Err(Reason::Result.at(self.own.place, format!("{name} gives {problem}")));
            }
        }
        Ok(())
    }
}
