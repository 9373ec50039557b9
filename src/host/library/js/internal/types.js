// `util.types`: tests of what a value really is.

const { classOf } = require("native/types");
const { isAnyArrayBuffer, typedArrayName } = require("internal/kinds");

const isOfClass = (name) => (value) => classOf(value) === name;
const isOfAnyClass = (names) => (value) => names.includes(classOf(value));
const isTypedArrayNamed = (name) => (value) => typedArrayName.call(value) === name;

/** The test for a class of node's of which no instance can be made here. */
const isNever = () => false;

module.exports = {
  isAnyArrayBuffer,
  isArgumentsObject: isOfClass("Arguments"),
  isArrayBuffer: isOfClass("ArrayBuffer"),
  isArrayBufferView: ArrayBuffer.isView,
  isAsyncFunction: isOfAnyClass(["AsyncFunction", "AsyncGeneratorFunction"]),
  isBigIntObject: isOfClass("BigInt"),
  isBooleanObject: isOfClass("Boolean"),
  isBoxedPrimitive: isOfAnyClass(["Number", "String", "Boolean", "BigInt", "Symbol"]),
  isCryptoKey: (value) => require("internal/crypto/web_keys").isCryptoKey(value),
  isDataView: isOfClass("DataView"),
  isDate: isOfClass("Date"),
  isEventTarget: (value) => require("internal/event_target").isEventTarget(value),
  isExternal: isNever,
  isGeneratorFunction: isOfAnyClass(["GeneratorFunction", "AsyncGeneratorFunction"]),
  isGeneratorObject: isOfAnyClass(["Generator", "AsyncGenerator"]),
  isKeyObject: (value) => require("internal/crypto/keys").secretOf(value) !== undefined,
  isMap: isOfClass("Map"),
  isMapIterator: isOfClass("MapIterator"),
  isModuleNamespaceObject: isOfClass("Module"),
  isNativeError: isOfClass("Error"),
  isNumberObject: isOfClass("Number"),
  isPromise: isOfClass("Promise"),
  isProxy: isOfClass("Proxy"),
  isRegExp: isOfClass("RegExp"),
  isSet: isOfClass("Set"),
  isSetIterator: isOfClass("SetIterator"),
  isSharedArrayBuffer: isOfClass("SharedArrayBuffer"),
  isStringObject: isOfClass("String"),
  isSymbolObject: isOfClass("Symbol"),
  isTypedArray: isOfClass("TypedArray"),
  isWeakMap: isOfClass("WeakMap"),
  isWeakSet: isOfClass("WeakSet"),
  isInt8Array: isTypedArrayNamed("Int8Array"),
  isUint8Array: isTypedArrayNamed("Uint8Array"),
  isUint8ClampedArray: isTypedArrayNamed("Uint8ClampedArray"),
  isInt16Array: isTypedArrayNamed("Int16Array"),
  isUint16Array: isTypedArrayNamed("Uint16Array"),
  isInt32Array: isTypedArrayNamed("Int32Array"),
  isUint32Array: isTypedArrayNamed("Uint32Array"),
  isFloat16Array: isTypedArrayNamed("Float16Array"),
  isFloat32Array: isTypedArrayNamed("Float32Array"),
  isFloat64Array: isTypedArrayNamed("Float64Array"),
  isBigInt64Array: isTypedArrayNamed("BigInt64Array"),
  isBigUint64Array: isTypedArrayNamed("BigUint64Array"),
};
