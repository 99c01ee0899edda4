// Reads kernels from a Bellows pipeline, solves them greedily, and sends the sets back.
// Replace solve() with your own; the bridge checks and lifts whatever it returns.
import { randomUUID } from "node:crypto";
import { parseArgs } from "node:util";
import { gzipSync } from "node:zlib";
import confluent from "@confluentinc/schemaregistry";
import kafkajs from "kafkajs";

const { AvroDeserializer, AvroSerializer, SchemaRegistryClient, SerdeType } = confluent;
const { Kafka, Partitioners, logLevel } = kafkajs;

const NAME = "node-greedy";
const CHUNK_PATIENCE_MS = 25_000;

const { values: flags } = parseArgs({
  options: {
    "bootstrap-servers": { type: "string", default: "127.0.0.1:9092" },
    "registry-url": { type: "string", default: "http://127.0.0.1:8081" },
    "topic-prefix": { type: "string", default: "bellows." },
    snapshots: { type: "boolean", default: false },
  },
});
const topic = (name) => flags["topic-prefix"] + name;
const kafka = new Kafka({ brokers: flags["bootstrap-servers"].split(","), logLevel: logLevel.ERROR });
const registry = new SchemaRegistryClient({ baseURLs: [flags["registry-url"]] });
const reader = new AvroDeserializer(registry, SerdeType.VALUE, {});
// The bridge registers the schema of answers when it starts.
const writer = new AvroSerializer(registry, SerdeType.VALUE, { useLatestVersion: true });

/** Returns the vertices of an independent set, taking first those that cost few neighbours or rows. */
function solve({ weights, degrees, neighbors }, rows) {
  const starts = [0];
  degrees.forEach((degree, v) => starts.push(starts[v] + degree));
  const merit = (v) => weights[v] / (degrees[v] + 1);
  const blocked = new Uint8Array(rows?.count ?? weights.length);
  const set = [];
  for (const v of [...weights.keys()].sort((a, b) => merit(b) - merit(a))) {
    // In a graph of rows, these are the rows that hold v.
    const listed = neighbors.slice(starts[v], starts[v + 1]);
    if (rows ? listed.some((row) => blocked[row]) : blocked[v]) continue;
    set.push(v);
    for (const each of listed) blocked[each] = 1;
  }
  return set;
}

/** Returns the values in a range of the chunks topic that belong to the range's payload. */
async function readChunks(job, { payload, partition, firstOffset, lastOffset }) {
  // kafkajs reads only as a member of a group, so each download has one of its own.
  const consumer = kafka.consumer({ groupId: `${NAME}-${randomUUID()}`, maxWaitTimeInMs: 100 });
  await consumer.connect();
  await consumer.subscribe({ topics: [topic("chunks")] });
  const values = [];
  await new Promise((resolve, reject) => {
    const timer = setTimeout(resolve, CHUNK_PATIENCE_MS).unref();
    const eachMessage = async ({ partition: from, message: { key, value, offset } }) => {
      if (from !== partition) return;
      timer.refresh();
      if (value && String(key).startsWith(`${job}/${payload}/`)) values.push(value);
      if (Number(offset) >= lastOffset) resolve();
    };
    consumer.run({ autoCommit: false, eachMessage }).catch(reject);
    consumer.seek({ topic: topic("chunks"), partition, offset: String(firstOffset) });
  }).finally(() => consumer.disconnect());
  return values;
}

function checksum(parts) {
  const bytes = parts.flatMap(({ weights, degrees, neighbors }) => [
    Buffer.from(BigInt64Array.from(weights, BigInt).buffer).swap64(),
    Buffer.from(Int32Array.from(degrees.concat(neighbors)).buffer).swap32(),
  ]);
  // Older versions of Node.js have no crc32(), but gzip puts one in its trailer.
  const zipped = gzipSync(Buffer.concat(bytes), { level: 0 });
  return zipped.readUInt32LE(zipped.length - 8).toString(16).padStart(8, "0");
}

/** Returns the arrays of a graph, or null if its chunks are gone, as those of old snapshots are. */
async function readGraph(job, { inline, chunks, rows }) {
  if (!chunks) return rows?.inline ?? inline;
  const parts = [];
  for (const value of await readChunks(job, chunks)) {
    parts.push((await reader.deserialize(topic("chunks"), value))[rows ? "rows" : "graph"]);
  }
  if (parts.length !== chunks.count || checksum(parts) !== chunks.checksum) return null;
  const join = (array) => parts.flatMap((part) => part[array]);
  return { weights: join("weights"), degrees: join("degrees"), neighbors: join("neighbors") };
}

async function answer({ topic: source, message }) {
  const { job, kernel, graph, reduction } = await reader.deserialize(source, message.value);
  const arrays = await readGraph(job, graph);
  if (!arrays) {
    console.error(`${job}: the chunks of kernel ${kernel} are missing or damaged`);
    return;
  }
  const set = solve(arrays, graph.rows);
  const bitmap = Buffer.alloc(Math.ceil(graph.vertices / 8));
  for (const v of set) bitmap[v >> 3] |= 1 << (v & 7);
  const members = { size: bitmap.length, inline: bitmap, chunks: null };
  const target = topic("kernel-solutions");
  const value = await writer.serialize(target, { job, kernel, solver: NAME, members, last: true });
  await producer.send({ topic: target, messages: [{ key: job, value }] });
  console.log(`${job}: weight ${set.reduce((sum, v) => sum + arrays.weights[v], reduction.offset)}`);
}

const producer = kafka.producer({ createPartitioner: Partitioners.DefaultPartitioner });
const consumer = kafka.consumer({ groupId: topic(NAME), sessionTimeout: 60_000 });
await Promise.all([producer.connect(), consumer.connect()]);
const sources = flags.snapshots ? ["kernels", "snapshots"] : ["kernels"];
await consumer.subscribe({ topics: sources.map(topic), fromBeginning: true });
for (const signal of ["SIGINT", "SIGTERM"]) {
  // Leaving the group lets the next consumer start at once, but the broker may be gone.
  process.once(signal, () => {
    setTimeout(() => process.exit(), 2_000);
    consumer.disconnect().finally(() => process.exit());
  });
}
await consumer.run({ eachMessage: answer });
