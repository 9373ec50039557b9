//! Handles to JS values.

use std::fmt;

use crate::vm::Root;

/// A JS value, which is kept alive for as long as this handle is.
///
/// Only the engine that it came from can look into it. Another answers [`Error::ForeignValue`](super::Error).
#[derive(Clone)]
pub struct Value(pub(super) Root);

impl fmt::Debug for Value {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.debug_struct("Value").finish_non_exhaustive()
    }
}
