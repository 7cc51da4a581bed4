// Light and dark. The page follows the system until the reader chooses.
import { button } from './controls.js';

export interface Palette {
  background: string;
  text: string;
  muted: string;
  rule: string;
  /** After Okabe and Ito, whose colours stay apart for colour-blind readers. */
  series: string[];
  /** From none to all, in one hue. */
  ramp: [string, string];
}

export const LIGHT: Palette = {
  background: '#ffffff',
  text: '#1b2129',
  muted: '#566170',
  rule: '#e1e5ea',
  series: ['#0072b2', '#d55e00', '#009e73', '#b5589a', '#b07d00', '#3b9bd1'],
  ramp: ['#eef3f8', '#08519c'],
};

const DARK: Palette = {
  background: '#14181e',
  text: '#e6eaef',
  muted: '#a3aebb',
  rule: '#2f3742',
  series: ['#56b4e9', '#f0843c', '#2fc79b', '#e094c4', '#f0e442', '#9fa8ff'],
  ramp: ['#1e2630', '#8ccdf5'],
};

const system = matchMedia('(prefers-color-scheme: dark)');
const root = document.documentElement;

export function isDark(): boolean {
  return root.dataset.theme ? root.dataset.theme === 'dark' : system.matches;
}

export function palette(): Palette {
  return isDark() ? DARK : LIGHT;
}

export function onThemeChange(listener: () => void): void {
  system.addEventListener('change', listener);
  new MutationObserver(listener).observe(root, { attributeFilter: ['data-theme'] });
}

export function themeSwitch(): HTMLElement {
  const text = (): string => (isDark() ? 'Light theme' : 'Dark theme');
  const toggle = button(text(), () => (root.dataset.theme = isDark() ? 'light' : 'dark'));
  onThemeChange(() => (toggle.textContent = text()));
  return toggle;
}
