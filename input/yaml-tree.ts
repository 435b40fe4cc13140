/** Parses JSON or YAML a token at a time, so that it can stop at a limit or at the first error. */
import { Composer, CST, type Document, type ErrorCode, Lexer, type LineCounter, Parser } from 'yaml';

export const MAX_DEPTH = 32;
export const TOO_DEEP = `it is nested deeper than the limit of ${MAX_DEPTH} levels`;
/** The parser takes memory by the token, and a file of brackets has several times as many as a real one. */
const MAX_TOKENS = 1_000_000;

/** What is wrong at one place in a text. */
export class TextFault extends Error {
  constructor(
    readonly offset: number,
    message: string,
  ) {
    super(message);
  }
}

export function syntaxFault(offset: number, cause: string): TextFault {
  return new TextFault(offset, `not valid JSON or YAML: ${cause}`);
}

type Source = number | number[] | { offset: number };

/** Throws a `TextFault`. */
export function treeOf(text: string, lineCounter: LineCounter): Document {
  // The library compares every key with every other, so `dataOf` looks for repeated ones instead.
  const composer = new Composer({ stringKeys: true, uniqueKeys: false });
  let first: TextFault | undefined;
  // Its own handler keeps every error, with a stack trace, and one file can have a million.
  const onError = (source: Source, code: ErrorCode, message: string, isWarning?: boolean): void => {
    if (isWarning) return;
    const offset = typeof source === 'number' ? source : Array.isArray(source) ? source[0] : source.offset;
    // That message quotes a few characters, which may be from the middle of a password.
    const cause = code === 'BAD_DQ_ESCAPE' ? 'Invalid escape sequence. Write \\\\ for a backslash' : message;
    first ??= syntaxFault(offset ?? 0, endsInsideValue(text) ? `${cause}. Was the file cut short?` : cause);
    throw first;
  };
  Object.assign(composer, { onError });
  let documents = 0;
  const accept = (token: CST.Token): void => {
    if (token.type === 'document' && ++documents > 1)
      throw syntaxFault(token.offset, 'a file holds only one document');
    if (token.type === 'error') onError(token, 'UNEXPECTED_TOKEN', token.message);
    // It yields a document only when a second one begins.
    Array.from(composer.next(token));
  };
  for (const token of tokensOf(text, lineCounter)) accept(token);
  const [tree] = [...composer.end(true, text.length)] as [Document];
  const [error] = tree.errors;
  if (error) throw syntaxFault(error.pos[0], error.message);
  return tree;
}

function* tokensOf(text: string, lineCounter: LineCounter): Generator<CST.Token> {
  const parser = new Parser(lineCounter.addNewLine);
  lineCounter.addNewLine(0);
  let count = 0;
  for (const lexeme of new Lexer().lex(text)) {
    if (++count > MAX_TOKENS)
      throw new TextFault(parser.offset, `it has more than the limit of ${MAX_TOKENS} tokens`);
    yield* parser.next(lexeme);
    // Beside the collections, the stack holds the document and a scalar.
    if (parser.stack.length > MAX_DEPTH + 2) throw new TextFault(parser.offset, TOO_DEEP);
  }
  yield* parser.end();
}

function endsInsideValue(text: string): boolean {
  let open = 0;
  let last = '';
  for (const lexeme of new Lexer().lex(text)) {
    const type = CST.tokenType(lexeme);
    if (type === 'flow-map-start' || type === 'flow-seq-start') open++;
    if (type === 'flow-map-end' || type === 'flow-seq-end') open--;
    // The lexer has given up on a bracket in the middle of the file.
    if (type === 'flow-error-end') open = 0;
    if (lexeme.trim() !== '') last = lexeme;
  }
  return open > 0 || (/^["']/.test(last) && (last.length === 1 || last.at(-1) !== last[0]));
}
