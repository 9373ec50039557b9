//! The debugger, through its API and through the command.

use std::cell::RefCell;
use std::num::NonZeroU32;
use std::rc::Rc;

use libtest_mimic::Failed;
use stampede::{Engine, Error, Limit, Pause, PauseReason, Resume};

use super::run;
use crate::command::Folder;
use crate::support::{TIME_LIMIT, checks, run_with};

checks! {
    "tools/debugger/";
    steps_go_by_lines,
    a_step_follows_an_exception_and_waits_for_an_await,
    breakpoints_can_come_and_go,
    every_frame_has_its_own_variables,
    evaluation_sees_and_changes_what_the_code_does,
    a_stop_ends_the_run_and_leaves_the_engine_usable,
    another_thread_can_pause_an_endless_loop,
    a_session_can_be_piped_in,
    a_throw_pauses_before_any_frame_is_dropped,
    breakpoints_wait_for_their_files,
}

/// Runs `text`, after `setup`, and gives what `hook` says at each pause.
fn pauses(
    text: &str,
    setup: impl FnOnce(stampede::Debugger),
    mut hook: impl FnMut(&mut Pause) -> (String, Resume) + 'static,
) -> Result<Vec<String>, Error> {
    let log = Rc::new(RefCell::new(Vec::new()));
    let shared = Rc::clone(&log);
    let builder = Engine::builder().gc_stress(NonZeroU32::MIN).on_pause(move |pause| {
        let (note, resume) = hook(pause);
        shared.borrow_mut().push(note);
        resume
    });
    let mut engine = builder.build();
    setup(engine.debugger().unwrap());
    run(&mut engine, text).map(|_| log.take())
}

fn line(pause: &Pause) -> String {
    pause.frames().find_map(|frame| frame.location).unwrap().line.to_string()
}

/// The line of each pause, from the first statement on. Each letter is a step: in, next or out.
fn trail(text: &str, steps: &'static str) -> Result<String, Error> {
    let mut steps = steps.chars().map(|step| match step {
        'i' => Resume::StepIn,
        'n' => Resume::StepOver,
        _ => Resume::StepOut,
    });
    let hook = move |pause: &mut Pause| (line(pause), steps.next().unwrap_or(Resume::Continue));
    Ok(pauses(text, |debugger| debugger.pause_at_next_statement(), hook)?.join(" "))
}

fn value(pause: &mut Pause, frame: usize, text: &str) -> String {
    let value = pause.evaluate(frame, text).and_then(|value| pause.context().inspect(&value));
    value.unwrap_or_else(|error| error.to_string())
}

fn steps_go_by_lines() -> Result<(), Failed> {
    let text = "function twice(n) {
            const m = n; if (m) n += m;
            return n;
        }
        let sum = twice(1) + twice(2);
        for (let i = 0; i < 2; i++)
            sum += [i].map(twice)[0];
        sum;";
    assert_eq!(trail(text, "nnnnnnn")?, "5 6 7 6 7 6 8");
    assert_eq!(trail(text, "iiiiiiii")?, "5 2 3 2 3 6 7 2 3");
    assert_eq!(trail(text, "innn")?, "5 2 3 6 7");
    assert_eq!(trail(text, "ioion")?, "5 2 5 2 5 6");
    // A recursive call is stepped over like any other.
    assert_eq!(trail("function f(n) {\nif (n) f(n - 1);\nreturn n }\nf(3);\n0", "innn")?, "4 2 3 5");
    Ok(())
}

fn a_step_follows_an_exception_and_waits_for_an_await() -> Result<(), Failed> {
    assert_eq!(trail("function f() {\nthrow 1 }\ntry { f()\n} catch {\n0 }", "io")?, "3 2 5");
    let text = "async function f(n) {\nawait n;\nif (n) debugger;\n0 }\nf(0);\nf(1)";
    assert_eq!(trail(text, "ninn")?, "5 6 2 3 3");
    assert_eq!(trail(text, "inn")?, "5 2 3 4 3");
    Ok(())
}

