import type { Command } from '../flags.js';
import { FEATURE_INDEX, findTable, isIndex, openLayer } from '../layers.js';
import { withExistingStore } from '../stores.js';
import { counted } from '../terminal.js';

export const check: Command = {
  operand: 'PATH',
  usage: '',
  summary: 'Verifies every page and index of a store, and lists them.',
  flags: {},
  examples: ['quoin check city.quoin'],
  run: (path, _, terminal) =>
    withExistingStore(path, async (store) => {
      // A store verifies the structures whose packages are loaded.
      const [{ FeatureIndex }, { VersionedIndex, VersionedTable }, { Tracker }] = await Promise.all([
        import('@quoin/features'),
        import('@quoin/tsb-tree'),
        import('@quoin/moving'),
        import('@quoin/zr-tree'),
        import('@quoin/hb-tree'),
        import('@quoin/sfc-tree'),
      ]);
      store.check();
      const classes = new Map(Object.entries({ [FEATURE_INDEX]: FeatureIndex, VersionedIndex, VersionedTable }));
      for (const listed of store.list()) {
        const { name, type } = listed;
        // The list has the options that a tracker was created with, which `configure` may have changed.
        const { options } = type === 'Tracker' ? new Tracker({ store, name }).toJSON() : listed;
        const Class: (new (options: object) => { size: number }) | undefined = classes.get(type);
        const other = Class === undefined ? findTable(store, name) : new Class({ store, name });
        const size = (isIndex(listed) ? (await openLayer(store, listed)).index : other)?.size;
        await terminal.print(`${JSON.stringify({ name, type, size, options })}\n`);
      }
      terminal.note(`${path} is sound: ${counted(store.stats().pages, 'page')} verified.`);
    }),
};
