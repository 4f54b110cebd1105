import { formatCell } from '../report/report.js';

export const kilometres = (metres: number): string => `${(metres / 1000).toFixed(1)} km`;

export function showIndexing(what: string, credit: string, build: () => void): void {
  const start = performance.now();
  build();
  console.log(`\nIndexed ${what} in ${formatCell(performance.now() - start)} ms.\nData: ${credit}.`);
}

export function showQuery(question: string, call: string, answer: string): void {
  console.log(`\n  ${question}  ${call}\n    ${answer}`);
}
