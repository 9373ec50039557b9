//! Programs about local variables, whose types and ranges the optimiser can work out: numbers at the edges of int32,
//! in loops, `try`, generators and closures. The completion value is a log of all that the program saw, with the order
//! of its conversions and the message and place of each error.

use super::grammar::{Generator, Grammar};

const PRELUDE: &str = r"
var log = [];
const see = v => (log.push(typeof v == 'object' ? 'object' : Object.is(v, -0) ? '-0' : typeof v + String(v).slice(0, 30)), v);
const caught = error => error?.stack ? log.push(error.stack) : see(error);
const small = v => typeof v == 'string' ? v.slice(0, 9) : typeof v == 'bigint' ? v % 99n : v;
const fail = v => { if (v) throw v };
const values = [0, 3, -1, 2147483647, -2147483648, 0.5, -0, NaN, '7', true, null, undefined, 5n, { valueOf: () => see(2) }];
";

#[rustfmt::skip]
const GRAMMAR: &Grammar = &[
    ('v', &["a", "b", "c", "d", "e", "c", "d", "held"], 8),
    ('c', &[
        "0", "1", "-1", "2", "3", "7", "31", "32", "255", "65535", "1073741824", "2147483646", "2147483647",
        "-2147483648", "4294967295", "9007199254740991", "0.5", "-0",
    ], 18),
    ('o', &["+", "+", "+", "-", "-", "*", "*", "/", "%", "&", "&", "|", "^", "<<", ">>", ">>>"], 16),
    ('r', &["<", "<", "<=", ">", ">=", "==", "===", "!=="], 8),
    ('k', &["true", "false", "null", "undefined", "'x'", "''", "NaN", "1n"], 8),
    ('t', &[
        "§v", "§v §r §c", "§v §r §v", "§e §r §e", "!(§t)", "(§t) && (§t)", "(§t) || (§t)", "§e", "§v == null",
        "§v === §k", "typeof §v == 'number'", "typeof §v != 'string'",
    ], 3),
    ('e', &[
        "§v", "§v", "§v", "(§c)", "(§c)", "(§v | 0)", "(§v & §c)", "(§v >>> 0)", "(§v >> §c)", "(§e §o §e)", "(§e §o §e)",
        "(§e §o §e)", "(§e §o §c)", "((§e + §e) | 0)", "((§e - §e + §e) §o §c)", "(- §e)", "(~§e)", "(+ §e)", "(§v++)",
        "(§v--)", "(++§v)", "(§v = §e | 0)", "(§v = §v)", "(§t ? §e : §e)", "(§e && §e)", "(§e || §e)", "(§e ?? §e)", "(§t)",
        "§k", "see(§e)", "small(§e, §v, §v)", "[§v, §e][§e & 1]", "(() => held)()", "(late, 1)", "§f",
    ], 9),
    ('s', &[
        "see(§e);", "see(§v);", "§v = §c;", "§v = §v;", "§v = §e | 0;", "§v = §e & §c;", "§v = small(§e);", "§v = - §e;",
        "§v++;", "§v = §k;", "fail(§t);", "§s §s", "§s §s §s", "if (§t) { §s }", "if (§t) { §s } else { §s }",
        "if (§t) return §e;", "{ const t = §v; §s §v = t; }", "{ let t = §t; if (t) { §s } }", "[c, d] = [d, c];",
        "for (let i = 0; i < 3; i++) { §v = i §o §c; §s }", "for (let i = 2147483645; i <= 2147483648; i++) { see(i + 1); §s }",
        "for (let i = 2; i >= -1; i--) { if (§t) continue; see(i * §c); §s }",
        "for (let i = §v & 3, n = §v & 7; i < n; i += 2) { §s see(i << §c); if (§t) break; }",
        "{ let n = 3; for (;;) { if (!n--) break; §s } }", "{ let n = 0; do { §s } while (++n < 2 && (§t)); }",
        "for (const item of [§e, §c]) { §v = small(item); §s }", "for (let i = 0; i < 2; i++) { §s see((() => i)()); }",
        "try { §s §s } catch (error) { caught(error); see(§v); §s }", "try { §s fail(§t); §s } catch { §s } finally { §s }",
        "for (let i = 0; i < 2; i++) try { §s if (§t) continue; if (§t) break; §s } finally { §s }",
        "switch (§e) { case 0: §s case 1: §s break; case 2: case 3: §s break; default: §s }",
        "switch (§v & 1) { case 0: let y = §e; §s case 1: see(y); y = §c; see(y); }",
        "(() => { try { see(late); } catch { held = 1; } see(late §o late); })();", "«§v = small(yield §e);»",
        "try { «§v = yield §v;» §s } finally { see(§v); }",
    ], 11),
];

pub fn generate(seed: u64) -> String {
    let (mut generator, mut program) = (Generator::new(GRAMMAR, seed), PRELUDE.to_owned());
    for (index, star) in ["", "", "*"].into_iter().enumerate() {
        let start = generator.expand("var c = §c, d, e = 1; let held = §c; if (b) §v = §e;", 0);
        let [first, second] = ["try { §s §s } catch (error) { caught(error) }", "§s §s see(c); return §e;"];
        let body = generator.expand(&format!("  {first}\n  let late = §c;\n  {second}"), 4);
        // What is in «» is only for a generator.
        let parts = body.split(['«', '»']).enumerate().filter(|(place, _)| place % 2 == 0 || star == "*");
        let body: String = parts.map(|(_, part)| part).collect();
        program += &format!("function{star} f{index}(a, b) {{\n  {start}\n{body}\n}}\n");
        generator.calls = vec!["(log.length < 300 && small(f0(§v, §c)))".to_owned()];
    }
    program
        + &format!(
            "const drive = (a, b) => {{ const it = f2(a, b); see(it.next().value); see(it.next(b).value);
                see(it[a ? 'return' : 'throw'](4).value); return it.next(a).value }};
            for (let n = 0; n < 6; n++) for (const f of [f0, f1, drive])
                try {{ see(f(values[({} + n * 5) % 14], values[n * 3 % 14])) }} catch (error) {{ caught(error) }}
            log.join('\\n')",
            generator.random.usize(..14)
        )
}
