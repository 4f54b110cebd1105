// The figures in the manual are kept as a file for each suite or experiment, so that one can be measured again alone.

import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { readReport } from '../report/files.js';
import { mergeReports } from '../report/merge.js';
import type { Report, Run, Section } from '../report/report.js';
import { writeIntoPage } from './pages.js';

const REPOSITORY = fileURLToPath(new URL('../../..', import.meta.url));
/** Two more than a page shows, so that ratios come out the same. */
const KEPT_DIGITS = 5;

/** JSON with a line for each row, so that a change of figures reads well in a diff. */
function toJson(report: Report): string {
  const shorten = (key: string, value: unknown): unknown => {
    if (key === 'charts') return undefined;
    return typeof value === 'number' && !Number.isInteger(value) ? Number(value.toPrecision(KEPT_DIGITS)) : value;
  };
  const innermost = /\{\n[^{}]*\n *\}|\[\n[^{}[\]]*\n *\]/g;
  return `${JSON.stringify(report, shorten, 1).replace(innermost, (lines) => lines.replace(/\n */g, ''))}\n`;
}

/** A page of the manual, and the results that it shows. */
export class PublishedPage {
  readonly path: string;
  private readonly folder: string;
  private readonly names: string[];

  /** `names` are those of all the suites or experiments, in the page's order. */
  constructor(page: 'benchmarks' | 'experiments', names: string[], repository = REPOSITORY) {
    this.path = join(repository, 'docs', `${page}.md`);
    this.folder = join(repository, 'benchmarks', 'published', page);
    this.names = names;
  }

  /** Replaces all that was published under the name, and rewrites the page. */
  replace(name: string, run: Run, section: Section): void {
    mkdirSync(this.folder, { recursive: true });
    writeFileSync(this.fileOf(name), toJson({ title: section.title, runs: [run], sections: [section] }));
    this.rewrite();
  }

  rewrite(): void {
    const files = this.names.map((name) => this.fileOf(name)).filter(existsSync);
    writeIntoPage(this.path, mergeReports(files.map(readReport)), false);
  }

  private fileOf(name: string): string {
    return join(this.folder, `${name}.json`);
  }
}
