//! `copyFileSync`.

use std::fs::{File, OpenOptions};
use std::io;
use std::path::Path;

use super::constants::{COPYFILE_EXCL, COPYFILE_FICLONE_FORCE};
use super::failure::failure;
use super::options::{path_argument, three_flags_argument};
use crate::host::console;
use crate::platform::files::status::{Status, is_same_file};
use crate::platform::files::{self, errors};
use crate::runtime::prelude::*;

pub fn copy_file(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let source = path_argument(vm, call.arg(0))?;
    let destination = path_argument(vm, call.arg(1))?;
    let flags = three_flags_argument(vm, call.arg(2))?;
    // The destination may be the standard output.
    console::flush(vm)?;
    copy(&source, &destination, flags).map_err(|error| failure(vm, &error, "copyfile", &[&source, &destination]))?;
    Ok(Value::UNDEFINED)
}

/// Copies a file with its permissions. `COPYFILE_FICLONE_FORCE` fails, since the system shares blocks between the two
/// files where it can, but does not promise to.
fn copy(source: &Path, destination: &Path, flags: i64) -> io::Result<()> {
    let mut source = File::open(source)?;
    let original = source.metadata()?;
    if original.is_dir() {
        return Err(errors::is_a_folder());
    }
    if flags & COPYFILE_FICLONE_FORCE != 0 {
        return Err(errors::not_supported());
    }
    let mut options = OpenOptions::new();
    options.write(true).create(true).truncate(false).create_new(flags & COPYFILE_EXCL != 0);
    files::set_creation_mode(&mut options, Status::of(&original).mode);
    let mut destination = options.open(destination)?;
    let existing = destination.metadata()?;
    // If the two are one file, emptying the destination would lose the source.
    if is_same_file(&existing, &original) {
        return Ok(());
    }
    if existing.is_file() {
        destination.set_len(0)?;
        destination.set_permissions(original.permissions())?;
    }
    io::copy(&mut source, &mut destination)?;
    Ok(())
}
