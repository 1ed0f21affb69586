// The part of pako that the page uses.
declare const pako: { inflate(packed: Uint8Array): Uint8Array };
