//! A workaround for oxc 0.146, whose parser does not know `WSpace` as a name of the property `White_Space`.

/// What follows the `\p` or `\P`, and another way to write it that the parser knows.
pub(super) const UNKNOWN: &str = "{WSpace}";
pub(super) const KNOWN: &str = "{White_Space}";

#[cfg(test)]
mod tests {
    use oxc_allocator::Allocator;
    use oxc_regular_expression::{LiteralParser, Options};

    use crate::regexp::{Flags, validate};
    use crate::text::Chars;

    #[test]
    fn white_space_has_a_short_name() {
        let flags = Flags::parse(Chars::Latin1(b"u")).unwrap();
        for pattern in [r"\p{WSpace}", r"[^\P{WSpace}]"] {
            assert_eq!(validate(Chars::Latin1(pattern.as_bytes()), flags), Ok(()));
            let arena = Allocator::default();
            let parsed = LiteralParser::new(&arena, pattern, Some("u"), Options::default()).parse();
            assert!(parsed.is_err(), "oxc now accepts {pattern}");
        }
    }
}
