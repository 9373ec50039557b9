//! The compiler's output is held by snapshots: each `NAME.js` in `tests/snapshots/bytecode` must disassemble to
//! `NAME.txt`. Run with `UPDATE_SNAPSHOTS=1` to write them anew.

use std::fs;
use std::path::Path;

use super::*;
use crate::bytecode::{Opcode, disassemble};

fn script(text: &str) -> Result<Arc<Function>, SyntaxError> {
    compile_script(Arc::new(Source::new("test", text)))
}

/// The disassembly of `function` and of all that are nested in it.
fn listing(function: Arc<Function>) -> String {
    let (mut pending, mut listings) = (vec![function], Vec::new());
    while let Some(function) = pending.pop() {
        let body = body_of(&function).unwrap();
        listings.push(disassemble(&function, body));
        pending.extend(body.functions.iter().rev().cloned());
    }
    listings.join("\n")
}

#[test]
fn disassembly_matches_the_snapshots() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/snapshots/bytecode");
    for path in fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()) {
        if path.extension().is_some_and(|extension| extension == "js") {
            let actual = listing(script(&fs::read_to_string(&path).unwrap()).unwrap());
            if std::env::var_os("UPDATE_SNAPSHOTS").is_some() {
                fs::write(path.with_extension("txt"), &actual).unwrap();
            }
            assert_eq!(actual, fs::read_to_string(path.with_extension("txt")).unwrap(), "{}", path.display());
        }
    }
}

#[test]
fn stored_functions_can_be_shared_between_threads() {
    fn shareable<T: Send + Sync>() {}
    shareable::<Function>();
    shareable::<StoredModule>();
}

#[test]
fn only_functions_that_are_called_at_once_are_compiled_at_once() {
    let top = script("function later() {} (function now() {})()").unwrap();
    let compiled: Vec<_> = body_of(&top).unwrap().functions.iter().map(|it| it.body.get().is_some()).collect();
    assert_eq!(compiled, [false, true]);
}

#[test]
fn inner_functions_may_be_analysed_out_of_source_order() {
    listing(script("function f() { var { a = function () { return 1; } } = function () { return 2; }; }").unwrap());
}

#[test]
fn early_errors_are_reported_at_their_place() {
    let cases = [
        ("let a; { var a; }", "a; }"),
        ("class A { m() { this.#b; } }", "#b"),
        ("function f() { super.x; }", "super"),
        ("a: { while (1) continue a; }", "a; }"),
        ("'use strict'; 010", "010"),
        ("'use strict'; f() = 1", "f()"),
        ("x = /(/", "/(/"),
    ];
    for (text, culprit) in cases {
        assert_eq!(script(text).unwrap_err().offset as usize, text.find(culprit).unwrap(), "{text}");
    }
}

#[test]
fn a_dynamic_function_cannot_be_closed_from_within() {
    let compiles = |parameters: &str, body: &str| {
        compile_dynamic_function(None, Chars::Latin1(parameters.as_bytes()), Chars::Latin1(body.as_bytes()), None, None)
            .is_ok()
    };
    assert!(compiles("a, b // both", "return a // one"));
    assert!(!compiles("/*", "*/) {"));
    assert!(!compiles("", "} function other() {"));
}

#[test]
fn a_call_knows_its_place_and_its_callee() {
    let top = script("var user;\n  user.save(1)").unwrap();
    let body = body_of(&top).unwrap();
    let call = body.instructions().position(|(_, instr)| instr.opcode == Opcode::Call).unwrap() as u32;
    assert_eq!(top.source.line_and_column(body.position(call).unwrap()), (2, 8));
    assert_eq!(top.source.slice(body.subject(call).unwrap()).to_string(), "user.save");
}

#[test]
fn deep_nesting_and_long_chains_compile() {
    for (open, close) in
        [("(", ")"), ("[", "]"), ("f(", ")"), ("{", "}"), ("!", ""), ("x=>", ""), ("(function(){", "})()")]
    {
        listing(script(&format!("{}x{}", open.repeat(1000), close.repeat(1000))).unwrap());
    }
    for link in ["+x", "||x", ".x", ".x()", ",x", "?x:x", ";if(x);else x"] {
        script(&format!("x{}", link.repeat(100_000))).unwrap();
    }
}

