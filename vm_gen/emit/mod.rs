//! The emitters. [`opcodes`], [`dispatch`], [`bodies`] and [`reference`] each write one kind of file, and the other
//! modules write parts of those.

mod bodies;
mod dispatch;
mod handler;
mod opcodes;
mod operands;
mod reference;
mod switch;

use proc_macro2::{Literal, TokenStream};
use quote::format_ident;
use syn::Ident;

use super::expand::InstructionSet;
use super::fuse::Superinstruction;
use super::{File, Mode};

pub fn all(set: &InstructionSet, fused: &[Superinstruction], mode: Mode) -> Vec<File> {
    let mut files = vec![
        rust_file("opcodes.rs".into(), opcodes::emit(set)),
        rust_file("dispatch.rs".into(), dispatch::emit(set, fused, mode)),
        File { name: "opcodes.md".into(), text: reference::emit(set, fused) },
    ];
    for module in set.modules {
        files.push(rust_file(format!("handlers_{}.rs", module.name), bodies::emit(set, module, mode)));
    }
    // In the switch, every superinstruction is an arm.
    if mode != Mode::Switch {
        let functions = fused.iter().map(|each| handler::fused_function(each, mode));
        files.push(rust_file("superinstructions.rs".into(), functions.collect()));
    }
    files
}

/// A file of formatted Rust.
fn rust_file(name: String, tokens: TokenStream) -> File {
    let text = match syn::parse2(tokens.clone()) {
        Ok(file) => prettyplease::unparse(&file),
        // Code that does not parse is written out roughly, since rustc points at the fault better than syn can.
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

/// The entry of a generated `u16` table that stands for no form or no handler.
const ABSENT: usize = u16::MAX as usize;

/// `items`, made up to `length` with `filler`, for a field that is an array of fixed size.
fn padded<T: Clone>(items: &[T], length: usize, filler: T) -> Vec<T> {
    let mut items = items.to_vec();
    items.resize(length, filler);
    items
}

/// A variant of one of the enums in `vocabulary.rs`.
fn variant(value: impl std::fmt::Debug) -> TokenStream {
    format!("{value:?}").parse().expect("a variant's `Debug` form is Rust")
}
