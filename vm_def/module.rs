//! Imports.
//!
//! A module's bindings are the slots of a context that the runtime makes, as `StoredModule` describes. The slot of a
//! named import holds a reference to the exporter's slot, in whatever form the runtime chooses.

use crate::bytecode::Phase;
use crate::vm::modules;
use crate::vm::ops::variable;

/// Reads the binding to which an import's slot refers, in the context `depth` parents up from `context`. The hole
/// there is a `ReferenceError` about `name`.
fn load_import(
    vm: &mut Vm,
    context: In<Reg>,
    depth: Num<0, 1, 2, Any>,
    slot: Num,
    name: Name,
) -> JsResult<Out<Reg, Acc>> {
    // SAFETY: the compiler names the module's context, and the slot of one of its named imports.
    let value = unsafe { modules::read_import(context, depth, slot) };
    value.ok_or_else(|| variable::dead_zone_error(vm, name))
}

/// Initialised.
#[state(of = load_import, initial)]
fn live(context: Value, depth: u32, slot: u32) -> Option<Value> {
    // SAFETY: the compiler names the module's context, and the slot of one of its named imports.
    unsafe { modules::read_import(context, depth, slot) }
}

/// `import.meta`, where `module` is what the runtime put in the `record_slot` of the module's context.
fn load_import_meta(vm: &mut Vm, module: In<Reg>) -> Out<Reg> {
    modules::import_meta(vm, module)
}

/// `import(specifier, options)`, where neither has been converted or checked: a promise, which any failure rejects.
/// The referrer is that of the running function's source, and `phase` is a `Phase`.
fn import_call(vm: &mut Vm, specifier: In<Reg>, options: In<Reg>, phase: Num) -> JsResult<Out<Reg>> {
    modules::import_call(vm, specifier, options, Phase::ALL[phase as usize])
}
