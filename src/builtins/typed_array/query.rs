//! The methods that read elements one at a time: searches, joins, and those that call back.

use super::TypedArray;
use crate::builtins::array::element_to_locale_string;
use crate::runtime::bytes;
use crate::runtime::prelude::*;
use crate::vm::exec::callback::Callback;

#[derive(Clone, Copy, PartialEq)]
pub enum Direction {
    Forward,
    Backward,
}

impl Direction {
    fn indices(self, length: usize) -> impl Iterator<Item = usize> {
        (0..length).map(move |step| if self == Direction::Forward { step } else { length - 1 - step })
    }
}

#[derive(Clone, Copy)]
pub enum Sought {
    Value,
    Index,
}

/// The receiver and the callback of `forEach` and its kin.
struct Visit {
    array: TypedArray,
    length: usize,
    callback: Callback,
}

impl Visit {
    fn new(vm: &Vm, call: Call, method: &str) -> JsResult<Visit> {
        let (array, length) = TypedArray::validated_receiver(vm, call, method)?;
        Ok(Visit { array, length, callback: Callback::new(vm, call.arg(0).require_callable(vm)?, call.arg(1)) })
    }

    /// An element, and what the callback makes of it.
    fn call(&self, vm: &mut Vm, index: usize) -> JsResult<(Value, Value)> {
        vm.poll()?;
        let value = self.array.get(vm, index)?;
        Ok((value, self.callback.call(vm, [value, index.into(), self.array.into()])?))
    }

    /// The first element, and its index, whose result `stops` the visit.
    fn until(&self, vm: &mut Vm, direction: Direction, stops: fn(Value) -> bool) -> JsResult<Option<(Value, usize)>> {
        for index in direction.indices(self.length) {
            let (value, result) = self.call(vm, index)?;
            if stops(result) {
                return Ok(Some((value, index)));
            }
        }
        Ok(None)
    }
}

fn index_or_minus_one(index: Option<usize>) -> Value {
    index.map_or(Value::int(-1), Value::from)
}

/// `%TypedArray%.prototype.at` (ECMA-262, sec-%typedarray%.prototype.at)
pub fn at(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let (array, length) = TypedArray::validated_receiver(vm, call, "at")?;
    call.arg(0)
        .to_relative_index(vm, length as u64)?
        .map_or(Ok(Value::UNDEFINED), |index| array.get(vm, index as usize))
}

/// `%TypedArray%.prototype.every` (ECMA-262, sec-%typedarray%.prototype.every)
pub fn every(vm: &mut Vm, call: Call) -> JsResult<Value> {
    Ok(Visit::new(vm, call, "every")?.until(vm, Direction::Forward, |result| !result.to_boolean())?.is_none().into())
}

/// `%TypedArray%.prototype.some` (ECMA-262, sec-%typedarray%.prototype.some)
pub fn some(vm: &mut Vm, call: Call) -> JsResult<Value> {
    Ok(Visit::new(vm, call, "some")?.until(vm, Direction::Forward, Value::to_boolean)?.is_some().into())
}

/// `%TypedArray%.prototype.forEach` (ECMA-262, sec-%typedarray%.prototype.foreach)
pub fn for_each(vm: &mut Vm, call: Call) -> JsResult<Value> {
    Visit::new(vm, call, "forEach")?.until(vm, Direction::Forward, |_| false).map(|_| Value::UNDEFINED)
}

/// FindViaPredicate (ECMA-262, sec-findviapredicate)
pub fn find(vm: &mut Vm, call: Call, method: &str, direction: Direction, sought: Sought) -> JsResult<Value> {
    let found = Visit::new(vm, call, method)?.until(vm, direction, Value::to_boolean)?;
    Ok(match sought {
        Sought::Value => found.map_or(Value::UNDEFINED, |(value, _)| value),
        Sought::Index => index_or_minus_one(found.map(|(_, index)| index)),
    })
}

/// `%TypedArray%.prototype.filter` (ECMA-262, sec-%typedarray%.prototype.filter)
pub fn filter(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let visit = Visit::new(vm, call, "filter")?;
    let kept = List::new(vm);
    for index in 0..visit.length {
        let (value, selected) = visit.call(vm, index)?;
        if selected.to_boolean() {
            kept.push(vm, value);
        }
    }
    let result = visit.array.species_create(vm, kept.len())?;
    for (index, value) in kept.iter().enumerate() {
        result.set(vm, index, value)?;
    }
    Ok(result.into())
}

/// `%TypedArray%.prototype.map` (ECMA-262, sec-%typedarray%.prototype.map)
pub fn map(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let visit = Visit::new(vm, call, "map")?;
    let result = visit.array.species_create(vm, visit.length)?;
    for index in 0..visit.length {
        let (_, mapped) = visit.call(vm, index)?;
        result.set(vm, index, mapped)?;
    }
    Ok(result.into())
}

