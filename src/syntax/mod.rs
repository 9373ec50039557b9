//! Source text to syntax tree: parsing with oxc, and the early errors that need no knowledge of scopes.
//!
//! The parser and every walk over its tree recurse without a guard, so they must run inside [`with_stack`].

mod arena;
mod data;
mod decode;
mod early_errors;
mod literal;
mod nesting;
mod outline;
mod skim;
mod stack;
pub mod tree;
#[cfg(feature = "typescript")]
mod typescript;
mod workarounds;

use std::fmt;
use std::ops::Range;

use oxc_allocator::{Allocator, StringBuilder};
use oxc_ast::ast::Program;
use oxc_parser::{ParseOptions, Parser, ParserReturn};
use oxc_span::{SourceType, Span};

pub use self::arena::arena_for;
pub use self::data::read_as_json;
pub use self::decode::decode;
pub use self::early_errors::Context;
pub use self::literal::{cooked_text, regexp_parts, string_text};
pub use self::outline::Outline;
pub use self::skim::{Skim, measure_function};
pub use self::stack::with_stack;
#[cfg(any(feature = "node", feature = "typescript"))]
pub use self::stack::with_stack_for;
#[cfg(feature = "typescript")]
pub use self::typescript::translate;
use self::workarounds::call_target;
use self::workarounds::keyword_name::Suspects;
pub use self::workarounds::keyword_name::restore_names;
pub use self::workarounds::radix_literal::number_value;
use crate::bytecode::Source;
use crate::bytecode::scopes::CallTargets;

/// Source positions, and the differences between them, fit in 32 bits.
const MAX_SOURCE_LEN: usize = i32::MAX as usize;

/// A line that starts so, with only more such lines after it, has settings for the translation of the source, each as a
/// space and `name=value`.
pub const SETTINGS_COMMENT: &str = "\n//# compilerOptions";

/// Why a source could not be compiled. Whoever reports one must first ask [`SyntaxError::is_out_of_memory`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SyntaxError {
    pub message: String,
    /// The byte offset in the source.
    pub offset: u32,
    is_out_of_memory: bool,
}

impl SyntaxError {
    pub fn new(message: impl Into<String>, offset: u32) -> SyntaxError {
        SyntaxError { message: message.into(), offset, is_out_of_memory: false }
    }

    pub fn out_of_memory() -> SyntaxError {
        SyntaxError {
            is_out_of_memory: true,
            ..SyntaxError::new("There is not enough memory to compile the source", 0)
        }
    }

    /// Whether the system refused memory, so that nothing is known to be wrong with the source.
    pub fn is_out_of_memory(&self) -> bool {
        self.is_out_of_memory
    }
}

impl fmt::Display for SyntaxError {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(&self.message)
    }
}

impl std::error::Error for SyntaxError {}

/// How a source is divided into tokens.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dialect {
    /// JavaScript or TypeScript.
    Plain,
    /// Either of those with JSX elements.
    Jsx,
}

impl From<SourceType> for Dialect {
    fn from(language: SourceType) -> Dialect {
        if language.is_jsx() { Dialect::Jsx } else { Dialect::Plain }
    }
}

pub struct Parsed<'a> {
    pub program: Program<'a>,
    pub call_targets: CallTargets,
}

/// Without the `typescript` feature, every source is JavaScript.
#[cfg(not(feature = "typescript"))]
pub fn translate(_: &Source) -> Result<Option<Source>, SyntaxError> {
    Ok(None)
}

/// Adds the setting for strict types to `text`, if `name` is that of a TypeScript source.
pub fn ask_for_strict_types(name: &str, text: &mut String) {
    let line = format!("{SETTINGS_COMMENT} strictTypes=true");
    if Source::new(name, "").has_typescript_name() && !text.ends_with(&line) {
        text.push_str(&line);
    }
}

/// Refuses a text whose positions would not fit.
pub fn check_length(length: usize) -> Result<(), SyntaxError> {
    if length > MAX_SOURCE_LEN { Err(SyntaxError::new("The source is too long", 0)) } else { Ok(()) }
}

