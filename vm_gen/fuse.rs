//! Superinstructions: those that are declared as sequences of patterns, and those that the profile calls for.

use std::collections::BTreeMap;

use super::expand::{HandlerRef, InstructionSet};
use super::model::{Kind, Module, Outcome, PatternList, ResultKind};
use super::profile::{self, Path};
use super::{Error, Mode, choose};

/// How many there are in all. Each takes time to build, and room in the processor's caches.
const BUDGET: usize = 1500;
/// The switch has a superinstruction only as an arm, and only if the profile calls for it.
const SWITCH_BUDGET: usize = 160;

pub struct Superinstruction<'a> {
    /// The names of the parts, joined by `_then_`.
    pub name: String,
    /// The first declaration that matches it, or else the profile.
    pub origin: String,
    pub parts: Vec<HandlerRef<'a>>,
}

/// The superinstructions that `mode` has, sorted by the ids of their parts. Their own ids follow those of the other
/// handlers, in this order.
pub fn superinstructions<'a>(
    set: &'a InstructionSet,
    profile: &[Path],
    mode: Mode,
) -> Result<Vec<Superinstruction<'a>>, Error> {
    let handlers: Vec<_> = set.handlers().collect();
    let mut declared = declared(set)?;
    if mode == Mode::Switch {
        declared.clear();
    }
    let can_fuse = |ids: &[usize]| {
        let can_join =
            |pair: &[usize]| falls_through(handlers[pair[0]]) && can_follow(handlers[pair[0]], handlers[pair[1]]);
        ids.windows(2).all(can_join) && (mode != Mode::Switch || ids.iter().all(|&id| handlers[id].handler.is_arm))
    };
    let mut chosen = declared.keys().map(Vec::as_slice).collect();
    choose::add_best(&mut chosen, profile, if mode == Mode::Switch { SWITCH_BUDGET } else { BUDGET }, can_fuse);

    let join = |ids: &[usize]| {
        let parts: Vec<_> = ids.iter().map(|&id| handlers[id]).collect();
        let names: Vec<_> = parts.iter().map(|part| part.handler.name.as_str()).collect();
        let origin = declared.get(ids).cloned().unwrap_or_else(|| format!("vm_def/{}", profile::FILE_NAME));
        Superinstruction { name: names.join("_then_"), origin, parts }
    };
    Ok(chosen.into_iter().map(join).collect())
}

/// The ids of the parts of each declared superinstruction, and where it is first declared.
fn declared(set: &InstructionSet) -> Result<BTreeMap<Vec<usize>, String>, Error> {
    let mut origins = BTreeMap::new();
    for module in set.modules {
        for fusion in &module.fusions {
            for parts in matching_sequences(set, module, fusion)? {
                let ids = parts.iter().map(|part| part.handler.id).collect();
                origins.entry(ids).or_insert_with(|| module.origin(fusion.line));
            }
        }
    }
    Ok(origins)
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
