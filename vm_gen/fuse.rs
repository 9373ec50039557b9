//! Superinstructions: matches each declared sequence of patterns against the handlers.

use super::expand::{HandlerRef, InstructionSet};
use super::model::{Kind, Module, Outcome, PatternList, ResultKind};
use super::{Error, Mode};

pub struct Superinstruction<'a> {
    /// The names of the parts, joined by `_then_`.
    pub name: String,
    pub module: &'a Module,
    /// The declaration that it comes from. If several match it, this is the first.
    pub fusion: &'a PatternList,
    pub parts: Vec<HandlerRef<'a>>,
}

/// The superinstructions that `mode` has, sorted by the ids of their parts. Their own ids follow those of the other
/// handlers, in this order.
pub fn superinstructions<'a>(set: &'a InstructionSet, mode: Mode) -> Result<Vec<Superinstruction<'a>>, Error> {
    let mut fused = Vec::new();
    for module in set.modules {
        for fusion in &module.fusions {
            for parts in matching_sequences(set, module, fusion)? {
                let names: Vec<_> = parts.iter().map(|part| part.handler.name.as_str()).collect();
                let name = names.join("_then_");
                // The switch has a superinstruction only as an arm.
                if mode != Mode::Switch || set.is_arm(&name) {
                    fused.push(Superinstruction { name, module, fusion, parts });
                }
            }
        }
    }
    fused.sort_by_key(|each| each.parts.iter().map(|part| part.handler.id).collect::<Vec<_>>());
    fused.dedup_by(|later, earlier| later.name == earlier.name);
    Ok(fused)
}

/// The name of every handler, superinstructions included, in the order of their ids.
pub fn handler_names<'a>(set: &'a InstructionSet, fused: &'a [Superinstruction]) -> Vec<&'a str> {
    let mut names: Vec<_> = set.handlers().map(|each| each.handler.name.as_str()).collect();
    names.extend(fused.iter().map(|each| each.name.as_str()));
    names
}

/// Every sequence of handlers that matches the patterns of `fusion` and can occur in a verified body.
fn matching_sequences<'a>(
    set: &'a InstructionSet,
    module: &Module,
    fusion: &PatternList,
) -> Result<Vec<Vec<HandlerRef<'a>>>, Error> {
    const NOUN: &str = "handler that can come there";
    let mut sequences = vec![Vec::new()];
    for (place, pattern) in fusion.patterns.iter().enumerate() {
        let candidates: Vec<_> = set.handlers().filter(|each| pattern.matches(&each.handler.name)).collect();
        sequences = extend_sequences(&sequences, &candidates);
        if sequences.is_empty() {
            return Err(module.error(pattern.line, format!("`{}` matches no {NOUN}", pattern.text)));
        }
        let is_last = place + 1 == fusion.patterns.len();
        for sequence in &sequences {
            if !is_last && !falls_through(sequence[place]) {
                let name = &sequence[place].handler.name;
                let cause = format!("`{name}` does not fall through, so it can only come last");
                return Err(module.error(pattern.line, cause));
            }
        }
    }
    // An alternative counts as used only if it is in a whole sequence, since perhaps no later part can follow it.
    for (place, pattern) in fusion.patterns.iter().enumerate() {
        let names: Vec<_> = sequences.iter().map(|sequence| sequence[place].handler.name.as_str()).collect();
        pattern.check_against(&names, NOUN).map_err(|cause| module.error(pattern.line, cause))?;
    }
    Ok(sequences)
}

/// Each of `sequences`, followed by each of the `candidates` that can come after it.
fn extend_sequences<'a>(sequences: &[Vec<HandlerRef<'a>>], candidates: &[HandlerRef<'a>]) -> Vec<Vec<HandlerRef<'a>>> {
    let mut longer = Vec::new();
    for prefix in sequences {
        for &next in candidates {
            if prefix.last().is_none_or(|&last| can_follow(last, next)) {
                let mut sequence = prefix.clone();
                sequence.push(next);
                longer.push(sequence);
            }
        }
    }
    longer
}

/// Whether the code of another handler can be placed after that of `part`.
fn falls_through(part: HandlerRef) -> bool {
    let template = part.opcode.template;
    let body = match part.handler.state {
        Some(state) => &state.body,
        None if template.rules.inline => &template.generic,
        // A generic body that is called may send control anywhere.
        None => return false,
    };
    matches!(body.outcome, Outcome::Unit | Outcome::Value | Outcome::Bool | Outcome::Stored)
}

/// Whether `next` can come straight after `first`, given what each does with the accumulator.
fn can_follow(first: HandlerRef, next: HandlerRef) -> bool {
    let reads_accumulator = next.form.kinds.contains(&Kind::Acc);
    match first.form.result {
        // A result that goes to a register is left in the accumulator too.
        ResultKind::Reg => true,
        ResultKind::Acc => reads_accumulator,
        _ => !reads_accumulator,
    }
}
