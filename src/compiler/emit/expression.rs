//! Expressions, and the ways to ask for their values.
//!
//! [`Emitter::lower`] compiles an expression and says where its value is, which may be a variable or a constant that
//! took no instruction. Such an operand is read only when its user runs, so if other code comes in between, it must
//! first be [held](Emitter::hold).

use oxc_ast::ast::*;
use oxc_span::{GetSpan, Span};

use super::function::Naming;
use super::variable::IfMissing;
use super::{Emitter, if_false, if_true};
use crate::bytecode::fold::{is_truthy, to_int32};
use crate::bytecode::scopes::{FunctionIndex, VariableFlags, hidden};
use crate::bytecode::{Constant, Dst, Instr, Label, Opcode, Operand, Reg, Src};
use crate::compiler::fold::{Folder, binary_opcode};
use crate::compiler::instrumentation::Decision;
use crate::syntax::tree::phase_of;

/// The code that runs between the evaluation of an operand and its use.
#[derive(Clone, Copy)]
pub(super) struct Later {
    /// Where in the tree that code is.
    pub span: Span,
    pub runs_script: bool,
}

impl Later {
    pub const NOTHING: Later = Later { span: Span::new(0, 0), runs_script: false };

    pub fn anything_in(span: Span) -> Later {
        Later { span, runs_script: true }
    }

    /// This code, which is not empty, and then `other`.
    pub fn and(self, other: Later) -> Later {
        let span = if other.span.is_empty() { self.span } else { self.span.merge(other.span) };
        Later { span, runs_script: self.runs_script || other.runs_script }
    }
}

/// Whether anything wants the value of an expression.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Want {
    Value,
    Effect,
}

/// The opcode of an operator that computes a number or a string.
pub(super) fn arithmetic_opcode(operator: BinaryOperator) -> Option<Opcode> {
    (operator.is_arithmetic() || operator.is_bitwise()).then(|| binary_opcode(operator).0)
}

pub(super) fn unary(opcode: Opcode, dst: impl Into<Dst>, value: Src) -> Instr {
    Instr::new(opcode, dst.into(), &[Operand::Src(value)])
}

pub(super) fn binary(opcode: Opcode, dst: impl Into<Dst>, lhs: Src, rhs: Src) -> Instr {
    Instr::new(opcode, dst.into(), &[Operand::Src(lhs), Operand::Src(rhs)])
}

/// The test that jumps to `target` when `value`, on the left of `operator`, is the result.
pub(super) fn short_circuit(operator: LogicalOperator, value: Src, target: Label) -> Instr {
    match operator {
        LogicalOperator::And => Instr::truthy(if_false(target), value),
        LogicalOperator::Or => Instr::truthy(if_true(target), value),
        LogicalOperator::Coalesce => Instr::is_nullish(if_false(target), value),
    }
}

impl<'a> Emitter<'a> {
    pub(super) fn fold(&self, expression: &Expression) -> Option<Constant> {
        let lookup = |name: &IdentifierReference| self.constant_of(self.binding(name.name.as_str(), name.span.start));
        Folder { source: self.unit.source, lookup: &lookup }.fold(expression)
    }

    /// Evaluates `expression` into `dst`.
    pub(super) fn evaluate(&mut self, expression: &'a Expression<'a>, dst: Reg) {
        self.evaluate_from(dst, |this, dst| this.lower(expression, dst));
    }

    pub(super) fn evaluate_from(&mut self, dst: Reg, lower: impl FnOnce(&mut Self, Reg) -> Src) {
        let value = self.with_temporaries(|this| lower(this, dst));
        self.asm.copy(dst, value);
    }

    /// Evaluates `expression` into a new temporary.
    pub(super) fn evaluate_to_temporary(&mut self, expression: &'a Expression<'a>) -> Reg {
        self.evaluate(expression, self.top);
        self.temporary()
    }

