//! The emitters, one for each output.

mod bodies;
mod dispatch;
mod handler;
mod opcodes;
mod reference;

use proc_macro2::{Literal, TokenStream};
use quote::format_ident;
use syn::Ident;

use super::expand::InstructionSet;
use super::fuse::Superinstruction;
use super::{File, Mode};

pub fn all(set: &InstructionSet, fused: &[Superinstruction], mode: Mode) -> Vec<File> {
    let mut files = vec![
        rust("opcodes.rs".into(), opcodes::emit(set)),
        rust("dispatch.rs".into(), dispatch::emit(set, fused, mode)),
        File { name: "opcodes.md".into(), text: reference::emit(set, fused) },
    ];
    for module in set.modules {
        files.push(rust(format!("handlers_{}.rs", module.name), bodies::emit(set, fused, module, mode)));
    }
    files
}

fn rust(name: String, tokens: TokenStream) -> File {
    let text = match syn::parse2(tokens.clone()) {
        Ok(file) => prettyplease::unparse(&file),
        // rustc points at the fault better than syn can.
        Err(_) => tokens.to_string().replace(" ; ", ";\n").replace(" } ", "}\n"),
    };
    File { name, text: format!("// Generated from vm_def/. Edit the templates, not this file.\n\n{text}") }
}

fn ident(name: &str) -> Ident {
    format_ident!("{name}")
}

fn number(value: usize) -> Literal {
    Literal::usize_unsuffixed(value)
}

/// A variant of one of the enums in `vocabulary.rs`.
fn variant(value: impl std::fmt::Debug) -> TokenStream {
    format!("{value:?}").parse().expect("a variant's `Debug` form is Rust")
}
