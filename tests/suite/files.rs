//! `:load`, `:reload` and `:save`.

use crate::support::{Folder, last_answer_in};
use oolam::Session;

#[test]
fn a_file_loads_others_relative_to_itself() {
    let folder = Folder::new();
    folder
        .write("course/main.ool", ":load lib/base\nlet b = a + 1")
        .write("course/lib/base.ool", "let a = 1");
    assert_eq!(folder.run(&["-l", "course/main", "-e", "b"]).success(), "it : int = 2\n");
}

#[test]
fn a_failed_load_changes_nothing() {
    let folder = Folder::new();
    folder.write("broken.ool", "let x = 2\n:lang lf\nlet y = 1 / 0");
    let run = folder.pipe(&[], "let x = 1\n:load broken.ool\nx");
    assert_eq!(run.stdout, "x : int = 1\nit : int = 1\n");
    assert!(run.stderr.contains("broken.ool:3:11"), "{}", run.stderr);
}

#[test]
fn a_cycle_of_loads_is_named() {
    let folder = Folder::new();
    let run = folder.write("a.ool", ":load b").write("b.ool", ":load a").run(&["-e", ":load a"]);
    assert!(run.status == Some(1) && run.stderr.contains("a → b → a"), "{}", run.stderr);
}

#[test]
fn reloading_reads_the_file_as_it_is_now() {
    let folder = Folder::new();
    let mut session = Session::default();
    folder.write("work.ool", "let x = 1 +");
    assert_eq!(
        last_answer_in(&mut session, &format!(":load {}", folder.path("work.ool").display()))["ok"],
        false
    );
    folder.write("work.ool", "let x = 1 + 2");
    assert_eq!(last_answer_in(&mut session, ":reload\nx")["value"], "3");
}

#[test]
fn a_saved_session_replays_with_its_settings_errors_and_dialogues() {
    let session = ":load mine\nlet twice f x =\n  f (f x)\ntwice true;; 5\n:quiz trace 1 + one\nhint\nOp\n\
                   :engine small\n:trace twice (+ 1) 0\n:lang while\nx := 1 or x := 2\n:save out/s.transcript\n";
    let folder = Folder::new();
    folder.write("mine.ool", "let one = 1").write("out/other", "");
    folder.pipe(&["--ascii", "--color", "always", "--set", "width=50", "-l", "points"], session);
    let saved = folder.read("out/s.transcript");
    assert!(saved.contains("> :set width 50\n") && saved.contains("error[type]") && saved.contains("Score"));
    folder.run(&["test", "out"]).success();
}

#[test]
fn saving_overwrites_only_when_told_to() {
    let folder = Folder::new();
    let run = folder.write("s.transcript", "precious").run(&["-e", ":save s.transcript"]);
    assert!(run.status == Some(1) && run.stderr.contains(":save! s.transcript"), "{}", run.stderr);
    assert_eq!(folder.read("s.transcript"), "precious");
    folder.run(&["-e", "6 * 7", "-e", ":save! s.transcript"]).success();
    assert!(folder.read("s.transcript").ends_with("> 6 * 7\nit : int = 42\n"));
}

#[test]
fn latex_overwrites_only_its_own_files() {
    let folder = Folder::new();
    folder.write("thesis.tex", "precious");
    let run = folder.pipe(&[], ":trace 1 + 1\n:latex new.tex\n:latex new.tex\n:latex thesis.tex");
    assert_eq!(
        (run.stdout.matches("wrote new.tex").count(), folder.read("thesis.tex").as_str()),
        (2, "precious")
    );
}

#[cfg(unix)]
#[test]
fn a_tilde_is_the_home_folder_in_every_path() {
    let folder = Folder::new();
    folder.write("home/a.ool", "let a = 1");
    let phrases = ":load ~/a\n:trace a + 1\n:latex ~/a.tex\n:save ~/a.transcript";
    folder.run(&["-l", "~/a", "-e", phrases]).success();
    folder.run(&["~/a.ool"]).success();
    folder.run(&["test", "~/a.transcript"]).success();
    assert!(folder.path("home/a.tex").exists());
}
