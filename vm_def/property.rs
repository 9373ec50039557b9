//! Named properties. The generic handler fills the site's cache, and picks the state that reads it.

use crate::vm::exec::calls;
use crate::vm::link::caches::{GetCache, SetCache};
use crate::vm::ops::property;

/// `object.name`. The name is never an array index.
fn get_property(
    vm: &mut Vm,
    site: Site,
    object: In<Reg, Acc, Ctx>,
    name: Name,
    cache: Cache<GetCache>,
) -> JsResult<Flow<Reg, Acc>> {
    property::get(vm, site, object, name, cache)
}

/// An own property inside the object's cell.
#[state(of = get_property)]
fn own(object: Value, cache: &GetCache) -> Option<Value> {
    // SAFETY: `GetCache::learn` chooses this state only for a slot inside the cell.
    unsafe { cache.read_inside(object) }
}

/// An own property in the object's outside storage.
#[state(of = get_property)]
fn outside(object: Value, cache: &GetCache) -> Option<Value> {
    // SAFETY: `GetCache::learn` chooses this state only for a slot in the outside storage.
    unsafe { cache.read_outside(object) }
}

/// A property of a prototype, or one that the whole chain lacks.
#[state(of = get_property)]
fn inherited(object: Value, cache: &GetCache) -> Option<Value> {
    cache.matching(object)?;
    cache.inherited()
}

/// One of a few shapes.
#[state(of = get_property)]
fn polymorphic(object: Value, cache: &GetCache) -> Option<Value> {
    cache.read_polymorphic(object)
}

/// Any shape, through the engine's shared cache.
#[state(of = get_property)]
fn megamorphic(vm: &mut Vm, object: Value, name: Key) -> Option<Value> {
    vm.shared_cache.read(object, name)
}

/// A getter written in script, entered without leaving the run loop.
#[state(of = get_property)]
fn getter(vm: &mut Vm, frame: Frame, resume: Resume, object: Value, cache: &GetCache) -> Option<Transfer> {
    calls::try_enter_above(vm, frame, resume, cache.accessor(object)?.getter(), object, [])
}

/// A getter in script for any shape, through the engine's shared cache.
#[state(of = get_property)]
fn any_getter(vm: &mut Vm, frame: Frame, resume: Resume, object: Value, name: Key) -> Option<Transfer> {
    calls::try_enter_above(vm, frame, resume, vm.shared_cache.getter(object, name)?, object, [])
}

/// An export read through its module's namespace, or a global variable read through the global object.
#[state(of = get_property)]
fn binding(object: Value, cache: &GetCache) -> Option<Value> {
    // SAFETY: a site takes this state only with an entry from `GetCache::for_binding`.
    unsafe { cache.read_binding(object) }
}

/// The `length` of an array, or now and then of a string.
#[state(of = get_property)]
fn array_length(object: Value) -> Option<Value> {
    let length = object.as_array().map(Dense::len).or_else(|| unlikely(object.as_string().map(JsStr::len)))?;
    i32::try_from(length).ok().map(Value::int)
}

/// The `length` of a typed array, whose getter is the built-in one.
#[state(of = get_property)]
fn typed_length(object: Value, cache: &GetCache) -> Option<Value> {
    cache.typed_length(object)
}

/// The `length` of a string, or now and then of an array.
#[state(of = get_property)]
fn string_length(object: Value) -> Option<Value> {
    let length = object.as_string().map(JsStr::len).or_else(|| unlikely(object.as_array().map(Dense::len)))?;
    i32::try_from(length).ok().map(Value::int)
}

/// A property of `String.prototype`, read from a string.
#[state(of = get_property)]
fn string_method(object: Value, cache: &GetCache) -> Option<Value> {
    object.as_string()?;
    cache.inherited_by_strings()
}

/// `object.name = value`. The name is never an array index.
fn set_property(
    vm: &mut Vm,
    site: Site,
    object: In<Reg, Acc>,
    name: Name,
    value: In<Reg, Acc, Imm, Const>,
    strict: Flag,
    cache: Cache<SetCache>,
) -> JsResult<Flow> {
    property::set(vm, site, object, name, value, strict.into(), cache)
}

