//! What the tests share. `last_answer` asks oolam as a library. A `Folder` runs it as a program, among files
//! that the test has written, and a `Run` holds what came of that.

use oolam::Session;
use serde_json::Value;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

/// The JSON answer to the last phrase of `text`, in a new session.
pub fn last_answer(text: &str) -> Value {
    last_answer_in(&mut Session::default(), text)
}

pub fn last_answer_in(session: &mut Session, text: &str) -> Value {
    let answers = session.run(text);
    serde_json::from_str(answers.last().expect("there is an answer").json()).expect("answers are JSON")
}

pub fn project_path(relative: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(relative)
}

/// An empty folder in which to run the program.
pub struct Folder(tempfile::TempDir);

/// How a process ended, and what it printed.
pub struct Run {
    /// The exit status, or `None` if a signal ended the process.
    pub status: Option<i32>,
    pub stdout: String,
    pub stderr: String,
}

impl Folder {
    pub fn new() -> Folder {
        Folder(tempfile::tempdir().unwrap())
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) -> &Folder {
        std::fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        std::fs::write(self.path(name), content).unwrap();
        self
    }

    pub fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap()
    }

    /// The command that starts oolam here, away from the home folder and the history of the user.
    pub fn command(&self, arguments: &[&str]) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_oolam"));
        command
            .args(arguments)
            .current_dir(self.0.path())
            .env("OOLAM_HISTORY", self.path("history"))
            .env("HOME", self.path("home"))
            .env_remove("NO_COLOR");
        command
    }

    /// A shell that runs `script`, in which `$0` is oolam.
    #[cfg(unix)]
    pub fn shell(&self, script: &str) -> Command {
        let mut command = Command::new("sh");
        command.args(["-c", script, env!("CARGO_BIN_EXE_oolam")]).current_dir(self.0.path());
        command.env("OOLAM_HISTORY", self.path("history"));
        command
    }

    pub fn run(&self, arguments: &[&str]) -> Run {
        self.pipe(arguments, "")
    }

    /// Runs oolam with `input` on its standard input.
    pub fn pipe(&self, arguments: &[&str], input: impl AsRef<[u8]>) -> Run {
        Run::of(self.command(arguments), input.as_ref())
    }
}

impl Run {
    /// Runs `command` to its end, with `input` on its standard input.
    pub fn of(mut command: Command, input: &[u8]) -> Run {
        let mut child =
            command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
        let mut stdin = child.stdin.take().unwrap();
        let output = std::thread::scope(|scope| {
            // Another thread writes the input, so that neither process waits for ever on a full pipe.
            scope.spawn(move || {
                // The program may stop reading early, so a failure to write is no fault.
                let _ = stdin.write_all(input);
            });
            child.wait_with_output().unwrap()
        });
        Run {
            status: output.status.code(),
            stdout: String::from_utf8(output.stdout).unwrap(),
            stderr: String::from_utf8(output.stderr).unwrap(),
        }
    }

    /// The output of a run with `--json`, which has one answer on each line.
    pub fn answers(&self) -> Vec<Value> {
        self.stdout.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
    }

    /// Asserts that the run ended with `status`, and said `text` on standard error.
    #[track_caller]
    pub fn assert_error(&self, status: i32, text: &str) {
        assert!(self.status == Some(status) && self.stderr.contains(text), "{}{}", self.stdout, self.stderr);
    }

    /// The standard output of a run that must have succeeded.
    #[track_caller]
    pub fn success(self) -> String {
        assert_eq!(self.status, Some(0), "{}{}", self.stdout, self.stderr);
        self.stdout
    }
}

/// `path` if it is a file, and otherwise the files below it.
pub fn files_below(path: &Path) -> Vec<PathBuf> {
    match path.read_dir() {
        Ok(entries) => entries.flat_map(|entry| files_below(&entry.unwrap().path())).collect(),
        Err(_) => vec![path.into()],
    }
}

/// Waits for another process. The bound only keeps a broken test from hanging.
#[track_caller]
pub fn wait_until(event: &str, has_happened: impl Fn() -> bool) {
    for _ in 0..6000 {
        std::thread::sleep(std::time::Duration::from_millis(10));
        if has_happened() {
            return;
        }
    }
    panic!("waited in vain until {event}");
}
