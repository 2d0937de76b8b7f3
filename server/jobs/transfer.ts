/** The memory of the byte arrays in a message, to hand over to another thread instead of copying it. */
export function buffersIn(value: unknown, found: Set<ArrayBuffer> = new Set()): Set<ArrayBuffer> {
  if (ArrayBuffer.isView(value)) {
    // A piece as small as Node's shared pool may be that pool, and is as quickly copied.
    if (value.buffer instanceof ArrayBuffer && value.buffer.byteLength > Buffer.poolSize) found.add(value.buffer);
  } else if (Array.isArray(value)) {
    for (const part of value) buffersIn(part, found);
  } else if (typeof value === 'object') {
    for (const key in value) buffersIn(value[key as keyof typeof value], found);
  }
  return found;
}
