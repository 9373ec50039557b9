import path, { join } from "node:path";

const paths = ["", ".", "..", "/", "a", "a/", "/a", "/a/b.tar.gz", "a//b/../c/", "../../a", "/../a", ".rc", "a/b.", "./"];
for (const a of paths) {
  console.log([path.normalize(a), path.dirname(a), path.basename(a), path.extname(a), path.isAbsolute(a)].join("|"));
  console.log(paths.map((b) => [join(a, b), path.resolve(a, b), path.relative(a, b)].join("|")).join(" "));
}
console.log(path.parse("/a/b.tar.gz"), path.format({ dir: "a", name: "b", ext: "c" }), path.basename("a/b.js", ".js"));
