// Keep the answers to one round of statements. It has no DOM.

export class Round {
  /** @type {Record<number, number[]>} The topics of each answered row, the main one first. */
  answers = {};
  /** @type {number[]} The topics that are marked for the current statement. */
  marked = [];
  at = 0;

  /**
   * @param {{row: number, guess: number[]}[]} statements
   * @param {number} other The id of Other, which goes with no further topic.
   */
  constructor(statements, other) {
    this.statements = statements;
    this.other = other;
    this.goTo(0);
  }

  get isDone() {
    return this.at >= this.statements.length;
  }

  /** The rows that were passed without an answer. */
  get skipped() {
    return this.statements.slice(0, this.at).flatMap(({ row }) => (row in this.answers ? [] : [row]));
  }

  /** @param {number} at */
  goTo(at) {
    this.at = Math.max(0, Math.min(at, this.statements.length));
    const statement = this.statements[this.at];
    this.marked = statement ? (this.answers[statement.row] ?? statement.guess) : [];
  }

  /** @param {number} topic */
  toggle(topic) {
    const kept = this.marked.filter((each) => each !== topic && each !== this.other);
    if (this.marked.includes(topic)) this.marked = kept;
    else this.marked = topic === this.other ? [topic] : [...kept, topic];
  }

  /** Answer the current statement and go on. Without a topic, nothing happens. */
  answer(topics = this.marked) {
    if (this.isDone || !topics.length) return;
    this.answers[this.statements[this.at].row] = topics;
    this.goTo(this.at + 1);
  }
}