    /// The value of `expression`, for an instruction that follows at once.
    pub(super) fn operand(&mut self, expression: &'a Expression<'a>) -> Src {
        self.operand_from(|this, dst| this.lower(expression, dst))
    }

    /// Gives `lower` the first free register, and keeps allocated only as much as its result needs.
    pub(super) fn operand_from(&mut self, lower: impl FnOnce(&mut Self, Reg) -> Src) -> Src {
        let value = self.with_temporaries(|this| lower(this, this.top));
        value.register().into_iter().for_each(|register| self.reserve(register));
        value
    }

    /// The value of `expression`, for an instruction that comes after `later`.
    pub(super) fn held(&mut self, expression: &'a Expression<'a>, later: Later) -> Src {
        let value = self.operand(expression);
        self.hold(value, later)
    }

    /// Copies `value` to a temporary, if it is a variable that `later` could change.
    pub(super) fn hold(&mut self, value: Src, later: Later) -> Src {
        let Some(&variable) = self.tenants.get(&value) else { return value };
        let flags = self.table[variable].flags;
        let owner = self.table.owner(variable);
        let mut may_change = owner == self.function && self.table.is_written(variable, self.range(later.span));
        if matches!(value, Src::Ctx(..)) && later.runs_script && flags.contains(VariableFlags::ASSIGNED) {
            let interleaves = owner != self.function && self.may_interleave_with(owner);
            may_change |= interleaves || flags.contains(VariableFlags::ASSIGNED_ELSEWHERE);
        }
        if may_change { Src::Temp(self.copy_to_temporary(value)) } else { value }
    }

    /// Whether the function `outer` can run in the middle of this one: only if one of the two can be suspended.
    fn may_interleave_with(&self, outer: FunctionIndex) -> bool {
        self.table[outer].coroutine.is_some() || self.info.coroutine.is_some()
    }

    /// What evaluating `expression` means for an operand that was evaluated before it.
    pub(super) fn later(&self, expression: &Expression<'a>) -> Later {
        let is_quiet = match expression {
            Expression::Identifier(identifier) => self.reads_quietly(self.identifier(identifier)),
            Expression::ThisExpression(_) => true,
            _ => expression.is_literal() || expression.is_function() || self.fold(expression).is_some(),
        };
        Later { span: expression.span(), runs_script: !is_quiet }
    }

    /// Evaluates `expression` for its side effects alone.
    pub(super) fn effect(&mut self, expression: &'a Expression<'a>) {
        self.with_temporaries(|this| match expression.without_parentheses() {
            Expression::AssignmentExpression(it) => {
                this.assignment(it, this.top, Want::Effect);
            }
            Expression::UpdateExpression(it) => {
                this.update(it, this.top, Want::Effect);
            }
            Expression::SequenceExpression(it) => it.expressions.iter().for_each(|it| this.effect(it)),
            Expression::UnaryExpression(it)
                if matches!(it.operator, UnaryOperator::Void | UnaryOperator::LogicalNot) =>
            {
                this.effect(&it.argument);
            }
            Expression::LogicalExpression(it) if it.operator != LogicalOperator::Coalesce => {
                let end = this.asm.label();
                this.cover_operand(it, &it.left);
                this.branch(&it.left, it.operator == LogicalOperator::Or, end);
                this.cover_operand(it, &it.right);
                this.effect(&it.right);
                this.asm.bind(end);
            }
            Expression::ConditionalExpression(it) => this.conditional(it, Self::effect),
            expression => {
                this.lower(expression, this.top);
            }
        });
    }

