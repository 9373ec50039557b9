//! `opcodes.md`: the opcode reference, from the templates' doc comments.

use super::super::expand::{InstructionSet, Opcode};
use super::super::fuse::Superinstruction;
use super::super::model::{Kind, ResultKind};
use super::opcodes;

pub fn emit(set: &InstructionSet, fused: &[Superinstruction]) -> String {
    let handler_count = set.handler_count + fused.len();
    let totals = format!("{} opcodes, {} forms, {handler_count} handlers.", set.opcodes.len(), set.form_count);
    let mut lines = vec!["# Opcode reference".to_owned(), totals];
    for module in set.modules {
        lines.push(format!("## {}", module.name));
        lines.extend(set.opcodes.iter().filter(|opcode| opcode.module.name == module.name).map(entry));
        for fusion in &module.fusions {
            let count = fused.iter().filter(|each| each.origin == module.origin(fusion.line)).count();
            let patterns: Vec<_> = fusion.patterns.iter().map(|pattern| pattern.text.as_str()).collect();
            lines.push(format!("- `{}`: {} ({count} handlers)", patterns.join("`, `"), fusion.doc));
        }
    }
    lines.join("\n\n") + "\n"
}

fn entry(opcode: &Opcode) -> String {
    let template = opcode.template;
    let mut lines = vec![format!("### {}\n\n{}\n", opcode.member.name, template.generic.doc)];
    for operand in &template.operands {
        let mut line = format!("- Operand `{}`: {:?}", operand.name, operand.role);
        if operand.kinds != [Kind::Any] {
            let labels: Vec<_> = operand.kinds.iter().map(|kind| kind.label()).collect();
            line += &format!(" ({})", labels.join(", "));
        }
        lines.push(line);
    }
    if template.results != [ResultKind::None] {
        let results: Vec<_> = template.results.iter().map(|result| format!("{result:?}")).collect();
        lines.push(format!("- Result: {}", results.join(", ")));
    }
    let effects = opcodes::effects(template);
    if !effects.is_empty() {
        lines.push(format!("- Effects: {}", effects.join(", ").to_lowercase().replace('_', " ")));
    }
    lines.extend(opcode.states().map(|state| format!("- State `{}`: {}", state.name, state.body.doc)));
    lines.push(format!("- Handlers: {}, from `{}`", opcode.handlers().count(), opcode.origin(&template.generic)));
    lines.join("\n")
}
