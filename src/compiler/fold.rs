//! The values of constant expressions.
//!
//! Folding looks only a few levels down, so that asking about every node of a long chain stays linear.

use oxc_ast::ast::*;

use crate::bytecode::fold::{self, is_truthy};
use crate::bytecode::{Constant, Opcode, Source, Text};
use crate::syntax::{cooked_text, number_value, string_text};
use crate::text::number::{NumberBuffer, number_to_string};

const MAX_DEPTH: u32 = 12;

/// The longest string that folding builds.
const MAX_JOINED_LEN: usize = 1 << 12;

pub(super) struct Folder<'a> {
    pub source: &'a Source,
    /// The value of an identifier, where it is known.
    pub lookup: &'a dyn Fn(&IdentifierReference) -> Option<Constant>,
}

impl Folder<'_> {
    /// The value of `expression`, if evaluating it does nothing but give that value.
    pub fn fold(&self, expression: &Expression) -> Option<Constant> {
        self.within(expression, MAX_DEPTH)
    }

    fn within(&self, expression: &Expression, depth: u32) -> Option<Constant> {
        let inner = |expression| self.within(expression, depth.checked_sub(1)?);
        match expression {
            Expression::NullLiteral(_) => Some(Constant::Null),
            Expression::BooleanLiteral(it) => Some(Constant::Bool(it.value)),
            Expression::NumericLiteral(it) => Some(Constant::Number(number_value(it))),
            Expression::BigIntLiteral(it) => it.value.parse().ok().map(Constant::BigInt),
            Expression::StringLiteral(it) => Some(Constant::String(string_text(it, self.source))),
            Expression::TemplateLiteral(it) if it.expressions.is_empty() => {
                cooked_text(it.quasis.first()?, self.source).map(Constant::String)
            }
            Expression::Identifier(it) => (self.lookup)(it),
            Expression::ParenthesizedExpression(it) => inner(&it.expression),
            Expression::UnaryExpression(it) if it.operator != UnaryOperator::Delete => {
                unary(it.operator, inner(&it.argument)?)
            }
            Expression::BinaryExpression(it) => {
                // Chains lean to the left, so the right is the quicker to refuse.
                let right = inner(&it.right)?;
                binary(it.operator, inner(&it.left)?, right)
            }
            _ => None,
        }
    }
}

/// ToString.
pub(super) fn to_text(constant: Constant) -> Option<Text> {
    Some(match constant {
        Constant::String(text) => text,
        Constant::Number(number) => number_to_string(number, &mut NumberBuffer::default()).into(),
        Constant::BigInt(number) => number.to_string().as_str().into(),
        Constant::Bool(value) => if value { "true" } else { "false" }.into(),
        Constant::Null => "null".into(),
        Constant::Undefined => "undefined".into(),
        _ => return None,
    })
}

/// The array index that `key` spells, if it does.
pub(super) fn array_index(key: &Text) -> Option<u32> {
    let Text::Latin1(digits) = key else { return None };
    if !matches!(**digits, [b'0'] | [b'1'..=b'9', ..]) {
        return None;
    }
    std::str::from_utf8(digits).ok()?.parse().ok().filter(|&index| index != u32::MAX)
}

/// The name of a property whose key is not computed, or is computed from a literal.
pub(super) fn literal_key(key: &PropertyKey, source: &Source) -> Option<Text> {
    match key {
        PropertyKey::StaticIdentifier(name) => Some(name.name.as_str().into()),
        _ => to_text(Folder { source, lookup: &|_| None }.fold(key.as_expression()?)?),
    }
}

pub(super) fn joined(left: &Text, right: &Text) -> Text {
    Text::from_units(&left.chars().iter().chain(right.chars().iter()).collect::<Vec<_>>())
}

fn unary(operator: UnaryOperator, value: Constant) -> Option<Constant> {
    Some(match (operator, value) {
        (UnaryOperator::Void, _) => Constant::Undefined,
        (UnaryOperator::LogicalNot, value) => Constant::Bool(!is_truthy(&value)),
        (UnaryOperator::UnaryPlus, Constant::Number(number)) => Constant::Number(number),
        (UnaryOperator::UnaryNegation, Constant::Number(number)) => fold::unary(Opcode::Negate, number)?,
        (UnaryOperator::UnaryNegation, Constant::BigInt(number)) => Constant::BigInt(-number),
        (UnaryOperator::BitwiseNot, Constant::Number(number)) => fold::unary(Opcode::BitNot, number)?,
        _ => return None,
    })
}

fn binary(operator: BinaryOperator, left: Constant, right: Constant) -> Option<Constant> {
    match (&left, &right) {
        (Constant::Number(a), Constant::Number(b)) => numeric(operator, *a, *b),
        (Constant::String(_), _) | (_, Constant::String(_)) if operator == BinaryOperator::Addition => {
            let (left, right) = (to_text(left)?, to_text(right)?);
            (left.chars().len() + right.chars().len() <= MAX_JOINED_LEN)
                .then(|| Constant::String(joined(&left, &right)))
        }
        _ => None,
    }
}

fn numeric(operator: BinaryOperator, a: f64, b: f64) -> Option<Constant> {
    let (opcode, negated) = binary_opcode(operator);
    let value = fold::binary(opcode, a, b)?;
    Some(if negated { Constant::Bool(!is_truthy(&value)) } else { value })
}

/// The opcode of an operator, and whether its result must be negated.
pub(super) fn binary_opcode(operator: BinaryOperator) -> (Opcode, bool) {
    use BinaryOperator::*;
    let opcode = match operator {
        Addition => Opcode::Add,
        Subtraction => Opcode::Sub,
        Multiplication => Opcode::Mul,
        Division => Opcode::Div,
        Remainder => Opcode::Rem,
        Exponential => Opcode::Pow,
        BitwiseAnd => Opcode::BitAnd,
        BitwiseOR => Opcode::BitOr,
        BitwiseXOR => Opcode::BitXor,
        ShiftLeft => Opcode::Shl,
        ShiftRight => Opcode::Sar,
        ShiftRightZeroFill => Opcode::Shr,
        Equality | Inequality => Opcode::Eq,
        StrictEquality | StrictInequality => Opcode::StrictEq,
        LessThan => Opcode::Lt,
        LessEqualThan => Opcode::Le,
        GreaterThan => Opcode::Gt,
        GreaterEqualThan => Opcode::Ge,
        In => Opcode::HasProperty,
        Instanceof => Opcode::InstanceOf,
    };
    (opcode, matches!(operator, Inequality | StrictInequality))
}
