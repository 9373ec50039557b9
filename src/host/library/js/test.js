// `node:test`

const { notProvided } = require("internal/errors");
const { lazily } = require("internal/objects");
const { Harness } = require("internal/test/harness");
const { EventFeed, Report } = require("internal/test/report");
const { validateArray, validateFunction } = require("internal/validators");

/** The run to which tests are added. The first declaration starts one. */
let harness;

function currentHarness() {
  if (harness === undefined || harness.root.isFinished) harness = new Harness(new Report());
  return harness;
}

/** `test` or `describe`, with the variants that set an option. */
function declarer(type) {
  function declare(args, overrides) {
    const { owner } = currentHarness();
    const declared = harness.declare(owner, type, args, overrides);
    // A suite's children start only once its function has finished, so that function cannot wait for them.
    return owner.type === "suite" ? Promise.resolve() : declared.completion;
  }
  const plain = Object.defineProperty((...args) => declare(args), "name", { value: type });
  for (const option of ["expectFailure", "only", "skip", "todo"])
    plain[option] = (...args) => declare(args, { [option]: true });
  return plain;
}

const hook = (name) => (body, options) => {
  validateFunction(body, "fn");
  currentHarness().owner.addHook(name, body, options);
};

/**
 * Runs the tests of `files` in this process, each file as a suite, and gives a stream of events. With `report`, it prints
 * the report and sets the exit code instead, as `stampede --test` does.
 */
function run(options = {}) {
  const { files, report, ...settings } = options;
  validateArray(files, "options.files");
  const unknown = Object.keys(settings).find(
    (name) => !["concurrency", "isolation", "signal", "timeout"].includes(name),
  );
  if (unknown !== undefined) throw notProvided(`The option '${unknown}' of run in node:test`);
  const { relative, resolve } = require("path");
  const { pathToFileURL } = require("url");
  const listener = report ? new Report() : new EventFeed();
  const started = new Harness(listener);
  started.honoursOnly = false;
  harness = started;
  async function runFiles() {
    for (const file of files) {
      const load = () => import(pathToFileURL(resolve(file)).href);
      const suiteOptions = { signal: settings.signal, timeout: settings.timeout };
      await started.declare(started.root, "suite", [relative(".", file), suiteOptions, load]).completion;
    }
    started.close();
  }
  runFiles();
  return listener.stream;
}

const test = declarer("test");
const suite = declarer("suite");

exports = module.exports = Object.assign(test, {
  after: hook("after"),
  afterEach: hook("afterEach"),
  before: hook("before"),
  beforeEach: hook("beforeEach"),
  describe: suite,
  expectFailure: test.expectFailure,
  it: test,
  only: test.only,
  run,
  skip: test.skip,
  suite,
  test,
  todo: test.todo,
});

Object.defineProperty(
  exports,
  "mock",
  lazily(() => new (require("internal/test/mock").MockTracker)()),
);
