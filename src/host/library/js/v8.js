// `node:v8`, which is not provided. What needs nothing of it is here all the same.

const absent = require("internal/absent").refusal("node:v8");

module.exports = {
  DefaultDeserializer: absent,
  DefaultSerializer: absent,
  Deserializer: absent,
  Serializer: absent,
  deserialize: absent,
  getHeapSnapshot: absent,
  getHeapSpaceStatistics: absent,
  getHeapStatistics: absent,
  serialize: absent,
  setFlagsFromString: absent,
  startupSnapshot: { isBuildingSnapshot: () => false },
  writeHeapSnapshot: absent,
};
