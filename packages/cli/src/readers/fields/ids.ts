import { MAX_ID_LENGTH } from '@quoin/core/composite';
import { show } from '@quoin/core/kit';
import { type Fields, isBlank, LineError, type ReadOptions, type Row } from '../types.js';
import { columnOf, findId, findNamed, holdsCodes, mayBeId } from './columns.js';

const WHOLE_NUMBER = /^(0|[1-9]\d{0,14})$/;

/** Why the ids of these features cannot tell them apart, if they cannot. */
function flawIn(sample: Row[], names: string[], options: ReadOptions): string | undefined {
  const { id, content = 'places' } = options;
  const own = sample.filter(({ feature }) => !isBlank(feature?.id));
  if (id !== undefined || content === 'fixes' || content === 'shapes' || own.length === 0) return undefined;
  const repeat = new Set(own.map(({ feature }) => String(feature?.id))).size < own.length;
  if (repeat && own[0].feature?.idMayRepeat) return 'Some features share an id';
  if (own.length === sample.length || content !== 'places') return undefined;
  const column = findId(names, options, sample[0].line);
  const lacks = ({ feature, fields }: Row) => feature && isBlank(feature.id) && (!column || isBlank(fields[column]));
  return sample.some(lacks) ? 'Some features have no id' : undefined;
}

/** Finds each record's id: a feature's own, or the value of a column. */
export class IdReader {
  readonly column: string | undefined;
  /** For the user, if the features' own ids are set aside. */
  readonly remark: string | undefined;
  /** Whether a feature's own id comes before one among its properties. */
  private readonly prefersOwn: boolean;
  /** Whether the ids are whole numbers that were exported as 12.0. */
  private readonly floats: boolean;
  private readonly text: boolean;

  constructor(sample: Row[], names: string[], options: ReadOptions) {
    const { id, content } = options;
    const flaw = flawIn(sample, names, options);
    const instead = content === 'fences' ? 'all are known by name or number' : 'all are numbered in order';
    this.remark = flaw && `${flaw}, so ${instead}, and their own ids become the property "id".`;
    const column = flaw && content !== 'fences' ? undefined : findColumn(sample, names, options, flaw === undefined);
    const own = id === undefined ? content !== 'fixes' || column === undefined : id !== false && column === undefined;
    const tabular = sample[0].delimiter !== undefined;
    this.column = column;
    this.prefersOwn = own && flaw === undefined;
    this.floats = tabular && columnOf(sample, column ?? '').every((cell) => /^\d+[.,]0$/.test(cell as string));
    this.text = !tabular || holdsCodes(column ?? '');
  }

  /** Whether the id of this row is what its id column holds. */
  isInColumn({ feature, fields }: Row): boolean {
    return !this.prefersOwn || isBlank(feature?.id) || fields[this.column as string] === feature?.id;
  }

  /** The properties that a record starts with: its own id, if that is set aside. */
  asProperty({ feature }: Row): Fields {
    return this.remark === undefined || isBlank(feature?.id) ? {} : { id: feature?.id };
  }

  read({ feature, fields, line }: Row): string | number | undefined {
    const value = this.prefersOwn && !isBlank(feature?.id) ? feature?.id : this.column && fields[this.column];
    if (isBlank(value)) return undefined;
    if (typeof value === 'number' && Math.abs(value) <= Number.MAX_SAFE_INTEGER) {
      return Number.isInteger(value) && value >= 0 ? value : String(value);
    }
    if (typeof value !== 'string' || value.length > MAX_ID_LENGTH) {
      const wanted = `text of at most ${MAX_ID_LENGTH} characters, or a number below 2^53`;
      throw new LineError(line, `The id is ${show(value)}, but must be ${wanted}.`);
    }
    const text = this.floats ? value.replace(/[.,]0$/, '') : value;
    return !this.text && WHOLE_NUMBER.test(text) ? Number(text) : text.normalize();
  }
}

function findColumn(sample: Row[], names: string[], options: ReadOptions, ownIdsServe: boolean): string | undefined {
  if (options.content === 'shapes') return undefined;
  const ownIds = ownIdsServe && sample.every(({ feature }) => !isBlank(feature?.id));
  if (ownIds && options.id === 'id' && findNamed(names, 'id') === undefined) return undefined;
  if (ownIds && options.id === undefined && options.content !== 'fixes') return findNamed(names, 'id');
  const id = findId(names, options, sample[0].headerLine ?? sample[0].line);
  // Shapefiles often come with an id column that was never filled in, or is 0 throughout.
  const unused = (name: string): boolean =>
    columnOf(sample, name).every((value) => value === 0 && sample.length > 1 && options.content !== 'fixes');
  if (id !== undefined) return options.id === undefined && unused(id) ? undefined : id;
  if (options.id === false || names.length === 0 || !mayBeId(names[0])) return undefined;
  const distinct = new Set(columnOf(sample, names[0])).size === sample.length;
  return options.content === 'fixes' || distinct ? names[0] : undefined;
}
