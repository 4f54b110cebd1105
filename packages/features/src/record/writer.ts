import type { AnyId } from '@quoin/core/composite';
import { invalid, show } from '@quoin/core/kit';
import { Cover, Packer, type Reading, Tape } from '@quoin/geometry/internal';
import { type FeatureRecord, Head, type OtherMembers, TEXT_SEPARATOR } from './layout.js';
import { TextWriter } from './text.js';

type Members = Record<string, unknown>;

const isObject = (value: unknown): value is Members =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

function otherMembers(feature: Members | undefined, geometry: Members | null): OtherMembers | undefined {
  let others: OtherMembers | undefined;
  for (const name in feature) {
    if (name === 'type' || name === 'properties' || name === 'geometry') continue;
    others = name === 'id' && others === undefined ? { id: feature.id } : { ...others, [name]: feature[name] };
  }
  const content = geometry?.type === 'GeometryCollection' ? 'geometries' : 'coordinates';
  for (const name in geometry) {
    if (name === 'type' || name === content) continue;
    others = { ...others, geometry: { ...others?.geometry, [name]: geometry[name] } };
  }
  return others;
}

/** Validates features and turns them into records, which stay valid until the tape is rewound. It runs the caller's getters. */
export class RecordWriter {
  readonly reading: Reading;
  readonly tape: Tape;
  private readonly cover: Cover;
  private readonly packer: Packer;
  private readonly text: TextWriter;
  private id: AnyId = 0;
  private ownId: unknown = undefined;

  constructor(reading: Reading, tape = new Tape()) {
    this.reading = reading;
    this.tape = tape;
    this.text = new TextWriter(tape);
    this.cover = new Cover(reading.geographic);
    this.packer = new Packer({ ...reading, altitudes: true }, this.tape, () => this.name(), this.cover);
  }

  /** Takes a Feature or a geometry, and leaves its record open on the tape. */
  write(id: AnyId, value: unknown): void {
    const { tape, cover } = this;
    const feature = isObject(value) && (value.type === 'Feature' || 'geometry' in value) ? value : undefined;
    this.id = id;
    this.ownId = feature?.id;
    if (!isObject(value)) throw invalid(`Feature ${show(id)} is ${show(value)}, but must be a Feature or a geometry.`);
    if (value.type === 'FeatureCollection') {
      throw invalid(`Feature ${show(id)} is a FeatureCollection, but must be one Feature: give a collection to load.`);
    }
    if (feature !== undefined && feature.type !== 'Feature') {
      throw invalid(`The type of ${this.name()} is ${show(feature.type)}, but must be "Feature".`);
    }
    const geometry = (feature === undefined ? value : (feature.geometry ?? null)) as Members | null;

    tape.next();
    tape.reserve(Head.Length);
    tape.end += Head.Length;
    if (geometry === null) cover.reset();
    else this.packer.pack(geometry);
    cover.finish();
    const boxesAt = tape.length;
    const out = tape.reserve(4 * cover.count);
    for (let i = 0; i < 4 * cover.count; i++) out[tape.end++] = cover.boxes[i];
    const textBytes = this.writeText(feature, geometry);
    tape.block[tape.start + Head.BoxesAt] = boxesAt;
    tape.block[tape.start + Head.Boxes] = cover.count;
    tape.block[tape.start + Head.TextBytes] = textBytes;
  }

  /** `write`, for a record on its own. */
  record(id: AnyId, value: unknown): FeatureRecord {
    this.write(id, value);
    return this.tape.view();
  }

  /** Returns its length in bytes. */
  private writeText(feature: Members | undefined, geometry: Members | null): number {
    const { text, id } = this;
    const properties = feature?.properties ?? null;
    text.start();
    if (properties === null) text.addAscii('null');
    else if (!text.addJson(id, properties)) {
      throw invalid(`The properties of ${this.name()} are ${show(properties)}, but must be an object or null.`);
    }
    const others = otherMembers(feature, geometry);
    if (others !== undefined) {
      text.addAscii(TEXT_SEPARATOR);
      text.addJson(id, others);
    }
    return text.finish();
  }

  private name(): string {
    const { id, ownId } = this;
    return `feature ${show(id)}${ownId === undefined || ownId === id ? '' : ` (id ${show(ownId)})`}`;
  }
}

/** Fresh memory is much of the cost of a write, so the last call's tape serves the next, unless it has been collected. */
let spare: WeakRef<RecordWriter> | undefined;

/** Lends `work` a writer. The caller's iterator may itself write to an index, and then gets another. */
export function withWriter(reading: Reading, work: (writer: RecordWriter) => void): void {
  const last = spare?.deref();
  const writer = last?.reading === reading ? last : new RecordWriter(reading, last?.tape);
  const lent = writer === last ? spare : new WeakRef(writer);
  spare = undefined;
  work(writer);
  writer.tape.rewind();
  spare = lent;
}
