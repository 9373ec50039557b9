loadPackage("typescript/lib/typescript.js");

const source = `
interface Shape { kind: "circle" | "square"; size: number }
enum Unit { Metre, Foot = 3 }
type Keys<T> = { [K in keyof T]: T[K] extends number ? K : never }[keyof T];
abstract class Store<T extends Shape> {
  protected items: T[] = [];
  constructor(readonly unit: Unit) {}
  abstract area(item: T): number;
  total = (): number => this.items.reduce((sum, item) => sum + this.area(item), 0);
}
class Circles extends Store<Shape> {
  area({ size }: Shape) { return Math.PI * size ** 2; }
  async *each() { for (const item of this.items) yield item?.size ?? 0; }
}
const key: Keys<Shape> = "kind";
const wrong: string = new Circles(Unit.Foot).total();
[1, 2].map((n) => n.toFixed(2)).missing;
`;
const compilerOptions = { target: ts.ScriptTarget.ES5, strict: true, downlevelIteration: true };
report("transpiled", ts.transpileModule(source, { compilerOptions }).outputText);
report("library", ts.transpileModule(readPackage("acorn/dist/acorn.js"), { compilerOptions }).outputText);

const files = { "main.ts": source, "lib.d.ts": readPackage("typescript/lib/lib.es5.d.ts") };
const program = ts.createProgram(["main.ts"], compilerOptions, {
  getSourceFile: (name, version) => files[name] && ts.createSourceFile(name, files[name], version),
  getDefaultLibFileName: () => "lib.d.ts",
  getCurrentDirectory: () => "",
  getCanonicalFileName: (name) => name,
  getNewLine: () => "\n",
  useCaseSensitiveFileNames: () => true,
  fileExists: (name) => name in files,
  readFile: (name) => files[name],
  writeFile() {},
});
for (const { code, start, messageText } of ts.getPreEmitDiagnostics(program)) {
  print(code, String(start), ts.flattenDiagnosticMessageText(messageText, " "));
}
