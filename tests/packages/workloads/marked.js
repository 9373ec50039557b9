loadPackage("marked/lib/marked.umd.js");

const section = ({ id, name, team, tags, address }) => `
## ${id}. ${name}

Some *${team}* text with **bold**, \`code\`, ~~struck~~ words, a [link](https://example.com/${id} "${team}") and ${address.street}.

${tags.map((tag, index) => `${index + 1}. ${tag}\n   - [x] nested _${tag}_`).join("\n")}

> A quotation
> over two lines.

| name | zip |
|:--|--:|
| ${name} | ${address.zip} |

\`\`\`js
let n = ${id} < 2;
\`\`\`
`;
report("generated", records(1200).map((record) => marked.parse(section(record))).join(""));
for (const name of ["js-yaml", "immutable", "decimal.js", "zod"]) report(name, marked.parse(readPackage(name + "/README.md")));
