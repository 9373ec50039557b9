//! Looking into the frames of a paused script.
//!
//! Debugged code is analysed as if each statement had a direct `eval`, so all its variables are in contexts. To evaluate
//! in a frame is then to run an `eval` over the context that the frame's latest `Statement` saved.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use crate::api::Scope;
use crate::bytecode::scopes::{Place, ScopeKind, VariableKind};
use crate::bytecode::{Constant, Dst, EvalScope, Instr, Opcode, Operand};
use crate::compiler;
use crate::runtime::context::Context;
use crate::runtime::function::Closure;
use crate::runtime::prelude::*;
use crate::vm::exec::backtrace::CodeSite;
use crate::vm::exec::frame::Frame;
use crate::vm::link::code::Code;
use crate::vm::modules;
use crate::vm::ops::variable::globals;

/// A call in progress. Its frame keeps its code alive, and it must not outlast the pause.
#[derive(Clone, Copy)]
pub struct PausedFrame {
    frame: Frame,
    pub site: Option<CodeSite>,
}

/// The function's first instruction with this opcode, if it has run. Those that are asked for are on every path.
fn first_run(site: CodeSite, opcode: Opcode) -> Option<Instr> {
    let run = site.code.function.body.get()?.instructions().take(site.instruction()? as usize + 1);
    run.map(|(_, instruction)| instruction).find(|instruction| instruction.opcode == opcode)
}

impl Vm {
    pub(super) fn paused_frames(&self) -> impl Iterator<Item = PausedFrame> + use<> {
        self.frames().map(|(frame, site)| PausedFrame { frame, site }).collect::<Vec<_>>().into_iter()
    }

    pub(super) fn running_coroutine(&self) -> Option<Value> {
        let Dst::Reg(register) = first_run(self.running_site()?, Opcode::NewCoroutine)?.dst else { return None };
        Some(self.frame.get(register.0.into()))
    }
}

impl PausedFrame {
    pub fn callee(self) -> Object {
        self.frame.callee()
    }

    /// The scope of the frame's latest statement, and its context.
    fn scope(self) -> Option<(EvalScope, Value)> {
        let site = self.site?;
        let &[Operand::Regs(record), ..] = first_run(site, Opcode::Statement)?.operands() else { return None };
        let (context, constant) =
            (self.frame.get(record.first.0.into()), self.frame.get(record.first.plus(1).0.into()));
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
        let realm = self.callee().own_realm().unwrap_or(vm.realm());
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
                    (Import, Place::Slot(slot)) => modules::read_import(context, depth, slot),
                    (_, Place::Slot(slot)) => Context::of(context).ancestor(depth).get(slot).present(),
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
