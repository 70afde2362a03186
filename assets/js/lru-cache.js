// Cache the results of slow asynchronous work.

/**
 * A cache of promises that evicts the least recently used. A rejected one is evicted too, so that it is retried.
 * @template Answer
 */
export class LruCache {
  /** @type {Map<string, Promise<Answer>>} */
  #answers = new Map();

  static #generation = 0;

  /** Make every cache work out its answers anew. */
  static expireAll() {
    LruCache.#generation++;
  }

  /** @param {number} size */
  constructor(size) {
    this.size = size;
  }

  /**
   * Return the cached promise for `name`, calling `make` if there is none.
   * @param {string} name
   * @param {() => Promise<Answer>} make
   */
  get(name, make) {
    const key = `${LruCache.#generation} ${name}`;
    const answer = this.#answers.get(key) ?? make();
    this.#answers.delete(key);
    this.#answers.set(key, answer);
    for (const old of [...this.#answers.keys()].slice(0, -this.size)) this.#answers.delete(old);
    answer.catch(() => this.#answers.delete(key));
    return answer;
  }
}
