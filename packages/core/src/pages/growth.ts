/** The part of WebAssembly that is used here, which the type libraries of Node and of browsers declare differently. */
interface Growable {
  readonly buffer: ArrayBufferLike;
  grow(units: number): number;
}

declare const WebAssembly: {
  Memory: new (limits: { initial: number; maximum: number; shared: true }) => Growable;
};

const UNIT_BYTES = 65_536;
const MAX_UNITS = 65_536;
const STEP = 1.0625;

/** Below this, a buffer moves instead: the copies cost little, and a small index reserves no address space. */
export const IN_PLACE_BYTES = 8 << 20;

/** Each such memory takes gigabytes of address space, which the program's own WebAssembly needs too. */
const MAX_IN_PLACE = 64;

let inPlace = 0;
let collected: FinalizationRegistry<undefined> | undefined;

/**
 * The buffer of a large private store, which grows in place.
 *
 * Moving a large buffer pauses the writer, and touches fresh memory several times the final size, which can cost as
 * much as the inserts themselves. A shared WebAssembly memory is the one kind that grows in place, reads at full speed,
 * and detaches no buffer, which would slow every typed array in the process.
 */
export class GrowingMemory {
  private memory: Growable | undefined = undefined;
  private units = 0;
  /** A refusal costs several garbage collections, so the runtime is asked only once. */
  private refused = false;
  /** The garbage collector does not count shared memory. These make it do so; never touched, they cost little. */
  private readonly ballast: ArrayBuffer[] = [];

  /** A buffer of at least `bytes` that starts with the words of `old`, or nothing if that has to be an ordinary one. */
  extend(old: Int32Array, bytes: number): ArrayBufferLike | undefined {
    const units = Math.min(Math.ceil(Math.max(bytes, old.byteLength * STEP) / UNIT_BYTES), MAX_UNITS);
    const memory = this.memory ?? this.start(old, units);
    if (memory === undefined) return undefined;
    // A store that is refused goes on in `old`, so a copy of that is kept only once nothing more can throw.
    const ballast = new ArrayBuffer((units - this.units) * UNIT_BYTES);
    this.memory?.grow(units - this.units);
    this.ballast.push(ballast);
    this.memory = memory;
    this.units = units;
    return memory.buffer;
  }

  private start(old: Int32Array, initial: number): Growable | undefined {
    if (inPlace === MAX_IN_PLACE || this.refused) return undefined;
    try {
      const memory = new WebAssembly.Memory({ initial, maximum: MAX_UNITS, shared: true });
      // Where address space is limited, this throws unless room is left for the program's own WebAssembly.
      new WebAssembly.Memory({ initial: 0, maximum: 1, shared: true });
      new Int32Array(memory.buffer).set(old);
      collected ??= new FinalizationRegistry(() => inPlace--);
      collected.register(this, undefined);
      inPlace++;
      return memory;
    } catch {
      this.refused = true;
      return undefined;
    }
  }
}

/** Node has had resizable buffers since version 20, but TypeScript lists them under a later edition than ours. */
type Resizable = new (bytes: number, limit: { maxByteLength: number }) => { resize?(bytes: number): void };

/**
 * Throws a `RangeError` unless the system would grant this much more memory, and gives it back at once. A buffer that is
 * refused can be recovered from, but if the last bytes go to buffers and the heap is refused next, the process ends.
 */
export function checkHeadroom(bytes: number): void {
  new (ArrayBuffer as unknown as Resizable)(bytes, { maxByteLength: bytes }).resize?.(0);
}
