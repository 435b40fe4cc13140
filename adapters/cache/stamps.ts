/** Tells apart the states of files that change under one name. */
import { statSync } from 'node:fs';

/** Part of a recipe. It has the time of the last change too, since build tools may set the other time. */
export function stampsOf(files: string[]): unknown[] {
  return files.map((file) => {
    const { size, mtimeMs, ctimeMs } = statSync(file);
    return [file, size, mtimeMs, ctimeMs];
  });
}
