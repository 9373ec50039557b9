//! Namespaces and enums that merge, nest and shadow one another. They draw on so few names that most names have
//! several meanings.

use std::collections::{HashMap, HashSet};

use fastrand::Rng;

use super::pick;

const VARIABLES: &[&str] = &["u", "v", "w"];
const CONSTANTS: &[&str] = &["j", "k"];
const FUNCTIONS: &[&str] = &["f", "g"];
const ENUMS: &[&str] = &["E", "F"];
const NAMESPACES: &[&str] = &["M", "N", "O"];
const MEMBERS: &[&str] = &["A", "B", "C", "D", "G", "H", "I", "J"];

const PRELUDE: &str = "import { note, show, TEXT, NUMBER, Far, Away } from './library.js';
let u: any = 'outer u', v: any = 'outer v', w: any = 'outer w';
const j = 'outer j', k = 3;
function f() { return 'outer f'; }
function g() { return 'outer g'; }
const later: (() => void)[] = [];
";

/// Each `$` is a variable, and each `@` a function.
const USES: &[&str] = &[
    "$",
    "[j, k]",
    "typeof $",
    "$ = #",
    "$ += #",
    "$++",
    "--$!",
    "($ as any) ||= #",
    "({ $ })",
    "({ $ } = { u: #, v: #, w: # })",
    "({ $ = # } = {} as any)",
    "({ x: $, ...$ } = { x: #, y: # })",
    "[$, [$ = #], ...$] = [#, [], #]",
    "{ for ($ of [#, #]); }",
    "{ for ($ in { key#: 0 }); }",
    "{ for ({ $ } of [{ u: #, v: #, w: # }]); }",
    "{ let $ = #; return [u, v, w]; }",
    "{ try { throw #; } catch ($) { return [u, v, w]; } }",
    "(($ = #) => [u, v, w])()",
    "{ const get = (x = $) => x; let u = #; return get(); }",
    "(function (x = $) { var u = #; return [x, u]; })()",
    "(function $() { return [typeof u, typeof v, typeof w]; })()",
    "new (class { x = $; static y = $; })",
    "{ let M = #, N = #; return [M, N, $]; }",
    "`${$}`",
    "$()",
    "$?.()",
    "@()",
    "@",
];

pub fn program(rng: &mut Rng) -> String {
    let has_imports = rng.bool();
    let mut generator =
        Generator { rng, text: PRELUDE.to_owned(), count: 0, has_imports, exports: HashMap::new(), paths: Vec::new() };
    let mut top = Block { path: String::new(), depth: 0, names: HashMap::new() };
    for _ in 0..6 {
        match generator.rng.u32(..4) {
            0 => generator.enumeration(&mut top),
            _ => generator.namespace(&mut top),
        }
    }
    generator.text += "later.forEach((work) => work());\n";
    for name in ["M", "N", "O", "E", "F", "[u, v, w]"] {
        generator.text += &format!("show('{name}', () => {name});\n");
    }
    generator.text
}

struct Generator<'r> {
    rng: &'r mut Rng,
    text: String,
    count: u32,
    /// Enums that use imports have no sums and no paths. Either may be an error to tsc, and what it emits after such an
    /// error depends on the other file.
    has_imports: bool,
    /// The exports of each namespace and the members of each enum, by its path.
    exports: HashMap<String, HashSet<&'static str>>,
    /// The constants so far that can be reached from the top level.
    paths: Vec<String>,
}

struct Block {
    /// It has a `#` if something on it is not exported.
    path: String,
    depth: u32,
    /// The path of each name that the block declares.
    names: HashMap<&'static str, String>,
}

