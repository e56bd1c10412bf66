import { serveProject } from "../../workflow/threads/serve-project.ts";
import { CALLS } from "./registry.ts";

serveProject(CALLS);
