const hidden = "outer hidden", Type = "outer Type", Empty = "outer Empty", Red = "outer Red";

namespace A.B.C { export let deep = 1; const hidden = "private"; export type Type = string; }
namespace A { export const shallow = 2; export namespace Empty { export type T = 0; } }
namespace A.B { export function sum() { return C.deep + shallow + later; } }
namespace A.B.C { export const seen = [deep, B.sum.name, hidden, Type, Empty]; }
namespace A { export var later = 4; }
console.log(A.B.sum(), A.B.C.seen.join());

namespace Same { export const a = 1; export namespace Same { export const b = a + 1; } }
namespace Same { export const c = Same.b + a; }
console.log(JSON.stringify(Same));

class Point { static origin = "static"; }
namespace Point { export let made = 0; export const make = () => (made++, new Point()); }
function greet() { return greet.word; }
namespace greet { export let word = "hello"; }
namespace greet { word += "!"; }
enum Color { Red }
namespace Color { export const other = Red; export function name(color: Color) { return Color[color]; } }
console.log(Point.make() instanceof Point, Point.made, Point.origin, greet(), Color.other, Color.name(Color.Red));

declare namespace Host { let given: string; function call(): string; }
namespace Host { export declare const also: number; export const read = () => [given, call(), also]; }
Object.assign(Host, { given: "given", call: () => "called", also: 3 });
console.log(Host.read().join());

namespace OnlyTypes { export interface I {} }
console.log(eval("typeof OnlyTypes"));

declare global { const enum Everywhere { A = 4 } }
declare namespace Erased { const enum Flag { A = 3 } }
namespace Rest {
  export let size = 1;
  export abstract class Base { area = size; }
  export import Flag = Erased.Flag;
  export const read = (value = hidden) => [value, Flag.A, Everywhere.A];
  const hidden = "declared further on";
}
console.log(Object.keys(Rest).join(), new (Rest.Base as any)().area, Rest.read().join());
export {};
