//! The standard library, one module for each global.

pub mod array;
pub mod bigint;
pub mod boolean;
pub mod error;
pub mod function;
pub mod generator;
pub mod iterator;
pub mod number;
pub mod object;
pub mod promise;
pub mod proxy;
pub mod regexp;
pub mod string;
pub mod symbol;

use crate::runtime::builtin::Builtin;

/// The properties of a new global object, each made when it is first read.
pub static GLOBALS: &[(&str, &Builtin)] = &[];
