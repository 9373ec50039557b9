//! Generators and async functions, and the iterator protocol where it must be spelled out because it suspends.
//!
//! A suspension saves every allocated register, so nothing may be live above them.

use oxc_ast::ast::YieldExpression;
use oxc_span::GetSpan;

use super::control::Completion;
use super::{Emitter, if_false, if_true};
use crate::bytecode::{CoroutineKind, ErrorKind, Instr, Label, Reg, Regs, Src, TryRange};

pub(super) struct Coroutine {
    pub register: Reg,
    /// The `NewCoroutine`, whose capacity is known only at the end.
    creation: Label,
    /// The start of the range whose exceptions end the coroutine.
    start: Label,
    capacity: u32,
    /// The labels from which a `return()` that needs no cleanup finishes, each with the register of its value.
    pub returns: Vec<(Label, Reg)>,
}

impl<'a> Emitter<'a> {
    pub(super) fn start_coroutine(&mut self) {
        let (register, creation) = (self.temporary(), self.asm.here());
        self.emit(Instr::new_coroutine(register, 0));
        self.coroutine =
            Some(Coroutine { register, creation, start: self.asm.here(), capacity: 0, returns: Vec::new() });
        self.try_depth += 1;
    }

    pub(super) fn initial_yield(&mut self) {
        let (coroutine, live) = self.suspension();
        self.emit(Instr::initial_yield(coroutine, live));
    }

    pub(super) fn end_coroutine(&mut self) {
        let Some(Coroutine { register, creation, start, capacity, returns }) = self.coroutine.take() else { return };
        self.asm.replace(creation, Instr::new_coroutine(register, capacity));
        for (label, value) in returns {
            self.asm.bind(label);
            self.emit(Instr::finish_coroutine(register, value));
        }
        let range = TryRange { start, end: self.asm.here(), handler: self.asm.label() };
        self.asm.add_try_range(range);
        self.catch(range.handler, self.top);
        self.emit(Instr::fail_coroutine(register, self.top));
    }

    /// The coroutine, and how many registers a suspension here must save.
    fn suspension(&mut self) -> (Src, u32) {
        let live = self.top.0.into();
        let Some(coroutine) = &mut self.coroutine else { return (Src::Undefined, live) };
        coroutine.capacity = coroutine.capacity.max(live);
        (coroutine.register.into(), live)
    }

    fn is_async_generator(&self) -> bool {
        self.info.coroutine == Some(CoroutineKind::AsyncGenerator)
    }

    pub(super) fn await_value(&mut self, dst: Reg, value: Src) -> Src {
        let (coroutine, live) = self.suspension();
        self.produce(dst, |dst| Instr::await_value(dst, coroutine, value, live))
    }

    fn await_in_async_generator(&mut self, value: Reg) {
        if self.is_async_generator() {
            self.await_value(value, value.into());
        }
    }

    pub(super) fn yield_expression(&mut self, it: &'a YieldExpression<'a>, dst: Reg) -> Src {
        if it.delegate {
            return self.delegate(it, dst);
        }
        let mut value =
            self.with_temporaries(|this| it.argument.as_ref().map_or(Src::Undefined, |it| this.operand(it)));
        self.at(it.span.start);
        if self.is_async_generator() {
            value = self.await_value(self.top, value);
        }
        let (coroutine, live) = self.suspension();
        let sent = self.workspace(dst);
        if self.is_async_generator() {
            let on_return = self.asm.label();
            self.emit(Instr::yield_value(sent, coroutine, value, live, on_return, false));
            self.otherwise(on_return, |this| {
                this.await_value(sent, sent.into());
                this.return_value(sent.into());
            });
        } else {
            let on_return = self.return_stub(sent);
            self.emit(Instr::yield_value(sent, coroutine, value, live, on_return, false));
        }
        // Not a `Temp`, since `on_return` reads the register too.
        Src::Reg(sent)
    }

    /// `yield*`.
    fn delegate(&mut self, it: &'a YieldExpression<'a>, dst: Reg) -> Src {
        let Some(argument) = &it.argument else { return self.unsupported(it.span) };
        let is_async = self.is_async_generator();
        let iterable = self.operand(argument);
        let record = self.iterator_record();
        let [received, result, method] = [(); 3].map(|()| self.temporary());
        let [pass_on, on_return, done] = [(); 3].map(|()| self.asm.label());
        let iterator = record.first;
        self.at(argument.span().start);
        self.asm.emit_about(Instr::get_iterator_object(record, iterable, is_async), self.range(argument.span()));
        self.asm.copy(received, Src::Undefined);

        // Calls a method of the inner iterator, and jumps to `pass_on` unless that finishes it.
        let step = |this: &mut Self, method: Reg| {
            this.call_with(result, method.into(), iterator.into(), &[received.into()]);
            this.await_in_async_generator(result);
            this.emit(Instr::check_iterator_result(result));
            let is_done = this.get_named(this.top, result, "done");
            this.emit(Instr::truthy(if_false(pass_on), is_done));
        };
        let next = self.asm.here();
        step(self, iterator.plus(1));
        self.asm.jump(done);

        self.asm.bind(pass_on);
        if is_async {
            self.get_named(result, result, "value");
        }
        let on_throw = self.guard(|this| {
            let (coroutine, live) = this.suspension();
            this.emit(Instr::yield_value(received, coroutine, result, live, on_return, !is_async));
            this.asm.jump(next);
            this.asm.bind(on_return);
            this.await_in_async_generator(received);
        });
        self.get_named(method, iterator, "return");
        let no_return = self.asm.label();
        self.emit(Instr::is_nullish(if_true(no_return), method));
        step(self, method);
        self.get_named(received, result, "value");
        self.otherwise(no_return, |this| this.await_in_async_generator(received));
        self.return_value(received.into());

        self.catch(on_throw, received);
        self.get_named(method, iterator, "throw");
        self.unless(
            |has_throw| Instr::is_nullish(if_false(has_throw), method),
            |this| {
                if is_async {
                    this.close_async_iterator(record, Completion::Other);
                } else {
                    this.call_return(iterator, |this, result| this.emit(Instr::check_iterator_result(result)));
                }
                this.throw_error(ErrorKind::Type, "The iterator does not provide a 'throw' method");
            },
        );
        step(self, method);

        self.asm.bind(done);
        self.get_named(dst, result, "value")
    }

    pub(super) fn get_named(&mut self, dst: Reg, object: Reg, name: &'a str) -> Src {
        let name = self.name(name);
        self.produce(dst, |dst| Instr::get_property(dst, object, name))
    }

    /// Calls the `return` method of `iterator`, if it has one, and then emits `check` for the result.
    fn call_return(&mut self, iterator: Reg, check: impl FnOnce(&mut Self, Reg)) {
        let method = self.temporary();
        self.get_named(method, iterator, "return");
        self.unless(
            |end| Instr::is_nullish(if_true(end), method),
            |this| {
                this.call_with(method, method.into(), iterator.into(), &[]);
                check(this, method);
            },
        );
    }

    /// AsyncIteratorClose.
    pub(super) fn close_async_iterator(&mut self, record: Regs, completion: Completion) {
        let close = |this: &mut Self| {
            this.call_return(record.first, |this, result| {
                this.await_value(result, result.into());
                if completion == Completion::Other {
                    this.emit(Instr::check_iterator_result(result));
                }
            });
        };
        match completion {
            Completion::Other => close(self),
            Completion::Throw => {
                let ignore = self.guard(close);
                self.unless(Instr::jump, |this| this.catch(ignore, this.top));
            }
        }
    }
}
