//! Chains of classes that print each initializer as it runs, and then the properties that they have made.

use fastrand::Rng;

use super::pick;

pub fn program(rng: &mut Rng) -> String {
    let mut text = String::from("import { note, show } from './library.js';\n");
    for level in 0..rng.u32(1..4) {
        text += &class(rng, level);
        text += &format!(
            "show('keys', () => [C{level}, Object.getOwnPropertyNames(C{level}.prototype), C{level}.length]);\n"
        );
        text += &format!("show('instance', () => new (C{level} as any)(1, undefined, 3));\n");
    }
    text
}

fn class(rng: &mut Rng, level: u32) -> String {
    let mut names = ["a", "b", "c", "d", "e", "f", "g", "h"];
    rng.shuffle(&mut names);
    let (parameters, others) = names.split_at(rng.usize(..4));
    let mut members: Vec<_> = others.iter().map(|name| member(rng, name)).collect();
    if rng.u32(..4) > 0 {
        members.push(constructor(rng, level, parameters));
    }
    rng.shuffle(&mut members);
    let heritage = if level == 0 { String::new() } else { format!("extends C{}<number>", level - 1) };
    format!("abstract class C{level}<T> {heritage} implements Object {{\n  {}\n}}\n", members.join("\n  "))
}

fn constructor(rng: &mut Rng, level: u32, names: &[&str]) -> String {
    let mut parameters = Vec::new();
    for (index, name) in names.iter().enumerate() {
        let modifiers = pick(rng, &["", "public ", "private ", "protected readonly ", "readonly "]);
        let last = if index + 1 == names.len() { "?: any" } else { "" };
        let rest = pick(rng, &["", ": any", last, " = note('default', 5)"]);
        parameters.push(format!("{modifiers}{name}{rest}"));
    }
    let overload = pick(rng, &["", "constructor(); "]);
    let directive = pick(rng, &["", "'use fast'; "]);
    let before = pick(rng, &["", "note('before', 0); "]);
    let call = match level {
        0 => "",
        _ => pick(rng, &["super(7, 8);", "(super(7));", "try { super(); note('tried', this); } finally {}"]),
    };
    let parameters = parameters.join(", ");
    format!("{overload}constructor({parameters}) {{ {directive}{before}{call} note('body', this); }}")
}

fn member(rng: &mut Rng, name: &str) -> String {
    let template = pick(
        rng,
        &[
            "NAME = note('NAME', Object.keys(this));",
            "private readonly NAME: any = note('NAME', (this as any).a);",
            "NAME: T;",
            "NAME?: number;",
            "NAME!: string;",
            "declare NAME: number;",
            "declare static NAME: number;",
            "abstract NAME: number;",
            "abstract NAME(): void;",
            "abstract get NAME(): number;",
            "NAME?(): void;",
            "NAME(x: string): void; NAME(x: number): void; NAME(this: any, x: any) {}",
            "static NAME = note('static NAME', Object.keys(this));",
            "static NAME: number;",
            "static NAME<U>(x?: U): void; static NAME() {}",
            "static { note('block', Object.keys(this)); }",
            "get NAME(): any { return 'got'; } set NAME(value: any) { note('set NAME', value); }",
            "#NAME: number = note('#NAME', 1);",
            "[note('key', 'NAME')] = note('computed NAME', 2);",
            "['NAME']: number;",
            "NAME = (): void => {};",
            "[NAME: string]: any;",
        ],
    );
    template.replace("NAME", name)
}
