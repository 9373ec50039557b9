//! Programs about objects. Each calls a few functions many times, with values and prototypes that change,
//! so that caches fill and then miss. Its completion value is a log of all that it saw.
//!
//! Every program ends: loops are counted, a function calls only those before it, and what is stored is kept small.

use super::grammar::{Generator, Grammar};

const PRELUDE: &str = r"
var log = [], global = 1;
const show = v => typeof v == 'function' ? 'function' : Array.isArray(v) ? `array ${v.length}`
    : Object(v) === v ? `{${Object.keys(v).slice(0, 6)}}` : Object.is(v, -0) ? '-0' : typeof v + String(v).slice(0, 40);
const see = v => (log.length < 4000 && log.push(show(v)), v);
const small = v => typeof v == 'string' ? v.slice(0, 40) : typeof v == 'bigint' ? v % 1000n : v;
class Base { x = 1; #own = 2; get y() { return this.#own } set y(v) { this.#own = small(v) } m(v) { return v } }
class Derived extends Base { constructor(v) { super(); this.z = small(v) } m(v) { return [super.m(v)] } }
function Old(v) { this.x = small(v); if (v) this.y = 0.5 }
Old.prototype.m = function () { return this.x };
const parent = { z: 3, m() { return 4 } };
const objects = [
    new Base, new Derived(1), new Old(0), new Old(1), { x: 1, y: 2 }, { y: 'a', x: 2.5 }, { __proto__: parent },
    [1, 2, 3], [1.5, , 'b', , ], new Int8Array(4), new Float64Array(4), { valueOf: () => see(7) },
    new Proxy({ x: 1 }, {}), (function () { return arguments })(1, 2),
];
objects[7].toString = objects[8].toString = () => 'list';
const values = [0, 1, -1, 2147483647, -2147483648, 0.5, -0, NaN, '', '3', 'x', true, null, undefined, 5n, ...objects];
";

const GRAMMAR: &Grammar = &[
    ('v', &["a", "b", "c", "global"], 4),
    ('k', &["x", "y", "z", "m"], 4),
    ('i', &["0", "1", "3", "6", "-1", "1.5", "'x'", "n % 5", "n & 1", "(§v) & 7"], 10),
    ('o', &["o", "o", "this", "objects[n % 14]", "objects[7]", "objects[8]", "objects[(n >> 3) % 14]"], 7),
    (
        'b',
        &[
            "+", "+", "-", "*", "/", "%", "&", "|", "^", ">>", ">>>", "<", "<=", ">", "==", "===", "!==", "&&", "||",
            "??",
        ],
        20,
    ),
    ('p', &["parent", "Base.prototype", "Derived.prototype", "Old.prototype", "§o"], 5),
    (
        'e',
        &[
            "§v",
            "§v",
            "n",
            "n",
            "1",
            "0",
            "-7",
            "2147483647",
            "0.25",
            "'x'",
            "§o.§k",
            "§o[§i]",
            "values[n % 29]",
            "(§e §b §e)",
            "(§e §b §e)",
            "(§e §b §e)",
            "(§v §b 3)",
            "(§e << 3)",
            "(-§v)",
            "(~§e)",
            "(!§e)",
            "(typeof §e)",
            "(§v++)",
            "(--§v)",
            "(§v = small(§e))",
            "(§e ? §e : §e)",
            "see(§e)",
            "§f",
            "§o.m?.(§e)",
            "§o?.length",
            "new Derived(§e)",
            "new Old(§e)",
            "({ §k: §e, §k: §e })",
            "({ ...§o, §k: §e })",
            "[§e, , §e].at(§i)",
            "`${§e}:${§e}`",
            "(() => §e)()",
            "(§i in §o)",
            "(§e instanceof Base)",
            "(delete §o.§k)",
            "(delete §o[§i])",
            "Math.floor(§e)",
            "Math.max(§e, §e)",
            "Math.abs(§e)",
            "Math.imul(§e, §e)",
            "'text'.charCodeAt(§e)",
            "see.call(0, §e)",
            "see.apply(0, [§e])",
            "see.bind(0)(§e)",
            "see(...[§e, §e])",
            "arguments[§i]",
            "[§e, §e].map(v => v §b §e)[1]",
        ],
        13,
    ),
    (
        's',
        &[
            "see(§e);",
            "§v = small(§e);",
            "§v = small(§v + §e);",
            "§o.§k = small(§e);",
            "§o[§i] = small(§e);",
            "§o.§k++;",
            "§o[§i] |= §e;",
            "if (n % 9 == 8) §p.§k = small(§e);",
            "if (n == 17) Object.defineProperty(§p, '§k', { get() { return see(n) }, set: see, configurable: true });",
            // A chain of prototypes can come round through the proxy, and `for-in` would follow it for ever.
            "for (const it of [§o]) if (n == 21 && it !== objects[12]) Object.setPrototypeOf(it, §p);",
            "if (n == 25) Object.freeze(§o);",
            "if (n == 13) Array.prototype[§i] = 9;",
            "if (n == 19) delete §p.§k;",
            "if (objects[8].push(n) > 6) objects[8].length = 2;",
            "[a = §e, b] = [small(§e), a];",
            "({ §k: c } = §o);",
            "§s §s",
            "§s §s §s",
            "if (§e) { §s } else { §s }",
            "if (§e §b §e) return §e;",
            "for (let i = 0; i < 3; i++) { §s if (§e) continue; see(() => i); §s }",
            "for (const item of [§e, , §e]) { c = small(item); §s if (§e) break; }",
            "for (const key in §o) { see(key); §s }",
            "{ let turns = 0; do { §s } while (++turns < 2 && §e) }",
            "try { §s } catch (error) { see(error?.name); §s }",
            "try { §s if (§e) throw §e; } catch { §s } finally { §s }",
            "for (const _ of 'ab') try { §s if (§e) continue; if (§e) break; } finally { §s }",
            "switch (§e) { case 0: §s case 1: §s break; case 2: case 3: §s break; case 'x': §s default: §s }",
            "switch (n % 6) { case 0: §s case 1: case 2: break; case 3: §s break; case 4: §s }",
            "for (const item of function* () { try { yield §e; §s yield* [§e]; } finally { see(§v) } }.call(this)) { see(item); if (§e) break; }",
            "{ let held = §e; const get = () => held; §s held = §e; see(get()); }",
            "{ class Local extends Base { §k = n; static s = n; get z() { return super.y } } see(new Local().§k); }",
        ],
        16,
    ),
];

const FUNCTIONS: usize = 4;

pub fn generate(seed: u64) -> String {
    let (mut generator, mut program) = (Generator::new(GRAMMAR, seed), PRELUDE.to_owned());
    for index in 0..FUNCTIONS {
        let mode = if generator.random.bool() { "'use strict';" } else { "" };
        let body = generator.expand(&"  try { §s } catch (error) { see(error?.name) }\n".repeat(4), 4);
        program += &format!("function f{index}(n, o, a, b) {{ {mode} let c = n;\n{body}  return c;\n}}\n");
        generator.calls.push(format!("(n % 4 || f{index}.call(§o, n + 1, §o, §e, §e))"));
    }
    // The arguments hold still at first, and then vary more and more.
    let first = generator.random.usize(..14);
    program
        + &format!(
            "for (let n = 0; n < 36; n++) for (const f of [f0, f1, f2, f3]) {{
                const o = objects[({first} + (n < 12 ? 0 : n < 24 ? n & 1 : n)) % 14];
                see(f.call(o, n, o, n < 12 ? n : n < 20 ? n / 2 : values[n * 7 % 29], n < 28 ? 2 : values[n % 29]));
            }}
            log.join('\\n')"
        )
}
