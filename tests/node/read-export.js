// Reads an MCAP file of fusim's both by its index and as a stream, holds every message against Foxglove's own schema and against the one
// in the file, and prints each topic's count and last message. Usage: node read-export.js FILE
const assert = require("node:assert");
const fs = require("node:fs");
const { McapIndexedReader, McapStreamReader, TempBuffer } = require("@mcap/core");
const official = require("@foxglove/schemas/jsonschema");
const zstd = require("@foxglove/wasm-zstd");
const Ajv = require("ajv");

// A viewer parses by the file's schema, so that must declare every field of a message, and none that Foxglove lacks.
function closed(schema) {
  if (schema.type === "array") return { ...schema, items: closed(schema.items) };
  if (schema.type !== "object") return schema;
  const properties = Object.fromEntries(Object.entries(schema.properties).map(([name, field]) => [name, closed(field)]));
  return { ...schema, properties, additionalProperties: false };
}

async function main(path) {
  await zstd.isLoaded;
  const bytes = fs.readFileSync(path);
  const decompressHandlers = { zstd: (packed, size) => zstd.decompress(packed, Number(size)) };
  const reader = await McapIndexedReader.Initialize({ readable: new TempBuffer(bytes), decompressHandlers });
  const ajv = new Ajv({ strict: false });
  const checks = new Map([...reader.schemasById].map(([id, schema]) => [
    id,
    [official[schema.name.replace("foxglove.", "")], JSON.parse(Buffer.from(schema.data))].map((one) => ajv.compile(closed(one))),
  ]));

  const topics = {};
  let count = 0, latest = 0n;
  for await (const message of reader.readMessages({ validateCrcs: true })) {
    const channel = reader.channelsById.get(message.channelId);
    const value = JSON.parse(Buffer.from(message.data));
    for (const check of checks.get(channel.schemaId)) assert(check(value), `${channel.topic}: ${ajv.errorsText(check.errors)}`);
    assert(message.logTime >= latest);
    latest = message.logTime;
    count++;
    topics[channel.topic] = { count: (topics[channel.topic]?.count ?? 0) + 1, last: value };
  }

  const stream = new McapStreamReader({ decompressHandlers, validateCrcs: true });
  stream.append(bytes);
  let streamed = 0;
  for (let record; (record = stream.nextRecord()); ) streamed += record.type === "Message" ? 1 : 0;
  assert(stream.done());
  assert.deepStrictEqual([streamed, Number(reader.statistics.messageCount), reader.statistics.messageEndTime], [count, count, latest]);
  console.log(JSON.stringify({ chunks: reader.chunkIndexes.length, topics }));
}

main(process.argv[2]).catch((error) => {
  console.error(error);
  process.exit(1);
});
