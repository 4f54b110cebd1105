import RBush, { knn } from '@quoin/zr-tree/rbush';
import fc from 'fast-check';
import Original from 'rbush';
import originalKnn from 'rbush-knn';
import { describe, expect, it } from 'vitest';

const RUNS = process.env.QUOIN_LONG ? 2000 : 40;
const EVERYWHERE = { minX: -Infinity, minY: -Infinity, maxX: Infinity, maxY: Infinity };

const box = (minX, minY, maxX, maxY, id?) => ({ minX, minY, maxX, maxY, id });
const idsOf = (items) => items.map(({ id }) => id).sort((a, b) => a - b);
const grid = (count) =>
  Array.from({ length: count }, (_, i) => box(i % 40, Math.floor(i / 40), (i % 40) + 1.5, Math.floor(i / 40) + 0.5, i));
const saved = (tree) => JSON.parse(JSON.stringify(tree));

function distance(x, y, item) {
  const [dx, dy] = [Math.max(item.minX - x, 0, x - item.maxX), Math.max(item.minY - y, 0, y - item.maxY)];
  return dx * dx + dy * dy;
}

const near = fc.integer({ min: -30, max: 30 });
const extreme = fc.constantFrom(-Infinity, -1e300, -2e150, -1e150, -1e-300, 0, 1e150, 2e150, 1e300, Infinity);
const anywhere = fc.oneof({ weight: 2, arbitrary: near }, extreme);
const side = fc.nat(6);
const small = fc.tuple(near, near, side, side).map(([x, y, width, height]) => box(x, y, x + width, y + height));
const anyWayRound = fc.tuple(anywhere, anywhere, anywhere, anywhere).map((corners) => box(...corners));
const upright = anyWayRound.map(({ minX, minY, maxX, maxY }) =>
  box(Math.min(minX, maxX), Math.min(minY, maxY), Math.max(minX, maxX), Math.max(minY, maxY)),
);
const query = fc.oneof(
  small,
  upright,
  anyWayRound,
  small.map((one) => ({ ...one, maxY: Number.NaN })),
);

/** Checks that nodes are as rbush needs them, and returns the items in them. */
function itemsIn(node, maxEntries = 9) {
  const sides = ['minX', 'minY', 'maxX', 'maxY'];
  const around = (side) => Math[side.slice(0, 3)](...node.children.map((child) => child[side]));
  const level = node.leaf || node.children.every((child) => child.height === node.height - 1 && child.children.length);
  const sound = level && node.leaf === (node.height === 1) && node.children.length <= maxEntries;
  if (!sound || sides.some((side) => node[side] !== around(side))) throw new Error(`Bad node ${JSON.stringify(node)}`);
  return node.leaf ? node.children : node.children.flatMap((child) => itemsIn(child, maxEntries));
}

function steps(shape) {
  const step = fc.oneof(
    { weight: 6, arbitrary: fc.tuple(fc.constant('insert'), shape) },
    { weight: 2, arbitrary: fc.tuple(fc.constant('load'), fc.array(shape, { maxLength: 120, size: 'max' })) },
    { weight: 8, arbitrary: fc.tuple(fc.constantFrom('again', 'remove', 'remove', 'removeEqual'), fc.nat()) },
    { weight: 8, arbitrary: fc.tuple(fc.constant('search'), query) },
    { weight: 1, arbitrary: fc.tuple(fc.constant('read'), fc.nat()) },
  );
  return fc.array(step, { minLength: 20, maxLength: 120, size: 'max' });
}

/** Runs the steps on both trees, comparing every answer. */
function replay(list) {
  const trees = [new RBush(), new Original()];
  const known = [];
  const held = [];
  const fresh = (shape) => known[known.push({ ...shape, id: known.length }) - 1];
  for (const [action, value] of list) {
    const old = known[value % known.length];
    const items = action === 'load' ? value.map(fresh) : action === 'insert' ? fresh(value) : old;
    for (const tree of trees) {
      if (action === 'load') tree.load(items);
      if (action === 'insert' || action === 'again') tree.insert(items);
      if (action === 'remove') tree.remove(old);
      if (action === 'removeEqual') tree.remove(old && { ...old }, (a, b) => a.id === b.id);
    }
    if (action === 'read') held.push([trees[0].data, idsOf(trees[1].all())]);
    if (action !== 'search') continue;
    expect(idsOf(trees[0].search(value))).toEqual(idsOf(trees[1].search(value)));
    expect(trees[0].collides(value)).toBe(trees[1].search(value).length > 0);
  }
  expect(idsOf(trees[0].all())).toEqual(idsOf(trees[1].all()));
  for (const [root, ids] of held) expect(idsOf(itemsIn(root))).toEqual(ids);
  return trees;
}

