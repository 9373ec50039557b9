//! What the probes do, which is to tell the tools.

use crate::compiler::StopKind;
use crate::runtime::prelude::*;
use crate::vm::link::probes::Leaving;
use crate::vm::tooling::Event;

pub fn begin(vm: &mut Vm) {
    vm.notify_tools(Event::Called);
}

pub fn resumed(vm: &mut Vm) {
    vm.notify_tools(Event::Resumed);
}

pub fn end(vm: &mut Vm, how: u32, value: Value) {
    vm.notify_tools(Event::Leaving(Leaving::ALL[how as usize], value));
}

/// Fails if the debugger has stopped the script.
pub fn statement(vm: &mut Vm, kind: u32) -> JsResult<()> {
    vm.notify_tools(Event::Statement(StopKind::ALL[kind as usize]));
    if vm.termination().is_some() { Err(Thrown::pending()) } else { Ok(()) }
}