fn breakpoints_can_come_and_go() -> Result<(), Failed> {
    let text = "function f(o) {\n\nconst x = o.x;\nreturn x }\nfor (let i = 0; i < 6; i++) f({ x: i });";
    let setup = |debugger: stampede::Debugger| {
        debugger.add_breakpoint("test.js", 2, Some("o.x % 2"));
        debugger.add_breakpoint("est.js", 4, None);
    };
    let seen = pauses(text, setup, |pause| {
        let (PauseReason::Breakpoint(id), x) = (pause.reason().clone(), value(pause, 0, "o.x")) else { panic!() };
        assert_eq!(pause.debugger().breakpoint_location(id).unwrap().line.to_string(), line(pause));
        if x == "3" {
            pause.debugger().remove_breakpoint(id);
            pause.debugger().add_breakpoint("test.js", 4, Some("x === 5"));
        }
        (format!("{id}@{}={x}", line(pause)), Resume::Continue)
    })?;
    assert_eq!(seen, ["1@3=1", "1@3=3", "3@4=5"]);
    Ok(())
}

fn every_frame_has_its_own_variables() -> Result<(), Failed> {
    let text = "
        const top = 1;
        function outer(unused, hidden = 2) {
            for (let i = 3; i < 4; i++) [4].forEach(hidden => { { let block = 5; debugger; } let late; });
        }
        outer('u')";
    let describe = |pause: &mut Pause| {
        let of_frame = |frame| {
            let shown = pause.variables(frame).into_iter().filter(|it| it.name != "outer").map(|variable| {
                let value = variable.value.map(|value| pause.context().inspect(&value).unwrap());
                format!("{:?} {}={}", variable.scope, variable.name, value.unwrap_or_default())
            });
            Vec::from_iter(shown).join(", ")
        };
        (Vec::from_iter((0..5).map(of_frame)).join("\n"), Resume::Continue)
    };
    let expected = "\
        Local block=5, Local hidden=4, Local late=, Closure i=3, Closure unused='u', TopLevel top=1\n\n\
        Local i=3, Local unused='u', Local hidden=2, TopLevel top=1\n\
        Local top=1\n";
    assert_eq!(pauses(text, drop, describe)?, [expected]);
    Ok(())
}

