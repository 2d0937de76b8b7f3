import { UserError } from '../../core/errors.ts';
import { quoted } from '../../core/wording.ts';
import { decodeWindows1252 } from '../cells/text.ts';
import { type InputFile, transformed } from './input-file.ts';

type Decode = (bytes: Uint8Array | undefined) => string;

function utf32Decoder(isLittleEndian: boolean): Decode {
  let rest = Buffer.alloc(0);
  return (piece: Uint8Array = new Uint8Array(0)): string => {
    const bytes = Buffer.concat([rest, piece]);
    let text = '';
    for (let at = 0; at + 4 <= bytes.length; at += 4) {
      const codePoint = isLittleEndian ? bytes.readUInt32LE(at) : bytes.readUInt32BE(at);
      if (codePoint !== 0xfeff) text += String.fromCodePoint(codePoint > 0x10ffff ? 0xfffd : codePoint);
    }
    rest = bytes.subarray(bytes.length - (bytes.length % 4));
    return text;
  };
}

/** Decodes piece after piece, and drops a byte-order mark. Undefined ends the stream. */
export function decoderFor(encoding: string): Decode {
  if (/^utf-32[lb]e$/.test(encoding)) return utf32Decoder(encoding === 'utf-32le');
  try {
    const decoder = new TextDecoder(encoding.replace(/^cp-?932$/i, 'shift_jis').replace(/^cp-?936$/i, 'gbk'));
    if (decoder.encoding === 'windows-1252')
      return (bytes?: Uint8Array): string => (bytes ? decodeWindows1252(bytes) : '');
    return (bytes?: Uint8Array): string => decoder.decode(bytes, { stream: bytes !== undefined });
  } catch {
    throw new UserError(
      'usage',
      `${quoted(encoding)} is not a known encoding. Give one like windows-1250 or shift_jis.`,
    );
  }
}

const BYTE_ORDER_MARKS = Object.entries({
  efbbbf: 'utf-8',
  fffe0000: 'utf-32le',
  '0000feff': 'utf-32be',
  fffe: 'utf-16le',
  feff: 'utf-16be',
});

/** The encoding that a file's first bytes prove or declare. */
function markedEncoding(head: Buffer): string | undefined {
  const start = head.toString('hex', 0, 4);
  const marked = BYTE_ORDER_MARKS.find(([mark]) => start.startsWith(mark))?.[1];
  if (marked !== undefined) return marked;
  // In UTF-16, text that is mostly ASCII has a zero in every other byte.
  const pairs = Math.min(head.length >> 1, 256);
  const zeros = [0, 1].map(
    (side) => head.subarray(0, 2 * pairs).filter((byte, at) => at % 2 === side && byte === 0).length,
  );
  if (Math.max(...zeros) > 0.6 * pairs && Math.min(...zeros) < 0.1 * pairs)
    return zeros[0] > zeros[1] ? 'utf-16be' : 'utf-16le';
  const declared = /^<\?xml[^>]*encoding=["']([\w-]+)/.exec(head.toString('latin1', 0, 200))?.[1];
  return declared === undefined || /^utf/i.test(declared) ? undefined : declared;
}

/**
 * The file as UTF-8, which may start with a byte-order mark. A file that marks no encoding, and for which none is
 * `given`, is passed on as it is: its cells are then decoded one by one, as UTF-8 or else Windows-1252.
 */
export function asUtf8(file: InputFile, head: Buffer, given: string | undefined): InputFile {
  const encoding = markedEncoding(head) ?? given;
  if (encoding === undefined || /^utf-?8$/i.test(encoding)) return file;
  return transformed(file, async function* (bytes: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
    const decode = decoderFor(encoding);
    for await (const piece of bytes) yield Buffer.from(decode(piece));
    yield Buffer.from(decode(undefined));
  });
}

/** How many bytes at the start of UTF-8 text are byte-order marks. */
export function markLength(head: Buffer): number {
  let length = 0;
  while (head.toString('hex', length, length + 3) === 'efbbbf') length += 3;
  return length;
}
