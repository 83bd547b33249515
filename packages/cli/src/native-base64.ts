interface Options {
  alphabet?: 'base64' | 'base64url';
  omitPadding?: boolean;
}

/** Node has this standard method from version 25. Without it, `jose` encodes in JavaScript, which is most of the cost of sealing a large message. */
export function addToBase64(): void {
  if ('toBase64' in Uint8Array.prototype) return;
  function toBase64(this: Uint8Array, { alphabet = 'base64', omitPadding = false }: Options = {}): string {
    const text = Buffer.from(this.buffer, this.byteOffset, this.length).toString(alphabet);
    const length = Math.ceil((4 * this.length) / 3);
    return omitPadding ? text.slice(0, length) : text.padEnd(4 * Math.ceil(length / 4), '=');
  }
  Object.defineProperty(Uint8Array.prototype, 'toBase64', { value: toBase64, writable: true, configurable: true });
}
