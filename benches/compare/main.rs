//! The figures of `docs/performance.md`. `cargo bench` prints them all, and `cargo bench -- growth` one table.
#![allow(clippy::disallowed_methods, clippy::disallowed_types)]

mod growth;
mod marking;
mod memory;
mod others;
mod peers;
mod run;

use run::Bench;

struct Table {
    name: &'static str,
    /// Takes the measurements, and prints them as Markdown.
    print: fn(&Bench),
}

const TABLES: [Table; 5] = [
    Table { name: "peers", print: peers::table },
    Table { name: "growth", print: growth::table },
    Table { name: "memory", print: memory::table },
    Table { name: "marking", print: marking::table },
    Table { name: "others", print: others::table },
];

fn main() {
    // Cargo passes flags such as `--bench`, which name no table.
    let chosen: Vec<String> =
        std::env::args().skip(1).filter(|argument| !argument.starts_with('-')).collect();
    let bench = Bench::new();
    for table in TABLES {
        if chosen.is_empty() || chosen.iter().any(|choice| choice == table.name) {
            println!("\n## {}\n", table.name);
            (table.print)(&bench);
        }
    }
}
