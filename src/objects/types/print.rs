//! Prints types in their smallest form: μ on object types where possible, `type` names where they apply.

use super::Relation;
use super::graph::{Fields, Range, Shape, Ty, Types};
use super::minimize::{equivalence_classes, split};
use crate::limits;
use crate::objects::syntax::{Former, Globals, Position, TypeDefinition};
use crate::proof::{Alias, Formula, Region, Slot};
use crate::source::Symbol;
use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};
use std::{hash::BuildHasher, rc::Rc};

/// Prints several types with the same names for their variables.
pub(crate) struct TypeWriter {
    pub limit: usize,
    pub uses_type_names: bool,
    /// Off where the point is that two different spellings mean the same.
    pub minimizes: bool,
    /// The variables that print as `'_a`.
    pub weak: Rc<[Ty]>,
    /// The variable that prints as `Self`.
    pub own_self: Option<Ty>,
    /// For a variable that is the self type of a class, the methods of its bound that go without saying.
    implied: FxHashMap<Ty, FxHashSet<Symbol>>,
    /// Variables that print as their bounds.
    transparent: FxHashSet<Ty>,
    variable_names: FxHashMap<Ty, Symbol>,
    /// The variables in the order in which they were first printed.
    printed: IndexSet<Ty, FxBuildHasher>,
    /// How many of those a `where` has explained.
    explained: usize,
}

impl Default for TypeWriter {
    fn default() -> TypeWriter {
        let (implied, transparent, variable_names, printed) = Default::default();
        TypeWriter {
            limit: limits::PRINTED_CHARACTERS,
            uses_type_names: true,
            minimizes: true,
            weak: Rc::default(),
            own_self: None,
            implied,
            transparent,
            variable_names,
            printed,
            explained: 0,
        }
    }
}

impl TypeWriter {
    pub(super) fn with_names(variable_names: FxHashMap<Ty, Symbol>) -> TypeWriter {
        TypeWriter { variable_names, ..TypeWriter::default() }
    }

    /// From now on, a bounded variable prints as its bound if it is only an input of `ty`, or has no room to vary.
    pub fn hide_inputs(&mut self, ty: Ty, among: &[Ty], types: &Types) {
        let (mut seen, mut pending) = (FxHashSet::default(), vec![(ty, true)]);
        while let Some((node, is_output)) = pending.pop() {
            if types.is_ground(node) || !seen.insert((node, is_output)) {
                continue;
            }
            match types.shape(node) {
                Shape::Arrow(parameter, result) => {
                    pending.extend([(*parameter, !is_output), (*result, is_output)])
                }
                // Whoever picks the variable has to meet its bounds.
                Shape::Variable(Range { lower, upper }) => pending.extend(
                    upper.map(|upper| (upper, false)).into_iter().chain(lower.map(|lower| (lower, true))),
                ),
                invariant @ (Shape::Class { .. } | Shape::Data(Former::Ref, _)) => {
                    pending.extend(
                        invariant.children().into_iter().flat_map(|child| [(child, true), (child, false)]),
                    );
                }
                other => pending.extend(other.children().into_iter().map(|child| (child, is_output))),
            }
        }
        let is_hidden = |variable: &&Ty| match types.range(**variable) {
            Range { upper: None, .. } => false,
            _ if !seen.contains(&(**variable, true)) => true,
            Range { lower, upper: Some(upper) } => {
                lower.is_some_and(|lower| types.decide(Relation::Equivalent, lower, upper).is_ok())
            }
        };
        self.transparent.extend(among.iter().filter(is_hidden));
    }

    pub fn write(&mut self, ty: Ty, types: &Types, globals: &Globals) -> Formula {
        let mut out = Formula::with_limit(self.limit);
        self.write_into(ty, types, globals, &mut out);
        out
    }

