use crate::runtime::prelude::*;

pub static PROTOTYPE: Builtin = Builtin::object();
