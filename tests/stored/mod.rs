//! Bytecode files, and the cache of them.

use std::fs;
use std::path::{Path, PathBuf};

use libtest_mimic::{Failed, Trial};
use stampede::{Bundle, Goal, Script};

use crate::support::{run, stampede};

/// What `program/main.mjs` prints.
const PRINTED: &str = "14 a|\\n3 42 add(amount) { try { this.#total += amount; } finally { amount = 0n; } }\n";

/// It is given a folder of its own, with a copy of `program/`.
type Test = fn(&Path) -> Result<(), Failed>;

pub fn trials() -> Vec<Trial> {
    let tests: [(&str, Test); _] = [
        ("a compiled module runs without its sources", runs_without_sources),
        ("a file of format version 1 still runs", |_| prints(&[&here().join("version-1.sbc")], PRINTED)),
        ("a long literal of data is stored", data_is_stored),
        ("every truncation and any flipped byte is refused", damage_is_refused),
        ("a damaged or newer file gives exit code 2", damage_is_reported),
        ("the cache follows its sources and survives damage", cache_survives),
    ];
    let trial = |(index, (name, test)): (usize, (&str, Test))| {
        Trial::test(format!("stored/{name}"), move || {
            let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join(format!("stored-{index}"));
            fs::remove_dir_all(&folder).ok();
            fs::create_dir_all(folder.join("program"))?;
            for entry in fs::read_dir(here().join("program"))? {
                let entry = entry?;
                fs::copy(entry.path(), folder.join("program").join(entry.file_name()))?;
            }
            test(&folder)
        })
    };
    tests.into_iter().enumerate().map(trial).collect()
}

fn here() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/stored")
}

fn prints(arguments: &[&Path], expected: &str) -> Result<(), Failed> {
    assert_eq!(run(stampede().args(arguments)).success()?, expected);
    Ok(())
}

fn compiled(folder: &Path) -> Result<PathBuf, Failed> {
    let file = folder.join("main.sbc");
    run(stampede().arg("compile").arg(folder.join("program/main.mjs")).arg("-o").arg(&file)).success()?;
    Ok(file)
}

fn runs_without_sources(folder: &Path) -> Result<(), Failed> {
    let file = compiled(folder)?;
    fs::remove_dir_all(folder.join("program"))?;
    prints(&[&file], PRINTED)?;
    prints(&[Path::new("--sandbox"), &file], PRINTED)
}

fn data_is_stored(folder: &Path) -> Result<(), Failed> {
    let source = format!("console.log([{}].length);", "{ a: [1, 'two'] },".repeat(20_000));
    fs::write(folder.join("program/main.mjs"), source)?;
    prints(&[&compiled(folder)?], "20000\n")
}

fn damage_is_refused(_: &Path) -> Result<(), Failed> {
    let text = "function twice(n) { return n * 2; } twice(21)";
    let file = Bundle::new(Script::compile("small.js", text, Goal::Script)?, text).to_bytes()?;
    // SAFETY: these are the engine's own bytes, with accidents.
    let refusal = |bytes: Vec<u8>| unsafe { Bundle::from_bytes(bytes) }.unwrap_err().to_string();
    for length in 0..file.len() {
        assert_eq!(refusal(file[..length].to_vec()), "the bytecode file is truncated");
    }
    let mut random = fastrand::Rng::with_seed(1);
    for index in (0..file.len()).cycle().take(8 * file.len()) {
        let mut damaged = file.clone();
        damaged[index] ^= random.u8(1..);
        let message = refusal(damaged);
        assert!(message.contains("damaged") || message.contains("truncated"), "{message}");
    }
    Ok(())
}

fn damage_is_reported(folder: &Path) -> Result<(), Failed> {
    let path = compiled(folder)?;
    let file = fs::read(&path)?;
    let newer = [&file[..8], &[2], &file[9..]].concat();
    for (contents, cause) in
        [(&file[..3], "truncated"), (&file[1..], "not a bytecode file"), (&newer[..], "newer format (2)")]
    {
        fs::write(&path, contents)?;
        let finished = run(stampede().arg(&path));
        assert!(finished.code() == Some(2) && finished.stderr.contains(cause), "{finished:?}");
    }
    Ok(())
}

fn cache_survives(folder: &Path) -> Result<(), Failed> {
    let (cache, main) = (folder.join("cache"), folder.join("program/main.mjs"));
    let cached = |expected: &str| prints(&[Path::new("--cache-dir"), &cache, &main], expected);
    let entries = || fs::read_dir(&cache).unwrap().map(|entry| entry.unwrap().path()).collect::<Vec<_>>();
    // Several writers at once, and then a reader.
    std::thread::scope(|scope| [(); 4].map(|()| scope.spawn(|| cached(PRINTED))).map(|writer| writer.join().unwrap()))
        .into_iter()
        .try_for_each(|result| result)?;
    cached(PRINTED)?;
    assert_eq!(entries().len(), 2);

    entries().iter().try_for_each(|entry| fs::write(entry, "rubbish"))?;
    cached(PRINTED)?;
    assert!(entries().iter().all(|entry| Bundle::recompiled(&fs::read(entry).unwrap()).is_ok()));

    fs::write(&main, "print('changed')")?;
    cached("changed\n")
}