#[test]
fn absurd_nesting_is_an_error() {
    for open in ["(", "[", "{", "`${", "!"] {
        assert!(script(&format!("{}x", open.repeat(1_000_000))).is_err(), "{open}");
    }
    script(&format!("'{}'", "(".repeat(100_000))).unwrap();
}

#[test]
fn a_source_has_a_greatest_length() {
    assert!(syntax::check_length((1 << 31) - 1).is_ok());
    assert!(syntax::check_length(1 << 31).is_err());
}

#[test]
fn a_class_member_has_no_typescript_modifier() {
    for member in ["public x", "private m() {}", "readonly x", "declare x", "override m() {}", "abstract x", "x?"] {
        assert!(script(&format!("class A {{ {member} }}")).is_err(), "{member}");
    }
    script("class A { public\n x; readonly() {} declare = 1; static override }").unwrap();
}

#[test]
fn huge_functions_fit_in_a_frame() {
    let names: Vec<_> = (0..70_000).map(|index| format!("v{index}")).collect();
    let list = names.join(",");
    listing(script(&format!("function f() {{ var {list}; return g({list}) + [{list}]; }}")).unwrap());
}

/// A source that is long enough for an outline, in which each `§` makes the body around it worth leaving out.
fn long_source(code: &str) -> Arc<Source> {
    let code = code.replace('§', &format!("; /* {} */", "}".repeat(200)));
    Arc::new(Source::new("test", format!("{code}\n// {}", " ".repeat(300_000))))
}

fn compile_to(extent: Extent, source: &Arc<Source>) -> Result<String, SyntaxError> {
    compile(Arc::clone(source), Goal::Script, extent, None, |unit, program| unit.program(program)).map(listing)
}

#[test]
fn an_outline_compiles_to_the_same_code() {
    for code in [
        r"let a; (function () { return /[/}]'/.test(`}${{ a }.a}{`) / '\'}' § })()",
        "function f(g = function () { return f § }) { var b; { function h() {} } return () => eval('b') + h § }",
        "async function* f() { yield await 1 § } var g = async () => { await this § }",
        "class A extends B { #x; constructor() { super(); this.#x = new.target § } m() { return super.m() § } }",
        "class A extends f() { m() { § } } function g() { § }",
        "function f() { /* strict */ 'use strict'; return function () { return this § } }",
    ] {
        let source = long_source(code);
        let skim = Skim::of(&source.text, Dialect::Plain).expect(code);
        let arena = Outline::arena_for(&source, &skim).unwrap().expect(code);
        let (program, outline) = Outline::parse(&arena, &source, &skim, Context::empty()).expect(code);
        analysis::analyze(&program, &outline, &source, Goal::Script, None).expect(code);
        assert_eq!(compile_to(Extent::Outline, &source), compile_to(Extent::Whole, &source), "{code}");
    }
}

#[test]
fn a_source_that_defeats_the_outline_is_parsed_whole() {
    for (code, is_valid) in [
        ("function f() { if (f) /}/.test(f) § }", true),
        ("function f() { if (f) /{/.test(f) § } function g() { if (g) /}/.test(g) § }", true),
        ("if (f) /'/; 'function f() { § }'", true),
        ("function f() { f() = 1 § }", true),
        ("function f() { return 1 + § }", false),
        ("function f(a) { let a § }", false),
        ("function f() { super.x § }", false),
        ("'use strict'; function f() { with (f); § }", false),
        ("() => { new.target § }", false),
        ("class A { m() { this.#x § } }", false),
        ("class A { x = () => { arguments § } }", false),
        ("function eval() {\u{a0}'use strict' § }", false),
    ] {
        let source = long_source(code);
        let whole = compile_to(Extent::Whole, &source);
        assert_eq!(whole.is_ok(), is_valid, "{code}");
        assert_eq!(compile_to(Extent::Outline, &source), whole, "{code}");
    }
}
