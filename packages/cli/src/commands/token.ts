import { issueToken, tokenKey } from '@parley/identity';
import { configFrom, type GlobalOptions } from '../services.ts';

export async function token(options: GlobalOptions & { user: string; ttl: number }): Promise<void> {
  console.log(await issueToken(tokenKey(configFrom(options)), options.user, options.ttl));
}
