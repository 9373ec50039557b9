//! `node:fs`: its everyday synchronous calls.

mod data;
mod failure;
mod files;
mod folders;

pub(super) use self::data::data_argument;
use super::export;
use crate::runtime::prelude::*;

pub(super) static MODULE: Builtin = Builtin::object().with(&[
    export("accessSync", 1, folders::access),
    export("appendFileSync", 2, |vm, call| files::write_file(vm, call, "a")),
    export("closeSync", 1, files::close),
    export("copyFileSync", 2, |vm, call| folders::pair(vm, call, "copyfile", |a, b| std::fs::copy(a, b).map(drop))),
    export("existsSync", 1, folders::exists),
    export("lstatSync", 1, |vm, call| folders::stat(vm, call, "lstat", |path| std::fs::symlink_metadata(path))),
    export("mkdirSync", 1, folders::make),
    export("mkdtempSync", 1, folders::make_temporary),
    export("openSync", 2, files::open),
    export("readdirSync", 1, folders::list),
    export("readFileSync", 1, files::read_file),
    export("readSync", 2, files::read),
    export("realpathSync", 1, folders::real_path),
    export("renameSync", 2, |vm, call| folders::pair(vm, call, "rename", |a, b| std::fs::rename(a, b))),
    export("rmdirSync", 1, |vm, call| folders::single(vm, call, "rmdir", |path| std::fs::remove_dir(path))),
    export("rmSync", 1, folders::remove),
    export("statSync", 1, |vm, call| folders::stat(vm, call, "stat", |path| std::fs::metadata(path))),
    export("unlinkSync", 1, |vm, call| folders::single(vm, call, "unlink", |path| std::fs::remove_file(path))),
    export("writeFileSync", 2, |vm, call| files::write_file(vm, call, "w")),
    export("writeSync", 2, files::write),
]);
