//! The table of the commands that the object calculi have.

use super::Objects;
use super::types::{Bound, Relation};
use crate::family::Availability::{self, Everywhere};
use crate::family::Section::{Types, Why};
use crate::family::{Command, HasCommands, shared};
use crate::settings::Language::{Auto, Lco, Lrt, Lsrt, Lsub, Ltc, Lto};

const IF_TYPED: Availability = Availability::Only(&[Auto, Lto, Lsub, Lco, Lrt, Lsrt, Ltc]);

impl HasCommands for Objects {
    const COMMANDS: &'static [Command<Objects>] = &[
        Command::new(shared::TYPE, IF_TYPED, Objects::show_type),
        Command::new(
            Types.command("annotate", "e", "the term with its reconstructed annotations").short(&["an"]),
            IF_TYPED,
            Objects::annotate,
        ),
        Command::new(
            Types.command("sub", "τ, τ'", "whether τ is a subtype of τ'").assertable(),
            Everywhere,
            |objects, request| objects.relate(Relation::Subtype, request),
        ),
        Command::new(shared::EQUIV, Everywhere, |objects, request| {
            objects.relate(Relation::Equivalent, request)
        }),
        Command::new(
            Types.command("join", "τ, τ'", "the least common supertype"),
            Everywhere,
            |objects, request| objects.show_bound(Bound::Join, request),
        ),
        Command::new(
            Types.command("meet", "τ, τ'", "the greatest common subtype"),
            Everywhere,
            |objects, request| objects.show_bound(Bound::Meet, request),
        ),
        Command::new(shared::TRACE, Everywhere, Objects::trace),
        Command::new(shared::DERIVE, Everywhere, Objects::derive),
        Command::new(shared::DERIVE_STEP, Everywhere, Objects::derive_step),
        Command::new(shared::DERIVE_TYPE, IF_TYPED, Objects::derive_type),
        Command::new(
            Why.command("derive sub", "τ, τ'", "the subtyping derivation"),
            Everywhere,
            |objects, request| objects.derive_relation(Relation::Subtype, request),
        ),
        Command::new(
            Why.command("derive equiv", "τ, τ'", "the derivation of ∼"),
            Everywhere,
            |objects, request| objects.derive_relation(Relation::Equivalent, request),
        ),
        Command::new(shared::GRAPH, Everywhere, Objects::graph),
    ];
}
