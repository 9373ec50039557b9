//! Listings of whole programs. The functions that are given here must have been compiled.

use std::sync::Arc;

use crate::bytecode::{Body, Function, disassemble, heading};
use crate::optimizer::listing::{Detail, Graph};
use crate::runtime::prelude::*;
use crate::vm::exec::dispatch::handler_name;
use crate::vm::link::code::{Code, Version};

fn bodies(functions: &[Arc<Function>]) -> impl Iterator<Item = (&Function, &Body)> {
    functions.iter().filter_map(|function| Some((&**function, function.body.get()?)))
}

/// `listing` with each line of source before the instructions that come from it.
fn with_source(function: &Function, body: &Body, listing: &str) -> String {
    /// How many bytes of a long line are shown on each side of the instruction's place.
    const MARGIN: usize = 100;
    let source = &function.source;
    let mut lines = listing.split_inclusive('\n');
    let mut annotated = lines.next().unwrap_or_default().to_owned();
    let mut shown = 0;
    for (position, _) in body.origins().take(body.instruction_count()) {
        if let Some(position) = position.filter(|&position| source.line(position) != shown) {
            shown = source.line(position);
            let text = &source.text;
            let place = text.floor_char_boundary(position as usize);
            let before = &text[text.floor_char_boundary(place.saturating_sub(MARGIN))..place];
            let after = &text[place..text.floor_char_boundary(place + MARGIN)];
            let start = before.rsplit(['\n', '\r']).next().unwrap_or_default();
            let end = after.split(['\n', '\r']).next().unwrap_or_default();
            annotated += &format!("// {shown}: {}\n", format!("{start}{end}").trim().replace(char::is_control, " "));
        }
        annotated += lines.next().unwrap_or_default();
    }
    annotated.extend(lines);
    annotated
}

pub fn stored(functions: &[Arc<Function>]) -> String {
    bodies(functions)
        .map(|(function, body)| with_source(function, body, &disassemble(function, body)))
        .collect::<Vec<_>>()
        .join("\n")
}

pub fn graphs(functions: &[Arc<Function>], detail: Detail) -> String {
    let listing = |(function, body)| format!("{}\n{}", heading(function, body), Graph::new(body, detail).text());
    bodies(functions).map(listing).collect::<Vec<_>>().join("\n")
}

pub fn digraph(functions: &[Arc<Function>], detail: Detail) -> String {
    let mut clusters = String::new();
    for (number, (function, body)) in bodies(functions).enumerate() {
        clusters += &Graph::new(body, detail).dot(number, &heading(function, body));
    }
    format!("digraph {{\n  node [shape=box, fontname=monospace];\n{clusters}}}\n")
}

/// Calls `list` with each function as it is once it is hot.
fn when_hot(vm: &Vm, functions: &[Arc<Function>], list: impl Fn(&Function, Version) -> String) -> JsResult<String> {
    let mut listings = Vec::new();
    for function in functions {
        let code = Code::new(vm, vm.realm(), Arc::clone(function));
        while code.entry().is_none() {
            code.prepare(vm)?;
        }
        listings.push(code.latest().map(|version| list(function, version)).unwrap_or_default());
    }
    Ok(listings.join("\n"))
}

pub fn optimised(vm: &Vm, functions: &[Arc<Function>]) -> JsResult<String> {
    when_hot(vm, functions, |function, Version { body, .. }| with_source(function, body, &disassemble(function, body)))
}

/// With the handler that each instruction starts with beside it.
pub fn linked(vm: &Vm, functions: &[Arc<Function>]) -> JsResult<String> {
    when_hot(vm, functions, |function, Version { body, linked }| {
        let mut listing = String::new();
        // One line of heading comes before the instructions, and the `try` ranges come after them.
        for (number, line) in disassemble(function, body).lines().enumerate() {
            if (1..=body.instruction_count()).contains(&number) {
                let handler = linked.effective_handler(vm, linked.ip_of(number as u32 - 1));
                listing += &format!("{line:<60} ; {}\n", handler_name(handler));
            } else {
                listing += &format!("{line}\n");
            }
        }
        with_source(function, body, &listing)
    })
}
