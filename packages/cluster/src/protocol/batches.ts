// A batch of fixes is packed as one section for each partition, so that a node reads only its own, and a last section
// for them all with the batch's ticks.
import { invalid, show } from '@quoin/core/kit';
import type { Replay, SentFix, Share, Ticks } from '@quoin/moving/internal';
import { fromJson, toJson } from './json.js';
import { partitionOf, upTo } from './names.js';
import type { Settings } from './settings.js';

/** A section has a count, then these for each fix, as offsets, then JSON with the string ids and further properties. */
const enum Row {
  /** The fix's place in the batch, in 32 bits. The rest are float64s. */
  Place = 0,
  X = 4,
  Y = 12,
  /** NaN if it has none. */
  Time = 20,
  /** Only for number ids. */
  Id = 28,
}
const COUNT_BYTES = 4;
/** A tick is a place in 32 bits and a time. */
const TICK_BYTES = 12;
/** Room in a message for all of an event, or of an entry's head, but its ids. */
const OTHER_BYTES = 512;

const rowBytes = (strings: boolean): number => (strings ? Row.Id : Row.Id + 8);
const viewOf = (data: Uint8Array): DataView => new DataView(data.buffer, data.byteOffset, data.length);

export interface Packed {
  readonly source: string | number;
  readonly seq: number;
  readonly digest: number;
  /** The system clock for the batch. */
  readonly now: number;
  readonly sections: Uint8Array[];
}

/** An event, with its two ids, has to fit a message. */
export function checkLength(id: unknown, { messageBytes }: Settings): void {
  const most = (messageBytes - OTHER_BYTES) >> 1;
  if (typeof id !== 'string' || 6 * id.length < most || Buffer.byteLength(JSON.stringify(id)) <= most) return;
  throw invalid(`The id ${show(id)} is longer than the ${most} bytes that the servers' max_payload leaves for one.`);
}

function packFixes(fixes: readonly SentFix[], places: number[], strings: boolean): Uint8Array {
  if (places.length === 0) return new Uint8Array();
  const ids: unknown[] = [];
  const details: unknown[] = [];
  const rows = Buffer.allocUnsafe(COUNT_BYTES + places.length * rowBytes(strings));
  const view = viewOf(rows);
  view.setUint32(0, places.length, true);
  for (let i = 0, at = COUNT_BYTES; i < places.length; i++, at += rowBytes(strings)) {
    const { id, point, time, accuracy, fields } = fixes[places[i]];
    view.setUint32(at + Row.Place, places[i], true);
    view.setFloat64(at + Row.X, point[0], true);
    view.setFloat64(at + Row.Y, point[1], true);
    view.setFloat64(at + Row.Time, time ?? Number.NaN, true);
    if (strings) ids.push(id);
    else view.setFloat64(at + Row.Id, id as number, true);
    if (accuracy !== undefined || fields !== undefined) details.push([i, { accuracy, fields }]);
  }
  if (ids.length + details.length === 0) return rows;
  return Buffer.concat([rows, Buffer.from(`[${JSON.stringify(ids)},${toJson(details)}]`)]);
}

function packTicks({ places, times }: Ticks): Uint8Array {
  const data = Buffer.allocUnsafe(TICK_BYTES * times.length);
  const view = viewOf(data);
  for (let i = 0; i < times.length; i++) {
    view.setUint32(TICK_BYTES * i, places[i], true);
    view.setFloat64(TICK_BYTES * i + 4, times[i], true);
  }
  return data;
}

/** Checks a whole submission, and packs it. `model` is a tracker with the cluster's options. */
export function packBatch(submission: unknown, now: number, model: Replay, settings: Settings): Packed {
  const { partitions } = settings;
  const { source, seq, digest, fixes, ticks } = model.schedule(submission, now);
  checkLength(source, settings);
  const places = upTo(partitions).map((): number[] => []);
  for (let place = 0; place < fixes.length; place++) {
    const { id } = fixes[place];
    checkLength(id, settings);
    places[partitionOf(id, partitions)].push(place);
  }
  const sections = places.map((own) => packFixes(fixes, own, settings.tracker.ids === 'string'));
  // A lone partition sees every fix, and so keeps its own clock.
  return { source, seq, digest, now, sections: [...sections, partitions > 1 ? packTicks(ticks) : new Uint8Array()] };
}

/** The fixes are still to be checked. */
export function unpackFixes(section: Uint8Array, { tracker }: Settings): Share {
  const fixes: SentFix[] = [];
  const places: number[] = [];
  if (section.length === 0) return { fixes, places };
  const strings = tracker.ids === 'string';
  try {
    const view = viewOf(section);
    const end = COUNT_BYTES + view.getUint32(0, true) * rowBytes(strings);
    const [ids, details] = (end === section.length ? [[], []] : fromJson(section.subarray(end))) as [
      string[],
      [number, Partial<SentFix>][],
    ];
    for (let at = COUNT_BYTES; at < end; at += rowBytes(strings)) {
      const time = view.getFloat64(at + Row.Time, true);
      places.push(view.getUint32(at + Row.Place, true));
      fixes.push({
        id: strings ? ids[fixes.length] : view.getFloat64(at + Row.Id, true),
        point: [view.getFloat64(at + Row.X, true), view.getFloat64(at + Row.Y, true)],
        time: Number.isNaN(time) ? undefined : time,
        accuracy: undefined,
        fields: undefined,
      });
    }
    for (const [i, { accuracy, fields }] of details) Object.assign(fixes[i], { accuracy, fields });
    return { fixes, places };
  } catch {
    throw invalid('A section of the batch is not packed fixes.');
  }
}

export function unpackTicks(section: Uint8Array): Ticks {
  const view = viewOf(section);
  const count = Math.floor(section.length / TICK_BYTES);
  const ticks = { places: new Uint32Array(count), times: new Float64Array(count) };
  let valid = section.length === TICK_BYTES * count;
  for (let i = 0; i < count; i++) {
    ticks.places[i] = view.getUint32(TICK_BYTES * i, true);
    ticks.times[i] = view.getFloat64(TICK_BYTES * i + 4, true);
    valid &&= Number.isFinite(ticks.times[i]);
  }
  if (valid) return ticks;
  throw invalid('The last section of the batch is not packed ticks.');
}