    /// Calls a variable `Self` if it is the only one in `ty` that is the self type of a class.
    pub fn find_self(&mut self, ty: Ty, types: &Types) {
        let this =
            |node: Ty| if let Shape::Class { this, .. } = types.shape(node) { Some(*this) } else { None };
        let mut selves =
            types.reachable([ty]).into_iter().filter_map(this).filter(|this| types.bound(*this).is_some());
        self.own_self = selves.next().filter(|first| selves.all(|other| other == *first));
    }

    /// With a `where` for the bounded variables that have had none yet.
    pub fn write_with_bounds(&mut self, ty: Ty, types: &Types, globals: &Globals) -> Formula {
        let mut out = self.write(ty, types, globals);
        let mut is_first = true;
        while let Some(&variable) = self.printed.get_index(self.explained) {
            self.explained += 1;
            let Range { lower, upper: Some(upper) } = types.range(variable) else { continue };
            let mut said = types.methods(upper).map(|methods| Fields::clone(methods)).unwrap_or_default();
            let implied = self.implied.remove(&variable);
            said.retain(|name, _| !implied.as_ref().is_some_and(|implied| implied.contains(name)));
            let needs_upper = !said.is_empty() || (lower.is_none() && implied.is_none());
            if !needs_upper && lower.is_none() {
                continue;
            }
            out.text_if(!is_first, ",").gap();
            lower.iter().for_each(|_| _ = out.open(Region::Block));
            out.text_if(std::mem::take(&mut is_first), "where ");
            if let Some(lower) = lower {
                self.write_into(lower, types, globals, &mut out);
                out.gap().text("<: ");
            }
            out.name(self.variable_name(variable, globals));
            match implied {
                _ if !needs_upper => {}
                None => self.write_into(upper, types, globals, out.text(" <: ")),
                Some(_) => {
                    out.text(" <: ").open(Region::Group);
                    self.walk(upper, types, globals, &mut out).former(&Shape::Object(said.into()));
                    out.close();
                }
            }
            lower.iter().for_each(|_| _ = out.close());
        }
        out
    }

    pub(super) fn has_shown_a_bound(&self, types: &Types) -> bool {
        self.printed.iter().any(|variable| types.bound(*variable).is_some())
    }

    fn view(&self, ty: Ty, types: &Types) -> Ty {
        types.bound(ty).filter(|_| self.transparent.contains(&ty)).unwrap_or(ty)
    }

    fn write_into(&mut self, ty: Ty, types: &Types, globals: &Globals, out: &mut Formula) {
        if !out.is_full() {
            self.walk(ty, types, globals, out).ty(ty, Position::Alone);
        }
    }

    fn walk<'a>(
        &'a mut self,
        root: Ty,
        types: &'a Types,
        globals: &'a Globals,
        out: &'a mut Formula,
    ) -> Walk<'a> {
        let mut classes = equivalence_classes(types, self.view(root, types), |child| self.view(child, types));
        if !self.minimizes {
            classes.values_mut().enumerate().for_each(|(own, class)| *class = own);
        }
        let (open, open_by_class, names, in_use) = Default::default();
        Walk { writer: self, types, globals, out, classes, open, open_by_class, names, in_use }
    }

    fn variable_name(&mut self, variable: Ty, globals: &Globals) -> Symbol {
        self.printed.insert(variable);
        if self.own_self == Some(variable) && !globals.types.contains_key(&Symbol::new("Self")) {
            return Symbol::new("Self");
        }
        let (letter, round) =
            ((b'a' + (self.variable_names.len() % 26) as u8) as char, self.variable_names.len() / 26);
        let quote = if self.weak.contains(&variable) { "'_" } else { "'" };
        let name = || {
            Symbol::new(&if round == 0 {
                format!("{quote}{letter}")
            } else {
                format!("{quote}{letter}{round}")
            })
        };
        *self.variable_names.entry(variable).or_insert_with(name)
    }

    /// A class type says of its self type that it has the methods of the class.
    fn note_implied(&mut self, this: Ty, methods: &Fields, types: &Types) {
        let Some(bound) = types.bound(this).and_then(|bound| types.methods(bound)) else { return };
        let is_same = |one: Ty, other: Ty| types.decide(Relation::Equivalent, one, other).is_ok();
        let same =
            methods.iter().filter(|(name, ty)| bound.get(*name).is_some_and(|own| is_same(*own, **ty)));
        self.implied.entry(this).or_default().extend(same.map(|(name, _)| *name));
    }
}

