/**
 * Keeps the last few answers that were slow to get. One that failed is forgotten, so that it is tried again.
 * @template Answer
 */
export class Recent {
  /** @type {Map<string, Promise<Answer>>} */
  #answers = new Map();

  /** @param {number} size */
  constructor(size) {
    this.size = size;
  }

  /**
   * @param {string} key
   * @param {() => Promise<Answer>} make
   */
  get(key, make) {
    const answer = this.#answers.get(key) ?? make();
    this.#answers.delete(key);
    this.#answers.set(key, answer);
    for (const old of [...this.#answers.keys()].slice(0, -this.size)) this.#answers.delete(old);
    answer.catch(() => this.#answers.delete(key));
    return answer;
  }
}
