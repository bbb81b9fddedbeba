//! The syntax of L_f, L_o and L_c: terms and written types, how they are read and how they are printed.

mod foreign;
mod globals;
mod operator;
mod parse_body;
mod parse_class;
mod parse_name;
mod parse_term;
mod parse_type;
mod parser;
mod print_term;
mod print_type;
mod scope;
mod term;
mod type_expr;
mod usage;

pub(crate) use foreign::advice_on_type;
pub(crate) use globals::{Definition, Globals, TypeDefinition};
pub(crate) use operator::Operator;
pub(crate) use parser::{Findings, InheritedAttributes, KEYWORDS, Parser, Phrase};
pub(crate) use print_term::Printer;
pub(crate) use print_type::write_annotation;
pub(crate) use term::{
    Binder, Coercion, Depth, Heritage, Kind, Label, Site, Spelling, SuperCall, Term, Update,
};
pub(crate) use type_expr::{Clause, Member, TypeExpr, TypeKind};
pub(crate) use usage::{Feature, Usage};
