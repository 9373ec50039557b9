//! Registers, contexts, globals, and the object scopes of `with` and sloppy `eval`.
//!
//! There is no current context: each scope that needs one keeps it in a register, so leaving a scope, by any way,
//! takes no instruction. The hole marks a binding in its dead zone.

use crate::runtime::context::{Context, Variable};
use crate::vm::ops::variable;
use crate::vm::ops::variable::globals::{self, GlobalCache};

/// Copies `value`.
#[spec(inline, prune = "Copy_Reg|Acc_ToAcc", passes(Any))]
fn copy(value: In<Reg, Acc, Imm, Const, Ctx, Undefined>) -> Out<Reg, Acc> {
    value
}

/// Sets `registers` to `undefined`. A call initialises the parameters and nothing else.
#[spec(inline, pure, gives(Undefined))]
fn clear(registers: RegsOut) {
    short_loop(0..registers.len(), |index| {
        registers.get_mut(index).into_iter().for_each(|register| *register = Value::UNDEFINED)
    });
}

/// Throws a `ReferenceError` if `value` is the hole. The name `this` gets the message about calling `super()`.
#[spec(passes(Value))]
fn check_initialized(vm: &mut Vm, value: In<Reg>, name: Name) -> JsResult<()> {
    if value.is_hole() { Err(variable::dead_zone_error(vm, name)) } else { Ok(()) }
}

/// Initialised.
#[state(of = check_initialized, initial)]
fn live(value: Value) -> Option<()> {
    (!value.is_hole()).then_some(())
}

/// Reads a slot of the context `depth` parents up from `context`. At depth 0 a `Ctx` operand does the same.
#[spec(inline, gives(Any))]
fn load_context(context: In<Reg>, depth: Num<1, 2, Any>, slot: Num) -> Out<Reg, Acc> {
    // SAFETY: the compiler took the depth and the slot from the scopes that it made the contexts for.
    unsafe { Variable::at(context, depth, slot) }.get()
}

/// `LoadContext` and `CheckInitialized` in one.
fn load_lexical(
    vm: &mut Vm,
    context: In<Reg>,
    depth: Num<0, 1, 2, Any>,
    slot: Num,
    name: Name,
) -> JsResult<Out<Reg, Acc>> {
    // SAFETY: the compiler took the depth and the slot from the scopes that it made the contexts for.
    unsafe { Variable::at(context, depth, slot) }.get().present().ok_or_else(|| variable::dead_zone_error(vm, name))
}

/// Initialised.
#[state(of = load_lexical, initial)]
fn live(context: Value, depth: u32, slot: u32) -> Option<Value> {
    // SAFETY: the compiler took the depth and the slot from the scopes that it made the contexts for.
    unsafe { Variable::at(context, depth, slot) }.get().present()
}

/// Writes a slot of the context `depth` parents up from `context`.
#[spec(inline)]
fn store_context(context: In<Reg>, depth: Num<0, 1, Any>, slot: Num, value: In<Reg, Acc, Imm, Const>) -> Stored {
    // SAFETY: the compiler took the depth and the slot from the scopes that it made the contexts for.
    unsafe { Variable::at(context, depth, slot) }.store(value)
}

/// A context of `size` slots below `parent`. The first `defined` slots start as `undefined`, the rest as the hole.
#[spec(gives(Object))]
fn new_context(vm: &mut Vm, parent: In<Reg>, size: Num, defined: Num) -> Out<Reg> {
    Context::new(&mut vm.heap, parent, size, defined).into()
}

/// There is room in the current block.
#[state(of = new_context, initial)]
fn bump(vm: &mut Vm, parent: Value, size: u32, defined: u32) -> Option<Value> {
    Some(Context::try_new(&mut vm.heap, parent, size, defined)?.into())
}

/// A copy of `context`, for the next turn of a `for (let ...)` loop.
#[spec(gives(Object))]
fn copy_context(vm: &mut Vm, context: In<Reg>) -> Out<Reg> {
    // SAFETY: the compiler names the register of the loop's context.
    unsafe { Context::of(context) }.duplicate(&mut vm.heap).into()
}

