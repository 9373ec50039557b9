use crate::runtime::prelude::*;

pub static PROTOTYPE: Builtin = Builtin::object();
pub static CONSTRUCTOR: Builtin = Builtin::object();
