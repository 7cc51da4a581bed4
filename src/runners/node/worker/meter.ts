// Reads and resets the probes of instrumented modules, and what other threads and processes have reported.
import fs from 'node:fs';
import { PROBES } from '../../../model/source-mutant.js';
import type { LogKind } from '../loading/overlay.js';
import { noMarks, setMark } from '../marks.js';
import { noteFile } from './data-files.js';

const { openSync, fstatSync, readSync } = fs;

Object.defineProperty(globalThis, PROBES, { value: new Uint8Array(0), writable: true });

export class Meter {
  /** The program's modules that other threads and processes have loaded. */
  readonly modules = new Set<string>();
  private readonly probes: Uint8Array;
  private readonly log?: number;
  private logAt = 0;

  constructor(size: number, log?: string) {
    this.probes = new Uint8Array(size);
    Object.assign(globalThis, { [PROBES]: this.probes });
    if (log !== undefined) this.log = openSync(log, 'a+');
  }

  private readLog(log: number): void {
    const bytes = Buffer.alloc(fstatSync(log).size - this.logAt);
    readSync(log, bytes, 0, bytes.length, this.logAt);
    const whole = bytes.lastIndexOf('\n') + 1;
    this.logAt += whole;
    for (const line of bytes.toString('utf8', 0, whole).split('\n').slice(0, -1)) {
      const [kind, value] = JSON.parse(line) as [LogKind, string & number];
      if (kind === 'probe') this.probes[value] = 1;
      else if (kind === 'module') this.modules.add(value);
      else noteFile(value);
    }
  }

  /** Moves what was reported since the last call into `marks`. */
  drain(marks?: Uint8Array): Uint8Array | undefined {
    const { probes, log } = this;
    if (log !== undefined) this.readLog(log);
    for (let i = probes.indexOf(1); i >= 0; i = probes.indexOf(1, i + 1)) {
      setMark((marks ??= noMarks(probes.length)), i);
      probes[i] = 0;
    }
    return marks;
  }
}
