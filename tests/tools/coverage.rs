//! Coverage, and its lcov file.

use std::fs;

use libtest_mimic::Failed;
use stampede::{Engine, FileCoverage, Goal, Script};

use super::{HOSTILE, HOSTILE_PROGRAM, run};
use crate::command::Folder;
use crate::support::checks;

checks! {
    "tools/coverage/";
    lines_are_counted_exactly,
    each_kind_of_branch_has_its_arms,
    what_can_never_run_is_reported,
    lcov_tells_an_unreached_branch_from_an_untaken_one,
    counts_go_on_from_run_to_run,
    every_kind_of_file_has_its_own_lines,
    a_name_stays_text,
}

fn covered(text: &str) -> FileCoverage {
    let mut engine = Engine::builder().measure_coverage().max_instructions(100_000).build();
    run(&mut engine, text).ok();
    engine.coverage().unwrap().remove(0)
}

fn arms(text: &str) -> Vec<Vec<u64>> {
    covered(text).branches.into_iter().map(|branch| branch.arms).collect()
}

/// Each line that ends in a comment must have run as often as that says, and no other may be listed.
fn lines_are_counted_exactly() -> Result<(), Failed> {
    let text = "
        function risky(o) {
            const a = 1; // 10
            o.x; // 10
            return a; // 5
        }
        function* steps() {
            yield 1; // 1
            yield 2; // 0
        }
        class Point { // 1
            x = 0; // 2
        }
        for (let i = 0; i < 10; i++) { // 1
            try { // 10
                risky(i % 2 ? null : {}); // 10
                if (i > 6) // 5
                    continue; // 1
                i ** 2; // 4
            } catch {
                i; // 5
            } finally {
                i; // 10
            }
        }
        steps().next(), new Point, new Point; // 1
        [1, 2, 3].map(n => // 1
            n * 2); // 3
        for (;;); // 1
        unreached(); // 0";
    let expected =
        (1..).zip(text.lines()).filter_map(|(line, code)| Some((line, code.split_once("// ")?.1.parse().ok()?)));
    assert_eq!(covered(text).lines, Vec::from_iter(expected));
    Ok(())
}

fn lcov_tells_an_unreached_branch_from_an_untaken_one() -> Result<(), Failed> {
    let folder = Folder::new("coverage-unreached");
    let body = "(a = 1) {\n a ||= 2;\n switch (a) { case 0: }\n if (a) a++;\n}\n";
    folder.write("a.js", format!("function called{body}function never{body}called(5);"));
    folder.output(&["--coverage", "--coverage-output", "lcov.info", "a.js"]);
    let lcov = fs::read_to_string(folder.0.join("lcov.info"))?;
    let branches = lcov.lines().filter(|line| line.starts_with("BRDA:"));
    let taken: Vec<_> = branches.filter_map(|line| line.rsplit(',').next()).collect();
    assert_eq!(taken.join(" "), "0 0 0 1 0 - - - - -");
    Ok(())
}

fn each_kind_of_branch_has_its_arms() -> Result<(), Failed> {
    let each = |code: &str| arms(&format!("for (const n of [0, 1, 2, 3, 4]) (function (x) {{ {code} }})()"));
    assert_eq!(each("if (n > 2) x = 1"), [[2, 3]]);
    assert_eq!(each("return n > 0 ? 1 : 2"), [[4, 1]]);
    assert_eq!(each("switch (n) { case 0: break; case 1: case 2: break; case 9: default: }"), [[1, 1, 2, 0, 2]]);
    for context in ["{}", "x = {}", "return {}", "x = !({})", "for (let i = 0; {}; ) break"] {
        assert_eq!(each(&context.replace("{}", "n && n > 1 && n > 3")), [[5, 4, 3]], "{context}");
    }
    assert_eq!(each("x = n > 3 || n || 1"), [[5, 4, 1]]);
    assert_eq!(each("x = [1][n] ?? 2"), [[5, 4]]);
    assert_eq!(each("const [y = 1] = n > 1 ? [] : [0]; x = n; x ||= 1"), [vec![3], vec![3, 2], vec![1]]);
    Ok(())
}

