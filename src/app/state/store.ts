/** A value that is replaced, never changed in place, and those who follow it. */
export class Store<State extends object> {
  readonly #listeners = new Set<() => void>();
  #state: State;

  constructor(initial: State) {
    this.#state = initial;
  }

  get state(): State {
    return this.#state;
  }

  update(changes: Partial<State>): void {
    this.#state = { ...this.#state, ...changes };
    for (const listener of this.#listeners) listener();
  }

  subscribe(listener: () => void): void {
    this.#listeners.add(listener);
  }
}

/** Runs `effect` now, and again whenever an update of the stores changes any of `inputs`. */
export function watch(
  stores: Pick<Store<object>, "subscribe">[],
  inputs: () => unknown[],
  effect: () => void,
): void {
  let last: unknown[] | undefined;
  const check = (): void => {
    const next = inputs();
    if (last?.length === next.length && last.every((input, index) => Object.is(input, next[index]))) return;
    last = next;
    effect();
  };
  for (const store of stores) store.subscribe(check);
  check();
}
