//! Binary data, which crosses in both directions without a copy.

use std::cell::Cell;

use super::{Context, Error, FromJs, IntoJs, Value};
use crate::builtins::array_buffer::{self, Buffer};
use crate::builtins::typed_array::TypedArray;
use crate::runtime::bytes::Memory;

/// A `Uint8Array`. The engine takes the vector's memory over. To come back as `Bytes` the contents are copied;
/// [`Context::with_bytes`] reads and writes them in place.
///
/// ```
/// use stampede::{Bytes, Engine, Value};
///
/// let mut engine = Engine::new();
/// engine.set_global("pixels", Bytes(vec![1, 2, 3]))?;
/// let reversed: Value = engine.eval("pixels.reverse()")?;
/// engine.with(|cx| cx.with_bytes(&reversed, |bytes| assert_eq!(bytes, [3, 2, 1])))?;
/// # Ok::<(), stampede::Error>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Bytes(pub Vec<u8>);

impl IntoJs for Bytes {
    fn into_js(self, cx: &mut Context) -> Result<Value, Error> {
        cx.produce(|vm| {
            let length = self.0.len();
            let memory = Memory::adopt(vm, self.0)?;
            // SAFETY: the memory has this length.
            let buffer = unsafe { Buffer::new(vm, vm.intrinsic(&array_buffer::PROTOTYPE), memory, length, None) };
            TypedArray::bytes_of(vm, buffer).map(Into::into)
        })
    }
}

impl FromJs for Bytes {
    fn from_js(value: Value, cx: &mut Context) -> Result<Bytes, Error> {
        cx.with_bytes(&value, |bytes| Bytes(bytes.to_vec()))
    }
}

impl Context<'_> {
    /// Lends `work` the bytes of an `ArrayBuffer`, or those that a typed array views. Shared memory is refused. For
    /// an immutable buffer it lends a copy, so that nothing `work` writes is kept.
    pub fn with_bytes<T>(&mut self, value: &Value, work: impl FnOnce(&mut [u8]) -> T) -> Result<T, Error> {
        let raw = self.unwrap(value)?;
        let (array, buffer) = (TypedArray::of(raw), Buffer::of(raw));
        let owner = buffer.or_else(|| array?.existing_buffer());
        let bytes = array.map(|array| array.bytes(self.vm)).or_else(|| buffer.map(|buffer| buffer.bytes(self.vm)));
        let Some(bytes) = bytes.filter(|_| owner.is_none_or(|owner| owner.shared().is_none())) else {
            return Err(self.mismatch("an ArrayBuffer or a typed array that is not shared", raw));
        };
        if owner.is_some_and(|owner| owner.is_immutable()) {
            return Ok(work(&mut bytes.iter().map(Cell::get).collect::<Vec<u8>>()));
        }
        // SAFETY: the bytes are cells that only this engine reaches. It is borrowed until `work` returns, so it can
        // neither run nor collect.
        Ok(work(unsafe { std::slice::from_raw_parts_mut(bytes.as_ptr().cast_mut().cast(), bytes.len()) }))
    }
}
