import { readFileSync } from 'node:fs';
import { packagePath } from '../../core/paths.ts';

const PAGE_BYTES = 1 << 16;

type KernelFunction = (...numbers: number[]) => number;

/**
 * A WebAssembly module from `assembly/`, with memory of its own that the caller lays out. Each thread has its own
 * instance, which the first `reserve` loads.
 */
export class Kernel<Name extends string> {
  functions!: Readonly<Record<Name, KernelFunction>>;
  /** Views of the whole memory. `reserve` may replace them. */
  bytes: Buffer = Buffer.alloc(0);
  words: Uint32Array = new Uint32Array(0);
  doubles: Float64Array = new Float64Array(0);
  private readonly name: string;
  private readonly imports: WebAssembly.ModuleImports;
  private memory?: WebAssembly.Memory;

  constructor(name: string, imports: WebAssembly.ModuleImports = {}) {
    this.name = name;
    this.imports = imports;
  }

  reserve(byteCount: number): void {
    if (byteCount <= this.bytes.length) return;
    this.memory ??= this.load();
    this.memory.grow(Math.max(0, Math.ceil((byteCount - this.memory.buffer.byteLength) / PAGE_BYTES)));
    this.bytes = Buffer.from(this.memory.buffer);
    this.words = new Uint32Array(this.memory.buffer);
    this.doubles = new Float64Array(this.memory.buffer);
  }

  private load(): WebAssembly.Memory {
    const module = new WebAssembly.Module(readFileSync(packagePath('dist', `${this.name}.wasm`)));
    const { exports } = new WebAssembly.Instance(module, { [this.name]: this.imports });
    this.functions = exports as Record<Name, KernelFunction>;
    return exports.memory as WebAssembly.Memory;
  }
}
