//! `--strict-types`, and imports of text and bytes.

use libtest_mimic::Trial;

use super::Folder;

trials! {
    #[cfg(feature = "typescript")]
    annotations_are_checked,
    #[cfg(feature = "typescript")]
    a_failed_check_is_placed_as_written,
    #[cfg(feature = "typescript")]
    checks_follow_the_tsconfig,
    #[cfg(feature = "typescript")]
    stored_code_remembers_strict_types,
    #[cfg(feature = "typescript")]
    the_optimiser_drops_checks_that_it_has_proved,
    #[cfg(feature = "typescript")]
    legacy_decorators_leave_strings_alone,
    text_and_bytes_go_into_a_bytecode_file,
    the_sandbox_imports_no_file_as_text,
}

#[cfg(feature = "typescript")]
fn annotations_are_checked(folder: &Folder) {
    folder.write("harness.js", include_str!("../js/harness.js"));
    folder.write("a.ts", include_str!("strict-types.ts"));
    for flag in ["--opt=1", "--opt=2", "--no-specialize", "--gc-stress=20", "--module"] {
        folder.output(&["--strict-types", flag, "-I", "harness.js", "a.ts"]);
    }
}

#[cfg(feature = "typescript")]
const WRONG: &str = "interface Unused {}\n\nconst n: number = JSON.parse('true');\nconsole.log(n);";

#[cfg(feature = "typescript")]
fn a_failed_check_is_placed_as_written(folder: &Folder) {
    folder.write("a.ts", WRONG);
    folder.write("b.cts", WRONG);
    folder.write("imports.mjs", "import './a.ts'");
    folder.write("requires.js", "require('./b.cts')");
    for (program, place) in [("a.ts", "a.ts:3:7"), ("imports.mjs", "a.ts:3:7"), ("requires.js", "b.cts:3:7")] {
        assert_eq!(folder.output(&[program]), "true\n");
        folder.fails(&["--strict-types", program], 1, &["TypeError: The variable 'n' must be of type number", place]);
    }
}

#[cfg(feature = "typescript")]
fn checks_follow_the_tsconfig(folder: &Folder) {
    let options = r#"{ "target": "ES2020", "strict": false, "experimentalDecorators": true }"#;
    folder.write("tsconfig.json", format!(r#"{{ "compilerOptions": {options} }}"#));
    let class = "@((it) => it) class A { x: number = null; y: string; set(it) { this.y = it; } }";
    folder.write("a.ts", format!("{class} const a: A = new A(); a.set('y'); print(a.x, a.y); a.x = 'x' as any;"));
    assert_eq!(folder.fails(&["--strict-types", "a.ts"], 1, &["field 'A.x'"]).stdout, "null y\n");
}

#[cfg(feature = "typescript")]
fn stored_code_remembers_strict_types(folder: &Folder) {
    folder.write("a.ts", WRONG);
    folder.write("b.cts", WRONG);
    folder.write("imports.mjs", "import './a.ts'");
    for program in ["a.ts", "b.cts", "imports.mjs"] {
        folder.output(&["compile", "--strict-types", program, "-o", "strict.sbc"]);
        folder.fails(&["strict.sbc"], 1, &["variable 'n'"]);
    }
    folder.output(&["compile", "a.ts"]);
    folder.fails(&["--strict-types", "a.sbc"], 2, &["compiled without --strict-types"]);
    for _ in 0..2 {
        assert_eq!(folder.output(&["--cache-dir", "cache", "a.ts"]), "true\n");
        folder.fails(&["--cache-dir", "cache", "--strict-types", "a.ts"], 1, &["variable 'n'"]);
    }
}

#[cfg(feature = "typescript")]
fn the_optimiser_drops_checks_that_it_has_proved(folder: &Folder) {
    folder.write("a.ts", "function f(a: string): string { const b: string = a; return b; }");
    let checks = |flags: &[&str]| folder.output(&[&["dump", "a.ts"], flags].concat()).matches("CheckType").count();
    assert_eq!(checks(&[]), 0);
    assert_eq!(checks(&["--strict-types"]), 3);
    assert_eq!(checks(&["--strict-types", "--stage", "optimized"]), 1);
    assert!(folder.output(&["dump", "--strict-types", "a.ts"]).contains("<parameter 'a': string>"));
}

#[cfg(feature = "typescript")]
fn legacy_decorators_leave_strings_alone(folder: &Folder) {
    folder.write("tsconfig.json", r#"{ "compilerOptions": { "experimentalDecorators": true } }"#);
    folder.write("a.ts", "@((it) => print(it.name)) class A {} print('babelHelpers.decorate');");
    assert_eq!(folder.output(&["a.ts"]), "A\nbabelHelpers.decorate\n");
}

const IMPORTS: &str = "import text from './data' with { type: 'text' };
    import bytes from './data' with { type: 'bytes' };
    print(escape(text), bytes.join());";

fn text_and_bytes_go_into_a_bytecode_file(folder: &Folder) {
    folder.write("a.mjs", IMPORTS);
    folder.write("data", b"\xEF\xBB\xBFa\xFF");
    let expected = "a%uFFFD 239,187,191,97,255\n";
    assert_eq!(folder.output(&["a.mjs"]), expected);
    folder.output(&["compile", "a.mjs"]);
    std::fs::remove_file(folder.0.join("data")).unwrap();
    assert_eq!(folder.output(&["a.sbc"]), expected);
}

fn the_sandbox_imports_no_file_as_text(folder: &Folder) {
    folder.write("a.mjs", IMPORTS);
    folder.write("data", "secret");
    folder.fails(&["--sandbox", "a.mjs"], 1, &["the sandbox allows no file to be read"]);
}
