//! `opcodes.rs`: the opcode enum, its metadata, the selector's table, the name lookup and typed constructors.

use proc_macro2::TokenStream;
use quote::quote;

use super::super::expand::{Form, InstructionSet, Opcode};
use super::super::model::{Input, Kind, MAX_OPERANDS, Outcome, ResultKind, Role, Template, snake_case};
use super::{ABSENT, ident, number, padded, variant};

pub fn emit(set: &InstructionSet) -> TokenStream {
    let names: Vec<_> = set.opcodes.iter().map(|opcode| ident(&opcode.member.name)).collect();
    let docs = set.opcodes.iter().map(|opcode| format!(" {}", opcode.template.generic.doc));
    let opcode_count = number(names.len());
    let form_count = number(set.form_count);

    let mut infos = Vec::new();
    let mut forms = Vec::new();
    let mut selector = Vec::new();
    for opcode in &set.opcodes {
        infos.push(opcode_info(opcode, selector.len()));
        forms.extend(opcode.forms.iter().map(|form| form_info(opcode, form)));
        selector.extend(opcode.selector.iter().map(|form| number(form.unwrap_or(ABSENT))));
    }
    let selector_size = number(selector.len());
    let by_name = map_by_name(set);
    let constructors = set.opcodes.iter().map(constructor);

    let fingerprint = fingerprint(set);

    quote! {
        /// A hash of every opcode's name, documentation and forms, on which stored code depends.
        const OPCODES_FINGERPRINT: u64 = #fingerprint;

        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[repr(u8)]
        pub enum Opcode {
            #(#[doc = #docs] #names),*
        }

        impl Opcode {
            /// Every opcode, at the index of its number.
            pub const ALL: [Opcode; #opcode_count] = [#(Opcode::#names),*];

            pub fn from_name(name: &str) -> Option<Opcode> {
                static BY_NAME: phf::Map<&str, Opcode> = #by_name;
                BY_NAME.get(name).copied()
            }
        }

        static OPCODES: [meta::OpcodeInfo; #opcode_count] = [#(#infos),*];
        static FORMS: [meta::Form; #form_count] = [#(#forms),*];
        static SELECTOR: [u16; #selector_size] = [#(#selector),*];

        // Members of a family are often built through `Instr::new`, and some opcodes only by the linker.
        #[allow(dead_code, clippy::should_implement_trait)]
        impl Instr {
            #(#constructors)*
        }
    }
}

/// A perfect hash map from the name of each opcode to the opcode.
fn map_by_name(set: &InstructionSet) -> TokenStream {
    let mut map = phf_codegen::Map::new();
    for opcode in &set.opcodes {
        map.entry(opcode.member.name.as_str(), format!("Opcode::{}", opcode.member.name));
    }
    map.build().to_string().parse().expect("phf writes Rust")
}

/// A hash of all that stored code depends on. It is FNV-1a, since the standard library's hash may change between
/// compilers.
fn fingerprint(set: &InstructionSet) -> u64 {
    const OFFSET_BASIS: u64 = 0xcbf2_9ce4_8422_2325;
    const PRIME: u64 = 0x100_0000_01b3;
    let mut hash = OFFSET_BASIS;
    for opcode in &set.opcodes {
        let roles: Vec<_> = opcode.template.operands.iter().map(|operand| operand.role).collect();
        let forms: Vec<_> = opcode.forms.iter().map(|form| (&form.kinds, form.result)).collect();
        let description = format!("{} {} {roles:?} {forms:?}", opcode.member.name, opcode.template.generic.doc);
        for byte in description.bytes() {
            hash = (hash ^ u64::from(byte)).wrapping_mul(PRIME);
        }
    }
    hash
}

fn form_info(opcode: &Opcode, form: &Form) -> TokenStream {
    let name = ident(&opcode.member.name);
    let kinds = padded(&form.kinds, MAX_OPERANDS, Kind::Any).into_iter().map(variant);
    let result = variant(form.result);
    quote!(meta::Form { opcode: Opcode::#name, kinds: [#(meta::Kind::#kinds),*], result: meta::ResultKind::#result })
}

/// `selector_start` is where the opcode's rows start in the selector's table.
fn opcode_info(opcode: &Opcode, selector_start: usize) -> TokenStream {
    let template = opcode.template;
    let name = &opcode.member.name;
    let doc = &template.generic.doc;
    let origin = opcode.origin(&template.generic);
    let operands = template.operands.iter().map(|operand| {
        let name = operand.name.to_string();
        let role = variant(operand.role);
        let kinds = operand.kinds.iter().map(variant);
        quote!(meta::OperandInfo { name: #name, role: meta::Role::#role, kinds: &[#(meta::Kind::#kinds),*] })
    });
    let results = template.results.iter().map(variant);
    let effects = effects(template).into_iter().map(ident);
    let mirror = match opcode.member.mirror.as_deref().map(ident) {
        Some(mirror) => quote!(Some(Opcode::#mirror)),
        None => quote!(None),
    };
    let gives = match template.generic.outcome {
        _ if !template.rules.gives.is_empty() => types(&template.rules.gives),
        Outcome::Bool => quote!(meta::Types::BOOLEAN),
        _ => quote!(meta::Types::VALUE),
    };
    let passes = types(&template.rules.passes);
    let provable = opcode.member.provable;
    let first_form = number(opcode.forms[0].id);
    let form_count = number(opcode.forms.len());
    let selector = number(selector_start);
    quote! {
        meta::OpcodeInfo {
            name: #name,
            doc: #doc,
            origin: #origin,
            operands: &[#(#operands),*],
            results: &[#(meta::ResultKind::#results),*],
            effects: meta::Effects::empty()#(.union(meta::Effects::#effects))*,
            gives: #gives,
            passes: #passes,
            provable: #provable,
            mirror: #mirror,
            first_form: #first_form,
            form_count: #form_count,
            selector: #selector,
        }
    }
}

/// The union of the `meta::Types` with these names.
fn types(names: &[String]) -> TokenStream {
    let names = names.iter().map(|name| ident(&name.to_uppercase()));
    quote!(meta::Types::empty()#(.union(meta::Types::#names))*)
}

/// The names of the template's `meta::Effects`. Where they can, they follow from its signature, so that they cannot
/// disagree with its body.
pub fn effects(template: &Template) -> Vec<&'static str> {
    let body = &template.generic;
    let has_target = template.operands.iter().any(|operand| operand.role == Role::Target);
    let only_operands = body.parameters.iter().all(|parameter| matches!(parameter.input, Input::Operand(_)));
    let gives_value = matches!(body.outcome, Outcome::Value | Outcome::Bool);
    let conditions = [
        ("MAY_THROW", body.fallible),
        ("MAY_CALL", body.fallible || body.outcome == Outcome::Flow),
        ("JUMPS", has_target || body.outcome == Outcome::Ip),
        ("ENDS_BLOCK", template.rules.ends_block),
        ("PURE", template.rules.pure || (only_operands && gives_value)),
        ("NUMERIC", template.rules.numeric),
    ];
    let mut effects = Vec::new();
    for (name, applies) in conditions {
        if applies {
            effects.push(name);
        }
    }
    effects
}

/// The function of `Instr` that makes an instruction with this opcode, such as `Instr::get_property`.
fn constructor(opcode: &Opcode) -> TokenStream {
    let name = ident(&opcode.member.name);
    let function = ident(&snake_case(&opcode.member.name));
    let mut parameters = Vec::new();
    let mut dst = quote!(Dst::None);
    if opcode.template.results != [ResultKind::None] {
        parameters.push(quote!(dst: impl Into<Dst>));
        dst = quote!(dst.into());
    }
    let mut operands = Vec::new();
    for operand in &opcode.template.operands {
        let name = &operand.name;
        let (parameter_type, variant) = match operand.role {
            Role::In => (quote!(impl Into<Src>), quote!(Src(#name.into()))),
            Role::Num | Role::Live => (quote!(u32), quote!(Num(#name))),
            Role::Flag => (quote!(bool), quote!(Num(#name.into()))),
            Role::Name | Role::Literal => (quote!(ConstId), quote!(Const(#name))),
            Role::Func => (quote!(FunctionId), quote!(Function(#name))),
            Role::Target => (quote!(Label), quote!(Target(#name))),
            Role::Regs | Role::RegsOut | Role::RegsInOut => (quote!(Regs), quote!(Regs(#name))),
            Role::Args => (quote!(Args), quote!(Args(#name))),
        };
        parameters.push(quote!(#name: #parameter_type));
        operands.push(quote!(Operand::#variant));
    }
    quote! {
        pub fn #function(#(#parameters),*) -> Instr {
            Instr::new(Opcode::#name, #dst, &[#(#operands),*])
        }
    }
}
