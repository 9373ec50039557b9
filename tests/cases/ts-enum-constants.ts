const ROOT = "/root", BASE = 10, typed: any = "typed";
namespace Paths { export const home = `${ROOT}/home`; export enum Kind { File = "file" } }
import Kind = Paths.Kind;

enum Text {
  Constant = ROOT,
  Qualified = Paths.home,
  Member = Paths.Kind.File,
  Aliased = Kind["File"],
  Joined = Constant + "/" + BASE,
  Template = `${Member}:${1e21}:${0.1 + 0.2}`,
  Late = `${String(1)}`,
  Typed = typed,
  "two words" = "\ud800" + "\ufffd",
  Quoted = Text["two words"],
}
console.log(JSON.stringify(Text));

enum Count { A = BASE, B, C = -B, D, E = 2 ** 32 | 5, F = -1 >>> 28, G = 1 / 0, H = "abc".length, I = H * 2, Z = -0 }
console.log(JSON.stringify(Count), Object.is(Count.Z, 0));

enum Merged { A = 1, Text = "text" }
enum Merged { B = A + 1, Copy = Text, Computed = [A].length + B }
enum Named { Named = 1, Other = Named + [Named].length }
console.log(JSON.stringify([Merged, Named]));

function early() { enum Local { A = LATER } return [Local, Flag.B]; }
const LATER = "later";
console.log(JSON.stringify(early()), Flag.A.toFixed(1), 2-Flag.Negative, Ambient.B, Holder.Inner.A);
const enum Flag { A = 1, B = A << 1, Negative = -3 }
declare const enum Ambient { A = 5, B }
namespace Holder { export const enum Inner { A = "a" } export const value = Inner.A; }
console.log(Object.keys(Holder).join());

switch (BASE) { case 10: enum InCase { A } default: enum InCase { B = 1 } console.log(JSON.stringify(InCase)); }
