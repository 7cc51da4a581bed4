// Writes the least that makes an .xlsx workbook.
import { strToU8, zipSync } from 'fflate';

const RELATIONSHIPS = 'http://schemas.openxmlformats.org/officeDocument/2006/relationships';
const escaped = (text) => text.replace(/[<&"]/g, (character) => `&#${character.charCodeAt(0)};`);
const letters = (column) =>
  (column < 26 ? '' : letters(Math.floor(column / 26) - 1)) + String.fromCharCode(65 + (column % 26));

function cellXml(text, place) {
  if (text === '') return '';
  if (/^(0|[1-9]\d*)(\.\d+)?$/.test(text)) return `<c r="${place}"><v>${text}</v></c>`;
  if (/^(true|false)$/i.test(text)) return `<c r="${place}" t="b"><v>${Number(/^t/i.test(text))}</v></c>`;
  if (/^#[A-Z]/.test(text)) return `<c r="${place}" t="e"><f>NA()</f><v>${text}</v></c>`;
  return `<c r="${place}" t="inlineStr"><is><t>${escaped(text)}</t></is></c>`;
}

function sheetXml(rows) {
  const xml = rows.map(
    (cells, row) =>
      `<row r="${row + 1}">${cells.map((text, column) => cellXml(text, letters(column) + (row + 1))).join('')}</row>`,
  );
  return `<worksheet><sheetData>${xml.join('')}</sheetData></worksheet>`;
}

/** `sheets` has each sheet's rows of text by its name. */
export function workbook(sheets) {
  const names = Object.keys(sheets);
  const each = (xmlOf) => names.map((name, i) => xmlOf(i + 1, escaped(name))).join('');
  const parts = {
    'xl/workbook.xml': `<workbook xmlns:r="${RELATIONSHIPS}"><sheets>${each((n, name) => `<sheet name="${name}" sheetId="${n}" r:id="r${n}"/>`)}</sheets></workbook>`,
    'xl/_rels/workbook.xml.rels': `<Relationships>${each((n) => `<Relationship Id="r${n}" Type="${RELATIONSHIPS}/worksheet" Target="worksheets/sheet${n}.xml"/>`)}</Relationships>`,
    ...Object.fromEntries(names.map((name, i) => [`xl/worksheets/sheet${i + 1}.xml`, sheetXml(sheets[name])])),
  };
  return zipSync(Object.fromEntries(Object.entries(parts).map(([path, xml]) => [path, strToU8(xml)])));
}
