//! Ecma's conformance suite, test262, with one process for each run so that a crash is one failure.
//!
//! | variable | meaning |
//! |---|---|
//! | `TEST262_DIR` | the suite's checkout. Without it, this test is ignored |
//! | `TEST262_FILTER` | only the paths under `test/` that start with one of these, separated by commas |
//! | `TEST262_SAMPLE` | only so many files, chosen by `TEST262_SEED` or by a fixed seed |
//! | `TEST262_FLAGS` | more flags for the command, separated by spaces |
//! | `TEST262_TIMEOUT` | the seconds that one run may take; 60 by default |
//!
//! It passes when the files that fail are exactly those in `expected-failures.txt`.

mod case;
mod metadata;

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::str::FromStr;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::Duration;
use std::{env, fmt, fs, thread};

use libtest_mimic::{Failed, Trial};

use self::case::{Outcome, Verdict};

struct Suite {
    root: PathBuf,
    flags: Vec<String>,
    time_limit: Duration,
}

pub fn trial() -> Trial {
    let run = || run(&variable::<PathBuf>("TEST262_DIR").ok_or("TEST262_DIR must name a checkout of test262")?);
    Trial::test("test262", run).with_ignored_flag(variable::<PathBuf>("TEST262_DIR").is_none())
}

fn variable<T: FromStr>(name: &str) -> Option<T> {
    let text = env::var(name).ok().filter(|text| !text.is_empty())?;
    Some(text.parse().unwrap_or_else(|_| panic!("{name} cannot be {text:?}")))
}

fn run(root: &Path) -> Result<(), Failed> {
    let suite = Suite {
        root: fs::canonicalize(root).map_err(|error| format!("{}: {error}", root.display()))?,
        flags: variable::<String>("TEST262_FLAGS").unwrap_or_default().split_whitespace().map(Into::into).collect(),
        time_limit: Duration::from_secs(variable("TEST262_TIMEOUT").unwrap_or(60)),
    };
    let names = select(&suite.root.join("test"));
    if names.is_empty() {
        return Err("no file was selected".into());
    }
    let outcomes = run_all(&suite, &names);
    summarise(&outcomes);
    write_failures(&outcomes)?;
    judge(&outcomes)
}

/// The paths to run, from `test/`.
fn select(tests: &Path) -> Vec<String> {
    let filter = variable::<String>("TEST262_FILTER").unwrap_or_default();
    let prefixes: Vec<_> = filter.split(',').map(|prefix| prefix.trim().trim_start_matches("test/")).collect();
    let (mut folders, mut names) = (vec![String::new()], Vec::new());
    while let Some(folder) = folders.pop() {
        for entry in fs::read_dir(tests.join(&folder)).unwrap().map(Result::unwrap) {
            let name = format!("{folder}{}", entry.file_name().display());
            let is_wanted = prefixes.iter().any(|prefix| name.starts_with(prefix));
            if entry.file_type().unwrap().is_dir() {
                let leads_on = is_wanted || prefixes.iter().any(|prefix| prefix.starts_with(&name));
                folders.extend(leads_on.then(|| name + "/"));
            } else if is_wanted && name.ends_with(".js") && !name.contains("_FIXTURE") {
                names.push(name);
            }
        }
    }
    names.sort();
    if let Some(size) = variable("TEST262_SAMPLE") {
        fastrand::Rng::with_seed(variable("TEST262_SEED").unwrap_or(262)).shuffle(&mut names);
        names.truncate(size);
    }
    names
}

fn run_all<'a>(suite: &Suite, names: &'a [String]) -> BTreeMap<&'a str, Outcome> {
    let next = AtomicUsize::new(0);
    let work = || {
        let share = std::iter::from_fn(|| names.get(next.fetch_add(1, Ordering::Relaxed)));
        share.map(|name| (name.as_str(), case::run(suite, name))).collect::<Vec<_>>()
    };
    thread::scope(|scope| {
        let count = thread::available_parallelism().map_or(1, usize::from);
        let workers: Vec<_> = (0..count).map(|_| scope.spawn(work)).collect();
        workers.into_iter().flat_map(|worker| worker.join().unwrap()).collect()
    })
}

#[derive(Clone, Copy, Default)]
struct Tally {
    passed: usize,
    total: usize,
}

impl Tally {
    fn add(&mut self, outcome: &Outcome) {
        self.passed += usize::from(matches!(outcome.verdict, Verdict::Passed));
        self.total += 1;
    }
}

impl fmt::Display for Tally {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let percent = 100.0 * self.passed as f64 / self.total.max(1) as f64;
        write!(out, "{:>6} / {:<6} {percent:>6.2}%", self.passed, self.total)
    }
}

fn summarise(outcomes: &BTreeMap<&str, Outcome>) {
    let mut folders = BTreeMap::<_, Tally>::new();
    let mut parts = BTreeMap::<_, Tally>::new();
    let mut whole = Tally::default();
    for (name, outcome) in outcomes.iter().filter(|(_, outcome)| !matches!(outcome.verdict, Verdict::NotRun)) {
        let end = name.match_indices('/').take(2).last().map_or(0, |(at, _)| at);
        folders.entry(&name[..end]).or_default().add(outcome);
        parts.entry(outcome.part).or_default().add(outcome);
        whole.add(outcome);
    }
    println!();
    for (folder, tally) in folders {
        println!("{folder:<48} {tally}");
    }
    for (part, tally) in parts {
        println!("{:<48} {tally}", format!("PART: {part:?}"));
    }
    println!("{:<48} {whole}", "ALL SELECTED FILES");
}

fn write_failures(outcomes: &BTreeMap<&str, Outcome>) -> Result<(), Failed> {
    let lines = outcomes.iter().filter_map(|(name, outcome)| match &outcome.verdict {
        Verdict::Failed(reason) => Some(format!("{name}  {reason}\n")),
        _ => None,
    });
    let path = Path::new(env!("CARGO_TARGET_TMPDIR")).join("test262-failures.txt");
    fs::write(&path, lines.collect::<String>())?;
    println!("The failures are in {}", path.display());
    Ok(())
}

fn expected_failures() -> Result<BTreeSet<&'static str>, String> {
    let lines = include_str!("expected-failures.txt").lines().filter(|line| !line.is_empty() && !line.starts_with('#'));
    let name = |line: &'static str| line.trim_end().split_once(' ').map(|(name, _reason)| name);
    lines.map(|line| name(line).ok_or(format!("expected-failures.txt gives no reason for {line}"))).collect()
}

fn judge(outcomes: &BTreeMap<&str, Outcome>) -> Result<(), Failed> {
    const MOST_SHOWN: usize = 30;
    let expected = expected_failures()?;
    let surprise = |(name, outcome): (&&str, &Outcome)| match (&outcome.verdict, expected.contains(name)) {
        (Verdict::Failed(reason), false) => Some(format!("fails: {name}  {reason}")),
        (Verdict::Passed, true) => Some(format!("passes, but is in expected-failures.txt: {name}")),
        _ => None,
    };
    let surprises: Vec<_> = outcomes.iter().filter_map(surprise).collect();
    match surprises.len() {
        0 => Ok(()),
        count => Err(format!("{count} unexpected results\n{}", surprises[..count.min(MOST_SHOWN)].join("\n")).into()),
    }
}
