// One execution of BBMap, from records to records.
import { spawn } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { hostname } from 'node:os';
import { delimiter, join } from 'node:path';
import { toFasta, toFastq, type Sample } from '../aligner/sequencing.js';
import type { Result } from '../aligner/src/aligner.js';

const JVM = [
  // By default it takes a quarter of the memory.
  '-Xmx256m',
  '-XX:+ExitOnOutOfMemoryError',
  // A run is short: the quick compiler, one collector thread, and no statistics file.
  '-XX:TieredStopAtLevel=1',
  '-XX:+UseSerialGC',
  '-XX:-UsePerfData',
  // BBMap looks up the host's name. With this, no name is asked of the network.
  '-Djdk.net.hosts.file=hosts',
];
/** No index on disk, one thread so that a run repeats itself, and an index and gaps that suit a small genome. */
const SETTINGS = ['nodisk', 'threads=1', 'k=10', 'maxindel=100', 'qin=33', 'interleaved=f'];
const FILES = ['ref=genome.fa', 'in=reads.fq', 'out=mapped.sam'];
const [UNMAPPED, REVERSE] = [4, 16];

/** A thread of BBMap that throws can leave the others waiting for ever, so the first stack trace ends the execution. */
function java(words: string[], cwd: string): Promise<void> {
  return new Promise((resolve, reject) => {
    const child = spawn('java', words, { cwd, stdio: ['ignore', 'ignore', 'pipe'] });
    let log = '';
    child.stderr.on('data', (chunk) => {
      log = (log + chunk).slice(-4000);
      const [trace] = /^.*(Exception|Error).*\n\tat .*\n/m.exec(log) ?? [];
      if (trace) reject(new Error(trace));
    });
    child.on('error', reject);
    child.on('close', (code) => (code === 0 ? resolve() : reject(new Error(`BBMap exited with ${code}:\n${log}`))));
  });
}

function readSam(sam: string, { genome }: Sample): Result {
  const coverage = Object.fromEntries(genome.map(({ name, bases }) => [name, Array<number>(bases.length).fill(0)]));
  const result: Result = { mapped: [], unmapped: [], coverage };
  for (const line of sam.split('\n').filter((text) => /^[^@]/.test(text))) {
    const [read, flags, title, start, confidence, cigar] = line.split('\t');
    if (Number(flags) & UNMAPPED) {
      result.unmapped.push(read);
      continue;
    }
    const [contig, position] = [title.split(' ')[0], Number(start) - 1];
    const strand = Number(flags) & REVERSE ? '-' : '+';
    result.mapped.push({ read, contig, position, strand, cigar, confidence: Number(confidence) });
    const depths = coverage[contig];
    let at = position;
    for (const [, length, operation] of cigar.matchAll(/(\d+)([=XMDN])/g)) {
      if ('=XM'.includes(operation))
        for (let i = at; i < Math.min(at + Number(length), depths.length); i++) depths[i]++;
      at += Number(length);
    }
  }
  return result;
}

export async function mapReads(sample: Sample, program: string, scratch: string): Promise<Result> {
  writeFileSync(join(scratch, 'genome.fa'), toFasta(sample.genome));
  writeFileSync(join(scratch, 'reads.fq'), toFastq(sample.reads));
  writeFileSync(join(scratch, 'hosts'), `127.0.0.1 localhost ${hostname()}\n`);
  // The classes that get mutated come before the jar.
  const classPath = [program, join(program, 'bbmap.jar')].join(delimiter);
  await java([...JVM, '-cp', classPath, 'align2.BBMap', ...SETTINGS, ...FILES], scratch);
  return readSam(readFileSync(join(scratch, 'mapped.sam'), 'utf8'), sample);
}
