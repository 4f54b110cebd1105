import type { Box } from '../baselines/box.js';
import { C3 } from '../baselines/c3.js';
import { LazyRTree } from '../baselines/lazy-r-tree.js';
import { RTree } from '../baselines/r-tree.js';
import type { Row } from '../report/report.js';
import { type Experiment, ratios } from './experiment.js';
import { THROUGHPUT } from './fleet.js';
import { MONITORING_PARAMETERS, type Monitor, monitoringNote, runMonitoring, underOneLock } from './monitoring.js';
import { SIMULATION_NOTE, Simulation } from './simulation.js';
import { concurrentPoints, MOVING_PAGE_SIZE, NO_FIGURES, sweep, sweepTable, usualValues } from './sweep.js';
import { cases } from './verdicts.js';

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
          row[name] = await runMonitoring(setting, mix, simulation, (points, windows) =>
            open(name, simulation, points, windows, { insertBuffer, obsolete }),
          );
        }
        return row;
      },
    });
    const beats = (claim: string, other: string) =>
      cases(claim, `C3 / ${other}`, ratios(concurrentPoints(rows), LAZY, other), (gain) => gain > 1);
    return {
      notes: [
        `${NO_FIGURES} ${monitoringNote(setting)} One baseline puts C3’s trees under one lock, which reports share. The other runs C3’s protocol on R-trees that delete and insert at once. I-buffers are in their nodes’ pages; the D-buffers and Q-result are in memory, so a report costs only its waits. A root is locked for its own accesses, and lower nodes for the whole visit. ${usualValues(parameters)}`,
        SIMULATION_NOTE,
      ],
      claims: [
        beats('C3 gives more throughput than one lock', ONE_LOCK),
        beats('Lazy updates give more throughput than delete-and-insert', PLAIN),
      ],
      tables: [sweepTable('throughput', 'Operations in 1,000 ticks', rows, CONTENDERS, THROUGHPUT)],
    };
  },
};
