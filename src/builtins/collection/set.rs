//! `Set` (ECMA-262, sec-set-objects).

use super::{Flavour, Table, clear, construct, delete, for_each, has, insert, iterate, next, size, this_table};
use crate::builtins::array::IterationKind::{Entries, Values};
use crate::builtins::iterator;
use crate::runtime::iterator::{IteratorRecord, close};
use crate::runtime::prelude::*;
use crate::runtime::protector::{Condition, Protector};

pub static CONSTRUCTOR: Builtin =
    Builtin::constructor("Set", 0, construct::<Set>, &PROTOTYPE).with(&[Member::species()]);

static PROTOTYPE: Builtin = Builtin::object().with(&[
    Member::link("constructor", &CONSTRUCTOR),
    Member::method("add", 1, insert::<Set>),
    Member::method("clear", 0, clear::<Set>),
    Member::method("delete", 1, delete::<Set>),
    Member::method("difference", 1, difference),
    Member::method("entries", 0, |vm, call| iterate::<Set>(vm, call, Entries)),
    Member::method("forEach", 1, for_each::<Set>),
    Member::link("has", &HAS),
    Member::method("intersection", 1, intersection),
    Member::method("isDisjointFrom", 1, is_disjoint_from),
    Member::method("isSubsetOf", 1, is_subset_of),
    Member::method("isSupersetOf", 1, is_superset_of),
    Member::link("keys", &VALUES),
    Member::getter("size", size::<Set>),
    Member::method("symmetricDifference", 1, symmetric_difference),
    Member::method("union", 1, union),
    Member::link("values", &VALUES),
    Member::link("@@iterator", &VALUES),
    Member::tag("Set"),
]);

static ITERATOR_PROTOTYPE: Builtin = Builtin::object()
    .inheriting(Some(&iterator::PROTOTYPE))
    .with(&[Member::link("next", &NEXT), Member::tag("Set Iterator")]);

static HAS: Builtin = Builtin::function("has", 1, has::<Set>);
static VALUES: Builtin = Builtin::function("values", 0, |vm, call| iterate::<Set>(vm, call, Values));
static NEXT: Builtin = Builtin::function("next", 0, next::<Set>);
static ADDER: Protector = Protector::new(&[Condition::Pristine(&PROTOTYPE, "add")]);
static ITERATION: Protector =
    Protector::new(&[Condition::Pristine(&PROTOTYPE, "@@iterator"), Condition::Pristine(&ITERATOR_PROTOTYPE, "next")]);

pub struct Set;

impl Flavour for Set {
    const NAME: &'static str = "Set";
    const HAS_VALUES: bool = false;
    const PROTOTYPE: &'static Builtin = &PROTOTYPE;
    const ITERATOR_PROTOTYPE: &'static Builtin = &ITERATOR_PROTOTYPE;
    const NEXT: &'static Builtin = &NEXT;
    const ADDER: &'static Protector = &ADDER;
    const ITERATION: &'static Protector = &ITERATION;
}

/// A Set Record: the other operand of a set method.
#[derive(Clone, Copy)]
struct SetLike {
    object: Value,
    size: usize,
    has: Object,
    keys: Object,
    /// The object itself, if it is a set and `has` is the built-in method.
    table: Option<Table<Set>>,
}

impl SetLike {
    #[inline]
    fn has(self, vm: &mut Vm, value: Value) -> JsResult<bool> {
        vm.poll()?;
        if let Some(table) = self.table {
            return Ok(table.has(vm, value));
        }
        Ok(self.has.call(vm, self.object, &[value])?.to_boolean())
    }

    fn keys(self, vm: &mut Vm) -> JsResult<IteratorRecord> {
        IteratorRecord::from_method(vm, self.object, self.keys)
    }

    /// Whether `test` holds for every key. The first for which it does not closes the iterator.
    fn all(self, vm: &mut Vm, test: impl Fn(&Vm, Value) -> bool) -> JsResult<bool> {
        let keys = self.keys(vm)?;
        while let Some(key) = keys.step_value(vm)? {
            if !test(vm, key) {
                return close(vm, keys.iterator).map(|()| false);
            }
        }
        Ok(true)
    }
}

