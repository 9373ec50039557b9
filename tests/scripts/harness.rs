//! Tests of `tests/js/harness.js` itself. Most cases of the files in `tests/scripts/harness/` fail on purpose.

use std::path::Path;

use libtest_mimic::Failed;

use super::compare;
use crate::support::{Finished, checks, run, stampede};

checks! {
    "js/harness: ";
    every_failing_case_of_a_script_is_reported,
    every_failing_case_of_a_module_is_reported,
    each_assertion_fails_with_what_it_found,
    cases_run_in_order_and_pass_in_silence,
}

fn run_file(name: &str) -> Finished {
    let tests = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests");
    run(stampede().arg("-I").arg(tests.join("js/harness.js")).arg(tests.join("scripts/harness").join(name)))
}

/// Checks that the file fails, that its reports are `expected`, and that it ends with `summary`. A report is given here
/// as the name of the case and the first line of its error.
fn check_failures(name: &str, expected: &[&str], summary: &str) -> Result<(), Failed> {
    let finished = run_file(name);
    assert_eq!(finished.code(), Some(1), "{finished:?}");
    let mut reports = Vec::new();
    for report in finished.stderr.split("FAILED: ").skip(1) {
        let lines: Vec<_> = report.lines().take(2).collect();
        reports.push(lines.join(" | "));
    }
    compare(&reports.join("\n"), &expected.join("\n"))?;
    assert!(finished.stderr.contains(summary), "{finished:?}");
    Ok(())
}

fn every_failing_case_of_a_script_is_reported() -> Result<(), Failed> {
    let expected = [
        "throws an error | RangeError: first",
        "throws undefined | undefined",
        "throws what has no text | a value that cannot be shown",
        "is rejected after a timer | TypeError: late",
        "never settles | the case's promise never settled",
        "fails after replacing `then` | Error: last",
    ];
    check_failures("failing.js", &expected, "6 of 8 cases failed")
}

fn every_failing_case_of_a_module_is_reported() -> Result<(), Failed> {
    let expected = ["before an await | Error: first", "after an await | Error: second"];
    check_failures("failing.mjs", &expected, "2 of 3 cases failed")
}

fn each_assertion_fails_with_what_it_found() -> Result<(), Failed> {
    let expected = [
        "assert | AssertionError: a note: 0 is not truthy",
        "equal | AssertionError: got -0, not 0",
        "deepEqual on a value | AssertionError: value.list.1 is 2, not 3",
        "deepEqual on keys | AssertionError: value has the keys [\"a\"], not [\"b\"]",
        "throws nothing | AssertionError: threw nothing, not a TypeError",
        "throws another type | AssertionError: threw RangeError: other, not a TypeError",
        "rejects | AssertionError: was fulfilled, not rejected with a TypeError",
    ];
    check_failures("assertions.js", &expected, "7 of 7 cases failed")
}

fn cases_run_in_order_and_pass_in_silence() -> Result<(), Failed> {
    let finished = run_file("passing.js");
    assert_eq!(finished.stderr, "");
    compare(&finished.success()?, "top level\nfirst starts\nfirst ends\nsecond\n")
}
