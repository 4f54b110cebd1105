import { type Chart, combineBy, distinct, type Report, type Section, type Table } from './report.js';

const mergeCharts = (earlier: Chart, later: Chart): Chart => ({ ...later, y: distinct([...earlier.y, ...later.y]) });

function mergeTables(earlier: Table, later: Table): Table {
  const { key } = later;
  if (!key) return later;
  return {
    ...later,
    columns: distinct([...earlier.columns, ...later.columns]),
    rows: combineBy(
      [...earlier.rows, ...later.rows],
      (row) => key.map((column) => row[column]),
      (old, row) => ({ ...old, ...row }),
    ),
    charts: combineBy([...(earlier.charts ?? []), ...(later.charts ?? [])], (chart) => chart.title, mergeCharts),
  };
}

/** Makes one of all sections that share an id. Where two measure the same thing, the later stands. */
export function mergeSections(sections: Section[]): Section[] {
  return combineBy(
    sections,
    (section) => section.id,
    (earlier, later) => ({
      ...earlier,
      summaryRow: later.summaryRow,
      targetNotes: later.targetNotes,
      notes: distinct([...earlier.notes, ...later.notes]),
      tables: combineBy([...earlier.tables, ...later.tables], (table) => table.id, mergeTables),
    }),
  );
}

/** A section keeps the notes of its latest run alone, since an earlier one's may tell of a failure that is put right. */
export function mergeReports(reports: Report[]): Report {
  const sections = reports.flatMap((report) => report.sections);
  const latestNotes = new Map(sections.map(({ id, notes }) => [id, notes]));
  return {
    title: reports[0].title,
    runs: reports.flatMap((report) => report.runs),
    sections: mergeSections(sections).map((section) => ({ ...section, notes: latestNotes.get(section.id) ?? [] })),
  };
}
