//! The syntax of the While family.

mod command;
mod expression;
mod parser;
mod printer;

pub(crate) use command::{Command, Kind, Procedure, Triple};
pub(crate) use expression::{Binary, Expr, Form, Sort, Unary, Value};
pub(crate) use parser::{KEYWORDS, Parser, Phrase};
