//! Input that is deep, long or endlessly recursive, with no limit set: on a main thread, and on a 2 MiB stack.

use std::thread;

use libtest_mimic::{Failed, Trial};
use stampede::Engine;

use crate::support::{TIME_LIMIT, run_with, stampede};

/// Each case runs after this, and passes by not throwing.
const PRELUDE: &str = r"
    const nest = (open, middle, close, depth) => open.repeat(depth) + middle + close.repeat(depth);
    const forms = [
        ['(', '1', ')'], ['[', '', ']'], ['{', '', '}'], ['({a:', '1', '})'], ['(function(){', '', '})()'],
        ['`${', '1', '}`'], ['!', '1', ''], ['x=>', '1', ''], ['if(1)', ';', ''], ['0?1:', '1', ''],
    ];
    function refuses(work, ...kinds) {
        try { work() } catch (error) { if (kinds.some(kind => error instanceof kind)) return; throw error }
        throw new Error(`${work} was accepted`);
    }
";

const CASES: [(&str, &str); 7] = [
    (
        "nesting_a_thousand_deep_works",
        r"for (const form of forms) (0, eval)(nest(...form, 1000));
          RegExp(nest('(', 'a', ')', 1000)).exec('a').at(1000).length;
          JSON.stringify(JSON.parse(nest('[', '', ']', 1000), (_, value) => value));",
    ),
    (
        "flat_chains_work",
        r"var x = { f: () => x }; x.x = x;
          for (const link of ['+x', '&&x', ',x', '.x', '.f()', ';x']) (0, eval)('x' + link.repeat(1e5));
          (0, eval)('if (!x);' + 'else if (!x);'.repeat(1e5));",
    ),
    (
        "nesting_a_million_deep_is_refused",
        r"for (const form of forms.slice(0, -1)) refuses(() => (0, eval)(nest(...form, 1e6)), SyntaxError, RangeError);
          refuses(() => RegExp(nest('(', 'a', ')', 1e6)), SyntaxError, RangeError);
          refuses(() => JSON.stringify(JSON.parse(nest('[', '', ']', 1e6))), SyntaxError, RangeError);",
    ),
    (
        "endless_recursion_is_a_range_error",
        r"const cycle = []; cycle.push(cycle);
          const proxy = new Proxy({}, { get: (_, key) => proxy[key] }), source = 'eval(source)';
          const bound = function () { bound() }.bind(null);
          for (const work of [
              () => ({ get x() { return this.x + 1 } }).x,
              () => proxy.x,
              () => `${{ toString() { return `${this}` } }}`,
              () => JSON.stringify({ toJSON() { return [{ ...this }] } }),
              bound,
              () => cycle.flat(Infinity),
              () => eval(source),
          ]) refuses(work, RangeError);",
    ),
    (
        "long_lists_and_deep_ropes_do_not_recurse",
        r"let list, left = 'too long to be copied'.repeat(1000), right = left;
          for (let i = 0; i < LONG; i++) list = [list], left += 'x', right = 'x' + right;
          if (left.indexOf('y') + right.indexOf('y') !== -2 || !list) throw new Error('wrong');",
    ),
    (
        "sizes_have_maxima",
        r"for (const work of [
              () => 'x'.repeat(2 ** 29),
              () => { for (let text = 'x'; ; ) text += text },
              () => Array(2 ** 32),
              () => new ArrayBuffer(2 ** 53),
              () => new Float64Array(2 ** 50),
              () => 1n << 2n ** 25n,
              () => 3n ** 2n ** 40n,
          ]) refuses(work, RangeError);",
    ),
    (
        // These collide under the usual unseeded hashes. Were they to here, there would be a billion comparisons.
        "patterned_keys_do_not_collide",
        r"const map = new Map, object = {};
          for (let i = 0; i < 2 ** 15; i++) {
              const text = i.toString(2).padStart(15, '0').replace(/./g, bit => bit == '0' ? 'Aa' : 'BB');
              map.set(text, 0).set(i << 16, 0).set(i * 2 ** 32, 0).set(BigInt(i) << 64n, 0);
              object[text] = object[i << 16] = 0;
          }",
    ),
];

pub fn trials() -> impl Iterator<Item = Trial> {
    let long = if cfg!(debug_assertions) { "1e6" } else { "1e7" };
    CASES.into_iter().flat_map(move |(name, case)| {
        [("main thread", on_main_thread as fn(String) -> _), ("small stack", on_small_stack)].map(|(place, run)| {
            let program = format!("{PRELUDE}{}", case.replace("LONG", long));
            Trial::test(format!("bad_input/{name} on a {place}"), move || run(program))
        })
    })
}

fn on_main_thread(program: String) -> Result<(), Failed> {
    Ok(run_with(stampede().arg("-"), &program, TIME_LIMIT).success().map(drop)?)
}

fn on_small_stack(program: String) -> Result<(), Failed> {
    let worker = thread::Builder::new().stack_size(2 << 20).spawn(move || Engine::new().eval::<()>(&program))?;
    Ok(worker.join().map_err(|_| "the engine panicked")??)
}
