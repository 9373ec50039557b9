//! Runs every family of opcodes on a small stack, with handlers that this crate's profile has compiled.

fn main() {
    let work = || stampede::Engine::new().eval::<String>(include_str!("../../dispatch/families.js"));
    let families = std::thread::Builder::new().stack_size(256 << 10).spawn(work).unwrap().join().unwrap().unwrap();
    assert_eq!(families.split(',').count(), 12, "only {families} came out right");
    println!("{} dispatch ran {families}", stampede::BuildInfo::CURRENT.dispatch);
}
