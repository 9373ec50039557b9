//! Tests that are written in JavaScript. Each `.js`, `.mjs` or `.ts` file directly in one of these folders is one:
//!
//! | folder | passes when it |
//! |---|---|
//! | `js` | passes all the cases that it declares with `harness.js`, and prints its `NAME.out` if it has one |
//! | `cases` | prints its `NAME.out`. These are heavier, so they are stressed less |
//! | `costs` | prints its `NAME.out`, at sizes where a quadratic cost would never finish |
//! | `oracle` | prints what `node` prints, after `harness.js`. These are ignored where there is no `node` |
//!
//! Each runs as it is; and, unless it is one of the `costs`, which need the fast paths, with `--no-specialize`, with
//! `--opt=2` and with `--gc-stress`. A first line such as `// flags: --max-memory 64M` gives one of the `cases` or `costs`
//! more flags.

mod harness;

use std::ffi::OsStr;
use std::fs;
use std::path::{Path, PathBuf};

use libtest_mimic::{Failed, Trial};

use crate::support::{confined_stampede, has_node, node, run};

/// Runs each file as a global script, with the one global that node lacks.
const NODE_SHIM: &str = "
    globalThis.print = (...values) => console.log('%s', values.map(String).join(' '));
    for (const path of process.argv.slice(1)) require('vm').runInThisContext(require('fs').readFileSync(path, 'utf8'), path);";

pub fn trials() -> Vec<Trial> {
    let has_node = has_node();
    let oracle = each_way("oracle", "--gc-stress=100", |path, flag| {
        let files = [&path.with_file_name("harness.js"), path];
        let expected = run(node().args(["-e", NODE_SHIM]).args(files)).success()?;
        compare(&run(confined_stampede().args(flag).arg("-I").args(files)).success()?, &expected)
    });
    let js = each_way("js", "--gc-stress", |path, flag| {
        let harness = path.with_file_name("harness.js");
        let printed = run(confined_stampede().args(flag).arg("-I").arg(harness).arg(path)).success()?;
        fs::read_to_string(path.with_extension("out")).map_or(Ok(()), |expected| compare(&printed, &expected))
    });
    let cases = each_way("cases", "--gc-stress=100000", prints_its_out_file);
    let costs = programs_in("costs").into_iter().map(|path| {
        Trial::test(format!("costs/{}", path.file_name().unwrap().display()), move || prints_its_out_file(&path, None))
    });
    let oracle = oracle.map(|trial| trial.with_ignored_flag(!has_node));
    js.chain(harness::trials()).chain(cases).chain(costs).chain(oracle).collect()
}

fn prints_its_out_file(path: &Path, flag: Option<&str>) -> Result<(), Failed> {
    let source = fs::read_to_string(path)?;
    let first_line = source.lines().next().unwrap_or_default();
    let own_flags = first_line.strip_prefix("// flags:").unwrap_or_default();
    // The command refuses a flag that is given twice.
    let flag = flag.filter(|flag| !own_flags.contains(flag.split('=').next().unwrap()));
    let printed = run(confined_stampede().args(flag).args(own_flags.split_whitespace()).arg(path)).success()?;
    compare(&printed, &fs::read_to_string(path.with_extension("out"))?)
}

type Check = fn(&Path, Option<&str>) -> Result<(), Failed>;

fn each_way(folder: &'static str, stress: &'static str, check: Check) -> impl Iterator<Item = Trial> {
    programs_in(folder).into_iter().flat_map(move |path| {
        [None, Some("--no-specialize"), Some("--opt=2"), Some(stress)].map(|flag| {
            let name = format!("{folder}/{} {}", path.file_name().unwrap().display(), flag.unwrap_or_default());
            let path = path.clone();
            Trial::test(name.trim_end(), move || check(&path, flag))
        })
    })
}

pub fn programs_in(folder: &str) -> Vec<PathBuf> {
    let entries = fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("tests").join(folder)).unwrap();
    let is_program = |path: &PathBuf| {
        let extension = path.extension().and_then(OsStr::to_str);
        matches!(extension, Some("js" | "mjs")) || (extension == Some("ts") && cfg!(feature = "typescript"))
    };
    let mut paths: Vec<_> = entries.map(|entry| entry.unwrap().path()).filter(is_program).collect();
    paths.retain(|path| !path.ends_with("harness.js"));
    paths.sort();
    paths
}

pub fn compare(printed: &str, expected: &str) -> Result<(), Failed> {
    if printed == expected {
        return Ok(());
    }
    let same = printed.lines().zip(expected.lines()).take_while(|(ours, theirs)| ours == theirs).count();
    let [printed, expected] = [printed, expected].map(|text| text.lines().nth(same).unwrap_or("(nothing)"));
    Err(format!("line {} differs\n printed: {printed:.500}\nexpected: {expected:.500}", same + 1).into())
}
