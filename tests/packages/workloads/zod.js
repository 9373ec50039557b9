loadPackage("zod/lib/index.umd.js");

const { z } = Zod;
const Person = z.object({
  id: z.number().int().nonnegative(),
  name: z.string().min(9).transform((name) => name.toUpperCase()),
  team: z.enum(WORDS.slice(1)),
  score: z.union([z.number().max(95), z.string().email()]),
  active: z.boolean().default(true),
  tags: z.array(z.string()).refine((tags) => new Set(tags).size === tags.length, "repeated"),
  address: z.object({ street: z.string(), zip: z.string().regex(/^[1-8]\d{4}$/) }).strict(),
});
const people = records(12000);
report("parsed", people.map((person) => Person.safeParse(person)).map((result) => result.data ?? result.error.issues));
Promise.all(people.slice(0, 1000).map((person) => Person.partial().safeParseAsync(person))).then((results) => {
  report("asynchronous", results.filter((result) => result.success).length);
});
