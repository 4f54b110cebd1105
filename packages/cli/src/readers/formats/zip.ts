import { type UnzipFileInfo, unzipSync } from 'fflate';
import { MAX_WHOLE_BYTES, tooLarge } from '../bytes.js';
import { listNames } from '../fields/columns.js';
import { FileError, type ReadOptions } from '../types.js';
import { chooseLayerName } from './layer-choice.js';
import { unreadNamed } from './unread.js';

/** In order of preference, since a table or a text beside a Shapefile usually only describes it. */
const READABLE = [/\.shp$/i, /\.((geo|topo|nd)?json[ls]?|kml|gpx)$/i, /\.[ct]sv$/i, /\.txt$/i];

/** What macOS adds to an archive. */
const HIDDEN = /(^|\/)(__MACOSX\/|\._)/;

const stemOf = (path: string): string => path.replace(/\.[^./]*$/, '');

export class Archive {
  private readonly bytes: Buffer;
  private readonly members: UnzipFileInfo[] = [];

  constructor(bytes: Buffer) {
    this.bytes = bytes;
    this.unzip((member) => {
      if (!HIDDEN.test(member.name)) this.members.push(member);
      return false;
    });
  }

  /** The path of the member to read. */
  choose(options: ReadOptions): string {
    const all = this.members.map(({ name }) => name);
    const groups = READABLE.map((pattern) => all.filter((path) => pattern.test(path)));
    const best = groups.findIndex((group) => group.length > 0);
    const unread = best < 0 || best === READABLE.length - 1 ? unreadNamed(all) : undefined;
    if (unread !== undefined) throw unread;
    if (best < 0)
      throw new FileError(`The archive holds nothing that Quoin reads: ${listNames(all) || 'it is empty'}.`);
    const paths = options.layer === undefined ? groups[best] : groups.flat();
    if (options.layer !== undefined && paths.includes(options.layer)) return options.layer;
    const stems = paths.map((path) => stemOf(path).replace(/.*\//, ''));
    const names = new Set(stems).size === stems.length ? stems : paths;
    return paths[names.indexOf(chooseLayerName(names, options))];
  }

  read(path: string): Buffer {
    const size = this.members.find(({ name }) => name === path)?.originalSize ?? 0;
    if (size > MAX_WHOLE_BYTES) throw tooLarge('A file in an archive', MAX_WHOLE_BYTES);
    const { buffer, byteOffset, length } = this.unzip(({ name }) => name === path)[path];
    return Buffer.from(buffer, byteOffset, length);
  }

  /** The member that differs from `path` only in its extension. */
  beside(path: string, extension: string): Buffer | undefined {
    const wanted = `${stemOf(path)}.${extension}`.toLowerCase();
    const member = this.members.find(({ name }) => name.toLowerCase() === wanted);
    return member && this.read(member.name);
  }

  private unzip(filter: (member: UnzipFileInfo) => boolean): Record<string, Uint8Array> {
    try {
      return unzipSync(this.bytes, { filter });
    } catch (error) {
      throw new FileError(`The zip archive or workbook is damaged or encrypted (${(error as Error).message}).`);
    }
  }
}
