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

pub fn stored(functions: &[Arc<Function>]) -> String {
    bodies(functions).map(|(function, body)| disassemble(function, body)).collect::<Vec<_>>().join("\n")
}

pub fn graphs(functions: &[Arc<Function>], detail: Detail) -> String {
    let listing = |(function, body)| format!("{}\n{}", heading(function, body), Graph::new(body, detail).text());
    bodies(functions).map(listing).collect::<Vec<_>>().join("\n")
}

pub fn digraph(functions: &[Arc<Function>], detail: Detail) -> String {
    let cluster = |(number, (function, body))| Graph::new(body, detail).dot(number, &heading(function, body));
    let clusters: String = bodies(functions).enumerate().map(cluster).collect();
    format!("digraph {{\n  node [shape=box, fontname=monospace];\n{clusters}}}\n")
}

/// Calls `list` with each function as it is once it is hot.
fn when_hot(vm: &Vm, functions: &[Arc<Function>], list: impl Fn(&Function, Version) -> String) -> JsResult<String> {
    let listings = functions.iter().map(|function| {
        let code = Code::new(vm, vm.realm(), Arc::clone(function));
        while code.entry().is_none() {
            code.prepare(vm)?;
        }
        Ok(code.latest().map(|version| list(function, version)).unwrap_or_default())
    });
    Ok(listings.collect::<JsResult<Vec<String>>>()?.join("\n"))
}

pub fn optimised(vm: &Vm, functions: &[Arc<Function>]) -> JsResult<String> {
    when_hot(vm, functions, |function, version| disassemble(function, version.body))
}

/// With the handler that each instruction starts with beside it.
pub fn linked(vm: &Vm, functions: &[Arc<Function>]) -> JsResult<String> {
    when_hot(vm, functions, |function, Version { body, linked }| {
        let handlers =
            (0..body.instruction_count() as u32).map(|index| linked.effective_handler(vm, linked.ip_of(index)));
        // A heading comes before the instructions, and the `try` ranges after them.
        let notes = std::iter::once(None).chain(handlers.map(Some)).chain(std::iter::repeat(None));
        let annotate = |(line, note)| match note {
            Some(handler) => format!("{line:<60} ; {}\n", handler_name(handler)),
            None => format!("{line}\n"),
        };
        disassemble(function, body).lines().zip(notes).map(annotate).collect()
    })
}