    /// Compiles `expression`, and returns where its value is. If that takes a register, `dst` is preferred. Any
    /// temporaries stay allocated.
    pub(super) fn lower(&mut self, expression: &'a Expression<'a>, dst: Reg) -> Src {
        match expression {
            Expression::Identifier(it) => return self.read(self.identifier(it), dst, IfMissing::Throw),
            Expression::ParenthesizedExpression(it) => return self.lower(&it.expression, dst),
            _ => {}
        }
        if let Some(constant) = self.fold(expression) {
            return self.asm.value(constant);
        }
        match expression {
            Expression::ThisExpression(it) => self.read_this(it.span.start, dst),
            Expression::NewTarget(_) => self.read_hidden(Some(self.this_function().scope), hidden::NEW_TARGET),
            Expression::RegExpLiteral(it) => self.regexp(it, dst),
            Expression::TemplateLiteral(it) => self.template(it, dst),
            Expression::ArrayExpression(it) => self.array_literal(it, dst),
            Expression::ObjectExpression(it) => self.object_literal(it, dst),
            Expression::FunctionExpression(_)
            | Expression::ArrowFunctionExpression(_)
            | Expression::ClassExpression(_) => self.lower_named(expression, dst, Naming::Anonymous),
            Expression::UnaryExpression(it) => self.unary_expression(it, dst),
            Expression::BinaryExpression(it) => self.binary_expression(it, dst),
            Expression::PrivateInExpression(it) => self.private_in(it, dst),
            Expression::LogicalExpression(it) => self.logical(it, dst),
            Expression::ConditionalExpression(it) => {
                self.conditional(it, |this, branch| this.evaluate(branch, dst));
                self.result_in(dst)
            }
            Expression::SequenceExpression(it) => match it.expressions.split_last() {
                Some((last, others)) => {
                    others.iter().for_each(|it| self.effect(it));
                    self.lower(last, dst)
                }
                None => Src::Undefined,
            },
            Expression::AssignmentExpression(it) => self.assignment(it, dst, Want::Value),
            Expression::UpdateExpression(it) => self.update(it, dst, Want::Value),
            Expression::CallExpression(it) => self.call(it, dst),
            Expression::NewExpression(it) => self.construct(it, dst),
            Expression::TaggedTemplateExpression(it) => self.tagged_template(it, dst),
            Expression::ChainExpression(it) => self.chain(it, dst),
            Expression::AwaitExpression(it) => {
                let value = self.operand(&it.argument);
                self.at(it.span.start);
                self.await_value(dst, value)
            }
            Expression::YieldExpression(it) => self.yield_expression(it, dst),
            Expression::ImportExpression(it) => self.import_call(it, dst),
            Expression::ImportMeta(_) => {
                let module = self.read_hidden(Some(self.table[self.table.top_level].scope), hidden::MODULE);
                self.produce(dst, |dst| Instr::load_import_meta(dst, module))
            }
            _ => match expression.as_member_expression() {
                Some(member) => self.member(member, dst),
                None => self.unsupported(expression.span()),
            },
        }
    }

    /// Fails the compilation at syntax that the parser accepts and JavaScript lacks.
    #[cold]
    pub(super) fn unsupported(&mut self, span: Span) -> Src {
        self.error.get_or_insert(crate::syntax::SyntaxError::new("Unexpected token", self.position(span.start)));
        Src::Undefined
    }

    /// The test of `?:`, and what `emit` makes of each branch.
    pub(super) fn conditional(
        &mut self,
        it: &'a ConditionalExpression<'a>,
        emit: impl Fn(&mut Self, &'a Expression<'a>),
    ) {
        let alternate = self.asm.label();
        self.branch(&it.test, false, alternate);
        self.cover_arm(Decision::Choice, it.span.start, 0);
        emit(self, &it.consequent);
        self.otherwise(alternate, |this| {
            this.cover_arm(Decision::Choice, it.span.start, 1);
            emit(this, &it.alternate);
        });
    }

