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
    assert_value(r#"(* a " (* b " *) *) 1"#, "1");
    assert_value(r#"(* "*)" *) "a" (* "(*" *)"#, r#""a""#);
}

#[test]
fn a_name_right_after_a_number_is_still_an_argument() {
    assert_value("let x10 = 2 in (+) 0x10", "2");
    assert_value(":lang lf\n(λa. λb. b) 1_000", "_000");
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
        let (program, folder) = (std::fs::read_to_string(&path).unwrap(), Folder::new());
        folder.write("p.ml", format!("{program}\nlet () = print_int result\n"));
        let ocaml = folder.shell("ocaml -w -a p.ml").output().unwrap();
        assert!(ocaml.status.success(), "{path:?}: {}", String::from_utf8_lossy(&ocaml.stderr));
        for engine in ["fast", "small", "big"] {
            let answer = last_answer(&format!(":engine {engine}\n{program}"));
            assert_eq!(
                answer["value"],
                *String::from_utf8_lossy(&ocaml.stdout),
                "{path:?} on {engine}: {answer}"
            );
        }
    }
}
