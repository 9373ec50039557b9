//! The stored form of code: immutable, free of heap pointers, and shared between engines and threads.

pub mod annotations;
mod assembler;
mod blocks;
mod disassembler;
mod encoding;
pub mod file;
pub mod fold;
mod function;
pub mod meta;
mod module;
mod names;
mod operand;
mod positions;
pub mod scopes;
mod source;
mod tags;
mod text;
mod verifier;

#[cfg(feature = "typescript")]
pub use self::source::Origin;
pub use assembler::{Assembler, Operands, TooLarge};
pub use blocks::{BlockStarts, Yields};
pub use disassembler::{disassemble, heading, spelled};
pub use function::{Body, Constant, CoroutineKind, Declarations, Deferred, Function, FunctionKind, TryRange};
pub use module::{Export, ExportSource, Import, ImportName, ModuleRequest, StoredModule};
pub use names::{NameId, Names};
pub use operand::{Args, ConstId, Dst, FunctionId, Instr, Label, Operand, Reg, Regs, Src};
pub use scopes::EvalScope;
#[cfg(feature = "node")]
pub use source::GENERATED;
pub use source::Source;
pub use tags::{Decorated, DecoratorStep, ErrorKind, MethodKind, Phase, TypeTag};
pub use text::Text;
pub use verifier::verify;

include!(concat!(env!("OUT_DIR"), "/opcodes.rs"));
