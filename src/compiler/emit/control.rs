//! `break`, `continue`, `return` and exceptions, and the cleanup code that they must pass through.
//!
//! A way out of a region that has cleanup (a `finally`, an iterator to close) only jumps to a stub. The stubs follow
//! the region, outside its `try` ranges, so that what the cleanup throws is not caught from within.

use oxc_ast::ast::{Expression, LogicalExpression};
use oxc_span::GetSpan;

use super::expression::short_circuit;
use super::{Emitter, if_false};
use crate::bytecode::scopes::hidden;
use crate::bytecode::{CoroutineKind, FunctionKind, Instr, Label, Reg, Src, TryRange};

/// A construct that the current statement is inside.
pub(super) enum Control<'a> {
    /// A labelled statement, and its end.
    Label(&'a str, Label),
    Break(Label),
    Continue(Label),
    /// A region with cleanup, and the ways out of it so far.
    Cleanup(Vec<Departure>),
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Exit {
    /// To the label of the control at this depth.
    Jump {
        depth: usize,
        target: Label,
    },
    Return,
}

/// A jump to `stub`, which has yet to be emitted and must carry on with `exit`.
pub(super) struct Departure {
    exit: Exit,
    stub: Label,
    value: Src,
}

/// The ways out of a region, other than through its end.
pub(super) struct Interception {
    handler: Label,
    departures: Vec<Departure>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Completion {
    Throw,
    Other,
}

/// How a `finally` block was entered.
#[derive(Clone, Copy)]
pub(super) struct Pending {
    /// `NORMAL`, `THROW`, or a higher number for each other way in.
    pub route: Reg,
    /// The exception or the return value.
    pub value: Reg,
}

impl Pending {
    const NORMAL: i32 = 0;
    pub const THROW: i32 = 1;
}

impl<'a> Emitter<'a> {
    pub(super) fn under(&mut self, control: Control<'a>, body: impl FnOnce(&mut Self)) {
        self.controls.push(control);
        body(self);
        self.controls.pop();
    }

    /// Emits `body`, which an unlabelled `break` leaves.
    pub(super) fn breakable(&mut self, body: impl FnOnce(&mut Self, Label)) {
        let end = self.asm.label();
        self.under(Control::Break(end), |this| body(this, end));
        self.asm.bind(end);
    }

    pub(super) fn break_to(&mut self, label: Option<&str>) {
        let found = self.controls.iter().enumerate().rev().find_map(|(depth, control)| match *control {
            Control::Label(name, target) if label == Some(name) => Some(Exit::Jump { depth, target }),
            Control::Break(target) if label.is_none() => Some(Exit::Jump { depth, target }),
            _ => None,
        });
        found.into_iter().for_each(|exit| self.leave(exit, Src::Undefined));
    }

    pub(super) fn continue_to(&mut self, label: Option<&str>) {
        let mut found = None;
        for (depth, control) in self.controls.iter().enumerate().rev() {
            match *control {
                Control::Continue(target) => found = Some(Exit::Jump { depth, target }),
                Control::Label(name, _) if label == Some(name) => break,
                _ => {}
            }
            if found.is_some() && label.is_none() {
                break;
            }
        }
        found.into_iter().for_each(|exit| self.leave(exit, Src::Undefined));
    }

    pub(super) fn return_value(&mut self, value: Src) {
        self.leave(Exit::Return, value);
    }

    /// `return expression`. Each branch of a conditional returns by itself, which spares a jump and a copy.
    pub(super) fn return_expression(&mut self, expression: &'a Expression<'a>) {
        let is_tail_position = self.strict
            && self.try_depth == 0
            && !matches!(self.info.kind, FunctionKind::BaseConstructor | FunctionKind::DerivedConstructor);
        self.with_temporaries(|this| match expression.without_parentheses() {
            Expression::ConditionalExpression(it) => this.conditional(it, Self::return_expression),
            Expression::SequenceExpression(it) => {
                if let Some((last, others)) = it.expressions.split_last() {
                    others.iter().for_each(|it| this.effect(it));
                    this.return_expression(last);
                }
            }
            Expression::LogicalExpression(it) if this.info.coroutine.is_none() => this.return_logical(it),
            expression => {
                this.tail_call = is_tail_position.then(|| expression.span());
                let mut value = this.operand(expression);
                if this.info.coroutine == Some(CoroutineKind::AsyncGenerator) {
                    value = this.await_value(this.top, value);
                }
                this.return_value(value);
            }
        });
    }

    fn return_logical(&mut self, it: &'a LogicalExpression<'a>) {
        self.cover_operand(it, &it.left);
        let (decided, value) = self.decide_by_jump(it).unwrap_or_else(|| {
            let value = self.operand(&it.left);
            let (decided, value) = (self.asm.label(), self.in_register(value).into());
            self.emit(short_circuit(it.operator, value, decided));
            (decided, value)
        });
        self.cover_operand(it, &it.right);
        self.return_expression(&it.right);
        self.asm.bind(decided);
        self.return_value(value);
    }

    fn leave(&mut self, exit: Exit, value: Src) {
        if let Some(stub) = self.stub_for(exit, value) {
            return self.asm.jump(stub);
        }
        match (exit, &self.coroutine) {
            (Exit::Jump { target, .. }, _) => self.asm.jump(target),
            (Exit::Return, Some(coroutine)) => self.emit(Instr::finish_coroutine(coroutine.register, value)),
            (Exit::Return, None) => {
                if self.info.kind == FunctionKind::DerivedConstructor
                    && let Some(this) = self.table.named(self.info.scope, hidden::THIS)
                {
                    let this = self.read_unchecked(this, Reg::THIS);
                    self.asm.copy(Reg::THIS, this);
                }
                self.emit(Instr::ret(value));
            }
        }
    }

    /// A stub that takes `exit` through the innermost cleanup on its way, if there is one.
    fn stub_for(&mut self, exit: Exit, value: Src) -> Option<Label> {
        let depth = if let Exit::Jump { depth, .. } = exit { depth } else { 0 };
        let departures = self.controls[depth..].iter_mut().rev().find_map(|control| match control {
            Control::Cleanup(departures) => Some(departures),
            _ => None,
        })?;
        let stub = self.asm.label();
        departures.push(Departure { exit, stub, value });
        Some(stub)
    }

    /// A label, out of the way of the current code, from which a generator returns `value`.
    pub(super) fn return_stub(&mut self, value: Reg) -> Label {
        self.stub_for(Exit::Return, value.into()).unwrap_or_else(|| {
            let stub = self.asm.label();
            self.coroutine.iter_mut().for_each(|coroutine| coroutine.returns.push((stub, value)));
            stub
        })
    }

    /// Emits `body` in a `try` range, and returns the label of its handler, for `catch`.
    pub(super) fn guard(&mut self, body: impl FnOnce(&mut Self)) -> Label {
        let start = self.asm.here();
        self.try_depth += 1;
        body(self);
        self.try_depth -= 1;
        let range = TryRange { start, end: self.asm.here(), handler: self.asm.label() };
        self.asm.add_try_range(range);
        range.handler
    }

    /// Starts a handler, which takes the exception into `dst`.
    pub(super) fn catch(&mut self, handler: Label, dst: Reg) {
        self.asm.bind(handler);
        self.emit(Instr::catch(dst));
    }

    /// Emits `body`, and collects every way out of it but its end.
    pub(super) fn intercept(&mut self, body: impl FnOnce(&mut Self)) -> Interception {
        self.controls.push(Control::Cleanup(Vec::new()));
        let handler = self.guard(|this| this.with_temporaries(body));
        let departures = match self.controls.pop() {
            Some(Control::Cleanup(departures)) => departures,
            _ => Vec::new(),
        };
        Interception { handler, departures }
    }

    /// Emits the stubs of `departures`, which put any return value in `value`, and `then` once for each exit.
    fn gather(&mut self, mut departures: Vec<Departure>, value: Reg, mut then: impl FnMut(&mut Self, Exit)) {
        departures.sort_by_key(|departure| departure.exit);
        for group in departures.chunk_by(|a, b| a.exit == b.exit) {
            let shared = self.asm.label();
            for departure in group {
                self.asm.bind(departure.stub);
                if departure.exit == Exit::Return {
                    self.asm.copy(value, departure.value);
                    self.asm.jump(shared);
                }
            }
            self.asm.bind(shared);
            then(self, group[0].exit);
        }
    }

    /// Emits a copy of `cleanup` for each way out. Control must not fall into this code, and does not fall out of it.
    pub(super) fn clean_up(&mut self, interception: Interception, cleanup: impl Fn(&mut Self, Completion)) {
        let value = self.temporary();
        self.gather(interception.departures, value, |this, exit| {
            this.with_temporaries(|this| cleanup(this, Completion::Other));
            this.leave(exit, value.into());
        });
        self.catch(interception.handler, value);
        self.with_temporaries(|this| cleanup(this, Completion::Throw));
        self.emit(Instr::rethrow(value));
    }

    /// Emits `body`, and `finalizer` once, as a subroutine through which every way out of the body goes.
    pub(super) fn finally(&mut self, body: impl FnOnce(&mut Self), finalizer: impl FnOnce(&mut Self, Pending)) {
        let (route, value) = (self.top, self.top.plus(1));
        let Interception { handler, departures } = self.intercept(body);
        self.reserve(value);
        let (entry, end) = (self.asm.label(), self.asm.label());
        self.asm.copy(route, Src::Int(Pending::NORMAL));
        self.asm.jump(entry);
        let mut exits = Vec::new();
        self.gather(departures, value, |this, exit| {
            exits.push((this.asm.label(), exit));
            this.asm.copy(route, Src::Int(Pending::THROW + exits.len() as i32));
            this.asm.jump(entry);
        });
        self.catch(handler, value);
        self.asm.copy(route, Src::Int(Pending::THROW));

        self.asm.bind(entry);
        self.with_temporaries(|this| finalizer(this, Pending { route, value }));
        if exits.is_empty() {
            self.emit(Instr::truthy(if_false(end), route));
        } else {
            let rethrow = self.asm.label();
            self.emit(Instr::switch(route, 0, exits.len() as u32 + 1));
            [end, rethrow]
                .into_iter()
                .chain(exits.iter().map(|&(label, _)| label))
                .for_each(|label| self.asm.jump(label));
            for (label, exit) in exits {
                self.asm.bind(label);
                self.leave(exit, value.into());
            }
            self.asm.bind(rethrow);
        }
        self.emit(Instr::rethrow(value));
        self.asm.bind(end);
    }
}
