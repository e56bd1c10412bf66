// Outside the bundle, ink-table can `require` Ink only if it finds it in the cache.
import { createRequire } from "node:module";
import * as ink from "ink";

const require = createRequire(import.meta.url);
const path = require.resolve("ink");
require.cache[path] = { id: path, filename: path, loaded: true, exports: ink } as never;
