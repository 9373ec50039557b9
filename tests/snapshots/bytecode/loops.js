function counted(list) { let sum = 0; for (let i = 0; i < list.length; i++) sum += list[i]; return sum; }
function captured(out) { for (let i = 0; i < 3; i++) out.push(() => i); }
function keys(o) { for (var key in o) if (key) break; return key; }
function search(list) { for (const [name, value = 0] of list) if (name) return value; }
function dense(n) { switch (n) { case 1: case 2: return "low"; case 4: n++; default: return n; } }
function hashed(s) { switch (s) { case "a": case "b": case "c": case "d": case "e": return 1; } }
