//! `Array` (ECMA-262, sec-array-objects): the constructor here, and the prototype's methods by what they do.
//!
//! Every method works on any array-like object. Those that run no script between their steps start with a fast path
//! for a plain array. The others reach elements through `elements`, which checks each access, and pass over holes
//! through `present`.

mod callback;
mod copy;
mod elements;
mod from_async;
mod iterator;
mod join;
mod mutate;
mod present;
mod search;
pub mod sort;

pub use self::elements::{create_element, from_keys, from_slice, read, set_length, with_room};
pub use self::iterator::{
    ITERATOR_PROTOTYPE, IterationKind, VALUES, create_iterator, drain_builtin, step_builtin, values_from,
};
pub use self::join::{TO_STRING, element_to_locale_string};

use self::callback::Answer;
use self::elements::Direction::{Ascending, Descending};
use crate::runtime::function::Inline;
use crate::runtime::iterator::IteratorRecord;
use crate::runtime::prelude::*;
use crate::runtime::shape::Shape;
use crate::vm::exec::callback::Callback;

pub static CONSTRUCTOR: Builtin = Builtin::constructor("Array", 1, construct, &PROTOTYPE).with(&[
    Member::method("from", 1, from),
    Member::method("fromAsync", 1, from_async::from_async),
    Member::method("isArray", 1, is_array),
    Member::method("of", 0, of),
    Member::species(),
]);

pub static PROTOTYPE: Builtin = Builtin::special(|vm, parent| with_prototype(vm, parent, &[]).object()).with(&[
    Member::link("constructor", &CONSTRUCTOR),
    Member::method("at", 1, search::at),
    Member::method("concat", 1, copy::concat),
    Member::method("copyWithin", 2, mutate::copy_within),
    Member::method("entries", 0, |vm, call| iterator::iterate(vm, call, IterationKind::Entries)),
    Member::method("every", 1, callback::every),
    Member::method("fill", 1, mutate::fill),
    Member::method("filter", 1, callback::filter),
    Member::method("find", 1, |vm, call| callback::find(vm, call, Ascending, Answer::Element)),
    Member::method("findIndex", 1, |vm, call| callback::find(vm, call, Ascending, Answer::Index)),
    Member::method("findLast", 1, |vm, call| callback::find(vm, call, Descending, Answer::Element)),
    Member::method("findLastIndex", 1, |vm, call| callback::find(vm, call, Descending, Answer::Index)),
    Member::method("flat", 0, copy::flat),
    Member::method("flatMap", 1, callback::flat_map),
    Member::method("forEach", 1, callback::for_each),
    Member::method("includes", 1, search::includes),
    Member::method("indexOf", 1, search::index_of),
    Member::method("join", 1, join::join),
    Member::method("keys", 0, |vm, call| iterator::iterate(vm, call, IterationKind::Keys)),
    Member::method("lastIndexOf", 1, search::last_index_of),
    Member::method("map", 1, callback::map),
    Member::inlined("pop", 0, mutate::pop, Inline::ArrayPop),
    Member::inlined("push", 1, mutate::push, Inline::ArrayPush),
    Member::method("reduce", 1, |vm, call| callback::reduce(vm, call, Ascending)),
    Member::method("reduceRight", 1, |vm, call| callback::reduce(vm, call, Descending)),
    Member::method("reverse", 0, mutate::reverse),
    Member::method("shift", 0, mutate::shift),
    Member::method("slice", 2, copy::slice),
    Member::method("some", 1, callback::some),
    Member::method("sort", 1, sort::sort),
    Member::method("splice", 2, mutate::splice),
    Member::method("toLocaleString", 0, join::to_locale_string),
    Member::method("toReversed", 0, copy::to_reversed),
    Member::method("toSorted", 1, sort::to_sorted),
    Member::method("toSpliced", 2, copy::to_spliced),
    Member::link("toString", &TO_STRING),
    Member::method("unshift", 1, mutate::unshift),
    Member::link("values", &VALUES),
    Member::method("with", 2, copy::with),
    Member::link("@@iterator", &VALUES),
    Member::link("@@unscopables", &UNSCOPABLES).attributes(Attributes::CONFIGURABLE),
]);

