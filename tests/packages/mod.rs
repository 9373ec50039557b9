//! Real npm packages doing real work, which must print what they print under node. They are ignored until the packages
//! of `package.json` have been installed into `.external/`, as `docs/testing.md` describes.

use std::fs;
use std::path::Path;
use std::process::Command;

use libtest_mimic::{Failed, Trial};

use crate::command::Folder;
use crate::scripts::compare;
use crate::support::{TIME_LIMIT, confined_stampede, external, has_node, node, run, run_with};

/// The drivers of these packages cannot run without `Intl`.
const NEED_INTL: &[&str] = &["luxon"];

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
    fs::read_dir(folder.join("workloads")).unwrap().map(trial).chain([imports]).chain(drivers(&folder)).collect()
}

/// Each driver uses a package through node's modules, as its users do. They have an installation of their own, with
/// which each is copied, so that its imports find that.
fn drivers(folder: &Path) -> Vec<Trial> {
    let installation = external().join("drivers");
    let is_installed = installation.join("node_modules").is_dir() && has_node();
    let mut trials = Vec::new();
    for entry in fs::read_dir(folder.join("drivers")).unwrap() {
        let driver = entry.unwrap().path();
        let stem = driver.file_stem().unwrap().to_str().unwrap();
        if stem == "package" {
            continue;
        }
        let name = format!("drivers/{stem}");
        let is_ignored = !is_installed || (NEED_INTL.contains(&stem) && !cfg!(feature = "intl"));
        let copy = installation.join("copies").join(driver.file_name().unwrap());
        let trial = Trial::test(format!("packages/{name}"), move || {
            fs::create_dir_all(copy.parent().unwrap())?;
            fs::copy(&driver, &copy)?;
            let output = |command: &mut Command| {
                let finished = run(command.arg(&copy).current_dir(Folder::new(&name).0).env_remove("TMPDIR"));
                format!(
                    "{}exit code {:?}\n{}",
                    without_random_names(&finished.stdout),
                    finished.code(),
                    finished.stderr
                )
            };
            compare(&output(&mut confined_stampede()), &output(node().arg("--no-warnings")))
        });
        trials.push(trial.with_ignored_flag(is_ignored));
    }
    trials
}

/// The drivers' temporary folders are named `driver-` and six random characters.
fn without_random_names(output: &str) -> String {
    let mut parts = output.split("driver-");
    let first = parts.next().unwrap_or_default();
    parts.fold(first.to_owned(), |text, part| text + "driver-" + part.get(6..).unwrap_or(part))
}

/// The module comes through standard input, so that it imports from the current folder.
fn imports() -> Result<(), Failed> {
    let output = |command: &mut Command| {
        run_with(command.current_dir(external()), include_str!("imports.mjs"), TIME_LIMIT).success()
    };
    compare(&output(&mut confined_stampede())?, &output(node().arg("--input-type=module"))?)
}
