//! Types as trees with μ, and their relations as they are defined on paper.

use crate::settings::Language;
use crate::source::wording::joined;
use crate::theorems::dice::Dice;
use std::collections::{BTreeMap, HashSet};
use std::{fmt, rc::Rc};

pub type Members = BTreeMap<&'static str, Type>;

#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Type {
    Base(&'static str),
    Arrow(Rc<Type>, Rc<Type>),
    /// `*`, `list` or `ref`, with its parts.
    Data(&'static str, Vec<Type>),
    Object(Members),
    Class(Rc<Class>),
    /// Binds the variable of this number.
    Mu(usize, Rc<Type>),
    Variable(usize),
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Class {
    pub this: Type,
    pub attributes: Members,
    pub methods: Members,
}

pub const INT: Type = Type::Base("int");
pub const BOOL: Type = Type::Base("bool");
pub const UNIT: Type = Type::Base("unit");
pub const TEXT: Type = Type::Base("string");
pub const METHODS: [&str; 3] = ["m", "n", "k"];
pub const ATTRIBUTES: [&str; 3] = ["a", "b", "c"];
/// With extensions there is one more attribute, which is always mutable.
pub const MUTABLE: &str = "d";

/// What a generated program may use.
#[derive(Clone, Copy)]
pub struct Features {
    pub objects: bool,
    pub recursive_types: bool,
    pub classes: bool,
    pub subsumption: bool,
    pub coercions: bool,
    /// `super`, data and state.
    pub extensions: bool,
}

impl Features {
    /// For `lf`: the simply typed terms.
    pub fn of(language: Language) -> Features {
        use Language::*;
        Features {
            objects: language != Lf,
            recursive_types: matches!(language, Lrt | Lsrt | Ltc | Auto),
            classes: matches!(language, Ltc | Auto),
            extensions: language == Auto,
            subsumption: matches!(language, Lsub | Lsrt | Ltc | Auto),
            coercions: matches!(language, Lsub | Lco | Lsrt | Ltc | Auto),
        }
    }

    pub fn any_type(self, dice: &mut Dice, depth: usize) -> Type {
        if self.classes && depth > 0 && dice.one_in(8) {
            let this = self.object_type(dice, depth - 1, 0);
            let methods = some_of(dice, &this.methods());
            return Type::Class(Rc::new(Class { this, attributes: self.attributes(dice), methods }));
        }
        self.open_type(dice, depth, 0)
    }

    pub fn attributes(self, dice: &mut Dice) -> Members {
        let mutable = (self.extensions && dice.one_in(2)).then_some(MUTABLE);
        dice.subset(&ATTRIBUTES)
            .into_iter()
            .chain(mutable)
            .map(|name| (name, self.open_type(dice, 1, 0)))
            .collect()
    }

    fn open_type(self, dice: &mut Dice, depth: usize, binders: usize) -> Type {
        if self.extensions && depth > 0 && dice.one_in(3) {
            let (former, size) = dice.pick(&[("*", 2), ("*", 3), ("list", 1), ("ref", 1), ("ref", 1)]);
            return Type::Data(former, (0..size).map(|_| self.open_type(dice, depth - 1, binders)).collect());
        }
        if self.extensions && dice.one_in(12) {
            return TEXT;
        }
        match dice.below(if depth == 0 { 3 } else { 8 }) {
            1 | 2 if binders > 0 => Type::Variable(dice.below(binders)),
            3 | 4 => self.under_mu(dice, binders, 6, |dice, binders| {
                arrow(&self.open_type(dice, depth - 1, binders), &self.open_type(dice, depth - 1, binders))
            }),
            5.. if self.objects => self.object_type(dice, depth - 1, binders),
            _ => dice.pick(&[INT, INT, INT, BOOL, BOOL, UNIT]),
        }
    }

    pub fn object_type(self, dice: &mut Dice, depth: usize, binders: usize) -> Type {
        self.under_mu(dice, binders, 2, |dice, binders| {
            let labels = dice.subset(&METHODS).into_iter();
            Type::Object(labels.map(|name| (name, self.open_type(dice, depth, binders))).collect())
        })
    }

    fn under_mu(
        self,
        dice: &mut Dice,
        binders: usize,
        rarity: usize,
        body: impl Fn(&mut Dice, usize) -> Type,
    ) -> Type {
        if self.recursive_types && dice.one_in(rarity) {
            Type::Mu(binders, Rc::new(body(dice, binders + 1)))
        } else {
            body(dice, binders)
        }
    }

    /// A subtype or supertype of a closed type.
    pub fn related(self, dice: &mut Dice, ty: &Type, is_below: bool) -> Type {
        match ty.unfolded() {
            _ if !dice.one_in(2) && !dice.one_in(2) => ty.clone(),
            Type::Arrow(parameter, result) => {
                arrow(&self.related(dice, &parameter, !is_below), &self.related(dice, &result, is_below))
            }
            Type::Data(former @ ("*" | "list"), parts) => {
                Type::Data(former, parts.iter().map(|part| self.related(dice, part, is_below)).collect())
            }
            Type::Object(mut methods) => {
                let name = dice.pick(&METHODS);
                match methods.remove(name) {
                    Some(old) if is_below || dice.one_in(2) => {
                        methods.insert(name, self.related(dice, &old, is_below))
                    }
                    None if is_below => methods.insert(name, self.any_type(dice, 1)),
                    _ => None,
                };
                Type::Object(methods)
            }
            other => other,
        }
    }
}

pub fn arrow(parameter: &Type, result: &Type) -> Type {
    Type::Arrow(Rc::new(parameter.clone()), Rc::new(result.clone()))
}

pub fn modifier(attribute: &str) -> &'static str {
    if attribute == MUTABLE { "mutable " } else { "" }
}

pub fn some_of(dice: &mut Dice, members: &Members) -> Members {
    members.clone().into_iter().filter(|_| dice.one_in(2)).collect()
}

impl Type {
    fn substitute(&self, variable: usize, closed: &Type) -> Type {
        match self {
            Type::Variable(own) if *own == variable => closed.clone(),
            Type::Mu(own, body) if *own != variable => {
                Type::Mu(*own, Rc::new(body.substitute(variable, closed)))
            }
            Type::Arrow(from, to) => {
                arrow(&from.substitute(variable, closed), &to.substitute(variable, closed))
            }
            Type::Object(methods) => Type::Object(
                methods.iter().map(|(name, ty)| (*name, ty.substitute(variable, closed))).collect(),
            ),
            Type::Data(former, parts) => {
                Type::Data(former, parts.iter().map(|part| part.substitute(variable, closed)).collect())
            }
            _ => self.clone(),
        }
    }

    pub fn unfolded(&self) -> Type {
        if let Type::Mu(variable, body) = self { body.substitute(*variable, self) } else { self.clone() }
    }

    pub fn methods(&self) -> Members {
        if let Type::Object(methods) = self.unfolded() { methods } else { Members::new() }
    }

    /// Compares the unfoldings level by level, down to the first level that brings no new pair of subtrees.
    pub fn is_below(&self, other: &Type) -> bool {
        let (mut level, mut seen) = (vec![(self.clone(), other.clone())], HashSet::new());
        while !level.is_empty() {
            for (lower, upper) in std::mem::take(&mut level) {
                match (lower.unfolded(), upper.unfolded()) {
                    _ if !seen.insert((lower, upper)) => {}
                    (Type::Base(one), Type::Base(other)) if one == other => {}
                    (Type::Arrow(from, to), Type::Arrow(given, wanted)) => {
                        level
                            .extend([(given, from), (to, wanted)].map(|(l, u)| ((*l).clone(), (*u).clone())));
                    }
                    (Type::Object(has), Type::Object(wants))
                        if wants.keys().all(|name| has.contains_key(name)) =>
                    {
                        level.extend(wants.into_iter().map(|(name, ty)| (has[name].clone(), ty)));
                    }
                    (Type::Data(former, ours), Type::Data(other, theirs))
                        if (former, ours.len()) == (other, theirs.len()) =>
                    {
                        level.extend(theirs.iter().cloned().zip(ours.clone()).filter(|_| former == "ref"));
                        level.extend(ours.into_iter().zip(theirs));
                    }
                    (Type::Class(one), Type::Class(other)) => {
                        for (ours, theirs) in one.parts().into_iter().zip(other.parts()) {
                            level.extend([(ours.clone(), theirs.clone()), (theirs, ours)]);
                        }
                    }
                    _ => return false,
                }
            }
        }
        true
    }

    pub fn is_same_tree(&self, other: &Type) -> bool {
        self.is_below(other) && other.is_below(self)
    }
}

impl Class {
    fn parts(&self) -> [Type; 3] {
        [self.this.clone(), Type::Object(self.attributes.clone()), Type::Object(self.methods.clone())]
    }
}

impl fmt::Display for Type {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let row = |lead: &str, members: &Members| {
            joined(members.iter().map(|(name, ty)| format!("{lead}{}{name}: {ty};", modifier(name))), " ")
        };
        match self {
            Type::Base(name) => f.write_str(name),
            Type::Arrow(parameter, result) => write!(f, "({parameter} -> {result})"),
            Type::Data("*", parts) => write!(f, "({})", joined(parts, " * ")),
            Type::Data(former, parts) => write!(f, "({} {former})", parts[0]),
            Type::Object(methods) => write!(f, "<{}>", row("", methods)),
            Type::Class(class) => {
                write!(
                    f,
                    "ζ({} : {} {})",
                    class.this,
                    row("attr ", &class.attributes),
                    row("", &class.methods)
                )
            }
            Type::Mu(variable, body) => write!(f, "(μt{variable}. {body})"),
            Type::Variable(variable) => write!(f, "t{variable}"),
        }
    }
}
