//! Values, strings, shapes, objects, realms, and the spec's abstract operations.
//!
//! A function's first parameter says what it may do. With `&Heap` or `&Vm` it may allocate, and may throw if it
//! returns a [`JsResult`]. With `&mut Vm` it may also run script and collect, so no slice of a cell's storage may be
//! held across it.

pub mod annotation;
pub mod arguments;
pub mod bigint;
pub mod builtin;
pub mod bytes;
pub mod cells;
pub mod compare;
pub mod context;
pub mod convert;
pub mod dense;
pub mod error;
pub mod function;
mod index_order;
pub mod intrinsics;
pub mod iterator;
pub mod key;
pub mod list;
pub mod object;
pub mod originals;
pub mod promise;
pub mod property_table;
pub mod protector;
pub mod proxy;
pub mod realm;
pub mod recent;
pub mod shape;
pub mod string;
pub mod symbol;
pub mod tables;
pub mod typed_array;
pub mod value;
pub mod waits;

/// What nearly every built-in and slow path needs.
pub mod prelude {
    pub use super::bigint::JsBigInt;
    pub use super::builtin::{Builtin, Member};
    pub use super::dense::Dense;
    pub use super::error::{JsResult, Thrown};
    pub use super::function::Call;
    pub use super::key::{Key, ToKey, keys};
    pub use super::list::List;
    pub use super::object::{Attributes, Descriptor, Object, Payload, Property};
    pub use super::string::{JsStr, StringBuilder};
    pub use super::symbol::Symbol;
    pub use super::value::Value;
    pub(crate) use crate::heap::trace_fields;
    pub use crate::heap::{Field, Gc, Interior, Kind, Trace, Tracer};
    pub use crate::text::Chars;
    pub use crate::vm::Vm;
}
