//! The caches of sites that check a type.

use std::cell::Cell;

use super::ShapeGuard;
use crate::bytecode::annotations::Sorts;
use crate::runtime::prelude::*;
use crate::runtime::shape::Shape;

/// The particular values that have passed a `CheckType`.
pub struct CheckCache {
    /// The shape of the last instance.
    shape: ShapeGuard,
    /// A bit for each whole number under 64, which is what most enums have.
    numbers: Cell<u64>,
}

impl Trace for CheckCache {
    fn trace(&self, tracer: &mut Tracer) {
        if !self.shape.survives(tracer) {
            self.shape.clear();
        }
    }
}

impl CheckCache {
    #[inline(always)]
    pub fn accepts(&self, value: Value, sorts: u32) -> bool {
        let sorts = Sorts::from_bits_retain(sorts as u16);
        if value.is_among(sorts) {
            return true;
        }
        let is_known_number = value.as_int().is_some_and(|n| (n as u32) < 64 && self.numbers.get() >> n & 1 != 0);
        sorts.contains(Sorts::PARTICULAR) && (is_known_number || self.shape.matching(value).is_some())
    }

    /// Remembers a value that has passed.
    pub fn learn(&self, value: Value) {
        if let Some(n @ 0..64) = value.as_int() {
            self.numbers.update(|numbers| numbers | 1 << n);
        } else if let Some(shape) = telling_shape(value) {
            self.shape.set(shape);
        }
    }
}

/// The shape of `value`, if all the objects that have it are of the same classes.
pub(super) fn telling_shape(value: Value) -> Option<Gc<Shape>> {
    value.as_object().filter(|object| !object.is_proxy()).map(Object::shape).filter(|shape| !shape.is_unique())
}
