//! Expands the templates in `vm_def/` into `OUT_DIR`.

mod vm_gen;

use std::path::Path;
use std::{env, process};

use vm_gen::Mode;

fn main() {
    println!("cargo::rerun-if-changed=vm_def");
    println!("cargo::rerun-if-changed=vm_gen");
    println!("cargo::rustc-check-cfg=cfg(dispatch, values(\"tail\", \"switch\", \"call\"))");
    let mode = mode();
    println!("cargo::rustc-cfg=dispatch=\"{}\"", mode.name());

    let out = env::var("OUT_DIR").expect("Cargo sets OUT_DIR");
    if let Err(error) = vm_gen::expand_folder(Path::new("vm_def"), mode, Path::new(&out)) {
        eprintln!("error: {error}");
        process::exit(1);
    }
}

/// The mode that the features ask for, unless that is tail and the handlers might not end in jumps.
fn mode() -> Mode {
    let variable = |name| env::var(name).unwrap_or_default();
    let optimised = variable("OPT_LEVEL") != "0";
    let tried_target = variable("CARGO_CFG_TARGET_ARCH") == "x86_64";
    if env::var_os("CARGO_FEATURE_DISPATCH_CALL").is_some() {
        Mode::Call
    } else if env::var_os("CARGO_FEATURE_DISPATCH_SWITCH").is_some() && optimised {
        // Unoptimised, the loop's frame would hold the locals of every arm at once.
        Mode::Switch
    } else if optimised && tried_target {
        Mode::Tail
    } else {
        Mode::Call
    }
}
