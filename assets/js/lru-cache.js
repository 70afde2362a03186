// Cache the results of slow asynchronous work.

/**
 * A cache of promises that evicts the least recently used. A rejected one is evicted too, so that it is retried.
 * @template Answer
 */
export class LruCache {
  /** @type {Map<string, Promise<Answer>>} */
  #answers = new Map();

  /** @param {number} size */
  constructor(size) {
    this.size = size;
  }

  /**
   * Return the cached promise for `key`, calling `make` if there is none.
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
