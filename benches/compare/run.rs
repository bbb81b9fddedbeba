//! Runs a program in oolam, OCaml or Python, and times the whole process, with its start-up.

use std::path::PathBuf;
use std::process::Command;
use std::time::{Duration, Instant};

const MAX_RUNS: usize = 5;
/// A command is not run again once its runs have taken this long together.
const TIME_FOR_RUNS: Duration = Duration::from_secs(3);

/// A folder for generated programs.
pub struct Bench(tempfile::TempDir);

pub struct Timing {
    pub seconds: f64,
    /// The last word of the output.
    pub answer: String,
}

impl Bench {
    pub fn new() -> Bench {
        Bench(tempfile::tempdir().unwrap())
    }

    /// Writes a file into the folder, and returns its path.
    pub fn file(&self, name: &str, text: &str) -> PathBuf {
        let path = self.0.path().join(name);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(&path, text).unwrap();
        path
    }

    pub fn oolam(&self, language: &str, engine: &str, program: &str) -> Timing {
        let source = self.file("program.ool", program);
        time(oolam().args(["--lang", language, "--engine", engine]).arg(source))
    }

    pub fn python(&self, program: &str) -> Timing {
        time(Command::new("python3").arg(self.file("program.py", program)))
    }

    /// `compiler` is `ocamlc` or `ocamlopt`. Compiling is not timed.
    pub fn ocaml(&self, compiler: &str, program: &str) -> Timing {
        let source = self.file("program.ml", program);
        let executable = source.with_extension("exe");
        run_once(Command::new(compiler).arg(&source).arg("-o").arg(&executable));
        // Deep recursions need more stack than either bytecode or native code gets by default.
        let with_stack = ["-c", "ulimit -s $(ulimit -Hs); exec \"$0\""];
        time(Command::new("sh").args(with_stack).arg(executable).env("OCAMLRUNPARAM", "l=100M"))
    }
}

pub fn oolam() -> Command {
    Command::new(env!("CARGO_BIN_EXE_oolam"))
}

fn run_once(command: &mut Command) -> Timing {
    let start = Instant::now();
    let output = command.output().unwrap_or_else(|error| panic!("cannot run {command:?}: {error}"));
    let seconds = start.elapsed().as_secs_f64();
    assert!(output.status.success(), "{command:?}: {}", String::from_utf8_lossy(&output.stderr));
    let stdout = String::from_utf8_lossy(&output.stdout);
    let answer = stdout.split_whitespace().last().unwrap_or_default().to_string();
    Timing { seconds, answer }
}

/// The fastest of several runs.
pub fn time(command: &mut Command) -> Timing {
    let start = Instant::now();
    let mut runs = Vec::new();
    while runs.len() < MAX_RUNS && start.elapsed() < TIME_FOR_RUNS {
        runs.push(run_once(command));
    }
    runs.into_iter().min_by(|one, other| one.seconds.total_cmp(&other.seconds)).unwrap()
}
