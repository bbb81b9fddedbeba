//! Goes through a type, and writes it.
//!
//! Whether a part needs a `μt.` in front only turns out when the walk comes back to that part from inside. So each part
//! reserves room for a μ and a parenthesis, which is filled in when the part ends.

use super::minimize::groups_of_equivalent_nodes;
use super::writer::TypeWriter;
use crate::limits;
use crate::objects::syntax::{Former, Globals, Position, TypeDefinition};
use crate::objects::types::graph::{Attributes, Fields, Shape, Ty, Types};
use crate::proof::{Alias, Formula, Region, Slot};
use crate::source::Symbol;
use rustc_hash::{FxHashMap, FxHashSet};
use std::rc::Rc;

impl TypeWriter {
    /// Writes `ty` without the bounds of its variables.
    pub fn write(&mut self, ty: Ty, types: &Types, globals: &Globals) -> Formula {
        let mut out = Formula::with_limit(self.limit);
        self.write_into(ty, types, globals, &mut out);
        out
    }

    pub(super) fn write_into(&mut self, ty: Ty, types: &Types, globals: &Globals, out: &mut Formula) {
        if !out.is_full() {
            Printing::new(self, ty, types, globals, out).ty(ty, Position::Alone);
        }
    }
}

/// The walk over one type.
pub(super) struct Printing<'a> {
    writer: &'a mut TypeWriter,
    types: &'a Types,
    globals: &'a Globals,
    out: &'a mut Formula,
    /// Equivalent nodes are in the same group.
    group_of: FxHashMap<Ty, usize>,
    /// The parts that have been begun and not ended, the outermost first.
    enclosing: Vec<Enclosing>,
    /// For each group, where its nodes stand in `enclosing`.
    enclosing_by_group: FxHashMap<usize, Vec<usize>>,
    /// The variables that the μ of the enclosing parts bind.
    variables_in_use: FxHashSet<Symbol>,
    /// For each node that has been looked up, the definition by whose name it prints.
    definitions: FxHashMap<Ty, Option<Rc<TypeDefinition>>>,
}

/// A part whose children are being printed.
struct Enclosing {
    /// The variable of its μ, once the walk has come back to it.
    variable: Option<Symbol>,
    /// How many of the enclosing parts are object types, up to and including this one.
    objects: usize,
}

