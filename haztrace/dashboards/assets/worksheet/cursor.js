// The active cell, and the block that is selected from it.

export class Cursor {
  constructor() {
    this.moveTo(0, 0);
  }

  moveTo(row, column) {
    this.row = row;
    this.column = column;
    this.extendTo(row, column);
    this.runStart = null; // the column where a run of Tabs began, to which Enter returns
  }

  extendTo(row, column) {
    this.far = { row, column };
  }

  get block() {
    const { row, column, far } = this;
    return {
      top: Math.min(row, far.row),
      bottom: Math.max(row, far.row),
      left: Math.min(column, far.column),
      right: Math.max(column, far.column),
    };
  }

  selects(row, column) {
    const { top, bottom, left, right } = this.block;
    return row >= top && row <= bottom && column >= left && column <= right;
  }

  keepWithin(rows, columns) {
    for (const corner of [this, this.far]) {
      corner.row = Math.max(0, Math.min(corner.row, rows - 1));
      corner.column = Math.max(0, Math.min(corner.column, columns - 1));
    }
  }
}
