//! Which expressions are certain to give a number, so that a check for one can be left out.
//!
//! The optimiser drops such checks too, but it knows nothing of globals, captured variables or calls, and does not see
//! code that runs once.

use oxc_ast::ast::*;
use oxc_semantic::{Scoping, SymbolId};

use super::declared::Declared;
use crate::bytecode::annotations::{Check, Sorts};

/// Operands deeper than this are not looked at, which keeps the work for each check small.
const MAX_DEPTH: u32 = 12;

/// What is known of a value, from the least to the most.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Known {
    Nothing,
    /// It is a number or `undefined`, which arithmetic takes for a number.
    Operand,
    Number,
}

pub struct Numeric<'s> {
    pub scoping: &'s Scoping,
    pub declared: &'s Declared,
}

fn wants_number(check: &Check) -> bool {
    check.accepted.sorts == Sorts::NUMBER
}

/// What is known of the result of a binary operator.
pub fn of_operation(operator: BinaryOperator, lhs: Known, rhs: Known) -> Known {
    let is_number = match operator {
        BinaryOperator::Addition => lhs.min(rhs) >= Known::Operand,
        BinaryOperator::ShiftRightZeroFill => true,
        // The other operand could only be a BigInt if both were.
        _ => (operator.is_arithmetic() || operator.is_bitwise()) && lhs.max(rhs) >= Known::Operand,
    };
    if is_number { Known::Number } else { Known::Nothing }
}

impl Numeric<'_> {
    pub fn symbol(&self, name: &IdentifierReference) -> Option<SymbolId> {
        self.scoping.get_reference(name.reference_id.get()?).symbol_id()
    }

    pub fn of_name(&self, name: &IdentifierReference) -> Known {
        match self.symbol(name).filter(|symbol| self.declared.variables.get(symbol).is_some_and(|it| wants_number(it)))
        {
            Some(symbol) if self.declared.initialized.contains(&symbol) => Known::Number,
            Some(_) => Known::Operand,
            None => Known::Nothing,
        }
    }

    pub fn of(&self, expression: &Expression) -> Known {
        self.within(expression, MAX_DEPTH)
    }

    fn within(&self, expression: &Expression, depth: u32) -> Known {
        let Some(depth) = depth.checked_sub(1) else { return Known::Nothing };
        let of = |inner| self.within(inner, depth);
        match expression.get_inner_expression() {
            Expression::NumericLiteral(_) => Known::Number,
            Expression::Identifier(name) => self.of_name(name),
            Expression::BinaryExpression(it) => of_operation(it.operator, of(&it.left), of(&it.right)),
            Expression::ConditionalExpression(it) => of(&it.consequent).min(of(&it.alternate)),
            Expression::UnaryExpression(it) => match it.operator {
                UnaryOperator::UnaryPlus => Known::Number,
                UnaryOperator::UnaryNegation | UnaryOperator::BitwiseNot if of(&it.argument) >= Known::Operand => {
                    Known::Number
                }
                _ => Known::Nothing,
            },
            Expression::CallExpression(it) if self.returns_number(&it.callee) => Known::Number,
            _ => Known::Nothing,
        }
    }

    fn returns_number(&self, callee: &Expression) -> bool {
        let Expression::Identifier(name) = callee else { return false };
        self.symbol(name).is_some_and(|symbol| {
            self.declared.results.get(&symbol).is_some_and(|check| wants_number(check))
                && !self.scoping.symbol_is_mutated(symbol)
        })
    }
}