/// The receiver, and GetSetRecord of the argument (ECMA-262, sec-getsetrecord)
fn operands(vm: &mut Vm, call: Call) -> JsResult<(Table<Set>, SetLike)> {
    let (set, object) = (this_table(vm, call)?, call.arg(0));
    if !object.is_object() {
        return Err(vm.type_error(format!("{} is not a set-like object", object.describe(vm))));
    }
    let size = object.get(vm, "size")?.to_number(vm)?.trunc();
    if size.is_nan() {
        return Err(vm.type_error("The .size property must be a number"));
    }
    if size < 0.0 {
        return Err(vm.range_error("The .size property must not be negative"));
    }
    let has = object.get(vm, "has")?.require_callable(vm)?;
    let keys = object.get(vm, "keys")?.require_callable(vm)?;
    let table = Table::of(object).filter(|_| vm.specialises() && vm.realm().existing(&HAS) == Some(has));
    Ok((set, SetLike { object, size: size as usize, has, keys, table }))
}

fn copy_of(vm: &mut Vm, set: Table<Set>) -> JsResult<Table<Set>> {
    let copy = Table::new(vm, vm.intrinsic(&PROTOTYPE));
    copy.copy_from(vm, set).map(|()| copy)
}

/// `Set.prototype.difference` (ECMA-262, sec-set.prototype.difference)
fn difference(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let (set, other) = operands(vm, call)?;
    let result = copy_of(vm, set)?;
    if set.len() <= other.size {
        for (key, _) in result.cursor(vm) {
            if other.has(vm, key)? {
                result.remove(vm, key);
            }
        }
    } else {
        let keys = other.keys(vm)?;
        while let Some(key) = keys.step_value(vm)? {
            result.remove(vm, key);
        }
    }
    Ok(result.object().into())
}

/// `Set.prototype.intersection` (ECMA-262, sec-set.prototype.intersection)
fn intersection(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let (set, other) = operands(vm, call)?;
    let result = Table::<Set>::new(vm, vm.intrinsic(&PROTOTYPE));
    result.presize(vm, set.len().min(other.size).min(1 << 8))?;
    if set.len() <= other.size {
        for (key, _) in set.cursor(vm) {
            if other.has(vm, key)? {
                result.insert(vm, key, key)?;
            }
        }
    } else {
        other.keys(vm)?.for_each(vm, |vm, key| if set.has(vm, key) { result.insert(vm, key, key) } else { Ok(()) })?;
    }
    Ok(result.object().into())
}

/// `Set.prototype.isDisjointFrom` (ECMA-262, sec-set.prototype.isdisjointfrom)
fn is_disjoint_from(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let (set, other) = operands(vm, call)?;
    if set.len() > other.size {
        return Ok(other.all(vm, |vm, key| !set.has(vm, key))?.into());
    }
    for (key, _) in set.cursor(vm) {
        if other.has(vm, key)? {
            return Ok(Value::FALSE);
        }
    }
    Ok(Value::TRUE)
}

/// `Set.prototype.isSubsetOf` (ECMA-262, sec-set.prototype.issubsetof)
fn is_subset_of(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let (set, other) = operands(vm, call)?;
    if set.len() > other.size {
        return Ok(Value::FALSE);
    }
    for (key, _) in set.cursor(vm) {
        if !other.has(vm, key)? {
            return Ok(Value::FALSE);
        }
    }
    Ok(Value::TRUE)
}

/// `Set.prototype.isSupersetOf` (ECMA-262, sec-set.prototype.issupersetof)
fn is_superset_of(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let (set, other) = operands(vm, call)?;
    Ok((set.len() >= other.size && other.all(vm, |vm, key| set.has(vm, key))?).into())
}

/// `Set.prototype.symmetricDifference` (ECMA-262, sec-set.prototype.symmetricdifference)
fn symmetric_difference(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let (set, other) = operands(vm, call)?;
    let keys = other.keys(vm)?;
    let result = copy_of(vm, set)?;
    while let Some(key) = keys.step_value(vm)? {
        if set.has(vm, key) {
            result.remove(vm, key);
        } else {
            result.insert(vm, key, key)?;
        }
    }
    Ok(result.object().into())
}

/// `Set.prototype.union` (ECMA-262, sec-set.prototype.union)
fn union(vm: &mut Vm, call: Call) -> JsResult<Value> {
    let (set, other) = operands(vm, call)?;
    let keys = other.keys(vm)?;
    let result = copy_of(vm, set)?;
    keys.for_each(vm, |vm, key| result.insert(vm, key, key))?;
    Ok(result.object().into())
}
