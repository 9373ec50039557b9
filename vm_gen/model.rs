//! The templates as the parser leaves them. `docs/opcodes.md` describes the syntax.

use syn::{Block, Ident, ItemUse, Type};

use super::Error;
use super::pattern::Pattern;
pub use super::vocabulary::*;

/// One file of `vm_def/`.
pub struct Module {
    /// The file's name without `.rs`.
    pub name: String,
    pub imports: Vec<ItemUse>,
    pub templates: Vec<Template>,
    /// Each list declares a superinstruction for every sequence of handlers that matches it.
    pub fusions: Vec<PatternList>,
    /// The patterns of the lists marked `#[arms]`, which match the handlers that may be arms of the switch.
    pub arms: Vec<Pattern>,
}

impl Module {
    /// A line of the module's file, as generated code and messages name it.
    pub fn origin(&self, line: usize) -> String {
        format!("vm_def/{}.rs:{line}", self.name)
    }

    pub fn error(&self, line: usize, cause: String) -> Error {
        Error { file: format!("{}.rs", self.name), line, cause }
    }
}

/// A `const` array of patterns for the names of handlers.
pub struct PatternList {
    pub doc: String,
    pub line: usize,
    pub patterns: Vec<Pattern>,
}

/// A function without `#[state]`: it declares opcodes and their operands, and its body is their generic handler.
pub struct Template {
    pub members: Vec<Member>,
    pub is_family: bool,
    pub rules: Rules,
    pub operands: Vec<Operand>,
    pub cache: Option<Type>,
    pub results: Vec<ResultKind>,
    pub generic: Body,
    pub states: Vec<State>,
}

/// One of the opcodes that a template declares.
pub struct Member {
    pub name: String,
    /// The member that gives the same result with its operands swapped.
    pub mirror: Option<String>,
    /// Whether the opcode is declared with a proved state, even in a mode that drops those.
    pub provable: bool,
}

/// The contents of `#[spec(..)]`.
#[derive(Default)]
pub struct Rules {
    /// The body cannot fail and is small, so it goes inside each handler.
    pub inline: bool,
    /// Control never goes on to the next instruction.
    pub ends_block: bool,
    /// There are no forms with two constant operands.
    pub no_const_const: bool,
    /// The body only writes registers, though its signature does not show that.
    pub pure: bool,
    /// The body is pure if its operands are numbers.
    pub numeric: bool,
    /// The types of the result, as names of `bytecode::meta::Types`.
    pub gives: Vec<String>,
    /// The types of the last operand for which the body only gives that operand back.
    pub passes: Vec<String>,
    /// Patterns for the names of forms that the compiler has no use for.
    pub pruned: Vec<Pattern>,
}

/// A function with `#[state]`: a fast path, which gives `None` to fall back to the generic handler.
#[derive(Clone)]
pub struct State {
    /// The variant of the template's `State` enum.
    pub name: String,
    /// A site starts in the first state with this mark that its form has.
    pub initial: bool,
    /// Whether this is a copy of the state before it, for operands that the optimiser has proved to be int32s.
    pub proved: bool,
    /// The members of the family that have the state; all of them when empty.
    pub only: Vec<String>,
    pub filter: Filter,
    /// What `EACH` stands for in the body.
    pub each: Option<Ident>,
    pub body: Body,
}

/// Which forms have a state.
#[derive(Clone, Default)]
pub struct Filter {
    /// No operand may be of these kinds.
    pub without: Vec<Kind>,
    pub with: Vec<KindsOfOperand>,
}

/// A condition on a form: the operand with this index must be of one of these kinds.
#[derive(Clone)]
pub struct KindsOfOperand {
    pub operand: usize,
    pub kinds: Vec<Kind>,
}

/// The function of a template or of a state.
#[derive(Clone)]
pub struct Body {
    pub name: String,
    pub doc: String,
    pub line: usize,
    pub parameters: Vec<Parameter>,
    pub outcome: Outcome,
    /// Whether the outcome is wrapped: in `JsResult` for a generic body, in `Option` for a state.
    pub fallible: bool,
    pub block: Block,
}

#[derive(Clone)]
pub struct Parameter {
    pub name: Ident,
    pub input: Input,
    /// The type as a state wrote it. A generic body's follows from the input.
    pub written: Option<Type>,
}

/// What a handler passes for a parameter.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Input {
    Vm,
    Frame,
    Site,
    Resume,
    Accumulator,
    Cache,
    Operand(usize),
}

/// What a body returns, and so what the handler does next.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Outcome {
    Unit,
    Value,
    Bool,
    /// A store whose write barrier is still to run.
    Stored,
    /// An address in the same frame.
    Ip,
    /// An address and a frame, reached after an interrupt poll.
    Transfer,
    /// A value or a transfer, decided at run time.
    Flow,
    /// The end of the run loop.
    Halt,
}

pub struct Operand {
    pub name: Ident,
    pub role: Role,
    pub kinds: Vec<Kind>,
}

/// The most handlers that one superinstruction joins.
pub const MAX_PARTS: usize = 4;
/// The most arguments that a call's handler copies into the callee's frame itself.
pub const MAX_COPIED_ARGUMENTS: u8 = 4;

impl Kind {
    pub fn is_constant(self) -> bool {
        matches!(self, Kind::Imm | Kind::Const | Kind::Undefined)
    }

    /// The kind as templates and handler names spell it.
    pub fn label(self) -> String {
        match self {
            Kind::Exactly(number) => number.to_string(),
            Kind::Copied(count) => format!("Args{count}"),
            other => format!("{other:?}"),
        }
    }
}

impl Filter {
    /// Whether a form with operands of these kinds has the state.
    pub fn admits(&self, kinds: &[Kind]) -> bool {
        !kinds.iter().any(|kind| self.without.contains(kind))
            && self.with.iter().all(|allowed| allowed.kinds.contains(&kinds[allowed.operand]))
    }
}

pub fn camel_case(snake: &str) -> String {
    let mut camel = String::new();
    for word in snake.split('_') {
        let mut letters = word.chars();
        if let Some(first) = letters.next() {
            camel.extend(first.to_uppercase());
        }
        camel.extend(letters);
    }
    camel
}

pub fn snake_case(camel: &str) -> String {
    let mut snake = String::new();
    for letter in camel.chars() {
        if letter.is_uppercase() && !snake.is_empty() {
            snake.push('_');
        }
        snake.extend(letter.to_lowercase());
    }
    snake
}
