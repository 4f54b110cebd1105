import type knnOf from 'rbush-knn';
import { type Concaveman, type Host, ON_DROP_IN, ON_RBUSH, type OpenLayersIndex } from '../contenders/dependents.js';
import { Digest } from '../harness/digest.js';
import { type Race, raceOf } from '../harness/suite.js';
import { timeInTurns } from '../harness/turns.js';
import { type Batch, batchOf, rowsOf } from '../inputs/batch.js';
import type { Dataset } from '../inputs/data.js';
import { NEIGHBORS } from './asking.js';

/** A program that uses rbush through a library which reads its nodes. */
export interface Dependent {
  name: string;
  /** What its results are, if they depend on the shape of the tree. They are then counted instead of compared. */
  varying?: string;
  /** Returns the program, which reports its results as numbers. */
  prepare(host: Host, batch: Batch): Promise<(report: (query: number, value: number) => void) => void>;
}

const concaveHull: Dependent = {
  name: 'concaveman',
  // It differs between two rbush trees too, if their nodes have different sizes.
  varying: 'corners of the hull',
  async prepare(host, { points }) {
    const concaveman = await host.load<Concaveman>('concaveman');
    return (report) => {
      for (const [i, [x, y]] of concaveman(points).entries()) report(i, x + y);
    };
  },
};

const knnBetweenInserts: Dependent = {
  name: 'rbush-knn between inserts',
  async prepare(host, { items }) {
    const knn = await host.load<typeof knnOf>('rbush-knn');
    return (report) => {
      const tree = new host.Tree<(typeof items)[number]>();
      for (const [i, item] of items.entries()) {
        const { minX: x, minY: y } = item;
        for (const { minX, minY, maxX, maxY } of knn(tree, x, y, NEIGHBORS)) {
          report(i, Math.max(minX - x, 0, x - maxX) ** 2 + Math.max(minY - y, 0, y - maxY) ** 2);
        }
        tree.insert(item);
      }
    };
  },
};

const openLayersExtent: Dependent = {
  name: 'OpenLayers getExtent between writes',
  async prepare(host, { boxes }) {
    const Index = await host.load<new () => OpenLayersIndex>('ol/structs/RBush.js');
    const features = boxes.map(() => ({}));
    return (report) => {
      const index = new Index();
      const reportExtent = (query: number) => {
        const extent = index.getExtent();
        report(query, extent[0] + 2 * extent[1] + 3 * extent[2] + 5 * extent[3]);
      };
      for (let i = 0; i < boxes.length; i++) {
        index.insert(boxes[i], features[i]);
        reportExtent(i);
      }
      for (let i = 4; i < boxes.length; i += 4) {
        index.update(boxes[i - 1], features[i]);
        reportExtent(i);
      }
    };
  },
};

export const DEPENDENTS = [concaveHull, knnBetweenInserts, openLayersExtent];

/** Runs each program on the drop-in and on rbush. Times are for an entry. */
export function dependentsRace(data: Dataset): Race {
  return raceOf(data, [ON_DROP_IN, ON_RBUSH], async (runners) => {
    const batch = batchOf(rowsOf(data.boxes()));
    for (const { name, varying, prepare } of DEPENDENTS.filter(({ name }) => runners[0][1].wants(name))) {
      const lanes = [];
      for (const [host, meter] of runners) {
        const [program, digest] = [await prepare(host, batch), new Digest()];
        const report = (query: number, value: number) => digest.add(query, value);
        program(report);
        if (varying) meter.record(`${name}: ${varying}`, digest.count, 'points');
        else meter.answer(name, digest);
        lanes.push({ meter, prepare: () => () => program(report) });
      }
      timeInTurns(name, data.items, lanes);
    }
  });
}
