//! Where two types differ, and how that is said: "in the result of method `m`, `int` does not match `bool`".

use super::graph::{Ty, Types};
use super::print::TypeWriter;
use crate::objects::syntax::{Former, Globals};
use crate::source::{Symbol, wording};
use std::fmt;

/// A longer path is cut off in a message.
const PARTS_SHOWN: usize = 8;

/// The first place at which two types are not related.
pub(crate) struct Difference {
    /// The way from that place out to the whole types.
    pub path: Vec<Part>,
    /// What the two types have at that place.
    pub left: Ty,
    pub right: Ty,
    pub reason: Reason,
}

/// One step from a type to a part of it.
#[derive(Clone, Copy)]
pub(crate) enum Part {
    Parameter,
    Result,
    Method(Symbol),
    Attribute(Symbol),
    SelfType,
    /// A part of a tuple, list or reference type, counted from 0.
    Data(Former, usize),
}

pub(crate) enum Reason {
    /// The two are built by different formers, or are different variables.
    Clash,
    /// They are the types of an attribute that is mutable on one side only.
    Mutability,
    LeftLacks(Part),
    RightLacks(Part),
}

impl Difference {
    pub fn describe(&self, writer: &mut TypeWriter, types: &Types, globals: &Globals) -> String {
        let left = writer.write(self.left, types, globals).brief();
        let right = writer.write(self.right, types, globals).brief();
        let place = self.describe_path();
        match self.reason {
            Reason::Mutability => format!("{place}only one is mutable"),
            Reason::Clash => format!("{place}`{left}` does not match `{right}`"),
            Reason::LeftLacks(part) => format!("{place}`{left}` has no {part}"),
            Reason::RightLacks(part) => format!("{place}`{right}` has no {part}"),
        }
    }

    fn describe_path(&self) -> String {
        match self.path.len() {
            0 => String::new(),
            1..=PARTS_SHOWN => format!("in {}, ", wording::joined(&self.path, " of ")),
            depth => {
                let innermost = wording::joined(&self.path[..PARTS_SHOWN], " of ");
                format!("{depth} levels down, in {innermost} of …, ")
            }
        }
    }

    /// Whether the types differ at the very top, as `int` and `bool` do. That needs no description.
    pub fn is_obvious(&self) -> bool {
        self.path.is_empty() && matches!(self.reason, Reason::Clash)
    }
}

impl fmt::Display for Part {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Part::Parameter => f.write_str("the parameter"),
            Part::Result => f.write_str("the result"),
            Part::Method(name) => write!(f, "method `{name}`"),
            Part::Attribute(name) => write!(f, "attribute `{name}`"),
            Part::Data(Former::Tuple, index) => write!(f, "part {}", index + 1),
            Part::Data(Former::List, _) => f.write_str("the elements"),
            Part::Data(Former::Ref | Former::Text, _) => f.write_str("the content"),
            Part::SelfType => f.write_str("the self type"),
        }
    }
}
