//! Well-typed terms, directed by their types: each typing rule read from its conclusion up.

use super::types::{BOOL, Class, Features, INT, METHODS, Members, Type, arrow, modifier, some_of};
use crate::settings::Language;
use crate::source::wording::joined;
use crate::theorems::dice::Dice;
use std::rc::Rc;

pub const TYPED: [Language; 6] = {
    use Language::*;
    [Lto, Lsub, Lco, Lrt, Lsrt, Ltc]
};

pub struct Program {
    pub annotated: String,
    /// Without the annotations of its binders.
    pub erased: String,
    /// A type that it fits.
    pub ty: Type,
}

/// Few, so that they shadow each other, the attribute `a`, and the name that a duplication makes up for it.
const VARIABLES: [&str; 5] = ["x", "y", "f", "a", "a'"];

/// What can be used, by how it is written.
#[derive(Clone, Default)]
pub(super) struct Scope {
    variables: Vec<(String, Type)>,
    /// Self, the attributes and each `s#m`, which `Γ*` hides.
    members: Vec<(String, Type)>,
    this: Option<Type>,
    pub attributes: Members,
}

impl Scope {
    fn without(&self, name: &str) -> Scope {
        let mut scope = self.clone();
        scope.variables.retain(|(known, _)| known != name);
        scope.members.retain(|(known, _)| known != name);
        scope
    }

    pub fn with(&self, name: &str, ty: &Type) -> Scope {
        let mut scope = self.without(name);
        scope.variables.push((name.into(), ty.clone()));
        scope
    }

    fn starred(&self) -> Scope {
        Scope { variables: self.variables.clone(), ..Scope::default() }
    }

    fn add_attribute(&mut self, name: &'static str, ty: &Type) {
        *self = self.without(name);
        self.members.push((name.into(), ty.clone()));
        self.attributes.insert(name, ty.clone());
    }
}

pub(super) struct Generator<'a> {
    pub dice: &'a mut Dice,
    features: Features,
    /// How many subterms may still get a type that is slightly wrong.
    flaws: usize,
    /// If flaws are likely, they are used up near the root.
    rarity_of_flaws: usize,
    fresh: usize,
}

pub fn program(dice: &mut Dice, language: Language) -> Program {
    program_with_flaws(dice, language, 0)
}

/// Programs that are nearly well typed find the holes of a type system.
pub fn program_with_flaws(dice: &mut Dice, language: Language, flaws: usize) -> Program {
    let features = Features::of(language);
    let ty = if dice.one_in(2) { features.any_type(dice, 2) } else { INT };
    let rarity_of_flaws = dice.pick(&[4, 20, 100]);
    let marked =
        Generator { dice, features, flaws, rarity_of_flaws, fresh: 0 }.term(&ty, &Scope::default(), 5);
    let parts = || marked.split(['«', '»']);
    Program { annotated: parts().collect(), erased: parts().step_by(2).collect(), ty }
}

