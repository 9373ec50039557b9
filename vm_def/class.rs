//! Classes, methods, `super` and private names.
//!
//! A closure holds only its code and its context. Home objects, field initialisers, private names and private methods
//! are hidden variables, captured like any other. A class with private methods marks each instance with one more
//! private name, its brand, and a `GetPrivate` of the brand is the check.

use crate::bytecode::{DecoratorStep, MethodKind};
use crate::vm::link::caches::{GetCache, PrivateCache};
use crate::vm::ops::class;

/// The constructor of a class, with its `prototype` property. `heritage` is the hole when there is no `extends`.
fn new_class(vm: &mut Vm, context: In<Reg>, constructor: Func, heritage: In<Reg>) -> JsResult<Out<Reg>> {
    class::new_class(vm, context, constructor, heritage)
}

/// Defines a method, getter or setter (`kind` is a `MethodKind`). A `function` that the compiler could not name, as
/// its `key` is computed, is named here.
fn define_method(
    vm: &mut Vm,
    object: In<Reg>,
    key: In<Reg, Const>,
    function: In<Reg>,
    kind: Num,
    enumerable: Flag,
) -> JsResult<()> {
    class::define_method(vm, object, key, function, MethodKind::ALL[kind as usize], enumerable)
}

/// The function for one `step`, which is a `DecoratorStep`, in the definition of a class that has decorators.
fn load_decorator_step(vm: &mut Vm, step: Num) -> Out<Reg> {
    class::decorator_step(vm, DecoratorStep::ALL[step as usize])
}

/// The prototype of `home`, a home object or a derived constructor: where `super` starts to look.
#[spec(inline)]
fn super_base(home: In<Reg, Ctx>) -> Out<Reg> {
    class::super_base(home)
}

/// `super.name`, where `base` is from `SuperBase`. The name is never an array index.
fn get_super_property(
    vm: &mut Vm,
    site: Site,
    base: In<Reg, Acc>,
    name: Name,
    this: In<Reg>,
    cache: Cache<GetCache>,
) -> JsResult<Flow<Reg>> {
    class::get_super_property(vm, site, base, name, this, cache)
}

/// A data property, seen from the cached shape.
#[state(of = get_super_property)]
fn data(base: Value, cache: &GetCache) -> Option<Value> {
    cache.read(base)
}

/// `super[key]`.
fn get_super_element(vm: &mut Vm, base: In<Reg>, key: In<Reg>, this: In<Reg>) -> JsResult<Out<Reg>> {
    let base = base.to_object(vm)?;
    let key = key.to_key(vm)?;
    base.get_with_receiver(vm, key, this)
}

/// `super[key] = value` and `super.key = value`.
fn set_super(vm: &mut Vm, base: In<Reg>, key: In<Reg>, value: In<Reg>, this: In<Reg>, strict: Flag) -> JsResult<()> {
    class::set_super(vm, base, key, value, this, strict.into())
}

/// Throws a `ReferenceError` unless `this` is the hole: `super()` may return only once.
#[spec(passes(Hole))]
fn check_this_unbound(vm: &mut Vm, this: In<Reg, Ctx>) -> JsResult<()> {
    if this.is_hole() { Ok(()) } else { Err(vm.reference_error("Super constructor may only be called once")) }
}

/// The hole.
#[state(of = check_this_unbound, initial)]
fn unbound(this: Value) -> Option<()> {
    this.is_hole().then_some(())
}

/// A fresh private name. Its `description` starts with `#`, or is the class's name for a brand.
fn new_private_name(vm: &mut Vm, description: Name) -> Out<Reg> {
    class::new_private_name(vm, description)
}

/// `object.#name`.
#[spec(prune = "GetPrivate_Acc_Reg_ToReg")]
fn get_private(
    vm: &mut Vm,
    site: Site,
    object: In<Reg, Acc>,
    name: In<Reg, Ctx>,
    cache: Cache<PrivateCache>,
) -> JsResult<Out<Reg, Acc>> {
    class::get_private(vm, site, object, name, cache)
}

/// The cached shape and name.
#[state(of = get_private)]
fn cached(object: Value, name: Value, cache: &PrivateCache) -> Option<Value> {
    cache.read(object, name)
}

/// `object.#name = value`, or with `define`, the addition of a private field or brand.
#[spec(prune = "SetPrivate_Reg_Reg_Acc")]
fn set_private(
    vm: &mut Vm,
    site: Site,
    object: In<Reg>,
    name: In<Reg, Ctx>,
    value: In<Reg, Acc>,
    define: Flag,
    cache: Cache<PrivateCache>,
) -> JsResult<()> {
    class::set_private(vm, site, object, name, value, define, cache)
}

/// The cached shape and name.
#[state(of = set_private)]
fn cached(object: Value, name: Value, value: Value, cache: &PrivateCache) -> Option<Stored> {
    cache.write(object, name, value)
}

/// `#name in object`.
fn has_private(vm: &mut Vm, object: In<Reg>, name: In<Reg>) -> JsResult<Test<Reg>> {
    class::has_private(vm, object, name)
}
