// Counts the calls that change files. The process is killed at call number KILL_AT, or else prints their names.
const fs = module.require("node:fs");

const calls = [];
const { writeSync } = fs;
const CHANGES = ["appendFileSync", "createWriteStream", "mkdirSync", "renameSync", "rmSync", "writeFileSync"];
for (const name of [...CHANGES, "writeSync"]) {
  const real = fs[name];
  fs[name] = (...args) => {
    if (args[0] !== 1 && args[0] !== 2 && calls.push(name) === Number(process.env.KILL_AT)) {
      if (name === "writeSync") real(args[0], args[1].slice(0, args[1].length / 2));
      process.kill(process.pid, "SIGKILL");
    }
    return real(...args);
  };
}
module.require("node:module").syncBuiltinESMExports();
process.on("exit", () => writeSync(1, JSON.stringify(calls)));
