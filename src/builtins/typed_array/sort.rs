//! Sorting. It works on a snapshot of the elements' bits, which neither a comparator nor another agent can reach.

use super::Element::{self, BigInt64, Int8, Int16, Int32};
use super::TypedArray;
use crate::runtime::bytes;
use crate::runtime::prelude::*;
use crate::vm::exec::callback::Callback;

/// `%TypedArray%.prototype.sort` (ECMA-262, sec-%typedarray%.prototype.sort)
pub fn sort(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let comparator = comparator(vm, call)?;
    let (array, length) = TypedArray::mutable_receiver(vm, call, "sort")?;
    sort_in_place(vm, array, length, comparator)
}

/// `%TypedArray%.prototype.toSorted` (ECMA-262, sec-%typedarray%.prototype.tosorted)
pub fn to_sorted(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let comparator = comparator(vm, call)?;
    let (array, length) = TypedArray::validated_receiver(vm, call, "toSorted")?;
    let copy = array.duplicate(vm, length)?;
    sort_in_place(vm, copy, length, comparator)
}

fn comparator(vm: &Vm, call: Call) -> JsResult<Option<Object>> {
    let refusal = || vm.type_error("The comparison function must be either a function or undefined");
    call.arg(0).defined().map(|function| function.as_callable().ok_or_else(refusal)).transpose()
}

fn sort_in_place(vm: &mut Vm, array: TypedArray, length: usize, comparator: Option<Object>) -> JsResult<Value> {
    let element = array.element();
    let mut items = bytes::temporary(vm, length)?;
    items.extend(array.places(vm, 0, length).map(bytes::load));
    match comparator {
        None => sort_numerically(vm, element, &mut items)?,
        Some(comparator) => {
            let comparator = Callback::new(vm, comparator, Value::UNDEFINED);
            let mut spare = bytes::temporary(vm, length / 2)?;
            merge_sort(&mut items, &mut spare, &mut |a, b| {
                vm.poll()?;
                let pair = [element.decode(vm, a)?, element.decode(vm, b)?];
                Ok(comparator.call(vm, pair)?.to_number(vm)? > 0.0)
            })?;
        }
    }
    array.places(vm, 0, length).zip(items).for_each(|(place, bits)| bytes::store(place, bits));
    Ok(array.into())
}

/// Turns each element into an unsigned key of the same order, sorts those, and turns them back.
fn sort_numerically(vm: &mut Vm, element: Element, items: &mut [u64]) -> JsResult<()> {
    let sign = element.sign_bit();
    if element.is_float() {
        // Negative numbers count downwards, and every NaN goes last.
        for bits in items.iter_mut() {
            let is_negative = *bits & sign != 0 && !element.number(*bits).is_nan();
            *bits = if is_negative { element.truncate(!*bits) } else { *bits | sign };
        }
        sort_keys(vm, items)?;
        items.iter_mut().for_each(|key| *key = if *key & sign == 0 { !*key } else { *key ^ sign });
    } else {
        let flip = if matches!(element, Int8 | Int16 | Int32 | BigInt64) { sign } else { 0 };
        items.iter_mut().for_each(|bits| *bits ^= flip);
        sort_keys(vm, items)?;
        items.iter_mut().for_each(|key| *key ^= flip);
    }
    Ok(())
}

/// Sorts in parts that are short enough to go without a poll.
fn sort_keys(vm: &mut Vm, keys: &mut [u64]) -> JsResult<()> {
    const UNINTERRUPTED: usize = 1 << 20;
    vm.charge(keys.len() as u64)?;
    if keys.len() <= UNINTERRUPTED {
        keys.sort_unstable();
        return Ok(());
    }
    let (lower, _, upper) = keys.select_nth_unstable(keys.len() / 2);
    [lower, upper].into_iter().try_for_each(|half| vm.poll().and_then(|()| sort_keys(vm, half)))
}

/// A stable sort that ends whatever `is_greater` answers.
fn merge_sort(
    items: &mut [u64],
    spare: &mut Vec<u64>,
    is_greater: &mut dyn FnMut(u64, u64) -> JsResult<bool>,
) -> JsResult<()> {
    let middle = items.len() / 2;
    if middle == 0 {
        return Ok(());
    }
    merge_sort(&mut items[..middle], spare, is_greater)?;
    merge_sort(&mut items[middle..], spare, is_greater)?;
    spare.clear();
    spare.extend_from_slice(&items[..middle]);
    let (mut next, mut right) = (0, middle);
    for &left in spare.iter() {
        while right < items.len() && is_greater(left, items[right])? {
            items[next] = items[right];
            (next, right) = (next + 1, right + 1);
        }
        items[next] = left;
        next += 1;
    }
    Ok(())
}
