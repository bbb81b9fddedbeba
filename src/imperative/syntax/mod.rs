//! The syntax of the While family. It accepts the notation of the lecture notes, and that of many other courses.
//!
//! | files | job |
//! |---|---|
//! | `command`, `expression`, `operator`, `value`, `function` | the trees |
//! | `sugar`, `interval` | what a derived operator stands for, and what a comparison allows |
//! | `printer` | from trees to text |
//! | `readings`, `findings` | the entry point, which runs the parser under each convention and picks what fits |
//! | `parse_phrase`, `parse_triple`, `parse_command`, `parse_control`, `parse_expression` | the grammar |
//! | `parser`, `lookahead`, `words` | the parser's state, and how it tells a keyword from a variable |
//! | `sorts`, `lacking`, `indentation` | errors and warnings beyond the grammar |

mod command;
mod expression;
mod findings;
mod function;
mod indentation;
mod interval;
mod lacking;
mod lookahead;
mod operator;
mod parse_command;
mod parse_control;
mod parse_expression;
mod parse_phrase;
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
pub(crate) use parse_phrase::Phrase;
pub(crate) use parser::{Functions, Parser, Scope};
pub(crate) use readings::read;
pub(crate) use value::{Sort, Value};
pub(crate) use words::KEYWORDS;
