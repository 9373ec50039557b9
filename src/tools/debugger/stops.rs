//! The `Statement`s of a linked function, and their patching.

use std::sync::Arc;

use super::breakpoints::Breakpoints;
use crate::bytecode::meta::FormId;
use crate::bytecode::{Body, Function, Opcode, Operand, Source};
use crate::compiler::StopKind;
use crate::vm::exec::dispatch::Layout;
use crate::vm::link::linked::Linked;
use crate::vm::link::probes::Decoded;
use crate::vm::link::site::Ip;

/// Only the linked function owns these, so their addresses are good for as long as they exist.
pub struct LinkedStops {
    pub(super) source: Arc<Source>,
    /// What tools call the function.
    pub(super) name: String,
    stops: Vec<LinkedStop>,
}

struct LinkedStop {
    ip: Ip,
    position: u32,
    kind: StopKind,
}

impl LinkedStops {
    pub fn new(linked: &Linked, function: &Function, body: &Body, code: &Decoded) -> LinkedStops {
        let mut stops = Vec::new();
        let positions = body.origins().map(|origin| origin.0);
        for (index, position) in positions.enumerate().take(code.len()) {
            let (_, instruction) = &code[index];
            if instruction.opcode == Opcode::Statement
                && let [.., Operand::Num(kind)] = *instruction.operands()
                && let Some(position) = position
            {
                let kind = StopKind::ALL[kind as usize];
                stops.push(LinkedStop { ip: linked.ip_past_probes(index), position, kind });
            }
        }
        let name = function.source.function_label(&function.name, function.span.start);
        LinkedStops { source: Arc::clone(&function.source), name, stops }
    }

    /// The position of the function's first statement.
    pub(super) fn first_position(&self) -> Option<u32> {
        self.stops.iter().filter(|stop| stop.kind != StopKind::Entry).map(|stop| stop.position).min()
    }

    /// Gives the generic handler to each statement at which the debugger may pause, and the idle one to the rest.
    pub(super) fn patch(&self, breakpoints: &Breakpoints, is_stepping: bool) {
        let layout = Layout::of(FormId(Opcode::Statement.info().first_form));
        for stop in &self.stops {
            let may_pause = match stop.kind {
                StopKind::Entry => false,
                StopKind::Statement => is_stepping || breakpoints.has_any_at(&self.source, stop.position),
                StopKind::Debugger => true,
            };
            stop.ip.install(if may_pause { layout.generic } else { layout.initial });
        }
    }
}
