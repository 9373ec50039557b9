//! What the collector needs to know about strings, vectors and objects.

use std::ops::Range;

use super::list::Vector;
use super::prelude::*;
use crate::heap::CellPtr;

#[inline(always)]
pub fn trace(cell: CellPtr, tracer: &mut Tracer) {
    // SAFETY: each arm follows the kind. The collector traces boxed cells itself.
    unsafe {
        match cell.kind() {
            Kind::String => JsStr::from_cell(cell).trace_parts(tracer),
            Kind::Vector => Vector::from_cell(cell).values().iter().for_each(|&value| tracer.visit_later(value)),
            _ => Object::from_cell(cell).trace_parts(tracer),
        }
    }
}

/// Traces the values of a vector that lie at these addresses.
pub fn trace_part(cell: CellPtr, addresses: Range<usize>, tracer: &mut Tracer) {
    // SAFETY: the collector has checked the kind.
    let vector = unsafe { Vector::from_cell(cell) };
    let index = |address: usize| (address.saturating_sub(vector.as_ptr() as usize) / 8).min(vector.len());
    vector.values()[index(addresses.start)..index(addresses.end)].iter().for_each(|&value| tracer.visit(value));
}

/// # Safety
/// `cell` must be an object with a payload, and must not be used again.
pub unsafe fn finalise(cell: CellPtr) {
    // SAFETY: as the caller says.
    unsafe { Object::from_cell(cell).drop_payload() }
}
