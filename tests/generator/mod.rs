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
    let golden = [Mode::Tail, Mode::Switch, Mode::Call]
        .map(|mode| Trial::test(format!("generator/{} output", mode.name()), move || golden(mode)));
    golden
        .into_iter()
        .chain([Trial::test("generator/a bad template is named with its line and cause", bad_templates)])
        .collect()
}

fn golden(mode: Mode) -> Result<(), Failed> {
    let sample = File { name: "sample.rs".into(), text: fs::read_to_string(folder().join("sample.txt"))? };
    // The outputs that do not depend on the mode are held once.
    let is_held = |file: &&File| {
        mode == Mode::Tail || file.name == if mode == Mode::Switch { "dispatch.rs" } else { "handlers_sample.rs" }
    };
    let files = vm_gen::generate(&[sample], mode)?;
    let output: String =
        files.iter().filter(is_held).map(|file| format!("==== {}\n{}", file.name, file.text)).collect();
    let expected = folder().join(format!("{}.golden", mode.name()));
    if std::env::var_os("UPDATE_SNAPSHOTS").is_some() {
        fs::write(&expected, &output)?;
    }
    compare(&output, &fs::read_to_string(expected)?)
}

/// Each paragraph of `bad.txt` is a file of templates, and then the error that it must give.
fn bad_templates() -> Result<(), Failed> {
    for case in fs::read_to_string(folder().join("bad.txt"))?.trim_end().split("\n\n") {
        let (text, expected) = case.rsplit_once('\n').unwrap();
        let result = vm_gen::generate(&[File { name: "bad.rs".into(), text: text.into() }], Mode::Tail);
        assert_eq!(result.err().map(|error| error.to_string()).as_deref(), Some(expected), "for\n{text}");
    }
    Ok(())
}
