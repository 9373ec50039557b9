//! Sloppy statements that start with a variable or a label called `let`. The parser takes most for declarations.

use oxc_syntax::identifier::is_identifier_start;
use oxc_syntax::keyword::is_reserved_keyword;

use crate::syntax::skim::lexical::{token_start, word};

/// The words that are reserved only in some code, and so make a declaration of a `let` before them.
const SOMETIMES_NAMES: [&str; 10] =
    ["await", "implements", "interface", "let", "package", "private", "protected", "public", "static", "yield"];

/// Whether the `let` that ends at `end` has no binding after it, and so is a name.
pub(super) fn is_misread(text: &str, end: usize) -> bool {
    let next = token_start(text, end);
    let (name, _) = word(text, next);
    if name.starts_with(is_identifier_start) {
        return is_reserved_keyword(&name) && !SOMETIMES_NAMES.contains(&name.as_str());
    }
    // The parser is right about a member of `let`, and must see it to refuse `for (let.a of b)`.
    let is_member = matches!(text.as_bytes()[next..], [b'.', after, ..] if !after.is_ascii_digit());
    !is_member && !text[next..].starts_with(['[', '{', '('])
}

#[cfg(test)]
mod tests {
    use super::super::testing::*;

    #[test]
    fn let_is_a_name_in_sloppy_code() {
        assert_only_oxc_refuses(&[
            "let++",
            "let",
            "{ let }",
            "let: for (;;) continue let",
            "let = 1, 2",
            "let ? 1 : 2",
            "let && 1",
            "let`text`",
            "let => let",
            "let\nif (1);",
            "if (1) let--; else let: ;",
        ]);
    }

    #[test]
    fn it_is_still_a_keyword_elsewhere() {
        for text in
            ["'use strict'; let++", "let++; let let;", "let++; for (let.a of b);", "let++; for (let`a`.b of c);"]
        {
            assert!(!is_accepted(text), "{text}");
        }
    }
}
