// Runs the URL Standard's cases from the folder that is its argument, and prints each that fails.
import { readFileSync } from "node:fs";

const PARTS = [
  "href", "origin", "protocol", "username", "password", "host", "hostname", "port", "pathname", "search",
  "searchParams", "hash",
];

const read = (name) => JSON.parse(readFileSync(`${process.argv[2]}/${name}.json`, "utf8"));

function compare(url, expected, test) {
  for (const part of PARTS) {
    if (part in expected && `${url?.[part]}` !== expected[part]) console.log(JSON.stringify(test), part, url?.[part]);
  }
}

for (const test of read("urltestdata")) {
  if (typeof test === "string") continue;
  const url = URL.parse(test.input, test.base ?? undefined);
  if (test.failure && url !== null) console.log(JSON.stringify(test), url.href);
  compare(url, test, test);
}

for (const [part, tests] of Object.entries(read("setters_tests"))) {
  if (part === "comment") continue;
  for (const test of tests) {
    const url = new URL(test.href);
    url[part] = test.new_value;
    compare(url, test.expected, test);
  }
}
console.log("done");