fn what_can_never_run_is_reported() -> Result<(), Failed> {
    let text = "
        const DEBUG = false;
        if (DEBUG) (() => 1 ? 2 : 3)();
        const x = DEBUG && 1, y = true ? 1 : 2;
        (function outer() {
            function unused() { return function inner() {} }
            return;
            unused;
        })();
        (function () { function unnamed() {} })";
    assert_eq!(arms(text), [[0, 1], [0, 0], [1, 0], [1, 0]]);
    let file = covered(text);
    let functions: Vec<_> = file.functions.iter().map(|it| (it.name.as_str(), it.line, it.calls)).collect();
    assert_eq!(
        functions,
        [("", 3, 0), ("outer", 5, 1), ("unused", 6, 0), ("inner", 6, 0), ("", 10, 0), ("unnamed", 10, 0)]
    );
    assert!(file.lines.contains(&(6, 0)) && file.lines.contains(&(8, 0)));
    Ok(())
}

fn counts_go_on_from_run_to_run() -> Result<(), Failed> {
    let mut engine = Engine::builder().measure_coverage().build();
    let script = Script::compile("test.js", "eval('1')", Goal::Script)?;
    for _ in 0..150 {
        engine.run(&script).and(run(&mut engine, "eval('1')")).and(engine.eval::<()>("2"))?;
        engine.collect_garbage();
    }
    let files = engine.coverage().unwrap();
    assert_eq!((files.len(), &files[0].lines[..]), (1, &[(1, 300)][..]));
    Ok(())
}

fn every_kind_of_file_has_its_own_lines() -> Result<(), Failed> {
    let folder = Folder::new("coverage-files");
    let typed = "interface A {\n  n: number;\n}\n\nexport function sign(a: A): string {\n  // Types take lines.\n  \
                 if (a.n < 0)\n    return '-';\n\n  return '+';\n}\n";
    folder.write("sign.ts", typed);
    folder.write("old.cjs", "exports.unused = function () {\n  return 1;\n};\n");
    folder.write(
        "main.mjs",
        "import { sign } from './sign.ts';\nimport './old.cjs';\nsign({ n: 1 });\nprocess.exit(4);\nsign();\n",
    );
    let expected = "\
        SF:main.mjs FNF:0 FNH:0 BRF:0 BRH:0 DA:3,1 DA:4,1 DA:5,0 LF:3 LH:2 end_of_record \
        SF:old.cjs FN:1,exports.unused FNDA:0,exports.unused FNF:1 FNH:0 BRF:0 BRH:0 DA:1,1 DA:2,0 LF:2 LH:1 end_of_record \
        SF:sign.ts FN:5,sign FNDA:1,sign FNF:1 FNH:1 BRDA:7,0,0,0 BRDA:7,0,1,1 BRF:2 BRH:1 \
        DA:7,1 DA:8,0 DA:10,1 LF:3 LH:2 end_of_record ";
    folder.output(&["compile", "main.mjs"]);
    for program in ["main.mjs", "main.sbc"] {
        let report = folder.fails(&["--coverage", "--coverage-output", "lcov.info", program], 4, &[]).stderr;
        let rows: Vec<_> = report.lines().map(|row| Vec::from_iter(row.split_whitespace()).join(" ")).collect();
        assert_eq!(rows[3..], ["sign.ts 2/3 66.6% 1/1 100.0% 1/2 50.0% 8", "all files 5/8 62.5% 1/2 50.0% 1/2 50.0%"]);
        let lcov = fs::read_to_string(folder.0.join("lcov.info"))?.replace("TN:\n", "").replace('\n', " ");
        assert_eq!(lcov.replace(&format!("{}/", folder.0.canonicalize()?.display()), ""), expected);
    }
    Ok(())
}

fn a_name_stays_text() -> Result<(), Failed> {
    let folder = Folder::new("coverage-names");
    folder.write("a.js", format!("{HOSTILE_PROGRAM}[() => 1, () => 2]"));
    folder.output(&["--coverage-output=lcov.info", "a.js"]);
    let lcov = fs::read_to_string(folder.0.join("lcov.info"))?;
    let names: Vec<_> = lcov.lines().filter_map(|line| line.strip_prefix("FN:")?.split(',').nth(1)).collect();
    assert_eq!(names, [HOSTILE, "a;b\u{201A}\\n\\u{1b}[2J\"\u{FFFD} 1", "<anonymous>", "<anonymous>#4"]);
    Ok(())
}
