//! The profiles of functions and of opcodes, and their files.

use std::fs;
use std::time::Duration;

use libtest_mimic::Failed;
use serde_json::Value as Json;
use stampede::{Engine, EngineBuilder, FunctionCost, FunctionProfile, OpcodeProfile};

use super::{HOSTILE, HOSTILE_PROGRAM, run};
use crate::command::Folder;
use crate::support::checks;

checks! {
    "tools/profiles/";
    calls_and_allocations_are_exact,
    times_add_up,
    a_sample_goes_to_the_function_that_had_the_time,
    opcodes_are_counted_exactly,
    handlers_account_for_every_instruction,
    runs_in_progress_are_put_down_to_the_handlers_that_they_get,
    a_site_that_misses_is_found,
    the_report_comes_however_the_script_ends,
    each_format_holds_the_profile,
    each_script_of_a_cpu_profile_has_its_own_id,
    a_name_stays_text,
    a_bad_output_is_refused_before_the_run,
}

const FIB: &str = "function fib(n) { return n < 2 ? n : fib(n - 1) + fib(n - 2) } fib(15)";

fn functions(text: &str) -> Result<FunctionProfile, Failed> {
    let mut engine = Engine::builder().profile_functions().build();
    run(&mut engine, text)?;
    Ok(engine.function_profile().unwrap())
}

fn cost<'a>(profile: &'a FunctionProfile, name: &str) -> &'a FunctionCost {
    profile.functions.iter().find(|function| function.name == name).unwrap()
}

fn opcodes(builder: EngineBuilder, text: &str) -> OpcodeProfile {
    let mut engine = builder.profile_opcodes().build();
    run(&mut engine, text).ok();
    engine.opcode_profile().unwrap()
}

fn runs(profile: &OpcodeProfile, opcode: &str) -> u64 {
    profile.opcodes.iter().find(|it| it.name == opcode).map_or(0, |it| it.count)
}

fn calls_and_allocations_are_exact() -> Result<(), Failed> {
    // Enough objects for many collections, of which some live on and leave gaps in their blocks.
    let profile = |count: u64| {
        functions(&format!(
            "const kept = new Array(5000).fill(0);
             function make(i) {{ return {{ i }} }}
             function* steps() {{ for (let i = 0; i < {count}; i++) yield i }}
             for (const i of steps()) kept[i % 7 ? 0 : i % 5000] = make(Math.abs(i)); {FIB}"
        ))
    };
    let (small, large) = (profile(1000)?, profile(301_000)?);
    assert_eq!(["make", "abs", "steps", "fib"].map(|name| cost(&small, name).calls), [1000, 1000, 1, 1973].map(Some));
    let more = |name| cost(&large, name).allocations.unwrap() - cost(&small, name).allocations.unwrap();
    assert_eq!(["make", "abs", "steps", "fib"].map(more), [300_000, 0, 0, 0]);
    Ok(())
}

fn times_add_up() -> Result<(), Failed> {
    let profile = functions(&format!("{FIB}; (function deep(n) {{ n && deep(n - 1) }})(1000)"))?;
    let (whole, fib) = (cost(&profile, "<top level>").total_time, cost(&profile, "fib"));
    assert_eq!(profile.functions.iter().map(|function| function.self_time).sum::<Duration>(), whole);
    assert_eq!(profile.paths.iter().map(|path| path.self_time).sum::<Duration>(), whole);
    assert_eq!(fib.total_time, fib.self_time);
    assert_eq!(profile.paths.len(), 1 + 15 + 255);
    Ok(())
}

fn a_sample_goes_to_the_function_that_had_the_time() -> Result<(), Failed> {
    // Neither the function nor the getter has a poll of its own. The loop is run until it has had enough samples.
    let work = "x = (x * 3 + 1) % 1001;".repeat(150);
    let text = format!(
        "function leaf(x) {{ {work} return x }}
         const object = {{ get getter() {{ let x = Date.length; {work} return x }} }};
         (function caller() {{ for (let i = 0; i < 2000; i++) leaf(object.getter) }})"
    );
    let mut engine = Engine::builder().sample_functions(Duration::from_micros(100)).build();
    let caller = run(&mut engine, &text)?;
    let time = |engine: &Engine, name: &str| -> Duration {
        let functions = engine.function_profile().unwrap().functions;
        functions.iter().filter(|function| function.name == name).map(|function| function.self_time).sum()
    };
    for _ in 0..1000 {
        engine.call::<()>(&caller, ())?;
        if time(&engine, "leaf").min(time(&engine, "get getter")) > 4 * time(&engine, "caller") {
            assert_eq!(cost(&engine.function_profile().unwrap(), "leaf").calls, None);
            return Ok(());
        }
    }
    Err(format!("{:?}", engine.function_profile()).into())
}

