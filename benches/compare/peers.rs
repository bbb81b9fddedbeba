//! The programs in `benches/programs`, against the same in OCaml and Python.

use crate::run::Bench;
use std::path::Path;

pub fn table(bench: &Bench) {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("benches/programs");
    let mut programs: Vec<_> = folder.read_dir().unwrap().map(|entry| entry.unwrap().path()).collect();
    programs.retain(|path| path.extension().is_some_and(|extension| extension == "ool"));
    programs.sort();
    println!("| program | `fast` | `ocamlc` | CPython | `fast` / `ocamlc` | `fast` / CPython |");
    println!("|---|--:|--:|--:|--:|--:|");
    let (mut product, mut on_the_rules) = (1.0, Vec::new());
    for path in &programs {
        let name = path.file_stem().unwrap().to_string_lossy();
        let text = |extension| std::fs::read_to_string(path.with_extension(extension)).unwrap();
        let timings =
            [bench.oolam("auto", "fast", &text("ool")), bench.ocaml(&text("ml")), bench.python(&text("py"))];
        assert!(
            timings.iter().all(|timing| timing.answer == timings[0].answer),
            "the answers to {name} differ"
        );
        let [ours, ocaml, python] = timings.each_ref().map(|timing| timing.seconds);
        println!(
            "| {name} | {ours:.3} s | {ocaml:.3} s | {python:.3} s | {:.2} | {:.2} |",
            ours / ocaml,
            ours / python
        );
        product *= ours / ocaml;
        for engine in ["small", "big"].into_iter().filter(|_| name == "fib") {
            let timing = bench.oolam("auto", engine, &text("ool"));
            assert_eq!(timing.answer, timings[0].answer);
            let (seconds, ratio) = (timing.seconds, timing.seconds / ocaml);
            on_the_rules.push(format!("`{engine}` on fib: {seconds:.1} s, {ratio:.0} times `ocamlc`"));
        }
    }
    println!("| geometric mean | | | | {:.2} | |", product.powf(1.0 / programs.len() as f64));
    println!("\n{}", on_the_rules.join("\n"));
}
