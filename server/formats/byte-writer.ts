/** A growing buffer. Hot loops call `reserve` once, then write to `bytes` at `length` themselves. */
export class ByteWriter {
  bytes: Buffer;
  length = 0;

  constructor(capacity: number = 1 << 16) {
    this.bytes = Buffer.allocUnsafeSlow(capacity);
  }

  /** Makes room for `count` more bytes. `bytes` may be another buffer afterwards. */
  reserve(count: number): void {
    if (this.length + count <= this.bytes.length) return;
    const grown = Buffer.allocUnsafeSlow(Math.max(2 * this.bytes.length, this.length + count));
    this.bytes.copy(grown, 0, 0, this.length);
    this.bytes = grown;
  }

  writeByte(byte: number): void {
    this.reserve(1);
    this.bytes[this.length++] = byte;
  }

  writeBytes(bytes: Uint8Array): void {
    this.reserve(bytes.length);
    this.bytes.set(bytes, this.length);
    this.length += bytes.length;
  }

  writeText(text: string): void {
    this.reserve(3 * text.length);
    this.length += this.bytes.write(text, this.length);
  }

  /** Writes a 32-bit little-endian byte count, then whatever `write` adds. */
  writeSized(write: () => void): void {
    this.reserve(4);
    const start = this.length + 4;
    this.length = start;
    write();
    this.bytes.writeUInt32LE(this.length - start, start - 4);
  }

  /** What was written, in memory of its own. The writer is empty again. */
  take(): Uint8Array {
    const written = Buffer.allocUnsafeSlow(this.length);
    this.bytes.copy(written, 0, 0, this.length);
    this.length = 0;
    return written;
  }
}

/** The same memory with Buffer's methods, which bytes lose on their way between threads. */
export function asBuffer(bytes: Uint8Array): Buffer {
  return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength);
}
