//! Prints objects, classes and their rows.

use super::place::{ALONE, STATEMENT};
use super::printer::BaseAlias;
use super::{Binder, Heritage, Kind, Printer, Term};
use crate::proof::{BinderId, Region};

impl Printer<'_> {
    /// `object (self) r end` or `class (self) b end`
    pub(super) fn body(&mut self, keyword: &'static str, this: &Binder, body: &Term) {
        self.out.open(Region::Group).text(keyword).text(" (");
        let id = self.declare(this);
        self.out.text(")").open(Region::Indent);
        self.naming.enter(id);
        self.selves.push(id);
        if !matches!(body.kind(), Kind::Empty) {
            self.out.space();
            self.row(body);
        }
        self.selves.pop();
        self.naming.leave(id);
        self.out.close().space().text("end").close();
    }

    /// The items of a row or class body, with `;` between them.
    pub(super) fn row(&mut self, row: &Term) {
        let outer_attributes = self.attributes.len();
        let outer_aliases = std::mem::take(&mut self.aliases);
        self.items(row);
        for attribute in self.attributes.drain(outer_attributes..).rev() {
            self.naming.leave(attribute);
        }
        for alias in std::mem::replace(&mut self.aliases, outer_aliases).into_iter().rev() {
            self.naming.leave(alias.name);
        }
    }

    fn items(&mut self, row: &Term) {
        let items: Vec<&Term> = row.items().collect();
        let final_methods =
            items.iter().rev().take_while(|item| matches!(item.kind(), Kind::Method(..))).count();
        let is_in_body = !self.selves.is_empty();
        // An item holds the rest of its row, so a region that starts at one reaches to the end.
        let mut open_regions = 0;
        for (index, item) in items.iter().enumerate() {
            if self.out.is_full() {
                break;
            }
            if index > 0 {
                self.out.text(";").space();
            }
            // A row that stands on its own has been highlighted as a term, if all of it is the redex.
            if self.marked == Some(item.site()) && (index > 0 || is_in_body) {
                self.out.open(Region::Mark);
                open_regions += 1;
            }
            // The methods stay the same while the attributes change, so they are the first to be abbreviated.
            if is_in_body && index == items.len() - final_methods {
                self.out.open(Region::Background("r"));
                open_regions += 1;
            }
            self.out.open(Region::Block);
            match item.kind() {
                Kind::Val(attribute, value, _) => self.attribute(attribute, value),
                Kind::Method(method, body, _) => self.method(method, body),
                Kind::Inherit(heritage, base, _) => self.inherit(heritage, base),
                _ => {}
            }
            self.out.close();
        }
        for _ in 0..open_regions {
            self.out.close();
        }
    }

    /// `val [mutable] a = e` or `cell a = ℓ`
    fn attribute(&mut self, attribute: &Binder, value: &Term) {
        if let Kind::Cell(_) = value.kind() {
            self.text("cell ");
        } else {
            self.text(if attribute.is_mutable { "val mutable " } else { "val " });
        }
        let id = self.declare_attribute(attribute);
        self.out.text(" =").space();
        self.term(value, ALONE);
        self.enter_attribute(id);
    }

    /// `method m = e`
    fn method(&mut self, method: &Binder, body: &Term) {
        self.out.text("method ").name(method.name);
        self.annotation(method.site(), method.annotation.as_ref(), ": ");
        self.out.text(" =").space();
        self.term(body, ALONE);
    }

    /// `inherit [a, … from] e [as s]`
    fn inherit(&mut self, heritage: &Heritage, base: &Term) {
        self.text("inherit ");
        let mut attributes = Vec::new();
        for label in &heritage.attributes {
            self.out.text_if(!attributes.is_empty(), ", ").name(label.name);
            attributes.push(self.naming.declare(label.name, false));
        }
        self.out.text_if(!attributes.is_empty(), " from ");
        self.term(base, STATEMENT);
        if let Some(alias) = heritage.alias {
            let name = self.naming.declare(alias, true);
            self.naming.spell(name, self.out.text(" as "));
            self.naming.enter(name);
            self.aliases.push(BaseAlias { position: heritage.position, name });
        }
        for id in attributes {
            self.enter_attribute(id);
        }
    }

    fn enter_attribute(&mut self, id: BinderId) {
        self.naming.enter(id);
        self.attributes.push(id);
    }
}
