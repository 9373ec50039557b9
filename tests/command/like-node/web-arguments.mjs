// The arguments that the web's globals require.
function check(work) {
  try {
    console.log(`${work}`, work());
  } catch (error) {
    console.log(`${work}`, "throws", error.name, error instanceof TypeError && error.code);
  }
}

const params = new URLSearchParams("undefined=1");
for (const method of ["append", "set", "get", "getAll", "has", "delete"]) {
  console.log(method);
  check(() => params[method]());
  check(() => params[method](undefined));
  check(() => params[method]("a", undefined));
}
check(() => params.toString());
check(() => new URL());
check(() => URL.parse());
check(() => URL.canParse());
check(() => URL.canParse(undefined));
check(() => atob());
check(() => btoa());
check(() => btoa(undefined));
check(() => crypto.getRandomValues());

const buffer = new ArrayBuffer(2);
check(() => structuredClone());
check(() => structuredClone(undefined, null));
check(() => structuredClone(1, 1));
check(() => structuredClone(1, { transfer: null }));
check(() => structuredClone(1, { transfer: "" }));
check(() => structuredClone(buffer, { transfer: [buffer, new ArrayBuffer(1), buffer] }));
check(() => buffer.detached);

check(() => new Set(Array.from({ length: 500 }, () => performance.timeOrigin)).size);
