//! Long and deep sources, under a limit on address space.

use crate::support::{Cap, Finished, TIME_LIMIT, checks, run_with, stampede};

checks! {
    "limits/source_size/";
    a_long_source_needs_little_address_space,
    absurd_nesting_is_refused_before_it_takes_memory,
    a_source_that_cannot_fit_reaches_the_memory_limit,
    script_sees_a_range_error_for_a_source_that_cannot_fit,
}

type Outcome = Result<(), String>;

/// Runs `program` with this many megabytes of address space.
fn run_within(megabytes: u64, program: &str) -> Finished {
    run_with(Cap::AddressSpace(megabytes).apply(stampede().arg("-")), program, TIME_LIMIT)
}

fn a_long_source_needs_little_address_space() -> Outcome {
    let function = format!("function f(a) {{ {} return a }}\n", "if (a) { a = /['(]/.test(a) / 2 }".repeat(10));
    let programs = [
        "1".to_owned(),
        format!("/*{}*/", " ".repeat(10_000_000)),
        format!("var data = [{}]", "{ name: 'a name', list: [1, -2.5] },".repeat(10_000)),
        format!("var total = 0\n{}", "total += 1\n".repeat(50_000)),
        function.repeat(5_000),
    ];
    for program in programs {
        run_within(256, &program).success()?;
    }
    Ok(())
}

fn absurd_nesting_is_refused_before_it_takes_memory() -> Outcome {
    for piece in ["(", "(a,b)=>", "class extends ", "for(;;)", "if(1)", "a=", "a**", "new ", "label:"] {
        let finished = run_within(200, &format!("0,{}", piece.repeat(1_000_000)));
        assert!(finished.stderr.contains("SyntaxError: The source is nested too deeply"), "{piece}");
    }
    Ok(())
}

/// The first needs too much stack, and the second too large a tree.
const TOO_LARGE: [&str; 2] = ["+a", ",a"];

fn a_source_that_cannot_fit_reaches_the_memory_limit() -> Outcome {
    for link in TOO_LARGE {
        let finished = run_within(256, &format!("a{}", link.repeat(2_000_000)));
        assert_eq!(finished.code(), Some(3), "{}", finished.stderr);
        assert!(!finished.stderr.contains("panicked"), "{}", finished.stderr);
    }
    Ok(())
}

fn script_sees_a_range_error_for_a_source_that_cannot_fit() -> Outcome {
    for link in TOO_LARGE {
        let program = format!(
            "for (const compile of [eval, Function]) {{
                try {{ compile('a' + '{link}'.repeat(2e6)) }} catch (error) {{ console.log(error.name) }}
            }}"
        );
        assert_eq!(run_within(256, &program).success()?, "RangeError\nRangeError\n");
    }
    Ok(())
}