impl Generator<'_> {
    pub fn any_type(&mut self) -> Type {
        self.features.any_type(self.dice, 2)
    }

    fn subtype(&mut self, ty: &Type) -> Type {
        self.features.related(self.dice, ty, true)
    }

    fn takes_flaw(&mut self, rarity: usize) -> bool {
        let takes = self.flaws > 0 && self.dice.one_in(rarity);
        self.flaws -= usize::from(takes);
        takes
    }

    fn slightly_wrong(&mut self, ty: &Type) -> Type {
        if let (Type::Data("ref", parts), true) = (ty, self.dice.one_in(2)) {
            return Type::Data("ref", vec![self.subtype(&parts[0])]);
        }
        if self.dice.one_in(5) { self.any_type() } else { self.features.related(self.dice, ty, false) }
    }

    fn fits(&self, actual: &Type, wanted: &Type) -> bool {
        actual.is_below(wanted) && (self.features.subsumption || wanted.is_below(actual))
    }

    pub fn term(&mut self, ty: &Type, scope: &Scope, fuel: usize) -> String {
        if !matches!(ty, Type::Base(_)) && self.takes_flaw(self.rarity_of_flaws) {
            let wrong = self.slightly_wrong(ty);
            return self.term(&wrong, scope, fuel);
        }
        if scope.this.as_ref().is_some_and(|this| self.fits(this, ty)) && fuel > 0 && self.dice.one_in(2) {
            return self.duplication(scope, fuel - 1);
        }
        let Some(fuel) = fuel.checked_sub(1) else { return self.smallest(ty, scope) };
        if self.features.extensions && self.dice.one_in(3) {
            return format!("({})", self.use_of_data(ty, scope, fuel));
        }
        let Features { objects, classes, subsumption, coercions, .. } = self.features;
        if self.features.extensions && fuel > 0 && self.dice.one_in(12) {
            let (this, message) = (
                Type::Object(Members::from_iter(METHODS.map(|name| (name, ty.clone())))),
                self.dice.pick(&METHODS),
            );
            let class =
                Class { methods: this.methods(), attributes: self.features.attributes(self.dice), this };
            return format!("((new {})#{message})", self.body("class", &class, scope, 1));
        }
        let form = match self.dice.below(18) {
            16 | 17 if objects => self.send_to_a_copy(ty, scope, fuel),
            0 => self.smallest(ty, scope),
            1 | 2 => {
                let parameter = self.any_type();
                format!(
                    "{} {}",
                    self.term(&arrow(&parameter, ty), scope, fuel),
                    self.term(&parameter, scope, fuel)
                )
            }
            3 | 4 => {
                let (name, bound) = (self.dice.pick(&VARIABLES), self.any_type());
                let annotation = if self.dice.one_in(2) { format!("«: {bound} »") } else { String::new() };
                let value = self.term(&bound, scope, fuel);
                format!(
                    "let {name}{annotation} = {value} in {}",
                    self.term(ty, &scope.with(name, &bound), fuel)
                )
            }
            5 => {
                let [test, yes, no] = [&BOOL, ty, ty].map(|ty| self.term(ty, scope, fuel));
                format!("if {test} then {yes} else {no}")
            }
            6 => self.countdown(ty, scope, fuel),
            7 | 8 if objects => {
                let (mut methods, message) =
                    (self.features.object_type(self.dice, 1, 0).methods(), self.dice.pick(&METHODS));
                methods.insert(message, ty.clone());
                format!("{}#{message}", self.term(&Type::Object(methods), scope, fuel))
            }
            9 if coercions => {
                let smaller = self.subtype(ty);
                format!("{} : {smaller} <: {ty}", self.term(&smaller, scope, fuel))
            }
            10 if subsumption => {
                let smaller = self.subtype(ty);
                self.introduction(&smaller, scope, fuel)
            }
            11 | 12 if classes && matches!(ty.unfolded(), Type::Object(_)) => {
                let class = Class {
                    this: ty.clone(),
                    attributes: self.features.attributes(self.dice),
                    methods: if self.takes_flaw(6) {
                        some_of(self.dice, &ty.methods())
                    } else {
                        ty.methods()
                    },
                };
                format!("new {}", self.term(&Type::Class(Rc::new(class)), scope, fuel))
            }
            9..=14 => self.elimination(ty, scope, fuel).unwrap_or_else(|| self.introduction(ty, scope, fuel)),
            _ => self.introduction(ty, scope, fuel),
        };
        format!("({form})")
    }

    /// A name if one fits. Otherwise a `rec` provides one, so that a recursive type gets a finite term.
    fn smallest(&mut self, ty: &Type, scope: &Scope) -> String {
        let names = scope.variables.iter().chain(&scope.members).rev();
        let fitting: Vec<&String> =
            names.filter(|(_, own)| self.fits(own, ty)).map(|(name, _)| name).collect();
        match ty {
            _ if !fitting.is_empty() && !self.dice.one_in(6) => self.dice.pick(&fitting).clone(),
            Type::Base("int") => self.dice.pick(&["1", "2", "0", "7", "(-3)", "4611686018427387903"]).into(),
            Type::Base("bool") => self.dice.pick(&["true", "false"]).into(),
            Type::Base("string") => self.dice.pick(&[r#""a""#, r#""""#, r#""\"λ;; (*\n""#]).into(),
            Type::Base(_) => "()".into(),
            Type::Mu(..) => {
                let name = self.fresh_name();
                format!("(rec {name}«: {ty}». {})", self.introduction(ty, &scope.with(&name, ty), 0))
            }
            _ => format!("({})", self.introduction(ty, scope, 0)),
        }
    }

    pub fn fresh_name(&mut self) -> String {
        self.fresh += 1;
        format!("r{}", self.fresh)
    }

    /// A recursion that ends.
    fn countdown(&mut self, ty: &Type, scope: &Scope, fuel: usize) -> String {
        let (function, count) = (self.fresh_name(), self.fresh_name());
        let inner = scope.with(&count, &INT);
        let base = self.term(ty, &inner, fuel.min(1));
        let step = self.term(ty, &inner.with(&format!("({function} ({count} - 1))"), ty), fuel);
        let body = format!("λ{count}«: int». if {count} <= 0 then {base} else {step}");
        format!("(rec {function}«: int -> {ty}». {body}) {}", self.dice.below(4))
    }

    /// Random objects hardly ever run a duplication, so this one has a method that is likely to.
    fn send_to_a_copy(&mut self, ty: &Type, scope: &Scope, fuel: usize) -> String {
        let (parameter, with) = (self.any_type(), |rest| {
            Type::Object(Members::from_iter([("m", ty.clone())].into_iter().chain(rest)))
        });
        let this = match self.features {
            Features { recursive_types: true, .. } => {
                Type::Mu(0, Rc::new(with(Some(("n", arrow(&parameter, &Type::Variable(0)))))))
            }
            _ => with(Some(("n", arrow(&parameter, &with(None))))),
        };
        let object = self.introduction(&this, scope, fuel.min(2));
        format!("({object}#n {})#m", self.term(&parameter, scope, fuel.min(1)))
    }

    fn duplication(&mut self, scope: &Scope, fuel: usize) -> String {
        let updated = Vec::from_iter(scope.attributes.clone().into_iter().filter(|_| !self.dice.one_in(4)));
        let updates = self.dice.shuffled(updated).into_iter().map(|(attribute, ty)| {
            let ty = if self.takes_flaw(2) { self.slightly_wrong(&ty) } else { ty };
            format!("{attribute} = {}", self.term(&ty, scope, fuel))
        });
        format!("{{< {} >}}", joined(updates, "; "))
    }

    /// A duplication, or a name with the arguments and messages that lead from its type to `ty`.
    fn elimination(&mut self, ty: &Type, scope: &Scope, fuel: usize) -> Option<String> {
        let mut names: Vec<_> = scope.variables.iter().chain(&scope.members).cloned().collect();
        if let Some(this) = &scope.this {
            names.extend([("{<>}".into(), this.clone()), ("{<>}".into(), this.clone())]);
        }
        for (mut form, mut own) in self.dice.shuffled(names) {
            let mut spine = Vec::new();
            while spine.len() < 4 && !(self.fits(&own, ty) && (!spine.is_empty() || form == "{<>}")) {
                let (step, next) = match own.unfolded() {
                    Type::Arrow(parameter, result) => (Err(parameter), (*result).clone()),
                    Type::Object(methods) if !methods.is_empty() => {
                        let (message, result) = self.dice.pick(&Vec::from_iter(methods));
                        (Ok(message), result)
                    }
                    _ => break,
                };
                spine.push(step);
                own = next;
            }
            if !self.fits(&own, ty) {
                continue;
            }
            if form == "{<>}" {
                form = self.duplication(scope, fuel);
            }
            return Some(spine.into_iter().fold(form, |form, step| match step {
                Ok(message) => format!("{form}#{message}"),
                Err(parameter) => format!("({form} {})", self.term(&parameter, scope, fuel.min(2))),
            }));
        }
        None
    }

    fn introduction(&mut self, ty: &Type, scope: &Scope, fuel: usize) -> String {
        let mut infix = |operand: &Type, signs: &[&str]| {
            let sign = self.dice.pick(signs);
            format!("{} {sign} {}", self.term(operand, scope, fuel), self.term(operand, scope, fuel))
        };
        match ty.unfolded() {
            Type::Base("int") => infix(&INT, &["+", "-", "*", "+", "-", "*", "/", "mod"]),
            Type::Base("bool") if fuel.is_multiple_of(3) => infix(&INT, &["=", "<", ">", "<=", ">=", "<>"]),
            Type::Base("bool") if fuel % 3 == 1 => infix(&BOOL, &["&&", "||"]),
            Type::Base("bool") => format!("not {}", self.term(&BOOL, scope, fuel)),
            Type::Arrow(parameter, result) if [&*parameter, &*result] == [&INT; 2] && self.dice.one_in(3) => {
                format!("({}) {}", self.dice.pick(&["+", "-", "*"]), self.term(&INT, scope, fuel))
            }
            Type::Arrow(parameter, result) => {
                let name = self.dice.pick(&VARIABLES);
                format!("λ{name}«: {parameter}». {}", self.term(&result, &scope.with(name, &parameter), fuel))
            }
            Type::Object(methods) => {
                let attributes = if fuel == 0 { Members::new() } else { self.features.attributes(self.dice) };
                self.body("object", &Class { this: ty.clone(), attributes, methods }, scope, fuel)
            }
            Type::Class(class) => self.body("class", &class, scope, fuel),
            other => self.data(&other, scope, fuel),
        }
    }

    fn body(&mut self, keyword: &str, class: &Class, outer: &Scope, fuel: usize) -> String {
        let (name, mut scope) = (self.dice.pick(&["self", "this"]), outer.starred());
        scope.this = Some(class.this.clone());
        scope.members.push((name.into(), class.this.clone()));
        let (mut text, mut missing) = (format!("{keyword} ({name}«: {}»)", class.this), class.clone());
        let mut inherited = Vec::new();
        while keyword == "class" && fuel > 0 && self.dice.one_in(2) {
            let this = if self.dice.one_in(2) {
                Type::Object(some_of(self.dice, &class.this.methods()))
            } else {
                class.this.clone()
            };
            let mut methods = some_of(self.dice, &class.methods);
            methods.retain(|name, _| this.methods().contains_key(name));
            let base = Class { this, attributes: some_of(self.dice, &missing.attributes), methods };
            let listed = joined(self.dice.shuffled(base.attributes.keys().collect()), ", ");
            let term = self.term(&Type::Class(Rc::new(base.clone())), &scope.starred(), fuel - 1);
            text += &format!(" inherit {listed} {} {term}", if listed.is_empty() { "" } else { "from" });
            if self.features.extensions {
                let alias = self.fresh_name();
                text += &format!(" as {alias}");
                inherited
                    .extend(base.methods.iter().map(|(name, ty)| (format!("{alias}#{name}"), ty.clone())));
            }
            text += ";";
            base.attributes.iter().for_each(|(name, ty)| scope.add_attribute(name, ty));
            missing.attributes.retain(|name, _| !base.attributes.contains_key(name));
            missing.methods.retain(|name, _| !base.methods.contains_key(name));
        }
        scope.members.extend(inherited);
        let repeated =
            if fuel > 0 && self.dice.one_in(2) { some_of(self.dice, &class.methods) } else { Members::new() };
        let mut items: Vec<_> =
            missing.attributes.into_iter().chain(missing.methods).chain(repeated).collect();
        if self.dice.one_in(4) {
            items = self.dice.shuffled(items);
        }
        for (name, ty) in items {
            if METHODS.contains(&name) {
                let is_function = matches!(ty, Type::Arrow(..)) && self.dice.one_in(2);
                let overridden = scope.members.iter().rfind(|(call, _)| call.ends_with(&format!("#{name}")));
                let body = if let Some((call, _)) = overridden.filter(|_| self.dice.one_in(2)) {
                    format!(
                        "if {} then {call} else {}",
                        self.term(&BOOL, &scope, 0),
                        self.term(&ty, &scope, 0)
                    )
                } else if is_function {
                    self.introduction(&ty, &scope, fuel)
                } else {
                    self.term(&ty, &scope, fuel)
                };
                text += &format!(" method {name} = {body};");
            } else {
                // Without its annotation, an attribute would get the smallest type of its value.
                let needs_room = self.features.subsumption && !matches!(ty, Type::Base(_));
                let annotation = if needs_room { format!("«: {ty} »") } else { String::new() };
                text += &format!(
                    " val {}{name}{annotation} = {};",
                    modifier(name),
                    self.term(&ty, &scope.starred(), fuel / 2)
                );
                scope.add_attribute(name, &ty);
            }
        }
        text + " end"
    }
}
