//! How much longer a program of ten times the size takes.

use crate::run::Bench;

struct Series {
    name: &'static str,
    size: usize,
    program: fn(usize) -> String,
}

fn each(count: usize, item: impl Fn(usize) -> String) -> String {
    (0..count).map(item).collect()
}

const SERIES: [Series; 4] = [
    Series {
        name: "recursion depth",
        size: 100_000,
        program: |size| format!("let rec f n = if n = 0 then 0 else 1 + f (n - 1)\nf {size}"),
    },
    Series {
        name: "chain of objects",
        size: 100_000,
        program: |size| {
            format!(
                "let link rest = object val rest = rest; method length = 1 + rest#length end\n\
                 let rec chain n l = if n = 0 then l else chain (n - 1) (link l)\n\
                 (chain {size} object method length = 0 end)#length"
            )
        },
    },
    Series {
        name: "definitions",
        size: 9_000,
        program: |size| {
            format!("let f0 x = x\n{}f{size} 0", each(size, |n| format!("let f{} x = f{n} x + 1\n", n + 1)))
        },
    },
    Series {
        name: "methods in an object",
        size: 9_000,
        program: |size| {
            let methods = each(size, |n| format!(" method m{} x = self#m{n} x;", n + 1));
            format!("let o = object method m0 x = x + 1;{methods} end\no#m2 0")
        },
    },
];

/// The runs are in `auto`, so they include reconstruction and the checker.
pub fn table(bench: &Bench) {
    println!("| ten times the | from | `fast` | `small` | `big` |\n|---|--:|--:|--:|--:|");
    let start_up = bench.oolam("auto", "fast", "0").seconds;
    for Series { name, size, program } in SERIES {
        let factors = ["fast", "small", "big"].map(|engine| {
            let [short, long] =
                [size, 10 * size].map(|size| bench.oolam("auto", engine, &program(size)).seconds);
            format!("{:.1}", (long - start_up) / (short - start_up))
        });
        println!("| {name} | {size} | {} |", factors.join(" | "));
    }
}
