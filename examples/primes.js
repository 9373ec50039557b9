function* primes() {
  const found = [];
  for (let n = 2; ; n++) {
    if (found.every((prime) => n % prime !== 0)) {
      found.push(n);
      yield n;
    }
  }
}

console.log(primes().take(10).toArray().join(" "));
