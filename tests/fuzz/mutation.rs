//! Mutates valid inputs of the parsers and the compiler. An input may be refused, but must not panic, and what is
//! accepted must keep the properties that its check states.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::time::{Duration, Instant};

use fastrand::Rng;
use libtest_mimic::{Failed, Trial};
use stampede::{Engine, Error, Goal, OptLevel, Script, Stage, Value};

use super::program;
use crate::support::setting;

/// The inputs for each seed. A run has one seed at least.
const BATCH: usize = 1000;

struct Target {
    name: &'static str,
    /// Separated by `¦`.
    samples: &'static str,
    /// A function of the input that gives false, or throws, if something is wrong. Without one, the input is source.
    check: Option<&'static str>,
}

static TARGETS: [Target; 5] = [
    Target {
        name: "regex",
        samples: r"^(a|ab)*?c{2,3}$¦(?<n>[^\d\s-]+)\k<n>\1¦(?<=a(b)?)(?!c)\b.¦[\p{L}--[a-c]]\P{Lu}¦(?i:ſ[\w&&k])\u{1F600}¦[\q{ab|c}\cA\x41\0]{0,}¦(?:(a)|(?<n>b)|)+\B(?<!\2)¦😀+[😀-😎]\ud83d",
        check: Some(
            r"text => ['', 'gi', 'uy', 'vimsd'].every(flags => {
                let regex;
                try { regex = RegExp(text, flags) } catch (error) { return error instanceof SyntaxError }
                return ['aabcc ab\nK', 'ſ😀😀\ud83d' + text].every(subject => {
                    regex.lastIndex = 0;
                    const match = regex.exec(subject), again = RegExp(`(?:${regex.source})|(?!)`, flags).exec(subject);
                    subject.replace(regex, '$1$<n>'), subject.split(regex);
                    return JSON.stringify(match) == JSON.stringify(again) && (!match || subject.startsWith(match[0], match.index));
                });
            })",
        ),
    },
    Target {
        name: "json",
        samples: r#"{"a":[1,-0.5e+3,true,null],"b":{"a":"x"}}¦["\u00e9\ud83d\n\"\\","😀"]¦[{"0":1,"k":2},{"0":3,"k":{}}]¦ 12345678901234567890.0E-400 "#,
        check: Some(
            r"text => {
                let value;
                try { value = JSON.parse(text) } catch (error) { return error instanceof SyntaxError }
                const written = JSON.stringify(value), same = other => JSON.stringify(other) == written;
                return same(JSON.parse(JSON.stringify(value, null, 1))) && same(JSON.parse(text, (_, item) => item))
                    && (text.includes('__proto__') || same((0, eval)(`(${text})`)));
            }",
        ),
    },
    Target {
        name: "date",
        samples: "2024-02-29T23:59:59.999+05:30¦-271821-04-20T00:00:00Z¦+275760-09-13¦Tue, 01 Jan 1970 00:00:00 GMT¦Sat Mar 9 2024 2:30 PM GMT-0800 (PST)¦12/31/99 24:00 EST",
        check: Some(
            r"text => {
                const date = new Date(text);
                date.toString(), date.toUTCString();
                return isNaN(date) || Date.parse(date.toISOString()) == date.getTime();
            }",
        ),
    },
    Target {
        name: "number",
        samples: "1.7976931348623157e308¦-4.9e-324¦0x1fffffffffffff8¦ +Infinity ¦0b101¦0o17¦9007199254740993.5¦.000001e21",
        check: Some(
            r"text => {
                try { BigInt(text) } catch (error) { if (!(error instanceof SyntaxError)) throw error }
                return [+text, parseFloat(text), parseInt(text), parseInt(text, 36)].every(x => {
                    x.toFixed(text.length % 101), x.toPrecision(text.length % 100 + 1), x.toString(text.length % 35 + 2);
                    return x != x || (+String(x) == x && +x.toExponential() == x && +x.toPrecision(17) == x);
                });
            }",
        ),
    },
    Target {
        name: "compiler",
        samples: "class A extends Object { #p = 1; static { this.q = () => super.x } get [1]() { return #p in this } constructor(...r) { super(...r); new.target } } new A¦\
            async function* g({ a = 1, ...b }, [c, , d] = []) { for await (const x of [a]) yield* [await x] } g({}).next()¦\
            l: for (let i = 0; i < 2; i++) { try { switch (i) { case 0: continue l; default: break l } } finally { (() => i)() } }¦\
            function f(a, b = () => a) { var a; with ({ a }) { eval('var z = a'); a ??= arguments[0]?.[b]?.() } { function h() {} } } f(1)¦\
            { using r = null; const t = String.raw`a${1n ** 2n}\\u`; var { x: [y = t] = [], ...o } = { get z() {} }; delete o.z, typeof u }¦\
            import d, * as n from 'm'; export { d as default }; export let e = await import.meta; export * from 'm'",
        check: None,
    },
];

