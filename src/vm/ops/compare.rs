//! Comparisons and other tests. An operator that templates take as their `OP` has both a fast case and the spec's
//! whole algorithm.

use std::cmp::Ordering;

use super::arithmetic::words;
use crate::bytecode::TypeTag;
use crate::runtime::prelude::*;
use crate::runtime::value::Unpacked;
use crate::vm::link::caches;

pub trait Relation {
    fn holds<T: PartialOrd>(a: T, b: T) -> bool;
}

macro_rules! relations {
    ($($name:ident: $operator:tt),*) => {$(
        pub struct $name;

        impl Relation for $name {
            #[inline(always)]
            fn holds<T: PartialOrd>(a: T, b: T) -> bool {
                a $operator b
            }
        }
    )*};
}
relations!(Lt: <, Le: <=, Gt: >, Ge: >=);

pub fn relation<OP: Relation>(vm: &mut Vm, lhs: Value, rhs: Value) -> JsResult<bool> {
    if let Some((a, b)) = words(vm, lhs, rhs) {
        return Ok(OP::holds(a, b));
    }
    Ok(lhs.compare(vm, rhs)?.is_some_and(|order| OP::holds(order, Ordering::Equal)))
}

pub trait Equality {
    /// The result, if it shows without reading characters or digits, or converting.
    fn quick(lhs: Value, rhs: Value) -> Option<bool>;
    fn generic(vm: &mut Vm, lhs: Value, rhs: Value) -> JsResult<bool>;
}

pub struct StrictEq;

impl Equality for StrictEq {
    #[inline(always)]
    fn quick(lhs: Value, rhs: Value) -> Option<bool> {
        lhs.strict_equals_quickly(rhs)
    }

    fn generic(vm: &mut Vm, lhs: Value, rhs: Value) -> JsResult<bool> {
        Ok(lhs.strict_equals(vm, rhs))
    }
}

pub struct Eq;

impl Equality for Eq {
    #[inline(always)]
    fn quick(lhs: Value, rhs: Value) -> Option<bool> {
        if lhs.is_number() && rhs.is_number() {
            return lhs.strict_equals_quickly(rhs);
        }
        if lhs == rhs {
            return Some(true);
        }
        if lhs.is_nullish() || rhs.is_nullish() {
            return Some(lhs.is_loosely_null() && rhs.is_loosely_null());
        }
        if (lhs.is_object() && rhs.is_object()) || (lhs.as_bool().is_some() && rhs.as_bool().is_some()) {
            return Some(false);
        }
        lhs.as_string()?.equals_quickly(rhs.as_string()?)
    }

    fn generic(vm: &mut Vm, lhs: Value, rhs: Value) -> JsResult<bool> {
        lhs.loose_equals(vm, rhs)
    }
}

pub trait Predicate {
    fn holds(value: Value) -> bool;
}

macro_rules! predicates {
    ($($name:ident: $test:ident),*) => {$(
        pub struct $name;

        impl Predicate for $name {
            #[inline(always)]
            fn holds(value: Value) -> bool {
                value.$test()
            }
        }
    )*};
}
predicates! {
    IsUndefined: is_undefined, IsNull: is_null, IsNullish: is_nullish, IsLooselyNull: is_loosely_null, IsHole: is_hole
}

#[inline(always)]
pub fn has_type(value: Value, tag: TypeTag) -> bool {
    let kind = value.as_cell().map(|cell| cell.kind());
    match tag {
        TypeTag::Undefined => value.is_undefined() || kind == Some(Kind::Undetectable),
        TypeTag::Object => value.is_null() || kind.is_some_and(|kind| kind > Kind::CallableProxy),
        TypeTag::Boolean => value.as_bool().is_some(),
        TypeTag::Number => value.is_number(),
        TypeTag::String => kind == Some(Kind::String),
        TypeTag::Symbol => kind == Some(Kind::Symbol),
        TypeTag::BigInt => kind == Some(Kind::BigInt),
        TypeTag::Function => kind.is_some_and(|kind| kind.is_callable() && kind != Kind::Undetectable),
    }
}

/// `typeof value`.
#[inline(always)]
pub fn type_name(value: Value) -> JsStr {
    use keys::strings;
    match value.unpack() {
        Unpacked::Object(object) if object.kind() == Kind::Undetectable => strings::UNDEFINED,
        Unpacked::Object(object) if object.is_callable() => strings::FUNCTION,
        Unpacked::Object(_) | Unpacked::Null => strings::OBJECT,
        Unpacked::Undefined => strings::UNDEFINED,
        Unpacked::Bool(_) => strings::BOOLEAN,
        Unpacked::Number(_) => strings::NUMBER,
        Unpacked::String(_) => strings::STRING,
        Unpacked::Symbol(_) => strings::SYMBOL,
        Unpacked::BigInt(_) => strings::BIGINT,
    }
}

/// The right side of `in`, which must be an object.
pub fn searched_object(vm: &Vm, key: Key, value: Value) -> JsResult<Object> {
    value.as_object().ok_or_else(|| {
        vm.type_error(format!(
            "Cannot use 'in' operator to search for '{}' in {}",
            key.describe(vm),
            value.describe(vm)
        ))
    })
}

pub fn has_property(vm: &mut Vm, key: Value, target: Value) -> JsResult<bool> {
    let key = if target.is_object() { key.to_key(vm)? } else { super::element::key_for_message(vm, key) };
    let object = searched_object(vm, key, target)?;
    caches::has_and_share(vm, object, key)
}
