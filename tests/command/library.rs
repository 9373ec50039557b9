//! What node cannot judge of the modules that are written in JavaScript: that no script can break them, that they can all
//! be imported, and the report of the test runner.

use libtest_mimic::Trial;

use super::Folder;
use crate::support::run;

trials! {
    the_library_works_when_every_built_in_has_been_replaced,
    the_library_ignores_globals_that_a_script_declares,
    a_script_still_sees_what_it_has_patched,
    a_global_that_is_made_late_is_a_plain_property,
    an_import_has_every_name_that_require_gives,
    the_internal_modules_cannot_be_required,
    an_absent_module_loads_and_then_says_what_is_missing,
    tests_are_reported_and_set_the_exit_code,
    hooks_run_in_order,
    only_keeps_other_tests_from_running,
    a_test_that_cannot_finish_is_cancelled,
}

/// Uses several modules, without calling any method of a built-in itself.
const USES: &str = r#"
    const { Readable, Transform, pipeline } = require("stream");
    const assert = require("assert");
    const lines = require("readline").createInterface({ input: Readable.from(["a\nb", "c\n"]) });
    lines.once("line", (line) => console.log(line, require("path").join("x", "..", "y"), Buffer.from("hi").toString("hex")));
    try { assert.deepStrictEqual(new Array(1), [2]); } catch (error) { console.log(error.code); }
    console.log(require("util").parseArgs({ args: ["-ab"], strict: false }).values.b);
"#;

const USES_PRINT: &str = "ERR_ASSERTION\ntrue\na y 6869\n";

fn the_library_works_when_every_built_in_has_been_replaced(folder: &Folder) {
    let vandal = r#"
        const prototypeOf = Object.getPrototypeOf;
        const classes = [Object, Function, Array, String, Number, RegExp, Map, Set, WeakMap, Promise, Error, ArrayBuffer];
        const iterators = [[].values(), new Map().values(), new Set().values(), "".matchAll(/a/g)].map(prototypeOf);
        const victims = [Math, Reflect, JSON, ...iterators, ...classes, ...classes.map((each) => each.prototype)];
        const places = victims.flatMap((holder) => Reflect.ownKeys(holder).map((key) => ({ holder, key })));
        const methods = places.filter(({ holder, key }) => {
            const { value, configurable } = Object.getOwnPropertyDescriptor(holder, key);
            return configurable && typeof value === "function";
        });
        for (let index = 0; index < methods.length; index++) {
            const { holder, key } = methods[index];
            if (index % 2) delete holder[key];
            else holder[key] = () => { throw "a replaced built-in was called"; };
        }
        Map = Set = Promise = Symbol = Reflect = Error = undefined;
    "#;
    folder.write("a.cjs", format!("{vandal}{USES}"));
    for flag in ["--opt=2", "--no-specialize", "--gc-stress=50"] {
        assert_eq!(folder.output(&[flag, "a.cjs"]), USES_PRINT, "{flag}");
    }
}

fn the_library_ignores_globals_that_a_script_declares(folder: &Folder) {
    folder.write("a.js", format!("{USES}\nfunction process() {{}}\nlet Object, Promise, setTimeout;\nclass Set {{}}"));
    assert_eq!(folder.output(&["a.js"]), USES_PRINT);
}

/// The script's site and the library's both see so many shapes that they share one cache.
fn a_script_still_sees_what_it_has_patched(folder: &Folder) {
    let code = r#"
        const { EventEmitter } = require("events");
        Function.prototype.apply = () => "patched";
        const results = new Set();
        for (let index = 0; index < 50; index++) {
            const listener = () => results.add("called");
            listener["property" + index] = index;
            results.add(listener.apply());
            new EventEmitter().on("event", listener).emit("event");
            results.add(listener["app" + "ly"]());
        }
        console.log(...results);
    "#;
    assert_eq!(folder.output(&["-e", code]), "patched called\n");
}

fn a_global_that_is_made_late_is_a_plain_property(folder: &Folder) {
    let code = r#"
        function overflow() { try { overflow(); } catch { return Buffer.name; } }
        overflow();
        var Event = 1;
        delete globalThis.Blob;
        Object.freeze(globalThis);
        const { value, enumerable } = Object.getOwnPropertyDescriptor(globalThis, "EventTarget");
        print(Buffer.name, Event, typeof Blob, value.name, enumerable, AbortSignal === AbortSignal);
    "#;
    assert_eq!(folder.output(&["-e", code]), "Buffer 1 undefined EventTarget false true\n");
}

/// The names of `constants` depend on the system, so its text does not show them.
fn an_import_has_every_name_that_require_gives(folder: &Folder) {
    let code = r#"
        import { builtinModules } from "node:module";
        for (const name of builtinModules.filter((name) => name !== "constants")) {
            const imported = await import(name);
            const missing = Object.keys(imported.default).filter((key) => !(key in imported) && !key.startsWith("_"));
            if (missing.length > 0) console.log(name, ...missing);
        }
    "#;
    assert_eq!(folder.output(&["-e", code]), "");
}

fn the_internal_modules_cannot_be_required(folder: &Folder) {
    for name in ["internal/errors", "node:internal/errors", "native/fs", "node:native/fs"] {
        folder.fails(&["-e", &format!("require('{name}')")], 1, &[name]);
        folder.fails(&["-e", &format!("import '{name}'")], 1, &[name]);
    }
}

