use std::sync::Arc;

use oxc_allocator::Allocator;
use oxc_parser::Parser;
use oxc_span::SourceType;

use super::*;
use crate::bytecode::Source;
use crate::compiler::compile_script;
use crate::syntax::nesting::{ABSURD_DEPTH, MAX_DEPTH};
use crate::syntax::stack::{share_used, with_stack};

/// Every way to nest or to chain: the text before, what opens a level, the middle, and what closes one, between `§`.
const FORMS: &[&str] = &[
    "§(§x§)",
    "§[§§]",
    "§[...§a§]",
    "§{§§}",
    "x=§{a:§1§}",
    "x=§{[§1§]:1}",
    "x=§{...§a§}",
    "§f(§§)",
    "§a[§1§]",
    "§a?.(§1§)",
    "§new a(§§)",
    "§import(§1§)",
    "§`${§1§}`",
    "§a`${§1§}`",
    "§(function(){§§})()",
    "§function f(){§§}",
    "§(function(a=§1§){})()",
    "x=§{m(){x=§1§}}",
    "x=§class{m(){x=§1§}}",
    "x=§class{[§1§]}",
    "x=§class{a=§1§}",
    "x=§class{static{x=§1§}}",
    "x=§class extends §a§{}",
    "§!§x§",
    "§++§x§",
    "§typeof §x§",
    "§delete!§x§",
    "§new §a§",
    "§x=>§1§",
    "§async x=>§1§",
    "§x=>{§1§}",
    "§(x=>§1§)()",
    "§(a,b)=>§1§",
    "§(a=§1§)=>1",
    "§a=§1§",
    "§a||=§1§",
    "§[a]=§1§",
    "§a?§1§:1",
    "§a?b:§1§",
    "§a**§1§",
    "§a||b&&c|d^e&f==g<h<<i+j*(§1§)",
    "§if(a)§;§",
    "§if(a)b,c;else §;§",
    "§if(a)b\nelse §;§",
    "§\\u0069f(a)§;§",
    "§for(;;)§;§",
    "§for(let a of b)§;§",
    "§while(a)§;§",
    "§with(a)§;§",
    "§do §;§while(a);",
    "§a:§;§",
    "§try{§§}finally{}",
    "§switch(a){case 1:§§}",
    "§{using a=b;§§}",
    "var §[§a§]",
    "for(var §{a:§a§}",
    "a§§§+a",
    "a§§§||a",
    "a§§§??a",
    "a§§§.a",
    "1.§§§.a",
    "a§§§?.a",
    "a§§§()",
    "a§§§?.()",
    "a§§§[1]",
    "a§§§``",
    "/*#__PURE__*/a§§§+a",
    "§(§a§+a+a+a+a+a+a+a+a)",
    "x=§class extends a,§a§{}",
    "x=§@a\nclass extends §a§{}",
    "x=§@§a§ class{}",
    "x as §(§a§)",
    "x as §[§a§]",
    "x as §A<§a§>",
    "x as §A<b,§a§>",
    "x as §keyof\n§a§",
    "x as §()=>§a§",
    "x as §!§a§",
];

/// Starts of a line after which a careless reading would take the rest for a literal or a comment.
const DISGUISES: &[&str] = &[
    "",
    "x={}/1;",
    "x=function(){}/1;",
    "{}/'/;",
    "if(a)/`/;",
    "a.if(a)/1;",
    "a++/1;",
    "let a\n/'/;",
    "a\n++/`/.b;",
    "yield/1;",
    "for(a of/`/);",
    "x as return/1;",
    "0e1in/`/;",
    "0x1. typeof/1;",
    "1. in/`/;",
    "x={}/\\d;",
    "\\';",
    "<!--`\n",
    "\n-->`\n",
    "//\u{2028}",
    "typeof\u{a0}/`/;",
    "`${{}/1}`;",
    "#!`\n",
];

