//! Emitting the instructions for coverage and for the debugger. Without an `Instrumentation`, nothing here emits anything.

use std::cell::RefCell;

use oxc_ast::ast::{Declaration, ExportDefaultDeclarationKind, Expression, LogicalExpression, Statement};
use oxc_span::{GetSpan, Span};

use super::Emitter;
use crate::bytecode::{Constant, EvalScope, Instr, Regs, Text};
use crate::compiler::instrumentation::{Decision, Point, Points, Stop, StopKind};
use crate::syntax::tree::declaration_of;

/// Whether a statement does something of its own when it is reached.
fn acts(statement: &Statement) -> bool {
    use Statement::*;
    match statement {
        BlockStatement(_) | EmptyStatement(_) | LabeledStatement(_) => false,
        ExportDefaultDeclaration(it) => !matches!(it.declaration, ExportDefaultDeclarationKind::FunctionDeclaration(_)),
        _ => match declaration_of(statement) {
            Some(declaration) => !matches!(declaration, Declaration::FunctionDeclaration(_)),
            None => !statement.is_module_declaration(),
        },
    }
}

impl<'a> Emitter<'a> {
    pub(super) fn points(&self) -> Option<&'a RefCell<Points>> {
        self.unit.instrumentation?.points.as_ref()
    }

    /// Whether a position in the tree is in what someone wrote, and not in a wrapper around that.
    fn is_written(&self, in_tree: u32) -> bool {
        self.position(in_tree) >= self.unit.source.preamble
    }

    fn cover(&mut self, in_tree: u32, point: impl FnOnce(u32) -> Point) {
        if let Some(points) = self.points().filter(|_| self.is_written(in_tree)) {
            let numbers = &mut points.borrow_mut().numbers;
            let next = numbers.len() as u32;
            self.emit(Instr::cover(*numbers.entry(point(self.position(in_tree))).or_insert(next)));
        }
    }

    pub(super) fn cover_function(&mut self, anchor: u32) {
        self.cover(anchor, Point::Function);
    }

    pub(super) fn name_covered_function(&self, anchor: u32, start: u32, name: &Text) {
        if let Some(points) = self.points() {
            let label = self.unit.source.function_label(name, self.position(start));
            points.borrow_mut().function_names.insert(Point::Function(self.position(anchor)), label);
        }
    }

    /// Marks the decision that starts at `start`, which may go on by none of its arms.
    pub(super) fn cover_decision(&mut self, decision: Decision, start: u32) {
        self.cover(start, |position| Point::Decision { position, decision });
    }

    /// Marks one way on from the decision that starts at `start`.
    pub(super) fn cover_arm(&mut self, decision: Decision, start: u32, arm: u32) {
        self.cover(start, |position| Point::Branch { position, decision, arm });
    }

    /// Marks the start of an operand of `logical`. A chain is one decision, with an arm for each operand.
    pub(super) fn cover_operand(&mut self, logical: &LogicalExpression, operand: &Expression) {
        let is_rest_of_chain =
            matches!(operand, Expression::LogicalExpression(it) if it.span.start == logical.span.start);
        if self.unit.instrumentation.is_some() && !is_rest_of_chain {
            self.cover_arm(Decision::Logical, logical.span.start, operand.span().start);
        }
    }

    #[inline]
    pub(super) fn mark_statement(&mut self, statement: &Statement) {
        if self.unit.instrumentation.is_some() && acts(statement) {
            let is_debugger = matches!(statement, Statement::DebuggerStatement(_));
            self.cover(statement.span().start, Point::Statement);
            self.stop(statement.span().start, if is_debugger { StopKind::Debugger } else { StopKind::Statement });
        }
    }

    /// Marks an expression that stands where a statement could: the body of an arrow function, or a field's value.
    pub(super) fn mark_as_statement(&mut self, expression: &Expression) {
        self.cover(expression.span().start, Point::Statement);
        self.mark_turn(expression.span());
    }

    /// Lets a debugger pause before the part of a loop's head that starts the next turn.
    pub(super) fn mark_turn(&mut self, part: Span) {
        self.stop(part.start, StopKind::Statement);
    }

    /// Takes the registers in which `Statement`s record their scope. It must come before anything that may run script.
    pub(super) fn start_record(&mut self) {
        if self.unit.instrumentation.is_some_and(|instrumentation| instrumentation.stops.is_some()) {
            let [first, _] = [self.temporary(), self.temporary()];
            let record = *self.record.insert(Regs { first, count: 2 });
            self.emit(Instr::statement(record, self.context, u32::MAX, StopKind::Entry as u32));
        }
    }

    fn stop(&mut self, in_tree: u32, kind: StopKind) {
        let stops = self.unit.instrumentation.and_then(|instrumentation| instrumentation.stops.as_ref());
        if let (Some(stops), Some(record), true) = (stops, self.record, self.is_written(in_tree)) {
            stops.borrow_mut().push(Stop { position: self.position(in_tree), function: self.function });
            let scope = EvalScope { table: self.unit.table.clone(), scope: self.scope, strict: true };
            let scope = self.asm.constant(Constant::Scope(scope));
            self.at(in_tree);
            self.emit(Instr::statement(record, self.context, scope.0, kind as u32));
        }
    }
}
