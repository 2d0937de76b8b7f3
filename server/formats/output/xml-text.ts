const ENTITIES: Readonly<Record<string, string>> = {
  '&': '&amp;',
  '<': '&lt;',
  '>': '&gt;',
  // A parser would read a bare carriage return as a line feed.
  '\r': '&#13;',
};

const CONTROL_PICTURES_START = 0x2400;

/**
 * Text as an element's content. XML 1.0 cannot hold most control characters, even escaped. Each becomes its symbol
 * (␁, ␂…), so that ids which differ only in them stay apart. Whatever else it forbids becomes U+FFFD.
 */
export function xmlText(text: string): string {
  return text.replace(/[&<>]|[^\t\n -\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/gu, (character) => {
    const code = character.charCodeAt(0);
    return ENTITIES[character] ?? (code < 0x20 ? String.fromCharCode(CONTROL_PICTURES_START + code) : '\ufffd');
  });
}

/**
 * A header as an element's name, with `_xHHHH_` for each character that cannot stand there, as in SQL/XML. Parsers
 * disagree on the letters beyond ASCII, so those are escaped too. Different headers give different names.
 */
export function xmlName(header: string): string {
  if (header === '') return '_x_';
  return header.replace(
    /^[^A-Za-z_]|[^\w.-]|_(?=x)/g,
    (character) => `_x${character.charCodeAt(0).toString(16).toUpperCase().padStart(4, '0')}_`,
  );
}
