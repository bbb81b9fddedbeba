//! The prompt, through a pseudo-terminal.

use crate::support::{Folder, wait_until};
use rexpect::session::PtySession;
use std::process::Command;

struct Terminal(PtySession);

/// What the line editor sends when it starts to read a line.
const READY: &str = "\x1b[?2004h";
const PREVIOUS_ENTRY: &str = "\x10";

impl Terminal {
    fn open(folder: &Folder, color: &str) -> Terminal {
        Terminal::start(folder.command(&["--color", color]), "xterm", READY)
    }

    fn start(mut command: Command, kind: &str, first_sign: &str) -> Terminal {
        command.env("TERM", kind);
        let mut terminal = Terminal(rexpect::session::spawn_command(command, Some(60_000)).unwrap());
        terminal.sees(first_sign);
        terminal
    }

    fn types(&mut self, keys: &str) -> &mut Terminal {
        self.0.send(keys).unwrap();
        self.0.flush().unwrap();
        self
    }

    /// Waits for `text`, and returns what came before it.
    #[track_caller]
    fn sees(&mut self, text: &str) -> String {
        // rexpect takes each byte for a character.
        self.0.exp_string(&text.bytes().map(char::from).collect::<String>()).unwrap()
    }

    /// Types `keys`, and waits for `answer` and the next prompt.
    #[track_caller]
    fn ask(&mut self, keys: &str, answer: &str) {
        self.types(keys).sees(answer);
        self.sees(READY);
    }
}

#[test]
fn an_incomplete_phrase_continues_until_an_empty_line() {
    let folder = Folder::new();
    let mut terminal = Terminal::open(&folder, "never");
    terminal.types("(1 +\r").sees(READY);
    terminal.sees(". ");
    terminal.ask("2)\r", "it : int = 3");
    terminal.ask("(1 +\r\r", "error[syntax]");
    terminal.types("\x04").0.exp_eof().unwrap();
}

#[test]
fn tab_completes() {
    let folder = Folder::new();
    let mut terminal = Terminal::open(&folder, "never");
    folder.write("homework.ool", "let answer = object method meaning = 42 end");
    terminal.ask(":loa\t arith\t\r", "loaded arithmetic");
    terminal.ask(":load homew\t\r", "loaded homework.ool");
    terminal.ask("answ\t#m\t\r", "it : int = 42");
    terminal.ask(":set val\t fu\t\r", "values = full");
    terminal.types("\\lambda\t").sees("λ");
    terminal.ask("x. x\r", "it : 'a → 'a");
    terminal.ask(":quiz trace if true then 1 else 2\r", "Question 1");
    terminal.ask("cond-t\t\r", "Score: 1 of 1");
}

#[test]
fn step_takes_single_keys() {
    let folder = Folder::new();
    let mut terminal = Terminal::open(&folder, "never");
    terminal.ask(":step (λx. x + 1) (6 * 7)\r", "b: back");
    terminal.ask("n", "App-Right, Op");
    terminal.ask("b", "back at step 0");
    terminal.ask("r", "done after 3 steps");
}

#[test]
fn ctrl_c_stops_an_evaluation_and_keeps_the_session() {
    let folder = Folder::new();
    let mut terminal = Terminal::open(&folder, "never");
    terminal.ask("let kept = 7\r", "kept : int = 7");
    let endless = [
        ("auto", "rec x. x", &["fast", "small", "big"][..]),
        ("while", "while true do skip", &["fast", "small", "big", "asm", "den", "cont"]),
        ("lambda", "(λx. x x) (λx. x x)", &["fast"]),
    ];
    for (language, program, engines) in endless {
        for engine in engines {
            terminal
                .types(&format!(":lang {language};; :engine {engine};; {program}\r"))
                .sees(&format!("engine {engine}\r\n"));
            terminal.ask("\x03", "error[interrupted]");
        }
    }
    terminal.ask("half a line\x03", "");
    terminal.ask(":lang auto;; kept\r", "it : int = 7");
}

#[test]
fn history_survives_a_kill_and_gives_hints() {
    let folder = Folder::new();
    let mut first = Terminal::open(&folder, "never");
    first.ask("let remembered =\r  6 * 7\r", "= 42");
    first.types("rec x. x\r");
    wait_until("the history has the running phrase", || folder.read("history").contains("rec x. x"));
    first.0.process_mut().kill(rexpect::process::Signal::SIGKILL).unwrap();

    let mut second = Terminal::open(&folder, "always");
    second.types("let rem").sees("\x1b[2membered =");
    second.ask("\x15\x1b[A\x1b[A\r", "remembered : int = 42");
}

