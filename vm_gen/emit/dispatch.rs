//! `dispatch.rs`: the tables that the linker reads, and the dispatch table or switch of the selected mode.

use proc_macro2::TokenStream;
use quote::quote;

use super::super::Mode;
use super::super::expand::{Form, InstructionSet, Opcode};
use super::super::fuse::{Superinstruction, handler_names};
use super::super::model::{MAX_OPERANDS, MAX_PARTS, Template, camel_case};
use super::{ABSENT, bodies, handler, ident, number, padded, switch};

pub fn emit(set: &InstructionSet, fused: &[Superinstruction], mode: Mode) -> TokenStream {
    let modules = set.modules.iter().map(|module| {
        let name = ident(&module.name);
        let file = format!("/handlers_{}.rs", module.name);
        quote! {
            mod #name {
                use super::*;
                include!(concat!(env!("OUT_DIR"), #file));
            }
        }
    });
    let template_count = number(set.templates().map(function_count).sum());
    let handler_count = number(set.handler_count + fused.len());
    let states = state_enums(set);
    let fusions = fusion_tables(set, fused);
    let layouts = layout_tables(set);
    let names = name_table(set, fused);
    let caches = cache_tracer(set);
    let slow_paths = slow_paths(set);
    let table = if mode == Mode::Switch { switch::emit(set, fused) } else { handler_table(set, fused) };
    quote! {
        #(#modules)*
        /// How many functions `vm_def/` holds, generic bodies and states together.
        pub const TEMPLATE_COUNT: usize = #template_count;
        pub const HANDLER_COUNT: usize = #handler_count;
        #states #fusions #layouts #names #caches #slow_paths #table
    }
}

/// How many functions were written for a template: its generic body, and those of its states.
fn function_count(template: &Template) -> usize {
    // With `each` or `provable`, one function makes several states in a row.
    let mut lines: Vec<_> = template.states.iter().map(|state| state.body.line).collect();
    lines.dedup();
    1 + lines.len()
}

fn state_enums(set: &InstructionSet) -> TokenStream {
    let enums = set.templates().filter(|template| !template.states.is_empty()).map(|template| {
        let name = ident(&camel_case(&template.generic.name));
        let variants = template.states.iter().map(|state| ident(&state.name));
        quote! {
            #[derive(Clone, Copy, Debug, PartialEq, Eq)]
            pub enum #name { #(#variants),* }

            impl From<#name> for u8 {
                fn from(state: #name) -> u8 {
                    state as u8
                }
            }
        }
    });
    quote! {
        /// For each template with states, their names. An initial state may never be named.
        #[allow(dead_code)]
        pub mod states { #(#enums)* }
    }
}

fn fusion_tables(set: &InstructionSet, fused: &[Superinstruction]) -> TokenStream {
    let rows = fused.iter().map(|each| {
        let ids: Vec<_> = each.parts.iter().map(|part| part.handler.id).collect();
        let ids = padded(&ids, MAX_PARTS, ABSENT).into_iter().map(number);
        quote!([#(HandlerId(#ids)),*])
    });
    // The superinstructions are sorted by their first parts.
    let starts = (0..=set.handler_count).map(|id| number(fused.partition_point(|each| each.parts[0].handler.id < id)));
    let forms = set.handlers().map(|each| number(each.form.id));
    let fused_count = number(fused.len());
    let single_count = number(set.handler_count);
    let max_parts = number(MAX_PARTS);
    quote! {
        /// The form of each handler that is not a superinstruction. The superinstructions are numbered after them.
        pub static HANDLER_FORMS: [u16; #single_count] = [#(#forms),*];
        /// The parts of each superinstruction, padded with `HandlerId::NONE`.
        pub static FUSIONS: [[HandlerId; MAX_PARTS]; #fused_count] = [#(#rows),*];
        pub const MAX_PARTS: usize = #max_parts;
        /// For each handler, where those that start with it start in `FUSIONS`.
        pub static FUSION_STARTS: [u16; #single_count + 1] = [#(#starts),*];
    }
}

/// The `Layout` of a form, whose entries in `STATE_HANDLERS` start at `states_start`.
fn layout(opcode: &Opcode, form: &Form, states_start: usize) -> TokenStream {
    let path = bodies::module_path(opcode);
    let size = handler::size(opcode, form, &quote!(#path::));
    let operands = padded(&form.layout.operands, MAX_OPERANDS, 0).into_iter().map(number);
    let result = number(form.layout.result);
    let cache = number(form.layout.fields_end);

    // A form that lacks a proved handler uses its initial one, and one that lacks that uses its generic one.
    let generic = &form.handlers[0];
    let initial = form.handlers.iter().find(|each| each.state.is_some_and(|state| state.initial)).unwrap_or(generic);
    let proved = form.handlers.iter().find(|each| each.is_proved()).unwrap_or(initial);
    let generic = number(generic.id);
    let initial = number(initial.id);
    let proved = number(proved.id);

    let count = number(form.handlers.len());
    let states = number(states_start);
    quote! {
        Layout {
            size: (#size) as u8, operands: [#(#operands),*], result: #result, cache: #cache,
            generic: HandlerId(#generic), initial: HandlerId(#initial), proved: HandlerId(#proved),
            handler_count: #count, states: #states
        }
    }
}

fn layout_tables(set: &InstructionSet) -> TokenStream {
    let mut layouts = Vec::new();
    let mut state_handlers = Vec::new();
    for opcode in &set.opcodes {
        for form in &opcode.forms {
            layouts.push(layout(opcode, form, state_handlers.len()));
            for state in &opcode.template.states {
                let found = form.handlers.iter().find(|each| each.state.is_some_and(|own| own.name == state.name));
                state_handlers.push(number(found.map_or(ABSENT, |each| each.id)));
            }
        }
    }
    let form_count = number(layouts.len());
    let state_count = number(state_handlers.len());
    quote! {
        pub static LAYOUTS: [Layout; #form_count] = [#(#layouts),*];
        /// From `Layout::states` on, the form's handler for each state of its template, or `u16::MAX` for none.
        pub static STATE_HANDLERS: [u16; #state_count] = [#(#state_handlers),*];
    }
}

/// The names are one string and a table of offsets, which the loader need not relocate as it would a table of `&str`.
fn name_table(set: &InstructionSet, fused: &[Superinstruction]) -> TokenStream {
    let mut text = String::new();
    let mut starts = vec![number(0)];
    for name in handler_names(set, fused) {
        text += name;
        starts.push(number(text.len()));
    }
    quote! {
        pub fn handler_name(id: HandlerId) -> &'static str {
            static STARTS: [u32; HANDLER_COUNT + 1] = [#(#starts),*];
            let index = usize::from(id.0);
            &#text[STARTS[index] as usize..STARTS[index + 1] as usize]
        }
    }
}

fn cache_tracer(set: &InstructionSet) -> TokenStream {
    let arms = set.opcodes.iter().filter(|opcode| opcode.template.cache.is_some()).map(|opcode| {
        let name = ident(&opcode.member.name);
        let path = bodies::module_path(opcode);
        quote!(Opcode::#name => unsafe { ip.cache::<#path::SiteCache>(offset) }.trace(tracer),)
    });
    quote! {
        /// # Safety
        /// `ip` must be a linked `opcode` whose cache, if it has one, is at `offset`.
        pub unsafe fn trace_cache(opcode: Opcode, ip: Ip, offset: usize, tracer: &mut Tracer) {
            match opcode {
                #(#arms)*
                _ => {}
            }
        }
    }
}

fn slow_paths(set: &InstructionSet) -> TokenStream {
    let mut fields = Vec::new();
    let mut paths = Vec::new();
    for opcode in set.opcodes.iter().filter(|opcode| bodies::is_slow_path(opcode)) {
        fields.push(bodies::module_name(opcode));
        paths.push(bodies::module_path(opcode));
    }
    quote! {
        /// The generic bodies of the opcodes that have states. An engine holds one of the two tables, so that to count
        /// misses costs the others no test.
        pub struct SlowPaths { #(#fields: #paths::SlowPath),* }

        impl SlowPaths {
            pub const PLAIN: SlowPaths = SlowPaths { #(#fields: #paths::generic),* };
            pub const COUNTED: SlowPaths = SlowPaths { #(#fields: #paths::counted),* };
        }
    }
}

/// The table of tail and call dispatch, in which every handler is a function.
fn handler_table(set: &InstructionSet, fused: &[Superinstruction]) -> TokenStream {
    let mut functions: Vec<_> = set.handlers().map(handler::function_path).collect();
    for each in fused {
        let name = ident(&each.name);
        functions.push(quote!(superinstructions::#name));
    }
    quote! {
        mod superinstructions {
            use super::*;
            include!(concat!(env!("OUT_DIR"), "/superinstructions.rs"));
        }

        static HANDLERS: [Handler; HANDLER_COUNT] = [#(#functions),*];

        /// What a linked instruction starts with: the handler's address.
        pub fn handler_word(id: HandlerId) -> u64 {
            HANDLERS[usize::from(id.0)] as usize as u64
        }
    }
}