fn nest(form: &str, depth: usize) -> String {
    let [before, open, middle, close] = form.split('§').collect::<Vec<_>>()[..] else { panic!("{form}") };
    format!("{before}{}{middle}{}", open.repeat(depth), close.repeat(depth))
}

fn steps(text: &str) -> usize {
    Skim::of_tokens(text, Dialect::Plain).unwrap().measure.steps
}

/// A tenth of the stack is to spare, for other compilers and processors.
fn assert_fits(text: &str, name: &str, work: impl FnOnce()) {
    let share = share_used(steps(text).min(steps_by_punctuation(text, &[])), work);
    assert!(share < 0.9, "{name:?} takes {share:.2} of its stack");
}

fn assert_compiles_within_stack(text: &str, name: &str) {
    assert_fits(text, name, || drop(compile_script(Arc::new(Source::new("test", text)))));
}

#[test]
fn every_form_fits_in_its_stack() {
    for form in FORMS {
        let text = nest(form, 1000);
        assert_compiles_within_stack(&text, form);
    }
    for form in ["§yield §1§", "§yield*§1§", "§await §1§", "§for await(a of b)§;§", "§delete §a.b§", "§void §a§"]
    {
        assert_compiles_within_stack(&format!("(async function*(){{{}}})()", nest(form, 1000)), form);
    }
    let labels: String = (0..1000).map(|index| format!("a{index}:")).collect();
    assert_compiles_within_stack(&format!("{labels};"), "labels");
}

#[test]
#[cfg(feature = "typescript")]
fn every_form_of_typescript_fits_in_its_stack() {
    let more = ["a§§§!", "§<a>§1§", "a§§§ as a", "x as a§§§[]", "§namespace a{export §let x=1§}", "x as §{a:§a§}"];
    let ended = [("namespace a§§§.a", "{export let x=1}"), ("enum E{a=1§§§+1", "}"), ("enum E{a=§~§1§", "}")];
    for (form, end) in FORMS.iter().chain(&more).map(|&form| (form, "")).chain(ended) {
        let text = nest(form, 1000) + end;
        assert_fits(&text, form, || drop(crate::syntax::translate(&Source::new("test.ts", &text))));
    }
    for form in ["§<a>§1§</a>", "§<>§'§</>", "§<a b={§1§}/>", "§<a b=§''§/>"] {
        let text = nest(form, 1000);
        let steps = Skim::of_tokens(&text, Dialect::Jsx).unwrap().measure.steps;
        let share = share_used(steps, || drop(crate::syntax::translate(&Source::new("test.tsx", &text))));
        assert!(share < 0.9, "{form:?} takes {share:.2} of its stack");
    }
}

#[test]
fn nesting_cannot_be_disguised() {
    for disguise in DISGUISES {
        let text = format!("{disguise}{}/'`;", nest("§[§§]", 1000));
        assert!(steps(&text) >= 3000, "{disguise:?}");
    }
}

