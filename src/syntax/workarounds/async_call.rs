//! Calls of a function named `async`. The parser commits to an arrow function at `async(...name` and at `async() {`.

use crate::syntax::skim::lexical::{token_start, word};

/// Whether the `async` that ends at `end` looks like such a call, and is not the start of an arrow function.
pub(super) fn is_misread(text: &str, end: usize) -> bool {
    let after = |at: usize, token: &str| {
        let start = token_start(text, at);
        text[start..].starts_with(token).then_some(start + token.len())
    };
    let Some(inside) = after(end, "(") else { return false };
    if let Some(closed) = after(inside, ")") {
        return after(closed, "{").is_some();
    }
    let Some(spread) = after(inside, "...") else { return false };
    let (name, name_end) = word(text, token_start(text, spread));
    let is_arrow = after(name_end, ")").and_then(|closed| after(closed, "=>")).is_some();
    !name.is_empty() && !is_arrow
}

#[cfg(test)]
mod tests {
    use super::super::testing::*;

    #[test]
    fn a_function_named_async_can_be_called() {
        assert_only_oxc_refuses(&[
            "async(...list)",
            "x = async /* call */ ( ... a.b, c).d",
            "async()\n{}",
            "async(...list); async (...list) => await list; ({ async(...list) {} })",
        ]);
    }
}
