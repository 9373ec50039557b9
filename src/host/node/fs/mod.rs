//! `native/fs`: the synchronous calls of `node:fs` that reach the system. The library builds the rest on them.

mod attributes;
mod constants;
mod copy;
mod data;
pub mod descriptors;
mod failure;
mod files;
mod folders;
mod options;
mod remove;
mod stats;

use std::fs::File;

pub(super) use self::data::data_argument;
pub(super) use self::failure::failure;
pub(super) use self::options::mode_argument;
use super::access::guarded;
use crate::platform::files::attributes::Links;
use crate::runtime::prelude::*;

pub static MODULE: Builtin = Builtin::object().with(&[
    guarded!(Files, "accessSync", 1, folders::access),
    guarded!(Files, "appendFileSync", 2, |vm, call| files::write_file(vm, call, options::APPEND)),
    guarded!(Files, "chmodSync", 2, attributes::change_mode),
    guarded!(Files, "chownSync", 3, |vm, call| attributes::change_owner(vm, call, Links::Follow)),
    guarded!(Files, "closeSync", 1, descriptors::close),
    guarded!(Files, "copyFileSync", 2, copy::copy_file),
    guarded!(Files, "existsSync", 1, folders::exists),
    guarded!(Files, "fchmodSync", 2, attributes::change_open_mode),
    guarded!(Files, "fchownSync", 3, attributes::change_open_owner),
    guarded!(Files, "fdatasyncSync", 1, |vm, call| attributes::with_open(vm, call, "fdatasync", File::sync_data)),
    guarded!(Files, "fstatSync", 1, stats::stat_open),
    guarded!(Files, "fsyncSync", 1, |vm, call| attributes::with_open(vm, call, "fsync", File::sync_all)),
    guarded!(Files, "ftruncateSync", 1, attributes::truncate_open),
    guarded!(Files, "futimesSync", 3, attributes::change_open_times),
    guarded!(Files, "lchownSync", 3, |vm, call| attributes::change_owner(vm, call, Links::Keep)),
    guarded!(Files, "linkSync", 2, folders::link),
    guarded!(Files, "lstatSync", 1, |vm, call| stats::stat(vm, call, Links::Keep)),
    guarded!(Files, "lutimesSync", 3, |vm, call| attributes::change_times(vm, call, Links::Keep)),
    guarded!(Files, "mkdirSync", 1, folders::make),
    guarded!(Files, "mkdtempSync", 1, folders::make_temporary),
    guarded!(Files, "openSync", 2, files::open),
    guarded!(Files, "readdirSync", 1, folders::list),
    guarded!(Files, "readFileSync", 1, files::read_file),
    guarded!(Files, "readlinkSync", 1, folders::read_link),
    guarded!(Files, "readSync", 2, files::read),
    guarded!(Files, "realpathSync", 1, folders::real_path),
    guarded!(Files, "renameSync", 2, folders::rename),
    guarded!(Files, "rmdirSync", 1, folders::remove_empty),
    guarded!(Files, "rmSync", 1, remove::remove),
    guarded!(Files, "statfsSync", 1, stats::stat_file_system),
    guarded!(Files, "statSync", 1, |vm, call| stats::stat(vm, call, Links::Follow)),
    guarded!(Files, "symlinkSync", 2, folders::symbolic_link),
    guarded!(Files, "unlinkSync", 1, folders::unlink),
    guarded!(Files, "utimesSync", 3, |vm, call| attributes::change_times(vm, call, Links::Follow)),
    guarded!(Files, "writeFileSync", 2, |vm, call| files::write_file(vm, call, options::WRITE)),
    guarded!(Files, "writeSync", 2, files::write),
    Member::link("constants", &constants::CONSTANTS).attributes(Attributes::ALL),
    Member::link("Dirent", &stats::DIRENT).attributes(Attributes::ALL),
    Member::link("Stats", &stats::STATS).attributes(Attributes::ALL),
]);
