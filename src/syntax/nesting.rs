//! The limit on nesting.

use super::SyntaxError;

/// How deeply statements, expressions and patterns may nest. Flat chains (`a + b + ...`, `else if`) do not count.
pub(super) const MAX_DEPTH: u32 = 10_000;

/// The depth at which the skim refuses a source before it is parsed. The skim counts brackets and prefixes, and one
/// level of the tree can have several, as `class { m(a = ` does. What lies between the two is refused once it is
/// parsed.
pub(super) const ABSURD_DEPTH: u32 = 4 * MAX_DEPTH;

pub(super) fn too_deep(offset: u32) -> SyntaxError {
    SyntaxError::new("The source is nested too deeply", offset)
}
