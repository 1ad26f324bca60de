import { IntList, reserve } from '../../interpret/index.js';

const CELLS_IN_BLOCK = 4096;

/** A list of cells, joined into long strings. A string for each would take several times the room. */
export class PackedCells {
  private readonly blocks: string[] = [];
  /** Where each cell ends in its block. For a NULL, the bits are inverted. */
  private readonly ends = new IntList();
  private unpacked: (string | null)[] = [];
  private end = 0;

  push(cell: string | null): void {
    this.end += cell?.length ?? 0;
    this.ends.push(cell === null ? ~this.end : this.end);
    if (this.unpacked.push(cell) < CELLS_IN_BLOCK) return;
    reserve(this.end);
    this.blocks.push(this.unpacked.join(''));
    this.unpacked = [];
    this.end = 0;
  }

  at(index: number): string | null {
    const block = this.blocks[Math.floor(index / CELLS_IN_BLOCK)];
    const indexInBlock = index % CELLS_IN_BLOCK;
    if (block === undefined) return this.unpacked[indexInBlock] ?? null;
    const end = this.ends.at(index);
    if (end < 0) return null;
    const start = indexInBlock === 0 ? 0 : this.ends.at(index - 1);
    return block.slice(start < 0 ? ~start : start, end);
  }
}
