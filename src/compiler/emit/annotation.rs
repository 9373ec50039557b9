//! The checks that a source's annotations ask for under strict types.

use std::sync::Arc;

use oxc_ast::ast::ReturnStatement;
use oxc_span::Span;

use super::Emitter;
use super::reference::Reference;
use crate::bytecode::annotations::{Check, Checked};
use crate::bytecode::{Constant, Instr, Reg, Src};

/// A check, and the position in the tree to which its failure is attributed.
#[derive(Clone, Copy)]
pub(super) struct CheckSite<'a> {
    check: &'a Arc<Check>,
    at: u32,
}

impl CheckSite<'_> {
    pub fn blamed_on(self, at: u32) -> Self {
        CheckSite { at, ..self }
    }
}

impl<'a> Emitter<'a> {
    /// The check of what starts at a position in the tree, if it has one.
    #[inline]
    pub(super) fn check_at(&self, at: u32, checked: Checked) -> Option<CheckSite<'a>> {
        let source = self.unit.source;
        let annotations = source.annotations.as_ref()?;
        let check = annotations.checks.get(&(source.exact_origin(self.position(at))?, checked))?;
        Some(CheckSite { check, at })
    }

    /// The check of a store through `reference`, which was written at `span`.
    pub(super) fn check_of_target(&self, reference: Reference, span: Span) -> Option<CheckSite<'a>> {
        match reference {
            Reference::Private { name, .. } => self.check_at(name.span.start, Checked::Target),
            Reference::Property { .. } | Reference::Super { .. } => None,
            _ => self.check_at(span.start, Checked::Target),
        }
    }

    /// Copies `value` to `dst` if it passes the check, and otherwise throws.
    pub(super) fn checked(&mut self, dst: Reg, value: Src, CheckSite { check, at }: CheckSite) -> Src {
        let sorts = check.accepted.sorts.bits().into();
        let check = self.asm.constant(Constant::Check(Arc::clone(check)));
        self.at(at);
        self.produce(dst, |dst| Instr::check_type(dst, value, sorts, check))
    }

    /// `value`, after its check if it has one.
    pub(super) fn checked_operand(&mut self, value: Src, check: Option<CheckSite>) -> Src {
        match check {
            Some(check) => self.operand_from(|this, dst| this.checked(dst, value, check)),
            None => value,
        }
    }

    pub(super) fn return_statement(&mut self, it: &'a ReturnStatement<'a>) {
        match (&it.argument, self.check_at(it.span.start, Checked::Result)) {
            (Some(argument), None) => self.return_expression(argument),
            (argument, check) => self.with_temporaries(|this| {
                let value = argument.as_ref().map_or(Src::Undefined, |argument| this.operand(argument));
                let value = this.checked_operand(value, check);
                this.return_value(value);
            }),
        }
    }
}
