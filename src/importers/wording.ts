// Counts and lists in messages.

export function count(number: number, noun: string): string {
  return `${number} ${noun}${number === 1 ? '' : 's'}`;
}

export function quoted(text: string): string {
  return `"${text.length > 80 ? `${text.slice(0, 80)}…` : text}"`;
}

export function listed(names: Iterable<string>, most = 8): string {
  const all = [...names];
  const shown = all.slice(0, most).map((name) => (name.length > 200 ? `${name.slice(0, 200)}…` : name));
  return `${shown.join(', ')}${all.length > most ? ` and ${all.length - most} more` : ''}`;
}
