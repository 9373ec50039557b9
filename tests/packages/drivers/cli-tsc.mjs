// Runs the package's own command-line entry point, in this process.
import fs from 'node:fs';
import { fileURLToPath } from 'node:url';
const dir = fs.mkdtempSync((process.env.TMPDIR || '.') + '/driver-');
fs.writeFileSync(dir + '/a.ts', 'const n: number = "one";\n');
const bin = new URL('../node_modules/typescript/bin/tsc', import.meta.url);
process.argv.splice(1, Infinity, fileURLToPath(bin), '--noEmit', '--lib', 'es5', '--typeRoots', dir, '--pretty', 'false', dir + '/a.ts');
await import(bin.href);
