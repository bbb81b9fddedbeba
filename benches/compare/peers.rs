//! The programs in `benches/programs`, against the same in OCaml and Python.

use crate::run::{Bench, Timing};
use std::path::{Path, PathBuf};

/// What oolam has predefined and OCaml has not.
const LISTS: &str = "let hd = List.hd let tl = List.tl let is_empty = function [] -> true | _ -> false;;";

/// One program, with its source text in each language.
struct Program {
    name: String,
    oolam: String,
    ocaml: String,
    python: Option<String>,
}

impl Program {
    /// Reads a `.ool` file, and its translations in the `.ml` and `.py` files beside it.
    fn with_translations(path: &Path) -> Program {
        Program {
            name: file_stem(path),
            oolam: read(path),
            ocaml: read(&path.with_extension("ml")),
            python: Some(read(&path.with_extension("py"))),
        }
    }

    /// Reads a `.ml` file that both oolam and OCaml run, and that defines `result`.
    fn shared_with_ocaml(path: &Path) -> Program {
        let text = read(path);
        let ocaml = format!("{LISTS}\n{text}\nprint_int result");
        Program { name: file_stem(path), oolam: text, ocaml, python: None }
    }
}

fn file_stem(path: &Path) -> String {
    path.file_stem().unwrap().to_string_lossy().into()
}

fn read(path: &Path) -> String {
    std::fs::read_to_string(path).unwrap()
}

fn files_with_extension(folder: &Path, extension: &str) -> Vec<PathBuf> {
    let paths = folder.read_dir().unwrap().map(|entry| entry.unwrap().path());
    paths.filter(|path| path.extension().is_some_and(|found| found == extension)).collect()
}

fn programs() -> Vec<Program> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("benches/programs");
    let mut programs = Vec::new();
    for path in files_with_extension(&folder, "ool") {
        programs.push(Program::with_translations(&path));
    }
    for path in files_with_extension(&folder.join("both"), "ml") {
        programs.push(Program::shared_with_ocaml(&path));
    }
    programs.sort_by(|one, other| one.name.cmp(&other.name));
    programs
}

/// The timings of one program.
struct Row {
    fast: Timing,
    bytecode: Timing,
    native: Timing,
    python: Option<Timing>,
}

impl Row {
    /// Times the program in each language, and asserts that all give the same answer.
    fn measure(bench: &Bench, program: &Program) -> Row {
        let fast = bench.oolam("auto", "fast", &program.oolam);
        let bytecode = bench.ocaml("ocamlc", &program.ocaml);
        let native = bench.ocaml("ocamlopt", &program.ocaml);
        let python = program.python.as_ref().map(|source| bench.python(source));
        for peer in [&bytecode, &native].into_iter().chain(&python) {
            assert!(peer.answer == fast.answer, "the answers to {} differ", program.name);
        }
        Row { fast, bytecode, native, python }
    }

    /// How many times as long as OCaml's bytecode the engine `fast` takes.
    fn ratio(&self) -> f64 {
        self.fast.seconds / self.bytecode.seconds
    }

    fn print(&self, name: &str) {
        let python = match &self.python {
            Some(timing) => cell(timing),
            None => String::new(),
        };
        let cells = [cell(&self.fast), cell(&self.bytecode), cell(&self.native), python];
        println!("| {name} | {} | {:.2} |", cells.join(" | "), self.ratio());
    }
}

fn cell(timing: &Timing) -> String {
    format!("{:.3} s", timing.seconds)
}

pub fn table(bench: &Bench) {
    println!("| program | `fast` | `ocamlc` | `ocamlopt` | CPython | `fast` / `ocamlc` |");
    println!("|---|--:|--:|--:|--:|--:|");
    let programs = programs();
    let mut product_of_ratios = 1.0;
    let mut notes = Vec::new();
    for program in &programs {
        let row = Row::measure(bench, program);
        row.print(&program.name);
        product_of_ratios *= row.ratio();
        // The engines that follow the rules step by step are slow, so they run only one program.
        if program.name == "fib" {
            notes.push(note_on_engine(bench, "small", program, &row));
            notes.push(note_on_engine(bench, "big", program, &row));
        }
    }
    let geometric_mean = product_of_ratios.powf(1.0 / programs.len() as f64);
    println!("| geometric mean | | | | | {geometric_mean:.2} |");
    println!("\n{}", notes.join("\n"));
}

/// Times the program on another engine, for a line below the table.
fn note_on_engine(bench: &Bench, engine: &str, program: &Program, row: &Row) -> String {
    let Timing { seconds, answer } = bench.oolam("auto", engine, &program.oolam);
    assert_eq!(answer, row.fast.answer);
    let ratio = seconds / row.bytecode.seconds;
    format!("`{engine}` on {}: {seconds:.1} s, {ratio:.0} times `ocamlc`", program.name)
}
