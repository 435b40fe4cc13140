import type { Distribution } from '../../worker/node/releases/distribution.js';

/** How the tests of one ORM are packaged and run. */
export interface Toolchain {
  /** The ORM's name as its makers write it. */
  title: string;
  distribution: Distribution;
  /** The test runner and what it needs, at exact versions. */
  tools: Record<string, string>;
  /** What `npm test` runs. */
  script: string;
  /** What else the runner needs in the project. */
  files?: Record<string, string>;
  compilerOptions: Record<string, unknown>;
  /** The same run with the recorder attached: files to put beside the project, and Node's arguments within it. */
  recorded(recorderUrl: string): { files: Record<string, string>; args: string[] };
}
