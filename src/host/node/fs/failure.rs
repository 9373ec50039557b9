//! The system's errors, with the `code` and the message that node gives them.

use std::io;
use std::path::Path;

use crate::builtins::error;
use crate::bytecode::ErrorKind;
use crate::platform::files::errors;
use crate::runtime::prelude::*;

/// Throws for `cause`, which the system call named `operation` gave. Its `paths` are none, or a path, or a path and a
/// destination.
pub fn failure(vm: &Vm, cause: &io::Error, operation: &str, paths: &[&Path]) -> Thrown {
    let number = errors::number(cause);
    let known = errors::identify(cause);
    let code = known.map_or("UNKNOWN", |known| known.name);
    let reason = known.map_or("unknown error", |known| known.description);
    let subjects: Vec<_> = paths.iter().map(|path| format!(" '{:.4096}'", path.to_string_lossy())).collect();
    let message = vm.string(&format!("{code}: {reason}, {operation}{}", subjects.join(" ->")));
    let error = error::create(vm, vm.realm(), ErrorKind::Error, message);
    error.put(vm, "errno", Value::int(-number), Attributes::ALL);
    error.put(vm, "code", vm.string(code).into(), Attributes::ALL);
    error.put(vm, "syscall", vm.string(operation).into(), Attributes::ALL);
    for (name, path) in ["path", "dest"].into_iter().zip(paths) {
        error.put(vm, name, vm.string(&path.to_string_lossy()).into(), Attributes::ALL);
    }
    vm.throw(error.into())
}
