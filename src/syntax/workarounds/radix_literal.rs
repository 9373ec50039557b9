//! The parser adds up a hexadecimal, octal or binary literal of over 64 bits in floating point, rounding at each digit.

use oxc_ast::ast::NumericLiteral;
use oxc_syntax::number::NumberBase;

use crate::text::Chars;
use crate::text::number::parse_int;

/// Below this every integer is a double, so nothing has been rounded.
const EXACT: f64 = (1u64 << f64::MANTISSA_DIGITS) as f64;

/// The value of `literal`, rounded once.
#[inline]
pub fn number_value(literal: &NumericLiteral) -> f64 {
    if literal.value < EXACT { literal.value } else { reread(literal).unwrap_or(literal.value) }
}

/// Gives each literal of `program` its true value, for a tree that is to be printed.
#[cfg(feature = "typescript")]
pub fn correct_all(program: &mut oxc_ast::ast::Program) {
    use oxc_ast_visit::VisitMut;

    struct Corrector;

    impl VisitMut<'_> for Corrector {
        fn visit_numeric_literal(&mut self, literal: &mut NumericLiteral) {
            literal.value = number_value(literal);
        }
    }
    Corrector.visit_program(program);
}

#[cold]
fn reread(literal: &NumericLiteral) -> Option<f64> {
    let radix = match literal.base {
        NumberBase::Hex => 16,
        NumberBase::Octal => 8,
        NumberBase::Binary => 2,
        NumberBase::Decimal | NumberBase::Float => return None,
    };
    let digits = match literal.raw.as_ref()?.as_bytes() {
        [b'0', b'x' | b'X' | b'o' | b'O' | b'b' | b'B', digits @ ..] => digits,
        legacy_octal => legacy_octal,
    };
    let digits: Vec<u8> = digits.iter().copied().filter(|&digit| digit != b'_').collect();
    Some(parse_int(Chars::Latin1(&digits), radix))
}

#[cfg(test)]
mod tests {
    use oxc_allocator::Allocator;
    use oxc_ast::ast::Expression;

    use super::*;
    use crate::syntax::{Context, parser};

    #[test]
    fn a_long_literal_is_rounded_once() {
        for text in [
            "0x1_0000_0000_0000_0801",
            "0o2000000000000000004001",
            "02000000000000000004001",
            "0b10000000000000000000000000000000000000000000000000000100000000001",
        ] {
            let arena = Allocator::default();
            let Ok(Expression::NumericLiteral(literal)) = parser(&arena, text, Context::empty()).parse_expression()
            else {
                panic!("{text} is no number");
            };
            assert_eq!(number_value(&literal), 2f64.powi(64) + 4096.0, "{text}");
            assert_ne!(literal.value, number_value(&literal), "oxc is now right about {text}");
        }
    }
}
