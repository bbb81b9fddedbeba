//! Types as trees with μ, and their relations as they are defined on paper.

use crate::source::wording::joined;
use std::collections::{BTreeMap, HashSet};
use std::{fmt, rc::Rc};

/// The one attribute that is mutable, in the languages that have state.
pub const MUTABLE: &str = "d";

/// Methods or attributes, with their types.
pub type Members = BTreeMap<&'static str, Type>;

#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Type {
    Int,
    Bool,
    Unit,
    Text,
    Arrow(Rc<Type>, Rc<Type>),
    Tuple(Vec<Type>),
    List(Rc<Type>),
    Ref(Rc<Type>),
    Object(Members),
    Class(Rc<Class>),
    /// Binds the variable of this number.
    Mu(usize, Rc<Type>),
    Variable(usize),
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Class {
    /// The type of self.
    pub this: Type,
    pub attributes: Members,
    pub methods: Members,
}

pub fn arrow(parameter: &Type, result: &Type) -> Type {
    Type::Arrow(Rc::new(parameter.clone()), Rc::new(result.clone()))
}

/// What is written before the name of an attribute.
pub fn modifier(attribute: &str) -> &'static str {
    if attribute == MUTABLE { "mutable " } else { "" }
}

impl Type {
    pub fn is_base(&self) -> bool {
        matches!(self, Type::Int | Type::Bool | Type::Unit | Type::Text)
    }

    /// `self[closed/variable]`
    fn substitute(&self, variable: usize, closed: &Type) -> Type {
        let inside = |part: &Type| part.substitute(variable, closed);
        match self {
            Type::Variable(number) if *number == variable => closed.clone(),
            Type::Mu(number, body) if *number != variable => Type::Mu(*number, Rc::new(inside(body))),
            Type::Arrow(parameter, result) => arrow(&inside(parameter), &inside(result)),
            Type::Tuple(parts) => Type::Tuple(parts.iter().map(inside).collect()),
            Type::List(element) => Type::List(Rc::new(inside(element))),
            Type::Ref(content) => Type::Ref(Rc::new(inside(content))),
            Type::Object(methods) => {
                Type::Object(methods.iter().map(|(name, ty)| (*name, inside(ty))).collect())
            }
            // A class type is never generated under a μ.
            Type::Class(_) => self.clone(),
            Type::Int | Type::Bool | Type::Unit | Type::Text | Type::Variable(_) | Type::Mu(..) => {
                self.clone()
            }
        }
    }

    /// `μt. τ` unfolds to `τ[μt. τ/t]`, and any other type to itself.
    pub fn unfolded(&self) -> Type {
        if let Type::Mu(variable, body) = self { body.substitute(*variable, self) } else { self.clone() }
    }

    /// Empty unless it is an object type.
    pub fn methods(&self) -> Members {
        if let Type::Object(methods) = self.unfolded() { methods } else { Members::new() }
    }

    /// Whether `self <: other`. The two are unfolded side by side, until no new pair of subtrees comes up.
    pub fn is_below(&self, other: &Type) -> bool {
        let mut pending = vec![Claim::new(self, other)];
        let mut seen = HashSet::new();
        while let Some(claim) = pending.pop() {
            let Some(premises) = claim.premises() else { return false };
            if seen.insert(claim) {
                pending.extend(premises);
            }
        }
        true
    }

    /// Whether the two unfold to the same infinite tree.
    pub fn is_same_tree(&self, other: &Type) -> bool {
        self.is_below(other) && other.is_below(self)
    }
}

/// `lower <: upper`
#[derive(PartialEq, Eq, Hash)]
struct Claim {
    lower: Type,
    upper: Type,
}

impl Claim {
    fn new(lower: &Type, upper: &Type) -> Claim {
        Claim { lower: lower.clone(), upper: upper.clone() }
    }

    fn both_ways(one: &Type, other: &Type) -> Vec<Claim> {
        vec![Claim::new(one, other), Claim::new(other, one)]
    }

    /// What has to hold of the parts. `None` if the two types do not have the right forms.
    fn premises(&self) -> Option<Vec<Claim>> {
        match (self.lower.unfolded(), self.upper.unfolded()) {
            (lower, upper) if lower.is_base() && lower == upper => Some(Vec::new()),
            (Type::Arrow(parameter, result), Type::Arrow(upper_parameter, upper_result)) => {
                Some(vec![Claim::new(&upper_parameter, &parameter), Claim::new(&result, &upper_result)])
            }
            (Type::Object(methods), Type::Object(wanted)) => {
                let mut premises = Vec::new();
                for (name, upper) in &wanted {
                    let lower = methods.get(name)?;
                    premises.push(Claim::new(lower, upper));
                }
                Some(premises)
            }
            (Type::Tuple(parts), Type::Tuple(upper_parts)) if parts.len() == upper_parts.len() => {
                Some(parts.iter().zip(&upper_parts).map(|(lower, upper)| Claim::new(lower, upper)).collect())
            }
            (Type::List(lower), Type::List(upper)) => Some(vec![Claim::new(&lower, &upper)]),
            (Type::Ref(one), Type::Ref(other)) => Some(Claim::both_ways(&one, &other)),
            (Type::Class(one), Type::Class(other)) => {
                Some(Claim::both_ways(&one.as_tuple(), &other.as_tuple()))
            }
            _ => None,
        }
    }
}

impl Class {
    /// Two class types are related only if they are the same, and so are these tuples of their parts.
    fn as_tuple(&self) -> Type {
        Type::Tuple(vec![
            self.this.clone(),
            Type::Object(self.attributes.clone()),
            Type::Object(self.methods.clone()),
        ])
    }
}

impl fmt::Display for Type {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Type::Int => f.write_str("int"),
            Type::Bool => f.write_str("bool"),
            Type::Unit => f.write_str("unit"),
            Type::Text => f.write_str("string"),
            Type::Arrow(parameter, result) => write!(f, "({parameter} -> {result})"),
            Type::Tuple(parts) => write!(f, "({})", joined(parts, " * ")),
            Type::List(element) => write!(f, "({element} list)"),
            Type::Ref(content) => write!(f, "({content} ref)"),
            Type::Object(methods) => write!(f, "<{}>", row("", methods)),
            Type::Class(class) => {
                let Class { this, attributes, methods } = &**class;
                write!(f, "ζ({this} : {} {})", row("attr ", attributes), row("", methods))
            }
            Type::Mu(variable, body) => write!(f, "(μt{variable}. {body})"),
            Type::Variable(variable) => write!(f, "t{variable}"),
        }
    }
}

fn row(keyword: &str, members: &Members) -> String {
    joined(members.iter().map(|(name, ty)| format!("{keyword}{}{name}: {ty};", modifier(name))), " ")
}
