// Many shallow calls.
function fibonacci(n) {
  return n < 2 ? n : fibonacci(n - 1) + fibonacci(n - 2);
}
measure(() => fibonacci(24), 46368);
