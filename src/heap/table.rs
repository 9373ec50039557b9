//! What the heap must be told about the cells that are not boxed Rust values: strings, vectors and objects.

use std::ops::Range;

use super::{CellPtr, Tracer};

/// # Safety
/// `trace` must visit every cell that its cell refers to.
pub unsafe trait CellKinds {
    /// # Safety
    /// `cell` must not be boxed.
    unsafe fn trace(cell: CellPtr, tracer: &mut Tracer);

    /// Traces the values of a vector that lie at these addresses.
    ///
    /// # Safety
    /// `cell` must be a vector.
    unsafe fn trace_part(cell: CellPtr, addresses: Range<usize>, tracer: &mut Tracer);

    /// # Safety
    /// `cell` must be an object that was given to `Heap::finalise_later`, and must not be used again.
    unsafe fn finalise(cell: CellPtr);
}

/// The functions of a [`CellKinds`].
#[derive(Clone, Copy)]
pub struct CellTable {
    /// The marking loop, compiled with `trace` inside it, so that marking makes no call for each cell.
    pub(super) drain: fn(&mut Tracer),
    pub(super) scan: fn(&mut Tracer, CellPtr),
    pub(super) trace_part: unsafe fn(CellPtr, Range<usize>, &mut Tracer),
    pub(super) finalise: unsafe fn(CellPtr),
}

impl CellTable {
    pub const fn of<K: CellKinds>() -> CellTable {
        CellTable {
            drain: |tracer| tracer.drain_as::<K>(),
            scan: |tracer, cell| tracer.scan_as::<K>(cell),
            trace_part: K::trace_part,
            finalise: K::finalise,
        }
    }
}
