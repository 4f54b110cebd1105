import { readFile } from 'node:fs/promises';
import { type Bytes, gather, inChunks, MAX_WHOLE_BYTES, openBytes, unpack } from './bytes.js';
import type { Sidecars } from './formats/shapefile.js';
import { unreadBinary, unreadNamed, unreadOther } from './formats/unread.js';
import { peek } from './peek.js';
import { readText } from './text.js';
import { FileError, LineError, type ReadOptions, type Row } from './types.js';

/** The characters that decide the format and the header. */
const HEAD_LENGTH = 2 ** 15;

const SHAPEFILE = '0000270a';
const ZIP = /^504b(0304|0506)/;

type Rows = AsyncIterable<Row[]>;

const signatureOf = ({ head }: Bytes): string => head.toString('hex', 0, 4);

const whole = async ({ all }: Bytes, what: string): Promise<Buffer> =>
  Buffer.concat(await gather(all, what, MAX_WHOLE_BYTES));

/** The name of the root element, if the text is XML. */
function rootOf(head: string): string | undefined {
  if (!head.trimStart().startsWith('<')) return undefined;
  const [, root] = /^\s*<([\w.:-]+)[\s/>]/.exec(head.replace(/<!--.*?-->|<[?!][^>]*>/gs, '')) ?? [];
  // The header of a table can be `<lon>,<lat>`.
  return /^\s*<\w+>[,;\t|]/.test(head) ? undefined : root;
}

async function textRows(name: string, bytes: Bytes, options: ReadOptions, live: boolean): Promise<Rows> {
  const [chunks, text] = await peek(readText(bytes, options), HEAD_LENGTH, (last) => live && last.endsWith('\n'));
  const head = chunks.join('');
  if (head.trim() === '') throw new LineError(1, 'The file is empty.');
  if (head.startsWith('```')) throw new LineError(1, 'The data is inside a Markdown code fence; remove the ``` lines.');
  const root = rootOf(head);
  if (root !== undefined) return (await import('./formats/xml.js')).readXml(root, text, options);
  const json = /\.((geo|topo|nd)?json[ls]?)(\.gz)?$/i.test(name) || /^\W*?(\{\s*["}]|\[\s*[{\]])/.test(head);
  if (json) return (await import('./formats/json.js')).readJson(head, text, options);
  return (await import('./formats/csv.js')).readCsv(head, text, options, live);
}

async function rowsOf(name: string, bytes: Bytes, beside: Sidecars, options: ReadOptions, live = false): Promise<Rows> {
  if (signatureOf(bytes) === SHAPEFILE) {
    const { readShapefile } = await import('./formats/shapefile.js');
    return readShapefile(await whole(bytes, 'A Shapefile'), beside, options);
  }
  const unread = unreadBinary(bytes.head);
  if (unread !== undefined) throw unread;
  if (/\.shp$/i.test(name)) throw new FileError('The file does not start as a .shp file does, so it is damaged.');
  // Even UTF-32 has no more than six zero bytes in a row.
  if (bytes.head.subarray(0, 512).includes(Buffer.alloc(8))) throw unreadOther();
  return textRows(name, bytes, options, live);
}

async function archiveRows(bytes: Bytes, options: ReadOptions): Promise<Rows> {
  const { Archive } = await import('./formats/zip.js');
  const archive = new Archive(await whole(bytes, 'A zip archive'));
  const path = archive.choose(options);
  const member = await unpack(inChunks(archive.read(path)));
  return rowsOf(path, member, async (extension) => archive.beside(path, extension), { ...options, layer: undefined });
}

async function readBeside(file: string, extension: string): Promise<Buffer | undefined> {
  const stem = file.replace(/\.shp(\.gz)?$/i, '');
  for (const spelling of stem === file ? [] : [extension, extension.toUpperCase()]) {
    try {
      return await readFile(`${stem}.${spelling}`);
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== 'ENOENT') throw error;
    }
  }
  return undefined;
}

/** The rows of a file in any format, in batches. The parser of each format is loaded when a file needs it. */
export async function readRows(file: string, options: ReadOptions, live: boolean): Promise<Rows> {
  const unread = /\.(gdb[/\\]?|dxf|dwg|dgn|mif|dbf|shx|prj|cpg)$/i.test(file)
    ? unreadNamed([file.slice(-5)])
    : undefined;
  if (unread !== undefined) throw unread;
  const bytes = await openBytes(file, options);
  if (ZIP.test(signatureOf(bytes))) return archiveRows(bytes, options);
  return rowsOf(file, bytes, (extension) => readBeside(file, extension), options, live);
}
