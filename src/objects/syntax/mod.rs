//! The syntax of L_f, L_o and L_c: terms and written types, how they are read and how they are printed.

mod advice;
mod binder;
mod children;
mod deferral;
mod depth;
mod foreign;
mod globals;
mod kind;
mod label;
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
mod rewriting;
mod rows;
mod scope;
mod site;
mod term;
mod type_expr;
mod usage;

pub(crate) use binder::Binder;
pub(crate) use children::Binds;
pub(crate) use depth::Depth;
pub(crate) use foreign::advice_on_type;
pub(crate) use globals::{Definition, Globals, TypeDefinition};
pub(crate) use kind::{Coercion, Collection, Kind, Punctuation, Spelling, Update, always_a_value};
pub(crate) use label::{Heritage, Label, SuperCall};
pub(crate) use operator::{Operands, Operator};
pub(crate) use parse_written::{Frame, Surroundings};
pub(crate) use parser::{Findings, Inherited, InheritedAttributes, KEYWORDS, Parser, Phrase, Reading};
pub(crate) use print_term::{Printer, write_text};
pub(crate) use print_type::{Position, write_annotation};
pub(crate) use purity::Purity;
pub(crate) use rewriting::{
    has_loose_attribute, has_loose_variable, rewrite, under_new_attributes, under_new_variables,
};
pub(crate) use site::Site;
pub(crate) use term::Term;
pub(crate) use type_expr::{Clause, Former, Member, TypeExpr, TypeKind};
pub(crate) use usage::{Feature, Usage};
