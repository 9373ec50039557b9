//! The shell globals that read files: `read` and `load`.

use std::sync::Arc;

use crate::bytecode::Source;
use crate::compiler;
use crate::runtime::prelude::*;

/// `read(path)`: the text of a file.
pub static READ: Builtin = Builtin::function("read", 1, |vm, call| {
    let (_, text) = read_file(vm, call)?;
    vm.check_string_length(text.len())?;
    Ok(vm.string(&text).into())
});

/// `load(path)`: runs a file as a script, and gives its completion value.
pub static LOAD: Builtin = Builtin::function("load", 1, |vm, call| {
    let (path, text) = read_file(vm, call)?;
    let source = Arc::new(Source::new(&path, text));
    let script = compiler::compile_script(Arc::clone(&source)).map_err(|error| {
        let (line, column) = source.line_and_column(error.offset);
        vm.syntax_error(format!("{} ({path}:{line}:{column})", error.message))
    })?;
    vm.run_script(vm.realm(), script)
});

fn read_file(vm: &mut Vm, call: Call) -> JsResult<(String, String)> {
    let path = call.arg(0).to_string(vm)?.to_rust(vm);
    match std::fs::read_to_string(&path) {
        Ok(text) => Ok((path, text)),
        Err(error) => Err(vm.error(crate::bytecode::ErrorKind::Error, format!("Cannot read {path}: {error}"))),
    }
}
