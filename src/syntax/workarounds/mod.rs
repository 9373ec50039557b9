//! Where oxc 0.146 departs from the standard. Each file corrects one fault, and has a test that the parser still has
//! it: when a newer oxc fails that test, the file can go.
//!
//! | file | the parser |
//! |---|---|
//! | [`async_call`] | refuses `async(...list)` |
//! | [`call_target`] | refuses `f() = 1` in sloppy code |
//! | [`let_name`] | refuses most statements that start with a variable or label called `let` |
//! | [`yield_operand`] | refuses `yield` before the `in` or `of` of a loop |
//! | [`getter_rest`] | accepts a getter with a rest parameter |
//! | [`member_modifier`] | accepts `default`, `public` and the like before a member |
//! | [`mixed_coalesce`] | accepts `a ?? (b) \|\| c` |
//! | [`radix_literal`] | rounds a long hexadecimal, octal or binary literal more than once |
//! | `conditional_arrow` | misreads a typed arrow function inside one of TypeScript's conditionals |
//! | `src/regexp/property_alias.rs` | refuses `\p{WSpace}` |
//!
//! What the parser refuses is spelled in another way of the same length, and parsed again. [`keyword_name`] does that
//! for the three faults about keywords.

mod async_call;
pub(super) mod call_target;
#[cfg(feature = "typescript")]
pub(super) mod conditional_arrow;
pub(super) mod getter_rest;
pub(super) mod keyword_name;
mod let_name;
pub(super) mod member_modifier;
pub(super) mod mixed_coalesce;
pub(super) mod radix_literal;
mod yield_operand;

#[cfg(test)]
mod testing {
    use oxc_allocator::Allocator;

    use crate::bytecode::Source;
    use crate::syntax::{self, Context};

    fn oxc_accepts(text: &str) -> bool {
        syntax::parser(&Allocator::default(), text, Context::empty()).parse().diagnostics.is_empty()
    }

    pub fn is_accepted(text: &str) -> bool {
        syntax::parse(&Allocator::default(), &Source::new("test", text), Context::empty()).is_ok()
    }

    pub fn assert_only_oxc_refuses(texts: &[&str]) {
        for text in texts {
            assert!(is_accepted(text), "{text}");
            assert!(!oxc_accepts(text), "oxc now accepts {text}");
        }
    }

    pub fn assert_only_oxc_accepts(texts: &[&str]) {
        for text in texts {
            assert!(!is_accepted(text), "{text}");
            assert!(oxc_accepts(text), "oxc now refuses {text}");
        }
    }
}
