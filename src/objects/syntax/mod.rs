//! The syntax of L_f, L_o and L_c: terms and written types, how they are read and how they are printed.

mod advice;
mod children;
mod deferral;
mod foreign;
mod globals;
mod namesakes;
mod operator;
mod parse_binding;
mod parse_body;
mod parse_class;
mod parse_connective;
mod parse_data;
mod parse_name;
mod parse_new;
mod parse_number;
mod parse_state;
mod parse_term;
mod parse_type;
mod parse_written;
mod parser;
mod print_binding;
mod print_body;
mod print_term;
mod print_type;
mod purity;
mod rows;
mod scope;
mod term;
mod type_expr;
mod usage;

pub(crate) use children::Depth;
pub(crate) use foreign::advice_on_type;
pub(crate) use globals::{Definition, Globals, TypeDefinition};
pub(crate) use operator::{Operands, Operator};
pub(crate) use parse_written::{Frame, Surroundings};
pub(crate) use parser::{Findings, Inherited, InheritedAttributes, KEYWORDS, Parser, Phrase, Reading};
pub(crate) use print_term::{Printer, write_text};
pub(crate) use print_type::{Position, write_annotation};
pub(crate) use purity::Purity;
pub(crate) use term::{
    Binder, Coercion, Collection, Heritage, Kind, Label, Site, Spelling, SuperCall, Term, Update,
};
pub(crate) use type_expr::{Clause, Former, Member, TypeExpr, TypeKind};
pub(crate) use usage::{Feature, Usage};
