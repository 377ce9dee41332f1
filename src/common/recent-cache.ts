/** Keeps the values of the most recently used keys. */
export class RecentCache<Value> {
  readonly #values = new Map<string, Value>();
  readonly #capacity: number;
  readonly #dispose?: (value: Value) => void;

  constructor(capacity: number, dispose?: (value: Value) => void) {
    this.#capacity = capacity;
    this.#dispose = dispose;
  }

  obtain(key: string, create: () => Value): Value {
    const value = this.#values.get(key) ?? create();
    this.#values.delete(key);
    this.#values.set(key, value);
    for (const [oldestKey, oldest] of this.#values) {
      if (this.#values.size <= this.#capacity) break;
      this.#values.delete(oldestKey);
      this.#dispose?.(oldest);
    }
    return value;
  }
}
