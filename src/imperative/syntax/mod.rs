//! The syntax of the While family.
//!
//! The `parser` has a file for each kind of phrase. Courses differ on whether a word closes a loop, so `readings`
//! runs it under each convention and picks the one that fits. `indentation` warns of layouts that mislead, `sorts`
//! keeps numbers and truth values apart, and `lacking` names the constructs of other languages.

mod command;
mod expression;
mod function;
mod indentation;
mod interval;
mod lacking;
mod operator;
mod parse_command;
mod parse_expression;
mod parse_triple;
mod parser;
mod printer;
mod readings;
mod sorts;
mod sugar;
mod value;
mod words;

pub(crate) use command::{Command, Kind, Procedure, Triple};
pub(crate) use expression::{Expr, Form};
pub(crate) use function::{Builtin, Callee, Function};
pub(crate) use interval::Interval;
pub(crate) use operator::{Binary, Level, Quantifier, Unary};
pub(crate) use parser::{Functions, Parser, Phrase, Scope};
pub(crate) use readings::read;
pub(crate) use value::{Sort, Value};
pub(crate) use words::KEYWORDS;
