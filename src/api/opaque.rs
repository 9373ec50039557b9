//! `Debug` for the types that have nothing to show, so that an embedder's own types can derive it.

use std::fmt;

use super::{Class, Context, Debugger, Engine, EngineBuilder, Function, Instance, Next, Pause, Value};

macro_rules! opaque {
    ($($name:ident $(<$parameter:tt>)?),*) => {$(
        impl$(<$parameter>)? fmt::Debug for $name$(<$parameter>)? {
            fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
                out.debug_struct(stringify!($name)).finish_non_exhaustive()
            }
        }
    )*};
}

opaque!(Class<T>, Context<'a>, Debugger, Engine, EngineBuilder, Function, Instance<T>, Next<'a>, Pause<'a>, Value);
