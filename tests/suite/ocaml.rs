//! The programs in `tests/ocaml` run unchanged in OCaml and in oolam, and each defines the same `result`.

use crate::outside::is_installed;
use crate::support::{Folder, files_below, last_answer, project_path};

#[track_caller]
fn assert_value(program: &str, value: &str) {
    let answer = last_answer(program);
    assert_eq!(answer["value"], value, "{program}\n{answer}");
}

#[test]
fn a_lone_quotation_mark_in_a_comment_is_prose() {
    assert_value(r#"(* 5" *) 1 + (* 6" *) 2"#, "3");
    assert_value(r#"(* the " sign *) "a" ^ "" (* " *)"#, r#""a""#);
    assert_value(r#"(* a " *) "*)""#, r#""*)""#);
    assert_value(r#"(* a " (* b " *) *) 1"#, "1");
    assert_value(r#"(* "*)" *) "a" (* "(*" *)"#, r#""a""#);
}

#[test]
fn a_name_right_after_a_number_is_still_an_argument() {
    assert_value("let x10 = 2 in (+) 0x10", "2");
    assert_value(":lang lf\n(λa. λb. b) 1_000", "_000");
}

#[test]
fn classes_have_names_of_their_own_outside_ml_files_too() {
    let program = std::fs::read_to_string(project_path("tests/ocaml/namesakes.ml")).unwrap();
    assert_value(&program, "230");
}

#[test]
fn a_let_that_gives_a_class_replaces_the_declared_one() {
    assert_value("class c = object method m = 1 end\nlet c = class method m = 2 end\n(new c)#m", "2");
    assert_value(":lang lx\nclass c x = object method m = x end\nlet c = new c 1\n(new c 2)#m + c#m", "3");
}

#[test]
fn the_class_of_the_thesis_evaluates_its_base_once() {
    let base = "class c (r : int ref) = object method next = r := !r + 1; !r end";
    for heir in ["let d = class (self) inherit c (ref 0) end", "class d = class (self) inherit c (ref 0) end"]
    {
        assert_value(&format!("{base}\n{heir}\n((new d)#next, (new d)#next)"), "(1, 2)");
    }
}

#[test]
fn programs_give_the_results_that_ocaml_gives() {
    if !is_installed("ocaml") {
        return;
    }
    let programs = files_below(&project_path("tests/ocaml"));
    assert!(programs.len() >= 20);
    for path in programs {
        let program = std::fs::read_to_string(&path).unwrap();
        let folder = Folder::new();
        folder.write("p.ml", format!("{program}\nlet () = print_int result\n"));
        let ocaml = folder.shell("ocaml -w -a p.ml").output().unwrap();
        assert!(ocaml.status.success(), "{path:?}: {}", String::from_utf8_lossy(&ocaml.stderr));
        let expected = String::from_utf8_lossy(&ocaml.stdout);
        for engine in ["fast", "small", "big"] {
            let run = folder.run(&["--json", "--engine", engine, path.to_str().unwrap()]);
            let answer = run.answers().pop().expect("there is an answer");
            assert_eq!(answer["value"], *expected, "{path:?} on {engine}: {answer}");
        }
    }
}

/// Asserts that a `.ml` file with this text defines `v` as `value`, both when it is run and when it is loaded.
#[track_caller]
fn assert_result_of_file(text: &str, value: &str) {
    let folder = Folder::new();
    folder.write("p.ml", text);
    for argument in ["p.ml", "--load=p.ml"] {
        let run = folder.run(&[argument, "--json", "-e", "v"]);
        assert_eq!(run.answers().pop().unwrap()["value"], value, "{text}\n{}", run.stdout);
    }
}

#[test]
fn a_line_of_a_ml_file_starts_no_phrase() {
    assert_result_of_file("let g a b = a + b\nlet v = g\n1\n2;;\n", "3");
    assert_result_of_file("let r = ref 0 let u = incr r;\n;; let v = !r;", "1");
}

#[test]
fn a_ml_file_that_ocaml_would_refuse_is_cut_by_its_lines() {
    for text in [
        "let v = 3\nv + 1\n",
        "let id x = x\nlet k x = x\nid 1\nlet v = k 3\n",
        "let g a = a\nlet k = λx. x\ng 1\nlet v = 3\n",
        "let g a = a\nlet v = g\nlet y = 2 in y\nlet v = g 3\n",
        "let g a = a\nlet v = g\n1\n:type v\nlet v = 3\n",
        "let s n = n + 1\nlet rec often f n x = if n = 0 then x else often f (n - 1) (f x)\noften s 2 0\nlet v = 3\n",
    ] {
        let folder = Folder::new();
        folder.write("p.ml", text).write("p.ool", text);
        assert_eq!(folder.run(&["p.ml"]).success(), folder.run(&["p.ool"]).success(), "{text}");
        assert_result_of_file(text, "3");
    }
}

#[test]
fn the_phrases_before_one_that_oolam_lacks_end_as_in_ocaml() {
    let run =
        Folder::new().write("p.ml", "let g a = a + 1\nlet v = g\n1\nlet () = print_int v\n").run(&["p.ml"]);
    run.assert_error(1, "there is no printing");
    assert!(run.stdout.ends_with("v : int = 2\n"), "{}", run.stdout);
}
