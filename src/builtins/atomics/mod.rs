//! `Atomics` (ECMA-262, sec-atomics-object). Waiting and waking are in `wait`.

mod wait;

use std::sync::atomic::Ordering::SeqCst;
use std::sync::atomic::{AtomicU8, AtomicU16, AtomicU32, AtomicU64};

use super::typed_array::{Element, TypedArray};
use crate::runtime::prelude::*;

pub static ATOMICS: Builtin = Builtin::object().with(&[
    Member::method("load", 2, load),
    Member::method("store", 3, store),
    Member::method("add", 3, |vm, call| modify(vm, call, "Atomics.add", u64::wrapping_add)),
    Member::method("sub", 3, |vm, call| modify(vm, call, "Atomics.sub", u64::wrapping_sub)),
    Member::method("and", 3, |vm, call| modify(vm, call, "Atomics.and", |old, operand| old & operand)),
    Member::method("or", 3, |vm, call| modify(vm, call, "Atomics.or", |old, operand| old | operand)),
    Member::method("xor", 3, |vm, call| modify(vm, call, "Atomics.xor", |old, operand| old ^ operand)),
    Member::method("exchange", 3, |vm, call| modify(vm, call, "Atomics.exchange", |_, operand| operand)),
    Member::method("compareExchange", 4, compare_exchange),
    Member::method("isLockFree", 1, is_lock_free),
    Member::method("wait", 4, wait::wait),
    Member::method("waitAsync", 4, wait::wait_async),
    Member::method("notify", 3, wait::notify),
    Member::method("pause", 0, pause),
    Member::tag("Atomics"),
]);

/// The element that a function's first two arguments name.
struct Access {
    array: TypedArray,
    index: usize,
    method: &'static str,
}

fn invalid_index(vm: &Vm) -> Thrown {
    vm.range_error("Invalid atomic access index")
}

impl Access {
    /// ValidateAtomicAccessOnIntegerTypedArray (ECMA-262, sec-validateatomicaccessonintegertypedarray)
    fn new(vm: &mut Vm, call: Call, method: &'static str) -> JsResult<Access> {
        let is_integer = |array: TypedArray| !array.element().is_float() && array.element() != Element::Uint8Clamped;
        Access::checked(vm, call, method, is_integer, "an integer typed array")
    }

    /// The same, for an operation that writes.
    fn writing(vm: &mut Vm, call: Call, method: &'static str) -> JsResult<Access> {
        if let Some(array) = TypedArray::of(call.arg(0)) {
            array.require_mutable(vm, method)?;
        }
        Access::new(vm, call, method)
    }

    fn checked(
        vm: &mut Vm,
        call: Call,
        method: &'static str,
        suits: fn(TypedArray) -> bool,
        wanted: &str,
    ) -> JsResult<Access> {
        let array = TypedArray::of(call.arg(0)).filter(|&array| suits(array));
        let array = array.ok_or_else(|| vm.type_error(format!("{} is not {wanted}", call.arg(0).describe(vm))))?;
        let length = array.validate(vm, method)?;
        let index = call.arg(1).to_index(vm, "atomic access index")? as usize;
        if index < length { Ok(Access { array, index, method }) } else { Err(invalid_index(vm)) }
    }

    fn operand(&self, vm: &mut Vm, value: Value) -> JsResult<u64> {
        self.array.element().encode(vm, value).map(|bits| self.array.element().truncate(bits))
    }

    /// RevalidateAtomicAccess, then in one step replaces the element with what `change` gives for it, if anything.
    /// The result is the old bits.
    fn update(&self, vm: &Vm, change: &dyn Fn(u64) -> Option<u64>) -> JsResult<u64> {
        self.array.validate(vm, self.method)?;
        let place = self.array.place(vm, self.index).ok_or_else(|| invalid_index(vm))?;
        macro_rules! update {
            ($atomic:ty) => {{
                // SAFETY: the place has the size of the atomic, is aligned for it, and is made of cells.
                let atomic = unsafe { <$atomic>::from_ptr(place.as_ptr().cast_mut().cast()) };
                let (Ok(old) | Err(old)) =
                    atomic.fetch_update(SeqCst, SeqCst, |old| change(old as _).map(|new| new as _));
                old as _
            }};
        }
        Ok(match place.len() {
            1 => update!(AtomicU8),
            2 => update!(AtomicU16),
            4 => update!(AtomicU32),
            _ => update!(AtomicU64),
        })
    }

    /// [`Access::update`], with the old element as a value.
    fn exchange(&self, vm: &Vm, change: &dyn Fn(u64) -> Option<u64>) -> JsResult<Value> {
        self.array.element().decode(vm, self.update(vm, change)?)
    }
}

/// `Atomics.load` (ECMA-262, sec-atomics.load)
fn load(vm: &mut Vm, call: Call) -> JsResult<Value> {
    Access::new(vm, call, "Atomics.load")?.exchange(vm, &|_| None)
}

/// `Atomics.store` (ECMA-262, sec-atomics.store)
fn store(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let access = Access::writing(vm, call, "Atomics.store")?;
    let value = match access.array.element().is_bigint() {
        true => call.arg(2).to_bigint(vm)?.into(),
        false => call.arg(2).to_integer_or_infinity(vm)?.into(),
    };
    let bits = access.operand(vm, value)?;
    access.update(vm, &|_| Some(bits)).map(|_| value)
}

/// AtomicReadModifyWrite (ECMA-262, sec-atomicreadmodifywrite)
fn modify(vm: &mut Vm, call: Call, method: &'static str, operator: fn(u64, u64) -> u64) -> JsResult<Value> {
    let access = Access::writing(vm, call, method)?;
    let operand = access.operand(vm, call.arg(2))?;
    access.exchange(vm, &|old| Some(operator(old, operand)))
}

/// `Atomics.compareExchange` (ECMA-262, sec-atomics.compareexchange)
fn compare_exchange(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let access = Access::writing(vm, call, "Atomics.compareExchange")?;
    let (expected, replacement) = (access.operand(vm, call.arg(2))?, access.operand(vm, call.arg(3))?);
    access.exchange(vm, &|old| (old == expected).then_some(replacement))
}

/// `Atomics.isLockFree` (ECMA-262, sec-atomics.islockfree)
fn is_lock_free(vm: &mut Vm, call: Call) -> JsResult<Value> {
    Ok([1.0, 2.0, 4.0, 8.0].contains(&call.arg(0).to_integer_or_infinity(vm)?).into())
}

/// `Atomics.pause` (ECMA-262, sec-atomics.pause)
fn pause(_: &mut Vm, _: Call) -> JsResult<Value> {
    std::hint::spin_loop();
    Ok(Value::UNDEFINED)
}
