//! The forms that can give a term of any type: application, `let`, `if`, recursion, messages and coercions.

use super::generator::Generator;
use super::scope::{Scope, VARIABLES};
use crate::theorems::generate::types::{Class, METHODS, Members, Type, arrow, some_of};
use std::rc::Rc;

/// The most arguments and messages that follow a name.
const LONGEST_USE: usize = 4;

/// What a chain of arguments and messages starts from.
enum Head {
    Name(String),
    Duplication,
}

enum Use {
    /// It is applied to a term of this type.
    Argument(Rc<Type>),
    Message(&'static str),
}

impl Generator<'_> {
    /// A term that fits `ty`, unless it takes a flaw. It needs no parentheses around it.
    pub fn term(&mut self, ty: &Type, scope: &Scope, fuel: usize) -> String {
        if !ty.is_base() && self.takes_flaw(self.rarity_of_flaws) {
            let wrong = self.slightly_wrong(ty);
            return self.term(&wrong, scope, fuel);
        }
        let Some(fuel) = fuel.checked_sub(1) else { return self.smallest(ty, scope) };
        let self_fits = scope.this.as_ref().is_some_and(|this| self.fits(this, ty));
        if self_fits && self.dice.one_in(2) {
            return self.duplication(scope, fuel);
        }
        let form = if self.features.extensions && self.dice.one_in(3) {
            self.use_of_data(ty, scope, fuel)
        } else if self.features.extensions && fuel > 0 && self.dice.one_in(12) {
            self.send_to_an_heir(ty, scope)
        } else {
            self.by_any_rule(ty, scope, fuel)
        };
        format!("({form})")
    }

    fn by_any_rule(&mut self, ty: &Type, scope: &Scope, fuel: usize) -> String {
        let features = self.features;
        let is_object = matches!(ty.unfolded(), Type::Object(_));
        match self.dice.below(18) {
            0 => self.smallest(ty, scope),
            1 | 2 => self.application(ty, scope, fuel),
            3 | 4 => self.local_definition(ty, scope, fuel),
            5 => self.conditional(ty, scope, fuel),
            6 => self.countdown(ty, scope, fuel),
            7 | 8 if features.objects => self.send(ty, scope, fuel),
            9 if features.coercions => {
                let smaller = self.subtype(ty);
                format!("{} : {smaller} <: {ty}", self.term(&smaller, scope, fuel))
            }
            10 if features.subsumption => {
                let smaller = self.subtype(ty);
                self.introduction(&smaller, scope, fuel)
            }
            11 | 12 if features.classes && is_object => self.instance(ty, scope, fuel),
            9..=14 => self.elimination(ty, scope, fuel).unwrap_or_else(|| self.introduction(ty, scope, fuel)),
            16 | 17 if features.objects => self.send_to_a_copy(ty, scope, fuel),
            _ => self.introduction(ty, scope, fuel),
        }
    }

    fn application(&mut self, ty: &Type, scope: &Scope, fuel: usize) -> String {
        let parameter = self.any_type();
        let function = self.term(&arrow(&parameter, ty), scope, fuel);
        let argument = self.term(&parameter, scope, fuel);
        format!("{function} {argument}")
    }

    fn local_definition(&mut self, ty: &Type, scope: &Scope, fuel: usize) -> String {
        let name = self.dice.pick(&VARIABLES);
        let bound = self.any_type();
        let annotation = if self.dice.one_in(2) { format!("«: {bound} »") } else { String::new() };
        let value = self.term(&bound, scope, fuel);
        let body = self.term(ty, &scope.with(name, &bound), fuel);
        format!("let {name}{annotation} = {value} in {body}")
    }

    fn conditional(&mut self, ty: &Type, scope: &Scope, fuel: usize) -> String {
        let test = self.term(&Type::Bool, scope, fuel);
        let yes = self.term(ty, scope, fuel);
        let no = self.term(ty, scope, fuel);
        format!("if {test} then {yes} else {no}")
    }

    /// A recursion that ends, because the function can only be called with its argument less one.
    fn countdown(&mut self, ty: &Type, scope: &Scope, fuel: usize) -> String {
        let function = self.fresh_name();
        let count = self.fresh_name();
        let inner = scope.with(&count, &Type::Int);
        let base = self.term(ty, &inner, fuel.min(1));
        let step = self.term(ty, &inner.with(&format!("({function} ({count} - 1))"), ty), fuel);
        let body = format!("λ{count}«: int». if {count} <= 0 then {base} else {step}");
        format!("(rec {function}«: int -> {ty}». {body}) {}", self.dice.below(4))
    }

