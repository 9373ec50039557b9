//! How a program is found and given `require`, TypeScript projects, reports of errors, and the ways to run.

use std::io::{BufRead, BufReader};
use std::process::Stdio;

use libtest_mimic::Trial;

use super::Folder;
use crate::support::{TIME_LIMIT, run, run_with};

trials! {
    a_script_has_require_and_keeps_its_meaning,
    a_folder_or_a_name_without_its_extension_is_run,
    the_loaders_keep_to_the_sandbox,
    a_report_names_the_file_and_line_of_what_failed_to_load,
    a_report_has_properties_and_no_invented_frames,
    #[cfg(feature = "typescript")]
    tsconfig_is_followed,
    #[cfg(feature = "typescript")]
    typescript_mixes_commonjs_with_modules,
    #[cfg(feature = "typescript")]
    the_repl_takes_typescript_and_keeps_variables_live,
    flags_check_preload_and_set_variables,
    profiles_and_coverage_are_of_the_program,
    the_debugger_knows_functions_conditions_and_uncaught_errors,
    tests_are_found_and_run_together,
    a_watched_program_runs_again,
}

fn typed(folder: &Folder, arguments: &[&str], input: &str) -> String {
    let finished = run_with(&mut folder.command(arguments), input, TIME_LIMIT);
    finished.stdout + &finished.stderr
}

#[track_caller]
fn assert_has(text: &str, parts: &[&str]) {
    assert!(parts.iter().all(|part| text.contains(part)), "{parts:?} are not all in {text}");
}

fn a_script_has_require_and_keeps_its_meaning(folder: &Folder) {
    folder.write("lib.js", "exports.main = require.main.id; exports.kind = typeof crypto.randomUUID");
    for (code, expected) in [
        ("var a = 1; if (typeof exports == 'undefined') this.b = 2; print(this.a, b, typeof module)", "1 2 undefined"),
        ("print(typeof require, require('path').sep, typeof require, 'require' in this)", "undefined / function false"),
        ("print(typeof require !== 'undefined' && require.main === module)", "true"),
        ("print(typeof module == 'object' && module == require.main, module.parent)", "true null"),
        (
            "var module = 1; const require = 2; function exports() {} print(module, require, exports.name)",
            "1 2 exports",
        ),
        ("'use strict'; exports = module.exports = 3; print(exports, __filename.slice(__dirname.length))", "3 /a.js"),
        ("const crypto = require('./lib'); print(crypto.main, crypto.kind)", ". function"),
        ("print(require.main === module); return; print(0)", "true"),
        ("exports = {}; print(typeof module, typeof this.exports)", "undefined object"),
        ("print(eval('typeof require'), eval('require').name)", "undefined require"),
    ] {
        folder.write("a.js", code);
        assert_eq!(folder.output(&["--gc-stress=5", "a.js"]).trim_end(), expected, "{code}");
    }
    assert_eq!(folder.output(&["-p", "require('path').sep"]), "/\n");
    assert_eq!(typed(folder, &[], "print(require('path').sep, module.id)"), "/ <stdin>\n");
    folder.write("main.js", "print(require.main === module)");
    folder.output(&["compile", "main.js"]);
    assert_eq!(folder.output(&["main.sbc"]), "true\n");
}

