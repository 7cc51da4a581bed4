import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { execa } from 'execa';
import { expect, test } from 'vitest';
import { morphrank, ROOT, tempFolder } from '../../support/cli.js';

test('the guide leads from a C tool to an order', async () => {
  const guide = readFileSync(join(ROOT, 'docs/programs.md'), 'utf8');
  const files = [...guide.matchAll(/^```\w+\n\/\/ (\S+)\n([^]*?)^```/gm)].map(([, name, text]) => [name, text]);
  const cwd = tempFolder(Object.fromEntries(files));
  let result;
  for (const line of [...guide.matchAll(/^```sh\n([^]*?)\n```/gm)].flatMap(([, lines]) => lines.split('\n'))) {
    const words = /^npx morphrank ([^#]*)/.exec(line)?.[1].trim().split(' ');
    result = await (words ? morphrank(cwd, words) : execa('sh', ['-c', line], { cwd, reject: false }));
    if (words) expect(result.exitCode, result.stderr).toBe(0);
  }
  const { order } = JSON.parse(readFileSync(join(cwd, 'morphrank-order.json'), 'utf8'));
  expect(order.map(({ relation }) => relation.split(' ')[0])).toEqual(['reversing', 'doubling', 'adding']);
  expect(result.stdout).toContain('Ran 2 of 3 relations');
});
