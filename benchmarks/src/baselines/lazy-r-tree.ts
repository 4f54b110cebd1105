import { Mode } from '@quoin/core/composite';
import { defineKind, integerOption, type StructureContext } from '@quoin/core/kit';
import { BaselineIndex } from './baseline-index.js';
import { cheapest, equal } from './box.js';
import { Counter, externalGranule, leafGranule, type TreeOptions } from './box-tree.js';
import { type Entry, entryOf, type Node } from './nodes.js';
import { chooseChild } from './quadratic-split.js';
import { boxOf, GuttmanTree, type RTreeOptions, rTreeSettings } from './r-tree.js';

const DEFAULT_INSERT_BUFFER = 32;
const DEFAULT_DELETE_BUFFER = 4096;
const GREATEST_BUFFER = 2 ** 24;

interface Buffers {
  /** The most objects that wait in an index node. */
  insertBuffer: number;
  /** The obsolete entries that are tolerated before each update also cleans a path. */
  deleteBuffer: number;
}

/**
 * The R-tree of C3 (Dai, section 4.1.1). An insertion waits in the root's I-buffer, and a full buffer pushes its
 * largest group one level down. A deletion only makes the entry obsolete, by the stamp in the D-buffer.
 */
class BufferedTree extends GuttmanTree {
  private readonly buffers: Buffers;

  constructor(context: StructureContext, options: TreeOptions & Buffers) {
    super(context, options);
    this.buffers = options;
  }

  protected override insert(object: Entry): void {
    const root = this.readRoot();
    this.raiseRoot(this.receive(root, [object]), root.level, this.settle);
  }

  protected override erase(): void {
    if (this.bump(Counter.Obsolete) <= this.buffers.deleteBuffer) return;
    const root = this.readRoot();
    this.raiseRoot(this.clean(root, this.bump(Counter.CleaningToken)), root.level, this.settle);
    this.lowerRoot();
  }

  /** X on the child that a full root buffer is about to push a group to. The root's own lock is the caller's. */
  protected override lockForWrite(): void {
    const root = this.readRoot();
    if (root.level === 0) {
      this.lockGranule(leafGranule(root.page), Mode.X);
    } else if (root.buffer.length >= this.buffers.insertBuffer) {
      const [{ ref }] = largestGroup(root);
      this.lockGranule(root.level === 1 ? leafGranule(ref) : externalGranule(ref), Mode.X);
    }
  }

  /** Cleaning dissolves only leaves, and never a node's last. */
  protected override leastAllowed(level: number): number {
    return level === 0 ? 0 : 1;
  }

  /** Gives objects to a node, and returns the entries for its parent. */
  private receive(node: Node, objects: Entry[]): Entry[] {
    if (node.level === 0) {
      node.entries = this.dropObsolete(node.entries).concat(objects);
      return this.settle(node);
    }
    node.buffer.push(...objects);
    if (node.buffer.length > this.buffers.insertBuffer) node.buffer = this.dropObsolete(node.buffer);
    while (node.buffer.length > this.buffers.insertBuffer) {
      const [child, group] = largestGroup(node);
      node.buffer = node.buffer.filter((entry) => !group.includes(entry));
      node.entries.splice(node.entries.indexOf(child), 1, ...this.receive(this.nodes.read(child.ref), group));
    }
    return this.settle(node);
  }

  /** Cleans the path whose turns are the digits of `token`, so that successive tokens go round the leaves. */
  private clean(node: Node, token: number): Entry[] {
    const rows = node.entries.length + node.buffer.length;
    if (node.level === 0) {
      node.entries = this.dropObsolete(node.entries);
      return node.entries.length < rows ? this.settle(node) : [entryOf(boxOf(node), node.page)];
    }
    const turn = token % node.entries.length;
    const child = this.nodes.read(node.entries[turn].ref);
    const parts = this.clean(child, Math.floor(token / node.entries.length));
    const dissolves = child.level === 0 && child.entries.length < this.least(0) && node.entries.length > 1;
    node.buffer = this.dropObsolete(node.buffer);
    const sameChild = !dissolves && parts.length === 1 && equal(parts[0].box, node.entries[turn].box);
    if (sameChild && node.entries.length + node.buffer.length === rows) return [entryOf(boxOf(node), node.page)];
    node.entries.splice(turn, 1, ...(dissolves ? [] : parts));
    if (dissolves) this.nodes.free(child);
    return this.receive(node, dissolves ? child.entries : []);
  }

  private dropObsolete(entries: Entry[]): Entry[] {
    const current = entries.filter((entry) => this.isCurrent(entry));
    if (current.length < entries.length) this.bump(Counter.Obsolete, current.length - entries.length);
    return current;
  }
}

/** The child that most of a node's buffered objects are bound for, and those objects. */
function largestGroup(node: Node): [Entry, Entry[]] {
  const groups = new Map<Entry, Entry[]>();
  for (const entry of node.buffer) {
    const child = chooseChild(node.entries, entry.box);
    groups.set(child, [...(groups.get(child) ?? []), entry]);
  }
  return cheapest([...groups], ([, group]) => -group.length);
}

const lazyKind = defineKind({
  type: 'LazyRTree',
  options: ['capacity', 'points', 'insertBuffer', 'deleteBuffer'],
  settings: (given) => ({
    ...rTreeSettings(given),
    insertBuffer: integerOption('insertBuffer', given.insertBuffer, 1, GREATEST_BUFFER, DEFAULT_INSERT_BUFFER),
    deleteBuffer: integerOption('deleteBuffer', given.deleteBuffer, 0, GREATEST_BUFFER, DEFAULT_DELETE_BUFFER),
  }),
  open: (context, settings) => new BufferedTree(context, { ...settings, stamped: true }),
});

export class LazyRTree extends BaselineIndex {
  constructor(options?: RTreeOptions & Partial<Buffers>) {
    super(lazyKind, options);
  }
}
