import { isAscii, isUtf8 } from 'node:buffer';
import iconv from 'iconv-lite';
import type { Bytes } from './bytes.js';
import { peek } from './peek.js';
import { LineError, type ReadOptions } from './types.js';

/** Longest first, as the mark of UTF-32 starts with that of UTF-16. */
const BYTE_ORDER_MARKS = [
  ['fffe0000', 'utf-32le'],
  ['0000feff', 'utf-32be'],
  ['efbbbf', 'utf-8'],
  ['fffe', 'utf-16le'],
  ['feff', 'utf-16be'],
];

/** A character of two or three bytes in UTF-8, seen as Latin-1. */
const UTF8_SEQUENCE = /[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}/;

/** What other code pages look like when read as Windows-1252: runs of accents, rare signs, and signs inside words. */
const NOT_WESTERN = /[^\0-\x7f’‘“”«»–—…\xa0]{3}|[\ufffdƒ†‡ˆ‰˜¤¦¨¬¯¸]|[a-z][£¥³¹¼¾¿¡][a-z]/i;

export const WESTERN_NOTE = 'Not UTF-8, so read as Windows-1252; --encoding names another.';
export const UNKNOWN_ENCODING =
  'The text is not UTF-8; name its code page, as in --encoding windows-1251 or --encoding gbk.';
const MIXED_ENCODINGS = 'The text is only partly UTF-8; correct this line, or name a code page with --encoding.';

/** Raised where the line is not known. */
class EncodingError extends Error {}

export function countLines(text: string): number {
  let count = 0;
  for (let at = text.indexOf('\n'); at >= 0; at = text.indexOf('\n', at + 1)) count++;
  return count;
}

export const looksWestern = (bytes: Buffer): boolean => !NOT_WESTERN.test(iconv.decode(bytes, 'windows-1252'));

/** The code page that an XML declaration names. One that is in ASCII cannot be right about UTF-16. */
function declaredEncoding(head: Buffer): string | undefined {
  const name = /^\s*<\?xml[^>]*encoding=["']([\w-]+)/.exec(head.toString('latin1', 0, 200))?.[1];
  return name !== undefined && isEncoding(name) && !/^utf|ascii/i.test(name) && (isAscii(head) || !isUtf8(head))
    ? name
    : undefined;
}

function markedEncoding(head: Buffer): string | undefined {
  const signature = head.toString('hex', 0, 8);
  if (/^(..00){4}/.test(signature)) return 'utf-16le';
  if (/^(00..){4}/.test(signature)) return 'utf-16be';
  return BYTE_ORDER_MARKS.find(([mark]) => signature.startsWith(mark))?.[1];
}

/** Cuts after ASCII bytes only, so that no character of UTF-8 is split. */
async function* wholeCharacters(bytes: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
  let held: Buffer[] = [];
  for await (const chunk of bytes) {
    const end = chunk.findLastIndex((byte) => byte < 0x80) + 1;
    if (end > 0) {
      yield Buffer.concat([...held, chunk.subarray(0, end)]);
      held = [];
    }
    held.push(chunk.subarray(end));
  }
  yield Buffer.concat(held);
}

/** Reads UTF-8, or Windows-1252 where the text is plainly Western. Before an error, it yields the text that was good. */
async function* decodeUnmarked(bytes: AsyncIterable<Buffer>, only: boolean, options: ReadOptions) {
  let encoding = only ? 'utf-8' : undefined;
  for await (const piece of wholeCharacters(bytes)) {
    if (isAscii(piece)) {
      yield piece.toString('latin1');
    } else if (encoding !== 'windows-1252' && isUtf8(piece)) {
      encoding = 'utf-8';
      yield piece.toString();
    } else {
      const mixed = encoding === 'utf-8' || UTF8_SEQUENCE.test(piece.toString('latin1'));
      if (mixed || !looksWestern(piece)) {
        yield piece.toString().split('\ufffd')[0];
        throw new EncodingError(mixed ? MIXED_ENCODINGS : UNKNOWN_ENCODING);
      }
      if (encoding === undefined) options.note?.(WESTERN_NOTE);
      encoding = 'windows-1252';
      yield iconv.decode(piece, encoding);
    }
  }
}

async function* decodeAs(bytes: AsyncIterable<Buffer>, encoding: string): AsyncGenerator<string> {
  const decoder = iconv.getDecoder(encoding as iconv.Encoding);
  const checked = function* (text: string): Generator<string> {
    // The Unicode encodings can hold U+FFFD itself; from a code page it means a byte with no character.
    const bad = /^utf/i.test(encoding) ? -1 : text.indexOf('\ufffd');
    yield bad < 0 ? text : text.slice(0, bad);
    if (bad >= 0) throw new EncodingError(`The text is not ${encoding}; name its code page with --encoding.`);
  };
  for await (const chunk of bytes) yield* checked(decoder.write(chunk));
  yield* checked(decoder.end() ?? '');
}

/** The text of a file, with no byte-order mark and with `\n` for every line end. */
export async function* readText({ head, all }: Bytes, options: ReadOptions): AsyncGenerator<string> {
  // The code page that is named for the fixes must not garble fences in UTF-8.
  const doubted = options.content === 'fences' && options.encoding !== undefined;
  const [whole, bytes] = await peek(all, doubted ? Infinity : 0);
  const named = doubted && isUtf8(Buffer.concat(whole)) ? 'utf-8' : options.encoding;
  const encoding = markedEncoding(head) ?? named ?? declaredEncoding(head);
  const unmarked = encoding === undefined || /^utf-?8$/i.test(encoding);
  const chunks = unmarked ? decodeUnmarked(bytes, encoding !== undefined, options) : decodeAs(bytes, encoding);
  let line = 1;
  // What the next chunk must not start with: the mark at first, and later the second half of a CRLF.
  let dropped = '\ufeff';
  try {
    for await (const chunk of chunks) {
      if (chunk === '') continue;
      const text = (chunk[0] === dropped ? chunk.slice(1) : chunk).replace(/\r\n?/g, '\n');
      dropped = chunk.endsWith('\r') ? '\n' : '';
      line += countLines(text);
      yield text;
    }
  } catch (error) {
    throw error instanceof EncodingError ? new LineError(line, error.message) : error;
  }
}

export const isEncoding = (name: string): boolean => iconv.encodingExists(name) && !/^(hex|base64)$/i.test(name);
