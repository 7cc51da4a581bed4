// What lays a program over the files on disk in every thread and Node process of a cell, and how those report back.
import type { Program } from '../program.js';

export interface Overlay {
  program: Program;
  /** A private folder, which goes when the worker does. */
  folder?: string;
  /** Other threads and processes add a line to this file for each probe that they pass and each file that they load. */
  log?: string;
}

export type LogKind = 'probe' | 'module' | 'file';

export const logLine = (kind: LogKind, value: string | number): string => `${JSON.stringify([kind, value])}\n`;
