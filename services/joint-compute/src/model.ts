/** A model's parameters travel as 32-bit floats. */
export function packModel(parameters: ArrayLike<number>): string {
  const bytes = Buffer.alloc(4 * parameters.length);
  for (let at = 0; at < parameters.length; at++) bytes.writeFloatLE(parameters[at] ?? 0, 4 * at);
  return bytes.toString('base64url');
}

export function unpackModel(text: string): number[] {
  const bytes = Buffer.from(text, 'base64url');
  return Array.from({ length: bytes.length >> 2 }, (_, at) => bytes.readFloatLE(4 * at));
}
