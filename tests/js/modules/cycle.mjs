import { hoisted, late } from "../modules.mjs";

export const readLate = () => late;
export const early = hoisted();
assert.throws(ReferenceError, readLate);
