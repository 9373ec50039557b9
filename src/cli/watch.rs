//! `--watch`: running the command in a child process, and again whenever one of its files changes.
//!
//! The child adds each file that it loads to a list, which the parent reads as it grows.

use std::collections::HashMap;
use std::env;
use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::process::{self, Child, Command};
use std::sync::mpsc::{self, Receiver};
use std::time::{Duration, SystemTime};

use stampede::{Access, EngineBuilder, ModuleLoader, NodeLoader};

use crate::arguments::Run;
use crate::{Failure, files, names};

const INTERVAL: Duration = Duration::from_millis(100);

fn add_to_list(list: &Path, name: &str) {
    // A file that is not listed is only not watched.
    File::options().append(true).open(list).and_then(|mut list| list.write_all(format!("{name}\n").as_bytes())).ok();
}

struct ListingLoader {
    loader: NodeLoader,
    list: PathBuf,
}

impl ModuleLoader for ListingLoader {
    fn resolve(&self, specifier: &str, referrer: &str) -> io::Result<String> {
        self.loader.resolve(specifier, referrer)
    }

    fn load(&self, name: &str) -> io::Result<String> {
        add_to_list(&self.list, name);
        self.loader.load(name)
    }

    fn load_bytes(&self, name: &str) -> io::Result<Vec<u8>> {
        add_to_list(&self.list, name);
        self.loader.load_bytes(name)
    }

    fn import_meta(&self, name: &str) -> Vec<(String, String)> {
        self.loader.import_meta(name)
    }
}

/// Has the child's engine add to `list` each file that it imports or requires.
pub fn listing(builder: EngineBuilder, list: &Path, access: Access) -> EngineBuilder {
    let list = list.to_owned();
    let loader = ListingLoader { loader: NodeLoader::new(access), list: list.clone() };
    builder.module_loader(loader).on_require(move |name| add_to_list(&list, name))
}

/// When a file was last written, and its length.
fn stamp(path: &Path) -> Option<(SystemTime, u64)> {
    let metadata = fs::metadata(path).ok()?;
    Some((metadata.modified().ok()?, metadata.len()))
}

fn say(message: &str) {
    writeln!(io::stderr(), "stampede: {message}").ok();
}

pub fn run(arguments: &Run) -> Result<(), Failure> {
    let mut given: Vec<PathBuf> =
        arguments.setting.include.iter().chain(&arguments.setting.env_file).cloned().collect();
    if !arguments.mode.test {
        let has_code = arguments.eval.is_some() || arguments.print.is_some();
        let path = arguments.program.first().filter(|&path| path != "-" && !has_code);
        let path = path.ok_or(Failure::Usage("--watch needs a file".to_owned()))?;
        given.push(files::locate(Path::new(path))?);
    }
    let cannot_watch = |error: &dyn std::error::Error| Failure::Usage(format!("cannot watch: {error}"));
    let (stop, stopped) = mpsc::channel();
    ctrlc::set_handler(move || _ = stop.send(())).map_err(|error| cannot_watch(&error))?;
    let now = SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default().as_nanos();
    let list = env::temp_dir().join(format!("stampede-watch-{}-{now}", process::id()));
    File::create_new(&list).map_err(|error| cannot_watch(&error))?;
    let result = repeat(&list, &given, &stopped);
    fs::remove_file(&list).ok();
    result.map_err(|error| cannot_watch(&error))
}

fn repeat(list: &Path, given: &[PathBuf], stopped: &Receiver<()>) -> io::Result<()> {
    let command = env::current_exe()?;
    loop {
        fs::write(list, "")?;
        let mut child = Command::new(&command).arg("--watch-list").arg(list).args(env::args_os().skip(1)).spawn()?;
        let changed = wait_for_change(&mut child, list, given, stopped);
        child.kill()?;
        child.wait()?;
        let Some(changed) = changed? else { return Ok(()) };
        say(&format!("{} has changed: running again", names::file(&changed.to_string_lossy())));
    }
}

/// The first file to change, or `None` after Ctrl-C.
fn wait_for_change(
    child: &mut Child,
    list: &Path,
    given: &[PathBuf],
    stopped: &Receiver<()>,
) -> io::Result<Option<PathBuf>> {
    let mut stamps: HashMap<_, _> = given.iter().map(|path| (path.clone(), stamp(path))).collect();
    let mut is_running = true;
    while stopped.recv_timeout(INTERVAL).is_err() {
        let ending = if is_running { child.try_wait()? } else { None };
        for name in fs::read_to_string(list)?.lines().filter(|name| name.starts_with('/')) {
            stamps.entry(name.into()).or_insert_with(|| stamp(Path::new(name)));
        }
        if let Some(status) = ending {
            is_running = false;
            say(if status.success() { "finished: waiting for a change" } else { "failed: waiting for a change" });
        }
        if let Some((path, _)) = stamps.iter().find(|&(path, seen)| stamp(path) != *seen) {
            return Ok(Some(path.clone()));
        }
    }
    Ok(None)
}
