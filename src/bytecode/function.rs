//! A stored function: what is known about it before it is compiled, and its body after.

use std::ops::Range;
use std::sync::{Arc, OnceLock};

use super::{Label, Text};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FunctionKind {
    /// The top level of a script, a module or an `eval`.
    TopLevel,
    /// Declared with `function`: a constructor, unless it is a coroutine.
    Ordinary,
    Arrow,
    /// A method, accessor, field initialiser or static block.
    Method,
    BaseConstructor,
    DerivedConstructor,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CoroutineKind {
    Generator,
    Async,
    AsyncGenerator,
}

/// A source text and the name that stack traces show for it.
#[derive(Debug)]
pub struct Source {
    pub name: String,
    pub text: String,
}

#[derive(Debug)]
pub struct Function {
    /// The value of the `name` property.
    pub name: Text,
    pub kind: FunctionKind,
    pub coroutine: Option<CoroutineKind>,
    pub strict: bool,
    /// The value of the `length` property.
    pub length: u32,
    pub source: Arc<Source>,
    /// The bytes of the source that `toString` returns.
    pub span: Range<u32>,
    /// Filled on the first call.
    pub body: OnceLock<Body>,
}

/// Exceptions from the instructions `start..end` continue at `handler`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct TryRange {
    pub start: Label,
    pub end: Label,
    pub handler: Label,
}

#[derive(Debug)]
pub struct Body {
    /// How many argument slots a call must fill, with `undefined` where the caller gave too few.
    pub parameter_count: u16,
    /// One more than the highest register in use, the header and argument windows included.
    pub frame_size: u16,
    pub constants: Box<[Constant]>,
    pub functions: Box<[Arc<Function>]>,
    /// Inner ranges come before the ranges that hold them.
    pub try_ranges: Box<[TryRange]>,
}

#[derive(Clone, Debug)]
pub enum Constant {
    Undefined,
    Null,
    Bool(bool),
    /// Marks an elision, a dead zone or a missing operand. Script never sees it.
    Hole,
    Number(f64),
    String(Text),
    BigInt(num_bigint::BigInt),
    /// A list of the primitives above.
    Values(Box<[Constant]>),
    /// The cooked and raw strings of a tagged template.
    Template(Box<[(Option<Text>, Text)]>),
    /// Context slots.
    Slots(Box<[Option<u32>]>),
    Declarations(Box<Declarations>),
}

/// The names that a script, or an `eval` in the global scope, declares.
#[derive(Clone, Debug, Default)]
pub struct Declarations {
    pub vars: Vec<Text>,
    pub functions: Vec<Text>,
    /// Functions in blocks that Annex B also makes `var`s, where nothing forbids it.
    pub block_functions: Vec<Text>,
    pub lets: Vec<Text>,
    pub consts: Vec<Text>,
    /// Whether `delete` can remove the bindings, as it can those of an `eval`.
    pub deletable: bool,
}
