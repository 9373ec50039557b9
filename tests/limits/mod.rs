//! The limits, and input that must do no harm without any.
//!
//! Each line of `endless.txt` is a script that never ends, and each of `greedy.txt` one that wants too much memory.

mod allocated;
mod bad_input;
mod modules;
mod refusals;
mod source_size;
mod stacks;

use std::time::Duration;

use libtest_mimic::Trial;
use stampede::{Async, Context, Engine, EngineBuilder, Error, Limit, Value};

use crate::support::{checks, run, stampede};

const MEMORY: usize = 8 << 20;

checks! {
    "limits/";
    endless_scripts_reach_a_poll,
    an_interrupt_stops_what_runs_and_nothing_later,
    a_timeout_stops_running_and_waiting,
    greedy_scripts_are_stopped,
    garbage_does_not_count,
    a_stopped_script_does_not_run_on,
    the_instruction_count_depends_only_on_the_script,
    one_run_has_one_budget,
    the_stack_size_is_exact,
    a_flag_names_its_limit_and_exits_with_3,
    a_new_engine_is_small,
    many_engines_leave_nothing_behind,
    many_evals_leave_nothing_behind,
}

pub fn all_trials() -> Vec<Trial> {
    let limits = trials().into_iter().chain(modules::trials());
    let input = bad_input::trials().chain(source_size::trials());
    limits.chain(input).chain(refusals::trials()).chain(stacks::trials()).collect()
}

/// The script is a block, so that its declarations do not outlive it.
#[track_caller]
fn assert_stops(engine: &mut Engine, script: &str, limit: Limit) {
    let result = engine.eval::<()>(&format!("{{ {script} }}"));
    assert!(matches!(result, Err(Error::Limit(reached)) if reached == limit), "{script} gave {result:?}");
}

/// A poll is where both the budget and an interrupt are looked at, so what the one stops, the other does.
fn endless_scripts_reach_a_poll() -> Result<(), Error> {
    for builder in [Engine::builder(), Engine::builder().without_specialization()] {
        let mut engine = builder.max_instructions(20_000).build();
        include_str!("endless.txt").lines().for_each(|script| assert_stops(&mut engine, script, Limit::Instructions));
        assert_stops(&mut engine, "new Float64Array(1e6).sort()", Limit::Instructions);
        assert_stops(&mut engine, "Array(9000).fill(0).sort(Math.max).sort()", Limit::Instructions);
        assert_eq!(engine.eval::<u8>("6 * 7")?, 42);
    }
    Ok(())
}

fn an_interrupt_stops_what_runs_and_nothing_later() -> Result<(), Error> {
    let mut engine = Engine::new();
    let handle = engine.interrupt_handle();
    handle.interrupt();
    engine.add_function("stop", move || handle.interrupt())?;
    let wait = "Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0)";
    for script in include_str!("endless.txt").lines().chain([wait]) {
        assert_stops(&mut engine, &format!("stop(); {script}"), Limit::Interrupted);
    }
    let handle = engine.interrupt_handle();
    handle.interrupt();
    assert_eq!(engine.eval::<u8>("for (var i = 0; i < 42; i++); i")?, 42);
    drop(engine);
    handle.interrupt();
    Ok(())
}

fn a_timeout_stops_running_and_waiting() -> Result<(), Error> {
    let timed = || Engine::builder().timeout(Duration::from_millis(1)).build();
    assert_stops(&mut timed(), "for (;;);", Limit::Timeout);
    assert_stops(&mut timed(), "Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0)", Limit::Timeout);
    let mut engine = timed();
    let waited = engine.set_global("never", Async(std::future::pending::<()>())).and_then(|()| engine.run_until_idle());
    assert!(matches!(waited, Err(Error::Limit(Limit::Timeout))));
    Engine::builder().timeout(Duration::MAX).build().eval("0")
}

