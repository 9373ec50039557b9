function counted(f) { for (var i = 0; i < 100; i++) f((i & 1) + i); }
function keepsAnOpenBound(n) { for (var i = 0; i < n; i++); }
function keepsAnUnsignedValue(a) { return (a >>> 0) < 7; }
function keepsAPossibleBigInt(a, b) { return (a & b) + 1; }
