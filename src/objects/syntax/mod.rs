//! The syntax of L_f, L_o and L_c: terms and written types, how they are read and how they are printed.
//!
//! - What a program is: a `term` has a `kind` and `children`, with a `binder` or `label` for each name. `type_expr`
//!   has the written types, `globals` the definitions, and `rewriting` the walk that replaces names.
//! - How it is read: `parser` has the state, and the `parse_…` modules have the grammar. On the way, `scope` and
//!   `namesakes` resolve names, `usage` and `inertness` note what a phrase needs and does, and `deferral` gives
//!   declared classes OCaml's meaning. `foreign` and `advice` help those who expect another language.
//! - How it is printed: `printer` has the state, `place` decides on parentheses, and the `print_…` modules have
//!   the forms.

mod advice;
mod binder;
mod children;
mod deferral;
mod depth;
mod foreign;
mod globals;
mod inertness;
mod kind;
mod label;
mod namesakes;
mod operator;
mod parse_atom;
mod parse_binding;
mod parse_body;
mod parse_class;
mod parse_connective;
mod parse_data;
mod parse_duplication;
mod parse_item;
mod parse_name;
mod parse_new;
mod parse_number;
mod parse_state;
mod parse_term;
mod parse_type;
mod parse_written;
mod parser;
mod place;
mod print_binding;
mod print_body;
mod print_term;
mod print_type;
mod printer;
mod purity;
mod rewriting;
mod rows;
mod scope;
mod site;
mod surroundings;
mod term;
mod type_expr;
mod usage;

pub(crate) use binder::Binder;
pub(crate) use children::Binds;
pub(crate) use depth::Depth;
pub(crate) use foreign::advice_on_type;
pub(crate) use globals::{Definition, Globals, TypeDefinition};
pub(crate) use kind::{
    Coercion, Collection, Kind, Punctuation, Spelling, Update, always_a_value, never_a_value,
};
pub(crate) use label::{Heritage, Label, SuperCall};
pub(crate) use operator::{Operands, Operator};
pub(crate) use parser::{Findings, KEYWORDS, Parser, Phrase};
pub(crate) use print_term::write_text;
pub(crate) use print_type::{Position, write_annotation};
pub(crate) use printer::Printer;
pub(crate) use purity::Purity;
pub(crate) use rewriting::{
    has_loose_attribute, has_loose_variable, rewrite, under_new_attributes, under_new_variables,
};
pub(crate) use site::Site;
pub(crate) use surroundings::{Frame, Inherited, InheritedAttributes, Reading, Surroundings};
pub(crate) use term::Term;
pub(crate) use type_expr::{Clause, Former, Member, TypeExpr, TypeKind};
pub(crate) use usage::{Feature, Usage};
