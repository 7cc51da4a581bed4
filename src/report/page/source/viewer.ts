// One file with its mutants in place, in Stryker's viewer. The only module that knows that viewer's elements.
// Its whole application would take over the page's address, title and theme, so only the file element is used.
import 'mutation-testing-elements/dist/mutation-test-elements.js';
import { FileUnderTestModel } from 'mutation-testing-metrics';
import type { MutantStatus } from 'mutation-testing-report-schema/api';
import { STANDING_NAMES, standingOf } from '../../../analysis/blind-spots.js';
import type { MergedMutant } from '../../../analysis/merged-mutants.js';
import type { MutatedFile } from '../../../analysis/mutated-files.js';
import { placeIn } from '../../../model/source-place.js';
import { languageOf, placedMutant } from '../../stryker-report.js';
import { element } from '../dom.js';
import { isDark } from '../theme.js';

interface LitElement extends HTMLElement {
  shadowRoot: ShadowRoot;
  updateComplete: Promise<boolean>;
}

interface FileElement extends LitElement {
  model: FileUnderTestModel;
  filters: { status: MutantStatus; enabled: boolean; label: unknown }[];
}

export interface Viewer {
  node: HTMLElement;
  /** Those of the file's mutants that have a place in it. */
  placed: MergedMutant[];
  /** Marks a mutant and scrolls to it. Called once, when `node` is in the page. */
  start: (mutant: MergedMutant) => Promise<void>;
}

const LABELS: Partial<Record<MutantStatus, string>> = {
  Survived: STANDING_NAMES.escaped,
  NoCoverage: STANDING_NAMES.unreached,
  Killed: STANDING_NAMES.caught,
  Ignored: STANDING_NAMES.unchanged,
  RuntimeError: 'crashed',
  Timeout: 'timed out',
  CompileError: 'non-viable',
};
const SHOWN_AT_FIRST: MutantStatus[] = ['Survived', 'NoCoverage'];

const FILE_STYLES = `
  :host { display: flex; flex-direction: column; height: 100%; font-size: 13px; }
  #report-code-block { flex: 1; min-height: 0; margin: 0; padding: 0.5rem 0; border: 0; border-radius: 0; overflow: auto; }
  code { height: max-content; width: 100%; white-space: normal !important; }
  table { width: 100%; }
  td { vertical-align: top; }
  td.code { display: block; width: auto; padding-right: 0.5rem; white-space: pre-wrap; overflow-wrap: anywhere; }
  td.code > span + span, td.code svg { display: inline; }
  td.line-number, td.empty-line-number, td.line-marker { width: 1%; white-space: pre; }
  .line .line-number { padding: 0 0.4rem 0 0.6rem; color: var(--muted); }
  .mutant { border: 0 !important; border-image: none !important; }
  .mte-selected-Survived .Survived, .mte-selected-NoCoverage .NoCoverage {
    text-decoration: underline wavy var(--mut-status-color) 1px !important; text-underline-offset: 3px; }`;
const FILTER_STYLES = `
  div.sticky { position: static; flex-wrap: wrap; gap: 0.4rem 0.9rem; margin: 0; padding: 0.5rem 1rem;
    border-bottom: 1px solid var(--rule); background: none; }
  div[data-status] { gap: 0.3rem; margin: 0 !important; }
  label { font-size: 0.8rem !important; }`;

function restyle({ shadowRoot }: LitElement, text: string): void {
  const sheet = new CSSStyleSheet();
  sheet.replaceSync(text);
  shadowRoot.adoptedStyleSheets.push(sheet);
}

/** The viewer's colours are set by its application's styles, so a plain element takes those over. */
function themed(content: HTMLElement): HTMLElement {
  const host = element('div', { class: 'viewer', theme: isDark() ? 'dark' : 'light' });
  const app = customElements.get('mutation-test-report-app') as unknown as { styles: { styleSheet: CSSStyleSheet }[] };
  const root = host.attachShadow({ mode: 'open' });
  root.adoptedStyleSheets = app.styles.map(({ styleSheet }) => styleSheet);
  root.append(content);
  return host;
}

export function viewer({ file, text = '', mutants }: MutatedFile, onSelect: (mutant?: MergedMutant) => void): Viewer {
  const lines = text.split('\n');
  const places = mutants.flatMap((merged) => {
    const place = placeIn(lines, merged.mutant);
    return place ? [{ merged, place }] : [];
  });
  const results = places.map(({ merged, place }, index) => {
    const result = placedMutant(merged, String(index), place);
    // Stryker has one status for all survivors, and those that change no output would hide the ones that matter.
    return standingOf(merged) === 'unchanged' ? { ...result, status: 'Ignored' as const } : result;
  });
  const placed = places.map(({ merged }) => merged);
  const view = document.createElement('mte-file') as unknown as FileElement;
  view.model = new FileUnderTestModel({ language: languageOf(file), source: text, mutants: results }, file);
  view.addEventListener('mutant-selected', (event) => {
    const { selected, mutant } = (event as CustomEvent<{ selected: boolean; mutant: { id: string } }>).detail;
    onSelect(selected ? placed[Number(mutant.id)] : undefined);
  });

  const start = async (mutant: MergedMutant): Promise<void> => {
    const { id, status: own } = results[placed.indexOf(mutant)];
    await view.updateComplete;
    const filters = view.shadowRoot.querySelector('mte-state-filter') as unknown as LitElement;
    // A line under a whole block would hide the mutants inside it.
    const blocks = results.filter(({ location }) => location.end.line > location.start.line);
    const plain = blocks.map(
      (block) => `#report-code-block [data-mutant-id="${block.id}"] { text-decoration: none !important; }`,
    );
    restyle(view, FILE_STYLES + plain.join(''));
    restyle(filters, FILTER_STYLES);
    const code = view.shadowRoot.querySelector('pre')!;
    Object.assign(code, { tabIndex: 0, role: 'group', ariaLabel: 'Source' });
    const order = Object.keys(LABELS);
    view.filters = view.filters
      .map((filter) => {
        const { status } = filter;
        return { ...filter, label: LABELS[status], enabled: status === own || SHOWN_AT_FIRST.includes(status) };
      })
      .sort((a, b) => order.indexOf(a.status) - order.indexOf(b.status));
    // The filters pass to their element, whose answer makes the file draw its marks.
    for (const part of [view, filters, view]) await part.updateComplete;
    code.querySelector(`svg[data-mutant-id="${id}"]`)?.dispatchEvent(new MouseEvent('click', { bubbles: true }));
    const line = code.querySelector('.diff-old');
    if (line)
      code.scrollTop += line.getBoundingClientRect().top - code.getBoundingClientRect().top - code.clientHeight / 3;
  };
  return { node: themed(view), placed, start };
}
