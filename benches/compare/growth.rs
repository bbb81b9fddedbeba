//! How much longer a program of ten times the size takes. A factor near 10 means that the time is linear.

use crate::run::Bench;

/// A kind of program that can be written at any size.
struct Series {
    name: &'static str,
    /// The smaller of the two sizes that are timed.
    size: usize,
    program: fn(usize) -> String,
}

const SERIES: [Series; 4] = [
    Series { name: "recursion depth", size: 100_000, program: deep_recursion },
    Series { name: "chain of objects", size: 100_000, program: chain_of_objects },
    Series { name: "definitions", size: 9_000, program: many_definitions },
    Series { name: "methods in an object", size: 9_000, program: many_methods },
];

fn deep_recursion(size: usize) -> String {
    format!("let rec f n = if n = 0 then 0 else 1 + f (n - 1)\nf {size}")
}

fn chain_of_objects(size: usize) -> String {
    format!(
        "let link rest = object val rest = rest; method length = 1 + rest#length end\n\
         let rec chain n l = if n = 0 then l else chain (n - 1) (link l)\n\
         (chain {size} object method length = 0 end)#length"
    )
}

fn many_definitions(size: usize) -> String {
    let definitions: String = (0..size).map(|n| format!("let f{} x = f{n} x + 1\n", n + 1)).collect();
    format!("let f0 x = x\n{definitions}f{size} 0")
}

fn many_methods(size: usize) -> String {
    let methods: String = (0..size).map(|n| format!(" method m{} x = self#m{n} x;", n + 1)).collect();
    format!("let o = object method m0 x = x + 1;{methods} end\no#m2 0")
}

/// The runs are in `auto`, so they include reconstruction and the checker.
pub fn table(bench: &Bench) {
    println!("| ten times the | from | `fast` | `small` | `big` |\n|---|--:|--:|--:|--:|");
    let start_up = bench.oolam("auto", "fast", "0").seconds;
    for Series { name, size, program } in SERIES {
        let mut factors = Vec::new();
        for engine in ["fast", "small", "big"] {
            let short = bench.oolam("auto", engine, &program(size)).seconds - start_up;
            let long = bench.oolam("auto", engine, &program(10 * size)).seconds - start_up;
            factors.push(format!("{:.1}", long / short));
        }
        println!("| {name} | {size} | {} |", factors.join(" | "));
    }
}
