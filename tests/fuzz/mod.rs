//! Seeded random testing. A failure prints its seed and its input.
//!
//! | variable | default | sets |
//! |---|---|---|
//! | `STAMPEDE_SEED` | 0 | the first seed |
//! | `STAMPEDE_PROGRAMS` | 12, and 300 for the optimiser | how many programs are generated |
//! | `STAMPEDE_FUZZ_SECONDS` | 0 | how long each target is fuzzed, beyond a fixed number of inputs |

mod grammar;
mod locals;
mod mutation;
mod program;

use std::num::NonZeroU32;

use libtest_mimic::{Failed, Trial};
use stampede::{Engine, EngineBuilder, Mechanism, OptLevel};

use crate::support::setting;

pub fn trials() -> Vec<Trial> {
    let programs = Trial::test("fuzz/programs", programs_behave_the_same_however_linked);
    mutation::trials().chain([programs, Trial::test("fuzz/optimizer", the_optimiser_changes_nothing)]).collect()
}

fn run(builder: EngineBuilder, program: &str, seed: u64) -> Result<String, String> {
    builder.seed(seed).build().eval(program).map_err(|error| format!("seed {seed}: {error:#}\n{program}"))
}

fn compare(name: &str, builder: EngineBuilder, program: &str, seed: u64, expected: &str) -> Result<(), Failed> {
    let explain =
        |failure: Failed| format!("seed {seed}, {name}: {}\n{program}", failure.message().unwrap_or_default());
    Ok(crate::scripts::compare(&run(builder, program, seed)?, expected).map_err(explain)?)
}

/// Every tenth program is about objects and the rest about numbers. Every third runs with only some of the passes.
fn the_optimiser_changes_nothing() -> Result<(), Failed> {
    const PASSES: [&str; 8] = ["blocks", "constants", "checks", "wrap", "peepholes", "copies", "dead", "types"];
    let first = setting("STAMPEDE_SEED", 0);
    for seed in first..first + setting("STAMPEDE_PROGRAMS", 300) {
        let program = if seed % 10 == 0 { program::generate(seed) } else { locals::generate(seed) };
        let mut random = fastrand::Rng::with_seed(seed);
        let level =
            if seed % 3 == 0 { random.choose_multiple(PASSES, 1 + seed as usize % 7).join(",") } else { "2".into() };
        let expected = run(Engine::builder().opt_level(OptLevel::OFF), &program, seed)?;
        compare(&format!("--opt {level}"), Engine::builder().opt_level(level.parse()?), &program, seed, &expected)?;
    }
    Ok(())
}

fn programs_behave_the_same_however_linked() -> Result<(), Failed> {
    let first = setting("STAMPEDE_SEED", 0);
    for seed in first..first + setting("STAMPEDE_PROGRAMS", 12) {
        let program = program::generate(seed);
        let (generic, period) = (
            || Engine::builder().without_specialization().opt_level(OptLevel::OFF),
            NonZeroU32::MIN.saturating_add(20 + seed as u32 % 200),
        );
        let expected = run(generic(), &program, seed)?;
        for (name, builder) in [
            ("specialised", Engine::builder()),
            ("optimised and stressed", Engine::builder().opt_level(OptLevel::EAGER).gc_stress(period)),
            ("with every operand in a register", Engine::builder().without(Mechanism::Operands)),
            ("without caches", Engine::builder().without(Mechanism::Caches)),
            ("without quickening", Engine::builder().without(Mechanism::Quickening)),
            ("generic and stressed", generic().gc_stress(period)),
            ("metered and counting frames", Engine::builder().max_instructions(u64::MAX).stack_size(1000)),
            ("profiled and stressed", Engine::builder().profile_functions().profile_opcodes().gc_stress(period)),
            ("counting opcodes", Engine::builder().profile_opcodes()),
            ("sampled", Engine::builder().sample_functions(std::time::Duration::ZERO)),
        ] {
            compare(name, builder, &program, seed, &expected)?;
        }
    }
    Ok(())
}
