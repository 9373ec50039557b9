//! What people bring from node: packages, CommonJS, TypeScript, `process` and files; and the sandbox.

use std::fs;
use std::path::Path;
use std::process::Command;

use libtest_mimic::Trial;

use super::Folder;
use crate::scripts::compare;
use crate::support::{TIME_LIMIT, has_node, node, run, run_with};

trials! {
    a_value_is_printed_and_a_pipe_is_run,
    a_report_has_the_line_a_caret_and_the_causes,
    process_has_arguments_variables_and_an_exit_code,
    a_timer_is_waited_for_unless_a_limit_ends_the_run,
    packages_resolve_by_their_exports,
    commonjs_has_require_and_a_module_does_not,
    the_sandbox_keeps_to_one_folder,
    source_reads_the_same_however_it_was_saved,
    completions_are_written_for_a_shell,
    #[cfg(feature = "typescript")]
    typescript_and_jsx_run_and_fail_where_they_were_written,
    #[cfg(feature = "typescript")]
    a_namespace_fails_where_it_was_written,
    #[cfg(feature = "typescript")]
    a_namespace_works_in_every_kind_of_file,
    an_option_that_cannot_be_honoured_is_refused,
    a_time_zone_is_found_or_reported,
    #[cfg(feature = "intl")]
    the_locale_follows_the_environment_outside_a_sandbox,
    a_removal_is_tried_again_until_a_limit_stops_it,
}

/// Each module in `like-node` must print what node prints.
pub fn comparisons() -> Vec<Trial> {
    let has_node = has_node();
    let trial = |entry: std::io::Result<fs::DirEntry>| {
        let path = entry.unwrap().path();
        let name = format!("like-node/{}", path.file_stem().unwrap().display());
        Trial::test(format!("command/{name}"), move || {
            let output = |command: &mut Command| run_with(command.arg(&path), "input\n", TIME_LIMIT).success();
            let expected = output(node().current_dir(Folder::new(&name).0))?;
            // The folder is made afresh, without what node has left in it.
            let folder = Folder::new(&name);
            compare(&output(&mut folder.command(&["--gc-stress=20"]))?, &expected)
        })
        .with_ignored_flag(!has_node)
    };
    fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/command/like-node")).unwrap().map(trial).collect()
}

fn a_value_is_printed_and_a_pipe_is_run(folder: &Folder) {
    assert_eq!(folder.output(&["-p", "({ a: ['b'] })"]), "{ a: [ 'b' ] }\n");
    assert_eq!(folder.output(&["-p", "'text'"]), "text\n");
    assert_eq!(run_with(&mut folder.command(&[]), "print(2)", TIME_LIMIT).success().unwrap(), "2\n");
}

fn a_report_has_the_line_a_caret_and_the_causes(folder: &Folder) {
    folder.write("a.js", "\r\n\t'高'; throw new Error('outer', { cause: new TypeError('inner', { cause: 3 }) })");
    folder.fails(
        &["a.js"],
        1,
        &[
            "a.js:2\n\t'高'; throw",
            "\n\t      ^\n\nError: outer\n    at ",
            "Caused by: TypeError: inner\n",
            "Caused by: 3\n",
        ],
    );
    folder.write("bad.mjs", "\nlet a = ;");
    folder.fails(&["-e", "import './bad.mjs'"], 1, &["bad.mjs:2\nlet a = ;\n        ^\n"]);
    folder.fails(&["-e", "const e = new Error('loop'); e.cause = e; throw e"], 1, &["Caused by: Error: loop"]);
    folder.fails(
        &["-e", "console.assert(0, 'a %s', 'b'); console.time(); console.timeEnd(); throw 1"],
        1,
        &["Assertion failed: a b\n"],
    );
}

fn process_has_arguments_variables_and_an_exit_code(folder: &Folder) {
    folder.write("a.js", "print(process.argv[1] === process.cwd() + '/a.js', process.argv.slice(2), process.env.WHO)");
    assert_eq!(run(folder.command(&["a.js", "x", "-y"]).env("WHO", "é")).success().unwrap(), "true x,-y é\n");
    assert_eq!(folder.fails(&["-e", "process.exitCode = 5; setTimeout(print, 1, 'on')"], 5, &[]).stdout, "on\n");
    let code = "print(1); process.stderr.write('e'); try { process.exit(4) } finally { print(2) }";
    assert_eq!(folder.fails(&["-e", code], 4, &["e"]).stdout, "1\n");
}

