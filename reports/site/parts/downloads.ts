/** The files that one page offers. */
import type { Scenario } from '../../../scenario/format.js';
import { Slugs, slugOf } from '../../digest/slugs.js';
import { MAX_ZIPPED, zipOf } from '../../formats/zip.js';
import { scenarioJson } from '../../results/write.js';
import { type Html, html } from '../html.js';
import { type ReportFile, rootFrom } from '../paths.js';

export interface Download {
  /** The name under which a reader has the file. */
  name: string;
  link(text: string): Html;
}

/** A path that could lead out of the folder in which the archive is unpacked is flattened. */
function zippedPath(path: string): string {
  const isPlain = path.length < 200 && path.split('/').every((part) => /^\.?\w[\w.-]*$/.test(part));
  return isPlain ? path : slugOf(path);
}

export class Downloads {
  readonly files: ReportFile[] = [];
  private readonly slugs = new Slugs();

  /** The files lie beside `home`. `page` is the page that links to them, where that is another. */
  constructor(
    private readonly home: string,
    readonly page = home,
  ) {}

  scenario(scenario: Scenario, ...name: string[]): Download {
    return this.add(`${this.slugs.take(...name)}.json`, scenarioJson(scenario));
  }

  project(files: Record<string, string>, ...name: string[]): Download {
    const folder = this.slugs.take(...name);
    const entries = Object.entries(files).slice(0, MAX_ZIPPED);
    return this.add(
      `${folder}.zip`,
      zipOf(new Map(entries.map(([path, text]) => [`${folder}/${zippedPath(path)}`, text]))),
    );
  }

  private add(name: string, content: ReportFile['content']): Download {
    const path = `${this.home.replace(/\.html$/, '.files')}/${name}`;
    this.files.push({ path, content });
    return { name, link: (text) => html`<a download href="${rootFrom(this.page)}${path}">${text}</a>` };
  }
}