fn greedy_scripts_are_stopped() -> Result<(), Error> {
    for script in include_str!("greedy.txt").lines() {
        let mut engine = Engine::builder().max_memory(MEMORY).timers().build();
        let peak = allocated::peak_during(|| assert_stops(&mut engine, script, Limit::Memory));
        // A buffer that can grow has address space for its greatest length, of which it uses none.
        assert!(peak < 8 * MEMORY || script.contains("maxByteLength"), "{script} took {peak} bytes");
        // The registry of symbols is the one thing here that nothing can empty.
        if !script.contains("Symbol.for") {
            assert_eq!(engine.eval::<usize>("Array(1e5).fill(0).length").ok(), Some(100_000), "after {script}");
        }
    }
    Ok(())
}

fn garbage_does_not_count() -> Result<(), Error> {
    let script = "for (let i = 0; i < 200; i++) new ArrayBuffer(2e6), 'x'.repeat(1e6), eval(' '.repeat(3e4) + i)";
    Engine::builder().max_memory(MEMORY).build().eval(script)
}

fn a_stopped_script_does_not_run_on() -> Result<(), Error> {
    let mut engine = Engine::builder().max_instructions(10_000).max_memory(MEMORY).timers().build();
    engine.add_function("ignore", |cx: &mut Context, function: Value| drop(cx.call::<()>(&function, ())))?;
    engine.eval::<()>("var ran = [], note = () => ran.push('more')")?;
    for (code, limit) in [("for (;;);", Limit::Instructions), ("new ArrayBuffer(1e9)", Limit::Memory)] {
        for script in [
            "try { $ } catch { note() } finally { note() }",
            "Promise.resolve().then(note); $",
            "setTimeout(note); $",
            "new Promise(() => { $ }).catch(note); note()",
            "(async () => { await 0; $ })().finally(note)",
            "for (const _ of { [Symbol.iterator]: () => ({ next: Object, return: note }) }) { $ }",
            "using _ = { [Symbol.dispose]: note }; $",
            "ignore(() => { $ }); note()",
            "throw { get message() { $ } }",
        ] {
            assert_stops(&mut engine, &script.replace('$', code), limit);
            engine.run_until_idle()?;
            assert_eq!(engine.eval::<u8>("ran.length")?, 0, "{script}");
        }
    }
    Ok(())
}

fn the_instruction_count_depends_only_on_the_script() -> Result<(), Error> {
    let script = "
        function* upTo(n) { for (let i = 0; i < n; i++) yield i }
        class Sum { total = 0; get twice() { return 2 * this.total } }
        const sum = new Sum;
        for (const i of upTo(300)) {
            try {
                switch (i % 5) { case 0: sum.total++; case 1: continue; case 2: throw i; case 3: break; case 4: sum[i] = { i } }
            } catch { sum.total += sum.twice % 7 } finally { sum.total ^= 1 }
        }
        sum.total";
    let count = |builder: EngineBuilder, budget| {
        let mut engine = builder.max_instructions(budget).build();
        engine.eval::<f64>(script).map(|total| (total, engine.instructions_used()))
    };
    let (total, used) = count(Engine::builder(), u64::MAX)?;
    assert_eq!(total, Engine::new().eval::<f64>(script)?);
    let used = used.unwrap();
    let stressed = Engine::builder().gc_stress(std::num::NonZeroU32::MIN);
    for builder in [Engine::builder().without_specialization(), Engine::builder().profile_opcodes(), stressed] {
        assert_eq!(count(builder, used)?, (total, Some(used)));
    }
    assert!(matches!(count(Engine::builder(), used - 1), Err(Error::Limit(Limit::Instructions))));
    assert_eq!(Engine::new().instructions_used(), None);
    Ok(())
}

fn one_run_has_one_budget() -> Result<(), Error> {
    let mut engine = Engine::builder().max_instructions(1000).build();
    let many = |engine: &mut Engine| (0..1000).try_for_each(|_| engine.eval::<()>("0"));
    assert!(matches!(engine.as_one_run(many), Err(Error::Limit(Limit::Instructions))));
    many(&mut engine)
}

