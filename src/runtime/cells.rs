//! What the collector needs to know about strings, vectors and objects.

use std::ops::Range;

use super::list::Vector;
use super::prelude::*;
use crate::heap::{CellKinds, CellPtr, CellTable};

pub const TABLE: CellTable = CellTable::of::<Cells>();

struct Cells;

// SAFETY: each kind reports all of its fields.
unsafe impl CellKinds for Cells {
    #[inline(always)]
    unsafe fn trace(cell: CellPtr, tracer: &mut Tracer) {
        // SAFETY: each arm follows the kind, and the cell is not boxed. Marking writes to no vector.
        unsafe {
            match cell.kind() {
                Kind::String => JsStr::from_cell(cell).trace_parts(tracer),
                Kind::Vector => {
                    Vector::from_cell(cell).values_unbound().iter().for_each(|&value| tracer.visit_later(value))
                }
                _ => Object::from_cell(cell).trace_parts(tracer),
            }
        }
    }

    unsafe fn trace_part(cell: CellPtr, addresses: Range<usize>, tracer: &mut Tracer) {
        // SAFETY: as the caller says.
        let vector = unsafe { Vector::from_cell(cell) };
        let index = |address: usize| (address.saturating_sub(vector.as_ptr() as usize) / 8).min(vector.len());
        // SAFETY: marking writes to no vector, and frees none.
        let values = unsafe { vector.values_unbound() };
        for &value in &values[index(addresses.start)..index(addresses.end)] {
            tracer.visit(value);
        }
    }

    unsafe fn finalise(cell: CellPtr) {
        // SAFETY: as the caller says.
        unsafe { Object::from_cell(cell).drop_payload() }
    }
}
