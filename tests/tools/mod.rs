//! Observers, profiles, coverage and the debugger.

mod coverage;
mod debugger;
mod observers;
mod profiles;

use std::path::Path;

use libtest_mimic::{Failed, Trial};
use stampede::{Engine, Error, Goal, Script, Value};

use crate::scripts::{compare, programs_in};
use crate::support::{self, TIME_LIMIT, stampede};

/// A name that would break out of any output that did not escape it.
const HOSTILE: &str = "</text><script>";

/// A program that spends time in a function with that name, and in one whose name is special to the other formats.
const HOSTILE_PROGRAM: &str = r#"
const hostile = {
  "</text><script>"() { for (let i = 0; i < 1e5; i++); },
  "a;b,\n\x1b[2J\"\ud800 1"() { for (let i = 0; i < 1e5; i++); },
};
for (const name in hostile) hostile[name]();
"#;

pub fn trials() -> Vec<Trial> {
    let same = programs_in("js").into_iter().map(|path| {
        let name = format!("tools/no tool changes {}", path.file_name().unwrap().display());
        Trial::test(name, move || no_tool_changes(&path))
    });
    let own = [observers::trials(), profiles::trials(), coverage::trials(), debugger::trials()];
    own.into_iter().flatten().chain(same).collect()
}

fn run(engine: &mut Engine, text: &str) -> Result<Value, Error> {
    engine.run(&Script::compile("test.js", text, Goal::Detect)?)
}

fn no_tool_changes(path: &Path) -> Result<(), Failed> {
    let printed = |flags: &[&str]| {
        let mut command = stampede();
        command.args(flags).arg("-I").arg(path.with_file_name("harness.js")).arg(path);
        let printed = support::run_with(&mut command, "", TIME_LIMIT).success();
        printed.map_err(|complaint| format!("with {flags:?}: {complaint}"))
    };
    let expected = printed(&[])?;
    compare(&printed(&["--profile=all", "--coverage"])?, &expected)?;
    compare(&printed(&["--profile=sample"])?, &expected)?;
    // With no input, the debugger shows its first pause, in two lines, and then lets the script run.
    compare(printed(&["debug"])?.splitn(3, '\n').nth(2).unwrap_or_default(), &expected)
}
