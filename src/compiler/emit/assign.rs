//! Assignment operators, `++` and `--`.

use oxc_ast::ast::*;
use oxc_span::{GetSpan, Span};

use super::Emitter;
use super::expression::{Later, Want, arithmetic_opcode, binary, short_circuit, unary};
use super::function::Naming;
use super::pattern::Target;
use super::reference::{Reference, is_primitive};
use crate::bytecode::{Instr, Opcode, Reg, Src};
use crate::compiler::instrumentation::Decision;

/// The name that an anonymous function takes from `target`, in an assignment that starts at `start`. A name in
/// parentheses gives none.
pub(super) fn naming_by<'a>(target: &AssignmentTarget<'a>, start: u32) -> Naming<'a> {
    match target {
        AssignmentTarget::AssignmentTargetIdentifier(it) if it.span.start == start => {
            Naming::Identifier(it.name.as_str())
        }
        _ => Naming::Anonymous,
    }
}

impl<'a> Emitter<'a> {
    pub(super) fn assignment(&mut self, it: &'a AssignmentExpression<'a>, dst: Reg, want: Want) -> Src {
        let Some(target) = it.left.as_simple_assignment_target() else {
            let value = self.held(&it.right, Later::anything_in(it.left.span()));
            let value = self.in_register(value);
            self.destructure(Target::Assigned(&it.left), value, it.right.span());
            return self.result_in(value);
        };
        let naming = naming_by(&it.left, it.span.start);
        if it.operator.is_assign() {
            let reference = self.target_reference(target, self.later(&it.right));
            return self
                .store_from(reference, target.span(), want, |this, dst| this.lower_named(&it.right, dst, naming));
        }

        let later = Later::anything_in(it.right.span());
        if let Some(operator) = it.operator.to_logical_operator() {
            self.cover_decision(Decision::Fallback, it.right.span().start);
            let workspace = self.workspace(dst);
            let reference = self.updated_reference(target, later);
            let result = self.register_for(reference).unwrap_or(workspace);
            self.evaluate_from(result, |this, dst| this.load(reference.kept(), dst));
            self.unless(
                |end| short_circuit(operator, result.into(), end),
                |this| {
                    this.cover_arm(Decision::Fallback, it.right.span().start, 0);
                    let lower = |this: &mut Self, dst| this.lower_named(&it.right, dst, naming);
                    let value = this.store_from(reference, target.span(), want, lower);
                    if want == Want::Value {
                        this.asm.copy(result, value);
                    }
                },
            );
            return self.result_in(result);
        }
        let Some(opcode) = it.operator.to_binary_operator().and_then(arithmetic_opcode) else {
            return self.unsupported(it.span);
        };
        let reference = self.updated_reference(target, later);
        self.store_from(reference, target.span(), want, |this, dst| {
            let lhs = this.operand_from(|this, dst| this.load(reference.kept(), dst));
            let lhs = this.hold_over(lhs, &it.right);
            let rhs = this.arithmetic_operand(opcode, &it.right);
            this.after(target.span());
            this.produce(dst, |dst| binary(opcode, dst, lhs, rhs))
        })
    }

    /// A target that is read, and then written after `later`.
    fn updated_reference(&mut self, target: &'a SimpleAssignmentTarget<'a>, later: Later) -> Reference<'a> {
        let reference = match target {
            // If the name is missing, the read throws.
            SimpleAssignmentTarget::AssignmentTargetIdentifier(it) => self.name_reference(self.identifier(it)),
            _ => self.target_reference(target, later),
        };
        match target {
            SimpleAssignmentTarget::ComputedMemberExpression(it) if !is_primitive(&it.expression) => {
                self.with_settled_key(reference)
            }
            _ => reference,
        }
    }

    /// The register to which a store through `reference` is nothing but a copy.
    pub(super) fn register_for(&self, reference: Reference) -> Option<Reg> {
        match reference {
            Reference::Variable(binding) => self.assignable_register(binding),
            Reference::Uninitialized(variable) => self.register_of(variable),
            _ => None,
        }
    }

    /// Stores what `lower` compiles through `reference`, which was written at `span`, and returns where the value is.
    pub(super) fn store_from(
        &mut self,
        reference: Reference<'a>,
        span: Span,
        want: Want,
        lower: impl FnOnce(&mut Self, Reg) -> Src,
    ) -> Src {
        let check = self.check_of_target(reference, span);
        let lower = |this: &mut Self, dst| {
            let Some(check) = check else { return lower(this, dst) };
            let value = this.operand_from(lower);
            this.checked(dst, value, check)
        };
        if let Some(register) = self.register_for(reference) {
            self.evaluate_from(register, lower);
            return Src::Reg(register);
        }
        let mut value = self.operand_from(lower);
        if want == Want::Value && matches!(value, Src::Ctx(..)) {
            // A setter could change the variable.
            value = Src::Temp(self.copy_to_temporary(value));
        }
        self.after(span);
        self.store(reference, if want == Want::Value { value.kept() } else { value });
        value
    }

    pub(super) fn update(&mut self, it: &'a UpdateExpression<'a>, dst: Reg, want: Want) -> Src {
        let opcode = if it.operator == UpdateOperator::Increment { Opcode::Inc } else { Opcode::Dec };
        let old = (want == Want::Value && !it.prefix).then(|| self.workspace(dst));
        let reference = self.updated_reference(&it.argument, Later::anything_in(Span::empty(it.span.end)));
        let want = if old.is_some() { Want::Effect } else { want };
        let new = self.store_from(reference, it.argument.span(), want, |this, dst| {
            let mut value = this.operand_from(|this, dst| this.load(reference.kept(), dst));
            this.at(it.span.start);
            if let Some(old) = old {
                this.emit(Instr::to_numeric(old, value));
                value = Src::Reg(old);
            }
            this.produce(dst, |dst| unary(opcode, dst, value))
        });
        old.map_or(new, Src::Temp)
    }
}
