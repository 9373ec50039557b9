// The fast paths for plain promises take exactly as many turns of the job queue as the spec's steps.

class Derived extends Promise {}
const thenable = { then: (resolve) => resolve("thenable") };
const show = (value) => (value instanceof AggregateError ? `errors ${value.errors}` : JSON.stringify(value));

let turn = 0;
(function tick() {
  if (++turn < 12) Promise.resolve().then(tick);
})();

function watch(label, promise) {
  promise.then(
    (value) => print(turn, label, "fulfilled", show(value)),
    (reason) => print(turn, label, "rejected", show(reason)),
  );
}

for (const P of [Promise, Derived]) {
  const rejected = (reason) => {
    const promise = P.reject(reason);
    promise.catch(() => {});
    return promise;
  };
  for (const name of ["all", "allSettled", "any", "race"]) {
    watch(`${P.name}.${name} of nothing`, P[name]([]));
    watch(`${P.name}.${name} of values`, P[name]([thenable, P.resolve(1), Derived.resolve(2), 3]));
    watch(`${P.name}.${name} of reasons`, P[name](new Set([rejected(1), rejected(2)])));
  }
  watch(`${P.name} adopting`, new P((resolve) => resolve(P.resolve(1))));
  watch(`${P.name} catching`, rejected(1).then(print).catch((reason) => P.resolve(reason + 1)));
  watch(`${P.name} finally`, P.resolve(1).finally(() => thenable));
  watch(`${P.name} finally after a rejection`, rejected(1).finally(() => {}));
  watch(`${P.name} awaited`, (async () => await P.resolve(1))());
}
