//! `dispatch.rs`: the tables that the linker reads, and the dispatch table or switch of the selected mode.

use proc_macro2::TokenStream;
use quote::quote;

use super::super::Mode;
use super::super::expand::InstructionSet;
use super::super::fuse::{Part, Superinstruction};
use super::super::model::{MAX_OPERANDS, MAX_PARTS, Template, camel_case};
use super::{bodies, handler, ident, number};

pub fn emit(set: &InstructionSet, fused: &[Superinstruction], mode: Mode) -> TokenStream {
    let modules = set.modules.iter().map(|module| {
        let (name, file) = (ident(&module.name), format!("/handlers_{}.rs", module.name));
        quote! {
            mod #name {
                use super::*;
                include!(concat!(env!("OUT_DIR"), #file));
            }
        }
    });
    let templates = set.modules.iter().flat_map(|module| &module.templates);
    let state_functions = |template: &Template| {
        let mut lines: Vec<_> = template.states.iter().map(|state| state.body.line).collect();
        lines.dedup();
        lines.len()
    };
    let template_count = number(templates.map(|template| 1 + state_functions(template)).sum());
    let handler_count = number(set.handler_count + fused.len());
    let (states, layouts, names, caches) = (states(set), layouts(set), names(set, fused), caches(set));
    let (fusions, slow_paths) = (fusions(set, fused), slow_paths(set));
    let table = if mode == Mode::Switch { switch(set, fused) } else { table(set, fused) };
    quote! {
        #(#modules)*
        /// How many functions `vm_def/` holds, generic bodies and states together.
        pub const TEMPLATE_COUNT: usize = #template_count;
        pub const HANDLER_COUNT: usize = #handler_count;
        #states #fusions #layouts #names #caches #slow_paths #table
    }
}

fn states(set: &InstructionSet) -> TokenStream {
    let templates = set.modules.iter().flat_map(|module| &module.templates);
    let enums = templates.filter(|template| !template.states.is_empty()).map(|template| {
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

fn fusions(set: &InstructionSet, fused: &[Superinstruction]) -> TokenStream {
    let rows = fused.iter().map(|each| {
        let parts = each
            .parts
            .iter()
            .map(|part| part.handler.id)
            .chain([u16::MAX.into(); MAX_PARTS])
            .take(MAX_PARTS)
            .map(number);
        quote!([#(HandlerId(#parts)),*])
    });
    let starts = (0..=set.handler_count).map(|id| number(fused.partition_point(|each| each.parts[0].handler.id < id)));
    let forms = set.opcodes.iter().flat_map(|opcode| opcode.handlers()).map(|(form, _)| number(form.id));
    let (count, single, parts) = (number(fused.len()), number(set.handler_count), number(MAX_PARTS));
    quote! {
        /// The form of each handler that is not a superinstruction. The superinstructions are numbered after them.
        pub static HANDLER_FORMS: [u16; #single] = [#(#forms),*];
        /// The parts of each superinstruction, padded with `HandlerId::NONE`.
        pub static FUSIONS: [[HandlerId; MAX_PARTS]; #count] = [#(#rows),*];
        pub const MAX_PARTS: usize = #parts;
        /// For each handler, where those that start with it start in `FUSIONS`.
        pub static FUSION_STARTS: [u16; #single + 1] = [#(#starts),*];
    }
}

fn fused_path(fused: &Superinstruction) -> TokenStream {
    let (file, name) = (ident(&fused.module.name), ident(&fused.name));
    quote!(#file::#name)
}

fn layouts(set: &InstructionSet) -> TokenStream {
    let mut layouts = Vec::new();
    let mut state_handlers = Vec::new();
    for opcode in &set.opcodes {
        let path = handler::path(opcode);
        for form in &opcode.forms {
            let size = handler::size(opcode, form, &quote!(#path::));
            let operands = form.layout.operands.iter().copied().chain([0; MAX_OPERANDS]).take(MAX_OPERANDS).map(number);
            let (result, cache) = (number(form.layout.result), number(form.layout.fields_end));
            let generic = &form.handlers[0];
            let initial = form.handlers.iter().find(|each| each.state.is_some_and(|state| state.initial));
            let proved = form.handlers.iter().find(|each| each.is_proved()).or(initial);
            let [generic, initial, proved] = [None, initial, proved].map(|each| number(each.unwrap_or(generic).id));
            let (count, states) = (number(form.handlers.len()), number(state_handlers.len()));
            layouts.push(quote! {
                Layout {
                    size: (#size) as u8, operands: [#(#operands),*], result: #result, cache: #cache,
                    generic: HandlerId(#generic), initial: HandlerId(#initial), proved: HandlerId(#proved),
                    handler_count: #count, states: #states
                }
            });
            for state in &opcode.template.states {
                let found = form.handlers.iter().find(|each| each.state.is_some_and(|own| own.name == state.name));
                state_handlers.push(number(found.map_or(u16::MAX.into(), |each| each.id)));
            }
        }
    }
    let (form_count, state_count) = (number(layouts.len()), number(state_handlers.len()));
    quote! {
        pub static LAYOUTS: [Layout; #form_count] = [#(#layouts),*];
        /// From `Layout::states` on, the form's handler for each state of its template, or `u16::MAX` for none.
        pub static STATE_HANDLERS: [u16; #state_count] = [#(#state_handlers),*];
    }
}

/// One string and a table of offsets, which the loader does not have to relocate.
fn names(set: &InstructionSet, fused: &[Superinstruction]) -> TokenStream {
    let mut text = String::new();
    let mut starts = vec![number(0)];
    let single = set.opcodes.iter().flat_map(|opcode| opcode.handlers()).map(|(_, each)| &each.name);
    for name in single.chain(fused.iter().map(|each| &each.name)) {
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

fn caches(set: &InstructionSet) -> TokenStream {
    let arms = set.opcodes.iter().filter(|opcode| opcode.template.cache.is_some()).map(|opcode| {
        let (name, path) = (ident(&opcode.member.name), handler::path(opcode));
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
    let opcodes = set.opcodes.iter().filter(|opcode| bodies::is_slow_path(opcode));
    let (fields, paths): (Vec<_>, Vec<_>) = opcodes.map(|it| (bodies::module_name(it), handler::path(it))).unzip();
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

fn table(set: &InstructionSet, fused: &[Superinstruction]) -> TokenStream {
    let functions = set.opcodes.iter().flat_map(|opcode| {
        let path = handler::path(opcode);
        opcode.handlers().map(move |(_, each)| {
            let name = ident(&each.name);
            quote!(#path::#name)
        })
    });
    let functions = functions.chain(fused.iter().map(fused_path));
    quote! {
        static HANDLERS: [Handler; HANDLER_COUNT] = [#(#functions),*];

        /// What a linked instruction starts with: the handler's address.
        pub fn handler_word(id: HandlerId) -> u64 {
            HANDLERS[usize::from(id.0)] as usize as u64
        }
    }
}

/// Every way out of the loop is marked cold. Otherwise LLVM takes minutes to copy the jump into the arms, or does not.
fn switch(set: &InstructionSet, fused: &[Superinstruction]) -> TokenStream {
    let (mut arms, mut outside, mut words) = (Vec::new(), Vec::new(), Vec::new());
    let mut add = |is_arm, parts: &[Part], function| {
        if is_arm {
            let (arm, code) = (number(arms.len() + 1), handler::arm(parts));
            words.push(arm.clone());
            arms.push(quote!(#arm => { #code }));
        } else {
            words.push(number(outside.len() << 32));
            outside.push(function);
        }
    };
    for opcode in &set.opcodes {
        for (form, each) in opcode.handlers() {
            let (path, name) = (handler::path(opcode), ident(&each.name));
            add(each.is_arm, &[Part { opcode, form, handler: each }], quote!(#path::#name));
        }
    }
    fused.iter().for_each(|each| add(true, &each.parts, fused_path(each)));
    let outside_count = number(outside.len());
    quote! {
        static OUTSIDE: [Handler; #outside_count] = [#(#outside),*];

        /// What a linked instruction starts with: its arm, and for arm 0 an index into `OUTSIDE` in the upper half.
        pub fn handler_word(id: HandlerId) -> u64 {
            static WORDS: [u64; HANDLER_COUNT] = [#(#words),*];
            WORDS[usize::from(id.0)]
        }

        /// # Safety
        /// `ip` must be a linked instruction, and `frame` the frame that it expects.
        pub unsafe fn execute(mut ip: Ip, mut frame: Frame, mut acc: Accumulator, machine: Machine) -> Halt {
            unsafe {
                'run: loop {
                    let handler: Handler = 'arms: {
                        match ip.field::<u32>(0) {
                            0 => {
                                machine.park(ip, frame, acc);
                                *OUTSIDE.get_unchecked(ip.field::<u32>(4) as usize)
                            }
                            #(#arms)*
                            _ => std::hint::unreachable_unchecked(),
                        }
                    };
                    let step = handler(machine.vm().ip, machine.frame(), machine.vm().accumulator, machine);
                    let Some(next) = step.ip else {
                        cold_path();
                        return Halt(step.accumulator);
                    };
                    (ip, frame, acc) = (next, machine.frame(), step.accumulator);
                }
                Halt(Halt::INTERRUPTED.into())
            }
        }
    }
}
