//! Listings of whole programs. The functions that are given here must have been compiled.

use std::sync::Arc;

use crate::bytecode::{Function, disassemble};
use crate::runtime::prelude::*;
use crate::vm::code::Code;
use crate::vm::dispatch::handler_name;

fn listing(function: &Function) -> String {
    function.body.get().map(|body| disassemble(function, body)).unwrap_or_default()
}

pub fn stored(functions: &[Arc<Function>]) -> String {
    functions.iter().map(|function| listing(function)).collect::<Vec<_>>().join("\n")
}

/// The stored listing, with the handler that each instruction starts with beside it.
pub fn linked(vm: &Vm, functions: &[Arc<Function>]) -> JsResult<String> {
    let listings = functions.iter().map(|function| {
        let code = Code::new(vm, vm.realm(), Arc::clone(function));
        code.prepare(vm)?;
        let count = function.body.get().map_or(0, |body| body.instruction_count() as u32);
        let handlers = (0..count)
            .map(|index| code.linked().map(|linked| handler_name(linked.effective_handler(vm, linked.ip_of(index)))));
        // A heading comes before the instructions, and the `try` ranges after them.
        let notes = std::iter::once(None).chain(handlers).chain(std::iter::repeat(None));
        let annotate = |(line, note)| match note {
            Some(handler) => format!("{line:<60} ; {handler}\n"),
            None => format!("{line}\n"),
        };
        Ok(listing(function).lines().zip(notes).map(annotate).collect())
    });
    Ok(listings.collect::<JsResult<Vec<String>>>()?.join("\n"))
}
