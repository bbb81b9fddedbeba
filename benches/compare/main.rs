//! The figures of `docs/performance.md`. `cargo bench` prints them all, and `cargo bench -- growth` one table.
#![allow(clippy::disallowed_methods, clippy::disallowed_types)]

mod growth;
mod marking;
mod others;
mod peers;
mod run;

fn main() {
    let tables = [
        ("peers", peers::table as fn(&run::Bench)),
        ("growth", growth::table),
        ("memory", others::memory),
        ("marking", marking::table),
        ("others", others::times),
    ];
    let chosen: Vec<String> =
        std::env::args().skip(1).filter(|argument| !argument.starts_with('-')).collect();
    let bench = run::Bench::new();
    for (name, table) in tables {
        if chosen.is_empty() || chosen.iter().any(|choice| choice == name) {
            println!("\n## {name}\n");
            table(&bench);
        }
    }
}
