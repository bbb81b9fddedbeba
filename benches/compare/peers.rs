//! The programs in `benches/programs`, against the same in OCaml and Python.

use crate::run::Bench;
use std::path::{Path, PathBuf};

/// What oolam has predefined and OCaml has not.
const LISTS: &str = "let hd = List.hd let tl = List.tl let is_empty = function [] -> true | _ -> false;;";

struct Program {
    name: String,
    oolam: String,
    ocaml: String,
    python: Option<String>,
}

fn files(folder: &Path, extension: &str) -> impl Iterator<Item = PathBuf> {
    let paths = folder.read_dir().unwrap().map(|entry| entry.unwrap().path());
    paths.filter(move |path| path.extension().is_some_and(|own| own == extension))
}

fn programs() -> Vec<Program> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("benches/programs");
    let name = |path: &Path| path.file_stem().unwrap().to_string_lossy().into();
    let text = |path: &Path, extension| std::fs::read_to_string(path.with_extension(extension)).unwrap();
    let mut programs = Vec::from_iter(files(&folder, "ool").map(|path| Program {
        name: name(&path),
        oolam: text(&path, "ool"),
        ocaml: text(&path, "ml"),
        python: Some(text(&path, "py")),
    }));
    programs.extend(files(&folder.join("both"), "ml").map(|path| Program {
        name: name(&path),
        oolam: text(&path, "ml"),
        ocaml: format!("{LISTS}\n{}\nprint_int result", text(&path, "ml")),
        python: None,
    }));
    programs.sort_by(|one, other| one.name.cmp(&other.name));
    programs
}

pub fn table(bench: &Bench) {
    println!("| program | `fast` | `ocamlc` | `ocamlopt` | CPython | `fast` / `ocamlc` |");
    println!("|---|--:|--:|--:|--:|--:|");
    let (programs, mut product, mut on_the_rules) = (programs(), 1.0, Vec::new());
    for Program { name, oolam, ocaml, python } in &programs {
        let ours = bench.oolam("auto", "fast", oolam);
        let [bytecode, native] = ["ocamlc", "ocamlopt"].map(|compiler| bench.ocaml(compiler, ocaml));
        let python = python.as_ref().map(|python| bench.python(python));
        let timings = [Some(&ours), Some(&bytecode), Some(&native), python.as_ref()];
        assert!(
            timings.iter().flatten().all(|timing| timing.answer == ours.answer),
            "the answers to {name} differ"
        );
        let cells =
            timings.map(|timing| timing.map(|timing| format!("{:.3} s", timing.seconds)).unwrap_or_default());
        println!("| {name} | {} | {:.2} |", cells.join(" | "), ours.seconds / bytecode.seconds);
        product *= ours.seconds / bytecode.seconds;
        for engine in ["small", "big"].into_iter().filter(|_| name == "fib") {
            let timing = bench.oolam("auto", engine, oolam);
            assert_eq!(timing.answer, ours.answer);
            let (seconds, ratio) = (timing.seconds, timing.seconds / bytecode.seconds);
            on_the_rules.push(format!("`{engine}` on fib: {seconds:.1} s, {ratio:.0} times `ocamlc`"));
        }
    }
    println!("| geometric mean | | | | | {:.2} |", product.powf(1.0 / programs.len() as f64));
    println!("\n{}", on_the_rules.join("\n"));
}