/// Parses a whole source, as code that starts in `context`.
pub fn parse<'a>(arena: &'a Allocator, source: &'a Source, context: Context) -> Result<Parsed<'a>, SyntaxError> {
    let mut call_targets = CallTargets::default();
    let mut parsed = parser(arena, &source.text, context).parse();
    if let Some((message, span)) = first_error(&parsed, context) {
        call_targets = respell(&source.text, context, message.to_owned(), span)?;
        let text = call_targets.respelled.as_ref().unwrap_or(&source.text);
        parsed = parser(arena, arena.alloc_str(text), context).parse();
        if let Some((message, span)) = first_error(&parsed, context) {
            return Err(SyntaxError::new(message, span.start));
        }
        restore_names(&mut parsed.program, &source.text, 0);
    }
    early_errors::check(&parsed.program, source, &call_targets, context)?;
    Ok(Parsed { program: parsed.program, call_targets })
}

/// Finds a spelling of `source` that gets round the parser's faults, given its first error, or else the true error.
#[cold]
fn respell(source: &str, context: Context, mut message: String, mut span: Span) -> Result<CallTargets, SyntaxError> {
    let mut targets = CallTargets::default();
    let mut suspects = None;
    let mut text = source.to_owned();
    let mut arena = Allocator::default();
    loop {
        arena.reset();
        if let Some(respelled) = call_target::respell(&arena, &text, &message, span, &mut targets.ends) {
            text = respelled;
        } else if suspects.is_none() {
            suspects = Some(Suspects::respell(&mut text).ok_or_else(|| SyntaxError::new(&message, span.start))?);
        } else {
            return Err(SyntaxError::new(message, span.start));
        }
        let parsed = parser(&arena, arena.alloc_str(&text), context).parse();
        if let Some(error) = first_error(&parsed, context) {
            message = error.0.to_owned();
            span = error.1;
            continue;
        }
        if let Some(suspects) = suspects {
            suspects.settle(&mut text, &parsed.program, source);
        }
        targets.respelled = Some(text);
        return Ok(targets);
    }
}

/// Parses a piece of a source that [`parse`] has accepted. Whatever seems wrong out of context is ignored.
pub fn parse_again<'a>(arena: &'a Allocator, text: &'a str, context: Context) -> Program<'a> {
    parser(arena, text, context).parse().program
}

/// `source` between `prefix` and `suffix`, with a comment of the same length for each of `blanks`,
/// which are in order.
pub fn blanked<'a>(
    arena: &'a Allocator,
    [prefix, suffix]: [&str; 2],
    source: &str,
    blanks: impl IntoIterator<Item = Range<usize>>,
) -> &'a str {
    let mut text = StringBuilder::with_capacity_in(prefix.len() + source.len() + suffix.len(), arena);
    text.push_str(prefix);
    let mut copied = 0;
    for blank in blanks {
        if let Some(filling) = blank.len().checked_sub("/**/".len()) {
            text.push_str(&source[copied..blank.start]);
            text.push_str("/*");
            // The parser would go through spaces one by one, in search of an annotation.
            text.push_ascii_byte_repeat(b'.', filling);
            text.push_str("*/");
            copied = blank.end;
        }
    }
    text.push_str(&source[copied..]);
    text.push_str(suffix);
    text.into_str()
}

fn parser<'a>(arena: &'a Allocator, text: &'a str, context: Context) -> Parser<'a> {
    let goal = if context.contains(Context::MODULE) { SourceType::mjs() } else { SourceType::script() };
    Parser::new(arena, text, goal).with_options(ParseOptions { enable_ident_hashes: false, ..ParseOptions::default() })
}

fn first_error<'a>(parsed: &'a ParserReturn, context: Context) -> Option<(&'a str, Span)> {
    // The parser cannot be told that an `eval` is inside a function.
    let excused = |message: &str| context.contains(Context::NEW_TARGET) && message.starts_with("Unexpected new.target");
    let error = parsed.diagnostics.iter().find(|error| !excused(&error.message))?;
    let label = error.labels.iter().find(|label| label.primary()).or(error.labels.first());
    Some((&error.message, label.map_or(Span::empty(0), |label| label.span())))
}
