//! One file of the suite, run as its `INTERPRETING.md` says.

use std::fs;
use std::path::Path;
use std::process::Command;

use super::Suite;
use super::metadata::{Metadata, Negative};
use crate::support::{Finished, run_with, stampede};

/// The features that are not in the standard yet.
const PROPOSALS: &[&str] = &[
    "Iterator.prototype.join",
    "ShadowRealm",
    "await-dictionary",
    "decorators",
    "error-stack-accessor",
    "export-defer",
    "immutable-arraybuffer",
    "import-bytes",
    "import-defer",
    "import-text",
    "nonextensible-applies-to-private",
    "source-phase-imports",
    "source-phase-imports-module-source",
];

/// The parts for which figures are given. `intl402` has its own tests of Temporal.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Part {
    Core,
    Temporal,
    Intl,
    Proposals,
    /// The tests of the suite's own helpers.
    Harness,
}

pub struct Outcome {
    pub part: Part,
    pub verdict: Verdict,
}

pub enum Verdict {
    Passed,
    /// With one line that says why.
    Failed(String),
    /// It is for an agent that cannot block, or for a feature that this build lacks.
    NotRun,
}

#[derive(Clone, Copy, Debug)]
enum Mode {
    Sloppy,
    Strict,
    Module,
}

pub fn run(suite: &Suite, name: &str) -> Outcome {
    let path = suite.root.join("test").join(name);
    let source = fs::read_to_string(&path).unwrap();
    let case = Case { suite, path: &path, source: &source, metadata: Metadata::parse(&source) };
    let needs_temporal = case.metadata.features.contains(&"Temporal");
    let part = match name.split('/').next() {
        Some("intl402") => Part::Intl,
        Some("harness") => Part::Harness,
        _ if needs_temporal => Part::Temporal,
        _ if case.metadata.features.iter().any(|feature| PROPOSALS.contains(feature)) => Part::Proposals,
        _ => Part::Core,
    };
    let is_built = (cfg!(feature = "intl") || part != Part::Intl) && (cfg!(feature = "temporal") || !needs_temporal);
    let failure = |&mode| Some(format!("({mode:?}) {}", case.check(mode).err()?.lines().next().unwrap_or_default()));
    let verdict = match is_built && !case.metadata.has("CanBlockIsFalse") {
        true => case.modes().iter().find_map(failure).map_or(Verdict::Passed, Verdict::Failed),
        false => Verdict::NotRun,
    };
    Outcome { part, verdict }
}

struct Case<'a> {
    suite: &'a Suite,
    path: &'a Path,
    source: &'a str,
    metadata: Metadata<'a>,
}

impl Case<'_> {
    fn modes(&self) -> &'static [Mode] {
        match |flag| self.metadata.has(flag) {
            has if has("module") => &[Mode::Module],
            has if has("onlyStrict") => &[Mode::Strict],
            has if has("noStrict") || has("raw") => &[Mode::Sloppy],
            _ => &[Mode::Sloppy, Mode::Strict],
        }
    }

    fn check(&self, mode: Mode) -> Result<(), String> {
        let mut command = stampede();
        command.args(&self.suite.flags).arg("--test262-host");
        if !self.metadata.has("raw") {
            let done = self.metadata.has("async").then_some(&"doneprintHandle.js");
            for include in ["assert.js", "sta.js"].iter().chain(done).chain(&self.metadata.includes) {
                command.arg("-I").arg(self.suite.root.join("harness").join(include));
            }
        }
        match &self.metadata.negative {
            Some(negative) => self.check_negative(negative, &mut command, mode),
            None => self.check_output(&self.feed(&mut command, mode).success()?),
        }
    }

    fn check_output(&self, output: &str) -> Result<(), String> {
        let completed = output.lines().any(|line| line == "Test262:AsyncTestComplete");
        match output.lines().find(|line| line.starts_with("Test262:AsyncTestFailure")) {
            Some(failure) => Err(failure.to_owned()),
            None if self.metadata.has("async") && !completed => Err("the asynchronous test never ended".to_owned()),
            None => Ok(()),
        }
    }

    fn check_negative(&self, negative: &Negative, command: &mut Command, mode: Mode) -> Result<(), String> {
        let Negative { phase, error } = negative;
        let report = self.feed(command, mode).success().err().ok_or(format!("no {error} was thrown"))?;
        if report.split([':', '\n']).next() != Some(error) {
            return Err(format!("expected {error}, but got {report}"));
        }
        // A test that must not be evaluated says so by throwing first. Any other must at least compile.
        if *phase == "parse" && self.source.contains("$DONOTEVALUATE()") {
            return Ok(());
        }
        let compiles = self.feed(stampede().arg("dump"), mode).success().is_ok();
        if compiles == (*phase == "parse") { Err(format!("not in the {phase} phase: {report}")) } else { Ok(()) }
    }

    /// Gives the test to `command`. Its strict form is in no file, and finds its imports through the current folder.
    fn feed(&self, command: &mut Command, mode: Mode) -> Finished {
        let mut input = String::new();
        match mode {
            Mode::Sloppy => command.arg("--script").arg(self.path),
            Mode::Module => command.arg("--module").arg(self.path),
            Mode::Strict => {
                input = format!("\"use strict\";\n{}", self.source);
                command.args(["--script", "-"]).current_dir(self.path.parent().unwrap())
            }
        };
        run_with(command, &input, self.suite.time_limit)
    }
}
