// Relate dots to documents. A row is a statement, and a document's rows stand together. Where documents stay whole,
// each has one row.

export class Statements {
  /**
   * @param {Uint32Array} documents Each row's document, in rising order.
   * @param {Uint8Array} isMain For each row, 1 if it is the one that best stands for its document.
   */
  constructor(documents, isMain) {
    this.documents = documents;
    this.isMain = isMain;
  }

  /**
   * Return the table in which each document is one statement.
   * @param {number} count
   */
  static whole(count) {
    return new Statements(
      Uint32Array.from({ length: count }, (_, row) => row),
      new Uint8Array(count).fill(1),
    );
  }

  get length() {
    return this.documents.length;
  }

  /**
   * Return how many distinct documents some rows belong to.
   * @param {Uint32Array | number[]} rows In rising order.
   */
  countDocuments(rows) {
    let count = 0;
    for (let at = 0; at < rows.length; at++)
      if (!at || this.documents[rows[at]] !== this.documents[rows[at - 1]]) count++;
    return count;
  }

  /**
   * Return all the rows of the documents that some rows belong to.
   * @param {Iterable<number>} rows In rising order.
   */
  ofSameDocuments(rows) {
    const { documents } = this;
    /** @type {number[]} */
    const all = [];
    for (const row of rows) {
      if (row <= (all.at(-1) ?? -1)) continue;
      let next = row;
      while (documents[next - 1] === documents[row]) next--;
      while (documents[next] === documents[row]) all.push(next++);
    }
    return Uint32Array.from(all);
  }

  /**
   * Return, for each row, the one row that stands for its document. That is its main statement if it is among
   * `shown`, else the first that is, and else its very first.
   * @param {Uint32Array} shown In rising order.
   */
  representatives(shown) {
    const { documents, isMain } = this;
    const chosen = new Int32Array((documents.at(-1) ?? -1) + 1).fill(-1);
    for (const row of shown) if (isMain[row] || chosen[documents[row]] < 0) chosen[documents[row]] = row;
    return documents.map((document, row) => (chosen[document] < 0 ? (chosen[document] = row) : chosen[document]));
  }
}
