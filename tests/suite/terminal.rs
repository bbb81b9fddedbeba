//! The prompt, through a pseudo-terminal.

use crate::support::{Sandbox, wait_until};
use rexpect::session::PtySession;

struct Terminal(PtySession);

/// What the line editor sends when it starts to read a line.
const READY: &str = "\x1b[?2004h";
const PREVIOUS_ENTRY: &str = "\x10";

impl Terminal {
    fn open(sandbox: &Sandbox, color: &str) -> Terminal {
        let mut command = sandbox.command(&["--color", color]);
        command.env("TERM", "xterm");
        let mut terminal = Terminal(rexpect::session::spawn_command(command, Some(60_000)).unwrap());
        terminal.sees(READY);
        terminal
    }

    fn types(&mut self, keys: &str) -> &mut Terminal {
        self.0.send(keys).and_then(|_| self.0.flush()).unwrap();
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
    let sandbox = Sandbox::new();
    let mut terminal = Terminal::open(&sandbox, "never");
    terminal.types("(1 +\r").sees(READY);
    terminal.sees(". ");
    terminal.ask("2)\r", "it : int = 3");
    terminal.ask("(1 +\r\r", "error[syntax]");
    terminal.types("\x04").0.exp_eof().unwrap();
}

#[test]
fn tab_completes() {
    let sandbox = Sandbox::new();
    let mut terminal = Terminal::open(&sandbox, "never");
    sandbox.write("homework.ool", "let answer = object method meaning = 42 end");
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
    let sandbox = Sandbox::new();
    let mut terminal = Terminal::open(&sandbox, "never");
    terminal.ask(":step (λx. x + 1) (6 * 7)\r", "b: back");
    terminal.ask("n", "App-Right, Op");
    terminal.ask("b", "back at step 0");
    terminal.ask("r", "done after 3 steps");
}

#[test]
fn ctrl_c_stops_an_evaluation_and_keeps_the_session() {
    let sandbox = Sandbox::new();
    let mut terminal = Terminal::open(&sandbox, "never");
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
    let sandbox = Sandbox::new();
    let mut first = Terminal::open(&sandbox, "never");
    first.ask("let remembered =\r  6 * 7\r", "= 42");
    first.types("rec x. x\r");
    wait_until("the history has the running phrase", || sandbox.read("history").contains("rec x. x"));
    first.0.process_mut().kill(rexpect::process::Signal::SIGKILL).unwrap();

    let mut second = Terminal::open(&sandbox, "always");
    second.types("let rem").sees("\x1b[2membered =");
    second.ask("\x15\x1b[A\x1b[A\r", "remembered : int = 42");
}

#[test]
fn a_paste_of_500_lines_loses_none() {
    let line = |n: usize| match n % 10 {
        0 => format!(":type x{}\r", n - 1),
        1 if n > 1 => format!("let x{n} =\r  x{} + 1\r", n - 2),
        _ => format!("let x{n} = x{} + 1\r", n - 1),
    };
    let lines: String = (1..=500).map(line).collect();
    for (start, end) in [("\x1b[200~", "\x1b[201~"), ("", "")] {
        let sandbox = Sandbox::new();
        let mut terminal = Terminal::open(&sandbox, "never");
        let screen = terminal.types(&format!("{start}let x0 = 0\r{lines}x499{end}\r")).sees("it : int = 450");
        assert_eq!((screen.matches(" : int = ").count(), screen.matches("int\r\n").count()), (451, 50));
    }
}

#[test]
fn the_history_of_an_earlier_release_opens_whole() {
    let sandbox = Sandbox::new();
    let mut terminal =
        Terminal::open(sandbox.write("history", crate::released::pinned("history.txt")), "never");
    // Each entry that is run again is added to the end.
    for answer in ["twice : ('a → 'a)", "größe : int = 42", "it : int = 3", "'a → 'a"] {
        terminal.ask(&format!("{}\r", PREVIOUS_ENTRY.repeat(4)), answer);
    }
}
