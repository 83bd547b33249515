const TAGS = ['think', 'thinking', 'thought'];

/** Separates an answer from the reasoning that some servers put before it, between tags. A tag can span deltas. */
export class ThinkingSplitter {
  #place: 'start' | 'inside' | 'after' | 'answer' = 'start';
  #closing = '';
  #held = '';

  push(piece: string): { content?: string; reasoning?: string } {
    if (this.#place === 'answer') return { content: piece };
    const text = this.#held + piece;
    this.#held = '';
    if (this.#place === 'inside') return this.#inside(text);

    const start = text.trimStart();
    if (this.#place === 'after') return start ? this.#answer(start) : {};
    const tag = TAGS.find((each) => start.startsWith(`<${each}>`));
    if (tag) {
      this.#place = 'inside';
      this.#closing = `</${tag}>`;
      return this.#inside(start.slice(tag.length + 2));
    }
    if (!TAGS.some((each) => `<${each}>`.startsWith(start))) return this.#answer(text);
    this.#held = text;
    return {};
  }

  /** What was held back in case it began a tag. */
  flush(): { content?: string; reasoning?: string } {
    return this.#place === 'inside' ? { reasoning: this.#held } : { content: this.#held };
  }

  #answer(content: string) {
    this.#place = 'answer';
    return { content };
  }

  #inside(text: string) {
    const end = text.indexOf(this.#closing);
    if (end >= 0) {
      this.#place = 'after';
      return { ...this.push(text.slice(end + this.#closing.length)), reasoning: text.slice(0, end) };
    }
    const last = text.slice(Math.max(0, text.lastIndexOf('<')));
    if (this.#closing.startsWith(last)) this.#held = last;
    return { reasoning: text.slice(0, text.length - this.#held.length) };
  }
}
