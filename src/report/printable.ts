// Makes users' text safe to print.

/** Spells out control and direction characters, so that a name from a report cannot steer the terminal. Keeps line ends. */
export function printable(text: string): string {
  return text.replace(/[^\P{Cc}\n\t]|[\u202a-\u202e\u2066-\u2069]/gu, (character) => {
    return `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
  });
}
