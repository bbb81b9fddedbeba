//! Times whole processes.

use std::path::PathBuf;
use std::process::Command;
use std::time::Instant;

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

    pub fn file(&self, name: &str, text: &str) -> PathBuf {
        let path = self.0.path().join(name);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(&path, text).unwrap();
        path
    }

    pub fn oolam(&self, language: &str, engine: &str, program: &str) -> Timing {
        time(oolam().args(["--lang", language, "--engine", engine]).arg(self.file("program.ool", program)))
    }

    pub fn python(&self, program: &str) -> Timing {
        time(Command::new("python3").arg(self.file("program.py", program)))
    }

    /// With `ocamlc` or `ocamlopt`. Compiling is not timed.
    pub fn ocaml(&self, compiler: &str, program: &str) -> Timing {
        let source = self.file("program.ml", program);
        let executable = source.with_extension("exe");
        once(Command::new(compiler).arg(&source).arg("-o").arg(&executable));
        // Deep recursions need more stack than either bytecode or native code gets by default.
        let with_stack = ["-c", "ulimit -s $(ulimit -Hs); exec \"$0\""];
        time(Command::new("sh").args(with_stack).arg(executable).env("OCAMLRUNPARAM", "l=100M"))
    }
}

pub fn oolam() -> Command {
    Command::new(env!("CARGO_BIN_EXE_oolam"))
}

fn once(command: &mut Command) -> Timing {
    let start = Instant::now();
    let output = command.output().unwrap_or_else(|error| panic!("cannot run {command:?}: {error}"));
    let seconds = start.elapsed().as_secs_f64();
    assert!(output.status.success(), "{command:?}: {}", String::from_utf8_lossy(&output.stderr));
    let answer = String::from_utf8_lossy(&output.stdout).split_whitespace().last().unwrap_or_default().into();
    Timing { seconds, answer }
}

/// The best of five runs, or of as many as start within three seconds.
pub fn time(command: &mut Command) -> Timing {
    let start = Instant::now();
    let runs = (0..5).take_while(|_| start.elapsed().as_secs() < 3).map(|_| once(command));
    runs.min_by(|one, other| one.seconds.total_cmp(&other.seconds)).unwrap()
}
