//! Looking into the frames of a paused script.
//!
//! Debugged code is analysed as if each statement had a direct `eval`, so all its variables are in contexts. To evaluate
//! in a frame is then to run an `eval` over the context that the frame's latest `Statement` saved.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use crate::bytecode::scopes::{Place, ScopeKind, VariableKind};
use crate::bytecode::{Constant, Dst, EvalScope, Instr, Opcode, Operand};
use crate::compiler;
use crate::runtime::context;
use crate::runtime::function::Closure;
use crate::runtime::prelude::*;
use crate::tools::Toolbox;
use crate::tools::functions::FunctionInfo;
use crate::vm::exec::backtrace::CodeSite;
use crate::vm::exec::frame::Frame;
use crate::vm::link::code::Code;
use crate::vm::modules;
use crate::vm::ops::variable::globals;

/// Where a variable is declared, as seen from a frame.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Scope {
    /// In the frame's own code.
    Local,
    /// In a function or a block around the frame's function.
    Closure,
    /// At the top level of its script or module.
    TopLevel,
}

/// A call in progress. Its frame keeps its code alive, and it must not outlast the pause.
#[derive(Clone, Copy)]
pub struct PausedFrame {
    frame: Frame,
    pub site: Option<CodeSite>,
}

/// The function's first instruction with this opcode, if it has run by the time that control is at `site`. Every path
/// through a function passes its first `Statement` and its `NewCoroutine`, so it is enough that they come earlier.
fn first_run(site: CodeSite, opcode: Opcode) -> Option<Instr> {
    let run = site.code.function.body.get()?.instructions().take(site.instruction()? as usize + 1);
    run.map(|(_, instruction)| instruction).find(|instruction| instruction.opcode == opcode)
}

/// The calls in progress, innermost first.
pub(super) fn paused_frames(vm: &Vm) -> impl Iterator<Item = PausedFrame> {
    vm.frames().map(|(frame, site)| PausedFrame { frame, site })
}

/// The coroutine of the running function, if that is a generator or an async function.
pub(super) fn running_coroutine(vm: &Vm) -> Option<Value> {
    let Dst::Reg(register) = first_run(vm.running_site()?, Opcode::NewCoroutine)?.dst else { return None };
    // SAFETY: the verifier has checked that the instruction's register is in the frame.
    Some(unsafe { vm.running_frame().get(register.0.into()) })
}

impl PausedFrame {
    pub fn function(self, vm: &Vm) -> Option<FunctionInfo> {
        Some(Toolbox::of(vm)?.functions.of_callee(vm, self.frame.callee())?.info.clone())
    }

    /// The scope of the frame's latest statement, and its context.
    fn scope(self) -> Option<(EvalScope, Value)> {
        let site = self.site?;
        let &[Operand::Regs(record), ..] = first_run(site, Opcode::Statement)?.operands() else { return None };
        // SAFETY: the verifier has checked that the instruction's registers are in the frame.
        let [context, constant] = [0, 1].map(|index| unsafe { self.frame.get(record.first.plus(index).0.into()) });
        match site.code.function.body.get()?.constants.get(constant.as_int()? as usize)? {
            Constant::Scope(scope) => Some((scope.clone(), context)),
            _ => None,
        }
    }

    /// Runs `text` as strict code that sees the frame's variables. For a native function that is only the globals.
    pub fn evaluate(self, vm: &mut Vm, text: &str) -> JsResult<Value> {
        let (scope, context) = self.scope().unzip();
        let maker = self.site.map(|site| Arc::clone(&site.code.function.source));
        let code = compiler::compile_eval(vm.string(text).chars(vm), maker.as_deref(), scope.as_ref(), None)
            .map_err(|error| vm.compile_error(error))?;
        let realm = self.frame.callee().own_realm().unwrap_or(vm.realm());
        let closure = Closure::new(vm, Code::new(vm, realm, code), context.unwrap_or(Value::UNDEFINED));
        closure.object().call(vm, realm.global().into(), &[])
    }

    /// Calls `visit` with each declared variable that the frame sees, innermost first. One in its dead zone has no value.
    pub fn for_each_variable(self, vm: &mut Vm, mut visit: impl FnMut(&Vm, &str, Scope, Option<Value>)) {
        use VariableKind::*;
        let Some((EvalScope { table, scope: innermost, .. }, context)) = self.scope() else { return };
        let mut seen = FxHashSet::default();
        for scope in table.ancestors(innermost).map(|id| &table[id]) {
            let group = match scope.kind {
                _ if scope.function == table[innermost].function => Scope::Local,
                ScopeKind::Script | ScopeKind::Module => Scope::TopLevel,
                _ => Scope::Closure,
            };
            for variable in scope.variables.iter().map(|&id| &table[id]) {
                let name = table.names.text(variable.name);
                let depth = scope.host.map_or(0, |host| table[innermost].level - table[host].level);
                let value = match (variable.kind, variable.place) {
                    (Hidden | Arguments | PrivateField | PrivateMethod | PrivateGetter | PrivateSetter, _) => continue,
                    // SAFETY: the statement recorded this scope with this context, and the slot is an import's.
                    (Import, Place::Slot(slot)) => unsafe { modules::read_import(context, depth, slot) },
                    // SAFETY: the statement recorded this scope with this context.
                    (_, Place::Slot(slot)) => unsafe { context::Variable::at(context, depth, slot) }.get().present(),
                    _ if scope.kind == ScopeKind::Script => globals::load(vm, vm.string(name).key(vm), false).ok(),
                    _ => continue,
                };
                if seen.insert(variable.name) {
                    visit(vm, name, group, value);
                }
            }
        }
    }
}
