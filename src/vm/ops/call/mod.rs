//! What calls need besides frames, which are in `exec::calls`.

pub mod arguments;
pub mod inline;
