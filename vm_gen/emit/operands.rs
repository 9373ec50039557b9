//! The code with which a handler gets the arguments of its body, out of the instruction and the machine's state.

use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use syn::Type;

use super::super::expand::HandlerRef;
use super::super::layout::{REGISTER, WORD};
use super::super::model::{Body, Input, Kind, Parameter, ResultKind, Role};
use super::number;

/// A `let` for each operand that `body` takes, under the name of its parameter.
pub fn bindings(part: HandlerRef, body: &Body) -> TokenStream {
    let mut plain = TokenStream::new();
    let mut window = TokenStream::new();
    for parameter in &body.parameters {
        let Input::Operand(index) = parameter.input else { continue };
        let name = &parameter.name;
        let value = operand(part, index, parameter.written.as_ref());
        let proof = part.handler.is_proved().then(|| quote!(assume_int(#name);));
        let binding = quote!(let #name = #value; #proof);
        match part.opcode.template.operands[index].role {
            Role::Args => window.extend(binding),
            _ => plain.extend(binding),
        }
    }
    // The callee's frame is filled last, since until then its slots may hold other operands.
    quote!(#plain #window)
}

/// What the handler passes for `parameter`, once the [`bindings`] are in scope.
pub fn argument(part: HandlerRef, parameter: &Parameter) -> TokenStream {
    let form = part.form;
    match parameter.input {
        Input::Vm => quote!(machine.vm()),
        Input::Frame => quote!(frame),
        Input::Accumulator => quote!(acc),
        Input::Site => {
            let id = number(form.id);
            quote!(Site::new(ip, #id))
        }
        Input::Resume => {
            let at = number(form.layout.result);
            let dst = if form.result == ResultKind::Reg { quote!(ip.field(#at)) } else { quote!(0) };
            quote!(Resume::new(next, #dst))
        }
        Input::Cache => {
            let at = number(form.layout.fields_end);
            quote!(ip.cache(#at))
        }
        Input::Operand(_) => parameter.name.to_token_stream(),
    }
}

/// Decodes the operand at `index`. `written` is the type that a state has given its parameter.
fn operand(part: HandlerRef, index: usize, written: Option<&Type>) -> TokenStream {
    let offset = part.form.layout.operands[index];
    let at = number(offset);
    let kind = part.form.kinds[index];
    let value = match (part.opcode.template.operands[index].role, kind) {
        (Role::Args, _) => return call_arguments(offset, kind, written),
        (_, Kind::Reg) => quote!(ip.register(#at, frame)),
        (_, Kind::Acc) => quote!(acc.get()),
        (_, Kind::Imm) => quote!(Value::int(ip.field(#at))),
        (_, Kind::Ctx) => quote!(ip.context_slot(#at, frame)),
        (_, Kind::Undefined) => quote!(Value::UNDEFINED),
        (_, Kind::Exactly(value)) => number(value.into()).into_token_stream(),
        (Role::Target, _) => quote!(ip.target(#at)),
        (Role::Regs | Role::RegsOut | Role::RegsInOut, _) => quote!(ip.registers(#at, frame)),
        _ => quote!(ip.field(#at)),
    };
    // These types tell a state, at compile time, whether the operand was left out, or is an immediate.
    let written = written.to_token_stream().to_string();
    let is_immediate = kind == Kind::Imm;
    match written.split_whitespace().next() {
        Some("Option") if kind == Kind::Undefined => quote!(None),
        Some("Option") => quote!(Some(#value)),
        Some("Numeric") => quote!(Numeric { value: #value, is_immediate: #is_immediate }),
        _ => value,
    }
}

/// The callee's frame with the arguments in it; or, for a state that takes an array, the arguments alone.
fn call_arguments(offset: usize, kind: Kind, written: Option<&Type>) -> TokenStream {
    let at = number(offset);
    let wants_array = matches!(written, Some(Type::Array(_)));
    match kind {
        Kind::Copied(count) => {
            let sources = (0..usize::from(count)).map(|index| number(offset + WORD + REGISTER * index));
            let values = quote!([#(ip.register(#sources, frame)),*]);
            if wants_array { values } else { quote!(ip.fill_window(#at, frame, next, #values)) }
        }
        _ if wants_array => quote!(ip.placed_arguments(#at, frame)),
        _ => quote!(ip.open_window(#at, frame, next)),
    }
}
