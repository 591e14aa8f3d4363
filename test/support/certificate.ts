import { generateKeyPairSync, sign, X509Certificate } from 'node:crypto';

// Node can read certificates but not make one, so this writes the DER itself.

function der(tag, ...parts) {
  const body = Buffer.concat(parts.map((part) => Buffer.from(part)));
  const { length } = body;
  const size = length < 128 ? [length] : length < 256 ? [0x81, length] : [0x82, length >> 8, length & 255];
  return Buffer.concat([Buffer.from([tag, ...size]), body]);
}

const sequence = (...parts) => der(0x30, ...parts);
const oid = (hex) => der(6, Buffer.from(hex, 'hex'));
const [COMMON_NAME, ALTERNATIVE_NAMES, ECDSA_SHA256] = ['550403', '551d11', '2a8648ce3d040302'].map(oid);

/** A key, and a certificate for 127.0.0.1 that it has signed itself. */
export function selfSigned() {
  const { publicKey, privateKey } = generateKeyPairSync('ec', { namedCurve: 'P-256' });
  const name = sequence(der(0x31, sequence(COMMON_NAME, der(0x0c, 'kblint test'))));
  const body = sequence(
    der(0xa0, der(2, [2])),
    der(2, [1]),
    sequence(ECDSA_SHA256),
    name,
    sequence(der(0x17, '200101000000Z'), der(0x18, '99991231235959Z')),
    name,
    publicKey.export({ type: 'spki', format: 'der' }),
    der(0xa3, sequence(sequence(ALTERNATIVE_NAMES, der(4, sequence(der(0x87, [127, 0, 0, 1])))))),
  );
  const whole = sequence(body, sequence(ECDSA_SHA256), der(3, [0], sign('sha256', body, privateKey)));
  return { key: privateKey.export({ type: 'pkcs8', format: 'pem' }), cert: new X509Certificate(whole).toString() };
}
