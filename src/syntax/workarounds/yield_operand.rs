//! `yield` before the `in` or `of` of a loop, which the parser takes for the start of its operand.
//!
//! The parser is right if a line ends between the two, and there a line's end changes nothing else.

use crate::syntax::skim::lexical::{is_in_word, token_start, word};

/// Whether the `yield` from `start` to `end` is before `in`, or looks like the variable in `for (yield of`.
pub(super) fn is_misread(text: &str, start: usize, end: usize) -> bool {
    let (next, next_end) = word(text, token_start(text, end));
    if next != "of" {
        return next == "in";
    }
    // In a generator, `of` may be a variable that is yielded.
    let is_variable = text[token_start(text, next_end)..].starts_with([';', ',', ')', '=', '.', '?']);
    !is_variable && may_start_loop_head(text[..start].trim_end())
}

fn may_start_loop_head(before: &str) -> bool {
    let Some(before) = before.strip_suffix('(') else { return before.ends_with("*/") };
    let keyword = before.trim_end().rsplit(|character| !is_in_word(character)).next();
    matches!(keyword, Some("for" | "await"))
}

/// Makes a line's end of the space or comment after the `yield` that ends at `end`.
pub(super) fn end_line(text: &mut String, end: usize) {
    let next = token_start(text, end);
    text.replace_range(end..next, &"\n".repeat(next - end));
}

#[cfg(test)]
mod tests {
    use super::super::testing::*;

    #[test]
    fn yield_may_end_the_first_part_of_a_loop() {
        assert_only_oxc_refuses(&[
            "function* g() { for (var a = yield in b); }",
            "function* g() { for (var a = c ? d : yield yield/**/in b) 'yield in' } // yield in a comment",
            "for (yield of list);",
        ]);
    }

    #[test]
    fn it_is_still_no_operand() {
        for text in ["function* g() { yield in b }", "function* g() { for (yield of b); }", "class A { yield in }"] {
            assert!(!is_accepted(text), "{text}");
        }
    }
}
