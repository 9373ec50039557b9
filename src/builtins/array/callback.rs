//! The array methods that call a function for each element.

use super::copy::flatten_into;
use super::elements::{Direction, create_element, read, receiver, species_create};
use super::present::PresentElements;
use crate::runtime::prelude::*;
use crate::vm::exec::callback::Callback;

/// The receiver, its length and the callback, with which each of these methods starts.
struct Walk {
    array: Object,
    length: u64,
    callback: Callback,
}

impl Walk {
    #[inline(always)]
    fn new(vm: &mut Vm, call: Call) -> JsResult<Walk> {
        let (array, length) = receiver(vm, call)?;
        Ok(Walk { array, length, callback: Callback::new(vm, call.arg(0).require_callable(vm)?, call.arg(1)) })
    }

    #[inline(always)]
    fn call(&self, vm: &mut Vm, element: Value, index: u64) -> JsResult<Value> {
        self.callback.call(vm, [element, index.into(), self.array.into()])
    }

    /// Gives `visit` the index, the element and the callback's result for each element that is present.
    #[inline(always)]
    fn each(&self, vm: &mut Vm, mut visit: impl FnMut(&mut Vm, u64, Value, Value) -> JsResult<()>) -> JsResult<()> {
        let mut elements = PresentElements::ascending(self.array, 0..self.length);
        while let Some((index, element)) = elements.next(vm)? {
            let result = self.call(vm, element, index)?;
            visit(vm, index, element, result)?;
        }
        Ok(())
    }

    /// Whether the callback's result is as truthy as `wanted` for some element.
    fn reaches(&self, vm: &mut Vm, wanted: Value) -> JsResult<bool> {
        let mut elements = PresentElements::ascending(self.array, 0..self.length);
        while let Some((index, element)) = elements.next(vm)? {
            if Value::bool(self.call(vm, element, index)?.to_boolean()) == wanted {
                return Ok(true);
            }
        }
        Ok(false)
    }
}

/// `Array.prototype.every` (ECMA-262, sec-array.prototype.every)
pub fn every(vm: &mut Vm, call: Call) -> JsResult<Value> {
    Ok((!Walk::new(vm, call)?.reaches(vm, Value::FALSE)?).into())
}

/// `Array.prototype.some` (ECMA-262, sec-array.prototype.some)
pub fn some(vm: &mut Vm, call: Call) -> JsResult<Value> {
    Ok(Walk::new(vm, call)?.reaches(vm, Value::TRUE)?.into())
}

/// `Array.prototype.filter` (ECMA-262, sec-array.prototype.filter)
pub fn filter(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let walk = Walk::new(vm, call)?;
    let selected = species_create(vm, walk.array, 0)?;
    let mut count = 0;
    walk.each(vm, |vm, _, element, verdict| {
        if verdict.to_boolean() {
            create_element(vm, selected, count, element)?;
            count += 1;
        }
        Ok(())
    })?;
    Ok(selected.into())
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Answer {
    Element,
    Index,
}

/// `find`, `findIndex`, `findLast` and `findLastIndex` (ECMA-262, sec-findviapredicate)
#[inline]
pub fn find(vm: &mut Vm, call: Call, direction: Direction, answer: Answer) -> JsResult<Value> {
    let walk = Walk::new(vm, call)?;
    for index in direction.indices(walk.length) {
        let element = read(vm, walk.array, index)?;
        if walk.call(vm, element, index)?.to_boolean() {
            return Ok(if answer == Answer::Element { element } else { index.into() });
        }
    }
    Ok(if answer == Answer::Element { Value::UNDEFINED } else { Value::int(-1) })
}

/// `Array.prototype.flatMap` (ECMA-262, sec-array.prototype.flatmap)
pub fn flat_map(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let walk = Walk::new(vm, call)?;
    let target = species_create(vm, walk.array, 0)?;
    let mut count = 0;
    walk.each(vm, |vm, _, _, mapped| flatten_into(vm, target, &mut count, mapped, 1))?;
    Ok(target.into())
}

/// `Array.prototype.forEach` (ECMA-262, sec-array.prototype.foreach)
pub fn for_each(vm: &mut Vm, call: Call) -> JsResult<Value> {
    Walk::new(vm, call)?.each(vm, |_, _, _, _| Ok(()))?;
    Ok(Value::UNDEFINED)
}

/// `Array.prototype.map` (ECMA-262, sec-array.prototype.map)
pub fn map(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let walk = Walk::new(vm, call)?;
    let results = species_create(vm, walk.array, walk.length)?;
    walk.each(vm, |vm, index, _, mapped| create_element(vm, results, index, mapped))?;
    Ok(results.into())
}

/// `Array.prototype.reduce` and `reduceRight` (ECMA-262, sec-array.prototype.reduce)
#[inline]
pub fn reduce(vm: &mut Vm, call: Call, direction: Direction) -> JsResult<Value> {
    let (array, length) = receiver(vm, call)?;
    let callback = Callback::new(vm, call.arg(0).require_callable(vm)?, Value::UNDEFINED);
    let mut accumulator = call.args().get(1).copied();
    let mut elements = PresentElements::new(array, 0..length, direction);
    while let Some((index, element)) = elements.next(vm)? {
        accumulator = Some(match accumulator {
            Some(so_far) => callback.call(vm, [so_far, element, index.into(), array.into()])?,
            None => element,
        });
    }
    accumulator.ok_or_else(|| vm.type_error("Reduce of empty array with no initial value"))
}