/// `Array.prototype[Symbol.unscopables]` (ECMA-262, sec-array.prototype-%symbol.unscopables%)
static UNSCOPABLES: Builtin = Builtin::object().inheriting(None).finished_by(|vm, object| {
    let names = "at copyWithin entries fill find findIndex findLast findLastIndex flat flatMap includes keys \
                 toReversed toSorted toSpliced values";
    names.split(' ').for_each(|name| object.add(vm, keys::named(vm, name), Value::TRUE, Attributes::ALL));
});

fn with_prototype(vm: &Vm, prototype: Option<Object>, elements: &[Value]) -> Dense {
    Dense::new(&vm.heap, Shape::root(vm, prototype, Dense::geometry(Kind::Array, 0)), &[], elements)
}

/// `Array` (ECMA-262, sec-array)
fn construct(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let subclass = call.new_target().filter(|&new_target| new_target != call.callee());
    let prototype = subclass.map(|subclass| subclass.prototype_for_instance(vm, &PROTOTYPE)).transpose()?;
    let array = match (call.args(), call.arg(0).as_number()) {
        ([_], Some(length)) if f64::from(length as u32) != length => return Err(vm.range_error("Invalid array length")),
        ([_], Some(length)) => vm.array_create(length as u64, prototype)?,
        (elements, _) if prototype.is_none() => vm.new_array(elements),
        (elements, _) => with_prototype(vm, prototype, elements),
    };
    Ok(array.into())
}

/// The receiver of `from` or `of`, if it is a constructor that does more than make an array.
fn custom_constructor(vm: &Vm, call: Call) -> Option<Object> {
    let is_array = vm.specialises() && call.this() == vm.intrinsic(&CONSTRUCTOR).into();
    if is_array { None } else { call.this().as_constructor() }
}

/// The object that `from` or `of` fills.
fn create_result(vm: &mut Vm, call: Call, length: Option<u64>) -> JsResult<Object> {
    match custom_constructor(vm, call) {
        Some(constructor) => constructor.construct(vm, length.map(Value::from).as_slice(), constructor),
        None => Ok(vm.array_create(length.unwrap_or(0), None)?.object()),
    }
}

/// `Array.from` (ECMA-262, sec-array.from)
fn from(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let items = call.arg(0);
    let mapper = call.arg(1).defined().map(|mapper| mapper.require_callable(vm)).transpose()?;
    if let Some(source) = items.as_iterable_array(vm).and_then(|array| array.object().as_plain_array(vm))
        && mapper.is_none()
        && custom_constructor(vm, call).is_none()
    {
        return Ok(elements::copy_without_holes(vm, source)?.into());
    }

    let mapper = mapper.map(|mapper| Callback::new(vm, mapper, call.arg(2)));
    let mut count = 0;
    let mut add = |vm: &mut Vm, result: Object, value: Value| {
        let value = mapper.as_ref().map_or(Ok(value), |mapper| mapper.call(vm, [value, Value::from(count)]))?;
        count += 1;
        create_element(vm, result, count - 1, value)
    };
    if items.is_nullish() {
        return Err(vm.type_error(format!("{} is not iterable", items.describe(vm))));
    }
    let result;
    if let Some(method) = items.get_method(vm, keys::SYMBOL_ITERATOR)? {
        if mapper.is_none() && custom_constructor(vm, call).is_none() {
            let array = vm.new_array(&[]);
            IteratorRecord::from_method(vm, items, method)?.append_all(vm, array)?;
            return Ok(array.into());
        }
        result = create_result(vm, call, None)?;
        IteratorRecord::from_method(vm, items, method)?.for_each(vm, |vm, value| add(vm, result, value))?;
    } else {
        let source = items.to_object(vm)?;
        let length = source.length_of_array_like(vm)?;
        result = create_result(vm, call, Some(length))?;
        for index in 0..length {
            let value = read(vm, source, index)?;
            add(vm, result, value)?;
        }
    }
    set_length(vm, result, count)?;
    Ok(result.into())
}

/// `Array.isArray` (ECMA-262, sec-array.isarray)
fn is_array(vm: &mut Vm, call: Call) -> JsResult<Value> {
    Ok(call.arg(0).is_array(vm)?.into())
}

/// `Array.of` (ECMA-262, sec-array.of)
fn of(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let length = call.args().len() as u64;
    let result = create_result(vm, call, Some(length))?;
    (0..).zip(call.args()).try_for_each(|(index, &value)| create_element(vm, result, index, value))?;
    set_length(vm, result, length)?;
    Ok(result.into())
}