fn evaluation_sees_and_changes_what_the_code_does() -> Result<(), Failed> {
    let text = "
        class A { get base() { return 1 } }
        class B extends A { #secret = 2; method(n) { debugger; if (n !== 9) throw n } }
        function* g(k) { yield; new B().method(3, 4) }
        const it = g(5); it.next(); it.next();
        with ({ w: 6 }) eval('debugger')";
    let seen = pauses(text, drop, |pause| {
        let tried = ["super.base", "this.#secret", "arguments[1]", "n = 9", "w", "1 +", "(() => { debugger })()"];
        let mut values = Vec::from(tried.map(|text| value(pause, 0, text).split(':').next().unwrap().to_owned()));
        values.push(value(pause, 1, "typeof k"));
        (values.join(" "), Resume::Continue)
    })?;
    assert_eq!(seen[0], "1 2 4 9 ReferenceError SyntaxError undefined 'number'");
    assert_eq!(seen[1], "SyntaxError SyntaxError ReferenceError ReferenceError 6 SyntaxError undefined 'undefined'");
    Ok(())
}

fn a_stop_ends_the_run_and_leaves_the_engine_usable() -> Result<(), Failed> {
    let mut engine = Engine::builder().on_pause(|_| Resume::Stop).build();
    let result = engine.eval::<()>("var n = 1; try { debugger; n = 2 } finally { n = 3 }");
    assert!(matches!(result, Err(Error::Limit(Limit::Interrupted))));
    assert_eq!(engine.eval::<i32>("n")?, 1);
    Ok(())
}

fn another_thread_can_pause_an_endless_loop() -> Result<(), Failed> {
    let mut engine = Engine::builder().on_pause(|_| Resume::Stop).build();
    let handle = engine.interrupt_handle();
    engine.add_function("started", move || {
        let handle = handle.clone();
        std::thread::spawn(move || handle.pause());
    })?;
    assert!(matches!(engine.eval::<()>("for (started(); ; );"), Err(Error::Limit(Limit::Interrupted))));
    Ok(())
}

fn session(folder: &Folder, program: &str, commands: &str) -> (Option<i32>, String) {
    let finished = run_with(&mut folder.command(&["debug", program]), commands, TIME_LIMIT);
    (finished.code(), finished.stdout)
}

fn a_session_can_be_piped_in() -> Result<(), Failed> {
    let folder = Folder::new("debug-session");
    let text = "const scale = 10;\nfunction f(n) {\n  const m = n * scale;\n  return m;\n}\n\
                for (const n of [1, 2, 3])\n  print(f(n));\n";
    folder.write("a.js", text);
    let commands = "break 3 if n > 1\ncontinue\nbt\nprint n + 1\nnext\ninfo locals\nup\np { n }\nprint nope\n\
                    finish\nwhat\ndelete 1\nstep\n";
    let expected = "\
<top level> (a.js:1)\n1\tconst scale = 10;
Breakpoint 1 at a.js:3 if n > 1
10
Breakpoint 1, f (a.js:3)\n3\t  const m = n * scale;
#0 f (a.js:3)
#1 <top level> (a.js:7)
3
f (a.js:4)\n4\t  return m;
n = 2
m = 20
#1 <top level> (a.js:7)\n7\t  print(f(n));
{ n: 2 }
ReferenceError: nope is not defined
Value returned: 20
<top level> (a.js:7)\n7\t  print(f(n));
Unknown command \"what\". Try \"help\".
20
<top level> (a.js:6)\n6\tfor (const n of [1, 2, 3])
30
";
    assert_eq!(session(&folder, "a.js", commands), (Some(0), expected.to_owned()));
    let (code, said) = session(&folder, "a.js", "b 1\nc\nquit\n");
    assert!(code == Some(0) && said.ends_with("Breakpoint 1, <top level> (a.js:1)\n1\tconst scale = 10;\n"), "{said}");
    Ok(())
}

fn a_throw_pauses_before_any_frame_is_dropped() -> Result<(), Failed> {
    let folder = Folder::new("debug-throw");
    folder.write("a.js", "function f(text) {\n  try { return JSON.parse(text) } finally { print('tidy') }\n}\nf('{');");
    let (code, said) = session(&folder, "a.js", "catch throw\nc\nbt\np text\nc\np 'not paused'\n");
    assert!(code == Some(1) && said.contains("Thrown: SyntaxError"), "{said}");
    assert!(said.ends_with("#0 parse (native)\n#1 f (a.js:2)\n#2 <top level> (a.js:4)\n'{'\ntidy\n"), "{said}");
    Ok(())
}

fn breakpoints_wait_for_their_files() -> Result<(), Failed> {
    let folder = Folder::new("debug-files");
    folder.write(
        "lib/typed.ts",
        "type N = number;\n\nexport function half(n: N): N {\n  // By two.\n  return n / 2;\n}\n",
    );
    folder.write("old.cjs", "const hidden = 7;\nmodule.exports = hidden;\n");
    folder.write(
        "main.mjs",
        "import seven from './old.cjs';\nconst { half } = await import('./lib/typed.ts');\nhalf(seven);\n",
    );
    let (code, said) = session(&folder, "main.mjs", "b typed.ts:4\nb 3\nn\np hidden\nc\ninfo locals\nc\np n\n");
    let expected = "\
<anonymous> (old.cjs:1)\n1\tconst hidden = 7;
Breakpoint 1 at typed.ts:4, pending until code is loaded there
Breakpoint 2 at main.mjs:3
<anonymous> (old.cjs:2)\n2\tmodule.exports = hidden;
7
Breakpoint 2, <top level> (main.mjs:3)\n3\thalf(seven);
seven = 7
half = [Function: half]
Breakpoint 1, half (lib/typed.ts:5)\n5\t  return n / 2;
7
";
    assert_eq!((code, said.as_str()), (Some(0), expected));
    Ok(())
}
