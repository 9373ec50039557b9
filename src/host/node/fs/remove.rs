//! `rmSync`.

use std::path::Path;
use std::time::{Duration, Instant};
use std::{fs, io, thread};

use super::failure::failure;
use super::options::path_argument;
use crate::builtins::error;
use crate::bytecode::ErrorKind;
use crate::host::console;
use crate::host::node::arguments::{boolean_option, integer_argument, invalid_type, option};
use crate::platform::files::errors;
use crate::runtime::prelude::*;

const DEFAULT_RETRY_MILLISECONDS: u32 = 100;

/// How long a wait between tries may take to notice that its script is being stopped.
const POLL_INTERVAL: Duration = Duration::from_millis(10);

pub fn remove(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let options = call.arg(1);
    if !options.is_undefined() && !options.is_object() {
        return Err(invalid_type(vm, options, "options", "of type object"));
    }
    let is_recursive = boolean_option(vm, options, "recursive")?;
    let is_forced = boolean_option(vm, options, "force")?;
    let max_retries = count_option(vm, options, "maxRetries", 0)?;
    let delay = Duration::from_millis(count_option(vm, options, "retryDelay", DEFAULT_RETRY_MILLISECONDS)?.into());
    let path = path_argument(vm, call.arg(0))?;
    let is_folder = match fs::symlink_metadata(&path) {
        Ok(file) => file.is_dir(),
        Err(error) if error.kind() == io::ErrorKind::NotFound && is_forced => return Ok(Value::UNDEFINED),
        Err(error) => return Err(failure(vm, &error, "lstat", &[&path])),
    };
    if is_folder && !is_recursive {
        return Err(is_a_folder(vm, &path));
    }
    let mut retries = 0;
    loop {
        let removed = if is_folder { fs::remove_dir_all(&path) } else { fs::remove_file(&path) };
        match removed {
            Ok(()) => return Ok(Value::UNDEFINED),
            // Another process has removed it in the meantime.
            Err(error) if error.kind() == io::ErrorKind::NotFound => return Ok(Value::UNDEFINED),
            Err(error) if retries < max_retries && errors::may_pass(&error) => retries += 1,
            Err(error) => return Err(failure(vm, &error, "rm", &[&path])),
        }
        // Each wait is one delay longer than the last.
        wait(vm, delay.saturating_mul(retries))?;
    }
}

fn count_option(vm: &mut Vm, options: Value, name: &'static str, default: u32) -> JsResult<u32> {
    match option(vm, options, name)?.defined() {
        Some(count) => Ok(integer_argument(vm, count, name, 0..=u32::MAX.into())? as u32),
        None => Ok(default),
    }
}

/// Sleeps in short spells, so that a limit or an interrupt can still stop the script.
fn wait(vm: &mut Vm, duration: Duration) -> JsResult<()> {
    console::flush(vm)?;
    let start = Instant::now();
    loop {
        vm.poll()?;
        let Some(remaining) = duration.checked_sub(start.elapsed()) else { return Ok(()) };
        thread::sleep(remaining.min(POLL_INTERVAL));
    }
}

fn is_a_folder(vm: &Vm, path: &Path) -> Thrown {
    let path = path.to_string_lossy();
    let message = vm.string(&format!("Path is a directory: rm returned EISDIR (is a directory) {path}"));
    let error = error::create(vm, vm.realm(), ErrorKind::Error, message);
    error.put(vm, keys::NAME, vm.string("SystemError").into(), Attributes::HIDDEN);
    for (name, text) in [("code", "ERR_FS_EISDIR"), ("syscall", "rm"), ("path", &path)] {
        error.put(vm, name, vm.string(text).into(), Attributes::ALL);
    }
    vm.throw(error.into())
}
