//! Objects and classes of a given type, and the duplications inside them.

use super::generator::Generator;
use super::scope::{Scope, Usable};
use crate::source::wording::joined;
use crate::theorems::generate::types::{Class, METHODS, Type, modifier, some_of};
use std::rc::Rc;

/// An object or class as far as it has been written.
struct Body<'a> {
    text: String,
    scope: Scope,
    /// The type that it is to have.
    class: &'a Class,
    /// The same type without the members that have been inherited.
    missing: Class,
    /// `s#m` for each method of a base that is called `s`.
    super_calls: Vec<Usable>,
}

impl Generator<'_> {
    pub fn object(&mut self, members: &Class, outer: &Scope, fuel: usize) -> String {
        let body = self.begin_body("object", members, outer);
        self.complete_body(body, fuel)
    }

    pub fn class(&mut self, class: &Class, outer: &Scope, fuel: usize) -> String {
        let mut body = self.begin_body("class", class, outer);
        while fuel > 0 && self.dice.one_in(2) {
            self.inherit(&mut body, fuel - 1);
        }
        self.complete_body(body, fuel)
    }

    fn begin_body<'c>(&mut self, keyword: &str, class: &'c Class, outer: &Scope) -> Body<'c> {
        let name = self.dice.pick(&["self", "this"]);
        let mut scope = outer.starred();
        scope.this = Some(class.this.clone());
        scope.members.push(Usable { text: name.into(), ty: class.this.clone() });
        let text = format!("{keyword} ({name}«: {}»)", class.this);
        Body { text, scope, class, missing: class.clone(), super_calls: Vec::new() }
    }

    /// Adds `inherit a, b from base as s;`.
    fn inherit(&mut self, body: &mut Body, fuel: usize) {
        let base = self.type_of_a_base(body);
        let listed = joined(self.dice.shuffled(base.attributes.keys().collect()), ", ");
        let from = if listed.is_empty() { "" } else { "from" };
        let term = self.term(&Type::Class(Rc::new(base.clone())), &body.scope.starred(), fuel);
        body.text += &format!(" inherit {listed} {from} {term}");
        if self.features.extensions {
            let alias = self.fresh_name();
            body.text += &format!(" as {alias}");
            for (name, ty) in &base.methods {
                body.super_calls.push(Usable { text: format!("{alias}#{name}"), ty: ty.clone() });
            }
        }
        body.text += ";";

        for (name, ty) in &base.attributes {
            body.scope.add_attribute(name, ty);
            body.missing.attributes.remove(name);
        }
        body.missing.methods.retain(|name, _| !base.methods.contains_key(name));
    }

    /// A base has some of the members of its heir, and may ask less of self.
    fn type_of_a_base(&mut self, heir: &Body) -> Class {
        let this = if self.dice.one_in(2) {
            Type::Object(some_of(self.dice, &heir.class.this.methods()))
        } else {
            heir.class.this.clone()
        };
        let mut methods = some_of(self.dice, &heir.class.methods);
        methods.retain(|name, _| this.methods().contains_key(name));
        let attributes = some_of(self.dice, &heir.missing.attributes);
        Class { this, attributes, methods }
    }

    /// Adds the members that are missing. It may also override some methods, or define them twice.
    fn complete_body(&mut self, body: Body, fuel: usize) -> String {
        let Body { mut text, mut scope, class, missing, super_calls } = body;
        scope.members.extend(super_calls);

        let mut members: Vec<(&str, Type)> = missing.attributes.into_iter().chain(missing.methods).collect();
        if fuel > 0 && self.dice.one_in(2) {
            members.extend(some_of(self.dice, &class.methods));
        }
        if self.dice.one_in(4) {
            members = self.dice.shuffled(members);
        }
        for (name, ty) in members {
            if METHODS.contains(&name) {
                text += &format!(" method {name} = {};", self.method_body(name, &ty, &scope, fuel));
            } else {
                text += &self.attribute(name, &ty, &scope, fuel);
                scope.add_attribute(name, &ty);
            }
        }
        text + " end"
    }

    fn method_body(&mut self, name: &str, ty: &Type, scope: &Scope, fuel: usize) -> String {
        let is_function = matches!(ty, Type::Arrow(..)) && self.dice.one_in(2);
        let overridden = scope.members.iter().rfind(|call| call.text.ends_with(&format!("#{name}")));
        if let Some(call) = overridden
            && self.dice.one_in(2)
        {
            let test = self.term(&Type::Bool, scope, 0);
            let otherwise = self.term(ty, scope, 0);
            format!("if {test} then {} else {otherwise}", call.text)
        } else if is_function {
            self.introduction(ty, scope, fuel)
        } else {
            self.term(ty, scope, fuel)
        }
    }

    fn attribute(&mut self, name: &str, ty: &Type, scope: &Scope, fuel: usize) -> String {
        // Without its annotation, an attribute would get the smallest type of its value.
        let needs_annotation = self.features.subsumption && !ty.is_base();
        let annotation = if needs_annotation { format!("«: {ty} »") } else { String::new() };
        let value = self.term(ty, &scope.starred(), fuel / 2);
        format!(" val {}{name}{annotation} = {value};", modifier(name))
    }

    /// `{< a = e; b = e >}`, for most of the attributes in scope.
    pub fn duplication(&mut self, scope: &Scope, fuel: usize) -> String {
        let updated: Vec<(&&str, &Type)> = scope.attributes.iter().filter(|_| !self.dice.one_in(4)).collect();
        let mut updates = Vec::new();
        for (attribute, ty) in self.dice.shuffled(updated) {
            let ty = if self.takes_flaw(2) { self.slightly_wrong(ty) } else { ty.clone() };
            updates.push(format!("{attribute} = {}", self.term(&ty, scope, fuel)));
        }
        format!("{{< {} >}}", updates.join("; "))
    }
}
