//! The names of CommonJS, for code that is not a CommonJS module.
//!
//! They are not globals. A script is given them where it would otherwise get a `ReferenceError`, and `typeof` finds them
//! only from then on. So a script that asks where it is running, as a UMD bundle does, still hears that it is not in node.
//! TypeScript modules and the REPL's are given them too.

use super::{PROTOTYPE, cache, folder_of, lookup, new_module, new_require, register, run};
use crate::bytecode::Source;
use crate::host::node::exports::COMMONJS_NAMES;
use crate::host::node::facade_key;
use crate::host::node::resolve::{file_of, is_translated};
use crate::host::record;
use crate::runtime::prelude::*;
use crate::vm::modules;

/// By the name of a source: the record of its five names once it has them, or `false` if `typeof` has asked in vain.
static SCOPES: Builtin = Builtin::object().inheriting(None);

/// The value of `name` in the running code, which has found no such global. `is_probe` says that it is `typeof` that asks.
pub fn undeclared_global(vm: &mut Vm, name: Key, is_probe: bool) -> JsResult<Option<Value>> {
    let Some(atom) = name.as_atom() else { return Ok(None) };
    let is_of_commonjs = COMMONJS_NAMES.iter().any(|known| atom.chars(vm).iter().eq(known.encode_utf16()));
    // A realm of `node:vm` has no way to load modules.
    if !is_of_commonjs || vm.realm().global().find_own(vm, facade_key(vm)).is_none() {
        return Ok(None);
    }
    let Some(source) = vm.running_source() else { return Ok(None) };
    let file = source.referrer();
    let is_from_string = source.is_from_string();
    if is_from_string && (is_probe || source.name != "<eval>") {
        return Ok(None);
    }
    let scopes = vm.intrinsic(&SCOPES);
    let key = vm.string(file).key(vm);
    let known = scopes.get(vm, key)?;
    if known.is_object() {
        return known.get(vm, name).map(Some);
    }
    if is_probe && (known == Value::FALSE || !asks_whether_main(&source)) {
        scopes.put(vm, key, Value::FALSE, Attributes::ALL);
        return Ok(None);
    }
    if modules::is_module(vm, file) && !is_translated(file) && file != "<repl>" {
        return Ok(None);
    }
    let scope = new_scope(vm, &file_of(file))?;
    scopes.put(vm, key, scope.into(), Attributes::ALL);
    scope.get(vm, name).map(Some)
}

/// Whether the text compares `require.main` with `module`, which only a program for node does.
fn asks_whether_main(source: &Source) -> bool {
    const MAIN: &str = "require.main";
    let is_operator = |character: char| character.is_whitespace() || matches!(character, '=' | '!');
    memchr::memmem::find_iter(source.text.as_bytes(), MAIN).any(|start| {
        let before = &source.text[..start];
        let after = &source.text[start + MAIN.len()..];
        (after.trim_start().starts_with(['=', '!']) && after.trim_start_matches(is_operator).starts_with("module"))
            || (before.trim_end().ends_with("==") && before.trim_end_matches(is_operator).ends_with("module"))
    })
}

fn new_scope(vm: &mut Vm, name: &str) -> JsResult<Object> {
    let file = lookup::absolute(name).to_string_lossy().into_owned();
    let filename = vm.string(&file);
    let module = match cache(vm)?.get(vm, filename)?.as_object() {
        Some(module) => module,
        // Code such as that of `-e` is in no file, and so cannot be required.
        None if name.starts_with('<') => new_module(vm, vm.intrinsic(&PROTOTYPE), name, Value::UNDEFINED)?,
        None => {
            let module = register(vm, &file, Value::UNDEFINED)?;
            // What a module exports is not in `module.exports`, so a `require` of it must not stop at the cache.
            if modules::is_module(vm, name) {
                cache(vm)?.ordinary_delete(vm, filename.key(vm));
            }
            module
        }
    };
    run::place(vm, module, &file)?;
    let exports = module.get(vm, "exports")?;
    let require = new_require(vm, module.into())?;
    let properties = [
        ("exports", exports),
        ("require", require.into()),
        ("module", module.into()),
        ("__filename", filename.into()),
        ("__dirname", vm.string(folder_of(&file)).into()),
    ];
    Ok(record(vm, properties))
}
