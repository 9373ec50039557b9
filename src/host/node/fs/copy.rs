//! `copyFileSync`.

use std::fs::{File, OpenOptions};
use std::io;
use std::os::unix::fs::{MetadataExt, OpenOptionsExt};
use std::path::Path;

use super::constants::{COPYFILE_EXCL, COPYFILE_FICLONE_FORCE};
use super::failure::failure;
use super::options::{path_argument, three_flags_argument};
use crate::host::console;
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

/// The system shares blocks between the two files where it can, but does not promise to, so a demand for that fails.
fn copy(source: &Path, destination: &Path, flags: i64) -> io::Result<()> {
    let mut source = File::open(source)?;
    let original = source.metadata()?;
    if original.is_dir() {
        return Err(io::Error::from_raw_os_error(libc::EISDIR));
    }
    if flags & COPYFILE_FICLONE_FORCE != 0 {
        return Err(io::Error::from_raw_os_error(libc::ENOTSUP));
    }
    let mut options = OpenOptions::new();
    options.write(true).create(true).truncate(false).create_new(flags & COPYFILE_EXCL != 0).mode(original.mode());
    let mut destination = options.open(destination)?;
    let existing = destination.metadata()?;
    // To empty the destination would lose the source.
    if existing.dev() == original.dev() && existing.ino() == original.ino() {
        return Ok(());
    }
    if existing.is_file() {
        destination.set_len(0)?;
        destination.set_permissions(original.permissions())?;
    }
    io::copy(&mut source, &mut destination).map(drop)
}
