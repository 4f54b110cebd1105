import { Mode } from '@quoin/core/composite';
import type { Box } from '../baselines/box.js';
import { C3 } from '../baselines/c3.js';
import { LazyRTree } from '../baselines/lazy-r-tree.js';
import { RTree } from '../baselines/r-tree.js';
import type { Row } from '../report/report.js';
import { MONITORING_PARAMETERS, type Monitor, runMonitoring } from './concurrency/monitoring.js';
import { LOCKS_ONLY_NOTE, Simulation, THROUGHPUT } from './concurrency/simulation.js';
import { monitoringNote } from './concurrency/workloads.js';
import type { Experiment } from './experiment.js';
import { MOVING_PAGE_SIZE, NO_FIGURES, outruns, sweep, sweepTable, usualValues } from './sweep.js';

const LAZY = 'C3';
const PLAIN = 'C3 on plain R-trees';
const ONE_LOCK = 'one lock';
const CONTENDERS = [LAZY, PLAIN, ONE_LOCK];

const parameters = {
  ...MONITORING_PARAMETERS,
  insertBuffer: { label: 'I-buffer entries', usual: 8, values: [2, 8, 32] },
  obsolete: { label: 'D-buffer, % of objects', usual: 20, values: [2, 20, 50] },
};

type Buffers = Record<'insertBuffer' | 'obsolete', number>;

/** Without buffers, a plain R-tree. A lazy one starts with a full D-buffer, as in a long run. */
function openTree({ store }: Simulation, items: readonly (readonly number[])[], buffers: Buffers | undefined) {
  const points = items[0].length === 2;
  const options = { store, points, name: points ? 'objects' : 'queries' };
  const deleteBuffer = Math.ceil(((buffers?.obsolete ?? 0) * items.length) / 100);
  const tree = buffers
    ? new LazyRTree({ ...options, insertBuffer: buffers.insertBuffer, deleteBuffer })
    : new RTree(options);
  for (const [id, item] of [...items.entries(), ...items.slice(0, deleteBuffer).entries()]) tree.set(id, item);
  return tree;
}

/** Unlike any name that C3 locks. */
const EVERYTHING = -1;

/** Reports share one lock, and each move has it alone. */
function underOneLock(simulation: Simulation, inner: Monitor): Monitor {
  const locked = <T>(mode: Mode.S | Mode.X, operation: () => Promise<T>): Promise<T> =>
    simulation.transaction(async (step) => {
      await step(() => simulation.lock(mode, [EVERYTHING]));
      return operation();
    });
  return {
    moveObject: (id, point) => locked(Mode.X, () => inner.moveObject(id, point)),
    moveQuery: (id, window) => locked(Mode.X, () => inner.moveQuery(id, window)),
    report: (id) => locked(Mode.S, () => inner.report(id)),
  };
}

function open(name: string, simulation: Simulation, points: number[][], windows: Box[], buffers: Buffers): Monitor {
  const buffered = name !== PLAIN;
  const [objects, queries] = [points, windows].map((all) => openTree(simulation, all, buffered ? buffers : undefined));
  const monitor = new C3(simulation, { objects, queries, buffered });
  return name === ONE_LOCK ? underOneLock(simulation, monitor) : monitor;
}

export const c3: Experiment = {
  title: 'C3 against one lock and against delete-and-insert',
  source: 'Dai, chapter 4',
  async run(setting) {
    const rows = await sweep(setting, {
      parameters,
      async measure({ insertBuffer, obsolete, ...mix }) {
        const row: Row = {};
        for (const name of CONTENDERS) {
          const simulation = new Simulation(MOVING_PAGE_SIZE);
          const outcome = await runMonitoring(setting, mix, simulation, (points, windows) =>
            open(name, simulation, points, windows, { insertBuffer, obsolete }),
          );
          row[name] = outcome.throughput;
        }
        return row;
      },
    });
    return {
      notes: [
        `${NO_FIGURES} ${monitoringNote(setting)} Pages are 1 KB. ${usualValues(parameters)}`,
        `One rival puts C3’s trees under one lock, which reports share. The other runs C3’s protocol on R-trees that delete and insert at once. The buffers of insertions (I-buffers) are in their nodes’ pages. The buffers of deletions (D-buffers) and the queries’ results are in memory, so a report costs only its waits. A root is locked for its own accesses, and lower nodes for the whole visit.`,
        LOCKS_ONLY_NOTE,
      ],
      claims: [
        outruns('C3 gives more throughput than one lock', rows, LAZY, ONE_LOCK),
        outruns('Lazy updates give more throughput than delete-and-insert', rows, LAZY, PLAIN),
      ],
      tables: [sweepTable('throughput', 'Operations in 1,000 ticks', rows, CONTENDERS, THROUGHPUT)],
    };
  },
};
