//! The shell globals that read files: `read` and `load`.

use std::sync::Arc;
use std::{fs, io};

use super::{Host, string, text};
use crate::bytecode::{ErrorKind, Function, Source};
use crate::runtime::prelude::*;
use crate::vm::modules;
use crate::{compiler, syntax};

/// `read(path)`: the text of a file.
pub static READ: Builtin = Builtin::function("read", 1, |vm, call| {
    let path = text(vm, call.arg(0))?;
    let content = read_source(vm, &path)?;
    string(vm, &content)
});

/// `load(path)`: runs a file as a script, and gives its completion value.
pub static LOAD: Builtin = Builtin::function("load", 1, |vm, call| {
    let path = text(vm, call.arg(0))?;
    let script = compile_file(vm, &path)?;
    vm.run_script(vm.realm(), script)
});

pub(super) fn read_source(vm: &mut Vm, path: &str) -> JsResult<String> {
    vm.reserve(fs::metadata(path).map_or(0, |metadata| metadata.len() as usize))?;
    let content = fs::read(path).and_then(syntax::decode);
    content.map_err(|error| {
        let kind = if error.kind() == io::ErrorKind::OutOfMemory { ErrorKind::Range } else { ErrorKind::Error };
        vm.error(kind, format!("Cannot read {path}: {error}"))
    })
}

/// Compiles as a script a file's JavaScript.
fn compile_file(vm: &mut Vm, path: &str) -> JsResult<Arc<Function>> {
    let written = Source::new(path, read_source(vm, path)?);
    let source = Arc::new(Host::translated(vm, written)?);
    compiler::compile_script(Arc::clone(&source)).map_err(|error| modules::refuse_source(vm, &source, error))
}
