use crate::runtime::prelude::*;

pub static CONSTRUCTOR: Builtin = Builtin::object();
