// The requests of Tools.java, the JVM that reads, mutates and compiles the subject.
import type { PitMutation } from '../../importers/formats/pit-mutants.js';
import type { Jdk } from './jdk.js';
import { Jvm } from './jvm.js';
import type { Maven } from './maven.js';
import { toolClasses } from './own-classes.js';
import type { SourceRoot } from './project.js';

const LIBRARIES = ['org.pitest:pitest-entry:1.30.2', 'org.jacoco:org.jacoco.core:0.8.16'];
/** Compiling a mutant takes a fraction of the time of running it. */
const WORKERS_A_THREAD = 2;

/** Class files in Base64, by class name. */
export type Classes = Record<string, string>;

export interface MutantCode {
  classes: Classes;
  /** Whether the code tells when its change is reached. */
  marked: boolean;
  /** Whether fields, methods or supertypes differ from the original's. */
  reshaped: boolean;
}

export interface ClassFacts {
  sourceFile?: string;
  release: number;
  hasLines: boolean;
  usesJunit: boolean;
  methods: string[];
}

export interface ClassicMutation {
  className: string;
  method: string;
  signature: string;
  operator: string;
  start: number;
  end: number;
  replacement: string;
  lines: [number, number];
}

/** The compiler's first complaint. */
export type Rejected = { rejected: string };

type On = { classpath: string[] };
type Named = On & { classes: string[] };
export type ModuleCode = On & { testRoots: string[]; subject: string[] };

interface Requests {
  listClasses: [On, Record<string, string[]>];
  describeClasses: [Named, ClassFacts[]];
  versions: [Named, Record<string, string | undefined>];
  readTexts: [{ files: (SourceRoot & { file: string })[] }, (string | null)[]];
  pitMutations: [Named, (PitMutation & { number: number })[]];
  pitCode: [{ number: number }, MutantCode];
  pitExport: [{ number: number; folder: string }, void];
  classicMutations: [
    On & { file: string; className: string; text: string },
    { mutations: ClassicMutation[] } | Rejected,
  ];
  classicCode: [{ file: string; start: number; end: number; text: string }, MutantCode | Rejected];
  suppliedCode: [
    On & {
      classes: Classes;
      originals: Classes;
      /** Whether the classes are the built ones but for the mutation. */
      fromBuilt: boolean;
      sources: { file: string; className: string; text: string; original?: string }[];
    },
    MutantCode | Rejected,
  ];
  addCoverage: [Named, Classes];
  readCoverage: [On & { probes: Classes }, [file: string, line: number, branches: number][]];
  fingerprint: [ModuleCode & { methods: string[] }, { hash: string; strings: string[] }];
  signatures: [
    ModuleCode & { relations: { className: string; method: string }[] },
    { subject: string; harness: string; relations: string[] },
  ];
}

export class Tools {
  private constructor(
    private readonly jvm: Jvm,
    /** PIT's own jar, for the copy of ASM in it. */
    readonly pitJar: string,
  ) {}

  static async start(jdk: Jdk, maven: Maven, workers: number): Promise<Tools> {
    const libraries = await maven.fetch('PIT and JaCoCo', LIBRARIES);
    const classpath = [await toolClasses(jdk, libraries), ...libraries];
    const launch = { folder: process.cwd(), classpath, jvmArguments: ['-Xms48m', '-Xss8m'], environment: {} };
    const threads = String(Math.ceil(workers / WORKERS_A_THREAD));
    const pitJar = libraries.find((jar) => /pitest-[\d.]+\.jar$/.test(jar))!;
    return new Tools(new Jvm(jdk, launch, ['morphrank.tools.Tools', threads]), pitJar);
  }

  ask<Command extends keyof Requests>(command: Command, fields: Requests[Command][0]): Promise<Requests[Command][1]> {
    return this.jvm.request(command, fields);
  }

  close(): Promise<void> {
    return this.jvm.close();
  }
}
