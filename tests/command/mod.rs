//! The command's flags, streams and exit codes.

use std::fs;
use std::io::Read;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use libtest_mimic::Trial;

use crate::support::{Finished, TIME_LIMIT, run, run_with, stampede};

/// A trial for each function, which gets an empty folder of its own.
macro_rules! trials {
    ($($(#[$condition:meta])* $test:ident,)*) => {
        pub fn trials() -> Vec<Trial> {
            vec![$($(#[$condition])* Trial::test(concat!("command/", stringify!($test)), || {
                $test(&Folder::new(stringify!($test)));
                Ok(())
            })),*]
        }
    };
}

pub mod bytes;
pub mod language;
pub mod library;
pub mod loading;
pub mod node;
pub mod repl;
pub mod system;

trials! {
    a_file_gets_all_that_follows_it,
    code_comes_from_a_flag_or_from_stdin,
    includes_run_first_and_in_order,
    module_syntax_or_mjs_makes_a_module,
    a_syntax_error_runs_nothing,
    an_uncaught_value_is_named_and_placed,
    an_unhandled_rejection_or_an_endless_await_fails,
    a_bad_import_says_where_it_is,
    a_long_chain_of_modules_loads,
    wrong_usage_exits_with_2,
    a_seed_makes_a_run_repeat,
    the_two_streams_stay_in_order,
    a_closed_pipe_ends_the_run_quietly,
    dump_lists_every_function,
    dump_shows_each_stage,
    each_mechanism_can_be_switched_off,
    info_describes_the_build,
}

pub struct Folder(pub PathBuf);

impl Folder {
    pub fn new(name: &str) -> Folder {
        let path = Path::new(env!("CARGO_TARGET_TMPDIR")).join("command").join(name);
        if path.exists() {
            fs::remove_dir_all(&path).unwrap();
        }
        fs::create_dir_all(&path).unwrap();
        Folder(path)
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        fs::create_dir_all(self.0.join(name).parent().unwrap()).unwrap();
        fs::write(self.0.join(name), content).unwrap();
    }

    pub fn command(&self, arguments: &[&str]) -> Command {
        let mut command = stampede();
        command.current_dir(&self.0).args(arguments);
        command
    }

    #[track_caller]
    pub fn output(&self, arguments: &[&str]) -> String {
        run(&mut self.command(arguments)).success().unwrap()
    }

    /// The command must exit with `code`, and say all of `parts` on stderr.
    #[track_caller]
    pub fn fails(&self, arguments: &[&str], code: i32, parts: &[&str]) -> Finished {
        let finished = run(&mut self.command(arguments));
        assert_eq!(finished.code(), Some(code), "{finished:?}");
        assert!(parts.iter().all(|part| finished.stderr.contains(part)), "{parts:?} are not all in {finished:?}");
        finished
    }
}

fn a_file_gets_all_that_follows_it(folder: &Folder) {
    folder.write("a.js", "\u{FEFF}#!/usr/bin/env stampede\nprint(...scriptArgs)");
    assert_eq!(folder.output(&["--gc-stress", "a.js", "--module", "info", "-e"]), "a.js --module info -e\n");
    assert_eq!(folder.output(&["--gc-stress=3", "--no-specialize", "a.js"]), "a.js\n");
}

fn code_comes_from_a_flag_or_from_stdin(folder: &Folder) {
    assert_eq!(folder.output(&["-e", "-print(1, Symbol('s'), scriptArgs)", "x"]), "1 Symbol(s) x\n");
    assert_eq!(run_with(&mut folder.command(&["-"]), "console.log(2)", TIME_LIMIT).success().unwrap(), "2\n");
}

fn includes_run_first_and_in_order(folder: &Folder) {
    folder.write("a.js", "var log = 'a'; Promise.resolve().then(() => log += 'j')");
    folder.write("b.js", "log += 'b'");
    assert_eq!(folder.output(&["-I", "a.js", "-I", "b.js", "--module", "-e", "print(log)"]), "ajb\n");
}

fn module_syntax_or_mjs_makes_a_module(folder: &Folder) {
    for name in ["plain.js", "plain.mjs"] {
        folder.write(name, "print(typeof this)");
    }
    folder.write("exports.js", "export {}; print(typeof this)");
    assert_eq!(folder.output(&["plain.js"]), "object\n");
    assert_eq!(folder.output(&["--script", "plain.mjs"]), "object\n");
    assert_eq!(folder.output(&["plain.mjs"]), "undefined\n");
    assert_eq!(folder.output(&["--module", "plain.js"]), "undefined\n");
    assert_eq!(folder.output(&["exports.js"]), "undefined\n");
    assert_eq!(folder.output(&["-e", "print(await 1)"]), "1\n");
    folder.fails(&["--script", "exports.js"], 1, &["SyntaxError"]);
    folder.fails(&["-e", "export {};\nlet a; let a;"], 1, &["SyntaxError", ":2:"]);
}

fn a_syntax_error_runs_nothing(folder: &Folder) {
    folder.write("bad.js", "print(1);\n  let a = ;");
    assert_eq!(folder.fails(&["bad.js"], 1, &["SyntaxError: ", "bad.js:2:11"]).stdout, "");
}

fn an_uncaught_value_is_named_and_placed(folder: &Folder) {
    folder.write("a.js", "print('before');\nfunction f() { null.x; }\nf();");
    assert_eq!(folder.fails(&["a.js"], 1, &["TypeError: ", "at f (", "a.js:2:", "a.js:3:1"]).stdout, "before\n");
    for goal in ["--script", "--module"] {
        let code = "class Oops { message = 'so' }\nthrow new Oops";
        folder.fails(&[goal, "-e", code], 1, &["Oops: so\n", "<command line>:2:1"]);
    }
    folder.fails(&["-e", "throw 42"], 1, &["Uncaught 42\n"]);
    folder.fails(&["-e", "throw { get message() { throw 1 } }"], 1, &["Object: { message: [Getter] }\n"]);
    folder.fails(&["-e", "(function f() { f() })()"], 1, &["RangeError: "]);
}

fn an_unhandled_rejection_or_an_endless_await_fails(folder: &Folder) {
    for (code, report) in [("Promise.reject(new URIError('no'))", "URIError: no"), ("await { then() {} }", "await")] {
        folder.fails(&["-e", code], 1, &[report]);
        folder.output(&["--test262-host", "-e", code]);
    }
    folder.output(&["-e", "const p = Promise.reject(); Promise.resolve().then(() => p.catch(() => {}))"]);
    assert_eq!(folder.output(&["-e", "print(typeof $262)"]), "undefined\n");
}

fn a_bad_import_says_where_it_is(folder: &Folder) {
    folder.write("empty.mjs", "");
    folder.write("bad.mjs", "\nlet a = ;");
    folder.write("main.mjs", "import './missing.mjs'");
    folder.fails(&["main.mjs"], 1, &["'./missing.mjs'", "main.mjs"]);
    folder.fails(&["-e", "import './bad.mjs'"], 1, &["SyntaxError: ", "bad.mjs:2:9"]);
    folder.fails(&["-e", "import { x } from './empty.mjs'"], 1, &["SyntaxError: ", "named 'x'", "line>:1:10"]);
}

fn a_long_chain_of_modules_loads(folder: &Folder) {
    const LENGTH: usize = 2000;
    for index in 0..LENGTH {
        folder.write(&format!("{index}.mjs"), format!("export * from './{}.mjs'", index + 1));
    }
    folder.write(&format!("{LENGTH}.mjs"), "export const last = await 'found'");
    assert_eq!(folder.output(&["-e", "import { last } from './0.mjs'; print(last)"]), "found\n");
}

fn wrong_usage_exits_with_2(folder: &Folder) {
    folder.write("latin1.js", b"\n'\xE9'");
    folder.fails(&["latin1.js"], 2, &["latin1.js", "line 2", "UTF-8"]);
    folder.fails(&["missing.js"], 2, &["missing.js"]);
    folder.fails(&["-I", "missing.js", "-e", "0"], 2, &["missing.js"]);
    folder.fails(&["dump", "missing.js"], 2, &["missing.js"]);
    folder.fails(&["--no-such-flag"], 2, &["--no-such-flag"]);
    folder.fails(&["--module", "--script", "-e", "0"], 2, &["--script"]);
    folder.fails(&["--gc-stress=0", "-e", "0"], 2, &["--gc-stress"]);
    folder.fails(&["-e", "0", "-p", "0"], 2, &["--print"]);
    folder.fails(&["info", "--opcode", "Nothing"], 2, &["Nothing"]);
}

fn a_seed_makes_a_run_repeat(folder: &Folder) {
    let random = |seed| folder.output(&["--seed", seed, "-e", "print(Math.random())"]);
    assert_eq!(random("1"), random("1"));
    assert_ne!(random("1"), random("2"));
}

fn the_two_streams_stay_in_order(folder: &Folder) {
    let log = fs::File::create(folder.0.join("log")).unwrap();
    let mut command = folder.command(&["-e", "print(1); console.error(2); print(3); throw 4"]);
    command.stdout(log.try_clone().unwrap()).stderr(log).status().unwrap();
    assert!(fs::read_to_string(folder.0.join("log")).unwrap().starts_with("1\n2\n3\n<command line>:1\n"));
}

fn a_closed_pipe_ends_the_run_quietly(folder: &Folder) {
    let mut command = folder.command(&["-e", "for (let i = 0; i < 1e6; i++) try { print(i) } catch {} throw 'ran on'"]);
    let mut child = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    child.stdout.take().unwrap().read_exact(&mut [0; 10]).unwrap();
    let finished = child.wait_with_output().unwrap();
    assert!(finished.status.success() && finished.stderr.is_empty(), "{finished:?}");
}

fn dump_lists_every_function(folder: &Folder) {
    folder.write("a.js", "function outer(a, b) { return function inner() { return a - b } } throw 1");
    let stored = folder.output(&["dump", "a.js"]);
    assert!(stored.contains("\"outer\"") && stored.contains("\"inner\"") && !stored.contains("; Sub_"), "{stored}");
    assert!(folder.output(&["dump", "--linked", "a.js"]).contains("; Sub_"));
}

fn dump_shows_each_stage(folder: &Folder) {
    folder.write("a.js", "function sum(n) { var s = 0; for (var i = 0; i < 9; i++) s ^= i; return s + '\"' }");
    let dump = |flags: &[&str]| folder.output(&[&["dump"], flags, &["a.js"]].concat());
    assert!(dump(&["--stage", "cfg"]).contains("taken -> b"));
    assert!(dump(&["--stage", "ssa"]).contains(": int 0..=8\n"));
    assert!(dump(&["--stage", "optimized"]).contains("BitXor.int"));
    assert_eq!(dump(&["--stage", "optimized", "--opt", "0"]), dump(&["--stage", "bytecode"]));
    assert!(!dump(&["--stage", "optimized", "--opt", "constants,dead"]).contains(".int"));
    assert!(
        dump(&["--stage", "linked"]).contains("_then_")
            && !dump(&["--linked", "--no-specialize=fusion"]).contains("_then_")
    );
    let graph = dump(&["--stage", "ssa", "--dot"]);
    assert!(graph.starts_with("digraph {") && graph.contains(r#"\"\\\"\""#), "{graph}");
    for wrong in [&["--dot", "--stage", "linked"][..], &["--opt", "fastest"]] {
        assert_eq!(run(stampede().arg("dump").args(wrong).arg("-")).status.unwrap().code(), Some(2));
    }
}

fn each_mechanism_can_be_switched_off(folder: &Folder) {
    let code = "let o = { x: 0.5 }, s = 0; for (let i = 0; i < 300; i++) s += ((n) => n * o.x + 1)(i); s";
    for mechanism in ["operands", "caches", "quickening", "fusion", "caches,fusion"] {
        assert_eq!(folder.output(&[&format!("--no-specialize={mechanism}"), "-p", code]), "22725\n");
    }
}

fn info_describes_the_build(folder: &Folder) {
    let info: serde_json::Value = serde_json::from_str(&folder.output(&["info", "--json"])).unwrap();
    let dispatch = info["dispatch"].as_str().unwrap();
    assert!(["tail", "switch", "call"].contains(&dispatch));
    assert!(info["handlers"].as_u64().unwrap() > info["templates"].as_u64().unwrap());
    assert!(folder.output(&["info"]).contains(&format!("dispatch: {dispatch}\n")));
    let sub = folder.output(&["info", "--opcode", "Sub"]);
    assert!(["vm_def/arithmetic.rs:", "operand lhs", "  Sub_"].iter().all(|part| sub.contains(part)), "{sub}");
}
