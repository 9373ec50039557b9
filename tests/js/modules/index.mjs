export * from "./counter.mjs";
export * as counter from "../modules/counter.mjs";
export * as itself from "./index.mjs";
export { count as "10", count as "9" } from "./counter.mjs";