const ODDITIES: [&str; 12] =
    ["0", "9", "99999999999999999999", "4294967296", "2147483648", "-", "\\", "\0", "\n", "é", "\u{2028}", "😀"];

pub fn trials() -> impl Iterator<Item = Trial> {
    TARGETS.iter().map(|target| Trial::test(format!("fuzz/mutated {}", target.name), || target.fuzz()))
}

impl Target {
    fn fuzz(&self) -> Result<(), Failed> {
        let end = Instant::now() + Duration::from_secs(setting("STAMPEDE_FUZZ_SECONDS", 0));
        let mut seed = setting("STAMPEDE_SEED", 0);
        loop {
            self.run_batch(seed)?;
            if Instant::now() >= end {
                return Ok(());
            }
            seed += 1;
        }
    }

    fn run_batch(&self, seed: u64) -> Result<(), Failed> {
        let (random, generated) = (&mut Rng::with_seed(seed), program::generate(seed));
        let statements = generated.lines().filter(|line| self.check.is_none() && line.starts_with("  try")).take(3);
        let functions: Vec<_> =
            statements.map(|line| format!("(function (n, o, a, b, c) {{{line}}})(0, [])")).collect();
        let samples: Vec<_> = self.samples.split('¦').chain(functions.iter().map(String::as_str)).collect();
        let mut engine = sandbox();
        let check: Option<Value> = self.check.map(|check| engine.eval(check)).transpose()?;
        for _ in 0..BATCH {
            let input = mutate(random, &samples);
            let outcome = catch_unwind(AssertUnwindSafe(|| match &check {
                Some(check) => engine.call(check, (input.as_str(),)),
                None => compile_and_run(&input),
            }));
            if !matches!(outcome, Ok(Ok(true) | Err(Error::Limit(_)))) {
                return Err(format!("seed {seed}: {input:?} gave {outcome:?}").into());
            }
        }
        Ok(())
    }
}

fn sandbox() -> Engine {
    Engine::builder().seed(0).max_instructions(50_000).max_memory(64 << 20).build()
}

/// Source that is accepted must have no function that is refused later, when it is compiled.
fn compile_and_run(source: &str) -> Result<bool, Error> {
    if let Ok(script) = Script::compile("fuzz", source, Goal::Detect) {
        Engine::builder().opt_level(OptLevel::EAGER).build().dump(&script, Stage::Linked)?;
        sandbox().run(&script).ok();
    }
    Ok(true)
}

fn mutate(random: &mut Rng, samples: &[&str]) -> String {
    // Words move whole, and anything else by the character.
    let pieces = |random: &mut Rng| -> Vec<String> {
        let mut pieces: Vec<String> = Vec::new();
        for character in samples[random.usize(..samples.len())].chars() {
            match pieces.last_mut().filter(|last| character.is_alphabetic() && last.chars().all(char::is_alphabetic)) {
                Some(word) => word.push(character),
                None => pieces.push(character.into()),
            }
        }
        pieces
    };
    let span = |random: &mut Rng, length: usize| {
        let start = random.usize(..=length);
        start..length.min(start + random.usize(..6))
    };
    let mut input = pieces(random);
    for _ in 0..random.usize(1..4) {
        let place = span(random, input.len());
        let replacement = match random.u8(..5) {
            0 => Vec::new(),
            1 => vec![input[place.clone()].concat().repeat(random.usize(2..20))],
            2 => vec![ODDITIES[random.usize(..ODDITIES.len())].to_owned()],
            _ => {
                let other = pieces(random);
                other[span(random, other.len())].to_vec()
            }
        };
        input.splice(if random.bool() { place.start..place.start } else { place }, replacement);
    }
    input.concat()
}
