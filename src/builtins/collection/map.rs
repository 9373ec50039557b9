//! `Map` (ECMA-262, sec-map-objects).

use super::table::canonical;
use super::{Flavour, Table, clear, construct, delete, for_each, has, insert, iterate, next, size, this_table};
use crate::builtins::array::IterationKind::{Entries, Keys, Values};
use crate::builtins::{iterator, object};
use crate::runtime::prelude::*;
use crate::runtime::protector::{Condition, Protector};

pub static CONSTRUCTOR: Builtin = Builtin::constructor("Map", 0, construct::<Map>, &PROTOTYPE)
    .with(&[Member::method("groupBy", 2, group_by), Member::species()]);

static PROTOTYPE: Builtin = Builtin::object().with(&[
    Member::link("constructor", &CONSTRUCTOR),
    Member::method("clear", 0, clear::<Map>),
    Member::method("delete", 1, delete::<Map>),
    Member::link("entries", &ENTRIES),
    Member::method("forEach", 1, for_each::<Map>),
    Member::method("get", 1, get),
    Member::method("getOrInsert", 2, get_or_insert),
    Member::method("getOrInsertComputed", 2, get_or_insert_computed),
    Member::method("has", 1, has::<Map>),
    Member::method("keys", 0, |vm, call| iterate::<Map>(vm, call, Keys)),
    Member::method("set", 2, insert::<Map>),
    Member::getter("size", size::<Map>),
    Member::method("values", 0, |vm, call| iterate::<Map>(vm, call, Values)),
    Member::link("@@iterator", &ENTRIES),
    Member::tag("Map"),
]);

static ITERATOR_PROTOTYPE: Builtin = Builtin::object()
    .inheriting(Some(&iterator::PROTOTYPE))
    .with(&[Member::link("next", &NEXT), Member::tag("Map Iterator")]);

static ENTRIES: Builtin = Builtin::function("entries", 0, |vm, call| iterate::<Map>(vm, call, Entries));
static NEXT: Builtin = Builtin::function("next", 0, next::<Map>);
static ADDER: Protector = Protector::new(&[Condition::Pristine(&PROTOTYPE, "set")]);
static ITERATION: Protector =
    Protector::new(&[Condition::Pristine(&PROTOTYPE, "@@iterator"), Condition::Pristine(&ITERATOR_PROTOTYPE, "next")]);

pub struct Map;

impl Flavour for Map {
    const NAME: &'static str = "Map";
    const HAS_VALUES: bool = true;
    const PROTOTYPE: &'static Builtin = &PROTOTYPE;
    const ITERATOR_PROTOTYPE: &'static Builtin = &ITERATOR_PROTOTYPE;
    const NEXT: &'static Builtin = &NEXT;
    const ADDER: &'static Protector = &ADDER;
    const ITERATION: &'static Protector = &ITERATION;
}

/// `Map.groupBy` (ECMA-262, sec-map.groupby)
fn group_by(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let groups = Table::<Map>::new(vm, vm.intrinsic(&PROTOTYPE));
    object::group(vm, call, "Map.groupBy", |vm, key| match groups.get(vm, key).and_then(Value::as_array) {
        Some(group) => Ok(group),
        None => {
            let group = vm.new_array(&[]);
            groups.insert(vm, key, group.into()).map(|()| group)
        }
    })?;
    Ok(groups.object().into())
}

/// `Map.prototype.get` (ECMA-262, sec-map.prototype.get)
fn get(vm: &mut Vm, call: Call) -> JsResult<Value> {
    Ok(this_table::<Map>(vm, call)?.get(vm, call.arg(0)).unwrap_or(Value::UNDEFINED))
}

/// `Map.prototype.getOrInsert` (ECMA-262, sec-map.prototype.getorinsert)
fn get_or_insert(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let (map, key, value) = (this_table::<Map>(vm, call)?, call.arg(0), call.arg(1));
    map.get(vm, key).map_or_else(|| map.insert(vm, key, value).map(|()| value), Ok)
}

/// `Map.prototype.getOrInsertComputed` (ECMA-262, sec-map.prototype.getorinsertcomputed)
fn get_or_insert_computed(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let (map, key) = (this_table::<Map>(vm, call)?, canonical(call.arg(0)));
    let callback = call.arg(1).require_callable(vm)?;
    if let Some(value) = map.get(vm, key) {
        return Ok(value);
    }
    let value = callback.call(vm, Value::UNDEFINED, &[key])?;
    map.insert(vm, key, value)?;
    Ok(value)
}
