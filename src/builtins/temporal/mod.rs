use crate::runtime::prelude::*;

pub static TEMPORAL: Builtin = Builtin::object();
