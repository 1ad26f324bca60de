// Throwaway certificates for tests of TLS, made with the `openssl` on the PATH.
import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

/**
 * `ca` signs `address`, which is for 127.0.0.1, `named`, which is for localhost alone, and `client`.
 * `stranger` is a CA that signs nothing. Each has the files NAME.pem and NAME.key.
 * The list in the folder `revoked` revokes `named`.
 */
export function makeCertificates() {
  const folder = mkdtempSync(join(tmpdir(), 'transom-'));
  const openssl = (words) =>
    execFileSync('openssl', words.split(' '), { cwd: folder, stdio: 'pipe' });
  const make = (name, more = '') =>
    openssl(
      `req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -days 2 -subj /CN=${name} -keyout ${name}.key -out ${name}.pem${more}`,
    );
  const signed = ' -CA ca.pem -CAkey ca.key -addext basicConstraints=CA:FALSE';
  make('ca');
  make('stranger');
  make('address', `${signed} -addext subjectAltName=IP:127.0.0.1`);
  make('named', `${signed} -addext subjectAltName=DNS:localhost`);
  make('client', signed);
  openssl('pkey -in client.key -aes256 -passout pass:opensesame -out locked.key');
  openssl(
    'pkcs12 -export -in client.pem -inkey client.key -passout pass:opensesame -out client.p12',
  );
  writeFileSync(join(folder, 'index'), '');
  writeFileSync(
    join(folder, 'config'),
    '[ca]\ndefault_ca=own\n[own]\ndatabase=index\ndefault_md=sha256',
  );
  const asCa = 'ca -config config -cert ca.pem -keyfile ca.key';
  openssl(`${asCa} -revoke named.pem`);
  mkdirSync(join(folder, 'revoked'));
  openssl(`${asCa} -gencrl -crldays 2 -out revoked/named.crl`);
  const path = (file) => join(folder, file);
  const read = (file) => readFileSync(path(file));
  return {
    path,
    read,
    /** The options of a Node server that shows this certificate. */
    serving: (name) => ({
      cert: read(`${name}.pem`),
      key: read(`${name}.key`),
      ca: read('ca.pem'),
    }),
    /** Options, with each `@FILE` turned into the path of that file. */
    fill: (options) => options.replace(/@([\w./]+)/g, (_, file) => encodeURIComponent(path(file))),
    remove: () => rmSync(folder, { recursive: true }),
  };
}
