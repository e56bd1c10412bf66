// Fails REFUSED_CALL, which is "rename" or "unlink", for a file whose name ends in IMMOVABLE.
const fs = module.require("node:fs");

for (const [name, call] of Object.entries({ renameSync: "rename", rmSync: "unlink" })) {
  if (call !== process.env.REFUSED_CALL) continue;
  const original = fs[name];
  fs[name] = (path, ...rest) => {
    if (!String(path).endsWith(process.env.IMMOVABLE) || !fs.existsSync(path)) return original(path, ...rest);
    throw Object.assign(new Error(`EBUSY: resource busy or locked, ${call} '${path}'`), { code: "EBUSY" });
  };
}
module.require("node:module").syncBuiltinESMExports();