/// The `n`th phrase of a long paste. Of every ten, one is a command and one takes two lines.
fn pasted_phrase(n: usize) -> String {
    if n.is_multiple_of(10) {
        format!(":type x{}\r", n - 1)
    } else if n % 10 == 1 && n > 1 {
        format!("let x{n} =\r  x{} + 1\r", n - 2)
    } else {
        format!("let x{n} = x{} + 1\r", n - 1)
    }
}

#[test]
fn a_paste_of_500_lines_loses_none() {
    let lines: String = (1..=500).map(pasted_phrase).collect();
    // Some terminals mark the start and the end of a paste, and others do not.
    for (start, end) in [("\x1b[200~", "\x1b[201~"), ("", "")] {
        let folder = Folder::new();
        let mut terminal = Terminal::open(&folder, "never");
        let screen = terminal.types(&format!("{start}let x0 = 0\r{lines}x499{end}\r")).sees("it : int = 450");
        assert_eq!((screen.matches(" : int = ").count(), screen.matches("int\r\n").count()), (451, 50));
    }
}

#[test]
fn the_history_of_an_earlier_release_opens_whole() {
    let folder = Folder::new();
    let mut terminal =
        Terminal::open(folder.write("history", crate::released::pinned("history.txt")), "never");
    // Each entry that is run again is added to the end.
    for answer in ["twice : ('a → 'a)", "größe : int = 42", "it : int = 3", "'a → 'a"] {
        terminal.ask(&format!("{}\r", PREVIOUS_ENTRY.repeat(4)), answer);
    }
}

#[test]
fn a_completed_path_loads() {
    let folder = Folder::new();
    folder
        .write("sheet 1.ool", "let a = 1")
        .write("odd;;(*'.ool", "let b = 2")
        .write("home/hw/1.ool", "let c = 3");
    let mut terminal = Terminal::open(&folder, "never");
    terminal.ask(":load she\t\r", "loaded sheet 1.ool: a");
    terminal.ask(":load od\t\r", ".ool: b");
    terminal.ask(":load ~/h\t\t\r", "loaded 1.ool: c");
}

#[test]
fn only_results_go_where_the_output_is_sent() {
    for kind in ["xterm", "dumb"] {
        let folder = Folder::new();
        let mut terminal = Terminal::start(folder.shell("exec \"$0\" > out.txt"), kind, "> ");
        terminal.types("6 * 7\n:quit\n").0.exp_eof().unwrap();
        assert_eq!(folder.read("out.txt"), "it : int = 42\n");
    }
}

#[test]
fn ctrl_c_drops_a_phrase_at_a_dumb_terminal() {
    let folder = Folder::new();
    let mut terminal = Terminal::start(folder.command(&[]), "dumb", "> ");
    terminal.types("let a = (\n").sees(". ");
    terminal.types("\x03").sees("> ");
    terminal.types("1\n").sees("it : int = 1");
}

#[test]
fn a_damaged_line_of_the_history_is_skipped() {
    let folder = Folder::new();
    let mut terminal = Terminal::open(folder.write("history", b"#V2\n1 + 1\ngr\xF6\xDFe\n2 + 2\n"), "never");
    terminal.ask(&format!("{}\r", PREVIOUS_ENTRY.repeat(2)), "it : int = 2");
    assert_eq!(folder.read("history"), "#V2\n1 + 1\n2 + 2\n1 + 1\n");
}

#[test]
fn a_while_program_waits_for_what_its_layout_promises() {
    let folder = Folder::new();
    let mut terminal = Terminal::open(&folder, "never");
    terminal.ask(":lang while\r", "language while");
    terminal.ask("while i < 3 do\r  s := s + i;\r  i := i + 1\rend\r", "[i ↦ 3, s ↦ 3]");
    terminal.ask("while i < 9 do\r  i := i + 1\rod; s := 0\r", "[i ↦ 9, s ↦ 0]");
    terminal.ask("if i = 0 then s := 1\relse s := 2\r", "[i ↦ 9, s ↦ 2]");
    terminal.ask("while i > 0 do i := i - 1\r", "[i ↦ 0, s ↦ 2]");
    terminal.ask("{i = 0}\ri := i + 1 {i = 1}\ri := 0 {i = 1}\r\r", "refuted");
    // The warning does not wait for the loop, which never ends.
    terminal.types("while i < 3 do\r  s := s + i;\r  i := i + 1\r\r").sees("is indented as if");
    terminal.ask("\x03", "error[interrupted]");
}
