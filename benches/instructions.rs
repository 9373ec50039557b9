//! Counts the instructions and simulated branch misses of each workload, in the dispatch mode that the features select.

use iai_callgrind::{BinaryBenchmarkConfig, Callgrind, Command, binary_benchmark, binary_benchmark_group, main};

/// With the seed fixed, and the collector paced by bytes, the counts repeat.
fn stampede(arguments: &[&str]) -> Command {
    Command::new(env!("CARGO_BIN_EXE_stampede")).args(["--seed", "1"]).args(arguments).build()
}

macro_rules! workloads {
    ($($name:ident)*) => {
        #[binary_benchmark]
        $(#[bench::$name(stringify!($name))])*
        fn workload(name: &str) -> Command {
            let file = format!("benches/workloads/{}.js", name.trim_end_matches('_').replace('_', "-"));
            stampede(&["-I", "benches/measure.js", &file])
        }
    };
}

workloads! {
    loop_arith loop_fib fn_recurse fn_deep_recurse obj_create obj_prop proto_method arr_push arr_map str_concat
    str_split_join closure gen_iterate destructure json_roundtrip for_of class_fields await_
}

#[binary_benchmark]
fn start_up() -> Command {
    stampede(&["-e", "0"])
}

binary_benchmark_group!(name = engine; benchmarks = workload, start_up);

main!(
    config = BinaryBenchmarkConfig::default().tool(Callgrind::with_args(["--branch-sim=yes", "--cache-sim=no"]));
    binary_benchmark_groups = engine
);
