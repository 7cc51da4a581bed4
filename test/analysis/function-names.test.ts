import { expect, test } from 'vitest';
import { functionsByLine } from '../../src/analysis/function-names.js';

/** A line that ends in `@name` is expected to lie in that function, and in none for a bare `@`. */
const SAMPLES = {
  C: `
static int limit = max(1, 2); @
static long *total(int count,
                   char **words)
{
#ifdef DEBUG
  log(count,
      words); @total
#endif
  for (int i = 0; i < count; i++) {
    sum += i; @total
  }
done:
  return sum; @total
}
static int
half(int x)
{
  return x / 2; @half
}
int main(void) { return 0; } @main`,
  Python: `
RATE = 2 @
class Cart(Base):
    size = 0 @
    async def total(
        self,
    ):
        def net(x):
            return x @Cart.total.net

        print(net)
        return 1 @Cart.total
run() @`,
  TypeScript: `
export class Heap<T> {
  private async push(item: T): Promise<void> {
    items.forEach(function (one) {
      count++; @Heap.push
    });
  }
}
export const twice = (x: number): number => 2 * x; @twice
const TABLE = [ @
  1, @
];
export default function sort(items) {
  if (items) {
    return items; @sort
  }
}`,
  'Rust, Go and shell': `
impl Display for Cart {
    pub(crate) fn fmt(&self) -> Result {
        a + b @Cart.fmt
    }
}
func (c *Cart) Total() int {
\treturn 1 @Total
}
add() {
  echo $(($1 + $2)) @add
}
add 1 2 @`,
};

test.each(Object.entries(SAMPLES))('finds the function around a line of %s', (_, text) => {
  const lines = text.split('\n').map((line) => line.split(' @'));
  const names = functionsByLine(lines.map(([code]) => code));
  const marked = lines.flatMap(([code, name], i) => (name === undefined ? [] : [[code, name, names[i] ?? '']]));
  expect(marked.filter(([, expected, found]) => expected !== found)).toEqual([]);
});