    fn send(&mut self, ty: &Type, scope: &Scope, fuel: usize) -> String {
        let mut methods = self.features.object_type(self.dice, 1, 0).methods();
        let message = self.dice.pick(&METHODS);
        methods.insert(message, ty.clone());
        format!("{}#{message}", self.term(&Type::Object(methods), scope, fuel))
    }

    /// `new` of a class. Its flaw, if it takes one, is to lack some methods.
    fn instance(&mut self, ty: &Type, scope: &Scope, fuel: usize) -> String {
        let attributes = self.features.attributes(self.dice);
        let methods = if self.takes_flaw(6) { some_of(self.dice, &ty.methods()) } else { ty.methods() };
        let class = Class { this: ty.clone(), attributes, methods };
        format!("new {}", self.term(&Type::Class(Rc::new(class)), scope, fuel))
    }

    /// Random classes hardly ever run a call of `super`, so all methods of this one have the type that is wanted.
    fn send_to_an_heir(&mut self, ty: &Type, scope: &Scope) -> String {
        let methods: Members = METHODS.into_iter().map(|name| (name, ty.clone())).collect();
        let message = self.dice.pick(&METHODS);
        let attributes = self.features.attributes(self.dice);
        let class = Class { this: Type::Object(methods.clone()), attributes, methods };
        format!("(new {})#{message}", self.class(&class, scope, 1))
    }

    /// Random objects hardly ever run a duplication, so this one has a method `n` that is likely to.
    fn send_to_a_copy(&mut self, ty: &Type, scope: &Scope, fuel: usize) -> String {
        let parameter = self.any_type();
        let with_n_giving =
            |copy: Type| Type::Object(Members::from([("m", ty.clone()), ("n", arrow(&parameter, &copy))]));
        let this = if self.features.recursive_types {
            Type::Mu(0, Rc::new(with_n_giving(Type::Variable(0))))
        } else {
            with_n_giving(Type::Object(Members::from([("m", ty.clone())])))
        };
        let object = self.introduction(&this, scope, fuel.min(2));
        let argument = self.term(&parameter, scope, fuel.min(1));
        format!("({object}#n {argument})#m")
    }

    /// A name or a duplication, with the arguments and messages that lead from its type to `ty`, if any do.
    fn elimination(&mut self, ty: &Type, scope: &Scope, fuel: usize) -> Option<String> {
        let mut heads: Vec<(Head, &Type)> =
            scope.usables().map(|usable| (Head::Name(usable.text.clone()), &usable.ty)).collect();
        if let Some(this) = &scope.this {
            heads.extend([(Head::Duplication, this), (Head::Duplication, this)]);
        }
        for (head, type_of_head) in self.dice.shuffled(heads) {
            let Some(uses) = self.uses_that_lead_to(ty, &head, type_of_head) else { continue };
            let mut term = match head {
                Head::Name(name) => name,
                Head::Duplication => self.duplication(scope, fuel),
            };
            for next in uses {
                term = match next {
                    Use::Message(message) => format!("{term}#{message}"),
                    Use::Argument(parameter) => {
                        format!("({term} {})", self.term(&parameter, scope, fuel.min(2)))
                    }
                };
            }
            return Some(term);
        }
        None
    }

    /// Follows one random way through the type of `head`. A name is used at least once, if it can be.
    fn uses_that_lead_to(&mut self, goal: &Type, head: &Head, type_of_head: &Type) -> Option<Vec<Use>> {
        let mut reached = type_of_head.clone();
        let mut uses = Vec::new();
        while uses.len() < LONGEST_USE {
            let may_stop = !uses.is_empty() || matches!(head, Head::Duplication);
            if may_stop && self.fits(&reached, goal) {
                break;
            }
            match reached.unfolded() {
                Type::Arrow(parameter, result) => {
                    uses.push(Use::Argument(parameter));
                    reached = Rc::unwrap_or_clone(result);
                }
                Type::Object(methods) if !methods.is_empty() => {
                    let methods: Vec<(&str, Type)> = methods.into_iter().collect();
                    let (message, result) = self.dice.pick(&methods);
                    uses.push(Use::Message(message));
                    reached = result;
                }
                _ => break,
            }
        }
        if self.fits(&reached, goal) { Some(uses) } else { None }
    }
}