fn an_absent_module_loads_and_then_says_what_is_missing(folder: &Folder) {
    let loads =
        "import { Agent } from 'http'; import { isMainThread } from 'worker_threads'; class Mine extends Agent {}";
    assert_eq!(folder.output(&["-e", &format!("{loads} print(isMainThread)")]), "true\n");
    folder.fails(&["-e", &format!("{loads} new Mine().createConnection()")], 1, &["node:http is not provided"]);
    folder.fails(&["-e", "require('net').createServer()"], 1, &["node:net is not provided"]);
    folder.fails(&["-e", "await fetch('data:,')"], 1, &["fetch", "is not provided"]);
}

/// The exit code of a file of tests, and its report without the times.
fn report_of(folder: &Folder, tests: &str) -> (Option<i32>, String) {
    let imports = "import { after, afterEach, before, beforeEach, describe, it, test } from 'node:test';";
    folder.write("a.mjs", format!("{imports}\n{tests}"));
    let finished = run(&mut folder.command(&["a.mjs"]));
    assert_eq!(finished.stderr, "");
    let without_time = |line: &str| match line.split_once(" (").zip(line.split_once("ms)")) {
        Some(((name, _), (_, note))) => format!("{name}{note}\n"),
        None => format!("{line}\n"),
    };
    (finished.code(), finished.stdout.lines().filter(|line| !line.contains("duration_ms")).map(without_time).collect())
}

fn tests_are_reported_and_set_the_exit_code(folder: &Folder) {
    let passing = r#"
        test("outer", async (t) => { await t.test("inner", (t, done) => setImmediate(done)); t.diagnostic("a note"); });
        test("skipped", { skip: "a reason" }, () => { throw 1; });
        test.todo("unfinished", () => { throw 1; });
    "#;
    let report = "▶ outer\n  ✔ inner\n✔ outer\nℹ a note\n﹣ skipped # a reason\n⚠ unfinished # TODO\n\
                  ℹ tests 4\nℹ suites 0\nℹ pass 2\nℹ fail 0\nℹ cancelled 0\nℹ skipped 1\nℹ todo 1\n";
    assert_eq!(report_of(folder, passing), (Some(0), report.to_owned()));

    let failing = r#"describe("suite", () => {
        it("throws", (t) => t.assert.equal(1, 2));
        it("throws later", () => new Promise(() => setImmediate(() => { throw new Error("from a timer"); })));
        it("breaks its plan", { plan: 2 }, (t) => t.assert.ok(true));
        it("passes", () => {});
    });"#;
    let (code, report) = report_of(folder, failing);
    assert_eq!(code, Some(1));
    let start = "▶ suite\n  ✖ throws\n  ✖ throws later\n  ✖ breaks its plan\n  ✔ passes\n✖ suite\n";
    assert!(report.starts_with(start), "{report}");
    for part in
        ["ℹ fail 3\n", "a.mjs:3:9\n✖ throws\n", "1 == 2", "from a timer", "expected 2 assertions but received 1"]
    {
        assert!(report.contains(part), "{part} is not in {report}");
    }
    assert!(report.lines().filter(|line| line.contains("  at ")).all(|line| line.contains("a.mjs")), "{report}");
}

fn hooks_run_in_order(folder: &Folder) {
    let tests = r#"
        const log = [];
        const hooks = (owner) => [before, beforeEach, afterEach, after].forEach((hook, index) => hook(() => log.push(owner + index)));
        hooks("root");
        describe("suite", () => { it(() => log.push("a")); it(() => log.push("b")); hooks("suite"); });
        after(() => console.log(...log));
    "#;
    let order = "root0 suite0 root1 suite1 a suite2 root2 root1 suite1 b suite2 root2 suite3 root3\n";
    let (code, report) = report_of(folder, tests);
    assert!(code == Some(0) && report.contains(order), "{report}");
}

fn only_keeps_other_tests_from_running(folder: &Folder) {
    let tests = "const { test, describe } = require('node:test');
        const log = [];
        const named = (name, options) => test(name, options, () => void log.push(name));
        process.on('exit', () => console.log(log.join('')));
        named('a');
        describe('some', () => { named('b'); named('c', { only: true }); });
        describe('none', () => void named('d'));
        describe.only('all', () => { named('e'); named('f'); });
        test.only('outer', async (t) => {
          await named('g');
          t.runOnly(true);
          await named('h');
          await named('i', { only: true });
        });";
    folder.write("a.test.js", tests);
    assert!(folder.output(&["a.test.js"]).ends_with("\ncefgi\n"));
    assert!(folder.output(&["--test"]).ends_with("\nabcdefghi\n"));
}

fn a_test_that_cannot_finish_is_cancelled(folder: &Folder) {
    let tests = r#"
        test("never settles", () => new Promise(() => {}));
        test("times out", { timeout: 1 }, () => new Promise(() => {}));
        test("comes after them", () => {});
    "#;
    let (code, report) = report_of(folder, tests);
    assert!(report.starts_with("✖ never settles\n✖ times out\n✔ comes after them\n"), "{report}");
    assert!(code == Some(1) && report.contains("ℹ cancelled 2\n"), "{report}");
}
