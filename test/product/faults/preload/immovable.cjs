// Fails REFUSED_CALL, which is "rename" or "unlink", for a file whose name ends in IMMOVABLE.
const fs = module.require("node:fs");

const { REFUSED_CALL, IMMOVABLE } = process.env;
const name = { rename: "renameSync", unlink: "rmSync" }[REFUSED_CALL];
const real = fs[name];
fs[name] = (path, ...rest) => {
  if (!String(path).endsWith(IMMOVABLE) || !fs.existsSync(path)) return real(path, ...rest);
  throw Object.assign(new Error(`EBUSY: resource busy or locked, ${REFUSED_CALL} '${path}'`), {
    code: "EBUSY",
  });
};
module.require("node:module").syncBuiltinESMExports();
