//! The arguments of a call from Rust into script.

use super::prelude::*;

/// Something that holds a call's arguments. A slice of a [`List`] cannot be passed along with `&mut Vm`, so a call
/// takes the list itself, and borrows its items only while it copies them into the frame.
pub trait Arguments: Copy {
    fn values<'a>(self, vm: &'a Vm) -> &'a [Value]
    where
        Self: 'a;
}

impl Arguments for &[Value] {
    #[inline(always)]
    fn values<'a>(self, _: &'a Vm) -> &'a [Value]
    where
        Self: 'a,
    {
        self
    }
}

impl Arguments for List {
    #[inline(always)]
    fn values<'a>(self, vm: &'a Vm) -> &'a [Value]
    where
        Self: 'a,
    {
        self.as_slice(vm)
    }
}