impl Types {
    /// A hash of the top two levels, which equivalent types share.
    fn fingerprint(&self, ty: Ty) -> u64 {
        let (former, children) = split(self, ty);
        let below: Vec<_> =
            children.into_iter().map(|child| std::mem::discriminant(self.shape(child))).collect();
        FxBuildHasher.hash_one((former, below))
    }

    /// Lets types that are equivalent to this definition print by its name.
    pub fn register_name(&mut self, definition: &Rc<TypeDefinition>) {
        if !self.shape(definition.ty).children().is_empty() {
            self.names.entry(self.fingerprint(definition.ty)).or_default().push(definition.clone());
        }
    }

    fn name_of(&self, ty: Ty, globals: &Globals) -> Option<Rc<TypeDefinition>> {
        let alike = self.names.get(&self.fingerprint(ty)).map_or(&[][..], Vec::as_slice);
        // Of several classes with one type of objects, the first is likely to be the base of the others.
        let candidates = || {
            let written = alike.iter().rev().filter(|name| !name.is_of_class());
            written
                .chain(alike.iter().filter(|name| name.is_of_class()))
                .filter(|name| globals.has_type(name))
        };
        // Many names for types that start alike would make every answer slow.
        let equivalent =
            || candidates().take(64).find(|name| self.decide(Relation::Equivalent, name.ty, ty).is_ok());
        candidates().find(|name| name.ty == ty).or_else(equivalent).cloned()
    }
}

/// A node whose children are being printed. It gets a μ if one of them turns out to be the node again.
struct Open {
    variable: Option<Symbol>,
    /// How many object types are open, up to and including this node.
    objects: usize,
}

struct Walk<'a> {
    writer: &'a mut TypeWriter,
    types: &'a Types,
    globals: &'a Globals,
    out: &'a mut Formula,
    classes: FxHashMap<Ty, usize>,
    open: Vec<Open>,
    open_by_class: FxHashMap<usize, Vec<usize>>,
    names: FxHashMap<Ty, Option<Rc<TypeDefinition>>>,
    /// The variables of the open nodes.
    in_use: FxHashSet<Symbol>,
}

