//! Comparisons and other tests. Each can branch on its result in place of storing it.

use crate::bytecode::TypeTag;
use crate::vm::link::caches::InstanceOfCache;
use crate::vm::ops::arithmetic::{Seen, doubles};
use crate::vm::ops::compare::{self as operators, Equality, Relation};

/// The relational operators `< <= > >=`: `lhs OP rhs`.
#[family(Lt(mirror = Gt), Le(mirror = Ge), Gt(mirror = Lt), Ge(mirror = Le))]
#[spec(numeric)]
fn relation(
    vm: &mut Vm,
    site: Site,
    lhs: In<Reg, Acc>,
    rhs: In<Reg, Acc, Imm, Const, Ctx>,
) -> JsResult<Test<Reg, IfTrue, IfFalse, LoopIfTrue>> {
    if let Seen::Double = Seen::pair(lhs, rhs) {
        site.quicken(vm, State::Number);
    }
    operators::relation::<OP>(vm, lhs, rhs)
}

/// Two int32s.
#[state(of = relation, initial, without(Const), provable(Lt, Le, Gt, Ge))]
fn int(lhs: Value, rhs: Value) -> Option<bool> {
    Some(OP::holds(lhs.as_int()?, rhs.as_int()?))
}

/// Any two numbers.
#[state(of = relation, initial)]
fn number(lhs: Numeric, rhs: Numeric) -> Option<bool> {
    doubles::compare::<OP>(lhs, rhs)
}

/// `lhs == rhs` and `lhs === rhs`. Their negations branch the other way, or add a `Not`.
#[family(Eq(commutative), StrictEq(commutative))]
#[spec(numeric)]
fn equality(
    vm: &mut Vm,
    site: Site,
    lhs: In<Reg, Acc>,
    rhs: In<Reg, Acc, Imm, Const>,
) -> JsResult<Test<Reg, IfTrue, IfFalse, LoopIfTrue, LoopIfFalse>> {
    let first_miss = site.is_in(vm, State::Int);
    site.quicken(vm, if first_miss && lhs.is_object() && rhs.is_object() { State::Object } else { State::Any });
    OP::generic(vm, lhs, rhs)
}

/// Two int32s.
#[state(of = equality, initial, without(Const), provable(StrictEq))]
fn int(lhs: Value, rhs: Value) -> Option<bool> {
    Some(lhs.as_int()? == rhs.as_int()?)
}

/// Two objects.
#[state(of = equality, without(Imm, Const))]
fn object(lhs: Value, rhs: Value) -> Option<bool> {
    Some(lhs.as_object()? == rhs.as_object()?)
}

/// Whatever can be told without reading characters or digits, or converting.
#[state(of = equality, initial)]
fn any(lhs: Value, rhs: Value) -> Option<bool> {
    OP::quick(lhs, rhs)
}

/// `ToBoolean(value)`: with a branch for a result, this is the plain conditional jump.
#[spec(inline)]
fn truthy(value: In<Reg, Acc>) -> Test<Reg, IfTrue, IfFalse, LoopIfTrue, LoopIfFalse> {
    value.to_boolean()
}

/// `!value`.
#[spec(inline, gives(Boolean))]
fn not(value: In<Reg, Acc>) -> Out<Reg, Acc> {
    Value::bool(!value.to_boolean())
}

/// Tests that run no script: `=== undefined`, `=== null`, either of them (for `??` and `?.`), `== null` (which
/// `document.all` passes too), and the hole.
#[family(IsUndefined, IsNull, IsNullish, IsLooselyNull, IsHole)]
#[spec(inline, prune = "IsNullish|IsHole_*_ToReg", prune = "IsNullish_*_LoopIfFalse")]
#[spec(prune = "IsHole_Acc_IfFalse", prune = "IsHole_Reg_LoopIfFalse")]
fn predicate(value: In<Reg, Acc>) -> Test<Reg, IfTrue, IfFalse, LoopIfFalse> {
    <OP as operators::Predicate>::holds(value)
}

/// `typeof value`.
#[spec(inline, gives(String))]
fn type_of(value: In<Reg, Acc>) -> Out<Reg> {
    operators::type_name(value).into()
}

/// `typeof value === "..."`, where `tag` is a `TypeTag`.
#[spec(inline)]
fn has_type(value: In<Reg, Acc>, tag: Num<0, 1, 2, 3, 4, 5, 6, 7>) -> Test<Reg, IfTrue, IfFalse> {
    operators::has_type(value, TypeTag::ALL[tag as usize])
}

/// `value instanceof constructor`.
fn instance_of(
    vm: &mut Vm,
    site: Site,
    value: In<Reg, Acc>,
    constructor: In<Reg, Acc>,
    cache: Cache<InstanceOfCache>,
) -> JsResult<Test<Reg, IfTrue, IfFalse>> {
    cache.fill(vm, site, constructor);
    value.instance_of(vm, constructor)
}

/// A function of the cached shape, which has the built-in `Symbol.hasInstance`.
#[state(of = instance_of)]
fn ordinary(value: Value, constructor: Value, cache: &InstanceOfCache) -> Option<bool> {
    value.inherits_quickly(cache.prototype_of(constructor)?)
}

/// `key in object`.
fn has_property(vm: &mut Vm, key: In<Reg, Const>, object: In<Reg, Acc>) -> JsResult<Test<Reg, IfTrue, IfFalse>> {
    operators::has_property(vm, key, object)
}

/// An interned string or a symbol as the key, through the engine's shared cache.
#[state(of = has_property, initial)]
fn named(vm: &mut Vm, key: Value, object: Value) -> Option<bool> {
    vm.shared_cache.has(object, Key::if_interned(key)?)
}
