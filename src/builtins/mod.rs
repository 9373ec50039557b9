//! The standard library, one module for each global.

pub mod array;
pub mod async_iterator;
pub mod bigint;
pub mod boolean;
pub mod date;
pub mod error;
pub mod function;
pub mod generator;
pub mod global;
pub mod iterator;
pub mod math;
pub mod number;
pub mod object;
pub mod promise;
pub mod proxy;
pub mod reflect;
pub mod regexp;
pub mod string;
pub mod symbol;
pub mod uri;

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
    ("Number", &number::CONSTRUCTOR),
    ("BigInt", &bigint::CONSTRUCTOR),
    ("Math", &math::MATH),
    ("Date", &date::CONSTRUCTOR),
    ("String", &string::CONSTRUCTOR),
    ("RegExp", &regexp::CONSTRUCTOR),
    ("parseFloat", &global::PARSE_FLOAT),
    ("parseInt", &global::PARSE_INT),
    ("isFinite", &global::IS_FINITE),
    ("isNaN", &global::IS_NAN),
    ("decodeURI", &uri::DECODE_URI),
    ("decodeURIComponent", &uri::DECODE_URI_COMPONENT),
    ("encodeURI", &uri::ENCODE_URI),
    ("encodeURIComponent", &uri::ENCODE_URI_COMPONENT),
    ("escape", &uri::ESCAPE),
    ("unescape", &uri::UNESCAPE),
];