describe('beside rbush', () => {
  it.each([
    ['ordinary', small],
    ['unbounded and huge', fc.oneof({ weight: 4, arbitrary: small }, upright)],
  ])('gives the same answers through any run of writes of %s boxes', (_, shape) => {
    fc.assert(
      fc.property(steps(shape), (list) => void replay(list)),
      { seed: 9, numRuns: RUNS },
    );
  });

  it('tells apart boxes beyond 1e150', () => {
    const values = [-Infinity, -2e150, -1e150, 0, 1e150, 2e150, Infinity];
    const spans = values.flatMap((low) => values.map((high) => box(low, -1, high, -1)));
    const tree = new RBush().load(grid(70));
    for (const item of spans) {
      tree.insert(item);
      const expected = spans.map((window) => window.minX <= item.maxX && window.maxX >= item.minX);
      expect(spans.map((window) => tree.search(window).length > 0)).toEqual(expected);
      expect(spans.map((window) => tree.collides(window))).toEqual(expected);
      tree.remove(item);
    }
  });

  it('finds inverted items exactly where a leaf of rbush does', () => {
    const items = fc.array(fc.oneof(small, anyWayRound), { minLength: 100, maxLength: 200 });
    const property = fc.property(items, fc.array(query, { minLength: 20, maxLength: 20 }), (shapes, windows) => {
      const all = shapes.map((shape, id) => ({ ...shape, id }));
      const tree = new RBush().load(all);
      const leaf = new Original(Infinity).load(all);
      for (const window of windows) expect(idsOf(tree.search(window))).toEqual(idsOf(leaf.search(window)));
    });
    fc.assert(property, { seed: 9, numRuns: RUNS });
  });

  it('finds neighbours at the distances that rbush-knn does, with each of its arguments', () => {
    const n = fc.constantFrom(undefined, 0, 1, 3, 40, Infinity, -1, 2.5);
    const predicate = fc.constantFrom(undefined, null, (item) => item.id % 3 === 0);
    const limit = fc.constantFrom(undefined, 0, 1, 5, -5, Math.sqrt(13), Math.SQRT2, Infinity);
    const unbounded = near.map((at) => box(-Infinity, at, Infinity, at + 1));
    const queries = fc.array(fc.tuple(near, near, n, predicate, limit), { minLength: 10, maxLength: 10 });
    const shapes = fc.constantFrom(small, fc.oneof({ weight: 30, arbitrary: small }, unbounded));
    const property = fc.property(shapes.chain(steps), queries, (list, calls) => {
      const [ours, theirs] = replay(list);
      for (const call of calls) {
        const distances = (items) => items.map((item) => distance(call[0], call[1], item));
        const expected = distances(originalKnn(theirs, ...call));
        expect(distances(ours.knn(...call))).toEqual(expected);
        expect(distances(knn(ours, ...call))).toEqual(expected);
        expect(distances(originalKnn(ours, ...call))).toEqual(expected);
      }
    });
    fc.assert(property, { seed: 9, numRuns: RUNS });
  });
});

