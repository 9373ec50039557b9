function cleans(f) { try { return f(); } catch (error) { f(error); } finally { f(); } }
function tail(f) { "use strict"; return f(1, f); }
function* yields(a) { a = yield a; return a; }
async function awaits(p) { return (await p) + 1; }
function disposes(open) { using file = open(); file.read(); }
