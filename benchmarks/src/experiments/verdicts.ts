import { formatCell, type Table } from '../report/report.js';

export type Verdict = 'reproduced' | 'partly' | 'not reproduced';

export interface Claim {
  /** What the paper reports. */
  claim: string;
  measured: string;
  verdict: Verdict;
}

const FACTOR = { reproduced: 1.15, partly: 1.5 };
const SHARE_OF_CASES = { reproduced: 0.9, partly: 1 / 3 };

export const RULES =
  'A figure is reproduced if ours is within a factor of 1.15 of the paper’s, and partly within 1.5. A comparison or ' +
  'a bound is reproduced if it holds in at least 90% of the cases measured, and partly in at least a third. An ' +
  'experiment is reproduced if all its claims are, not reproduced if none is even partly, and otherwise partly.';

export const mean = (values: readonly number[]): number =>
  values.reduce((sum, value) => sum + value, 0) / values.length;

export function deviation(values: readonly number[]): number {
  const middle = mean(values);
  return Math.sqrt(mean(values.map((value) => (value - middle) ** 2)));
}

/** Judges a claim that gives a figure. */
export function figure(claim: string, paper: number, ours: number, unit = ''): Claim {
  const factor = Math.max(paper / ours, ours / paper);
  const near = (limit: number): boolean => ours > 0 && factor <= limit;
  const verdict = near(FACTOR.reproduced) ? 'reproduced' : near(FACTOR.partly) ? 'partly' : 'not reproduced';
  return { claim, measured: `${formatCell(ours)}${unit}`, verdict };
}

/** Judges a claim that each of some values passes a test. `label` says what the values are. */
export function cases(claim: string, label: string, values: number[], holds: (value: number) => boolean): Claim {
  const count = values.filter(holds).length;
  const share = count / values.length;
  const verdict =
    share >= SHARE_OF_CASES.reproduced ? 'reproduced' : share >= SHARE_OF_CASES.partly ? 'partly' : 'not reproduced';
  const span = [...new Set([Math.min(...values), Math.max(...values)].map(formatCell))].join(' to ');
  return { claim, measured: `${label}: ${span}; holds in ${count} of ${values.length}`, verdict };
}

export function overall(claims: readonly Claim[]): Verdict {
  const all = (verdict: Verdict): boolean => claims.every((claim) => claim.verdict === verdict);
  return all('not reproduced') ? 'not reproduced' : all('reproduced') ? 'reproduced' : 'partly';
}

export const claimsTable = (claims: readonly Claim[]): Table => ({
  id: 'verdicts',
  title: 'Claims',
  columns: ['claim', 'measured', 'verdict'],
  rows: claims.map((claim) => ({ ...claim })),
});
