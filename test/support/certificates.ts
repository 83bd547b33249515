import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { scratchDir } from './scratch.ts';

/** A new authority. `issue` gives a certificate with these alternative names, from it or else self-signed. */
export function newAuthority() {
  const cwd = scratchDir();
  let count = 0;
  function make(name, flags) {
    const command = `req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -keyout ${name}.key -out ${name}.pem -subj /CN=${name}`;
    execFileSync('openssl', [...command.split(' '), ...flags], { cwd, stdio: 'ignore' });
    return { cert_file: join(cwd, `${name}.pem`), key_file: join(cwd, `${name}.key`) };
  }
  return {
    ca_file: make('ca', []).cert_file,
    issue: (names, { selfSigned = false } = {}) =>
      make(`leaf${count++}`, [
        ...(selfSigned ? [] : ['-CA', 'ca.pem', '-CAkey', 'ca.key']),
        ...['-addext', `subjectAltName=${names}`, '-addext', 'basicConstraints=CA:FALSE'],
      ]),
  };
}