    fn logical(&mut self, it: &'a LogicalExpression<'a>, dst: Reg) -> Src {
        self.cover_operand(it, &it.left);
        if let Some(left) = self.fold(&it.left).filter(|_| self.points().is_none()) {
            let decides = match it.operator {
                LogicalOperator::And => !is_truthy(&left),
                LogicalOperator::Or => is_truthy(&left),
                LogicalOperator::Coalesce => !matches!(left, Constant::Null | Constant::Undefined),
            };
            return if decides { self.asm.value(left) } else { self.lower(&it.right, dst) };
        }
        if let Some((decided, value)) = self.decide_by_jump(it) {
            self.cover_operand(it, &it.right);
            self.evaluate(&it.right, dst);
            self.otherwise(decided, |this| this.asm.copy(dst, value));
            return self.result_in(dst);
        }
        let result = self.workspace(dst);
        self.evaluate(&it.left, result);
        self.unless(
            |end| short_circuit(it.operator, result.into(), end),
            |this| {
                this.cover_operand(it, &it.right);
                this.evaluate(&it.right, result);
            },
        );
        Src::Temp(result)
    }

    fn unary_expression(&mut self, it: &'a UnaryExpression<'a>, dst: Reg) -> Src {
        let opcode = match it.operator {
            UnaryOperator::Delete => return self.delete(&it.argument, dst),
            UnaryOperator::Void => {
                self.effect(&it.argument);
                return Src::Undefined;
            }
            UnaryOperator::Typeof => {
                let value = self.typeof_operand(&it.argument);
                return self.produce(dst, |dst| Instr::type_of(dst, value));
            }
            UnaryOperator::LogicalNot => match it.argument.without_parentheses() {
                Expression::UnaryExpression(inner) if inner.operator == UnaryOperator::LogicalNot => {
                    let value = self.operand(&inner.argument);
                    return self.produce(dst, |dst| Instr::truthy(dst, value));
                }
                _ => Opcode::Not,
            },
            UnaryOperator::UnaryPlus => Opcode::ToNumber,
            UnaryOperator::UnaryNegation => Opcode::Negate,
            UnaryOperator::BitwiseNot => Opcode::BitNot,
        };
        let value = self.operand(&it.argument);
        self.at(it.span.start);
        self.produce(dst, |dst| unary(opcode, dst, value))
    }

    pub(super) fn typeof_operand(&mut self, expression: &'a Expression<'a>) -> Src {
        match expression.without_parentheses() {
            Expression::Identifier(it) => {
                self.operand_from(|this, dst| this.read(this.identifier(it), dst, IfMissing::Undefined))
            }
            expression => self.operand(expression),
        }
    }

    fn binary_expression(&mut self, it: &'a BinaryExpression<'a>, dst: Reg) -> Src {
        let Some(opcode) = arithmetic_opcode(it.operator) else { return self.comparison_value(it, dst) };
        let lhs = self.arithmetic_operand(opcode, &it.left);
        let lhs = self.hold_over(lhs, &it.right);
        let rhs = self.arithmetic_operand(opcode, &it.right);
        self.after(it.left.span());
        self.produce(dst, |dst| binary(opcode, dst, lhs, rhs))
    }

    /// Holds `value` while `next` is evaluated.
    pub(super) fn hold_over(&mut self, value: Src, next: &Expression<'a>) -> Src {
        if self.tenants.contains_key(&value) { self.hold(value, self.later(next)) } else { value }
    }

    /// An operand of `opcode`. A bitwise operator sees a constant only as an int32, which has faster forms.
    pub(super) fn arithmetic_operand(&mut self, opcode: Opcode, expression: &'a Expression<'a>) -> Src {
        use Opcode::{BitAnd, BitOr, BitXor, Sar, Shl, Shr};
        if matches!(opcode, BitAnd | BitOr | BitXor | Shl | Sar | Shr)
            && let Some(Constant::Number(number)) = self.fold(expression)
        {
            return Src::Int(to_int32(number));
        }
        self.operand(expression)
    }

    fn import_call(&mut self, it: &'a ImportExpression<'a>, dst: Reg) -> Src {
        let specifier = self.held(&it.source, Later::anything_in(it.span));
        let options = it.options.as_ref().map_or(Src::Undefined, |options| self.operand(options));
        self.at(it.span.start);
        self.produce(dst, |dst| Instr::import_call(dst, specifier, options, phase_of(it.phase) as u32))
    }
}
