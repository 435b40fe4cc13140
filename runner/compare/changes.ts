/** The changes that one comparison has found. It shrinks each difference that none of them accounts for. */
import { sizeOf } from '../../generators/shrink/size.js';
import { accountsFor, changeId, kindOf } from '../../oracle/compare/change.js';
import { minimise } from './minimise.js';
import type { ObservedContrast } from './pair.js';
import { onPairs, type Sides } from './pairs.js';

export interface CaseDifference {
  found: ObservedContrast;
  /** Set for a scenario that the user gave. It is shrunk whatever is known. */
  file?: string;
}

export interface Known {
  id: string;
  found: ObservedContrast;
  /** The differences that it stands for. Shrinking may have taken away what makes later ones look like them. */
  likenesses: ObservedContrast[];
  cases: number;
  files: string[];
  isAccepted: boolean;
}

export class Changes {
  readonly known = new Map<string, Known>();
  /** How many differences went away when they were played again. */
  unstable = 0;

  constructor(
    private readonly pairs: Sides['pairs'],
    private readonly signal: AbortSignal,
    private readonly onChange: (known: Known) => void,
  ) {}

  accept(found: ObservedContrast): void {
    const id = changeId(found);
    const known = this.known.get(id) ?? { id, found, likenesses: [], cases: 0, files: [], isAccepted: true };
    known.likenesses.push(found);
    this.known.set(id, known);
  }

  /**
   * Takes differences in the order of their cases. Only one of the same way can account for another, so the first of
   * each way are shrunk side by side, and the number of jobs changes nothing.
   */
  async add(differences: CaseDifference[]): Promise<void> {
    for (let rest = differences; rest.length > 0 && !this.signal.aborted; ) {
      const firsts = new Map<string, CaseDifference>();
      rest = rest.filter((difference) => {
        const { way } = difference.found.divergence;
        if (firsts.has(way)) return true;
        if (!this.putDown(difference)) firsts.set(way, difference);
        return false;
      });
      const due = [...firsts.values()];
      const shrunk = await onPairs(this.pairs, due, (pair, { found }) => minimise(pair, found, this.signal));
      if (this.signal.aborted) return;
      for (const [index, difference] of due.entries()) this.keep(difference, shrunk[index]);
    }
  }

  private putDown({ found, file }: CaseDifference): boolean {
    if (file !== undefined) return false;
    const known = [...this.known.values()].find(({ likenesses }) =>
      likenesses.some((one) => accountsFor(one, found)),
    );
    if (known) known.cases += 1;
    return !!known;
  }

  private keep(difference: CaseDifference, found: ObservedContrast | undefined): void {
    if (!found) {
      this.unstable += 1;
      return;
    }
    const id = changeId(found);
    const earlier = this.known.get(id);
    const known = earlier ?? { id, found, likenesses: [], cases: 0, files: [], isAccepted: false };
    this.known.set(id, known);
    known.cases += 1;
    if (difference.file !== undefined) known.files.push(difference.file);
    if (!earlier?.likenesses.some((one) => accountsFor(one, found))) known.likenesses.push(found);
    // Matching by an unshrunk case is loose, so it is not used for regressions or accepted changes: it could hide new ones.
    if (kindOf(found) !== 'regression' && !known.isAccepted)
      known.likenesses.push({ ...difference.found, scenario: found.scenario });
    const size = ({ scenario }: ObservedContrast): number => sizeOf(scenario, this.pairs[0].lanes[1].profile);
    if (!known.isAccepted && size(found) < size(known.found)) known.found = found;
    if (!earlier) this.onChange(known);
  }
}
