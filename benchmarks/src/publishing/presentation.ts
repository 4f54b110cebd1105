import { summaryOf } from '../experiments/sections.js';
import type { Report, Section } from '../report/report.js';
import { overviewOf } from './overview.js';

export const isTargets = ({ id }: { id: string }): boolean => id === 'targets';

/** A report's own sections, without the one that is made from them. */
export const bodyOf = ({ sections }: Report): Section[] => sections.filter(({ id }) => id !== 'summary');

/** The section that a report leads with: the verdicts of experiments, or the ratios of benchmarks. */
export function leadOf(sections: Section[]): Section | undefined {
  return sections.some(({ summaryRow }) => summaryRow) ? summaryOf(sections) : overviewOf(sections);
}

/** A report as people read it. The project's own targets are left out unless they are asked for. */
export function present(report: Report, withTargets: boolean): Report {
  const body = bodyOf(report);
  const lead = leadOf(body);
  const shown = body.map((section) => ({
    ...section,
    notes: [...section.notes, ...((withTargets && section.targetNotes) || [])],
    tables: section.tables.filter((table) => withTargets || !isTargets(table)),
  }));
  return { ...report, sections: lead ? [lead, ...shown] : shown };
}
