//! Handles to JS values.

use crate::vm::Root;

/// A JS value, which is kept alive for as long as this handle is.
///
/// Only the engine that it came from can look into it. Another answers [`Error::ForeignValue`](super::Error).
#[derive(Clone)]
pub struct Value(pub(super) Root);
