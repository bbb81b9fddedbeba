//! What `:latex` and `:graph` write is accepted by `pdflatex` and `dot`.

use crate::outside::is_installed;
use crate::support::{Run, Sandbox};
use std::process::Command;

const OBJECT: &str = "(object val x_1 = 1; method größe' n = {< x_1 = n >}; method 名 = x_1 end#größe' 2)#名";

fn run_in(sandbox: &Sandbox, program: &str, arguments: &[&str]) -> String {
    let mut command = Command::new(program);
    command.args(arguments).current_dir(sandbox.path(""));
    Run::of(command, b"").success()
}

#[test]
fn latex_compiles_and_fits_the_page() {
    if !is_installed("pdflatex") {
        return;
    }
    let samples = [
        format!(":trace {OBJECT}"),
        format!(":derive {OBJECT}"),
        format!(":derive type {OBJECT}"),
        ":load shapes\n:derive type λs: shape. s#area + true".into(),
        ":derive type object method a = {< >}; method b = (λx. x) self#a end".into(),
        ":derive sub μt. <a: t; b: int; c: int; d: int; e: int; f: int; g: t>, \
         μs. <a: s; b: int; c: int; d: int; e: int; f: int; g: <>>"
            .into(),
        ":derive let rec f n = if n = 0 then 1 else n * f (n - 1) in f 6".into(),
        ":lang while\n:trace { var a_b = 1; x := a_b || try raise E catch E skip }".into(),
        ":lang while\n:derive while (x < 3 && not false) do x := x + 1".into(),
        ":lang while\n:derive {x >= 0} while (x > 0) {x >= 0} do x := x - 1 {x! == 1}".into(),
        ":lang whilet\n:derive type b := x <= 1; if (b) then skip else x := 2".into(),
        ":load church\n:trace plus 1 1".into(),
    ];
    for sample in samples {
        let sandbox = Sandbox::new();
        sandbox.pipe(&[], format!("{sample}\n:latex proof.tex"));
        let log = run_in(&sandbox, "pdflatex", &["-interaction=nonstopmode", "-halt-on-error", "proof.tex"]);
        assert!(log.contains("Output written") && !log.contains("Overfull"), "{sample}\n{log}");
    }
}

#[test]
fn graphs_are_drawn_with_their_terms_as_text() {
    if !is_installed("dot") {
        return;
    }
    let samples = [
        ("auto", OBJECT, "größe&#39;"),
        ("while", "x := 1 || { var y = 2; x := y }", "var y = 2"),
        ("lambda", "(λx. x x) ((λy. y) z)", "z z"),
    ];
    for (language, term, label) in samples {
        let sandbox = Sandbox::new();
        sandbox.write("g.dot", sandbox.run(&["--lang", language, "-e", &format!(":graph {term}")]).success());
        assert!(run_in(&sandbox, "dot", &["-Tsvg", "g.dot"]).contains(label), "{term}");
    }
}
