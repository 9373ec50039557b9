export const TEXT = "imported";
export const NUMBER = 40;
export enum Far { Text = "far", Number = 7 }
export namespace Away {
  export const text = "away";
  export const enum Inlined { Text = "inlined", Number = 9 }
}

let program = "";

export async function run(name: string, load: () => Promise<unknown>) {
  program = name;
  await load().catch((error) => console.log(program, "stopped by", error instanceof SyntaxError ? error : error.name));
}

function describe(value: any, depth: number): string {
  if (Object(value) !== value) return typeof value === "string" ? JSON.stringify(value) : String(value);
  if (depth === 0) return "...";
  const entries = Object.keys(value).map((key) => `${key}: ${describe(value[key], depth - 1)}`);
  return `${typeof value === "function" ? `function ${value.name}` : ""}{${entries.join(", ")}}`;
}

/** Prints a value and gives it back. */
export function note<T>(label: unknown, value: T): T {
  console.log(program, label, describe(value, 5));
  return value;
}

/** Prints what a function gives, or the kind of error that it throws. */
export function show(label: unknown, work: () => unknown) {
  try {
    note(label, work());
  } catch (error) {
    note(label, error.name);
  }
}

/** Prints the code of a function, without what two printers may differ in. */
export function shape(label: unknown, code: Function) {
  note(label, String(code).replace(/[\s();]/g, ""));
}