fn a_timer_is_waited_for_unless_a_limit_ends_the_run(folder: &Folder) {
    assert_eq!(folder.output(&["-e", "print(await new Promise(go => setTimeout(go, 1, 'late')))"]), "late\n");
    folder.fails(&["-e", "setTimeout(() => null.x); setTimeout(print, 1e9)"], 1, &["TypeError"]);
    folder.fails(&["--timeout", "20ms", "-e", "setTimeout(print, 1e9)"], 3, &["timeout"]);
}

fn packages_resolve_by_their_exports(folder: &Folder) {
    folder.write("node_modules/p/package.json", r#"{ "exports": { "import": "./a.mjs", "require": "./b.js" } }"#);
    folder.write("node_modules/p/a.mjs", "export default 'imported'");
    folder.write("node_modules/p/b.js", "module.exports = 'required'");
    folder.write("deep/main.mjs", "import p from 'p'; import q from './q%20.cjs'; print(p, q)");
    folder.write("deep/q .cjs", "module.exports = require('p')");
    assert_eq!(folder.output(&["deep/main.mjs"]), "imported required\n");
    folder.fails(&["-e", "import 'p/a.mjs'"], 1, &["'p/a.mjs'", "not exported"]);
    folder.fails(&["-e", "import 'node:sqlite'"], 1, &["'node:sqlite'", "not provided"]);
    folder.write("typed/package.json", r#"{ "type": "module" }"#);
    folder.write("typed/a.js", "print(typeof this)");
    assert_eq!(folder.output(&["typed/a.js"]), "undefined\n");
}

fn commonjs_has_require_and_a_module_does_not(folder: &Folder) {
    folder.write(
        "a.cjs",
        "#!/bin/x\nexports.early = 1; exports.b = require('./b'); print(require.main === module); return",
    );
    folder.write("b.js", "module.exports = { seen: require('./a.cjs').early, ...require('./c.json') }");
    folder.write("c.json", r#"{ "c": 2 }"#);
    folder.write("all.js", "module.exports = require('./a.cjs')");
    assert_eq!(folder.output(&["--gc-stress", "a.cjs"]), "true\n");
    let code = "import { b } from './all.js'; console.log(b, typeof require)";
    assert_eq!(folder.output(&["-e", code]), "false\n{ seen: 1, c: 2 } undefined\n");
    folder.write("missing.cjs", "  require('./none')");
    folder.fails(&["missing.cjs"], 1, &["'./none' from ", "missing.cjs:1:3"]);
    folder.fails(&["--module", "-e", "require('fs')"], 1, &["require is not defined", "createRequire"]);
}

fn the_sandbox_keeps_to_one_folder(folder: &Folder) {
    folder.write("outside.mjs", "");
    folder.write("outside.json", "1");
    folder.write("box/inside.cjs", "exports.get = require");
    std::os::unix::fs::symlink("../outside.mjs", folder.0.join("box/link.mjs")).unwrap();
    folder.write(
        "box/main.mjs",
        "import { get } from './inside.cjs';
         print(typeof read, typeof load, Object.keys(process.env).length);
         for (const name of ['node:path', 'node:fs', '../outside.mjs', './link.mjs']) await import(name).then(() => print('in'), () => print('out'));
         for (const name of ['fs', '../outside.json']) try { get(name) } catch { print('out') }",
    );
    assert_eq!(folder.output(&["--sandbox", "box/main.mjs"]), "undefined undefined 0\nin\nout\nout\nout\nout\nout\n");
    folder.write("notes.txt", "private");
    folder.write("box/trace.js", "const e = new SyntaxError('x'); e.stack = 'x\\n    at notes.txt:1:1'; throw e");
    assert!(!folder.fails(&["--sandbox", "box/trace.js"], 1, &["SyntaxError"]).stderr.contains("private"));
}

fn source_reads_the_same_however_it_was_saved(folder: &Folder) {
    let text = "// é\nprint(escape(`😀\n`), typeof this)";
    let utf16 = |text: &str, unit: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(unit).collect::<Vec<_>>();
    let marked = format!("\u{FEFF}{text}");
    let lines = ["\r\n", "\r"].map(|end| text.replace('\n', end).into_bytes());
    let wide =
        [text, &marked].into_iter().flat_map(|text| [u16::to_le_bytes, u16::to_be_bytes].map(|unit| utf16(text, unit)));
    for bytes in wide.chain(lines).chain([marked.clone().into_bytes()]) {
        folder.write("é é.MJS", bytes);
        assert_eq!(folder.output(&["é é.MJS"]), "%uD83D%uDE00%0A undefined\n");
        assert_eq!(folder.output(&["-e", "import './é é.MJS'; load('é é.MJS')"]).lines().count(), 2);
    }
    folder.write("half.js", b"\xFF\xFE1\0\r\0\0\xD8");
    folder.fails(&["half.js"], 2, &["line 2", "UTF-16"]);
    folder.write("legacy.mjs", b"\r\n\r\n'\xE9'");
    folder.fails(&["-e", "import './legacy.mjs'"], 1, &["line 3", "0xE9"]);
}

fn completions_are_written_for_a_shell(folder: &Folder) {
    assert!(folder.output(&["completions", "bash"]).contains("--sandbox"));
}

#[cfg(feature = "typescript")]
fn typescript_and_jsx_run_and_fail_where_they_were_written(folder: &Folder) {
    folder.write("lib.ts", "export interface Shape {}\nexport enum Side { Left, Right }\nexport class P { constructor(public x: number) {} }");
    folder.write(
        "main.TS",
        "import { Shape, Side, P } from './lib';\nconst s: Shape = new P(Side.Right);\nconsole.log(s)",
    );
    assert_eq!(folder.output(&["main.TS"]), "P { x: 1 }\n");
    folder.write(
        "throws.mts",
        "type A = 1;\n\ninterface B {}\nfunction f<T>(a: T): never { throw new Error('x') }\nf<A>(1)",
    );
    folder.fails(&["throws.mts"], 1, &["throws.mts:4:36)", "throws.mts:5:1", "function f<T>(a: T)"]);
    folder.write("bad.ts", "type A = 1;\nlet a: A = ;");
    folder.fails(&["bad.ts"], 1, &["SyntaxError", "bad.ts:2:12"]);
    folder.write("old.cts", "const a: string = require('path').sep;\nprint(a)");
    assert_eq!(folder.output(&["old.cts"]), "/\n");
    folder.write("node_modules/react/jsx-runtime.js", "exports.jsx = (tag, props) => tag + props.a");
    folder.write("a.tsx", "print(<b a={1 as number} />)");
    folder.write("b.jsx", "/** @jsxRuntime classic @jsx h */\nconst h = (tag) => tag; print(<i />)");
    assert_eq!(folder.output(&["a.tsx"]) + &folder.output(&["b.jsx"]), "b1\ni\n");
}

#[cfg(feature = "typescript")]
fn a_namespace_fails_where_it_was_written(folder: &Folder) {
    let first = "namespace Long { export let fail = () => { throw new Error('x') }; export let none: any; }\n";
    folder.write("call.ts", format!("{first}namespace Long {{\n  fail();\n}}"));
    folder.fails(&["call.ts"], 1, &["call.ts:1:50", "call.ts:3:3"]);
    folder.write("read.ts", format!("{first}namespace Long {{\n  none = [fail, none.missing];\n}}"));
    folder.fails(&["read.ts"], 1, &["read.ts:3:22"]);
    folder.write("arrow.ts", "const a = 1 ? (0) : (): any => 2, b = a ? (a) : c => (): any => 3; null.x;");
    folder.fails(&["arrow.ts"], 1, &["arrow.ts:1:73"]);
}

#[cfg(feature = "typescript")]
fn a_namespace_works_in_every_kind_of_file(folder: &Folder) {
    folder.write(
        "lib.ts",
        "export namespace A { export let a = 1 } export namespace A { a++ }
         export default function f() {} namespace f { export const b = 3 }
         namespace Types { export type T = 0 } export import T = Types.T; export { Types }
         export declare const enum E { C = 4 }",
    );
    folder.write("main.ts", "import f, * as lib from './lib'; print(Object.keys(lib), lib.A.a, f.b, lib.E.C)");
    assert_eq!(folder.output(&["main.ts"]), "A,E,default 2 3 4\n");
    folder.write(
        "chain.ts",
        "import { Types } from './lib'; namespace N { import A = Types; import B = A.T; print(6 as B) }",
    );
    assert_eq!(folder.output(&["chain.ts"]), "6\n");
    folder.write("old.cts", "import type { T } from './lib'; namespace N { export let a = 5 } export = N");
    folder.write("new.cts", "import old = require('./old.cts'); print(old.a)");
    assert_eq!(folder.output(&["new.cts"]), "5\n");
    folder.write("node_modules/react/jsx-runtime.js", "exports.jsx = (tag) => tag");
    folder.write("a.tsx", "namespace N { export let A = 'a', b = { C: 'c' }; print(<A />, <b.C />, <x:y />) }");
    assert_eq!(folder.output(&["a.tsx"]), "a c x:y\n");
    folder.write("warned.tsx", "print(<a key />)");
    folder.fails(&["warned.tsx"], 1, &["SyntaxError", "explicit key value", "warned.tsx:1:10"]);
}

fn an_option_that_cannot_be_honoured_is_refused(folder: &Folder) {
    folder.write("a", "");
    for (call, complaint) in [
        ("fs.readFileSync('a', { buffer: new Uint8Array(1) })", "'options.buffer' is not supported"),
        ("fs.copyFileSync('a', 'b', fs.constants.COPYFILE_FICLONE_FORCE)", "ENOTSUP"),
        ("fs.writeSync(1, 'text', 0)", "ESPIPE"),
    ] {
        folder.fails(&["-e", &format!("import fs from 'fs'; {call}")], 1, &[complaint]);
    }
}

#[cfg(feature = "intl")]
fn the_locale_follows_the_environment_outside_a_sandbox(folder: &Folder) {
    let shown = |flags: &[&str], values: [&str; 3]| {
        let code = "navigator.language + ' ' + new Date(0).toLocaleDateString(undefined, { timeZone: 'UTC' })";
        let variables = ["LC_ALL", "LC_MESSAGES", "LANG"].into_iter().zip(values);
        run(folder.command(&[flags, &["-p", code]].concat()).envs(variables)).success().unwrap()
    };
    assert_eq!(shown(&[], ["", "", "de_DE.UTF-8"]), "de-DE 1.1.1970\n");
    assert_eq!(shown(&[], ["", "ja_JP", "de_DE"]), "ja-JP 1970/1/1\n");
    assert_eq!(shown(&[], ["sr_RS@latin", "ja_JP", "de_DE"]), "sr-Latn-RS 1. 1. 1970.\n");
    for unknown in ["C", "POSIX", "xx_YY", "not a locale"] {
        assert_eq!(shown(&[], [unknown, "", "de_DE"]), "en-US 1/1/1970\n");
    }
    assert_eq!(shown(&["--sandbox"], ["de_DE", "", ""]), "en-US 1/1/1970\n");
}

fn a_time_zone_is_found_or_reported(folder: &Folder) {
    // A database of one zone stands for a system that lacks the others.
    folder.write("zones/Other", "TZif");
    let in_zone = |zone: &str, code: &str| {
        let finished = run(folder.command(&["-p", code]).env("TZ", zone).env("TZDIR", folder.0.join("zones")));
        finished.stdout + &finished.stderr
    };
    let hours = "new Date(0).getHours() + ' ' + new Date(1593604800000).getHours()";
    assert_eq!(in_zone("America/New_York", hours), "19 8\n");
    assert_eq!(in_zone(":Asia/Tokyo", hours), "9 21\n");
    assert_eq!(in_zone("JST-9", hours), "9 21\n");
    let warning = "Warning: The time zone 'Mars/Olympus' is not known, so local time is UTC\n";
    assert_eq!(in_zone("Mars/Olympus", hours), format!("0 12\n{warning}"));
    assert_eq!(in_zone("Mars/Olympus", "new Date(0).getUTCHours()"), "0\n");
    if cfg!(feature = "temporal") {
        let zone_id = "Temporal.Now.timeZoneId()";
        assert_eq!(in_zone("asia/calcutta", zone_id), "Asia/Kolkata\n");
        assert_eq!(in_zone("JST-9", zone_id), "+09:00\n");
        assert_eq!(in_zone("UTC", &format!("{zone_id}; process.env.TZ = 'Asia/Tokyo'; {zone_id}")), "Asia/Tokyo\n");
        let shown = in_zone("UTC", "new Date(0).toTemporalInstant().toZonedDateTimeISO('Asia/Tokyo')");
        assert_eq!(shown, "Temporal.ZonedDateTime <1970-01-01T09:00:00+09:00[Asia/Tokyo]>\n");
    }
}

/// With every descriptor in use, a folder cannot be opened to be emptied. That is a failure that may pass.
fn a_removal_is_tried_again_until_a_limit_stops_it(folder: &Folder) {
    let script = "
        import fs from 'node:fs';
        fs.mkdirSync('full/inner', { recursive: true });
        try { for (;;) fs.openSync('remove.mjs'); } catch {}
        const [maxRetries, retryDelay] = process.argv.slice(2).map(Number);
        try {
            fs.rmSync('full', { recursive: true, maxRetries, retryDelay });
        } catch (error) {
            console.log(error.code);
        }";
    folder.write("remove.mjs", script);
    let run = |arguments: &str| {
        let mut shell = Command::new("sh");
        shell.args(["-c", &format!("ulimit -n 32 && exec \"$0\" {arguments}"), env!("CARGO_BIN_EXE_stampede")]);
        shell.current_dir(&folder.0).output().unwrap()
    };
    assert_eq!(run("remove.mjs 0 1e9").stdout, b"EMFILE\n");
    assert_eq!(run("remove.mjs 3 0").stdout, b"EMFILE\n");
    // The wait before the second try would last for days.
    assert_eq!(run("--timeout 500ms remove.mjs 1 1e9").status.code(), Some(3));
}
