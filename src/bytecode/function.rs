//! A stored function: what is known about it before it is compiled, and its body after.

use std::ops::Range;
use std::sync::{Arc, OnceLock};

use super::annotations::Check;
use super::encoding::Code;
use super::file::code::StoredBody;
use super::meta::FormId;
use super::positions::Positions;
use super::scopes::{EvalScope, FunctionIndex, ScopeTable};
use super::{Instr, Label, Source, Text};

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

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum CoroutineKind {
    Generator,
    Async,
    AsyncGenerator,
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
    /// What the first call needs to compile the body; `None` for a function that was made with one.
    pub deferred: Option<Deferred>,
}

/// Where a body that does not exist yet will come from.
#[derive(Debug)]
pub enum Deferred {
    /// The function's entry in the analysis of its source.
    Source {
        table: Arc<ScopeTable>,
        index: FunctionIndex,
    },
    Stored(StoredBody),
}

impl Function {
    /// What `toString` returns.
    pub fn source_text(&self) -> Text {
        self.source.slice(self.span.clone())
    }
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
    /// In the order of their ends, with inner ranges before the ranges that hold them.
    pub try_ranges: Box<[TryRange]>,
    /// What the optimiser has made of this body with all its passes, once it has been asked: `None` if nothing better.
    pub optimised: OnceLock<Option<Arc<Body>>>,
    pub(super) code: Code,
    pub(super) positions: Positions,
}

impl Body {
    pub fn instruction_count(&self) -> usize {
        self.code.instruction_count()
    }

    pub fn instructions(&self) -> impl Iterator<Item = (FormId, Instr)> + Clone {
        self.code.decode()
    }

    pub fn has_loop(&self) -> bool {
        self.code.loops
    }

    /// Whether it multiplies or works on bits.
    pub fn computes(&self) -> bool {
        self.code.computes
    }

    /// The byte offset in the source of the instruction at `index`, or of the nearest before it that has one.
    pub fn position(&self, index: u32) -> Option<u32> {
        self.positions.entries_near(index).take_while(|(at, _)| *at <= index).last().map(|(_, origin)| origin.position)
    }

    /// The source span of what the instruction at `index` calls, constructs or iterates.
    pub fn subject(&self, index: u32) -> Option<Range<u32>> {
        self.positions.entries_near(index).find(|(at, _)| *at >= index).filter(|(at, _)| *at == index)?.1.subject
    }
}

impl Drop for Body {
    /// Functions nest as deeply as the source does, so they are taken apart without recursion.
    fn drop(&mut self) {
        let take_functions = |body: &mut Body| {
            // The other version lets go of the same functions first.
            body.optimised.take();
            std::mem::take(&mut body.functions)
        };
        let mut pending = take_functions(self).into_vec();
        while let Some(function) = pending.pop() {
            if let Some(mut body) = Arc::into_inner(function).and_then(|function| function.body.into_inner()) {
                pending.extend(take_functions(&mut body));
            }
        }
    }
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
    /// The place of a direct `eval`.
    Scope(EvalScope),
    /// An annotation, for `CheckType`.
    Check(Arc<Check>),
}

impl Constant {
    /// Whether a register can hold this, so that an `In` operand may name it.
    pub fn is_value(&self) -> bool {
        use Constant::*;
        matches!(self, Undefined | Null | Bool(_) | Hole | Number(_) | String(_) | BigInt(_))
    }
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
