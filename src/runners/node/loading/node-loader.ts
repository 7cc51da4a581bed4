// The plain way: Node itself loads the program, once, and so does every thread and Node process that it starts.
import { existsSync, writeFileSync } from 'node:fs';
import { register } from 'node:module';
import { join } from 'node:path';
import { watchChildren } from './children.js';
import { hookCommonJs } from './commonjs.js';
import { redirectReads } from './file-reads.js';
import { Linker } from './linker.js';
import type { Overlay } from './overlay.js';

/** Makes threads and Node processes start with the overlay. It is written to disk when the first one does. */
export function passOn(overlay: Overlay & { folder: string }): void {
  const file = join(overlay.folder, 'overlay.json');
  const preload = new URL(`preload.js?${encodeURIComponent(file)}`, import.meta.url);
  watchChildren(() => {
    if (!existsSync(file)) writeFileSync(file, JSON.stringify(overlay));
    return [`--import=${preload.href}`, ...overlay.program.conditions.map((name) => `--conditions=${name}`)];
  });
}

/** From now on, `import` and `require` in this thread load the program's modules in place of the files. */
export function layOver(overlay: Overlay): void {
  const linker = new Linker(overlay.program);
  register('./hooks.js', import.meta.url, { data: overlay });
  hookCommonJs({ linker: () => linker });
  const { folder } = overlay;
  if (folder === undefined) return;
  redirectReads(overlay.program.modules, folder);
  passOn({ ...overlay, folder });
}
