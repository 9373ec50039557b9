//! `handlers_FILE.rs`: for each opcode a module with its bodies, as ordinary functions, and its handlers.
//!
//! A state's body is inlined into its handlers. A generic body is compiled once, and its handlers call it.

use proc_macro2::{Group, TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::Ident;

use super::super::Mode;
use super::super::expand::{HandlerRef, InstructionSet, Opcode};
use super::super::model::{Body, Input, Module, Outcome, Parameter, Role, State, Template, camel_case, snake_case};
use super::{handler, ident};

pub fn emit(set: &InstructionSet, module: &Module, mode: Mode) -> TokenStream {
    let imports = &module.imports;
    let opcodes = set.opcodes.iter().filter(|opcode| opcode.module.name == module.name);
    let modules = opcodes.map(|opcode| opcode_module(opcode, mode));
    quote!(#(#imports)* #(#modules)*)
}

/// The name of the module that holds an opcode's code. The suffix keeps it apart from the file's imports.
pub fn module_name(opcode: &Opcode) -> Ident {
    ident(&format!("{}_op", snake_case(&opcode.member.name)))
}

/// The path from `dispatch.rs` to the module that holds an opcode's code.
pub fn module_path(opcode: &Opcode) -> TokenStream {
    let file = ident(&opcode.module.name);
    let module = module_name(opcode);
    quote!(#file::#module)
}

/// The name of the function that holds the body of `state`, or else the generic body.
pub fn function_name(state: Option<&State>) -> Ident {
    match state {
        Some(state) => ident(&format!("{}_state", snake_case(&state.name))),
        None => ident("generic"),
    }
}

/// Whether the generic body is what the opcode's states fall back to. Handlers then call it through `SlowPaths`.
pub fn is_slow_path(opcode: &Opcode) -> bool {
    let Template { states, rules, generic, .. } = opcode.template;
    !states.is_empty() && !rules.inline && generic.parameters.iter().any(|parameter| parameter.input == Input::Vm)
}

fn opcode_module(opcode: &Opcode, mode: Mode) -> TokenStream {
    let template = opcode.template;
    let name = module_name(opcode);
    let mut aliases = TokenStream::new();
    if template.is_family {
        let operator = ident(&opcode.member.name);
        aliases.extend(quote!(type OP = operators::#operator;));
    }
    if !template.states.is_empty() {
        let states = ident(&camel_case(&template.generic.name));
        aliases.extend(quote!(#[allow(unused_imports)] use states::#states as State;));
    }
    if let Some(cache) = &template.cache {
        aliases.extend(quote!(pub type SiteCache = #cache;));
    }

    let generic = if template.rules.inline { inlined(opcode, None) } else { outlined(opcode) };
    let states = opcode.states().map(|state| inlined(opcode, Some(state)));
    let is_function = |each: &HandlerRef| !each.handler.is_arm;
    let handlers = opcode.handlers().filter(is_function).map(|each| handler::function(each, mode));
    quote! {
        pub mod #name {
            use super::*;
            #aliases
            #generic
            #(#states)*
            #(#handlers)*
        }
    }
}

/// The body of `state`, or else an `inline` generic body, as a function that is inlined into its handlers.
fn inlined(opcode: &Opcode, state: Option<&State>) -> TokenStream {
    let body = state.map_or(&opcode.template.generic, |state| &state.body);
    let name = function_name(state);
    let origin = format!(" {}", opcode.origin(body));
    let parameters = body.parameters.iter().map(|parameter| declaration(opcode.template, parameter));
    let returned = return_clause(body, quote!(Option));
    let mut block = body.block.to_token_stream();
    if let Some(each) = state.and_then(|state| state.each.as_ref()) {
        block = replace_each(block, each);
    }
    quote! {
        #[doc = #origin]
        #[inline(always)]
        pub fn #name(#(#parameters),*) #returned #block
    }
}

/// The generic body, wrapped so that its outcome, or its exception, comes back as a `Flow` in two registers.
fn outlined(opcode: &Opcode) -> TokenStream {
    let template = opcode.template;
    let Body { parameters, block, fallible, .. } = &template.generic;
    let origin = format!(" {}", opcode.origin(&template.generic));
    let declarations: Vec<_> = parameters.iter().map(|parameter| declaration(template, parameter)).collect();
    let names: Vec<_> = parameters.iter().map(|parameter| &parameter.name).collect();
    // An engine that is counting misses calls `counted` in place of `generic`.
    let counted = is_slow_path(opcode).then(|| {
        quote! {
            pub type SlowPath = fn(#(#declarations),*) -> Flow;

            pub fn counted(#(#declarations),*) -> Flow {
                vm.count_miss();
                generic(#(#names),*)
            }
        }
    });
    let returned = return_clause(&template.generic, quote!(JsResult));
    let finish = if *fallible { quote!(vm.settle(outcome)) } else { quote!(outcome.into()) };
    quote! {
        #[doc = #origin]
        #[inline(never)]
        pub fn generic(#(#declarations),*) -> Flow {
            #[inline(always)]
            fn body(#(#declarations),*) #returned #block
            let outcome = body(#(#names),*);
            #finish
        }
        #counted
    }
}

/// A parameter as the generated function declares it.
fn declaration(template: &Template, parameter: &Parameter) -> TokenStream {
    let name = &parameter.name;
    if let Some(written) = &parameter.written {
        return quote!(#name: #written);
    }
    let implied = match parameter.input {
        Input::Vm => quote!(&mut Vm),
        Input::Frame => quote!(Frame),
        Input::Site => quote!(Site),
        Input::Resume => quote!(Resume),
        Input::Accumulator => quote!(Accumulator),
        Input::Cache => quote!(&SiteCache),
        Input::Operand(index) => match template.operands[index].role {
            Role::In => quote!(Value),
            Role::Num | Role::Live => quote!(u32),
            Role::Flag => quote!(bool),
            Role::Name => quote!(Key),
            Role::Literal => quote!(&Constant),
            Role::Func => quote!(Gc<Code>),
            Role::Target => quote!(Ip),
            Role::Regs => quote!(&[Value]),
            Role::RegsOut | Role::RegsInOut => quote!(&mut [Value]),
            Role::Args => quote!(Window),
        },
    };
    quote!(#name: #implied)
}

/// The `-> Type` of a body's function. If the body is fallible, the type is inside `wrapper`.
fn return_clause(body: &Body, wrapper: TokenStream) -> TokenStream {
    let returned = return_type(body.outcome);
    if body.fallible {
        quote!(-> #wrapper<#returned>)
    } else if body.outcome == Outcome::Unit {
        quote!()
    } else {
        quote!(-> #returned)
    }
}

fn return_type(outcome: Outcome) -> TokenStream {
    match outcome {
        Outcome::Unit => quote!(()),
        Outcome::Value => quote!(Value),
        Outcome::Bool => quote!(bool),
        Outcome::Stored => quote!(Stored),
        Outcome::Ip => quote!(Ip),
        Outcome::Transfer => quote!(Transfer),
        Outcome::Flow => quote!(Flow),
        Outcome::Halt => quote!(Halt),
    }
}

/// `tokens`, with `each` in place of every `EACH`.
fn replace_each(tokens: TokenStream, each: &Ident) -> TokenStream {
    let replace = |token| match token {
        TokenTree::Ident(name) if name == "EACH" => TokenTree::Ident(each.clone()),
        TokenTree::Group(group) => Group::new(group.delimiter(), replace_each(group.stream(), each)).into(),
        other => other,
    };
    tokens.into_iter().map(replace).collect()
}
