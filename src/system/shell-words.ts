// Commands that are printed for the user to paste.

/** On Windows, a backslash is part of a plain path. */
const PLAIN = process.platform === 'win32' ? /^[\w./\\@:=-]+$/ : /^[\w./@:=-]+$/;

/** As one word of a POSIX shell. */
export const shellWord = (word: string): string => (PLAIN.test(word) ? word : `'${word.replaceAll("'", `'\\''`)}'`);
