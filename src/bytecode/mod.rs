//! The stored form of code: immutable, free of heap pointers, and shared between engines and threads.

mod function;
pub mod meta;
mod operand;
mod tags;
mod text;

pub use function::{Body, Constant, CoroutineKind, Declarations, Function, FunctionKind, Source, TryRange};
pub use operand::{Args, ConstId, Dst, FunctionId, Instr, Label, Operand, Reg, Regs, Src};
pub use tags::{ErrorKind, MethodKind, TypeTag};
pub use text::Text;

include!(concat!(env!("OUT_DIR"), "/opcodes.rs"));