/// Replaces an own property inside the object's cell.
#[state(of = set_property)]
fn own(object: Value, value: Value, cache: &SetCache) -> Option<Stored> {
    cache.replace_inline(object, value)
}

/// Replaces an own property in the object's outside storage.
#[state(of = set_property)]
fn outside(object: Value, value: Value, cache: &SetCache) -> Option<Stored> {
    cache.replace_outside(object, value)
}

/// Adds a property inside the object's cell, and moves it to the next shape.
#[state(of = set_property)]
fn add(object: Value, value: Value, cache: &SetCache) -> Option<Stored> {
    cache.add_inline(object, value)
}

/// Replaces or adds, anywhere, for one of a few shapes.
#[state(of = set_property)]
fn polymorphic(object: Value, value: Value, cache: &SetCache) -> Option<Stored> {
    cache.write_polymorphic(object, value)
}

/// Any shape, through the engine's shared cache.
#[state(of = set_property)]
fn megamorphic(vm: &mut Vm, object: Value, name: Key, value: Value) -> Option<Stored> {
    vm.shared_cache.write(object, name, value)
}

/// Replaces or adds a field whose type is checked, for one of a few shapes.
#[state(of = set_property)]
fn annotated(object: Value, value: Value, cache: &SetCache) -> Option<Stored> {
    cache.write_annotated(object, value)
}

/// Replaces a field whose type takes any number, inside the cell of an object of the cached shape.
#[state(of = set_property)]
fn number(object: Value, value: Value, cache: &SetCache) -> Option<Stored> {
    cache.replace_inline(object, Some(value).filter(|value| value.is_number())?)
}

/// A setter written in script, entered without leaving the run loop.
#[state(of = set_property)]
fn setter(
    vm: &mut Vm,
    frame: Frame,
    resume: Resume,
    object: Value,
    value: Value,
    cache: &SetCache,
) -> Option<Transfer> {
    calls::try_enter_above(vm, frame, resume, cache.accessor(object)?.setter(), object, [value])
}

/// CreateDataPropertyOrThrow, for class fields and object literals. The name is never an array index.
fn define_field(
    vm: &mut Vm,
    site: Site,
    object: In<Reg>,
    name: Name,
    value: In<Reg, Acc, Imm, Const>,
    cache: Cache<SetCache>,
) -> JsResult<()> {
    property::define(vm, site, object, name, value, cache)
}

/// Adds a property inside the object's cell.
#[state(of = define_field)]
fn add(object: Value, value: Value, cache: &SetCache) -> Option<Stored> {
    cache.add_inline(object, value)
}

/// Replaces a property inside the object's cell, as after a spread.
#[state(of = define_field)]
fn own(object: Value, value: Value, cache: &SetCache) -> Option<Stored> {
    cache.replace_inline(object, value)
}

/// Replaces a property in the object's outside storage.
#[state(of = define_field)]
fn outside(object: Value, value: Value, cache: &SetCache) -> Option<Stored> {
    cache.replace_outside(object, value)
}

/// Adds or replaces it anywhere, for one of a few shapes.
#[state(of = define_field)]
fn polymorphic(object: Value, value: Value, cache: &SetCache) -> Option<Stored> {
    cache.write_polymorphic(object, value)
}

/// `delete object[key]`.
fn delete_property(vm: &mut Vm, object: In<Reg>, key: In<Reg, Const>, strict: Flag) -> JsResult<Out<Reg>> {
    property::delete(vm, object, key, strict.into()).map(Value::bool)
}

/// ToObject.
#[spec(gives(Object), passes(Object))]
fn to_object(vm: &mut Vm, value: In<Reg>) -> JsResult<Out<Reg>> {
    value.to_object(vm).map(Value::from)
}

/// Throws a `TypeError` if `value`, about to be destructured, is `null` or `undefined`.
#[spec(passes(Object, String))]
fn check_coercible(vm: &mut Vm, value: In<Reg>) -> JsResult<()> {
    property::check_coercible(vm, value)
}

/// Neither.
#[state(of = check_coercible, initial)]
fn present(value: Value) -> Option<()> {
    (!value.is_nullish()).then_some(())
}
