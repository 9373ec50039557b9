//! The standard library, one module for each global.

pub mod array;
pub mod bigint;
pub mod boolean;
pub mod collection;
pub mod error;
pub mod function;
pub mod generator;
pub mod iterator;
pub mod json;
pub mod number;
pub mod object;
pub mod promise;
pub mod proxy;
pub mod reflect;
pub mod regexp;
pub mod string;
pub mod symbol;
pub mod weak;

use crate::runtime::builtin::Builtin;

/// The properties of a new global object, each made when it is first read.
pub static GLOBALS: &[(&str, &Builtin)] = &[
    ("Object", &object::CONSTRUCTOR),
    ("Function", &function::CONSTRUCTOR),
    ("Array", &array::CONSTRUCTOR),
    ("Boolean", &boolean::CONSTRUCTOR),
    ("Symbol", &symbol::CONSTRUCTOR),
    ("Error", &error::CONSTRUCTOR),
    ("AggregateError", &error::AGGREGATE),
    ("EvalError", &error::EVAL),
    ("RangeError", &error::RANGE),
    ("ReferenceError", &error::REFERENCE),
    ("SuppressedError", &error::SUPPRESSED),
    ("SyntaxError", &error::SYNTAX),
    ("TypeError", &error::TYPE),
    ("URIError", &error::URI),
    ("Proxy", &proxy::CONSTRUCTOR),
    ("Reflect", &reflect::REFLECT),
    ("Iterator", &iterator::CONSTRUCTOR),
    ("JSON", &json::JSON),
    ("Map", &collection::map::CONSTRUCTOR),
    ("Set", &collection::set::CONSTRUCTOR),
    ("WeakMap", &weak::collection::WEAK_MAP),
    ("WeakSet", &weak::collection::WEAK_SET),
    ("WeakRef", &weak::WEAK_REF),
    ("FinalizationRegistry", &weak::registry::CONSTRUCTOR),
];
