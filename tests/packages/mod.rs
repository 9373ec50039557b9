//! Real npm packages doing real work, which must print what they print under node. They are ignored until the packages
//! of `package.json` have been installed into `.external/`, as `docs/testing.md` describes.

use std::fs;
use std::path::Path;
use std::process::Command;

use libtest_mimic::{Failed, Trial};

use crate::scripts::compare;
use crate::support::{TIME_LIMIT, confined_stampede, external, has_node, node, run, run_with};

pub fn trials() -> Vec<Trial> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/packages");
    let installed = external().join("node_modules").is_dir() && has_node();
    let trial = |entry: std::io::Result<fs::DirEntry>| {
        let workload = entry.unwrap().path();
        let folder = folder.clone();
        let name = format!("packages/{}", workload.file_stem().unwrap().display());
        Trial::test(name, move || {
            let output = |command: &mut Command| {
                run(command.arg(folder.join("prelude.js")).arg(&workload).current_dir(external())).success()
            };
            let expected = output(node().arg(folder.join("node-shell.cjs")))?;
            compare(&output(confined_stampede().arg("-I"))?, &expected)?;
            compare(&output(confined_stampede().args(["--opt=2", "-I"]))?, &expected)?;
            compare(&output(confined_stampede().args(["--opt=0", "--no-specialize", "-I"]))?, &expected)
        })
        .with_ignored_flag(!installed)
    };
    let imports = Trial::test("packages/imports", imports).with_ignored_flag(!installed);
    fs::read_dir(folder.join("workloads")).unwrap().map(trial).chain([imports]).collect()
}

/// The module comes through standard input, so that it imports from the current folder.
fn imports() -> Result<(), Failed> {
    let output = |command: &mut Command| {
        run_with(command.current_dir(external()), include_str!("imports.mjs"), TIME_LIMIT).success()
    };
    compare(&output(&mut confined_stampede())?, &output(node().arg("--input-type=module"))?)
}
