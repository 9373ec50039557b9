// Packages as people import them: ECMAScript modules, conditional exports and CommonJS.
import { chunk, groupBy } from "lodash-es";
import semver, { satisfies } from "semver";
import { z } from "zod";

console.log(chunk([1, 2, 3, 4, 5], 2), groupBy([1.2, 2.1, 2.4], Math.floor));
console.log(satisfies("1.4.0", "^1.2"), semver.parse("1.2.3-beta.4"));
console.log(z.object({ name: z.string(), age: z.number().min(0) }).safeParse({ name: 1, age: -1 }).error.issues);
