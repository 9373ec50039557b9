//! The array methods that look for an element.

use std::ops::Range;

use super::elements::{Direction, plain, read, receiver};
use super::present::{PresentElements, skip_holes};
use crate::runtime::prelude::*;

/// `Array.prototype.at` (ECMA-262, sec-array.prototype.at)
pub fn at(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let (array, length) = receiver(vm, call)?;
    match call.arg(0).to_relative_index(vm, length)? {
        Some(index) => read(vm, array, index),
        None => Ok(Value::UNDEFINED),
    }
}

/// The index of the first of `values`, in this direction, that `is_wanted`.
#[inline(always)]
fn scan(values: &[Value], direction: Direction, is_wanted: impl Fn(&Value) -> bool) -> Option<usize> {
    match direction {
        Direction::Ascending => values.iter().position(is_wanted),
        Direction::Descending => values.iter().rposition(is_wanted),
    }
}

/// The index of the first element of `range`, in this direction, that is `===` to `wanted`. There may be holes.
#[inline]
fn position(
    vm: &mut Vm,
    array: Dense,
    range: Range<u64>,
    direction: Direction,
    wanted: Value,
) -> JsResult<Option<u64>> {
    /// To compare a rope is to flatten it, so a search for a string polls each time it may have copied this much.
    const CHARACTERS_BETWEEN_POLLS: u64 = 1 << 20;
    let characters_each = wanted.as_string().map_or(0, |text| text.len() as u64);
    let mut remaining = range;
    loop {
        let mut count = remaining.end - remaining.start;
        if count * characters_each > CHARACTERS_BETWEEN_POLLS {
            count = CHARACTERS_BETWEEN_POLLS.div_ceil(characters_each);
        }
        let start = if direction == Direction::Ascending { remaining.start } else { remaining.end - count };
        let values = &array.values(vm)[start as usize..(start + count) as usize];
        if let Some(offset) = position_in(vm, values, direction, wanted) {
            return Ok(Some(start + offset));
        }
        remaining = direction.skip(remaining, count);
        if remaining.is_empty() {
            return Ok(None);
        }
        vm.poll()?;
    }
}

fn position_in(vm: &Vm, values: &[Value], direction: Direction, wanted: Value) -> Option<u64> {
    let found = if let Some(number) = wanted.as_number() {
        // A whole number may be stored either way, and zero with either sign.
        let (whole, double) = (Value::number(number + 0.0), Value::float(number));
        let other = if number == 0.0 { Value::float(-number) } else { double };
        scan(values, direction, |&value| value == whole || value == double || value == other)
            .filter(|_| !number.is_nan())
    } else if let Some(text) = wanted.as_string() {
        scan(values, direction, |value| {
            value.present().and_then(Value::as_string).is_some_and(|it| it.equals(vm, text))
        })
    } else if wanted.as_bigint().is_some() {
        scan(values, direction, |value| !value.is_hole() && value.strict_equals(vm, wanted))
    } else {
        // A group is compared with vector instructions.
        let lacks = |group: &&[Value; 8]| !group.iter().fold(false, |found, &value| found | (value == wanted));
        let groups = if direction == Direction::Ascending { values.as_chunks().0 } else { &[] };
        let start = 8 * groups.iter().take_while(lacks).count();
        scan(&values[start..], direction, |&value| value == wanted).map(|steps| start + steps)
    };
    found.map(|index| index as u64)
}

/// Where `includes` and `indexOf` start. An empty array does not convert the argument.
#[inline]
fn first_index(vm: &mut Vm, call: Call, length: u64) -> JsResult<u64> {
    if length == 0 { Ok(0) } else { call.arg(1).to_relative_bound(vm, length, 0) }
}

/// `Array.prototype.includes` (ECMA-262, sec-array.prototype.includes)
pub fn includes(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let (array, length) = receiver(vm, call)?;
    let (wanted, start) = (call.arg(0), first_index(vm, call, length)?);
    let is_like_index_of = !wanted.is_undefined() && !wanted.as_double().is_some_and(f64::is_nan);
    if let Some(array) = plain(vm, array, length).filter(|_| is_like_index_of) {
        return Ok(position(vm, array, start..length, Direction::Ascending, wanted)?.is_some().into());
    }
    let mut remaining = start..length;
    while let Some(index) = remaining.next() {
        let element = read(vm, array, index)?;
        if element.same_value_zero(vm, wanted) {
            return Ok(Value::TRUE);
        }
        // A hole reads as `undefined`, which has just proved not to be what is wanted.
        if element.is_undefined() {
            remaining = skip_holes(vm, array, remaining, Direction::Ascending);
        }
    }
    Ok(Value::FALSE)
}

/// `Array.prototype.indexOf` (ECMA-262, sec-array.prototype.indexof)
pub fn index_of(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let (array, length) = receiver(vm, call)?;
    let start = first_index(vm, call, length)?;
    let found = match plain(vm, array, length) {
        Some(array) => position(vm, array, start..length, Direction::Ascending, call.arg(0))?,
        None => find_among(vm, PresentElements::ascending(array, start..length), call.arg(0))?,
    };
    Ok(found.map_or(Value::int(-1), Value::from))
}

/// `Array.prototype.lastIndexOf` (ECMA-262, sec-array.prototype.lastindexof)
pub fn last_index_of(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let (array, length) = receiver(vm, call)?;
    let last = match call.args().get(1) {
        Some(from) if length > 0 => from.to_integer_or_infinity(vm)?,
        _ => f64::INFINITY,
    };
    let end = ((if last < 0.0 { length as f64 + last } else { last } + 1.0) as u64).min(length);
    let found = match plain(vm, array, length) {
        Some(array) => position(vm, array, 0..end, Direction::Descending, call.arg(0))?,
        None => find_among(vm, PresentElements::new(array, 0..end, Direction::Descending), call.arg(0))?,
    };
    Ok(found.map_or(Value::int(-1), Value::from))
}

fn find_among(vm: &mut Vm, mut elements: PresentElements, wanted: Value) -> JsResult<Option<u64>> {
    while let Some((index, element)) = elements.next(vm)? {
        if element.strict_equals(vm, wanted) {
            return Ok(Some(index));
        }
    }
    Ok(None)
}
