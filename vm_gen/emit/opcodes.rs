//! `opcodes.rs`: the opcode enum, its metadata, the selector's table, the name lookup and typed constructors.

use proc_macro2::TokenStream;
use quote::quote;

use super::super::expand::{InstructionSet, Opcode};
use super::super::model::{Input, Kind, MAX_OPERANDS, Outcome, ResultKind, Role, Template, snake_case};
use super::{ident, number, variant};

pub fn emit(set: &InstructionSet) -> TokenStream {
    let names: Vec<_> = set.opcodes.iter().map(|opcode| ident(&opcode.member.name)).collect();
    let docs = set.opcodes.iter().map(|opcode| format!(" {}", opcode.template.generic.doc));
    let (opcode_count, form_count) = (number(names.len()), number(set.form_count));

    let mut selector = Vec::new();
    let mut infos = Vec::new();
    for opcode in &set.opcodes {
        infos.push(info(opcode, selector.len()));
        selector.extend(opcode.selector.iter().map(|form| number(form.unwrap_or(u16::MAX.into()))));
    }
    let selector_size = number(selector.len());
    let forms = set.opcodes.iter().zip(&names).flat_map(|(opcode, name)| {
        opcode.forms.iter().map(move |form| {
            let kinds = form.kinds.iter().chain([Kind::Any].iter().cycle()).take(MAX_OPERANDS).map(variant);
            let result = variant(form.result);
            quote!(meta::Form { opcode: Opcode::#name, kinds: [#(meta::Kind::#kinds),*], result: meta::ResultKind::#result })
        })
    });

    let mut by_name = phf_codegen::Map::new();
    for opcode in &set.opcodes {
        by_name.entry(opcode.member.name.as_str(), format!("Opcode::{}", opcode.member.name));
    }
    let by_name: TokenStream = by_name.build().to_string().parse().expect("phf writes Rust");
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

/// FNV-1a, as the standard library's hash may change between compilers.
fn fingerprint(set: &InstructionSet) -> u64 {
    let describe = |opcode: &Opcode| {
        let roles: Vec<_> = opcode.template.operands.iter().map(|operand| operand.role).collect();
        let forms: Vec<_> = opcode.forms.iter().map(|form| (&form.kinds, form.result)).collect();
        format!("{} {} {roles:?} {forms:?}", opcode.member.name, opcode.template.generic.doc).into_bytes()
    };
    let step = |hash: u64, byte| (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3);
    set.opcodes.iter().flat_map(describe).fold(0xcbf2_9ce4_8422_2325, step)
}

fn info(opcode: &Opcode, selector: usize) -> TokenStream {
    let template = opcode.template;
    let (name, doc, origin) = (&opcode.member.name, &template.generic.doc, opcode.origin(&template.generic));
    let operands = template.operands.iter().map(|operand| {
        let (name, role, kinds) = (operand.name.to_string(), variant(operand.role), operand.kinds.iter().map(variant));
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
    let (passes, provable) = (types(&template.rules.passes), opcode.member.provable);
    let (first_form, form_count, selector) = (number(opcode.forms[0].id), number(opcode.forms.len()), number(selector));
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

fn types(names: &[String]) -> TokenStream {
    let names = names.iter().map(|name| ident(&name.to_uppercase()));
    quote!(meta::Types::empty()#(.union(meta::Types::#names))*)
}

/// The effects follow from the template's signature where they can, so that they cannot disagree with its body.
pub fn effects(template: &Template) -> Vec<&'static str> {
    let body = &template.generic;
    let has_target = template.operands.iter().any(|operand| operand.role == Role::Target);
    let only_operands = body.parameters.iter().all(|parameter| matches!(parameter.input, Input::Operand(_)));
    [
        ("MAY_THROW", body.fallible),
        ("MAY_CALL", body.fallible || body.outcome == Outcome::Flow),
        ("JUMPS", has_target || body.outcome == Outcome::Ip),
        ("ENDS_BLOCK", template.rules.ends_block),
        ("PURE", template.rules.pure || (only_operands && matches!(body.outcome, Outcome::Value | Outcome::Bool))),
        ("NUMERIC", template.rules.numeric),
    ]
    .into_iter()
    .filter_map(|(name, applies)| applies.then_some(name))
    .collect()
}

fn constructor(opcode: &Opcode) -> TokenStream {
    let name = ident(&opcode.member.name);
    let function = ident(&snake_case(&opcode.member.name));
    let (mut parameters, dst) = match opcode.template.results[..] {
        [ResultKind::None] => (Vec::new(), quote!(Dst::None)),
        _ => (vec![quote!(dst: impl Into<Dst>)], quote!(dst.into())),
    };
    let mut operands = Vec::new();
    for operand in &opcode.template.operands {
        let name = &operand.name;
        let (given, wrapped) = match operand.role {
            Role::In => (quote!(impl Into<Src>), quote!(Src(#name.into()))),
            Role::Num | Role::Live => (quote!(u32), quote!(Num(#name))),
            Role::Flag => (quote!(bool), quote!(Num(#name.into()))),
            Role::Name | Role::Literal => (quote!(ConstId), quote!(Const(#name))),
            Role::Func => (quote!(FunctionId), quote!(Function(#name))),
            Role::Target => (quote!(Label), quote!(Target(#name))),
            Role::Regs | Role::RegsOut | Role::RegsInOut => (quote!(Regs), quote!(Regs(#name))),
            Role::Args => (quote!(Args), quote!(Args(#name))),
        };
        parameters.push(quote!(#name: #given));
        operands.push(quote!(Operand::#wrapped));
    }
    quote! {
        pub fn #function(#(#parameters),*) -> Instr {
            Instr::new(Opcode::#name, #dst, &[#(#operands),*])
        }
    }
}
