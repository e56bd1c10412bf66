import { tunnelOf, urlOf } from "../../viewer/address.ts";
import type { ViewerOptions } from "../../viewer/server.ts";
import { examples, type Register, wholeNumber } from "../command.ts";
import { say, warn } from "../output.ts";

export const viewCommand: Register = (program) =>
  program
    .command("view")
    .description("show a project's charts and pairs in a browser, from this machine only")
    .argument("<project>", "the project folder")
    .option("--port <n>", "listen on this port of 127.0.0.1 (default: any free one)", wholeNumber(0, 65535))
    .option("--truth <column>", "a column that is equal for the records of one entity")
    .addHelpText("after", examples("relais view projects/census", "relais view projects/census --port 8700"))
    .action(async (path: string, options: ViewerOptions) => {
      const { startViewer } = await import("../../viewer/server.ts");
      const viewer = await startViewer(path, options);
      say([urlOf(viewer)]);
      warn(`Over SSH, first run this on your own computer:\n  ${tunnelOf(viewer)}`);
      warn("Anyone on this machine who has the address can see the records. Ctrl+C stops the viewer.");
      await new Promise((stop) => process.once("SIGINT", stop).once("SIGTERM", stop));
      await viewer.close();
    });