// A list, an R-tree and a ZR+-tree.
describe.each([5, 64, 65, 1000, 4200])('a tree of %i items', (count) => {
  const window = box(2, 0, 9, 7);

  it('chains, and ignores missing arguments', () => {
    const tree = new RBush();
    const items = grid(count);
    expect(
      tree
        .load()
        .load([])
        .load(items)
        .insert()
        .insert(null)
        .remove()
        .remove(box(0, 0, 1, 1)),
    ).toBe(tree);
    expect(tree.all()).toEqual(grid(count));
    expect(items).toEqual(grid(count));
    expect(tree.clear().all()).toEqual([]);
    expect(tree.toJSON()).toEqual(new Original().toJSON());
  });

  it('holds an item as often as it was inserted', () => {
    const item = box(-5, -5, -4, -4, -1);
    const tree = new RBush().load(grid(count)).insert(item).insert(item).insert(item);
    for (const left of [2, 1, 0, 0]) expect(tree.remove(item).search(item)).toHaveLength(left);
    expect(tree.all()).toHaveLength(count);
  });

  it('removes an item that was changed in place, so that it can be inserted again', () => {
    const items = grid(count);
    const tree = new RBush().load(items);
    Object.assign(items[4], box(500, 500, 501, 501, 4));
    Object.assign(items[2], box(600, 600, 601, 601, 2));
    tree
      .remove(items[4])
      .insert(items[4])
      .remove(items[2], (a, b) => a.id === b.id);
    expect(tree.search(box(400, 400, 700, 700))).toEqual([items[4]]);
    expect(idsOf(tree.search(EVERYWHERE))).toEqual(idsOf(items).filter((id) => id !== 2));
  });

  it('serves a subclass with its own format, members and comparisons', () => {
    const subclass = (Base) =>
      class extends Base {
        items = 'mine';
        tree = 'mine';
        toBBox([x, y]) {
          return { minX: x, minY: y, maxX: x, maxY: y };
        }
        compareMinX(a, b) {
          return a[0] - b[0];
        }
        compareMinY(a, b) {
          return a[1] - b[1];
        }
        knn(x, y) {
          return (Base === RBush ? knn : originalKnn)(this, x, y, 1)[0];
        }
      };
    const points = grid(count).map(({ minX, minY }) => [minX, minY]);
    const [ours, theirs] = [RBush, Original].map((Base) => new (subclass(Base))(4).load(points).remove(points[3]));
    expect(ours.search(window).sort()).toEqual(theirs.search(window).sort());
    expect(ours.knn(2.2, -1)).toBe(theirs.knn(2.2, -1));
    expect(new (subclass(Original))().fromJSON(saved(ours)).search(window).sort()).toEqual(
      theirs.search(window).sort(),
    );
  });

  it('holds numbers as items, zero included, with toBBox set on the instance', () => {
    const boxes = grid(count);
    const tree = Object.assign(new RBush(), { toBBox: (i) => boxes[i] }).load(Uint32Array.from(boxes.keys()));
    expect(
      tree
        .remove(1)
        .search(box(0, 0, 2, 0))
        .sort(),
    ).toEqual([0, 2]);
  });

  it('coerces coordinates as rbush does', () => {
    const odd = [box('-9', null, '-8', new Date(3), -1)];
    const [ours, theirs] = [RBush, Original].map((Tree) => new Tree().load(grid(count)).insert(odd[0]));
    expect([ours.search(box(-20, 1, -8, 2)), theirs.search(box(-20, 1, -8, 2))]).toEqual([odd, odd]);
  });

  it('keeps an item with a NaN or no coordinates, which meets nothing and hides nothing', () => {
    const lost = [box(Number.NaN, 0, 1, 1, -1), { id: -2 }];
    const tree = new RBush().insert(lost[0]).load(grid(count)).insert(lost[1]);
    expect(idsOf(tree.search(EVERYWHERE))).toEqual(idsOf(grid(count)));
    expect(idsOf(tree.knn(0, 0))).toEqual(idsOf(grid(count)));
    expect(idsOf(new Original().fromJSON(tree.toJSON()).search(window))).toEqual(idsOf(tree.search(window)));
    expect(tree.all()).toHaveLength(count + 2);
    expect(tree.remove(lost[0]).remove(lost[1]).all()).toEqual(grid(count));
  });

  it('is unchanged by a load or a saved tree that fails', () => {
    const tree = new RBush().load(grid(count));
    expect(() => tree.load([...grid(3), null])).toThrow(TypeError);
    for (const bad of [null, {}, '{}', { children: [5], leaf: false }]) {
      expect(() => tree.fromJSON(bad)).toThrow(expect.objectContaining({ code: 'QUOIN_INVALID_ARGUMENT' }));
    }
    expect(tree.all()).toEqual(grid(count));
    expect(tree.search(EVERYWHERE)).toHaveLength(count);
  });

  it.each([undefined, 1, 4, 16])('saves a tree with maxEntries %s that rbush searches and changes', (maxEntries) => {
    const root = saved(new RBush(maxEntries).load(grid(count)));
    expect(itemsIn(root, Math.max(4, maxEntries ?? 9))).toHaveLength(count);
    const theirs = new Original(maxEntries).fromJSON(root);
    expect(idsOf(theirs.search(window))).toEqual(idsOf(new Original().load(grid(count)).search(window)));
    theirs.insert(box(3, 3, 4, 4, -1));
    for (const item of grid(count)) theirs.remove(item, (a, b) => a.id === b.id);
    expect(idsOf(theirs.all())).toEqual([-1]);
  });

  it('loads what rbush saves, through fromJSON or data, and keeps data up to date', () => {
    const theirs = new Original(4);
    for (const item of grid(count)) theirs.insert(item);
    const assigned = Object.assign(new RBush(), { data: saved(theirs) });
    for (const ours of [new RBush().insert(box(3, 3, 3, 3, -1)).fromJSON(saved(theirs)), assigned]) {
      expect(idsOf(ours.search(window))).toEqual(idsOf(theirs.search(window)));
      expect(ours.toJSON()).toEqual(theirs.toJSON());
      const far = box(-7, 0, 0, 0);
      expect([ours.insert(far).data.minX, ours.remove(far).data.minX, ours.load([far]).data.minX]).toEqual([-7, 0, -7]);
    }
  });

  it('asks a predicate about each item once, nearest first, and lets it search', () => {
    const tree = new RBush().load(grid(count));
    const asked = [];
    const found = tree.knn(-1, 0, 1, (item) => asked.push(item.id) && tree.search(item).length > 0 && item.id === 1);
    expect(idsOf(found)).toEqual([1]);
    expect([asked[0], asked.at(-1), new Set(asked).size]).toEqual([0, 1, asked.length]);
  });
});

