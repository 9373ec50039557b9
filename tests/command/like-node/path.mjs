// Both forms of path.
import path, { win32 } from "node:path";
import posix, { matchesGlob } from "node:path/posix";

const common = [
  "", ".", "..", "/", "a", "a/", "/a", "/a/b.tar.gz", "a//b/../c/", "../../a", "/../a", ".rc", "a/b.", "./",
];
const windows = [
  "C:", "c:a", "C:\\", "C:\\a\\B.x", "c:/A/c\\", "D:\\a", "\\\\host\\share", "//host/share/a", "\\\\?\\C:\\a",
];
for (const [form, paths, others] of [
  [path, [...common, "//a", "a/.."], ["", "..", "/a", "a/b."]],
  [win32, [...common, ...windows, "a\\..\\c:\\b"], ["", "..", "\\a", "C:b", "C:\\a\\d"]],
]) {
  for (const a of paths) {
    const parts = [form.normalize(a), form.dirname(a), form.basename(a), form.extname(a), form.isAbsolute(a)];
    console.log(a, parts.join("|"), Object.values(form.parse(a)).join("|"), form.toNamespacedPath(a));
    console.log(others.map((b) => [form.join(a, b), form.resolve(a, b), form.relative(a, b)].join("|")).join(" "));
  }
  console.log(form.format({ dir: "a", name: "b", ext: "c" }), form.format({ root: "/", base: "b" }));
  console.log(form.basename("a/b.js", ".js"), form.basename("a/b", "b"), form.basename("b", "b"), form.delimiter);
}
console.log(posix === path, win32.posix === path, win32.win32 === win32);

const names = ["a.js", ".a.js", "a/b.js", "a/b/c.ts", "a/.b/c.js", "a/", "a", "b2"];
for (const glob of [
  "*", "*.js", "**", "a/**", "**/*.{js,ts}", "a/*/?.ts", "[a-b][[:digit:]]", "[!a]*", "!(a).js", "+(a|b)", "b{1..3}",
]) {
  console.log(glob, names.filter((name) => matchesGlob(name, glob)).join(" "));
}
console.log(win32.matchesGlob("a\\b.js", "a\\*.js"));

for (const work of [() => path.join(1), () => path.resolve(null), () => path.format("a"), () => path.relative("a")]) {
  try {
    work();
  } catch (error) {
    console.log(error.code, error.message);
  }
}
