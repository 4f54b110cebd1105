// Binary files for the tests, written from the Shapefile and dBase specifications.
import iconv from 'iconv-lite';

const littleInts = (...values) => Buffer.from(Int32Array.from(values).buffer);
const bigInts = (...values) => littleInts(...values).swap32();
const doubles = (...values) => Buffer.from(Float64Array.from(values).buffer);

/** Each shape is null, a position for the type 1, or a list of parts for the types 3 and 5. */
export function shpOf(type, shapes) {
  const records = shapes.map((shape, i) => {
    const starts = shape?.map((_, part) => shape.slice(0, part).flat().length);
    const body =
      shape === null
        ? [littleInts(0)]
        : type === 1
          ? [littleInts(type), doubles(...shape)]
          : [
              littleInts(type),
              doubles(0, 0, 0, 0),
              littleInts(shape.length, shape.flat().length, ...starts),
              doubles(...shape.flat(2)),
            ];
    return Buffer.concat([bigInts(i + 1, Buffer.concat(body).length / 2), ...body]);
  });
  const length = 100 + Buffer.concat(records).length;
  return Buffer.concat([
    bigInts(9994, 0, 0, 0, 0, 0, length / 2),
    littleInts(1000, type),
    Buffer.alloc(64),
    ...records,
  ]);
}

/** `columns` maps names to types. A row is its deletion mark, then its cells. */
export function dbfOf(columns, rows, encoding = 'utf-8') {
  const width = 20;
  const padded = (text) => Buffer.concat([iconv.encode(text, encoding), Buffer.alloc(width, ' ')], width);
  const fields = Object.entries(columns).map(([name, type]) => {
    const field = Buffer.alloc(32);
    field.write(name);
    field.write(type, 11);
    field[16] = width;
    return field;
  });
  const header = Buffer.alloc(32);
  header[0] = 3;
  header.writeUInt32LE(rows.length, 4);
  header.writeUInt16LE(33 + 32 * fields.length, 8);
  header.writeUInt16LE(1 + width * fields.length, 10);
  const records = rows.flatMap(([mark, ...cells]) => [Buffer.from(mark), ...cells.map(padded)]);
  return Buffer.concat([header, ...fields, Buffer.of(0x0d), ...records, Buffer.of(0x1a)]);
}
