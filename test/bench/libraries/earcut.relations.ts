// Relations of earcut, which cuts polygons into triangles. The benchmark puts the library's source beside this file.
import assert from 'node:assert/strict';
import { assertClose, defineSuite } from 'morphrank';
import earcut from './src/earcut.js';

function star(random, corners, [x, y], radius) {
  return Array.from({ length: corners }, (_, i) => {
    const [angle, length] = [(2 * Math.PI * i) / corners, radius * random.float(0.6, 1)];
    return [x + length * Math.cos(angle), y + length * Math.sin(angle)];
  });
}

// Above 80 corners, earcut takes another path.
const polygons = (random) =>
  [8, 20, 40, 100, 200, 400].map((corners, i) => [
    star(random, corners, [0, 0], 100),
    ...[
      [-25, 0],
      [25, 0],
    ]
      .slice(0, i % 3)
      .map((centre) => star(random, 7, centre, 15)),
  ]);

function triangulate(rings) {
  const starts = rings.slice(1).map((_, i) => rings.slice(0, i + 1).flat().length);
  return earcut(rings.flat(2), starts);
}

async function areaOf(rings, run) {
  const [points, corners] = [rings.flat(), await run(rings)];
  let area = 0;
  for (let i = 0; i < corners.length; i += 3) {
    const [a, b, c] = corners.slice(i, i + 3).map((corner) => points[corner]);
    area += Math.abs((b[0] - a[0]) * (c[1] - a[1]) - (c[0] - a[0]) * (b[1] - a[1])) / 2;
  }
  return area;
}

const moved = (rings, move) => rings.map((ring) => ring.map(move));
const keepsArea =
  (change) =>
  async ({ input, run, random }) =>
    assertClose(await areaOf(change(input, random), run), await areaOf(input, run));

export default defineSuite({
  name: 'earcut',
  mutate: ['src/earcut.js'],
  subject: triangulate,
  sources: { test1: polygons },
  relations: {
    'moving keeps the area': keepsArea((rings) => moved(rings, ([x, y]) => [x + 512, y - 256])),
    'turning keeps the area': keepsArea((rings) => moved(rings, ([x, y]) => [-y, x])),
    'mirroring keeps the area': keepsArea((rings) => moved(rings, ([x, y]) => [-x, y])),
    'reversing the rings keeps the area': keepsArea((rings) => rings.map((ring) => ring.toReversed())),
    'another first corner keeps the area': keepsArea((rings) => rings.map((ring) => [...ring.slice(1), ring[0]])),
    'repeating a corner keeps the area': keepsArea((rings) => rings.map((ring) => [ring[0], ...ring])),
    'doubling keeps the triangles': async ({ input, run }) => {
      assert.deepEqual(await run(moved(input, ([x, y]) => [2 * x, 2 * y])), await run(input));
    },
    'filling the holes adds their area': async ({ input, run, assume }) => {
      assume(input.length > 1);
      let area = await areaOf(input, run);
      for (const hole of input.slice(1)) area += await areaOf([hole], run);
      assertClose(await areaOf([input[0]], run), area);
    },
  },
});
