// Writes one short drive as ROS 2 bags in each form of MCAP. Usage: node write-bags.js FOLDER
// The ego drives along x at 10 m/s. A car keeps 30 m ahead and 2 m to the left, and a LiDAR and an upside-down radar see it.
const fs = require("node:fs");
const path = require("node:path");
const { McapWriter, TempBuffer } = require("@mcap/core");
const { parse, stringify } = require("@foxglove/rosmsg");
const { parseRos2idl } = require("@foxglove/ros2idl-parser");
const { ros2humble } = require("@foxglove/rosmsg-msgs-common");
const { MessageWriter } = require("@foxglove/rosmsg2-serialization");
const zstd = require("@foxglove/wasm-zstd");
const lz4 = require("lz4js");

const rule = "=".repeat(80);

// The definition of a type: its own text, any further types, and the standard ones inside them.
function msg(text, ...standard) {
  const needed = new Set(standard);
  for (const name of needed) for (const field of ros2humble[name].definitions) if (field.isComplex) needed.add(field.type);
  const all = [text, ...[...needed].map((name) => `MSG: ${name}\n${stringify([ros2humble[name]])}`)].join(`\n${rule}\n`);
  return { encoding: "ros2msg", text: all, writer: new MessageWriter(parse(all, { ros2: true })) };
}

function standard(name) {
  const inner = ros2humble[name].definitions.filter((field) => field.isComplex).map((field) => field.type);
  return msg(stringify([ros2humble[name]]), ...inner);
}

function idl(structs) {
  const text = Object.entries(structs).map(([name, fields]) => {
    const [owner, , type] = name.split("/");
    return `${rule}\nIDL: ${name}\nmodule ${owner} { module msg {\n  struct ${type} { ${fields} };\n}; };\n`;
  }).join("");
  return { encoding: "ros2idl", text, writer: new MessageWriter(parseRos2idl(text)) };
}

const types = {
  "tf2_msgs/msg/TFMessage": standard("tf2_msgs/TFMessage"),
  "nav_msgs/msg/Odometry": standard("nav_msgs/Odometry"),
  "sensor_msgs/msg/Image": standard("sensor_msgs/Image"),

  // The fields are not in their usual order, so only a reader that follows the bag's definition gets them right.
  "vision_msgs/msg/Detection3DArray": msg(
    ["Detection3D[] detections\nstd_msgs/Header header",
      "MSG: vision_msgs/Detection3D\nstring id\nBoundingBox3D bbox\nObjectHypothesisWithPose[] results",
      "MSG: vision_msgs/BoundingBox3D\ngeometry_msgs/Vector3 size\ngeometry_msgs/Pose center",
      "MSG: vision_msgs/ObjectHypothesisWithPose\nObjectHypothesis hypothesis\ngeometry_msgs/PoseWithCovariance pose",
      "MSG: vision_msgs/ObjectHypothesis\nfloat64 score\nstring class_id"].join(`\n${rule}\n`),
    "std_msgs/Header", "geometry_msgs/Vector3", "geometry_msgs/PoseWithCovariance"),
  "radar_msgs/msg/RadarScan": idl({
    "radar_msgs/msg/RadarScan": "std_msgs::msg::Header header; sequence<radar_msgs::msg::RadarReturn> returns;",
    "radar_msgs/msg/RadarReturn": "uint8 flags; double range; float azimuth; float elevation; float doppler_velocity;",
    "std_msgs/msg/Header": "builtin_interfaces::msg::Time stamp; string frame_id;",
    "builtin_interfaces/msg/Time": "int32 sec; uint32 nanosec;",
  }),
};

function* messages() {
  // The IDL parser calls a stamp's second field nsec.
  const stamp = (sec, nanosec) => ({ sec, nanosec, nsec: nanosec });
  const header = (step, frame_id) => ({ stamp: stamp(1700000000 + Math.floor(step / 10), (step % 10) * 1e8), frame_id });
  const upright = { x: 0, y: 0, z: 0, w: 1 };
  const mount = (child_frame_id, x, z, rotation) =>
    ({ header: header(0, "base_link"), child_frame_id, transform: { translation: { x, y: 0, z }, rotation } });
  const transforms = [mount("lidar", 1, 2, upright), mount("radar", 3, 0.5, { x: 1, y: 0, z: 0, w: 0 })];
  yield [0, "/tf_static", "tf2_msgs/msg/TFMessage", { transforms }];
  for (let step = 0; step < 30; step++) {
    yield [step, "/odom", "nav_msgs/msg/Odometry", {
      header: header(step, "odom"),
      child_frame_id: "base_link",
      pose: { pose: { position: { x: step, y: 0, z: 0 }, orientation: upright } },
      twist: { twist: { linear: { x: 10, y: 0, z: 0 } } },
    }];
    yield [step, "/camera/image", "sensor_msgs/msg/Image", { header: header(step, "camera"), data: new Uint8Array(9000).fill(step) }];
    const bbox = { center: { position: { x: 29, y: 2, z: -1.25 }, orientation: upright }, size: { x: 4, y: 2, z: 1.5 } };
    const detections = [{ id: "41", bbox, results: [{ hypothesis: { class_id: "Car", score: 0.9 } }] }];
    yield [step, "/lidar/objects", "vision_msgs/msg/Detection3DArray", { header: header(step, "lidar"), detections }];
    const returns = [{ flags: 1, range: Math.hypot(27, 2), azimuth: -Math.atan2(2, 27), elevation: 0, doppler_velocity: 0 }];
    yield [step, "/radar/scan", "radar_msgs/msg/RadarScan", { header: header(step, "radar"), returns }];
  }
}

async function write(file, options) {
  const buffer = new TempBuffer();
  const writer = new McapWriter({ writable: buffer, chunkSize: 70000, repeatSchemas: false, ...options });
  await writer.start({ profile: "ros2", library: "@mcap/core" });
  await writer.addMetadata({ name: "rosbag2", metadata: new Map([["note", "passed over"]]) });
  const channels = {};
  for (const [step, topic, name, value] of messages()) {
    const { encoding, text, writer: cdr } = types[name];
    channels[topic] ??= await writer.registerChannel({
      topic, messageEncoding: "cdr", metadata: new Map(),
          schemaId: await writer.registerSchema({ name, encoding, data: Buffer.from(text) }),
    });
    const logTime = 1700000000020000000n + BigInt(step) * 100000000n;
    await writer.addMessage({ channelId: channels[topic], sequence: step, logTime, publishTime: logTime, data: cdr.writeMessage(value) });
  }
  await writer.end();
  fs.writeFileSync(file, buffer.get());
}

async function main(folder) {
  await zstd.isLoaded;
  const packed = (compression, pack) => ({ compressChunk: (data) => ({ compression, compressedData: Uint8Array.from(pack(data)) }) });
  await write(path.join(folder, "unchunked.mcap"), { useChunks: false });
  await write(path.join(folder, "plain.mcap"), {});
  await write(path.join(folder, "zstd.mcap"), packed("zstd", zstd.compress));
  await write(path.join(folder, "lz4.mcap"), packed("lz4", lz4.compress));
}

main(process.argv[2]).catch((error) => {
  console.error(error);
  process.exit(1);
});
