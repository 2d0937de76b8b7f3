import { SaxesParser } from 'saxes';
import { UserError } from '../../core/errors.ts';
import { LIMITS, overLimit } from '../limits.ts';

export type Attributes = Readonly<Record<string, string | undefined>>;

/** `path` has the names from the root to the element, without their namespace prefixes. */
export interface XmlVisitor {
  open?(path: readonly string[], attributes: Attributes): void;
  /** `text` is what stands after the element's last child, so all the text of one that has none. */
  close?(path: readonly string[], text: string): void;
}

export function localName(name: string): string {
  return name.slice(name.indexOf(':') + 1);
}

/** Only short plain text is taken as an entity: none that holds others, and none from another file. */
function declareEntities(parser: SaxesParser, doctype: string): void {
  for (const [, name, , value] of doctype.matchAll(/<!ENTITY\s+([^\s<]+)\s+(?:(["'])([^&<%]*?)\2)?/g)) {
    if (value === undefined || value.length > LIMITS.xmlEntityLength) {
      const allowed = `plain text of up to ${LIMITS.xmlEntityLength} characters`;
      throw new UserError('bad-input', `it declares an XML entity that is not ${allowed}.`);
    }
    parser.ENTITIES[name] = value;
  }
}

/** Walks a document, and pauses after each piece so that the caller can pass on what the visitor found. */
export async function* walkXml(bytes: AsyncIterable<Uint8Array>, visitor: XmlVisitor): AsyncGenerator<void> {
  const parser = new SaxesParser();
  const path: string[] = [];
  let text = '';
  let sinceTag = 0;
  let hasEnded = false;
  const addText = (more: string): void => {
    text += more;
  };
  parser.on('text', addText);
  parser.on('cdata', addText);
  parser.on('doctype', (doctype) => declareEntities(parser, doctype));
  parser.on('opentag', ({ name, attributes }) => {
    if (path.push(localName(name)) > LIMITS.nesting) throw overLimit('it is nested deeper', LIMITS.nesting, 'levels');
    text = '';
    sinceTag = 0;
    visitor.open?.(path, attributes);
  });
  parser.on('closetag', () => {
    visitor.close?.(path, text);
    path.pop();
    text = '';
    sinceTag = 0;
  });
  parser.on('error', ({ message }) => {
    const cause = message.replace(/^\d+:\d+: |\.$/g, '').slice(0, 100);
    const fault = hasEnded ? 'is cut off' : 'is malformed';
    throw new UserError('bad-input', `its XML ${fault} at line ${parser.line}, column ${parser.column}: ${cause}.`);
  });

  const decoder = new TextDecoder();
  let hasBegun = false;
  for await (const piece of bytes) {
    const decoded = decoder.decode(piece, { stream: true });
    // Templates leave blank lines before the declaration, which strict XML forbids.
    const written: string = hasBegun ? decoded : decoded.trimStart();
    hasBegun ||= written !== '';
    if (sinceTag > LIMITS.xmlTokenBytes) throw overLimit('an XML tag or text is longer', LIMITS.xmlTokenBytes, 'bytes');
    parser.write(written);
    sinceTag += piece.length;
    yield;
  }
  hasEnded = true;
  parser.close();
}

export async function visitXml(bytes: AsyncIterable<Uint8Array>, visitor: XmlVisitor): Promise<void> {
  for await (const _ of walkXml(bytes, visitor));
}