/// `%TypedArray%.prototype.reduce` (ECMA-262, sec-%typedarray%.prototype.reduce) and `reduceRight`
pub fn reduce(vm: &mut Vm, call: Call, method: &str, direction: Direction) -> JsResult<Value> {
    let (array, length) = TypedArray::validated_receiver(vm, call, method)?;
    let callback = Callback::new(vm, call.arg(0).require_callable(vm)?, Value::UNDEFINED);
    let mut accumulator = call.args().get(1).copied();
    for index in direction.indices(length) {
        vm.poll()?;
        let value = array.get(vm, index)?;
        let combine = |so_far| callback.call(vm, [so_far, value, index.into(), array.into()]);
        accumulator = Some(accumulator.map_or(Ok(value), combine)?);
    }
    accumulator.ok_or_else(|| vm.type_error("Reduce of empty array with no initial value"))
}

impl TypedArray {
    /// The first or last of the elements `start..end` that is strictly equal to `value`.
    fn position(self, vm: &Vm, value: Value, start: usize, end: usize, direction: Direction) -> Option<usize> {
        let element = self.element();
        let bits = if element.is_bigint() { value.as_bigint()?.low_bits() } else { element.bits(value.as_number()?) };
        let bits = element.truncate(bits);
        if !element.decode(vm, bits).ok()?.strict_equals(vm, value) {
            return None;
        }
        // Only a floating-point zero has two forms.
        let ignored = if element.is_float() && value.as_number() == Some(0.0) { element.sign_bit() } else { 0 };
        let is_equal = |place| (bytes::load(place) ^ bits) & !ignored == 0;
        let mut places = self.places(vm, start, end);
        Some(
            start
                + if direction == Direction::Forward { places.position(is_equal) } else { places.rposition(is_equal) }?,
        )
    }
}

/// `%TypedArray%.prototype.includes` (ECMA-262, sec-%typedarray%.prototype.includes)
pub fn includes(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let (array, length) = TypedArray::validated_receiver(vm, call, "includes")?;
    if length == 0 {
        return Ok(Value::FALSE);
    }
    let (value, start) = (call.arg(0), call.arg(1).to_relative_bound(vm, length as u64, 0)? as usize);
    Ok(if value.is_undefined() {
        // The conversion may have shrunk the array, and an element that is gone reads as `undefined`.
        start.max(array.length()) < length
    } else if value.as_number().is_some_and(f64::is_nan) {
        array.places(vm, start, length).any(|place| array.element().number(bytes::load(place)).is_nan())
    } else {
        array.position(vm, value, start, length, Direction::Forward).is_some()
    }
    .into())
}

/// `%TypedArray%.prototype.indexOf` (ECMA-262, sec-%typedarray%.prototype.indexof)
pub fn index_of(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let (array, length) = TypedArray::validated_receiver(vm, call, "indexOf")?;
    let start = if length == 0 { 0 } else { call.arg(1).to_relative_bound(vm, length as u64, 0)? as usize };
    Ok(index_or_minus_one(array.position(vm, call.arg(0), start, length, Direction::Forward)))
}

/// `%TypedArray%.prototype.lastIndexOf` (ECMA-262, sec-%typedarray%.prototype.lastindexof)
pub fn last_index_of(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let (array, length) = TypedArray::validated_receiver(vm, call, "lastIndexOf")?;
    let last = call.args().get(1).filter(|_| length > 0).map_or(Ok(-1.0), |last| last.to_integer_or_infinity(vm))?;
    let end = (last + 1.0 + if last < 0.0 { length as f64 } else { 0.0 }) as usize;
    Ok(index_or_minus_one(array.position(vm, call.arg(0), 0, end.min(length), Direction::Backward)))
}

/// Joins the text of what `show` makes of each element.
fn join_with(
    vm: &mut Vm,
    (array, length): (TypedArray, usize),
    separator: JsStr,
    show: impl Fn(&mut Vm, Value) -> JsResult<Value>,
) -> JsResult<Value> {
    let mut result = StringBuilder::new();
    for index in 0..length {
        if index > 0 {
            result.push_string(vm, separator);
        }
        if let Some(value) = array.get(vm, index)?.defined() {
            result.push_chars(show(vm, value)?.to_string(vm)?.chars(vm));
        }
        result.check(vm)?;
    }
    Ok(result.finish(vm)?.into())
}

/// `%TypedArray%.prototype.join` (ECMA-262, sec-%typedarray%.prototype.join)
pub fn join(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let receiver = TypedArray::validated_receiver(vm, call, "join")?;
    let separator = call.arg(0).defined().map_or(Ok(JsStr::character(b',')), |separator| separator.to_string(vm))?;
    join_with(vm, receiver, separator, |_, value| Ok(value))
}

/// `%TypedArray%.prototype.toLocaleString` (ECMA-262, sec-%typedarray%.prototype.tolocalestring)
pub fn to_locale_string(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let receiver = TypedArray::validated_receiver(vm, call, "toLocaleString")?;
    join_with(vm, receiver, JsStr::character(b','), |vm, value| element_to_locale_string(vm, call, value))
}
