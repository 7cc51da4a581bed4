// The one error type for users' mistakes. Anything else that is thrown is a bug in morphrank.

export const EXIT = { ok: 0, failed: 1, usage: 2, baseline: 3, bug: 70, interrupted: 130 } as const;

export interface UserErrorDetails {
  file?: string;
  line?: number;
  /** What to do about it, as a sentence. */
  cure?: string;
  /** The command's exit code. Default 2. */
  exitCode?: number;
}

/** A mistake in usage or input. Its message names the file, the line, the cause and the cure. */
export class UserError extends Error {
  override readonly name = 'UserError';
  readonly file?: string;
  readonly line?: number;
  readonly exitCode: number;

  constructor(cause: string, { file, line, cure, exitCode = EXIT.usage }: UserErrorDetails = {}) {
    const place = file === undefined ? '' : `${file}${line === undefined ? '' : `:${line}`}: `;
    const sentence = /[.?!\n]$/.test(cause) ? cause : `${cause}.`;
    super(`${place}${sentence}${cure ? `${sentence.endsWith('\n') ? '' : ' '}${cure}` : ''}`);
    this.file = file;
    this.line = line;
    this.exitCode = exitCode;
  }
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
