#!/usr/bin/env node
import { needsSupervisor, supervise } from "./supervisor.ts";

if (needsSupervisor(process.argv.slice(2))) supervise(new URL(import.meta.url));
else await (await import("./run.ts")).runProgram();