/// Reads a global. A missing one is a `ReferenceError`, or `undefined` with `optional` (for `typeof`).
fn load_global(
    vm: &mut Vm,
    site: Site,
    name: Name,
    optional: Flag,
    cache: Cache<GlobalCache>,
) -> JsResult<Out<Reg, Acc>> {
    cache.load(vm, site, name, optional)
}

/// The cached cell is still the binding.
#[state(of = load_global)]
fn cell(cache: &GlobalCache) -> Option<Value> {
    cache.read()
}

/// The hole if there is no global `name`, and otherwise some value. It calls no getter.
#[spec(gives(Any))]
fn resolve_global(vm: &mut Vm, site: Site, name: Name, cache: Cache<GlobalCache>) -> JsResult<Out<Reg>> {
    cache.fill_for_resolve(vm, site, name);
    Ok(if globals::exists(vm, name)? { Value::TRUE } else { Value::HOLE })
}

/// The cached cell is still the binding.
#[state(of = resolve_global)]
fn cell(cache: &GlobalCache) -> Option<Value> {
    cache.read()
}

/// Assigns to a global.
fn store_global(
    vm: &mut Vm,
    site: Site,
    name: Name,
    value: In<Reg, Acc, Imm, Const>,
    strict: Flag,
    cache: Cache<GlobalCache>,
) -> JsResult<()> {
    cache.fill_for_write(vm, site, name);
    globals::store(vm, name, value, strict.into())
}

/// The cached cell is still the binding, and writable.
#[state(of = store_global)]
fn cell(value: Value, cache: &GlobalCache) -> Option<Stored> {
    cache.write(value)
}

/// `delete name`, where `name` is not declared in any enclosing function or block.
fn delete_global(vm: &mut Vm, name: Name) -> JsResult<Out<Reg>> {
    globals::delete(vm, name).map(Value::bool)
}

/// The checks and bindings of GlobalDeclarationInstantiation, or of EvalDeclarationInstantiation in the global
/// scope, from a `Declarations` constant. Functions get their values from `InitGlobalFunction`.
fn declare_globals(vm: &mut Vm, declarations: Literal) -> JsResult<()> {
    globals::declare(vm, declarations)
}

/// CreateGlobalFunctionBinding.
fn init_global_function(vm: &mut Vm, name: Name, function: In<Reg>, deletable: Flag) -> JsResult<()> {
    globals::init_function(vm, name, function, deletable)
}

/// Ends the dead zone of a top-level `let`, `const` or `class`.
fn init_global_lexical(vm: &mut Vm, name: Name, value: In<Reg, Acc>) {
    globals::init_lexical(vm, name, value);
}

/// Annex B's copy of a block's function to its global `var`; skipped when a global lexical has the name.
fn hoist_global_function(vm: &mut Vm, name: Name, function: In<Reg>) -> JsResult<()> {
    globals::hoist_block_function(vm, name, function)
}

/// An object with no prototype, for the `var`s that a sloppy direct `eval` may add to a function.
fn new_var_object(vm: &mut Vm) -> Out<Reg> {
    vm.new_object_with_prototype(None).into()
}

/// Gives a `NewVarObject` object the deletable binding `name`, as `undefined`, unless it has it.
fn declare_var(vm: &mut Vm, object: In<Reg>, name: Name) -> JsResult<()> {
    variable::declare_var(vm, object, name)
}

/// HasBinding of an object scope. With `unscopables` (for `with`), `Symbol.unscopables` can hide the name.
fn has_binding(vm: &mut Vm, object: In<Reg>, name: Name, unscopables: Flag) -> JsResult<Test<IfTrue, IfFalse>> {
    variable::has_binding(vm, object, name, unscopables)
}

/// GetBindingValue of an object scope.
fn get_binding(vm: &mut Vm, object: In<Reg>, name: Name, strict: Flag) -> JsResult<Out<Reg>> {
    variable::get_binding(vm, object, name, strict.into())
}

/// SetMutableBinding of an object scope.
fn set_binding(vm: &mut Vm, object: In<Reg>, name: Name, value: In<Reg>, strict: Flag) -> JsResult<()> {
    variable::set_binding(vm, object, name, value, strict.into())
}
