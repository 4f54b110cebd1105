// HBTree with four records in a data page and eight kd-nodes in an index page, so that 200 points make four levels.
import { hbKind } from '@quoin/hb-tree/internal';

export { HBTree } from '@quoin/hb-tree';

const { open } = hbKind;
hbKind.open = (context, settings) => {
  const structure = open(context, settings);
  const { layout } = structure.tree;
  const capacity = layout.capacity.bind(layout);
  Object.assign(layout, {
    indexNodes: 8,
    dataNodes: 4,
    longPath: 4,
    capacity: (nodes) => Math.min(4, capacity(nodes)),
  });
  return structure;
};
