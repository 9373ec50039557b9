//! The standard library, one module for each global.

pub mod array;
pub mod array_buffer;
pub mod async_iterator;
pub mod atomics;
pub mod bigint;
pub mod boolean;
pub mod collection;
pub mod data_view;
pub mod date;
pub mod disposable_stack;
pub mod error;
pub mod function;
pub mod generator;
pub mod global;
#[cfg(feature = "intl")]
pub mod intl;
pub mod iterator;
pub mod json;
pub mod math;
pub mod module_source;
pub mod number;
pub mod object;
pub mod promise;
pub mod proxy;
pub mod reflect;
#[cfg(refused_borrows)]
mod refused_borrows;
pub mod regexp;
pub mod shadow_realm;
pub mod string;
pub mod symbol;
#[cfg(feature = "temporal")]
pub mod temporal;
pub mod typed_array;
pub mod uri;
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
    ("eval", &crate::vm::ops::eval::EVAL),
    ("Promise", &promise::CONSTRUCTOR),
    ("DisposableStack", &disposable_stack::CONSTRUCTOR),
    ("AsyncDisposableStack", &disposable_stack::ASYNC),
    ("Proxy", &proxy::CONSTRUCTOR),
    ("Reflect", &reflect::REFLECT),
    ("ShadowRealm", &shadow_realm::CONSTRUCTOR),
    ("Iterator", &iterator::CONSTRUCTOR),
    ("JSON", &json::JSON),
    ("Map", &collection::map::CONSTRUCTOR),
    ("Set", &collection::set::CONSTRUCTOR),
    ("WeakMap", &weak::collection::WEAK_MAP),
    ("WeakSet", &weak::collection::WEAK_SET),
    ("WeakRef", &weak::WEAK_REF),
    ("FinalizationRegistry", &weak::registry::CONSTRUCTOR),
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
    ("ArrayBuffer", &array_buffer::CONSTRUCTOR),
    ("SharedArrayBuffer", &array_buffer::SHARED_CONSTRUCTOR),
    ("DataView", &data_view::CONSTRUCTOR),
    ("Atomics", &atomics::ATOMICS),
    ("Int8Array", &typed_array::int8::CONSTRUCTOR),
    ("Uint8Array", &typed_array::uint8::CONSTRUCTOR),
    ("Uint8ClampedArray", &typed_array::uint8_clamped::CONSTRUCTOR),
    ("Int16Array", &typed_array::int16::CONSTRUCTOR),
    ("Uint16Array", &typed_array::uint16::CONSTRUCTOR),
    ("Int32Array", &typed_array::int32::CONSTRUCTOR),
    ("Uint32Array", &typed_array::uint32::CONSTRUCTOR),
    ("Float16Array", &typed_array::float16::CONSTRUCTOR),
    ("Float32Array", &typed_array::float32::CONSTRUCTOR),
    ("Float64Array", &typed_array::float64::CONSTRUCTOR),
    ("BigInt64Array", &typed_array::big_int64::CONSTRUCTOR),
    ("BigUint64Array", &typed_array::big_uint64::CONSTRUCTOR),
    #[cfg(feature = "intl")]
    ("Intl", &intl::INTL),
    #[cfg(feature = "temporal")]
    ("Temporal", &temporal::TEMPORAL),
];
