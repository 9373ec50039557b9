//! Golden tests of the generator, on templates of their own. `UPDATE_SNAPSHOTS=1` rewrites the expected files.

use std::fs;
use std::path::{Path, PathBuf};

use libtest_mimic::{Failed, Trial};

use crate::scripts::compare;
use crate::vm_gen::{self, File, Mode};

fn folder() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/generator")
}

pub fn trials() -> Vec<Trial> {
    let mut trials = Vec::new();
    for mode in [Mode::Tail, Mode::Switch, Mode::Call] {
        trials.push(Trial::test(format!("generator/{} output", mode.name()), move || golden(mode)));
    }
    trials.push(Trial::test("generator/a bad template is named with its line and cause", bad_templates));
    trials.push(Trial::test("generator/a profile may name only handlers that exist", stale_profile));
    trials
}

fn sample() -> Result<File, Failed> {
    Ok(File { name: "sample.rs".into(), text: fs::read_to_string(folder().join("sample.txt"))? })
}

fn stale_profile() -> Result<(), Failed> {
    let profile = File { name: "profile.txt".into(), text: "# A comment.\n1 Truthy_Acc_LoopIfTrue Mul_Gone\n".into() };
    let error = vm_gen::generate(&[sample()?, profile], Mode::Tail).err().ok_or("the profile was accepted")?;
    compare(&error.to_string(), "vm_def/profile.txt:2: no handler is called `Mul_Gone`")
}

/// Whether the golden file of `mode` holds this output. Those that do not depend on the mode are held only for tail.
fn is_held(mode: Mode, file: &File) -> bool {
    match mode {
        Mode::Tail => true,
        Mode::Switch => file.name == "dispatch.rs",
        Mode::Call => file.name == "handlers_sample.rs" || file.name == "superinstructions.rs",
    }
}

fn golden(mode: Mode) -> Result<(), Failed> {
    let profile = File { name: "profile.txt".into(), text: fs::read_to_string(folder().join("profile.txt"))? };
    let mut output = String::new();
    for file in vm_gen::generate(&[sample()?, profile], mode)? {
        if is_held(mode, &file) {
            output += &format!("==== {}\n{}", file.name, file.text);
        }
    }
    let expected = folder().join(format!("{}.golden", mode.name()));
    if std::env::var_os("UPDATE_SNAPSHOTS").is_some() {
        fs::write(&expected, &output)?;
    }
    compare(&output, &fs::read_to_string(expected)?)
}

/// Each paragraph of `bad.txt` is a file of templates, and then the error that it must give.
fn bad_templates() -> Result<(), Failed> {
    let mut failures = Vec::new();
    for case in fs::read_to_string(folder().join("bad.txt"))?.trim_end().split("\n\n") {
        let (text, expected) = case.rsplit_once('\n').unwrap();
        let actual = match vm_gen::generate(&[File { name: "bad.rs".into(), text: text.into() }], Mode::Tail) {
            Ok(_) => "no error".to_owned(),
            Err(error) => error.to_string(),
        };
        if actual != expected {
            failures.push(format!("{text}\n    gave: {actual}\nexpected: {expected}"));
        }
    }
    if failures.is_empty() { Ok(()) } else { Err(failures.join("\n\n").into()) }
}
