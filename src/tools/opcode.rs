//! An opcode's entry in the generated tables, as text.

use std::fmt::Debug;

use crate::bytecode::Opcode;
use crate::bytecode::meta::Kind;
use crate::vm::exec::dispatch::{HandlerId, Layout, handler_name};

pub fn describe(opcode: Opcode) -> String {
    let info = opcode.info();
    let mut lines = vec![format!("{} ({})\n\n{}\n", info.name, info.origin, info.doc)];
    lines.extend(info.operands.iter().map(|operand| match operand.kinds {
        [Kind::Any] => format!("operand {}: {:?}", operand.name, operand.role),
        kinds => format!("operand {}: {:?} ({})", operand.name, operand.role, listed(kinds)),
    }));
    lines.push(format!("result: {}", listed(info.results)));
    let effects: Vec<_> = info.effects.iter_names().map(|(name, _)| name.to_lowercase().replace('_', " ")).collect();
    if !effects.is_empty() {
        lines.push(format!("effects: {}", effects.join(", ")));
    }
    let handlers = Layout::all_of(opcode).flat_map(|layout| (layout.generic.0..).take(layout.handler_count.into()));
    let handlers: Vec<_> = handlers.map(|id| format!("  {}", handler_name(HandlerId(id)))).collect();
    lines.push(format!("variants: {}", handlers.len()));
    lines.extend(handlers);
    lines.join("\n") + "\n"
}

fn listed(items: &[impl Debug]) -> String {
    items.iter().map(|item| format!("{item:?}")).collect::<Vec<_>>().join(", ")
}
