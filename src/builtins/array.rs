use crate::runtime::prelude::*;

pub static PROTOTYPE: Builtin = Builtin::object();
pub static ITERATOR_PROTOTYPE: Builtin = Builtin::object();
/// `Array.prototype.values`.
pub static VALUES: Builtin = Builtin::object();

/// An iterator over the values of `array` that has got as far as `index`.
pub fn values_from(_vm: &Vm, array: Object, _index: u64) -> Object {
    array
}
