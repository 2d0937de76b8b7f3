const words = (bytes: 2 | 4, ...values: number[]) =>
  Buffer.from((bytes === 2 ? Uint16Array : Uint32Array).from(values).buffer);
const record = (type: number, ...parts: Buffer[]) =>
  Buffer.concat([words(2, type, Buffer.concat(parts).length), ...parts]);
const wide = (text: string) => Buffer.concat([Buffer.from([1]), Buffer.from(text, 'utf16le')]);
const [BEGIN, END] = [record(0x809, words(2, 0x600, 0)), record(0x0a)];
const [LAST, FREE] = [0xfffffffe, 0xffffffff];

/** A container with one stream of up to 63 kB: a sector of chains, one of the directory, and the stream's. */
function containerOf(stream: Buffer) {
  const sectors = Math.max(8, Math.ceil(stream.length / 512));
  const file = Buffer.alloc(512 * (3 + sectors));
  file.write('d0cf11e0a1b11ae1', 'hex');
  words(4, 1, 1, 0, 4096, LAST, 0, LAST, 0, 0, ...Array(108).fill(FREE)).copy(file, 44);
  words(4, LAST, LAST, ...Array.from({ length: sectors - 1 }, (_, at) => at + 3), LAST).copy(file, 512);
  file.write('Workbook', 1024 + 128, 'utf16le');
  words(4, 2, 512 * sectors).copy(file, 1024 + 128 + 116);
  stream.copy(file, 1536);
  return file;
}

/** A workbook of Excel 97. Every shared text is cut in two, as long lists of them are. */
export function xlsOf(sheets: Record<string, (string | number)[][]>) {
  const texts = [...new Set(Object.values(sheets).flat(2))].filter((cell) => typeof cell === 'string');
  const cellRecord = (cell: string | number, row: number, column: number) => {
    const place = words(2, row, column, 0);
    if (typeof cell === 'string') return record(0xfd, place, words(4, texts.indexOf(cell)));
    if (Number.isInteger(cell) && Math.abs(cell) < 2 ** 29) return record(0x27e, place, words(4, (cell << 2) | 2));
    return record(0x203, place, Buffer.from(Float64Array.of(cell).buffer));
  };
  const bodies = Object.values(sheets).map((rows) =>
    Buffer.concat([
      BEGIN,
      ...rows.flatMap((cells, row) => cells.map((cell, column) => cellRecord(cell, row, column))),
      END,
    ]),
  );
  const shared = texts.flatMap((text) => [
    record(0x3c, words(2, text.length), Buffer.from([0]), Buffer.from(text[0], 'latin1')),
    ...(text.length > 1 ? [record(0x3c, wide(text.slice(1)))] : []),
  ]);
  const globals = (start: number) => {
    const list = Object.keys(sheets).map((name, at) =>
      record(
        0x85,
        words(4, start + Buffer.concat(bodies.slice(0, at)).length),
        Buffer.from([0, 0, name.length]),
        wide(name),
      ),
    );
    return Buffer.concat([BEGIN, ...list, record(0xfc, words(4, 0, texts.length)), ...shared, END]);
  };
  return containerOf(Buffer.concat([globals(globals(0).length), ...bodies]));
}