fn a_folder_or_a_name_without_its_extension_is_run(folder: &Folder) {
    folder.write("package.json", r#"{ "main": "bin/start" }"#);
    folder.write("bin/start.js", "print(require.main === module, scriptArgs[1])");
    folder.write("tool/index.js", "print(import.meta.main)");
    assert_eq!(folder.output(&[".", "x"]) + &folder.output(&["bin/start", "y"]), "true x\ntrue y\n");
    assert_eq!(folder.output(&["tool"]), "true\n");
    folder.fails(&["bin"], 2, &["index.js"]);
}

fn the_loaders_keep_to_the_sandbox(folder: &Folder) {
    folder.write("outside.json", "1");
    folder.write("outside.mjs", "export default 1");
    folder.write(
        "box/main.js",
        "const outside = __dirname + '/../outside';
         module.paths.push(__dirname + '/..');
         for (const work of [
             () => require.extensions['.json'](module, outside + '.json'),
             () => require.extensions['.js'](module, outside + '.mjs'),
             () => module._compile('export default 1', outside + '.mjs'),
             () => new module.constructor().load(outside + '.json'),
             () => require('outside.json'),
         ]) try { work(); print('out') } catch {}
         import(outside + '.mjs?a').then(() => print('out'), () => print('kept'))",
    );
    assert_eq!(folder.output(&["--sandbox", "box/main.js"]), "kept\n");
}

fn a_report_names_the_file_and_line_of_what_failed_to_load(folder: &Folder) {
    folder.write("bad.json", "{\n  \"a\": 1,\n  oops\n}");
    folder.fails(&["-e", "require('./bad.json')"], 1, &["bad.json:3\n  oops\n  ^"]);
    folder.fails(&["-e", "import a from './bad.json' with { type: 'json' }"], 1, &["bad.json:3\n  oops\n  ^"]);
    folder.fails(&["-e", "import a from './bad.json'"], 1, &["with { type: \"json\" }"]);
    folder.write("a.mjs", "// 'none'\nimport 'none';");
    folder.fails(&["a.mjs"], 1, &["a.mjs:2\nimport 'none';\n       ^", "code: 'ERR_MODULE_NOT_FOUND'"]);
    folder.write("p/package.json", "{\n  \"type\": module\n}");
    folder.write("p/a.js", "");
    folder.fails(&["p/a.js"], 2, &["package.json:2:"]);
    folder.fails(&["-e", "require('./p/a.js')"], 1, &["package.json:2:", "ERR_INVALID_PACKAGE_CONFIG"]);
}

fn a_report_has_properties_and_no_invented_frames(folder: &Folder) {
    folder.write("a.cjs", "require('./b.js')");
    folder.write("b.js", "throw Object.assign(new AggregateError([new TypeError('one'), 2], 'all'), { code: 'E' })");
    let report =
        folder.fails(&["a.cjs"], 1, &[" {\n  code: 'E'\n}", "errors[0]: TypeError: one", "errors[1]: 2"]).stderr;
    let own = report.split("errors[0]").next().unwrap();
    assert_eq!(own.matches("\n    at ").count(), 2, "{report}");
    folder.write("d.mjs", "async function f() { await 0;\nnull.x }\nawait f()");
    folder.fails(&["d.mjs"], 1, &["d.mjs:2\nnull.x", "at async "]);
    folder.write("c.js", "\nrequire('vm').isContext(1)");
    folder.fails(&["c.js"], 1, &["c.js:2\nrequire('vm')"]);
}

#[cfg(feature = "typescript")]
fn tsconfig_is_followed(folder: &Folder) {
    folder.write("base.json", r#"{ "compilerOptions": { "baseUrl": "src", "paths": { "@/*": ["lib/*"] } } }"#);
    let options = r#""jsx": "react", "jsxFactory": "h", "experimentalDecorators": true, "target": "es2020","#;
    folder.write(
        "tsconfig.json",
        format!("// Comment\n{{ \"extends\": \"./base.json\", \"compilerOptions\": {{ {options} }} }}"),
    );
    folder.write("src/lib/h.ts", "export const h = (tag: string) => tag");
    folder.write("src/view.tsx", "import { h } from '@/h'; export default <b />");
    folder.write(
        "src/main.ts",
        "import view from 'view';
         const log = (...given: any[]) => { print(given[1], typeof given[2]) };
         @log class A { @log unset: number; set = 1; @log method(@log a: number) {} }
         print(view, Object.keys(new A), require('@/h').h('i'));",
    );
    let expected = "unset undefined\nmethod number\nmethod object\nundefined undefined\nb set i\n";
    assert_eq!(folder.output(&["src/main.ts"]), expected);
    folder.write("tsconfig.json", "{\n\n nope }");
    folder.fails(&["src/main.ts"], 2, &["tsconfig.json:3:"]);
}

#[cfg(feature = "typescript")]
fn typescript_mixes_commonjs_with_modules(folder: &Folder) {
    folder.write("types.ts", "export interface A {} export type B = 1; export const c = 1");
    folder.write("all.ts", "export { A, c } from './types'; import { B } from './types'; export { B }");
    folder.write(
        "old.cts",
        "import { c } from './all'; export const d = c + 1; export const e = typeof __dirname.length",
    );
    folder.write("whole.cts", "import { d } from './old.cjs'; export = [d]");
    folder.write(
        "main.ts",
        "import path = require('path'); import whole = require('./whole.cjs'); import * as all from './all';
         print(path.sep, whole, Object.keys(all), require('./old.cts').e)",
    );
    assert_eq!(folder.output(&["main.ts"]), "/ 2 c number\n");
    folder.write("wrong.ts", "import { A } from './all'; print(A)");
    folder.fails(&["wrong.ts"], 1, &["does not provide an export named 'A'"]);
}

#[cfg(feature = "typescript")]
fn the_repl_takes_typescript_and_keeps_variables_live(folder: &Folder) {
    folder.write("more.js", "var loaded = 'from' + 'file'");
    let input = "let n = await 1, { m } = { m: 2 }; function bump() { return ++n }\nbump(); n += 100; bump() + m\n\
                 const t: number = await 20; enum E { A = 300 }\ninterface I {\n}\n(t as number) + E.A\n\
                 .load more.js\nloaded\nawait require('path').join('x', 'y')\nseen\n.help\n";
    assert_has(
        &typed(folder, &["-i", "-e", "var seen = 4321"], input),
        &["105", "320", "'fromfile'", "'x/y'", "4321", ".load"],
    );
}

fn flags_check_preload_and_set_variables(folder: &Folder) {
    assert_eq!(folder.output(&["-v"]), folder.output(&["-V"]));
    assert_has(&folder.output(&["--help"]), &["Limits:", "Examples:"]);
    assert_has(&folder.output(&["info"]), &["target: ", "features: cli"]);
    assert_eq!(folder.output(&["-p", "await 1"]), "1\n");
    folder.write("good.cjs", "print(1); return");
    folder.write("bad.cjs", "\nlet let");
    assert_eq!(folder.output(&["--check", "good.cjs"]), "");
    folder.fails(&["-c", "bad.cjs"], 1, &["bad.cjs:2"]);
    assert_eq!(folder.output(&["-r", "./good.cjs", "-p", "2"]), "1\n2\n");
    assert_has(&typed(folder, &["dump", "-"], "\nprint(1)"), &["// 2: print(1)\n"]);
    folder.write(".env", "# A=0\nexport A = one # two\nB=\"x\\ny\"\nC='1\n2'\nD=file\nnothing\n=\n");
    let arguments = ["--env-file", ".env", "-p", "JSON.stringify([...'ABCD'].map((name) => process.env[name]))"];
    let printed = run(folder.command(&arguments).env("D", "set")).success().unwrap();
    assert_eq!(printed, "[\"one\",\"x\\ny\",\"1\\n2\",\"set\"]\n");
}

fn profiles_and_coverage_are_of_the_program(folder: &Folder) {
    folder.write("node_modules/p/index.js", "exports.a = 1");
    folder.write("app.js", "require('p'); print(scriptArgs.length, [1].map(String))");
    assert_has(&typed(folder, &["--profile", "app.js"], ""), &["calls"]);
    assert_has(&typed(folder, &["--profile", "opcodes", "app.js"], ""), &["opcode"]);
    assert_eq!(typed(folder, &["app.js", "--profile", "all"], ""), "3 1\n");
    folder.output(&["--profile-output", "a.svg", "app.js"]);
    assert_has(&std::fs::read_to_string(folder.0.join("a.svg")).unwrap(), &[">app.js</text>", "rgb(245,", "rgb(110,"]);
    assert!(!typed(folder, &["--coverage", "app.js"], "").contains("node_modules"));
    assert_has(&typed(folder, &["--coverage", "--coverage-node-modules", "app.js"], ""), &["node_modules/p"]);
}

fn the_debugger_knows_functions_conditions_and_uncaught_errors(folder: &Folder) {
    folder
        .write("a.js", "function f(n) {\n  if (n) throw new Error('at ' + n);\n}\nf(0);\ntry { f(1) } catch {}\nf(2);");
    let session = typed(folder, &["debug", "a.js"], "break f if missing\nc\ndelete\nc\nprint n * 111\nc\n");
    assert_has(&session, &["threw ReferenceError: missing", "Breakpoint 1, f (a.js:2)", "Uncaught Error: at 2", "222"]);
}

fn tests_are_found_and_run_together(folder: &Folder) {
    let passing =
        |name: &str| format!("require('node:test')('{name}', () => require('{}/lib.js').f())", folder.0.display());
    folder.write("lib.js", "exports.f = () => 1");
    for name in ["a.test.js", "deep/b_test.cjs", "test/c.js", "test-d.js"] {
        folder.write(name, passing(&format!("ran {name}")));
    }
    for name in ["node_modules/p/e.test.js", ".hidden/f.test.js", "contest.js"] {
        folder.write(name, "throw new Error('not a test')");
    }
    assert_eq!(folder.output(&["--test"]).matches("ran ").count(), 4);
    assert_eq!(folder.output(&["--test", "test", "**/?_test.{js,cjs}"]).matches("ran ").count(), 2);
    assert_has(&typed(folder, &["--test", "--coverage"], ""), &["\nlib.js "]);
    folder.fails(&["--test", "contest.js"], 1, &[]);
    folder.fails(&["--test", "none"], 2, &["cannot find any tests"]);
}

fn a_watched_program_runs_again(folder: &Folder) {
    folder.write("a.js", "print(require('./b.json'))");
    folder.write("b.json", "1");
    let mut command = folder.command(&["--watch", "a.js"]);
    let mut child = command.env("TMPDIR", &folder.0).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    let mut output = BufReader::new(child.stdout.take().unwrap()).lines();
    let mut notices = BufReader::new(child.stderr.take().unwrap()).lines();
    let first = output.next();
    notices.next();
    folder.write("b.json", "22");
    let second = output.next();
    child.kill().unwrap();
    child.wait().unwrap();
    assert_eq!([first, second].map(|line| line.unwrap().unwrap()), ["1", "22"]);
}
