// What `experimentalDecorators` needs at run time. This is appended to a translated source that has decorators.

/** Applies decorators, the last first. A class has no `key`, and a method has `null` for its `descriptor`. */
function babelHelpers$decorate(decorators, target, key, descriptor) {
  const isClass = arguments.length < 3;
  if (descriptor === null) descriptor = Object.getOwnPropertyDescriptor(target, key);
  if (typeof Reflect.decorate === "function") {
    const decorated = Reflect.decorate(decorators, target, key, descriptor);
    if (!isClass && decorated) Object.defineProperty(target, key, decorated);
    return decorated;
  }
  let result = isClass ? target : descriptor;
  for (const decorator of decorators.toReversed()) {
    if (decorator) result = (isClass ? decorator(result) : decorator(target, key, result)) || result;
  }
  if (!isClass && result) Object.defineProperty(target, key, result);
  return result;
}

function babelHelpers$decorateParam(index, decorator) {
  return (target, key) => void decorator(target, key, index);
}

function babelHelpers$decorateMetadata(key, value) {
  return Reflect.metadata?.(key, value);
}
