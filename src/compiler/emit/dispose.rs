//! `using` and `await using`: a scope that has them is a `try` whose `finally` disposes of the resources.

use oxc_ast::ast::{VariableDeclaration, VariableDeclarationKind};

use super::control::Pending;
use super::{Emitter, if_false, if_true};
use crate::bytecode::{Instr, Reg, Src};

impl<'a> Emitter<'a> {
    /// Emits `body`, which holds these `declarations`, and disposes after it of any resources that they acquire.
    pub(super) fn disposing<'d>(
        &mut self,
        declarations: impl IntoIterator<Item = &'d VariableDeclaration<'d>>,
        body: impl FnOnce(&mut Self),
    ) {
        let using = declarations.into_iter().filter(|it| it.kind.is_using());
        let Some(awaits) = using.map(|it| it.kind.is_await()).max() else { return body(self) };
        let stack = self.temporary();
        self.emit(Instr::new_dispose_stack(stack));
        let outer = self.resources.replace(stack);
        self.finally(body, |this, pending| {
            this.dispose(stack, pending, |this, result| {
                if awaits {
                    this.await_value(result, result.into());
                }
            });
        });
        self.resources = outer;
    }

    /// DisposeResources. An error from it replaces the `pending` completion.
    fn dispose(&mut self, stack: Reg, pending: Pending, settle: impl FnOnce(&mut Self, Reg)) {
        let hole = self.hole();
        let error = self.copy_to_temporary(hole);
        self.unless(
            |end| Instr::strict_eq(if_false(end), pending.route, Src::Int(Pending::THROW)),
            |this| this.asm.copy(error, pending.value),
        );
        let (result, next, done) = (self.temporary(), self.asm.here(), self.asm.label());
        let failed = self.guard(|this| {
            this.emit(Instr::dispose_next(result, stack));
            this.emit(Instr::is_hole(if_true(done), result));
            settle(this, result);
            this.asm.jump(next);
        });
        self.catch(failed, result);
        self.emit(Instr::suppress_error(error, result, error));
        self.asm.jump(next);
        self.asm.bind(done);
        self.unless(|end| Instr::is_hole(if_true(end), error), |this| this.emit(Instr::rethrow(error)));
    }

    /// Registers `value` for disposal, if it is declared with `using`, and returns it for its next use.
    pub(super) fn acquire(&mut self, kind: VariableDeclarationKind, value: Src) -> Src {
        let Some(stack) = self.resources.filter(|_| kind.is_using()) else { return value };
        let value = self.in_register(value);
        self.emit(Instr::add_resource(stack, value, kind.is_await()));
        value.into()
    }
}
