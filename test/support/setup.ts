import { loadKernel } from "./kernel.ts";

loadKernel();
