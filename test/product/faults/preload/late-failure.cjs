// Fails each sync that runs in the background. As on Linux, a second sync of the same file reports nothing.
const fs = module.require("node:fs");

fs.fsync = (_, done) =>
  setImmediate(done, Object.assign(new Error("EIO: i/o error, fsync"), { code: "EIO" }));
module.require("node:module").syncBuiltinESMExports();
