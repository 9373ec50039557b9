//! The limit on nesting, and a scan that rejects absurdly nested brackets before the parser spends memory on them.
//!
//! Safety does not depend on the scan, since the stack is large enough for any source. It is a guess, so it
//! rejects only what is far beyond the limit.

use std::ops::ControlFlow;

use super::SyntaxError;
use super::skim::for_each_bracket;

/// How deeply statements, expressions and patterns may nest. Flat chains (`a + b + ...`, `else if`) do not count.
pub(super) const MAX_DEPTH: u32 = 10_000;

const ABSURD_DEPTH: usize = 5 * MAX_DEPTH as usize;

pub(super) fn too_deep(offset: u32) -> SyntaxError {
    SyntaxError::new("The source is nested too deeply", offset)
}

pub(super) fn check_brackets(text: &str) -> Result<(), SyntaxError> {
    let bytes = text.as_bytes();
    if bytes.len() <= ABSURD_DEPTH || !may_be_absurd(bytes) {
        return Ok(());
    }
    let mut depth = 0usize;
    let absurd = for_each_bracket(text, |bracket| {
        depth = depth.saturating_add_signed(if matches!(bracket.byte, b'(' | b'[' | b'{') { 1 } else { -1 });
        if depth > ABSURD_DEPTH { ControlFlow::Break(bracket.at) } else { ControlFlow::Continue(()) }
    });
    absurd.break_value().map_or(Ok(()), |at| Err(too_deep(at as u32)))
}

/// A quick test that takes no account of strings or comments, and looks at the depth only between chunks.
fn may_be_absurd(bytes: &[u8]) -> bool {
    let mut depth = 0usize;
    bytes.chunks(128).any(|chunk| {
        let opened: u8 = chunk.iter().map(|byte| u8::from(matches!(byte, b'(' | b'[' | b'{'))).sum();
        let closed: u8 = chunk.iter().map(|byte| u8::from(matches!(byte, b')' | b']' | b'}'))).sum();
        depth = (depth + usize::from(opened)).saturating_sub(closed.into());
        depth > ABSURD_DEPTH
    })
}
