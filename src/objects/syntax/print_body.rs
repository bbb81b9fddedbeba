//! Prints objects, classes and their rows.

use super::print_term::{ALONE, STATEMENT};
use super::{Binder, Kind, Printer, Term};
use crate::proof::Region;

impl Printer<'_> {
    pub(super) fn body(&mut self, keyword: &'static str, this: &Binder, body: &Term) {
        self.out.open(Region::Group).text(keyword).text(" (");
        let id = self.declare(this, true);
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

    pub(super) fn row(&mut self, row: &Term) {
        let (outer, outer_aliases) = (self.attributes.len(), std::mem::take(&mut self.aliases));
        let items: Vec<&Term> = row.items().collect();
        let methods_from = items
            .iter()
            .rposition(|item| !matches!(item.kind(), Kind::Method(..)))
            .map_or(0, |last| last + 1);
        let mut regions = 0;
        for (index, item) in items.iter().enumerate() {
            if self.out.is_full() {
                break;
            }
            if index > 0 {
                self.out.text(";").space();
            }
            // The methods stay the same while the attributes change, so they are the first to be abbreviated.
            let background =
                (index == methods_from && !self.selves.is_empty()).then_some(Region::Background("r"));
            let mark = (self.marked == Some(item.site()) && (index > 0 || !self.selves.is_empty()))
                .then_some(Region::Mark);
            for region in mark.into_iter().chain(background) {
                self.out.open(region);
                regions += 1;
            }
            self.out.open(Region::Block);
            self.item(item);
            self.out.close();
        }
        (0..regions).for_each(|_| _ = self.out.close());
        self.attributes.drain(outer..).rev().for_each(|id| self.naming.leave(id));
        let aliases = std::mem::replace(&mut self.aliases, outer_aliases);
        aliases.into_iter().rev().for_each(|(_, id)| self.naming.leave(id));
    }

    fn item(&mut self, item: &Term) {
        let mut bound = Vec::new();
        match item.kind() {
            Kind::Val(attribute, value, _) => {
                self.out.text(match (value.kind(), attribute.is_mutable) {
                    (Kind::Cell(_), _) => "cell ",
                    (_, true) => "val mutable ",
                    (_, false) => "val ",
                });
                bound.push(self.declare(attribute, false));
                self.out.text(" =").space();
                self.term(value, ALONE);
            }
            Kind::Method(method, body, _) => {
                self.out.text("method ").name(method.name);
                self.annotation(method.site(), method.annotation.as_ref(), ": ");
                self.out.text(" =").space();
                self.term(body, ALONE);
            }
            Kind::Inherit(heritage, base, _) => {
                self.out.text("inherit ");
                for label in &heritage.attributes {
                    self.out.text_if(!bound.is_empty(), ", ").name(label.name);
                    bound.push(self.naming.declare(label.name, false));
                }
                self.out.text_if(!bound.is_empty(), " from ");
                self.term(base, STATEMENT);
                if let Some(alias) = heritage.alias {
                    let id = self.naming.declare(alias, true);
                    self.naming.spell(id, self.out.text(" as "));
                    self.naming.enter(id);
                    self.aliases.push((heritage.position, id));
                }
            }
            _ => {}
        }
        bound.iter().for_each(|&id| self.naming.enter(id));
        self.attributes.extend(bound);
    }
}
