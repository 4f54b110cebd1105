import { availableParallelism } from 'node:os';
import type { Chart, Row } from '../report/report.js';
import { DESIGNS, type Design, Team } from './concurrency/team.js';
import { monitoringWork, snapshotObjects, snapshotWork, type Workload } from './concurrency/workloads.js';
import { type Experiment, ratios, type Setting, scaled, tableOf } from './experiment.js';
import { Fleet } from './fleet.js';
import { MOBILITY, OBJECT_SHARE, THREADS, WINDOW } from './sweep.js';
import { cases, onOurReading } from './verdicts.js';

const THROUGHPUT = 'operations a millisecond';

const WORKLOADS: Record<string, (setting: Setting, mobility: number) => Workload> = {
  clam(setting, mobility) {
    const fleet = new Fleet(setting, snapshotObjects(setting), 1);
    return snapshotWork(fleet, { mobility, window: WINDOW.usual }, scaled(setting, 64_000));
  },
  tracker(setting, mobility) {
    const mix = { mobility, window: WINDOW.usual, objectShare: OBJECT_SHARE.usual };
    return monitoringWork(setting, mix, scaled(setting, 24_000));
  },
};

const RIVALS: Design[] = ['one lock', 'partitions', 'one thread'];

async function measure(setting: Setting, team: Team): Promise<Row[]> {
  const rows: Row[] = [];
  for (const [work, make] of Object.entries(WORKLOADS)) {
    for (const mobility of MOBILITY.values) {
      setting.progress(`${work}, ${mobility}% moves`);
      const workload = make(setting, mobility);
      const row: Row = { work, [MOBILITY.label]: mobility };
      for (const design of DESIGNS) row[design] = await team.throughput(design, workload);
      rows.push(row);
    }
  }
  return rows;
}

export const realThreads: Experiment = {
  title: 'The work of clam and tracker on real threads, timed',
  source: 'Dai, chapters 6 and 7',
  async run(setting) {
    const threads = Math.max(2, Math.min(THREADS.usual, availableParallelism()));
    const team = new Team(threads);
    const rows = await measure(setting, team).finally(() => team.dismiss());
    const claims = Object.keys(WORKLOADS).flatMap((work) =>
      RIVALS.map((rival) => {
        const own = rows.filter((row) => row.work === work);
        const claim = `${work}: transactions give more throughput than ${rival}`;
        return onOurReading(
          cases(claim, `transactions / ${rival}`, ratios(own, 'transactions', rival), (gain) => gain > 1),
        );
      }),
    );
    const charts = Object.keys(WORKLOADS).map((work): Chart => {
      return { type: 'bar', title: work, x: MOBILITY.label, y: [...DESIGNS], where: { work }, yLabel: THROUGHPUT };
    });
    return {
      notes: [
        `This is the only experiment that measures time, so it needs an idle machine. ${threads} worker threads serve the same kind of requests as in clam and tracker, with 4 KB pages. Afterwards the index is checked against a scan.`,
        'Three designs share one store. “transactions” runs each request as a transaction, which takes Dai’s fine locks. “plain calls” relies on the latches alone, which is enough to make a single request atomic. “one lock” puts those calls under a lock that readers share; it cannot turn the latches off.',
        'Two designs use private stores, which have no latches. “partitions” gives each thread a strip of the space in clam, and a share of the ids in tracker; the time to gather the parts of an answer is not counted. “one thread” serves everything alone.',
      ],
      claims,
      tables: [tableOf('throughput', 'Operations a millisecond', rows, charts)],
    };
  },
};
