//! A system that refuses memory, as it does under `ulimit`.
//!
//! Each line of `copying.txt` is a script that makes something large, and then has a built-in copy or expand it.

use std::process::Command;

use libtest_mimic::{Failed, Trial};
use stampede::{Engine, Error, Limit};

use crate::support::{Cap, run, setting, stampede};

pub fn trials() -> Vec<Trial> {
    let mut trials = vec![
        Trial::test("refusals/the command needs little address space", the_command_needs_little_address_space),
        Trial::test("refusals/most of the address space is for the heap", most_of_the_address_space_is_for_the_heap),
        Trial::test("refusals/too little memory to start is reported", too_little_memory_to_start_is_reported),
        in_capped_process("refusals/engines are built until one is refused", engines_are_built_until_one_is_refused),
        in_capped_process("refusals/an engine recovers", an_engine_recovers),
    ];
    let scripts = include_str!("greedy.txt").lines().chain(include_str!("copying.txt").lines());
    trials.extend(scripts.map(|script| Trial::test(format!("refusals/{script}"), move || ends_in_order(script))));
    // Only Linux enforces these limits on mappings.
    trials.into_iter().map(|trial| trial.with_ignored_flag(!cfg!(target_os = "linux"))).collect()
}

/// `STAMPEDE_CAP` sets the megabytes.
fn ends_in_order(script: &str) -> Result<(), Failed> {
    let cap = Cap::Data(setting("STAMPEDE_CAP", 100));
    let finished = run(cap.apply(stampede().args(["-e", script])));
    match finished.code() {
        Some(0) => Ok(()),
        Some(1) if finished.stderr.contains("RangeError") => Ok(()),
        // The command's own last defence has another message, and an embedder does not have that defence.
        Some(3) if finished.stderr.contains("memory limit") => Ok(()),
        _ => Err(format!("{:?}: {:.500}", finished.status, finished.stderr).into()),
    }
}

fn the_command_needs_little_address_space() -> Result<(), Failed> {
    for flags in [&[][..], &["--timeout=1h"], &["--stack-size=0"], &["--stack-size=100000"]] {
        let printed = run(Cap::AddressSpace(256).apply(stampede().args(flags).args(["-p", "1"]))).success()?;
        assert_eq!(printed, "1\n");
    }
    Ok(())
}

/// 200 MB of objects fit in 1.3 times that, and the constant that `docs/limits.md` states.
fn most_of_the_address_space_is_for_the_heap() -> Result<(), Failed> {
    let script = "let list; for (let i = 0; i < 200 * 2 ** 10; i++) list = [list, new Uint8Array(800)]; 'done'";
    // The limits page asks for 1.3 times the heap, 110 MiB, and the binary, of which only the writable part counts here.
    assert_eq!(run(Cap::Data(260 + 110 + 8).apply(stampede().args(["-p", script]))).success()?, "done\n");
    Ok(())
}

fn too_little_memory_to_start_is_reported() -> Result<(), Failed> {
    for megabytes in (8..64).step_by(2) {
        let finished = run(Cap::Data(megabytes).apply(stampede().args(["-p", "[6 * 7]"])));
        let is_refused = finished.code() == Some(3) && !finished.stderr.contains("allocation of");
        assert!(is_refused || finished.stdout == "[ 42 ]\n", "with {megabytes} MB: {finished:?}");
    }
    Ok(())
}

/// A test that runs alone, in a copy of this process that has 200 MB.
fn in_capped_process(name: &'static str, test: fn() -> Result<(), Error>) -> Trial {
    const IS_CAPPED: &str = "STAMPEDE_IS_CAPPED";
    Trial::test(name, move || {
        if std::env::var_os(IS_CAPPED).is_some() {
            return Ok(test()?);
        }
        let mut command = Command::new(std::env::current_exe()?);
        command.args(["--exact", name, "--test-threads=1"]).env(IS_CAPPED, "1").env("RUST_BACKTRACE", "0");
        let report = run(Cap::Data(200).apply(&mut command)).success()?;
        assert!(report.contains("1 passed"), "{report}");
        Ok(())
    })
}

fn is_out_of_memory<T>(result: &Result<T, Error>) -> bool {
    matches!(result, Err(Error::Limit(Limit::Memory)))
}

fn engines_are_built_until_one_is_refused() -> Result<(), Error> {
    let mut engines: Vec<Engine> = std::iter::from_fn(|| Engine::builder().try_build().ok()).collect();
    assert!(engines.len() >= 10);
    assert!(is_out_of_memory(&Engine::builder().try_build()));
    for engine in &mut engines {
        assert!(is_out_of_memory(&engine.eval::<()>("var kept = []; for (;;) kept = [kept, new ArrayBuffer(500)]")));
    }
    engines.clear();
    assert_eq!(Engine::builder().try_build()?.eval::<u8>("6 * 7")?, 42);
    Ok(())
}

fn an_engine_recovers() -> Result<(), Error> {
    let mut engine = Engine::new();
    for item in ["new Uint8Array(900)", "new ArrayBuffer(50_000)", "Array(100_000).fill(0)"] {
        assert!(is_out_of_memory(&engine.eval::<()>(&format!("var kept = []; for (;;) kept.push({item})"))));
        engine.eval::<()>("kept = null")?;
        assert_eq!(engine.eval::<usize>("Array(2e6).fill(0).length")?, 2_000_000);
    }
    Ok(())
}