impl Walk<'_> {
    fn ty(&mut self, ty: Ty, position: Position) {
        let ty = self.writer.view(ty, self.types);
        match self.types.shape(ty) {
            _ if self.out.is_full() => {}
            Shape::Int => _ = self.out.text("int"),
            Shape::Bool => _ = self.out.text("bool"),
            Shape::Unit => _ = self.out.text("unit"),
            Shape::Data(Former::Text, _) => _ = self.out.text("string"),
            Shape::Variable(_) => _ = self.out.name(self.writer.variable_name(ty, self.globals)),
            _ => {
                if let Some(definition) = self.type_name(ty) {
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
        }
    }

    fn type_name(&mut self, ty: Ty) -> Option<Rc<TypeDefinition>> {
        if !self.writer.uses_type_names || self.globals.types.is_empty() {
            return None;
        }
        let name = self.names.entry(ty).or_insert_with(|| self.types.name_of(ty, self.globals));
        name.clone().filter(|name| self.writer.minimizes || name.ty == ty)
    }

    fn recursion_variable(&mut self, ty: Ty) -> Option<Symbol> {
        let index = *self.open_by_class.get(&self.classes[&ty])?.last()?;
        // If the cycle passes through an object type, going round once more puts the μ there.
        let passes_object = self.open.last()?.objects > self.open[index].objects;
        if passes_object && !matches!(self.types.shape(ty), Shape::Object(_)) {
            return None;
        }
        if self.open[index].variable.is_none() {
            let spell = |number: usize| match ["t", "u", "v", "w"].get(number) {
                Some(letter) => Symbol::new(letter),
                None => Symbol::new(&format!("t{}", number - 3)),
            };
            let is_free =
                |name: &Symbol| !self.in_use.contains(name) && !self.globals.types.contains_key(name);
            self.open[index].variable = (self.in_use.len()..).map(spell).find(is_free);
            self.in_use.extend(self.open[index].variable);
        }
        self.open[index].variable
    }

    fn compound(&mut self, ty: Ty, position: Position) {
        let shape = self.types.shape(ty);
        let (is_arrow, is_operand) = (matches!(shape, Shape::Arrow(..)), position != Position::Alone);
        let is_inner_tuple = matches!(shape, Shape::Data(Former::Tuple, _)) && position == Position::Operand;
        // The arrows of a chain are no regions of their own, so that their parameters fill the line.
        let region =
            if is_arrow { is_operand.then_some(Region::Group) } else { Some(Region::Background("τ")) };
        region.into_iter().for_each(|region| _ = self.out.open(region));
        let [parenthesis, mu, name, dot]: [Slot; 4] = std::array::from_fn(|_| self.out.reserve());
        let objects =
            self.open.last().map_or(0, |open| open.objects) + usize::from(matches!(shape, Shape::Object(_)));
        self.open_by_class.entry(self.classes[&ty]).or_default().push(self.open.len());
        self.open.push(Open { variable: None, objects });

        self.former(shape);

        self.open_by_class.entry(self.classes[&ty]).or_default().pop();
        let variable = self.open.pop().and_then(|open| open.variable);
        if let Some(variable) = variable {
            self.out.fill_text(mu, "μ");
            self.out.fill_name(name, variable);
            self.out.fill_text(dot, ". ");
            self.in_use.remove(&variable);
        }
        if is_operand && (is_arrow || is_inner_tuple || variable.is_some()) {
            self.out.fill_text(parenthesis, "(");
            self.out.text(")");
        }
        region.into_iter().for_each(|_| _ = self.out.close());
    }

    fn former(&mut self, shape: &Shape) {
        match shape {
            Shape::Arrow(parameter, result) => {
                self.ty(*parameter, Position::BeforeArrow);
                self.out.text(" →").gap();
                self.ty(*result, Position::Alone);
            }
            Shape::Data(former, parts) => {
                for (index, part) in parts.iter().enumerate() {
                    if index > 0 {
                        self.out.text(" *").gap();
                    }
                    self.ty(*part, Position::Operand);
                }
                self.out.text(former.suffix());
            }
            Shape::Object(methods) => {
                self.out.text("<").open(Region::Block);
                self.methods(methods, false);
                self.out.close().text(">");
            }
            Shape::Class { this, attributes, methods } => {
                self.writer.note_implied(*this, methods, self.types);
                self.out.text("ζ(").open(Region::Block);
                self.ty(*this, Position::Alone);
                self.out.text(" :").space();
                for (index, (name, attribute)) in attributes.iter().enumerate() {
                    let keywords = if attribute.is_mutable { "attr mutable " } else { "attr " };
                    self.member(keywords, *name, attribute.ty, index > 0);
                }
                self.methods(methods, !attributes.is_empty());
                self.out.close().text(")");
            }
            _ => {}
        }
    }

    fn methods(&mut self, methods: &Fields, follow_attributes: bool) {
        for (index, (name, ty)) in methods.iter().enumerate() {
            if self.out.is_full() {
                break;
            }
            self.member("", *name, *ty, follow_attributes || index > 0);
        }
    }

    fn member(&mut self, keywords: &'static str, name: Symbol, ty: Ty, follows_another: bool) {
        if self.out.is_full() {
            return;
        }
        if follows_another {
            self.out.text(";").gap();
        }
        self.out.open(Region::Block).text(keywords).name(name).text(": ");
        self.ty(ty, Position::Alone);
        self.out.close();
    }
}
