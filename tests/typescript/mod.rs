//! TypeScript programs, which must print what tsc's output prints on node. These are ignored until the packages have
//! been installed, as `docs/testing.md` describes.
//!
//! `STAMPEDE_SEED` is the first seed, and `STAMPEDE_TS_PROGRAMS` says how many programs of each kind are generated.
//! A rare program of namespaces, such as that of seed 405, has an error of types after which the two differ.

mod arrows;
mod classes;
mod namespaces;

use std::fs;
use std::path::{Path, PathBuf};

use fastrand::Rng;
use libtest_mimic::{Failed, Trial};

use crate::scripts::{compare, programs_in};
use crate::support::{external, has_node, node, run, setting, stampede};

/// What generated programs import. Its constants are those that tsc reads from another file.
const LIBRARY: &str = include_str!("library.ts");

pub fn trials() -> Vec<Trial> {
    let can_run = cfg!(feature = "typescript") && compiler().is_dir() && has_node();
    let trials = [
        Trial::test("typescript/written", written),
        Trial::test("typescript/namespaces", || generated("namespaces", namespaces::program)),
        Trial::test("typescript/classes", || generated("classes", classes::program)),
        Trial::test("typescript/arrows", || generated("arrows", arrows::program)),
    ];
    trials.map(|trial| trial.with_ignored_flag(!can_run)).into()
}

fn compiler() -> PathBuf {
    external().join("node_modules/typescript")
}

fn seeds() -> std::ops::Range<u64> {
    let first = setting("STAMPEDE_SEED", 0);
    first..first + setting("STAMPEDE_TS_PROGRAMS", 40)
}

/// A folder of sources. It is kept afterwards, so that a failure can be looked into.
struct Project(PathBuf);

impl Project {
    fn new(name: &str) -> Result<Project, Failed> {
        let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("typescript").join(name);
        fs::remove_dir_all(&folder).ok();
        fs::create_dir_all(&folder)?;
        fs::write(folder.join("library.ts"), LIBRARY)?;
        Ok(Project(folder))
    }

    fn tsc(&self, files: &[String]) -> Result<(), Failed> {
        let driver = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/typescript/tsc.cjs");
        run(node().arg(driver).arg(compiler()).args(files).current_dir(&self.0)).success()?;
        Ok(())
    }

    /// What tsc's output for a file prints.
    fn expected(&self, file: &str) -> Result<String, Failed> {
        Ok(run(node().arg(self.0.join("out").join(file).with_extension("js"))).success()?)
    }

    fn check(&self, file: &str) -> Result<(), Failed> {
        self.tsc(&[file.to_owned()])?;
        let printed = run(stampede().arg(self.0.join(file))).success()?;
        let compared = compare(&printed, &self.expected(file)?);
        compared.map_err(|failure| format!("in {}: {}", self.0.display(), failure.message().unwrap_or_default()).into())
    }
}

/// The `.out` of each of the TypeScript `cases` is tsc's result. The cases themselves run with the other scripts.
fn written() -> Result<(), Failed> {
    let project = Project::new("written")?;
    let mut cases = programs_in("cases");
    cases.retain(|path| path.extension().is_some_and(|extension| extension == "ts"));
    let mut files = Vec::new();
    for case in &cases {
        let file = case.file_name().unwrap().display().to_string();
        fs::copy(case, project.0.join(&file))?;
        files.push(file);
    }
    project.tsc(&files)?;
    for (case, file) in cases.iter().zip(&files) {
        let compared = compare(&fs::read_to_string(case.with_extension("out"))?, &project.expected(file)?);
        compared.map_err(|failure| format!("{file}: {}", failure.message().unwrap_or_default()))?;
    }
    Ok(())
}

fn generated(name: &str, generate: fn(&mut Rng) -> String) -> Result<(), Failed> {
    let project = Project::new(name)?;
    let mut main = String::from("import { run } from './library.js';\n");
    for seed in seeds() {
        fs::write(project.0.join(format!("seed-{seed}.ts")), generate(&mut Rng::with_seed(seed)))?;
        main += &format!("await run('seed-{seed}', () => import('./seed-{seed}.js'));\n");
    }
    fs::write(project.0.join("main.ts"), main)?;
    project.check("main.ts")
}

fn pick<'a>(rng: &mut Rng, choices: &[&'a str]) -> &'a str {
    choices[rng.usize(..choices.len())]
}
