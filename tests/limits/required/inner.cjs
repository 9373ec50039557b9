exports.answer = 0;
while (spins);
exports.answer = 42;
