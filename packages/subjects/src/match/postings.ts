/** Who holds each value. Most values have one holder, who is kept without a set to save memory. */
export class Postings<Holder extends object> {
  readonly #holders = new Map<string, Holder | Set<Holder>>();

  add(value: string, holder: Holder): void {
    const held = this.#holders.get(value);
    if (held instanceof Set) held.add(holder);
    else this.#holders.set(value, held && held !== holder ? new Set([held, holder]) : holder);
  }

  delete(value: string, holder: Holder): void {
    const held = this.#holders.get(value);
    if (held instanceof Set) held.delete(holder);
    if (held === holder || (held instanceof Set && !held.size)) this.#holders.delete(value);
  }

  count(value: string): number {
    const held = this.#holders.get(value);
    if (!held) return 0;
    return held instanceof Set ? held.size : 1;
  }

  holders(value: string): Iterable<Holder> {
    const held = this.#holders.get(value);
    if (!held) return [];
    return held instanceof Set ? held : [held];
  }
}
