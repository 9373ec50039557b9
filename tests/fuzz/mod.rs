//! Seeded random testing. A failure prints its seed and its input.
//!
//! | variable | default | sets |
//! |---|---|---|
//! | `STAMPEDE_SEED` | 0 | the first seed |
//! | `STAMPEDE_PROGRAMS` | 12 | how many programs are generated |
//! | `STAMPEDE_FUZZ_SECONDS` | 0 | how long each target is fuzzed, beyond a fixed number of inputs |

mod mutation;
mod program;

use std::num::NonZeroU32;

use libtest_mimic::{Failed, Trial};
use stampede::{Engine, EngineBuilder};

use crate::support::setting;

pub fn trials() -> Vec<Trial> {
    mutation::trials().chain([Trial::test("fuzz/programs", programs_behave_the_same_however_linked)]).collect()
}

fn programs_behave_the_same_however_linked() -> Result<(), Failed> {
    let first = setting("STAMPEDE_SEED", 0);
    for seed in first..first + setting("STAMPEDE_PROGRAMS", 12) {
        let program = program::generate(seed);
        let run = |builder: EngineBuilder| {
            builder
                .seed(seed)
                .build()
                .eval::<String>(&program)
                .map_err(|error| format!("seed {seed}: {error:#}\n{program}"))
        };
        let (generic, period) =
            (|| Engine::builder().without_specialization(), NonZeroU32::MIN.saturating_add(20 + seed as u32 % 200));
        let expected = run(generic())?;
        for (name, builder) in [
            ("specialised", Engine::builder()),
            ("specialised and stressed", Engine::builder().gc_stress(period)),
            ("generic and stressed", generic().gc_stress(period)),
            ("metered and counting frames", Engine::builder().max_instructions(u64::MAX).stack_size(1000)),
            ("profiled and stressed", Engine::builder().profile_functions().profile_opcodes().gc_stress(period)),
            ("counting opcodes", Engine::builder().profile_opcodes()),
            ("sampled", Engine::builder().sample_functions(std::time::Duration::ZERO)),
        ] {
            crate::scripts::compare(&run(builder)?, &expected).map_err(|failure| {
                format!("seed {seed}, {name}: {}\n{program}", failure.message().unwrap_or_default())
            })?;
        }
    }
    Ok(())
}
