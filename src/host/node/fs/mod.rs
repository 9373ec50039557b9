//! `node:fs`: its everyday synchronous calls.

mod constants;
mod copy;
mod data;
mod failure;
mod files;
mod folders;
mod options;
mod remove;
mod stats;

pub(super) use self::data::data_argument;
pub(super) use self::options::path_argument;
use self::stats::Links;
use super::export;
use crate::runtime::prelude::*;

pub static MODULE: Builtin = Builtin::object().with(&[
    export("accessSync", 1, folders::access),
    export("appendFileSync", 2, |vm, call| files::write_file(vm, call, options::APPEND)),
    export("closeSync", 1, files::close),
    Member::link("constants", &constants::CONSTANTS).attributes(Attributes::ALL),
    export("copyFileSync", 2, copy::copy_file),
    export("existsSync", 1, folders::exists),
    export("lstatSync", 1, |vm, call| stats::stat(vm, call, Links::Describe)),
    export("mkdirSync", 1, folders::make),
    export("mkdtempSync", 1, folders::make_temporary),
    export("openSync", 2, files::open),
    export("readdirSync", 1, folders::list),
    export("readFileSync", 1, files::read_file),
    export("readSync", 2, files::read),
    export("realpathSync", 1, folders::real_path),
    export("renameSync", 2, folders::rename),
    export("rmdirSync", 1, folders::remove_empty),
    export("rmSync", 1, remove::remove),
    export("statSync", 1, |vm, call| stats::stat(vm, call, Links::Follow)),
    export("unlinkSync", 1, folders::unlink),
    export("writeFileSync", 2, |vm, call| files::write_file(vm, call, options::WRITE)),
    export("writeSync", 2, files::write),
]);
