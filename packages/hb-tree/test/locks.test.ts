import { describe, expect, it } from 'vitest';
import { smallTree } from './trees.js';

/** Whether a plain insert at a point is refused while a transaction has read a window. */
function blocks({ store, tree }, window: number[], point: number[], meanwhile = () => {}): Promise<boolean> {
  return store.transaction(async (tx) => {
    await tree.in(tx).search(window);
    meanwhile();
    try {
      tree.set(1e6, point).delete(1e6);
      return false;
    } catch (error) {
      expect(error.code).toBe('QUOIN_BUSY');
      return true;
    }
  });
}

describe('a transaction that has read a window', () => {
  it.each([0, 10, 30, 2000])('keeps phantoms out of it, and lets distant writes in, among %i points', async (count) => {
    const made = smallTree();
    made.add(count);
    expect(await blocks(made, [10, 10, 12, 12], [12, 12])).toBe(true);
    expect(await blocks(made, [10, 10, 12, 12], [90, 90])).toBe(false);
    expect(await blocks(made, [-900, 10, -899, 12], [-500, 11])).toBe(false);
  });

  it('locks the whole region of a data page, and nothing of the next', async () => {
    const made = smallTree();
    made.add(2000);
    const { box } = [...made.tree.regions()].find(({ level, box }) => level === 0 && box.every(Number.isFinite));
    const corner = [box[0], box[1], box[0], box[1]];
    expect(await blocks(made, corner, [(box[0] + box[2]) / 2, (box[1] + box[3]) / 2])).toBe(true);
    expect(await blocks(made, corner, [box[2], box[1]])).toBe(false);
  });

  it('still keeps phantoms out after the page has split', async () => {
    const made = smallTree();
    const grow = () => made.add(15, (id) => [200 + id, 200 + id]);
    expect(await blocks(made, [0, 0, 5, 5], [3, 3], () => [grow(), grow()])).toBe(true);
    expect(made.tree.stats().dataSplits).toBeGreaterThan(0);
  });
});
