// What became of mutants, as coloured bars and their key.
import { STANDING_NAMES, STANDINGS, type Standing, type Tally } from '../../analysis/blind-spots.js';
import { element } from './dom.js';
import { whole } from './format.js';

export function swatch(standing: Standing): HTMLElement {
  return element('span', { class: `swatch is-${standing}`, 'aria-hidden': 'true' });
}

/** The shares of the given standings, in a bar that takes `width` percent. Its numbers stand beside it as text. */
export function standingBar(tally: Tally, standings: readonly Standing[] = STANDINGS, width = 100): HTMLElement {
  const parts = standings
    .filter((standing) => tally[standing] > 0)
    .map((standing) => {
      const title = `${whole(tally[standing])} ${STANDING_NAMES[standing]}`;
      return element('span', { class: `is-${standing}`, style: `flex-grow: ${tally[standing]}`, title });
    });
  return element('span', { class: 'standings', style: `width: ${width}%`, 'aria-hidden': 'true' }, parts);
}

export function standingKey(tally: Tally): HTMLElement {
  const items = STANDINGS.filter((standing) => tally[standing] > 0).map((standing) =>
    element('li', {}, swatch(standing), element('strong', {}, whole(tally[standing])), ` ${STANDING_NAMES[standing]}`),
  );
  return element('ul', { class: 'key' }, items, element('li', { class: 'total' }, `${whole(tally.mutants)} mutants`));
}
