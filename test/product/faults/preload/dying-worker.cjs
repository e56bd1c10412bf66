// Ends each worker thread as it is about to hand in its first piece of work.
const { parentPort } = module.require("node:worker_threads");

if (parentPort) {
  parentPort.postMessage = () => {
    if (process.env.DEATH === "exit") process.exit(7);
    setImmediate(() => {
      throw new Error("planted fault");
    });
  };
}
