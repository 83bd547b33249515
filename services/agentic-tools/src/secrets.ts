import { configError, type MeshConfig, readSecret } from '@parley/runtime';
import type { HeaderSettings, Secret } from './settings.ts';

/** Hiding anything shorter would garble every result. */
const SHORTEST_HIDDEN = 4;

/** Reads the secrets of one server or tool, and takes them out of whatever comes back from it. */
export class Secrets {
  readonly #mesh: MeshConfig;
  readonly #key: string;
  readonly #spellings: string[] = [];

  /** `key` is the entry's place in the configuration. */
  constructor(mesh: MeshConfig, key: string) {
    this.#mesh = mesh;
    this.#key = key;
  }

  /** The values of a setting like `env_from`. */
  values(setting: string, secrets: Map<string, Secret> = new Map()): [name: string, value: string][] {
    return [...secrets].map(([name, { secret_env, secret_file }]) => [
      name,
      this.#read(`${setting}.${name}.secret`, secret_env, secret_file) ?? '',
    ]);
  }

  headers(settings: HeaderSettings): Record<string, string> {
    const token = this.#read('token', settings.token_env, settings.token_file);
    const all = [...(settings.headers ?? []), ...this.values('headers_from', settings.headers_from)];
    if (token) all.push(['Authorization', `Bearer ${token}`]);
    const headers = new Headers();
    for (const [name, value] of all) {
      try {
        headers.set(name, value);
      } catch {
        // The error would quote the value.
        const remedy = 'Give it a name without spaces, and one line of ASCII as its value';
        throw configError(this.#mesh, this.#key, `cannot send the header ${name}. ${remedy}`);
      }
    }
    return Object.fromEntries(headers);
  }

  hide(text: string): string {
    return this.#spellings.reduce((rest, secret) => rest.replaceAll(secret, '[secret]'), text);
  }

  #read(setting: string, env?: string, file?: string): string | undefined {
    const secret = readSecret(this.#mesh, `${this.#key}.${setting}`, env, file);
    if (!secret) return undefined;
    const credential = secret.replace(/^(Bearer|Basic|Token) +/i, '');
    const spellings = [credential, JSON.stringify(credential).slice(1, -1), encodeURIComponent(credential)];
    if (credential.length >= SHORTEST_HIDDEN) this.#spellings.push(...new Set(spellings));
    // One secret may hold another.
    this.#spellings.sort((a, b) => b.length - a.length);
    return secret;
  }
}