fn opcodes_are_counted_exactly() -> Result<(), Failed> {
    // What follows a throw in its block does not run, and the code of each `eval` is gone before the end.
    let text = "
        function f(o, i) { const a = i * i; o.x; return a ** i }
        function* g(n) { yield n % 2; yield n % 3 }
        for (let i = 0; i < 600; i++) {
            try { f(i & 3 ? {} : null, i) } catch {}
            g(i).next();
            switch (i & 3) { case 0: case 1: case 2: eval('i << i') }
        }";
    let stressed = Engine::builder().gc_stress(100.try_into()?);
    for builder in [Engine::builder(), Engine::builder().without_specialization(), stressed] {
        let profile = opcodes(builder, text);
        assert_eq!(["Mul", "Pow", "Rem", "Shl"].map(|opcode| runs(&profile, opcode)), [600, 450, 600, 450]);
    }
    // With no exception and no lone jump, the meter counts the same instructions.
    let mut engine = Engine::builder().max_instructions(u64::MAX).profile_opcodes().build();
    let fib = run(&mut engine, "(function fib(n) { return n < 2 ? n : fib(n - 1) + fib(n - 2) })")?;
    let total = |engine: &Engine| engine.opcode_profile().unwrap().opcodes.iter().map(|it| it.count).sum::<u64>();
    let mut used_by = |n: i32| {
        let before = total(&engine);
        engine.call::<()>(&fib, (n,)).map(|()| (total(&engine) - before, engine.instructions_used().unwrap()))
    };
    let (small, large) = (used_by(2)?, used_by(15)?);
    assert_eq!(large.0 - small.0, large.1 - small.1);
    Ok(())
}

fn handlers_account_for_every_instruction() -> Result<(), Failed> {
    let text = "function f(n, s) { for (let i = 0; i < n; i++) s = s / 2 - n; return s } f(1000, 0.5)";
    let profile = opcodes(Engine::builder().without_specialization(), text);
    let dispatches: u64 = profile.handlers.iter().map(|(_, count)| count).sum();
    assert_eq!(dispatches, profile.opcodes.iter().map(|opcode| opcode.count).sum::<u64>());

    // The division meets a double on its first run, and has the handler for doubles from then on.
    let profile = opcodes(Engine::builder().max_instructions(u64::MAX), text);
    let divisions = profile.handlers.iter().filter(|(name, _)| name.starts_with("Div_"));
    assert_eq!(Vec::from_iter(divisions.map(|&(_, count)| count)), [999, 1]);
    assert!(
        profile.handlers.iter().any(|&(name, count)| name.starts_with("Inc_") && name.contains("Lt_") && count == 1000)
    );
    assert!(
        profile.pairs.iter().any(|&([a, b], count)| a.starts_with("Div_") && b.starts_with("Sub_") && count == 999)
    );

    // A path runs through a whole turn of the loop, and names no superinstruction.
    let hottest = &profile.paths[0];
    assert!(hottest.handlers.iter().any(|name| name.starts_with("Div_")), "{hottest:?}");
    assert!(hottest.handlers.iter().all(|name| !name.contains("_then_")), "{hottest:?}");
    assert!((990..=1000).contains(&hottest.count) && hottest.places == 1, "{hottest:?}");
    Ok(())
}

fn runs_in_progress_are_put_down_to_the_handlers_that_they_get() -> Result<(), Failed> {
    // When the innermost call first multiplies, 99 more are waiting in the same block.
    let profile = opcodes(
        Engine::builder().max_instructions(u64::MAX),
        "(function f(n, k) { return n ? f(n - 1, k) * k : k })(100, 1.5)",
    );
    let products = profile.handlers.iter().filter(|(name, _)| name.starts_with("Mul_"));
    assert_eq!(Vec::from_iter(products.map(|&(_, count)| count)), [99, 1]);
    // A tail call that takes over its frame never comes back to the return after it.
    let profile = opcodes(Engine::builder(), "'use strict'; (function f(n) { return n && f(n - 1) })(100000)");
    assert!(runs(&profile, "Call") == 100_001 && runs(&profile, "Ret") < 1000);
    Ok(())
}

fn a_site_that_misses_is_found() -> Result<(), Failed> {
    let text = "
        const plain = { x: 1 }, proxy = new Proxy(plain, {});
        const steady = o => o.x;
        const exotic = o => o.x;
        for (let i = 0; i < 50; i++) steady(plain), exotic(proxy)";
    let profile = opcodes(Engine::builder(), text);
    let reads = profile.sites.iter().filter(|site| site.opcode.name == "GetProperty");
    let reads: Vec<_> = reads.map(|site| (site.location.line, site.opcode.count, site.opcode.misses)).collect();
    assert_eq!(reads, [(4, 50, Some(50)), (3, 50, Some(1))]);
    assert_eq!(profile.sites[0].location.line, 4);
    Ok(())
}

