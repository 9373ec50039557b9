//! A handle to a part of a cell.

use std::ops::Deref;
use std::ptr::NonNull;

/// A pointer to a part of a cell that keeps its place and its type for as long as the cell lives, such as an object's
/// payload. It keeps the cell alive as a [`CellPtr`](super::CellPtr) does, but only from a local variable: a cell
/// cannot hold one.
#[repr(transparent)]
pub struct Interior<T>(NonNull<T>);

impl<T> Interior<T> {
    /// # Safety
    /// `part` must lie in a cell and stay there while the cell lives, and must never be borrowed mutably.
    #[inline(always)]
    pub unsafe fn new(part: &T) -> Interior<T> {
        Interior(NonNull::from(part))
    }
}

impl<T> Clone for Interior<T> {
    fn clone(&self) -> Interior<T> {
        *self
    }
}

impl<T> Copy for Interior<T> {}

impl<T> Deref for Interior<T> {
    type Target = T;

    #[inline(always)]
    fn deref(&self) -> &T {
        // SAFETY: the cell is live for as long as the collector can see a pointer into it.
        unsafe { self.0.as_ref() }
    }
}
