loadPackage("js-yaml/dist/js-yaml.js");

const text = jsyaml.dump({ people: records(5000), since: new Date(Date.UTC(2020, 1, 29)), note: "one\ntwo\n" });
report("dumped", text);
report("loaded", jsyaml.load(text));
report("features", jsyaml.loadAll("base: &b {a: 0x1f, b: ~}\nnext:\n  <<: *b\n  c: >\n    folded\n    text\n---\n- !!str 1\n- .5e3"));
try {
  jsyaml.load("a: [1, 2\nb: 3");
} catch (error) {
  print(error.message);
}
