// `util.parseArgs`: the arguments are cut into tokens, and the tokens are then checked and gathered.

const { codedError, invalidArgType, invalidArgValue } = require("internal/errors");
const { validateArray, validateBoolean, validateObject, validateString } = require("internal/validators");

const own = (object, name) => (Object.hasOwn(object, name) ? object[name] : undefined);

function validateOption(name, option) {
  const path = `options.${name}`;
  validateObject(option, path);
  const type = own(option, "type");
  if (type !== "string" && type !== "boolean") throw invalidArgType(`${path}.type`, "('string|boolean')", type);
  if (Object.hasOwn(option, "short")) {
    validateString(option.short, `${path}.short`);
    if (option.short.length !== 1) throw invalidArgValue(`${path}.short`, option.short, "must be a single character");
  }
  if (Object.hasOwn(option, "multiple")) validateBoolean(option.multiple, `${path}.multiple`);
  const fallback = own(option, "default");
  if (fallback === undefined) return;
  const validateValue = type === "string" ? validateString : validateBoolean;
  if (own(option, "multiple")) {
    validateArray(fallback, `${path}.default`);
    fallback.forEach((value, index) => validateValue(value, `${path}.default[${index}]`));
  } else {
    validateValue(fallback, `${path}.default`);
  }
}

function tokenise(args, options) {
  const tokens = [];
  const takesValue = (name) => own(options, name)?.type === "string";
  const longNameOf = (letter) => Object.keys(options).find((name) => own(options[name], "short") === letter) ?? letter;
  let next = 0;

  /** An option that wants a value and has no `attached` one takes the next argument. */
  function addOption(name, rawName, index, attached) {
    const takesNext = attached === undefined && takesValue(name) && next < args.length;
    const value = takesNext ? args[next++] : attached;
    tokens.push({
      kind: "option",
      name,
      rawName,
      index,
      value,
      inlineValue: value === undefined ? undefined : !takesNext,
    });
  }

  function addShortOptions(letters, index) {
    for (let position = 0; position < letters.length; position++) {
      const name = longNameOf(letters[position]);
      const attached = takesValue(name) ? letters.slice(position + 1) || undefined : undefined;
      addOption(name, `-${letters[position]}`, index, attached);
      if (attached !== undefined) return;
    }
  }

  let isPastTerminator = false;
  while (next < args.length) {
    const index = next++;
    const argument = args[index];
    if (isPastTerminator || argument.length < 2 || !argument.startsWith("-")) {
      tokens.push({ kind: "positional", index, value: argument });
    } else if (argument === "--") {
      tokens.push({ kind: "option-terminator", index });
      isPastTerminator = true;
    } else if (argument.startsWith("--")) {
      const equals = argument.indexOf("=", 3);
      const rawName = equals < 0 ? argument : argument.slice(0, equals);
      addOption(rawName.slice(2), rawName, index, equals < 0 ? undefined : argument.slice(equals + 1));
    } else {
      addShortOptions(argument.slice(1), index);
    }
  }
  return tokens;
}

function unknownOption({ rawName }, allowPositionals) {
  const advice =
    ". To specify a positional argument starting with a '-', place it at the end of the command after '--', " +
    `as in '-- ${JSON.stringify(rawName)}`;
  return codedError(
    TypeError,
    "ERR_PARSE_ARGS_UNKNOWN_OPTION",
    `Unknown option '${rawName}'${allowPositionals ? advice : ""}`,
  );
}

function checkValue({ name, rawName, value, inlineValue }, option) {
  const refusal = (message) => codedError(TypeError, "ERR_PARSE_ARGS_INVALID_OPTION_VALUE", message);
  const spellings = own(option, "short") ? `-${option.short}, --${name}` : `--${name}`;
  if (option.type === "string" && value === undefined) throw refusal(`Option '${spellings} <value>' argument missing`);
  if (option.type === "boolean" && value !== undefined)
    throw refusal(`Option '${spellings}' does not take an argument`);
  if (inlineValue === false && value.length > 1 && value.startsWith("-")) {
    const example = rawName.startsWith("--") ? `'${rawName}=-XYZ'` : `'--${name}=-XYZ' or '${rawName}-XYZ'`;
    throw refusal(
      `Option '${rawName}' argument is ambiguous.\nDid you forget to specify the option argument for '${rawName}'?\n` +
        `To specify an option argument starting with a dash use ${example}.`,
    );
  }
}

/** What follows the program's file; or, for code that is in no file, all the arguments. */
function scriptArguments() {
  const { argv, execArgv = [] } = require("process");
  return argv.slice(execArgv.some((flag) => ["-e", "--eval", "-p", "--print"].includes(flag)) ? 1 : 2);
}

function parseArgs(config = {}) {
  const args = own(config, "args") ?? scriptArguments();
  const strict = own(config, "strict") ?? true;
  const allowPositionals = own(config, "allowPositionals") ?? !strict;
  const allowNegative = own(config, "allowNegative") ?? false;
  const wantsTokens = own(config, "tokens") ?? false;
  const options = own(config, "options") ?? {};
  validateArray(args, "args");
  for (const [name, flag] of Object.entries({ strict, allowPositionals, allowNegative, tokens: wantsTokens })) {
    validateBoolean(flag, name);
  }
  validateObject(options, "options");
  for (const [name, option] of Object.entries(options)) validateOption(name, option);

  const values = { __proto__: null };
  const positionals = [];

  function store(token) {
    const isNegative = allowNegative && token.name.startsWith("no-") && token.value === undefined;
    const name = isNegative ? token.name.slice(3) : token.name;
    const option = own(options, name);
    if (strict) {
      if (option === undefined || (isNegative && option.type !== "boolean"))
        throw unknownOption(token, allowPositionals);
      checkValue(token, option);
    }
    token.name = name;
    if (name === "__proto__") return;
    const value = token.value ?? !isNegative;
    if (option !== undefined && own(option, "multiple")) (values[name] ??= []).push(value);
    else values[name] = value;
  }

  const tokens = tokenise(args, options);
  for (const token of tokens) {
    if (token.kind === "option") store(token);
    if (token.kind !== "positional") continue;
    if (!allowPositionals) {
      const message = `Unexpected argument '${token.value}'. This command does not take positional arguments`;
      throw codedError(TypeError, "ERR_PARSE_ARGS_UNEXPECTED_POSITIONAL", message);
    }
    positionals.push(token.value);
  }
  for (const [name, option] of Object.entries(options)) {
    if (own(option, "default") !== undefined && name !== "__proto__") values[name] ??= option.default;
  }
  return wantsTokens ? { values, positionals, tokens } : { values, positionals };
}

module.exports = { parseArgs };
