#!/usr/bin/env node
// The `pelt` binary. Compiling pelt's own code would take a third of a short run, so the build saves V8's bytecode
// beside the chunks that such a run loads, and this loader hands it back. Another release of Node refuses the
// bytecode and compiles the source as usual.
import { closeSync, existsSync, fstatSync, openSync, readSync } from "node:fs";
import { dirname, join } from "node:path";
import { Script } from "node:vm";

function load(path: string): unknown {
  const known = require.cache[path];
  if (known) return known.exports;
  if (!existsSync(`${path}.cache`)) return require(path);

  const script = new Script(wrapped(path), { filename: path, cachedData: read(`${path}.cache`) });
  // Without a prototype, V8 makes it a table at once, and not a new hidden class for each of hundreds of exports.
  const loaded = { id: path, filename: path, loaded: true, exports: Object.create(null) };
  require.cache[path] = loaded as NodeJS.Module;
  const folder = dirname(path);
  const requireHere = (id: string): unknown => (id.startsWith(".") ? load(join(folder, id)) : require(id));
  script.runInThisContext()(loaded.exports, requireHere, loaded, path, folder);
  return loaded.exports;
}

/** A chunk as a function. It is put together as bytes, because joining strings would copy it twice more. */
function wrapped(path: string): string {
  const [head, tail] = ["(function (exports, require, module, __filename, __dirname) {", "\n})"];
  const bytes = read(path, head.length, tail.length);
  bytes.write(head);
  bytes.write(tail, bytes.length - tail.length);
  return bytes.toString("latin1");
}

/** Memory costs most when it is first touched, so every file is read into the same. */
let scratch = Buffer.allocUnsafeSlow(1 << 20);

/** With room before and after. The bytes last until the next call. */
function read(path: string, before = 0, after = 0): Buffer {
  const descriptor = openSync(path, "r");
  const { size } = fstatSync(descriptor);
  if (before + size + after > scratch.length) scratch = Buffer.allocUnsafeSlow(before + size + after);
  readSync(descriptor, scratch, before, size, 0);
  closeSync(descriptor);
  return scratch.subarray(0, before + size + after);
}

load(join(__dirname, "main.js"));