impl<'a> Printing<'a> {
    /// A walk that can print `root` and its parts.
    pub fn new(
        writer: &'a mut TypeWriter,
        root: Ty,
        types: &'a Types,
        globals: &'a Globals,
        out: &'a mut Formula,
    ) -> Printing<'a> {
        let shown = |ty| writer.shown(ty, types);
        let mut group_of = groups_of_equivalent_nodes(shown(root), types, shown);
        if !writer.minimizes {
            for (number, group) in group_of.values_mut().enumerate() {
                *group = number;
            }
        }
        Printing {
            writer,
            types,
            globals,
            out,
            group_of,
            enclosing: Vec::new(),
            enclosing_by_group: FxHashMap::default(),
            variables_in_use: FxHashSet::default(),
            definitions: FxHashMap::default(),
        }
    }

    fn ty(&mut self, ty: Ty, position: Position) {
        if self.out.is_full() {
            return;
        }
        let ty = self.writer.shown(ty, self.types);
        let is_single_word = matches!(
            self.types.shape(ty),
            Shape::Int | Shape::Bool | Shape::Unit | Shape::Data(Former::Text, _) | Shape::Variable(_)
        );
        if is_single_word {
            self.top_level(ty);
        } else if let Some(definition) = self.definition_of(ty) {
            self.out.alias(Alias {
                name: definition.name,
                meaning: definition.printed.clone(),
                parenthesize: position != Position::Alone,
            });
        } else if let Some(variable) = self.recursion_variable(ty) {
            self.out.name(variable);
        } else {
            limits::deep(|| self.compound(ty, position));
        }
    }

    /// The definition by whose name `ty` prints, if there is one.
    fn definition_of(&mut self, ty: Ty) -> Option<Rc<TypeDefinition>> {
        if !self.writer.uses_type_names || self.globals.types.is_empty() {
            return None;
        }
        let known = self.definitions.entry(ty).or_insert_with(|| self.types.definition_of(ty, self.globals));
        known.clone().filter(|definition| self.writer.minimizes || definition.ty == ty)
    }

    /// If `ty` is an enclosing part come round again, the variable of that part's μ.
    fn recursion_variable(&mut self, ty: Ty) -> Option<Symbol> {
        let index = *self.enclosing_by_group.get(&self.group_of[&ty])?.last()?;
        // If the cycle passes through an object type, going round once more puts the μ there.
        let passes_object = self.enclosing_objects() > self.enclosing[index].objects;
        if passes_object && !self.is_object(ty) {
            return None;
        }
        if self.enclosing[index].variable.is_none() {
            let variable = self.unused_variable();
            self.variables_in_use.insert(variable);
            self.enclosing[index].variable = Some(variable);
        }
        self.enclosing[index].variable
    }

    /// One of `t`, `u`, `v`, `w`, `t1`, `t2`, … that is neither bound here nor the name of a type.
    fn unused_variable(&self) -> Symbol {
        let mut number = self.variables_in_use.len();
        loop {
            let name = match ["t", "u", "v", "w"].get(number) {
                Some(letter) => Symbol::new(letter),
                None => Symbol::new(&format!("t{}", number - 3)),
            };
            if !self.variables_in_use.contains(&name) && !self.globals.types.contains_key(&name) {
                return name;
            }
            number += 1;
        }
    }

    /// A type with parts, with a μ and parentheses if it needs them.
    fn compound(&mut self, ty: Ty, position: Position) {
        let shape = self.types.shape(ty);
        let region = region_of(shape, position);
        if let Some(region) = region {
            self.out.open(region);
        }
        let prefix = Prefix::reserve(self.out);

        let variable = self.top_level_as_enclosing(ty);

        if let Some(variable) = variable {
            self.out.fill_text(prefix.mu, "μ");
            self.out.fill_name(prefix.variable, variable);
            self.out.fill_text(prefix.dot, ". ");
        }
        // An arrow and a μ both reach as far to the right as they can.
        let is_open_to_the_right = matches!(shape, Shape::Arrow(..)) || variable.is_some();
        let is_inner_tuple = matches!(shape, Shape::Data(Former::Tuple, _)) && position == Position::Operand;
        if (is_open_to_the_right && position != Position::Alone) || is_inner_tuple {
            self.out.fill_text(prefix.parenthesis, "(");
            self.out.text(")");
        }
        if region.is_some() {
            self.out.close();
        }
    }

    /// Writes `ty` while it counts as an enclosing part. Gives the variable by which its children refer to it, if any
    /// do.
    fn top_level_as_enclosing(&mut self, ty: Ty) -> Option<Symbol> {
        let group = self.group_of[&ty];
        let objects = self.enclosing_objects() + usize::from(self.is_object(ty));
        self.enclosing_by_group.entry(group).or_default().push(self.enclosing.len());
        self.enclosing.push(Enclosing { variable: None, objects });

        self.top_level(ty);

        self.enclosing_by_group.entry(group).or_default().pop();
        let variable = self.enclosing.pop()?.variable?;
        self.variables_in_use.remove(&variable);
        Some(variable)
    }

    fn enclosing_objects(&self) -> usize {
        self.enclosing.last().map_or(0, |innermost| innermost.objects)
    }

    fn is_object(&self, ty: Ty) -> bool {
        matches!(self.types.shape(ty), Shape::Object(_))
    }

    fn top_level(&mut self, ty: Ty) {
        match self.types.shape(ty) {
            Shape::Int => self.word("int"),
            Shape::Bool => self.word("bool"),
            Shape::Unit => self.word("unit"),
            Shape::Variable(_) => {
                let name = self.writer.variable_name(ty, self.globals);
                self.out.name(name);
            }
            Shape::Arrow(parameter, result) => {
                self.ty(*parameter, Position::BeforeArrow);
                self.out.text(" →").gap();
                self.ty(*result, Position::Alone);
            }
            Shape::Data(former, parts) => self.data(*former, parts),
            Shape::Object(methods) => self.object(methods),
            Shape::Class { this, attributes, methods } => self.class(*this, attributes, methods),
        }
    }

    fn word(&mut self, word: &'static str) {
        self.out.text(word);
    }

    /// `τ1 * τ2`, `τ list`, `τ ref` or `string`
    fn data(&mut self, former: Former, parts: &[Ty]) {
        for (index, part) in parts.iter().enumerate() {
            if index > 0 {
                self.out.text(" *").gap();
            }
            self.ty(*part, Position::Operand);
        }
        self.out.text(former.suffix());
    }

    /// `<m: τ; …>`
    pub fn object(&mut self, methods: &Fields) {
        self.out.text("<").open(Region::Block);
        self.members(&Attributes::default(), methods);
        self.out.close().text(">");
    }

    /// `ζ(τ : attr a: τ; m: τ; …)`
    fn class(&mut self, this: Ty, attributes: &Attributes, methods: &Fields) {
        self.writer.note_implied_methods(this, methods, self.types);
        self.out.text("ζ(").open(Region::Block);
        self.ty(this, Position::Alone);
        self.out.text(" :").space();
        self.members(attributes, methods);
        self.out.close().text(")");
    }

    fn members(&mut self, attributes: &Attributes, methods: &Fields) {
        let attributes = attributes.iter().map(|(name, attribute)| Member {
            keywords: if attribute.is_mutable { "attr mutable " } else { "attr " },
            name: *name,
            ty: attribute.ty,
        });
        let methods = methods.iter().map(|(name, ty)| Member { keywords: "", name: *name, ty: *ty });
        for (index, member) in attributes.chain(methods).enumerate() {
            if self.out.is_full() {
                break;
            }
            if index > 0 {
                self.out.text(";").gap();
            }
            self.out.open(Region::Block).text(member.keywords).name(member.name).text(": ");
            self.ty(member.ty, Position::Alone);
            self.out.close();
        }
    }
}

/// Room for the `(μt. ` that a part may turn out to need.
struct Prefix {
    parenthesis: Slot,
    mu: Slot,
    variable: Slot,
    dot: Slot,
}

impl Prefix {
    fn reserve(out: &mut Formula) -> Prefix {
        Prefix { parenthesis: out.reserve(), mu: out.reserve(), variable: out.reserve(), dot: out.reserve() }
    }
}

/// An attribute or a method, as it is printed.
struct Member {
    keywords: &'static str,
    name: Symbol,
    ty: Ty,
}

/// How a compound type is laid out. The arrows of a chain get no regions of their own, so that they fill the line.
fn region_of(shape: &Shape, position: Position) -> Option<Region> {
    match shape {
        Shape::Arrow(..) if position == Position::Alone => None,
        Shape::Arrow(..) => Some(Region::Group),
        _ => Some(Region::Background("τ")),
    }
}