impl Generator<'_> {
    /// A number that is used nowhere else.
    fn fresh(&mut self) -> u32 {
        self.count += 1;
        self.count
    }

    fn line(&mut self, line: &str) {
        self.text += line;
        self.text.push('\n');
    }

    /// Declares a name that can merge, and gives its path and what goes before its declaration.
    fn merging(&mut self, block: &mut Block, name: &'static str) -> (String, &'static str) {
        let path = match block.depth {
            0 => name.to_owned(),
            _ if self.rng.u32(..4) > 0 => format!("{}.{name}", block.path),
            _ => format!("{}.{name}#{}", block.path, self.fresh()),
        };
        let path = block.names.entry(name).or_insert(path).clone();
        let is_exported = path.ends_with(name) && block.depth > 0;
        (path, if is_exported { "export " } else { "" })
    }

    /// Declares a name that cannot merge, if it is free, and gives what goes before its declaration.
    fn single(&mut self, block: &mut Block, name: &'static str) -> Option<&'static str> {
        if block.names.insert(name, String::new()).is_some() {
            return None;
        }
        let is_exported = self.rng.u32(..4) > 0 && self.exports.entry(block.path.clone()).or_default().insert(name);
        Some(if is_exported { "export " } else { "" })
    }

    fn namespace(&mut self, outer: &mut Block) {
        let names = if self.rng.u32(..6) == 0 { ENUMS } else { NAMESPACES };
        let name = pick(self.rng, names);
        let is_new = !outer.names.contains_key(name);
        let (mut path, export) = self.merging(outer, name);
        if is_new && names == NAMESPACES && self.exports.entry(path.clone()).or_default().is_empty() {
            let host = pick(
                self.rng,
                &[
                    "",
                    "",
                    "",
                    "class NAME { static own = 1; }",
                    "abstract class NAME { static own = u; }",
                    "function NAME() {}",
                ],
            );
            if !host.is_empty() && self.exports.entry(path.clone()).or_default().insert("own") {
                self.line(&format!("{export}{}", host.replace("NAME", name)));
            }
        }
        self.exports.entry(path.clone()).or_default().insert("own");
        let mut dotted = name.to_owned();
        if self.rng.u32(..5) == 0 {
            let inner = pick(self.rng, NAMESPACES);
            dotted += &format!(".{inner}");
            path += &format!(".{inner}");
            self.exports.entry(path.clone()).or_default().insert("own");
        }
        let mut block = Block { path, depth: outer.depth + 1, names: HashMap::new() };
        match self.rng.u32(..12) {
            0 => self.line(&format!("{export}namespace {dotted} {{ export type T{} = 0; }}", self.count)),
            1 => {
                let variable = pick(self.rng, VARIABLES);
                let is_free = self.exports.entry(block.path).or_default().insert(variable);
                let body = if is_free { format!("let {variable}: any;") } else { String::new() };
                self.line(&format!("{export}declare namespace {dotted} {{ {body} }}"));
            }
            _ => {
                self.line(&format!("{export}namespace {dotted} {{"));
                for _ in 0..self.rng.u32(2..8) {
                    self.statement(&mut block);
                }
                self.usage();
                self.line("}");
            }
        }
    }

    fn statement(&mut self, block: &mut Block) {
        match self.rng.u32(..14) {
            0..3 => self.variable(block),
            3 | 4 => self.constant(block),
            5 => self.function(block),
            6 | 7 => self.enumeration(block),
            8 | 9 if block.depth < 3 => self.namespace(block),
            10 => self.const_enum(block),
            11 => self.alias(block),
            _ => self.usage(),
        }
    }

    fn usage(&mut self) {
        let mut expression = String::new();
        for character in pick(self.rng, USES).chars() {
            match character {
                '$' if expression.ends_with('`') => expression.push('$'),
                '$' => expression += pick(self.rng, VARIABLES),
                '@' => expression += pick(self.rng, FUNCTIONS),
                '#' => expression += &self.fresh().to_string(),
                _ => expression.push(character),
            }
        }
        let label = self.fresh();
        let shown = format!("show({label}, () => {expression})");
        let statement = if self.rng.bool() { format!("{shown};") } else { format!("later.push(() => {shown});") };
        self.line(&statement);
    }

    fn variable(&mut self, block: &mut Block) {
        let name = pick(self.rng, VARIABLES);
        let Some(export) = self.single(block, name) else { return };
        let kind = pick(self.rng, &["let", "var"]);
        let declarator = pick(
            self.rng,
            &[
                "$: any = #",
                "$: any",
                "{ $ } = { $: # } as any",
                "{ x: [, $ = #] } = { x: [] } as any",
                "{ ...$ } = { x: # } as any",
                "$: any = Object.assign(function (this: any) { return typeof this; }, { toString: () => '#' })",
            ],
        );
        let declarator = declarator.replace('$', name).replace('#', &self.fresh().to_string());
        self.line(&format!("{export}{kind} {declarator};"));
    }

    fn constant(&mut self, block: &mut Block) {
        let name = pick(self.rng, CONSTANTS);
        let Some(export) = self.single(block, name) else { return };
        let number = self.fresh();
        let value = pick(self.rng, &[" = #", " = 'text #'", " = `t${#}`", ": string = 'typed #'", " = 'c#' as const"]);
        self.line(&format!("{export}const {name}{};", value.replace('#', &number.to_string())));
        if !export.is_empty() && !block.path.contains('#') {
            self.paths.push(format!("{}.{name}", block.path));
        }
    }

    fn function(&mut self, block: &mut Block) {
        let name = pick(self.rng, FUNCTIONS);
        let Some(export) = self.single(block, name) else { return };
        let number = self.fresh();
        if self.rng.bool() {
            self.line(&format!("{export}function {name}(): any;"));
        }
        self.line(&format!("{export}function {name}(this: any) {{ return [{number}, typeof this, u]; }}"));
    }

    fn alias(&mut self, block: &mut Block) {
        let name = format!("alias{}", self.fresh());
        let target = pick(self.rng, &["Far", "Away.text"]);
        let own = block.names.keys().copied().filter(|name| ENUMS.contains(name)).min();
        let export = pick(self.rng, &["", "export "]);
        self.line(&format!("{export}import {name} = {};", own.unwrap_or(target)));
        self.line(&format!("later.push(() => show('{name}', () => {name}));"));
    }

    fn const_enum(&mut self, block: &Block) {
        let name = format!("K{}", self.fresh());
        let prefix = pick(self.rng, &["", "export ", "declare ", "export declare "]);
        self.line(&format!("show('{name}', () => [{name}.A, {name}['B'], {name}.C, {name}.D.length]);"));
        self.line(&format!("{prefix}const enum {name} {{ A = -{}, B, C = A * B, D = `d${{C}}` }}", self.count));
        if prefix.starts_with("export") && !block.path.contains('#') {
            self.paths.push(format!("{}.{name}.D", block.path));
        }
    }

    fn enumeration(&mut self, block: &mut Block) {
        let name = pick(self.rng, ENUMS);
        let (path, export) = self.merging(block, name);
        let mut members = Vec::new();
        // tsc demands an initializer after a member that is not a constant number.
        let mut can_count = true;
        for _ in 0..self.rng.u32(1..5) {
            let member = pick(self.rng, MEMBERS);
            let taken = self.exports.entry(path.clone()).or_default();
            let earlier: Vec<_> = MEMBERS.iter().copied().filter(|member| taken.contains(member)).collect();
            if !taken.insert(member) {
                continue;
            }
            if can_count && self.rng.bool() {
                members.push(member.to_owned());
            } else {
                can_count = self.rng.u32(..4) == 0;
                let value = match can_count {
                    true if self.has_imports => {
                        pick(self.rng, &["NUMBER", "Far.Number * 2", "Away.Inlined.Number"]).to_owned()
                    }
                    true => pick(self.rng, &["5", "1 << 4", "-0.5"]).to_owned(),
                    false => self.initializer(&earlier, 2),
                };
                members.push(format!("{member} = {value}"));
            }
        }
        self.line(&format!("{export}enum {name} {{ {} }}", members.join(", ")));
        let label = self.fresh();
        self.line(&format!("show({label}, () => {name});"));
        if !path.contains('#') {
            self.paths.extend(members.first().map(|member| format!("{path}.{}", &member[..1])));
        }
    }

    fn initializer(&mut self, earlier: &[&str], depth: u32) -> String {
        match self.rng.u32(..if depth == 0 { 6 } else { 10 }) {
            0 | 1 if !earlier.is_empty() => pick(self.rng, earlier).to_owned(),
            2 if !self.has_imports && !self.paths.is_empty() => self.paths[self.rng.usize(..self.paths.len())].clone(),
            0..4 => pick(self.rng, CONSTANTS).to_owned(),
            4 => pick(self.rng, &["1", "2.5", "33", "'s'", "`t`", "'s'.length", "f()", "u", "Infinity"]).to_owned(),
            5 if self.has_imports => {
                pick(self.rng, &["TEXT", "NUMBER", "Far['Text']", "Away.text", "Away.Inlined.Text"]).to_owned()
            }
            5 => self.fresh().to_string(),
            6 => format!("`<${{{}}}>`", self.initializer(earlier, depth - 1)),
            7 => format!("{}({})", pick(self.rng, &["", "", "~"]), self.initializer(earlier, depth - 1)),
            _ => {
                let left = self.initializer(earlier, depth - 1);
                let right = self.initializer(earlier, depth - 1);
                let is_sum = !self.has_imports && self.rng.bool();
                let operator = if is_sum { "+" } else { pick(self.rng, &["|", "<<", ">>>", "%", "-"]) };
                format!("({left}) {operator} ({right})")
            }
        }
    }
}