fn the_stack_size_is_exact() -> Result<(), Error> {
    let depth = |builder: EngineBuilder, recursion: &str| {
        builder.build().eval::<usize>(&format!(
            "var depth = 1; function f() {{ if (++depth < 500000) {recursion} }}
             try {{ f() }} catch (error) {{ if (!/^RangeError: Maximum call stack size exceeded/.test(error)) throw error }}
             depth"
        ))
    };
    for recursion in ["f()", "new f", "f.call()", "f.apply(null, [])", "f.bind()()", "(Object(), f(1, 2, 3, 4, 5))"] {
        assert_eq!(depth(Engine::builder().stack_size(500), recursion)?, 500, "{recursion}");
    }
    assert_eq!(depth(Engine::builder().stack_size(300_000), "f()")?, 300_000);
    assert_eq!(depth(Engine::builder().stack_size(0), "f()")?, 500_000);
    assert!((10_000..500_000).contains(&depth(Engine::builder(), "f()")?));
    Engine::builder().stack_size(8).build().eval("'use strict'; (function f(n) { return n ? f(n - 1) : 0 })(1000)")
}

fn a_flag_names_its_limit_and_exits_with_3() -> Result<(), Error> {
    let outcome = |flag: &str, script: &str| {
        let finished = run(stampede().args([flag, "-e", script]));
        (finished.code(), finished.stderr)
    };
    for (flag, script, name) in [
        ("--timeout=20ms", "for (;;);", "timeout"),
        ("--max-memory=8M", "new ArrayBuffer(1e9)", "memory limit"),
        ("--max-instructions=1000", "for (;;);", "instruction limit"),
    ] {
        assert!(matches!(outcome(flag, script), (Some(3), report) if report.contains(name)), "{flag}");
    }
    assert!(
        matches!(outcome("--stack-size=9", "(function f() { f() })()"), (Some(1), report) if report.contains("RangeError"))
    );
    assert!(matches!(outcome("--count-instructions", "0"), (Some(0), report) if report.starts_with("instructions: ")));
    for flag in ["--timeout=5", "--timeout=0s", "--timeout=1e99s", "--max-memory=lots", "--max-memory=-1M"] {
        assert_eq!(outcome(flag, "0").0, Some(2), "{flag}");
    }
    Ok(())
}

fn a_new_engine_is_small() -> Result<(), Error> {
    let (before, mut engine) = (allocated::now(), Engine::new());
    engine.eval::<f64>("1 + 1")?;
    engine.collect_garbage();
    let live = engine.memory_used() as isize + allocated::now() - before;
    assert!(live < 100_000, "{live} bytes");
    Ok(())
}

fn many_engines_leave_nothing_behind() -> Result<(), Error> {
    let cycle = |_| {
        let mut engine = Engine::builder().timeout(Duration::from_secs(3600)).build();
        engine.add_function("later", |value: Value| Async(async { value }))?;
        engine.eval::<()>("later(new Map)")
    };
    cycle(0)?;
    let before = allocated::now();
    (0..10_000).try_for_each(cycle)?;
    assert!(allocated::now() - before < 10_000);
    Ok(())
}

/// `STAMPEDE_EVALS` sets how many.
fn many_evals_leave_nothing_behind() -> Result<(), Error> {
    let (count, mut engine) = (crate::support::setting("STAMPEDE_EVALS", 10_000), Engine::new());
    let mut held_after = |mut numbers: std::ops::Range<u64>| {
        numbers.try_for_each(|n| engine.eval::<()>(&format!("(o => o.key{n} + 'text {n}')({{ key{n}: {n} }})")))?;
        engine.collect_garbage();
        Ok::<_, Error>(engine.memory_used() as isize + allocated::now())
    };
    let (halfway, end) = (held_after(0..count / 2)?, held_after(count / 2..count)?);
    assert!(end - halfway < 150_000, "it grew from {halfway} to {end} bytes");
    Ok(())
}
