//! The templates as the parser leaves them. `docs/opcodes.md` describes the syntax.

use syn::{Block, Ident, ItemUse, Type};

pub use super::vocabulary::*;

/// One file of `vm_def/`.
pub struct Module {
    /// The file's name without `.rs`.
    pub name: String,
    pub imports: Vec<ItemUse>,
    pub templates: Vec<Template>,
    pub fusions: Vec<Patterns>,
    /// Those marked `#[arms]`: the handlers that the switch has inside its loop.
    pub arms: Vec<Patterns>,
}

/// A `const` array of patterns of handler names. As a fusion, it declares a superinstruction for each sequence that fits.
pub struct Patterns {
    pub doc: String,
    pub line: usize,
    pub patterns: Vec<String>,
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

pub struct Member {
    pub name: String,
    pub mirror: Option<String>,
    /// It is declared with a proved state, whether or not the mode keeps that.
    pub provable: bool,
}

/// The contents of `#[spec(..)]`.
#[derive(Default)]
pub struct Rules {
    /// The body cannot fail and is small, so it goes inside each handler.
    pub inline: bool,
    pub ends_block: bool,
    pub no_const_const: bool,
    /// It only writes registers, though its signature does not show that.
    pub pure: bool,
    pub numeric: bool,
    /// Names of `bytecode::meta::Types`, as the fields of `OpcodeInfo` describe them.
    pub gives: Vec<String>,
    pub passes: Vec<String>,
    /// Patterns for the names of forms that the compiler has no use for.
    pub pruned: Vec<String>,
}

/// A function with `#[state]`: a fast path, which gives `None` to fall back to the generic handler.
#[derive(Clone)]
pub struct State {
    /// The variant of the template's `State` enum.
    pub name: String,
    /// A site starts in the first state with this mark that its form has.
    pub initial: bool,
    /// It is the twin of the state before it, for operands that the optimiser has proved to be int32s.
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
    /// The operand with this index must be of one of these kinds.
    pub with: Vec<(usize, Vec<Kind>)>,
}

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

pub const MAX_PARTS: usize = 4;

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
    pub fn admits(&self, kinds: &[Kind]) -> bool {
        !kinds.iter().any(|kind| self.without.contains(kind))
            && self.with.iter().all(|(operand, allowed)| allowed.contains(&kinds[*operand]))
    }
}

pub fn camel_case(snake: &str) -> String {
    snake
        .split('_')
        .flat_map(|word| word.chars().take(1).flat_map(char::to_uppercase).chain(word.chars().skip(1)))
        .collect()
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

/// Whether `name` fits `pattern`. Both are words joined by `_`; a word of the pattern may be `*` or `A|B`.
pub fn fits(pattern: &str, name: &str) -> bool {
    let (mut wanted, mut words) = (pattern.split('_'), name.split('_'));
    let fit = |wanted: &str, word: &str| wanted == "*" || wanted.split('|').any(|choice| choice == word);
    wanted.all(|wanted| words.next().is_some_and(|word| fit(wanted, word))) && words.next().is_none()
}
