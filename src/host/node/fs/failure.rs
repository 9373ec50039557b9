//! The system's errors, with the `code` and the message that node gives them.

use std::io;

use crate::builtins::error;
use crate::bytecode::ErrorKind;
use crate::runtime::prelude::*;

macro_rules! codes {
    ($($name:ident)*) => { &[$((libc::$name, stringify!($name))),*] };
}

const CODES: &[(i32, &str)] = codes!(
    EACCES EAGAIN EBADF EBUSY EEXIST EINVAL EIO EISDIR ELOOP EMFILE ENAMETOOLONG ENOENT ENOSPC ENOTDIR ENOTEMPTY EPERM
    EPIPE EROFS ESPIPE EXDEV
);

/// Throws for `cause`, which the system call named `operation` gave for `path`.
pub fn failure(vm: &Vm, cause: &io::Error, operation: &str, path: Option<&str>) -> Thrown {
    let number = cause.raw_os_error().unwrap_or(libc::EINVAL);
    let code = CODES.iter().find(|&&(known, _)| known == number).map_or("UNKNOWN", |&(_, code)| code);
    let reason = cause.to_string().to_lowercase();
    let reason = reason.split(" (os error").next().unwrap_or_default();
    let subject = path.map(|path| format!(" '{path:.4096}'")).unwrap_or_default();
    let message = vm.string(&format!("{code}: {reason}, {operation}{subject}"));
    let error = error::create(vm, vm.realm(), ErrorKind::Error, message);
    error.put(vm, "errno", Value::int(-number), Attributes::ALL);
    for (name, text) in [("code", code), ("syscall", operation)].into_iter().chain(path.map(|path| ("path", path))) {
        error.put(vm, name, vm.string(text).into(), Attributes::ALL);
    }
    vm.throw(error.into())
}
