import { formatCell, type Table } from '../report/report.js';

export type Verdict = 'reproduced' | 'partly' | 'not reproduced';

/** A paper's claim with the evidence on it. Make one with `figure`, `cases`, `always` or `mostly`. */
export interface Claim {
  /** What the paper reports. */
  claim: string;
  /** One for each case that was measured. The runs of several seeds pool theirs. */
  values: number[];
  /** Whether the method or its rival had to be guessed, because our copy of the paper lacks that section. */
  ourReading: boolean;
  describe(values: number[]): string;
  judge(values: number[]): Verdict;
}

/** The greatest factor between the paper's figure and ours. */
const FACTOR = { reproduced: 1.1, partly: 1.25 };

export const RULES =
  'A figure is reproduced if ours is within 10% of the paper’s with every seed, and partly if it is within 25%. A ' +
  'comparison is reproduced if it holds in every case with every seed, and partly if it holds in at least half. A ' +
  'claim that says “always” or “never” has no “partly”: one exception refutes it. A claim that says “in most cases” ' +
  'must hold in over half. An experiment is reproduced if all its claims are, not reproduced if none is even partly, ' +
  'and otherwise partly.';

export const mean = (values: readonly number[]): number =>
  values.reduce((sum, value) => sum + value, 0) / values.length;

export function deviation(values: readonly number[]): number {
  const middle = mean(values);
  return Math.sqrt(mean(values.map((value) => (value - middle) ** 2)));
}

const span = (values: number[]): string =>
  [...new Set([Math.min(...values), Math.max(...values)].map(formatCell))].join(' to ');

/** A claim that gives a figure. Where it is a gain, such as "40% more", pass the gain and not the ratio. */
export function figure(claim: string, paper: number, ours: number, unit = ''): Claim {
  const near = (values: number[], factor: number): boolean =>
    values.every((value) => value > 0 && Math.max(paper / value, value / paper) <= factor);
  return {
    claim,
    values: [ours],
    ourReading: false,
    describe: (values) => `${span(values)}${unit}`,
    judge: (values) =>
      near(values, FACTOR.reproduced) ? 'reproduced' : near(values, FACTOR.partly) ? 'partly' : 'not reproduced',
  };
}

const byShare =
  (verdictAt: (share: number) => Verdict) =>
  (claim: string, label: string, values: number[], holds: (value: number) => boolean): Claim => ({
    claim,
    values,
    ourReading: false,
    describe: (all) => `${label}: ${span(all)}; holds in ${all.filter(holds).length} of ${all.length}`,
    judge: (all) => verdictAt(all.filter(holds).length / all.length),
  });

/** A claim that each of some values passes a test. `label` says what the values are. */
export const cases = byShare((share) => (share === 1 ? 'reproduced' : share >= 0.5 ? 'partly' : 'not reproduced'));

/** The same, for a guarantee, which one exception refutes. */
export const always = byShare((share) => (share === 1 ? 'reproduced' : 'not reproduced'));

/** The same, for a claim that the paper makes only of most cases. */
export const mostly = byShare((share) => (share > 0.5 ? 'reproduced' : 'not reproduced'));

export const onOurReading = (claim: Claim): Claim => ({ ...claim, ourReading: true });

/** For claims that are judged on several subjects: starts each with the subject's name. */
export const about =
  (subject: string) =>
  (claim: Claim): Claim => ({ ...claim, claim: `${subject}: ${claim.claim}` });

export const verdictOf = ({ judge, values }: Claim): Verdict => judge(values);

export function overall(claims: readonly Claim[]): Verdict {
  const all = (verdict: Verdict): boolean => claims.every((claim) => verdictOf(claim) === verdict);
  return all('not reproduced') ? 'not reproduced' : all('reproduced') ? 'reproduced' : 'partly';
}

/** A verdict in words. One that rests on our reading says so wherever it is shown. */
export const labelled = (verdict: Verdict, ourReading: boolean): string =>
  ourReading ? `${verdict}, on our reading` : verdict;

export const claimsTable = (claims: readonly Claim[]): Table => ({
  id: 'verdicts',
  title: 'Claims',
  columns: ['claim', 'measured', 'verdict'],
  rows: claims.map((claim) => ({
    claim: claim.claim,
    measured: claim.describe(claim.values),
    verdict: labelled(verdictOf(claim), claim.ourReading),
  })),
});
