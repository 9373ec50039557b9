//! Conditionals and arrow functions, nested without parentheses. Many have two readings, and some have none to tsc,
//! which is why the lines are sifted.

use fastrand::Rng;

use super::pick;

pub fn program(rng: &mut Rng) -> String {
    let mut text = String::from("// sift\nimport { shape } from './library.js';\n");
    for line in 3..28 {
        text += &format!("shape({line}, function () {{ return {}; }});\n", conditional(rng, 3));
    }
    text
}

fn conditional(rng: &mut Rng, depth: u32) -> String {
    format!("{} ? {} : {}", pick(rng, &["p", "(q)"]), expression(rng, depth), expression(rng, depth))
}

fn expression(rng: &mut Rng, depth: u32) -> String {
    match if depth == 0 { 0 } else { rng.u32(..10) } {
        0..3 => pick(rng, &["a", "(b)", "(c)", "(d, e)", "(f = 1)", "({ g })", "([h])", "i(j)", "(k + 1)"]).to_owned(),
        3..5 => conditional(rng, depth - 1),
        5 => format!("{} => {}", pick(rng, &["r", "s", "async t"]), expression(rng, depth - 1)),
        6 if rng.bool() => format!("z = {}", expression(rng, depth - 1)),
        _ => {
            let prefix = pick(rng, &["", "", "", "", "async ", "<T>"]);
            let parameters =
                pick(rng, &["()", "()", "(u)", "(v: V)", "(w = 1)", "(x?)", "(...y)", "({ l })", "(m, n: N)"]);
            let result = pick(rng, &["", "", ": R", ": any", ": S[]", ": () => U"]);
            format!("{prefix}{parameters}{result} => {}", expression(rng, depth - 1))
        }
    }
}
