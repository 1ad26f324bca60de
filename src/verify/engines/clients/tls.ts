// What the clients share of TLS: how much of it the options ask for, and the files that they name.
import { X509Certificate } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { checkServerIdentity, createSecureContext } from 'node:tls';
import type { ConnectionOptions, SecureContextOptions, SecureVersion } from 'node:tls';
import { fieldOf, reasonOf } from '../engine.js';
import { badOption } from './url-options.js';

/** From the weakest. `allowed` tries plain text first, and `preferred` tries it second. */
const MODES = ['off', 'allowed', 'preferred', 'required', 'checks-ca', 'checks-name'] as const;
export type TlsMode = (typeof MODES)[number];

/** The option, as the user wrote its name, and what it asks for if it is there. */
export type Demand = readonly [option: string, mode: TlsMode | undefined];

export const TLS_VERSIONS: Readonly<Record<string, SecureVersion>> = {
  TLSv1: 'TLSv1',
  'TLSv1.1': 'TLSv1.1',
  'TLSv1.2': 'TLSv1.2',
  'TLSv1.3': 'TLSv1.3',
};

export function isAtLeast(mode: TlsMode, least: TlsMode): boolean {
  return MODES.indexOf(mode) >= MODES.indexOf(least);
}

/** The most that any option asks for. Throws where one needs TLS and another turns it off. */
export function strongest(demands: readonly Demand[]): TlsMode | undefined {
  const [off] = demands.find(([, mode]) => mode === 'off') ?? [];
  const [on] = demands.find(([, mode]) => mode && isAtLeast(mode, 'required')) ?? [];
  if (off !== undefined && on !== undefined) {
    const message = `The engine's option ${off} turns TLS off, but ${on} needs it.`;
    throw badOption(message, 'Leave one of them out.');
  }
  return MODES.findLast((mode) => demands.some((demand) => demand[1] === mode));
}

/** Node's options for the checks of a mode. They hold whatever NODE_TLS_REJECT_UNAUTHORIZED says. */
export function checksFor(mode: TlsMode, host: string): ConnectionOptions {
  return {
    rejectUnauthorized: isAtLeast(mode, 'checks-ca'),
    checkServerIdentity: (_, certificate) =>
      mode === 'checks-name' ? checkServerIdentity(host, certificate) : undefined,
  };
}

export function readOptionFile(option: string, path: string): Buffer {
  try {
    return readFileSync(path);
  } catch (error) {
    const message = `Cannot read the file that the engine's option ${option} names: ${String(fieldOf(error, 'code'))}.`;
    throw badOption(message, 'Check the path.');
  }
}

/** The paths of the certificates or lists in a folder, named as usual or as OpenSSL's rehash does. */
export function filesIn([option, folder]: NamedFile): string[] {
  if (folder === undefined) return [];
  try {
    const names = readdirSync(folder).filter((name) => /\.(pem|crt|cer|crl|r?\d)$/.test(name));
    if (names.length > 0) return names.map((name) => join(folder, name));
  } catch {
    // It is reported as a folder without such files.
  }
  throw badOption(`The engine's option ${option} names no folder of PEM files.`, 'Check the path.');
}

/** The PEM blocks of a file, be it in UTF-16 or with a BOM or other text around them. */
export function pemBlocks(bytes: Buffer, label: string): string[] {
  const text = bytes.toString('latin1').replace(/[\0\r]/g, '');
  const block = new RegExp(`-----BEGIN ([A-Z0-9 ]*${label})-----[^]*?-----END \\1-----`, 'g');
  return Array.from(text.matchAll(block), ([whole]) => `${whole}\n`);
}

/** Those of a PEM file, a DER file or a Java key store (JKS), each as PEM. */
export function readCertificates(option: string, path: string): string[] {
  const bytes = readOptionFile(option, path);
  const blocks = pemBlocks(bytes, 'CERTIFICATE');
  const found = blocks.length > 0 ? blocks : (javaCertificates(bytes) ?? [bytes]);
  try {
    if (found.length > 0) return found.map((each) => new X509Certificate(each).toString());
  } catch {
    // Node would trust nothing, and then blame the server.
  }
  throw badOption(
    `The file that the engine's option ${option} names has no certificates in PEM, DER or JKS form.`,
    'Convert a PKCS #12 store with: keytool -list -rfc -keystore FILE > certificates.pem',
  );
}

const JKS_MAGIC = 'feedfeed';
/** In a JKS file, this and a length of four bytes come before each certificate. */
const JKS_CERTIFICATE = Buffer.from('\0\x05X.509');

function javaCertificates(bytes: Buffer): Buffer[] | undefined {
  if (bytes.toString('hex', 0, 4) !== JKS_MAGIC) return undefined;
  const found: Buffer[] = [];
  for (
    let at = bytes.indexOf(JKS_CERTIFICATE);
    at !== -1;
    at = bytes.indexOf(JKS_CERTIFICATE, at)
  ) {
    const start = at + JKS_CERTIFICATE.length + 4;
    if (start > bytes.length) break;
    at = start + bytes.readUInt32BE(start - 4);
    found.push(bytes.subarray(start, at));
  }
  return found;
}

/** An option that names a file, and the path. */
export type NamedFile = readonly [option: string, path: string | undefined];

/** A client's certificate and key. The key may be in the certificate's file, PEM or PKCS #12. */
export function readIdentity(
  [option, path]: NamedFile,
  [keyOption, keyPath]: NamedFile,
  passphrase: string | undefined,
): SecureContextOptions {
  if (path === undefined) {
    if (keyPath === undefined) return {};
    throw badOption(
      `The engine's option ${keyOption} gives a key, but none gives its certificate.`,
    );
  }
  const bytes = readOptionFile(option, path);
  const isBundle = keyPath === undefined && pemBlocks(bytes, 'CERTIFICATE').length === 0;
  const keyBytes = keyPath === undefined ? bytes : readOptionFile(keyOption, keyPath);
  const [key] = pemBlocks(keyBytes, 'PRIVATE KEY');
  const identity = isBundle
    ? { pfx: bytes, passphrase }
    : { cert: readCertificates(option, path).join(''), key, passphrase };
  try {
    if (!isBundle && key === undefined) throw new Error('there is no private key in PEM form');
    createSecureContext(identity);
    return identity;
  } catch (error) {
    throw badOption(
      `Cannot use the client certificate of the engine's option ${option}: ${reasonOf(error)}.`,
      'Give a certificate and its key in PEM form, or one PKCS #12 file, and the password of the key if it has one.',
    );
  }
}
