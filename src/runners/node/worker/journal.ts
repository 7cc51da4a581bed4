// The worker's side of its journal.
import fs from 'node:fs';
import type { JournalEntry } from '../protocol.js';

/** The parent opens the file and passes it on as this descriptor. */
const DESCRIPTOR = 3;

// Taken before anything watches or replaces it.
const { writeSync } = fs;

let head = '';
let stretches = 0;

/** Says what is running within the stretch. */
export function noteRunning(running?: string): void {
  try {
    writeSync(DESCRIPTOR, `${head}${running ? `,"running":"${running}"` : ''}}\n`, 0);
  } catch {
    // Without a journal, a hang would never end and a death would be put down to the wrong cell.
    process.kill(process.pid, 'SIGKILL');
  }
}

export function beginStretch(entry: Omit<JournalEntry, 'stretch' | 'running'>): void {
  head = JSON.stringify({ stretch: ++stretches, ...entry }).slice(0, -1);
  noteRunning();
}
