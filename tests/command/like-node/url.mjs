// url, querystring and punycode.
import punycode from "node:punycode";
import querystring from "node:querystring";
import url, { fileURLToPath, pathToFileURL } from "node:url";
import { check } from "../check.mjs";

const legacy = [
  "HTTP://us%20er:p@EXAMPLE.com:80/a b?x=1&x=2#h", " http:\\\\a\\b?c\\d ", "//a/b", "/a'b?c", "a/b#c", "?", "",
  "mailto:a@b.c?d", "javascript:a b", "file:///a", "http://[::1]:1", "http://é.com", "http://a;b/c", "x://a", "http:a",
];
for (const text of legacy) console.log(JSON.stringify([url.parse(text), url.parse(text, true, true)]));

const references = [
  "", "g", "./g/", "/g", "//g", "?y", "#s", "..", "../../../g", "http:g", "https:g/h", "x:y", "http://e",
];
for (const base of [
  "http://u@a/b/c/d;p?q#f", "http://a", "/a/b", "a/b", "", "file:///a/b", "app://a/b/c", "mailto:a@b",
]) {
  console.log(references.map((reference) => url.resolve(base, reference)).join(" "));
}

const windows = { windows: true };
const sample = new URL("https://a:b@測試.com:1/p?q#h");
check(
  () => url.parse("http://a/?b=1", true),
  () => url.parse("http://a:b/"),
  () => url.format({ protocol: "http", hostname: "::1", port: 1, pathname: "a?", query: { a: [1, 2] }, hash: "h" }),
  () => [url.format(sample, { unicode: true }), url.format(sample, { auth: false, search: false, fragment: false })],
  () => url.format(1),
  () => ({ ...url.urlToHttpOptions(sample) }),
  () => [url.domainToASCII("É.com"), url.domainToUnicode("xn--9ca.com"), url.domainToASCII("a b")],
  () => [
    pathToFileURL("/a b/%#?\\\n~é/").href, fileURLToPath("file:///a%20b/C:"), url.fileURLToPathBuffer("file:///%ff"),
  ],
  () => ["C:\\a b\\", "\\\\host\\share\\a", "\\\\?\\UNC\\host\\a"].map((path) => pathToFileURL(path, windows).href),
  () => [fileURLToPath("file:///C:/a%20b", windows), fileURLToPath("file://host/a", windows)],
  () => fileURLToPath("file:///a", windows),
  () => fileURLToPath("file://host/a"),
  () => fileURLToPath("file:///a%2Fb"),
  () => fileURLToPath("http://a"),
  () => fileURLToPath(1),
  () => [sample, Object.keys(URL.prototype), sample.searchParams.entries()],
  () => new URLSearchParams(["ab"]),
  () => querystring.parse("a=1&a=2&a=3&b&=c&&d=%zz+%C3%A9&e==&__proto__=1"),
  () => [querystring.parse("a:1;b:2;c:3", ";", ":", { maxKeys: 2 }), querystring.parse(1)],
  () => querystring.parse("a=b+c", null, null, { decodeURIComponent: (text) => `<${text}>` }),
  () => querystring.stringify({ "a b": [1, "é"], c: null, d: [], e: 1e21, f: NaN, g: 1n, h: {} }),
  () => querystring.escape("\ud800"),
  () => [punycode.toASCII("a@mañana.例え.com"), punycode.toUnicode("xn--maana-pta.xn--r8jz45g"), punycode.encode("a😀")],
  () => punycode.decode("a-é"),
);
try {
  new URL("a", "b");
} catch (error) {
  console.log({ ...error });
}
