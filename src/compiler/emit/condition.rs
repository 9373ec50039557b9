//! Conditions, which are compiled as jumps and not as values, and comparisons.

use oxc_ast::ast::*;
use oxc_span::GetSpan;

use super::Emitter;
use super::expression::{arithmetic_opcode, binary, unary};
use crate::bytecode::fold::is_truthy;
use crate::bytecode::{Constant, Dst, Instr, Label, Opcode, Reg, Src, TypeTag};
use crate::compiler::fold::binary_opcode;

/// A comparison whose operands have been evaluated.
struct Test {
    /// The instruction, still without a destination.
    instr: Instr,
    /// Whether the comparison is true when the instruction's result is false.
    negated: bool,
}

fn type_tag(name: &Constant) -> Option<TypeTag> {
    const NAMES: [(&str, TypeTag); 8] = [
        ("undefined", TypeTag::Undefined),
        ("object", TypeTag::Object),
        ("boolean", TypeTag::Boolean),
        ("number", TypeTag::Number),
        ("string", TypeTag::String),
        ("symbol", TypeTag::Symbol),
        ("bigint", TypeTag::BigInt),
        ("function", TypeTag::Function),
    ];
    let Constant::String(text) = name else { return None };
    NAMES.into_iter().find_map(|(name, tag)| text.chars().eq_str(name).then_some(tag))
}

fn typeof_argument<'a>(expression: &'a Expression<'a>) -> Option<&'a Expression<'a>> {
    match expression.without_parentheses() {
        Expression::UnaryExpression(it) if it.operator == UnaryOperator::Typeof => Some(&it.argument),
        _ => None,
    }
}

/// Whether `expression` is `true` or `false`, as far as can be seen within `depth` levels.
fn is_boolean(expression: &Expression, depth: u32) -> bool {
    match expression.without_parentheses() {
        Expression::BinaryExpression(it) => arithmetic_opcode(it.operator).is_none(),
        Expression::UnaryExpression(it) => it.operator == UnaryOperator::LogicalNot,
        Expression::LogicalExpression(it) => {
            depth > 0 && is_boolean(&it.right, depth - 1) && is_boolean(&it.left, depth - 1)
        }
        _ => false,
    }
}

impl<'a> Emitter<'a> {
    /// If the left side of `&&` or `||` is a boolean, compiles it as a jump, and returns the label at which it has
    /// decided the result, and that result.
    pub(super) fn decide_by_jump(&mut self, it: &'a LogicalExpression<'a>) -> Option<(Label, Src)> {
        if it.operator == LogicalOperator::Coalesce || !is_boolean(&it.left, 8) {
            return None;
        }
        let (decided, decisive) = (self.asm.label(), it.operator == LogicalOperator::Or);
        self.branch(&it.left, decisive, decided);
        Some((decided, self.asm.value(Constant::Bool(decisive))))
    }

    /// Jumps to `target` if `condition`, as a boolean, equals `when`.
    pub(super) fn branch(&mut self, condition: &'a Expression<'a>, when: bool, target: Label) {
        let condition = condition.without_parentheses();
        if let Some(constant) = self.fold(condition) {
            if is_truthy(&constant) == when {
                self.asm.jump(target);
            }
            return;
        }
        self.with_temporaries(|this| match condition {
            Expression::UnaryExpression(it) if it.operator == UnaryOperator::LogicalNot => {
                this.branch(&it.argument, !when, target)
            }
            Expression::LogicalExpression(it) if it.operator != LogicalOperator::Coalesce => {
                // The value of the left side that makes the right side needless.
                let decisive = it.operator == LogicalOperator::Or;
                let end = this.asm.label();
                this.cover_operand(it, &it.left);
                this.branch(&it.left, decisive, if decisive == when { target } else { end });
                this.cover_operand(it, &it.right);
                this.branch(&it.right, when, target);
                this.asm.bind(end);
            }
            Expression::ConditionalExpression(it) => this.conditional(it, |this, side| this.branch(side, when, target)),
            Expression::SequenceExpression(it) => {
                if let Some((last, others)) = it.expressions.split_last() {
                    others.iter().for_each(|it| this.effect(it));
                    this.branch(last, when, target);
                }
            }
            Expression::BinaryExpression(it) if arithmetic_opcode(it.operator).is_none() => {
                let Test { mut instr, negated } = this.comparison(it);
                instr.dst = Dst::Branch { when: when != negated, target };
                this.emit(instr);
            }
            _ => {
                let value = this.operand(condition);
                this.emit(Instr::truthy(Dst::Branch { when, target }, value));
            }
        });
    }

    pub(super) fn comparison_value(&mut self, it: &'a BinaryExpression<'a>, dst: Reg) -> Src {
        let Test { mut instr, negated } = self.comparison(it);
        instr.dst = Dst::Reg(if negated { self.top } else { dst });
        self.emit(instr);
        if negated {
            self.emit(Instr::not(dst, Src::Temp(self.top)));
        }
        self.result_in(dst)
    }

    fn comparison(&mut self, it: &'a BinaryExpression<'a>) -> Test {
        let (opcode, negated) = binary_opcode(it.operator);
        if it.operator.is_equality()
            && let Some(instr) =
                self.predicate(opcode, &it.left, &it.right).or_else(|| self.predicate(opcode, &it.right, &it.left))
        {
            return Test { instr, negated };
        }
        // Minifiers write `typeof x < "u"`, since "undefined" is the only name of a type that comes later.
        if let (Opcode::Lt | Opcode::Gt, Some(subject)) = (opcode, typeof_argument(&it.left))
            && it.right.is_specific_string_literal("u")
        {
            let instr = Instr::has_type(Dst::None, self.typeof_operand(subject), TypeTag::Undefined as u32);
            return Test { instr, negated: opcode == Opcode::Lt };
        }
        let lhs = self.operand(&it.left);
        let lhs = self.hold_over(lhs, &it.right);
        let rhs = self.operand(&it.right);
        self.after(it.left.span());
        Test { instr: binary(opcode, Dst::None, lhs, rhs), negated }
    }

    /// An `equality` of `subject` with a `constant` that has a test of its own.
    fn predicate(&mut self, equality: Opcode, subject: &'a Expression<'a>, constant: &Expression) -> Option<Instr> {
        let constant = self.fold(constant)?;
        if let Some(argument) = typeof_argument(subject)
            && let Some(tag) = type_tag(&constant)
        {
            return Some(Instr::has_type(Dst::None, self.typeof_operand(argument), tag as u32));
        }
        let opcode = match (equality, constant) {
            (Opcode::Eq, Constant::Null | Constant::Undefined) => Opcode::IsLooselyNull,
            (_, Constant::Null) => Opcode::IsNull,
            (_, Constant::Undefined) => Opcode::IsUndefined,
            _ => return None,
        };
        Some(unary(opcode, Dst::None, self.operand(subject)))
    }
}