fn the_report_comes_however_the_script_ends() -> Result<(), Failed> {
    let folder = Folder::new("profile-endings");
    for (ending, code) in [("0", 0), ("throw 1", 1), ("for (;;);", 3), ("process.exit(7); for (;;);", 7)] {
        let text = format!("{FIB}; {ending}");
        let parts = ["opcodes, of", "pairs of handlers", "sites that miss", " 1973 ", "fib (<command line>:1)"];
        folder.fails(&["--profile=all", "--max-instructions", "100000", "-e", &text], code, &parts);
    }
    folder.fails(&["--profile=sample", "-e", "for (;;);", "--timeout", "50ms"], 3, &["functions, of", "timeout"]);
    Ok(())
}

fn read_json(folder: &Folder, name: &str) -> Result<Json, Failed> {
    Ok(serde_json::from_slice(&fs::read(folder.0.join(name))?)?)
}

fn each_format_holds_the_profile() -> Result<(), Failed> {
    let folder = Folder::new("profile-formats");
    folder.write("fib.js", FIB);
    folder.output(&["--profile-output=p.json", "--profile-output=p.svg", "--profile-output=p.cpuprofile", "fib.js"]);

    let json = read_json(&folder, "p.json")?;
    let named = |list: &str, name: &str| json[list].as_array().unwrap().iter().find(|it| it["name"] == name).unwrap();
    assert_eq!((&named("functions", "fib")["calls"], &named("opcodes", "Add")["count"]), (&1973.into(), &986.into()));
    assert!(["self_ms", "total_ms", "allocations"].iter().all(|key| named("functions", "fib")[key].is_number()));
    assert!(json["pairs"][0]["first"].is_string());

    assert!(fs::read_to_string(folder.0.join("p.svg"))?.contains("<title>fib (fib.js:1) ("));

    let chrome = read_json(&folder, "p.cpuprofile")?;
    let [nodes, samples, deltas] = ["nodes", "samples", "timeDeltas"].map(|key| chrome[key].as_array().unwrap());
    assert_eq!((nodes.len(), samples.len()), (17, deltas.len()));
    assert_eq!(chrome["endTime"], deltas.iter().filter_map(Json::as_u64).sum::<u64>());
    assert!(samples.iter().all(|sample| nodes.iter().any(|node| node["id"] == *sample)));
    assert_eq!((&nodes[2]["callFrame"]["functionName"], &nodes[1]["children"][0]), (&"fib".into(), &nodes[2]["id"]));
    Ok(())
}

fn each_script_of_a_cpu_profile_has_its_own_id() -> Result<(), Failed> {
    let folder = Folder::new("profile-scripts");
    folder.write(
        "a.mjs",
        "import { inner } from './b.mjs'; function outer() { inner(); } function other() {} outer(); other();",
    );
    folder.write("b.mjs", "export function inner() {}");
    folder.output(&["--profile-output=p.cpuprofile", "a.mjs"]);
    let profile = read_json(&folder, "p.cpuprofile")?;
    let frames: Vec<_> = profile["nodes"].as_array().unwrap().iter().map(|node| &node["callFrame"]).collect();
    let script = |name: &str| frames.iter().find(|frame| frame["functionName"] == name).unwrap()["scriptId"].as_str();
    assert_eq!(script("(root)"), Some("0"));
    assert_eq!(script("outer"), script("other"));
    assert!(script("outer") != script("inner") && script("outer") != Some("0") && script("inner") != Some("0"));
    Ok(())
}

fn a_name_stays_text() -> Result<(), Failed> {
    let folder = Folder::new("profile-names");
    folder.write("a.js", HOSTILE_PROGRAM);
    let outputs = ["--profile-output=p.json", "--profile-output=p.svg", "--profile-output=p.cpuprofile"];
    let report = folder.fails(&[&outputs[..], &["--profile=functions", "a.js"]].concat(), 0, &[HOSTILE]).stderr;
    assert!(report.lines().count() == 4 && !report.contains('\x1b'), "{report}");

    let svg = fs::read_to_string(folder.0.join("p.svg"))?;
    assert!(
        svg.contains("<title>&lt;/text&gt;&lt;script&gt; (a.js:3)") && !svg.contains(HOSTILE) && !svg.contains('\x1b')
    );
    assert_eq!(svg.matches("<title>").count(), 4);
    assert!(read_json(&folder, "p.json")?["functions"].as_array().unwrap().iter().any(|it| it["name"] == HOSTILE));
    assert_eq!(read_json(&folder, "p.cpuprofile")?["nodes"][2]["callFrame"]["functionName"], HOSTILE);
    Ok(())
}

fn a_bad_output_is_refused_before_the_run() -> Result<(), Failed> {
    let folder = Folder::new("profile-refusals");
    for (flags, complaint) in [
        (["--profile=all", "--profile-output=p.txt"], ".cpuprofile"),
        (["--profile=opcodes", "--profile-output=p.svg"], "needs --profile=functions"),
        (["--profile=all", "--profile-output=missing/p.json"], "cannot write missing/p.json"),
    ] {
        assert_eq!(folder.fails(&[&flags[..], &["-p", "1"]].concat(), 2, &[complaint]).stdout, "");
    }
    Ok(())
}
