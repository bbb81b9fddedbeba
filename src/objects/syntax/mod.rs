//! The syntax of L_f, L_o and L_c: terms and written types, how they are read and how they are printed.

mod globals;
mod operator;
mod parse_body;
mod parse_term;
mod parse_type;
mod parser;
mod print_term;
mod print_type;
mod scope;
mod term;
mod type_expr;
mod usage;

pub(crate) use globals::{Definition, Globals, TypeDefinition};
pub(crate) use operator::Operator;
pub(crate) use parser::{Findings, KEYWORDS, Parser, Phrase};
pub(crate) use print_term::Printer;
pub(crate) use print_type::write_annotation;
pub(crate) use term::{Binder, Coercion, Depth, Kind, Label, Site, Spelling, Term, Update};
pub(crate) use type_expr::{Member, TypeExpr, TypeKind};
pub(crate) use usage::{Feature, Usage};