describe.each([60, 1000, 5000])('the nodes of a tree of %i items', (count) => {
  const nodesOf = (node) => [node, ...(node.leaf ? [] : node.children.flatMap(nodesOf))];

  it('are made again only along the path of a write', () => {
    const items = grid(count);
    const tree = new RBush(4).load(items);
    for (const write of [() => tree.insert(box(7, 1, 8, 2, -1)), () => tree.remove(items[30])]) {
      const before = new Set(nodesOf(tree.data));
      const root = write().toJSON();
      expect(nodesOf(root).filter((node) => !before.has(node)).length).toBeLessThanOrEqual(2 * root.height);
      expect(tree.data).toBe(root);
    }
  });

  it('stay right as the tree is read, left unread, read again and emptied', () => {
    const items = [...grid(count - 1), box(-Infinity, 2, 3, 1e300, -1)];
    const [ours, theirs] = [new RBush(), new Original()];
    const window = box(-5, 0, 9, 30);
    const compare = () => {
      expect(idsOf(ours.search(window))).toEqual(idsOf(theirs.search(window)));
      expect(idsOf(itemsIn(ours.data))).toEqual(idsOf(theirs.all()));
      expect(idsOf(ours.search(window))).toEqual(idsOf(theirs.search(window)));
    };
    const write = (method, some) => {
      for (const item of some) for (const tree of [ours, theirs]) tree[method](item);
      compare();
    };
    const [even, odd] = [0, 1].map((rest) => items.filter((_, i) => i % 2 === rest));
    write('insert', items);
    write('remove', odd.slice(-5));
    for (let i = 0; i < count; i++) ours.collides(window);
    write('insert', odd.slice(-5));
    write('remove', even);
    write('remove', odd.slice(1));
    expect(ours.data.height).toBe(1);
    write('remove', odd);
    expect(ours.toJSON()).toEqual(new Original().toJSON());
  });

  it('may be edited, or given to another tree, without harm to the answers', () => {
    const tree = new RBush().load(grid(count));
    const copy = new RBush().fromJSON(tree.toJSON()).insert(box(0, 0, 1, 1, -1));
    expect(itemsIn(tree.data)).toHaveLength(count);
    for (const node of nodesOf(tree.data)) Object.assign(node, { children: [], minX: 1e9 });
    expect([tree, copy].map((each) => each.search(EVERYWHERE).length)).toEqual([count, count + 1]);
  });
});

it.each([100, 5000])('refuses a write from a knn predicate in a tree of %i items', (count) => {
  const tree = new RBush().load(grid(count));
  const removing = (item) => tree.data && !tree.remove(item);
  expect(() => tree.knn(0, 0, 1, removing)).toThrow(expect.objectContaining({ code: 'QUOIN_INVALID_STATE' }));
});

it('removes each of 100,000 items at one point', () => {
  const items = Array.from({ length: 100_000 }, (_, id) => box(0, 0, 0, 0, id));
  const tree = new RBush().load(items);
  expect(tree.search(box(0, 0, 0, 0))).toHaveLength(items.length);
  for (const { id } of items) tree.remove(items[(7 * id) % items.length]);
  expect([tree.all(), tree.collides(EVERYWHERE)]).toEqual([[], false]);
});
