//! Native stacks that are not where one would guess: under a large environment, and on coroutines.

use std::collections::BTreeMap;
use std::num::NonZeroU32;
use std::path::Path;
use std::process::Command;

use corosensei::stack::DefaultStack;
use stampede::{Class, Context, Engine, Error, FromJs, IntoJs, Value};

use crate::support::{checks, run};

checks! {
    "stacks/";
    recursion_ends_when_started_by_the_dynamic_linker,
    recursion_ends_on_a_small_coroutine,
    recursion_ends_when_each_level_has_a_stack_of_its_own,
    values_survive_a_call_back_from_another_stack,
    the_argument_count_has_a_bound,
}

const RECURSION: &str = "try { `${{ toString() { return `${this}` } }}` } catch (error) { error.name }";

fn on_another_stack<T>(work: impl FnOnce() -> T) -> T {
    corosensei::on_stack(DefaultStack::new(128 << 10).unwrap(), work)
}

fn recursion_ends_when_started_by_the_dynamic_linker() -> Result<(), String> {
    let linkers = ["/lib64/ld-linux-x86-64.so.2", "/lib/ld-linux-aarch64.so.1"];
    let mut command = match linkers.into_iter().find(|linker| Path::new(linker).exists()) {
        Some(linker) => Command::new(linker),
        None => Command::new("env"),
    };
    command.args([env!("CARGO_BIN_EXE_stampede"), "-p", RECURSION]);
    command.envs((0..6).map(|number| (format!("PADDING_{number}"), "x".repeat(100_000))));
    assert_eq!(run(&mut command).success()?, "RangeError\n");
    Ok(())
}

fn recursion_ends_on_a_small_coroutine() -> Result<(), Error> {
    let mut engine = Engine::new();
    assert_eq!(on_another_stack(|| engine.eval::<String>(RECURSION))?, "RangeError");
    Ok(())
}

fn recursion_ends_when_each_level_has_a_stack_of_its_own() -> Result<(), Error> {
    let mut engine = Engine::new();
    engine.add_function("hop", |cx: &mut Context, next: Value| on_another_stack(|| cx.call::<Value>(&next, ())))?;
    let name: String = engine.eval("try { hop(function again() { hop(again) }) } catch (error) { error.name }")?;
    assert_eq!(name, "RangeError");
    Ok(())
}

/// While the callback runs, only `map`'s own frame on the first stack holds the array that it is filling.
fn values_survive_a_call_back_from_another_stack() -> Result<(), Error> {
    let mut engine = Engine::builder().gc_stress(NonZeroU32::MIN).build();
    engine.add_function("hop", |cx: &mut Context, function: Value, index: u8| {
        on_another_stack(|| {
            let record = BTreeMap::from([("list", vec![format!("text {index}"), format!("more {index}")])]);
            let echoed: Value = cx.call(&function, (record,))?;
            let record = BTreeMap::<String, Vec<String>>::from_js(echoed, cx)?;
            let class = Class::<()>::new("Made").getter("made", |_| true).into_js(cx)?;
            cx.call_method::<Value>(&class, "toString", ())?;
            record.into_js(cx)
        })
    })?;
    let script = "JSON.stringify([1, 2].map(i => [3].map(() => hop(record => ({ ...record }), i))))";
    let expected = r#"[[{"list":["text 1","more 1"]}],[{"list":["text 2","more 2"]}]]"#;
    assert_eq!(engine.eval::<String>(script)?, expected);
    assert_eq!(on_another_stack(|| engine.eval::<String>(script))?, expected);
    Ok(())
}

fn the_argument_count_has_a_bound() -> Result<(), Error> {
    let mut engine = Engine::builder().stack_size(0).build();
    engine.eval::<()>(
        "var most = Array(2 ** 24 - 1).fill(0);
         function count() { return arguments.length }
         function outcome(work) { try { return String(work()) } catch (error) { return error.name } }",
    )?;
    let mut outcome = |call: &str| engine.eval::<String>(&format!("outcome(() => {call})"));
    assert_eq!(outcome("count.apply(null, most)")?, "16777215");
    assert_eq!(outcome("count.bind(null, 0).apply(null, most)")?, "RangeError");
    outcome("most.push(0)")?;
    for call in ["String(...most)", "new count(...most)", "count.apply(null, most)", "Reflect.apply(count, 0, most)"] {
        assert_eq!(outcome(call)?, "RangeError", "{call}");
    }
    Ok(())
}