/// The parser itself tells whether it got to the brackets, by the stack that it took.
#[test]
fn no_mixture_of_tokens_hides_nesting_from_the_skim() {
    let tokens: Vec<_> =
        r#"a a a / / / /= ' " ` ` ${ { } } {} ( ) () [ ] ; , . ?. ? : = => < > >> ! ++ -- + * \ # @ 1 1. 0x1
        07 0e1 <!-- --> // /* */ if(a) while(a) for(a do else of in as new let var yield await async void typeof return
        class extends function import break \u0069f \u{ é x={} /a/"#
            .split_whitespace()
            .chain(["\n", "\n", "\r", "\u{2028}", "\u{a0}"])
            .collect();
    let cases = std::env::var("STAMPEDE_PROGRAMS").map_or(2000, |count| count.parse().unwrap());
    let mut random = fastrand::Rng::with_seed(1);
    for _ in 0..cases {
        let mut start = String::new();
        for _ in 0..random.usize(1..9) {
            start += tokens[random.usize(..tokens.len())];
            start += if random.bool() { " " } else { "" };
        }
        let text = format!("{start}{}{}", "[".repeat(300), ["/", "'", "\"", "`", "*/"][random.usize(..5)]);
        let measure = Skim::of_tokens(&text, Dialect::Plain).unwrap().measure;
        if measure.steps >= 900 {
            continue;
        }
        for language in [SourceType::script(), SourceType::mjs(), SourceType::ts()] {
            let parse = || Ok(Parser::new(&Allocator::default(), &text, language).parse().panicked);
            let share = share_used(measure.steps + 40, || drop(with_stack(measure, parse)));
            assert!(share < 1.0, "{start:?}");
        }
    }
}

#[test]
fn doubts_do_not_add_up() {
    for piece in ["{}/['(]/.test(a);", "x={}/a/g;", "a\n/b/c;", "{}/\\(\"/.test(a);", "a>/[`{]/;", "<!--(\n"] {
        assert!(steps(&format!("f({{}},function(){{{piece}}});").repeat(10_000)) < 100, "{piece:?}");
    }
}

#[test]
fn too_many_doubts_leave_the_punctuation() {
    let text = "{}/{/;".repeat(1000);
    assert_eq!(steps(&text), steps_by_punctuation(&text, &[]));
}

#[test]
fn lists_and_statements_do_not_add_up() {
    let pieces = [
        "1,",
        "a:-1,",
        "'a':[{}],",
        "a=1;",
        "a=1\n",
        "f()\n",
        "a++\n",
        "if(a){}",
        "function f(){}",
        "a<b;",
        "class A extends B{}",
        "do;while(a);",
        "while(a);",
        "try{}catch{}",
        "(f)();",
        "let a=`${b}`\n",
    ];
    for piece in pieces {
        assert!(steps(&piece.repeat(10_000)) < 20, "{piece:?}");
    }
}

fn refuses(piece: &str) -> bool {
    Skim::of(&piece.repeat(2 * ABSURD_DEPTH as usize), Dialect::Plain).is_err()
}

#[test]
fn prefixes_that_nest_are_refused() {
    let pieces = [
        "(",
        "`${",
        "!",
        "- ",
        "new ",
        "await ",
        "yield ",
        "do ",
        "a=",
        "a.b[0] += ",
        "a**",
        "x=>",
        "(a,b)=>",
        "async (x) => ",
        "a?",
        "a?b:x=>",
        "label:",
        "if(1)",
        "for(;;)",
        "class extends ",
        "class A extends ",
        "while ('a') /**/\n",
        "x => a = !b.if ? ",
    ];
    assert_eq!(pieces.iter().find(|piece| !refuses(piece)), None);
}

#[test]
fn flat_chains_are_not() {
    let pieces = [
        "a+",
        "!a&&",
        "-a-",
        "a==",
        "a!=",
        "a<=",
        "a>=",
        "a??",
        "a?.",
        "a.new.",
        "f()",
        "a=1\n",
        "a=f()\n",
        "a=>{}\n",
        "a?b:",
        "a?x=>1:",
        "if(a){}",
        "if(a)b\nelse ",
        "if(a)yield\nelse ",
        "do{}while(a)",
        "yield\n",
        "a++\n",
        "++a\n",
        "case 1:",
        "case'a':",
        "a=async\n",
        "a:{}",
        "`a`",
        "'(['+",
        "/(/+",
        "//(\n",
        "a=`${b}`\n",
        "new A\n",
        "[a]=()=>{}\n",
        "await+",
        "a:void\n",
        "try{}catch(e){}",
    ];
    assert_eq!(pieces.iter().find(|piece| refuses(piece)), None);
}

#[test]
fn nothing_within_the_limit_is_refused() {
    for form in FORMS.iter().chain(&["x=§class{m(a=§1§){}}", "(§{a:b=§1§}=c"]) {
        assert!(Skim::of(&nest(form, MAX_DEPTH as usize), Dialect::Plain).is_ok(), "{form:?}");
    }
}
